// The panel in which one reads a checker's verdict and steps through its counterexample.

import * as path from "node:path";
import * as vscode from "vscode";

import { isSpecification } from "../documents";
import type { Server } from "../server";
import type { Outcome, Subject } from "./outcome";
import { goToStep, verdictPage } from "./page";

export class VerdictView implements vscode.Disposable {
  private view: vscode.WebviewPanel | undefined;
  private shown: { subject: Subject; outcome: Outcome; step: number } | undefined;
  private readonly media: vscode.Uri;
  private readonly mark = vscode.window.createTextEditorDecorationType({
    isWholeLine: true,
    backgroundColor: new vscode.ThemeColor("editor.stackFrameHighlightBackground"),
  });
  private readonly listeners: { dispose(): unknown }[];

  constructor(
    extensionUri: vscode.Uri,
    private readonly server: Server,
  ) {
    this.media = vscode.Uri.joinPath(extensionUri, "media");
    const { registerCommand } = vscode.commands;
    this.listeners = [
      this.mark,
      registerCommand("ltl-analyzer.showVerdict", (subject: Subject) => this.show(subject)),
      registerCommand(goToStep, (step: number) => this.goTo(step)),
      registerCommand("ltl-analyzer.nextStep", () => this.goTo((this.shown?.step ?? 0) + 1)),
      registerCommand("ltl-analyzer.previousStep", () => this.goTo((this.shown?.step ?? 0) - 1)),
      vscode.workspace.onDidChangeTextDocument(({ document }) => {
        if (isSpecification(document)) void this.update();
      }),
      vscode.workspace.onDidSaveTextDocument(() => void this.update()),
      server.onDidCheck(() => void this.update()),
    ];
  }

  dispose(): void {
    this.view?.dispose();
    for (const listener of this.listeners) listener.dispose();
  }

  private async show(subject: Subject): Promise<void> {
    const outcome = await this.server.verdict(subject);
    if (!outcome) return;
    this.shown = { subject, outcome, step: 0 };
    if (this.view) {
      this.view.reveal(undefined, true);
    } else {
      this.view = vscode.window.createWebviewPanel(
        "ltl-analyzer.verdict",
        "LTL Verdict",
        { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
        { enableScripts: false, enableCommandUris: [goToStep], localResourceRoots: [this.media] },
      );
      this.view.onDidDispose(() => {
        this.view = this.shown = undefined;
        this.unmark();
      });
    }
    await this.goTo(outcome.counterexample?.lost_at ?? 0);
  }

  /** Follows a new check of the same property, and marks an old one as stale. */
  private async update(): Promise<void> {
    const shown = this.shown;
    if (!shown) return;
    const outcome = await this.server.verdict(shown.subject);
    if (this.shown !== shown) return;
    shown.outcome = outcome ?? { ...shown.outcome, stale: true };
    shown.step = Math.min(shown.step, (shown.outcome.counterexample?.steps.length ?? 1) - 1);
    if (shown.outcome.stale) this.unmark();
    this.draw();
  }

  private async goTo(step: number): Promise<void> {
    if (!this.shown) return;
    const { outcome, subject } = this.shown;
    const run = outcome.counterexample;
    const last = (run?.steps.length ?? 1) - 1;
    this.shown.step = step > last ? (run?.cycle_start ?? last) : Math.max(0, step);
    this.draw();
    this.unmark();
    if (!run) return;
    const { file, line } = run.steps[this.shown.step]?.place ?? outcome;
    const isOwn = file === outcome.file || !path.isAbsolute(file);
    const uri = isOwn ? vscode.Uri.parse(subject.uri) : vscode.Uri.file(file);
    const open = vscode.window.visibleTextEditors.find((it) => it.document.uri.toString() === uri.toString());
    const viewColumn = open?.viewColumn ?? vscode.ViewColumn.One;
    const editor = await vscode.window.showTextDocument(uri, { viewColumn, preserveFocus: true });
    const range = new vscode.Range(line - 1, 0, line - 1, 0);
    editor.setDecorations(this.mark, [range]);
    editor.revealRange(range, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
  }

  private unmark(): void {
    for (const editor of vscode.window.visibleTextEditors) editor.setDecorations(this.mark, []);
  }

  private draw(): void {
    if (!this.view || !this.shown) return;
    const { webview } = this.view;
    const address = webview.asWebviewUri(vscode.Uri.joinPath(this.media, "verdict.css")).toString();
    const text = verdictPage(this.shown.outcome, this.shown.step, { address, source: webview.cspSource });
    if (webview.html !== text) webview.html = text;
  }
}
