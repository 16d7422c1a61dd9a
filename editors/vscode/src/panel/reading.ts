// The little Markdown that the server's sentences have: code, and nested lists.

import { html, type Markup } from "./markup";

/** One line. */
export function prose(text: string): Markup {
  const pieces = text.split(/(?<!`)(`+)(?!`)(.*?)(?<!`)\1(?!`)/);
  // Each match adds its fence and its content.
  const piece = (words: string, index: number): Markup | string | null =>
    [words, null, html`<code>${words.trim()}</code>`][index % 3] ?? null;
  return html`${pieces.map(piece)}`;
}

/** A sentence, and under it the lines that start with `- `, indented by two spaces a level. */
export function reading(text: string): Markup {
  const [first = "", ...lines] = text.split("\n");
  let next = 0;
  const list = (start: string): Markup | null => {
    const items: Markup[] = [];
    for (let line = lines[next]; line?.startsWith(start); line = lines[next]) {
      next++;
      items.push(html`<li>${prose(line.slice(start.length))}${list(`  ${start}`)}</li>`);
    }
    return items.length > 0 ? html`<ul>${items}</ul>` : null;
  };
  return html`${prose(first)}${list("- ")}`;
}
