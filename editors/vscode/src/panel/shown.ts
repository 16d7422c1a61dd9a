// What the panel shows. Half-typed text has no drawing, so the last good one stays meanwhile.

import type { PanelData } from "./data";

export const invitation = "Put the cursor on a property or a system to see it drawn.";

export interface Shown {
  content: PanelData | string;
  /** The content is of an earlier text. */
  isUpdating: boolean;
}

/** `answer` is `null` where nothing can be drawn, and a sentence where the server has failed. */
export function next(last: Shown, answer: PanelData | string | null, isEditing: boolean): Shown {
  if (answer !== null) return { content: answer, isUpdating: false };
  if (!isEditing) return { content: invitation, isUpdating: false };
  if (typeof last.content !== "string") return { content: last.content, isUpdating: true };
  return { content: "The drawing will appear once the text at the cursor can be read.", isUpdating: false };
}
