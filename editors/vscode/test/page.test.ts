import assert from "node:assert/strict";
import { test } from "node:test";

import type { ClassName, PanelData } from "../src/panel/data";
import { page } from "../src/panel/page";
import { invitation, next } from "../src/panel/shown";

const style = { address: "panel.css", source: "'self'" };

function data(text: string, candidates: ClassName[] = ["safety"]): PanelData {
  const trace = { steps: 2, loopStart: 1, signals: [{ name: text, values: [true, false] }] };
  const drawing = { caption: text, svg: null };
  return {
    title: text,
    formula: text,
    system: drawing,
    counterexample: trace,
    property: {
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
  const markup = (text: string): string => page(data(text), style).replace(/[^<>"]/g, "");
  assert.equal(markup(`"><img src=x>`), markup("plain"));
  assert.doesNotMatch(page("<b>", style), /<b>/);
});

test("the written and the real class are marked", () => {
  const marks = (shown: PanelData): string[] =>
    Array.from(page(shown, style).matchAll(/class="class (\w[^"]*)" data-class="(\w+)"/g), (match) =>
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
  assert.match(page(kept.content, style, kept.isUpdating), /Updating/);
  assert.deepEqual(next(kept, data("q"), true), { content: data("q"), isUpdating: false });
  assert.deepEqual(next(kept, null, false), { content: invitation, isUpdating: false });
  assert.equal(next(kept, "The server is not running.", true).content, "The server is not running.");
});
