// Playing with a run, and the commands and links that tell more.

import assert from "node:assert/strict";
import * as path from "node:path";
import { test } from "node:test";

import { eventually, type Workbench, write } from "./workbench";

const wide = Array.from({ length: 2 }, (_, index) => `G("station[${index}].state == waiting" -> F served${index})`);

export function prepareExploring(code: Workbench): void {
  const lines = ["G(request -> F grant)", "property late: call -> F reply", wide.join(" & ")];
  write(path.join(code.folder, "explore.ltl"), `${lines.join("\n")}\n`);
}

export function testExploring(code: Workbench): void {
  const verdict = (text: string): Promise<void> => code.panel.locator(".outcome", { hasText: text }).waitFor();
  const click = (name: string): Promise<void> => code.panel.getByRole("button", { name }).click();
  const row = async (formula: string): Promise<string> =>
    (await code.panel.locator(`.parts tr:has(th[title="${formula}"]) .value`).allInnerTexts()).join("");

  test("a click in the panel changes the run, and the verdict follows", async () => {
    await code.open("explore.ltl");
    await code.goTo(1, 1);
    await code.command("LTL: Show Property Panel");
    await code.panel.locator(".reading", { hasText: "Whenever request, then grant" }).waitFor();
    await verdict("Fails");
    assert.equal(await row("F grant"), "FFF");
    await click("grant at step 1: false");
    await verdict("Holds");
    assert.equal(await row("F grant"), "TTF");
    await click("Add a step");
    await click("request at step 3: false");
    await verdict("Fails");
    await click("Repeat from step 1");
    await verdict("Holds");
    await code.screenshot("playground");
    await click("Try the run: Fails on");
    await verdict("Fails");
  });

  test("a wide drawing stays legible, has a legend, and zooms", async () => {
    await code.goTo(3, 1);
    const key = code.panel.locator(".drawing text", { hasText: "#1: station[0].state == waiting" });
    await key.waitFor();
    const height = async (): Promise<number> => (await key.boundingBox())?.height ?? 0;
    const first = await height();
    assert.ok(first >= 10, `the text is ${first} pixels high`);
    await click("Zoom in");
    assert.ok((await height()) > first);
  });

  test("explain and export are commands", async () => {
    await code.goTo(1, 1);
    await code.command("View: Close Editors in Other Groups");
    await code.goTo(1, 1);
    await code.command("LTL: Export Automaton or System");
    await code.page.locator(".quick-input-list .monaco-list-row", { hasText: "Never claim" }).click();
    await code.page.locator(".view-line", { hasText: /never\s\{/ }).waitFor();
    await code.command("View: Revert and Close Editor");
    await code.goTo(1, 1);
    await code.command("LTL: Explain Property with Theory");
    await code.panel.locator("h2", { hasText: "How to prove it" }).waitFor();
    await code.screenshot("explanation");
    await code.goTo(1, 1);
    await code.command("View: Close Editors in Other Groups");
  });

  test("the code of a finding links to its page", async () => {
    await code.goTo(2, 17);
    await eventually(async () => {
      assert.match(await code.hover(), /first step only/);
    });
    await code.screenshot("finding");
    await code.page.locator(".monaco-hover:visible a", { hasText: "first-step-only" }).click();
    await code.page.locator(".view-line", { hasText: /#\sfirst-step-only/ }).waitFor();
    await code.command("View: Close Editor");
  });

  test("the walkthrough opens an example", async () => {
    await code.command("Welcome: Open Walkthrough");
    await code.page.locator(".quick-input-list .monaco-list-row", { hasText: "with ltl-analyzer" }).click();
    await code.page.locator(".getting-started-step a", { hasText: "Open an Example" }).click();
    await code.page.locator(".editor-instance .squiggly-warning").first().waitFor();
    await code.screenshot("walkthrough");
    await code.command("View: Revert and Close Editor");
  });
}
