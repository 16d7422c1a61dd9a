// The run that one plays with, and the changes that a click can make to it.

import type { Trace } from "./data";

export type Example = "counterexample" | "satisfying" | "violating";

export interface Load {
  kind: "load";
  example: Example;
}

export type Change =
  | { kind: "flip"; signal: number; step: number }
  | { kind: "loop"; step: number }
  | { kind: "add" }
  | { kind: "remove" };

/** The step of the run that is shown at `step`, which may be in a later turn of the loop. */
export function folded({ steps, loopStart }: Trace, step: number): number {
  return step < steps ? step : loopStart + ((step - loopStart) % (steps - loopStart));
}

export function changed(run: Trace, change: Change): Trace {
  const resized = (steps: number): Trace => ({
    steps,
    loopStart: Math.min(run.loopStart, steps - 1),
    signals: run.signals.map(({ name, values }) => ({
      name,
      values: Array.from({ length: steps }, (_, step) => values[Math.min(step, run.steps - 1)] ?? false),
    })),
  });
  switch (change.kind) {
    case "flip": {
      const step = folded(run, change.step);
      const signals = run.signals.map(({ name, values }, index) => ({
        name,
        values: index === change.signal ? values.with(step, !values[step]) : values,
      }));
      return { ...run, signals };
    }
    case "loop":
      return { ...run, loopStart: Math.min(change.step, run.steps - 1) };
    case "add":
      return resized(run.steps + 1);
    case "remove":
      return resized(Math.max(1, run.steps - 1));
  }
}

/** The run as `ltl-analyzer/evaluate` takes it. */
export function word(run: Trace): { steps: [string, boolean][][]; cycleStart: number } {
  const step = (_: unknown, index: number): [string, boolean][] =>
    run.signals.map(({ name, values }) => [name, values[index] ?? false]);
  return { steps: Array.from({ length: run.steps }, step), cycleStart: run.loopStart };
}
