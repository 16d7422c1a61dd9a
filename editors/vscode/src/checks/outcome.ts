// The answer to `ltl-analyzer/verdict`: an object of `model-check --format json`, and its age.

export interface Place {
  file: string;
  /** From 1. */
  line: number;
}

export interface Step {
  values: Partial<Record<string, string>>;
  process: string | null;
  statement: string | null;
  place: Place | null;
}

export interface Counterexample {
  variables: string[];
  steps: Step[];
  cycle_start: number | null;
  lost_at: number | null;
  instance: string | null;
}

export interface Outcome extends Place {
  name: string | null;
  formula: string;
  holds: boolean | null;
  why: string;
  vacuous: boolean | null;
  trigger: string | null;
  counterexample: Counterexample | null;
  problems: { message: string; place: Place | null }[];
  stale: boolean;
}

/** The argument of the lenses' commands. */
export interface Subject {
  uri: string;
  property?: string;
}
