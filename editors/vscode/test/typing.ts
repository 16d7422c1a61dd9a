// Typing in a real VS Code gives the text that was typed.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import * as path from "node:path";
import { test } from "node:test";

import { eventually, type Workbench, write } from "./workbench";

/** The workspace gives the last to another language. */
const files = ["typed.ltl", "typed.smv", "typed.pml", "claimed.pml"];

export function prepareTyping(code: Workbench): void {
  for (const name of files) write(path.join(code.folder, name), "");
  write(path.join(code.folder, "chosen.ltl"), "G(request -> F grant)\n");
  write(path.join(code.folder, "claimed-too.pml"), "bool grant;\nltl one { <>  }\nltl two { }\n");
  write(path.join(code.folder, "watched.ltl"), "property first: G F tick\n");
}

export function testTyping(code: Workbench): void {
  const holds = (name: string, text: string): Promise<void> =>
    eventually(async () => {
      assert.equal(await code.saved(name), text);
    });
  const offered = (label: string): Promise<void> =>
    code.page.locator(".suggest-widget.visible .monaco-list-row", { hasText: label }).first().waitFor();
  const press = async (...keys: string[]): Promise<void> => {
    for (const key of keys) await code.page.keyboard.press(key);
  };

  for (const name of files) {
    test(`typing gives the text that was typed, in ${name}`, async () => {
      const lines = readFileSync(`../../tests/typing/lines${path.extname(name)}`, "utf8");
      await code.open(name);
      await code.goTo(1, 1);
      await code.type(lines);
      await code.save(name);
      // The editor writes a tab as spaces, and may indent a line.
      const words = (text: string): string[] => text.split("\n").map((line) => line.trim().replace(/\s+/g, " "));
      assert.deepEqual(words(readFileSync(path.join(code.folder, name), "utf8")), words(lines));
    });
  }

  test("names and patterns are there to be chosen, and Tab moves through a pattern", async () => {
    await code.open("chosen.ltl");
    await code.goTo(2, 1);
    await code.type("F gr");
    await offered("grant");
    await code.screenshot("name");
    await press("ArrowDown", "Enter");
    await code.type("\nproperty p: ?resp");
    await offered("response");
    await code.screenshot("pattern");
    await code.type("\nreq\tre\t\n");
    await holds("chosen.ltl", "G(request -> F grant)\nF grant\nproperty p: G(req -> F re)\n");
  });

  test("in a file of another language, they come when asked for", async () => {
    await code.open("claimed-too.pml");
    await code.goTo(2, 14);
    await code.type("gr");
    await press("Control+Space");
    await offered("grant");
    await press("Enter");
    await code.goTo(3, 11);
    await code.type("?abs");
    await offered("absence");
    await code.type("\ngrant\t ");
    await holds("claimed-too.pml", "bool grant;\nltl one { <> grant }\nltl two { [] !grant }\n");
  });

  test("while a property is unfinished, the panel keeps its page, and the error waits for a pause", async () => {
    await code.open("watched.ltl");
    await code.goTo(1, 1);
    await code.command("LTL: Show Property Panel");
    await code.panel.locator("h1", { hasText: "first" }).waitFor();
    // A cursor that rested on an empty line would rightly clear the page, so the line is typed too.
    await code.goTo(1, 1);
    await press("End");
    await code.type("\nproperty served: G(request -> ");
    await code.panel.locator(".updating").waitFor();
    await code.panel.locator(".drawing svg").waitFor();
    await code.page.locator(".editor-instance .squiggly-error").waitFor({ state: "attached" });
    await code.screenshot("updating");
    await code.type("F grant) ");
    await code.panel.locator(".updating[hidden] + main h1", { hasText: "served: recurrence" }).waitFor();
    await code.save("watched.ltl");
    await code.open("planted.sh");
    await code.panel.getByText("Put the cursor on a property").waitFor();
  });

  test("F2 renames a plain atom", async () => {
    await code.open("watched.ltl");
    await code.goTo(1, 22);
    await press("F2");
    await code.page.locator(".rename-box input:focus").fill("clock");
    await press("Enter");
    await eventually(async () => {
      assert.match(await code.saved("watched.ltl"), /^property first: G F clock\n/);
    });
  });
}
