// TLA+ and SystemVerilog, whose files we share with other extensions.

import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import * as path from "node:path";
import { test } from "node:test";

import { eventually, type Workbench, write } from "./workbench";

const example = (name: string): string => readFileSync(path.join("../../examples/hosts", name), "utf8");

function lineOf(name: string, part: string): number {
  const lines = example(name).split("\n");
  return 1 + lines.findIndex((line) => line.includes(part));
}

export function prepareHosts(code: Workbench): void {
  for (const name of ["Lock.tla", "Lock.cfg", "handshake.sv"]) write(path.join(code.folder, name), example(name));
}

export function testHosts(code: Workbench): void {
  test("a hover, a warning and the lens in TLA+", async () => {
    // code-server takes its PATH from a login shell, which does not know of the judges.
    const jars = (process.env.PATH ?? "").split(path.delimiter).map((folder) => path.join(folder, "tla2tools.jar"));
    code.configure({ "ltl-analyzer.checkers.tlc": jars.find(existsSync) });
    await code.command("View: Close All Editors");
    await code.open("Lock.tla");
    await code.page.locator(".editor-instance .squiggly-warning").first().waitFor();
    await code.goTo(lineOf("Lock.tla", "Served =="), 2);
    assert.match(await code.hover(), /Recurrence/);
    await code.screenshot("tla");
    await code.open("Lock.cfg");
    await code.page.locator(".codelens-decoration a", { hasText: "Check" }).first().click();
    await code.page.locator(".codelens-decoration a", { hasText: "Holds" }).first().waitFor();
    code.configure({});
  });

  test("a hover, a waveform and a quick fix in SystemVerilog", async () => {
    await code.open("handshake.sv");
    await code.goTo(lineOf("handshake.sv", "in_time"), 22);
    assert.match(await code.hover(), /1 to 4 cycles later/);
    await code.command("LTL: Show Property Panel");
    await code.panel.locator(".timing.fails", { hasText: "rst_n" }).waitFor();
    await code.screenshot("sva");
    await code.command("View: Close All Editors");
    await code.open("handshake.sv");
    await code.goTo(lineOf("handshake.sv", "answered"), 30);
    assert.match(await code.hover(), /can never fail/);
    await code.screenshot("hover");
    await code.applyAction(/s_eventually/);
    await eventually(async () => {
      assert.match(await code.saved("handshake.sv"), /\(answered, req \|-> s_eventually \[1:\$\] ack\);/);
    });
  });

  test("we are no formatter of SystemVerilog", async () => {
    await code.command("Format Document");
    await code.page.getByText(/There is no formatter for/).first().waitFor();
    await code.page.keyboard.press("Escape");
  });
}
