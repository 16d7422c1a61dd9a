// Keeps Enter and Tab from accepting a completion that the user did not choose.
//
// In our own languages a default of `editor.suggest.selectionMode` sees to that. It does not reach
// a file that another extension has claimed, so there we offer nothing unasked.

import * as vscode from "vscode";

export class CompletionGuard {
  /** The text that the user last asked about. VS Code tells a provider no such thing. */
  private asked: { document: vscode.TextDocument; version: number } | undefined;

  async ask(): Promise<void> {
    const document = vscode.window.activeTextEditor?.document;
    this.asked = document && { document, version: document.version };
    await vscode.commands.executeCommand("editor.action.triggerSuggest");
  }

  allows(document: vscode.TextDocument, position: vscode.Position, context: vscode.CompletionContext): boolean {
    const mode = vscode.workspace.getConfiguration("editor", document).get<string>("suggest.selectionMode");
    if (mode === "never" || mode === "whenTriggerCharacter") return true;
    if (context.triggerKind === vscode.CompletionTriggerKind.TriggerCharacter) return true;
    if (this.asked?.document === document && this.asked.version === document.version) return true;
    // VS Code opens the list by itself only at the end of a word.
    return !document.getWordRangeAtPosition(position)?.end.isEqual(position);
  }
}
