import * as vscode from "vscode";

import { registerFileCommands } from "./checks/commands";
import { VerdictView } from "./checks/view";
import { CompletionGuard } from "./completion";
import { isSpecification } from "./documents";
import { exploringCommands } from "./exploring";
import { Panel } from "./panel/panel";
import { Server } from "./server";

let server: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const log = vscode.window.createOutputChannel("ltl-analyzer", { log: true });
  const guard = new CompletionGuard();
  const current = new Server(context.extensionPath, log, guard);
  const panel = new Panel(context.extensionUri, current);
  server = current;

  // Another extension may own the language under any name, so we watch for the files ourselves.
  const startFor = (document: vscode.TextDocument): void => {
    if (isSpecification(document)) current.startOnce();
  };
  vscode.workspace.textDocuments.forEach(startFor);

  context.subscriptions.push(
    log,
    panel,
    ...exploringCommands(current, context.extensionUri),
    new VerdictView(context.extensionUri, current),
    ...registerFileCommands(),
    vscode.workspace.onDidOpenTextDocument(startFor),
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration("ltl-analyzer.server.path")) void current.restart();
    }),
    vscode.commands.registerCommand("ltl-analyzer.complete", () => guard.ask()),
    vscode.commands.registerCommand("ltl-analyzer.restart", () => current.restart()),
    vscode.commands.registerCommand("ltl-analyzer.showLog", () => {
      log.show(true);
    }),
    vscode.commands.registerCommand("ltl-analyzer.showPanel", () => {
      panel.show();
    }),
  );
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}
