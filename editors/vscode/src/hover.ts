// VS Code draws the tables of a hover with no space between their cells, so we add it.

import * as vscode from "vscode";

export function withSpacedTables(hover: vscode.Hover | null | undefined): vscode.Hover | null | undefined {
  const spaced = (row: string): string =>
    row.startsWith("|-") ? row.replaceAll("|-", "|:-") : row.replace(/ +\|(?= |$)/g, "&emsp;|");
  for (const content of hover?.contents ?? []) {
    if (content instanceof vscode.MarkdownString) content.value = content.value.replace(/^\|.*\|$/gm, spaced);
  }
  return hover;
}
