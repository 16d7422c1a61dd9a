// Starting and cancelling checks. A model can hold C code, which SPIN compiles and runs.

import * as vscode from "vscode";

export const check = "ltl-analyzer.check";

/** Tells the user why not, if the workspace is not trusted. */
export function mayRunChecker(): boolean {
  if (vscode.workspace.isTrusted) return true;
  const message = "A model can run code when it is checked, so checking needs a trusted workspace.";
  void vscode.window.showWarningMessage(message, "Manage Workspace Trust").then((choice) => {
    if (choice) void vscode.commands.executeCommand("workbench.trust.manage");
  });
  return false;
}

export function registerFileCommands(): vscode.Disposable[] {
  const onFile = (command: string) => (editor: vscode.TextEditor): void => {
    void vscode.commands.executeCommand(command, { uri: editor.document.uri.toString() });
  };
  return [
    vscode.commands.registerTextEditorCommand("ltl-analyzer.checkFile", onFile(check)),
    vscode.commands.registerTextEditorCommand("ltl-analyzer.cancelChecks", onFile("ltl-analyzer.cancelCheck")),
  ];
}
