// The commands that show more about what is under the cursor: explain it, export it.

import * as vscode from "vscode";

import { isSpecification } from "./documents";
import type { Place, Server } from "./server";

const scheme = "ltl-analyzer";

interface Export extends vscode.QuickPickItem {
  part: string;
  format: string;
  language?: string;
}

const choices: Export[] = [
  { label: "HOA", description: "for Spot and other tools", part: "whole", format: "hoa" },
  { label: "DOT", description: "for Graphviz", part: "whole", format: "dot" },
  { label: "SVG", description: "a drawing", part: "whole", format: "svg", language: "xml" },
  { label: "Never claim", description: "of the negation, for SPIN", part: "negation", format: "never" },
  { label: "HOA of the negation", part: "negation", format: "hoa" },
  { label: "HOA of the safety part", part: "safety", format: "hoa" },
  { label: "HOA of the liveness part", part: "liveness", format: "hoa" },
  { label: "SVG of its system", description: "with the counterexample", part: "system", format: "svg", language: "xml" },
  { label: "A fair implementation of its system", part: "fair", format: "ltl", language: "ltl" },
];

export function exploringCommands(server: Server, extensionUri: vscode.Uri): { dispose(): unknown }[] {
  // One page, which each explanation replaces. It is read-only, so closing it asks nothing.
  const page = vscode.Uri.from({ scheme, path: "/Explanation.md" });
  const changes = new vscode.EventEmitter<vscode.Uri>();
  let explanation = "";

  const explain = async (place: Place, full: boolean): Promise<void> => {
    const text = await server.ask<string>("explain", place, { full });
    // The server puts each sentence of a paragraph on a line of its own.
    explanation = text.replace(/(?<=[^|\n])\n(?=[^\n])/g, "  \n");
    changes.fire(page);
    await vscode.commands.executeCommand("markdown.showPreviewToSide", page);
  };

  const exportFrom = async (place: Place): Promise<void> => {
    const choice = await vscode.window.showQuickPick(choices, { title: "Export what is under the cursor" });
    if (!choice) return;
    await open(await server.ask("export", place, { part: choice.part, format: choice.format }), choice.language);
  };

  return [
    changes,
    vscode.workspace.registerTextDocumentContentProvider(scheme, {
      onDidChange: changes.event,
      provideTextDocumentContent: () => explanation,
    }),
    atCursor("ltl-analyzer.explain", (place) => explain(place, false)),
    atCursor("ltl-analyzer.explainInFull", (place) => explain(place, true)),
    atCursor("ltl-analyzer.export", exportFrom),
    vscode.commands.registerCommand("ltl-analyzer.openExample", async () => {
      const file = vscode.Uri.joinPath(extensionUri, "media/walkthrough/example.ltl");
      await open(new TextDecoder().decode(await vscode.workspace.fs.readFile(file)), "ltl");
    }),
  ];
}

async function open(content: string, language = "plaintext"): Promise<void> {
  const document = await vscode.workspace.openTextDocument({ content, language });
  await vscode.window.showTextDocument(document, vscode.ViewColumn.Beside);
}

function atCursor(command: string, work: (place: Place) => Promise<void>): vscode.Disposable {
  return vscode.commands.registerCommand(command, async () => {
    const editors = [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors];
    const editor = editors.find((it) => it && isSpecification(it.document));
    try {
      if (!editor) throw new Error("put the cursor on a property first");
      await work({ document: editor.document, position: editor.selection.active });
    } catch (error) {
      void vscode.window.showWarningMessage(`ltl-analyzer: ${error instanceof Error ? error.message : String(error)}`);
    }
  });
}
