// What the extension and the panel's page tell each other.

import type { Change, Load } from "./run";

export type FromPage = { kind: "ready" } | Load | Change;

/** The markup is ours, with the user's text escaped in it. */
export interface ToPage {
  main: string;
  playground: string;
  isUpdating: boolean;
}
