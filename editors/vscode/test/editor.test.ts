// The packaged extension in a real VS Code. Run by scripts/test-vscode.

import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import * as path from "node:path";
import { after, before, test } from "node:test";

import { prepareChecks, testChecks } from "./checks";
import { prepareExploring, testExploring } from "./exploring";
import { prepareHosts, testHosts } from "./hosts";
import { prepareTyping, testTyping } from "./typing";
import { eventually, Workbench, write } from "./workbench";

const code = new Workbench();
const inFolder = (name: string): string => path.join(code.folder, name);

const arbiter = `let granted(r, g) = G(r -> F g)

assume fair: G F tick
property mutex: G !(g0 & g1)
property served: granted(r0, g0)
property held: G busy | (busy U done)
property settles: F G idle
`;

const lamp = `system lamp {
    events on, off, wait
    start dark
    dark -> lit: on
    lit -> lit: wait
    lit -> dark: off
}
property ends of lamp: F off
`;

before(async () => {
  write(inFolder("lamp.ltl"), lamp);
  write(inFolder("main.ltl"), "G p | (p U q)\nF G stable\n");
  write(inFolder("arbiter.ltl"), arbiter);
  write(inFolder("markup.ltl"), 'G("<img src=x>" -> F "[link](command:x)")\n');
  write(inFolder("model.smv"), "MODULE main\nVAR p : boolean; q : boolean;\nLTLSPEC G p | (p U q)\n");
  write(inFolder("MODEL.PML"), "bool p, q;\nltl held { [] p || (p U q) }\n");

  // A workspace that names a program of its own, and that gives our file to another language.
  write(inFolder("planted.sh"), `#!/bin/sh\ntouch "${inFolder("ran")}"\n`, 0o755);
  const settings = {
    "ltl-analyzer.server.path": inFolder("planted.sh"),
    "files.associations": { "MODEL.PML": "c", "claimed*.pml": "c" },
    // VS Code's own habits in that language are not ours to answer for.
    "[c]": {
      "editor.wordBasedSuggestions": "off",
      "editor.autoClosingBrackets": "never",
      "editor.autoClosingComments": "never",
    },
  };
  write(inFolder(".vscode/settings.json"), JSON.stringify(settings));
  prepareExploring(code);
  prepareTyping(code);
  prepareChecks(code);
  prepareHosts(code);
  await code.start();
});

after(() => code.stop());

async function warnings(count: number): Promise<void> {
  await eventually(async () => {
    assert.equal(await code.page.locator(".editor-instance .squiggly-warning").count(), count);
  });
}

async function hoverAndFix(file: string, line: number, column: number, fixed: RegExp): Promise<void> {
  await code.goTo(line, column);
  assert.match(await code.hover(), /Safety, written as obligation/);
  await code.applyAction(/ [WV] /);
  await eventually(async () => {
    assert.match(await code.saved(file), fixed);
  });
}

test("it attaches to a file that has another language", async () => {
  await code.open("MODEL.PML");
  await code.page.locator(".editor-instance .squiggly-info").first().waitFor();
  await hoverAndFix("MODEL.PML", 2, 18, /ltl held \{ q V \(/);
});

test("a workspace cannot choose the program", () => {
  assert.equal(existsSync(inFolder("ran")), false);
});

test("hover, warning and quick fix in a native file", async () => {
  await code.open("main.ltl");
  await warnings(2);
  await hoverAndFix("main.ltl", 1, 5, /^p W q\nF G stable\n$/);
  await warnings(1);
});

test("hover, warning and quick fix in NuSMV", async () => {
  await code.open("model.smv");
  await warnings(1);
  await hoverAndFix("model.smv", 3, 13, /LTLSPEC q V \(/);
  await warnings(0);
});

test("hints show the classes, and settings apply at once", async () => {
  await code.open("arbiter.ltl");
  await eventually(async () => {
    assert.match(await code.editorText, /G !\(g0 & g1\)\s*safety/);
  });
  code.configure({ "ltl-analyzer.inlayHints": false, "ltl-analyzer.levels": { "cheaper-form": "off" } });
  await warnings(1);
  await eventually(async () => {
    assert.doesNotMatch(await code.editorText, /safety/);
  });
  code.configure({});
  await warnings(2);
});

test("the panel follows the cursor, in both themes", async () => {
  await code.command("LTL: Show Property Panel");
  const cases = [
    { theme: "Light", line: 6, real: "safety", written: "obligation" },
    { theme: "Dark", line: 5, real: "recurrence", written: "recurrence" },
  ];
  for (const { theme, line, real, written } of cases) {
    code.configure({ "workbench.colorTheme": `Default ${theme} Modern` });
    await code.goTo(line, 12);
    await code.panel.locator(`body.vscode-${theme.toLowerCase()} .real[data-class=${real}]`).waitFor();
    await code.panel.locator(`.written[data-class=${written}]`).waitFor();
    await code.panel.locator(".drawing svg").waitFor();
    await code.panel.locator(".timing.fails").waitFor();
    await code.screenshot(`panel-${theme}`);
    await code.hover();
    await code.screenshot(`hover-${theme}`);
  }
});

test("the panel draws a system with its counterexample", async () => {
  await code.open("lamp.ltl");
  await warnings(1);
  await code.goTo(8, 1);
  await code.panel.locator(".verdict", { hasText: "fairness would make it hold" }).waitFor();
  await code.panel.locator(".drawing svg", { hasText: "dark" }).waitFor();
  await code.screenshot("system");
});

test("users' text stays text", async () => {
  await code.open("markup.ltl");
  await code.goTo(1, 1);
  assert.match(await code.hover(), /\[link\]\(command:x\)/);
  const links = code.page.locator(".monaco-hover:visible .rendered-markdown :is(a, img)");
  assert.deepEqual(await links.allInnerTexts(), ["About the classes"]);
  await code.panel.locator("pre", { hasText: "<img src=x>" }).waitFor();
  assert.equal(await code.panel.locator("a, img").count(), 0);
});

testChecks(code);
testHosts(code);
testExploring(code);
testTyping(code);

test("a server that cannot start is explained, and restart brings it back", async () => {
  await code.open("main.ltl");
  code.configure({ "ltl-analyzer.server.path": inFolder("missing") });
  await code.page.locator(".notifications-toasts", { hasText: /cannot start: .*missing does not exist/ }).waitFor();
  await warnings(0);
  write(inFolder("missing"), `#!/bin/sh\nexec "${code.extensions}"/*/server/ltl-analyzer "$@"\n`, 0o755);
  await code.command("LTL: Restart Server");
  await warnings(1);
  await code.goTo(2, 1);
  assert.match(await code.hover(), /Persistence/);
});
