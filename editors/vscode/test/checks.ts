// The Check lens on the real SPIN and NuSMV.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import * as path from "node:path";
import { test } from "node:test";

import { eventually, type Workbench, write } from "./workbench";

const counter = `byte count;

active proctype climber() {
  do
  :: count < 3 ->
     count++
  :: else -> break
  od
}

ltl low { [] (count < 2) }
`;

const lift = `MODULE main
VAR level : 0..2; called : boolean;
ASSIGN init(level) := 0; next(level) := called ? 1 : level;

LTLSPEC NAME arrives := G (called -> F level = 2)
LTLSPEC NAME leaves := G (level = 2 -> F level = 0)
`;

export function prepareChecks(code: Workbench): void {
  write(path.join(code.folder, "counter.pml"), counter);
  write(path.join(code.folder, "lift.smv"), lift);
}

export function testChecks(code: Workbench): void {
  const lens = (title: RegExp) => code.page.locator(".codelens-decoration a", { hasText: title }).first();

  test("the lens checks a property on SPIN, and leads through its counterexample", async () => {
    await code.command("View: Close All Editors");
    await code.open("counter.pml");
    await lens(/^Check$/).click();
    await lens(/Fails/).click();
    const current = code.panel.locator("tr.current");
    await current.getByText("counter.pml:6").waitFor();
    assert.match(await code.textOf(current), /4 ✗\s+2\s+climber\[0\]/);
    await code.screenshot("counterexample-spin");
    await code.panel.getByText("Previous").click();
    await current.getByText("counter.pml:5").waitFor();

    await code.goTo(1, 1);
    await code.type(" ");
    await lens(/Stale/).waitFor();
    await code.panel.locator(".stale").waitFor();
    await code.save("counter.pml");
  });

  test("a command checks a whole file on NuSMV", async () => {
    // code-server takes its PATH from a login shell, which does not know of the judges.
    const program = execFileSync("sh", ["-c", "command -v NuSMV"], { encoding: "utf8" }).trim();
    code.configure({ "ltl-analyzer.checkers.nusmv": program });
    await code.open("lift.smv");
    await lens(/^Check$/).waitFor();
    await eventually(async () => {
      await code.command("LTL: Check All Properties");
      await lens(/trigger\snever\shappens/).waitFor({ timeout: 5000 });
    });
    await lens(/Fails/).click();
    await eventually(async () => {
      assert.match(await code.textOf(code.panel.locator("body")), /arrives fails[^]*repeat for ever/);
    });
    await code.screenshot("counterexample-nusmv");
    await code.command("View: Close All Editors");
  });
}
