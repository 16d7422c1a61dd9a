// The answer to the `ltl-analyzer/panel` request.

export type ClassName =
  | "bounded"
  | "safety"
  | "guarantee"
  | "obligation"
  | "recurrence"
  | "persistence"
  | "reactivity";

export interface PanelData {
  title: string;
  formula: string | null;
  /** The system under the cursor, or that of the property with its counterexample marked. */
  system: Drawing | null;
  counterexample: Trace | null;
  property: Explanation | null;
}

export interface Explanation {
  /** In Markdown: a sentence with code in it, and perhaps a list. */
  english: string;
  syntactic: ClassName;
  /** The classes that it may be in: one, unless time ran out. */
  candidates: ClassName[];
  summary: string;
  cheaper: string | null;
  cheaperLabel: string;
  automaton: Drawing;
  satisfying: Trace | null;
  violating: Trace | null;
}

export interface Drawing {
  caption: string;
  /** Markup from the server, which has escaped the user's text in it. */
  svg: string | null;
}

/** A run that repeats its steps from `loopStart` on for ever. */
export interface Trace {
  steps: number;
  loopStart: number;
  signals: { name: string; values: boolean[] }[];
}

/** The answer to `ltl-analyzer/evaluate`. It may unroll the run's loop, for the sake of past operators. */
export interface Evaluation {
  holds: boolean;
  steps: number;
  cycle_start: number;
  atoms: Row[];
  subformulas: Row[];
  notes: string[];
}

export interface Row {
  formula: string;
  depth: number;
  values: boolean[];
}
