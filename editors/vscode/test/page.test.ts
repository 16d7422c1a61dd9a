import assert from "node:assert/strict";
import { test } from "node:test";

import type { ClassName, PanelData } from "../src/panel/data";
import { main } from "../src/panel/page";
import { playground } from "../src/panel/playground";
import { reading } from "../src/panel/reading";
import { changed, word } from "../src/panel/run";
import { invitation, next } from "../src/panel/shown";

function data(text: string, candidates: ClassName[] = ["safety"]): PanelData {
  const trace = { steps: 2, loopStart: 1, signals: [{ name: text, values: [true, false] }] };
  const drawing = { caption: text, svg: null };
  return {
    title: text,
    formula: text,
    system: drawing,
    counterexample: trace,
    property: {
      english: `Whenever \`${text}\`.`,
      cheaperLabel: text,
      syntactic: "obligation",
      candidates,
      summary: text,
      cheaper: text,
      automaton: drawing,
      satisfying: trace,
      violating: trace,
    },
  };
}

test("users' text adds no tag and no attribute", () => {
  const markup = (text: string): string => main(data(text)).replace(/[^<>"]/g, "");
  assert.equal(markup(`"><img src=x>`), markup("plain"));
  assert.doesNotMatch(main("<b>"), /<b>/);
});

test("the written and the real class are marked", () => {
  const marks = (shown: PanelData): string[] =>
    Array.from(main(shown).matchAll(/class="class (\w[^"]*)" data-class="(\w+)"/g), (match) =>
      match.slice(1).join(" "),
    );
  assert.deepEqual(marks(data("p")), ["written obligation", "real safety"]);
  const undecided = data("p", ["safety", "obligation"]);
  assert.deepEqual(marks(undecided), ["written possible obligation", "possible safety"]);
});

test("the last good page stays, marked, only while the user edits", () => {
  const good = { content: data("p"), isUpdating: false };
  const kept = next(good, null, true);
  assert.deepEqual(kept, { content: good.content, isUpdating: true });
  assert.deepEqual(next(kept, data("q"), true), { content: data("q"), isUpdating: false });
  assert.deepEqual(next(kept, null, false), { content: invitation, isUpdating: false });
  assert.equal(next(kept, "The server is not running.", true).content, "The server is not running.");
});

test("a reading keeps its nesting and its code", () => {
  assert.equal(
    reading("Both:\n- `a<b` or:\n  - `` x`y ``\n- c").text,
    "Both:<ul><li><code>a&#60;b</code> or:<ul><li><code>x`y</code></li></ul></li><li>c</li></ul>",
  );
});

const run = { steps: 3, loopStart: 1, signals: [{ name: "a", values: [true, false, true] }] };
const values = (trace: typeof run): string =>
  `${trace.signals.flatMap((it) => it.values.map(Number)).join("")} ${trace.loopStart}`;

test("a run is edited value by value and step by step", () => {
  assert.equal(values(changed(run, { kind: "flip", signal: 0, step: 0 })), "001 1");
  // A later turn of the loop shows the same steps again.
  assert.equal(values(changed(run, { kind: "flip", signal: 0, step: 3 })), "111 1");
  assert.equal(values(changed(run, { kind: "add" })), "1011 1");
  assert.equal(values(changed(run, { kind: "loop", step: 2 })), "101 2");
  const shortest = [1, 2, 3].reduce((last) => changed(last, { kind: "remove" }), run);
  assert.equal(values(shortest), "1 0");
  assert.deepEqual(word(shortest), { steps: [[["a", true]]], cycleStart: 0 });
});

test("users' text adds no tag to the playground", () => {
  const markup = (text: string): string => {
    const row = { formula: text, depth: 0, values: [true, false, true] };
    const evaluation = { holds: true, steps: 3, cycle_start: 1, atoms: [row], subformulas: [row], notes: [text] };
    return playground(run, evaluation).text.replace(/[^<>"]/g, "");
  };
  assert.equal(markup(`"><img src=x>`), markup("plain"));
});
