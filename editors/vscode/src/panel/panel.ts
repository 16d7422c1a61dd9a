// The webview that follows the cursor from property to property.

import { randomUUID } from "node:crypto";
import * as vscode from "vscode";

import { isSpecification } from "../documents";
import type { Server } from "../server";
import type { PanelData } from "./data";
import type { FromPage, ToPage } from "./messages";
import { main, page } from "./page";
import { Player } from "./player";
import { invitation, next, type Shown } from "./shown";

/** Long enough to skip the properties that a held arrow key passes over. */
const settleMilliseconds = 120;
/** An answer that takes longer leaves the page marked as updating meanwhile. */
const promptMilliseconds = 400;

export class Panel implements vscode.Disposable {
  private view: vscode.WebviewPanel | undefined;
  /** The last editor on a specification: it stays our subject while the panel has the focus. */
  private editor: vscode.TextEditor | undefined;
  private shown: Shown = { content: invitation, isUpdating: false };
  /** The line where the latest edit ended. */
  private editedLine: number | undefined;
  private timer: NodeJS.Timeout | undefined;
  private request: vscode.CancellationTokenSource | undefined;
  private readonly player: Player;
  private readonly media: vscode.Uri;
  private readonly script: vscode.Uri;
  private readonly listeners: vscode.Disposable[];

  constructor(
    extensionUri: vscode.Uri,
    private readonly server: Server,
  ) {
    this.media = vscode.Uri.joinPath(extensionUri, "media");
    this.script = vscode.Uri.joinPath(extensionUri, "out");
    this.player = new Player(server, () => {
      this.draw(this.shown);
    });
    this.listeners = [
      vscode.window.onDidChangeActiveTextEditor((editor) => {
        this.follow(editor);
      }),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => {
        if (textEditor === vscode.window.activeTextEditor) this.follow(textEditor);
      }),
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges: [change] }) => {
        if (document !== this.editor?.document || !change) return;
        this.editedLine = document.positionAt(change.rangeOffset + change.text.length).line;
        this.schedule();
      }),
      vscode.workspace.onDidCloseTextDocument((document) => {
        if (document === this.editor?.document) this.turnTo(undefined);
      }),
    ];
  }

  show(): void {
    this.follow(vscode.window.activeTextEditor);
    if (this.view) {
      this.view.reveal(undefined, true);
      return;
    }
    this.view = vscode.window.createWebviewPanel(
      "ltl-analyzer.panel",
      "LTL Property",
      { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
      { enableScripts: true, enableForms: false, localResourceRoots: [this.media, this.script] },
    );
    const { webview } = this.view;
    const address = (folder: vscode.Uri, name: string): string =>
      webview.asWebviewUri(vscode.Uri.joinPath(folder, name)).toString();
    const [style, script] = [address(this.media, "panel.css"), address(this.script, "webview.js")];
    webview.html = page({ style, script, source: webview.cspSource, nonce: randomUUID() });
    webview.onDidReceiveMessage((message: FromPage) => {
      if (message.kind === "ready") this.draw(this.shown);
      else if (!this.shown.isUpdating) void this.player.change(message);
    });
    this.view.onDidDispose(() => {
      this.view = undefined;
      this.request?.cancel();
    });
    this.view.onDidChangeViewState(() => {
      this.schedule();
    });
    void this.refresh();
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.view?.dispose();
    for (const listener of this.listeners) listener.dispose();
  }

  private follow(editor: vscode.TextEditor | undefined): void {
    // A look at the panel itself, or at the output view, is no change of subject.
    if (!editor || editor.document.uri.scheme === "output") return;
    this.turnTo(isSpecification(editor.document) ? editor : undefined);
  }

  private turnTo(editor: vscode.TextEditor | undefined): void {
    if (editor?.document !== this.editor?.document) {
      this.editedLine = undefined;
      this.draw({ content: invitation, isUpdating: false });
    }
    this.editor = editor;
    this.schedule();
  }

  private schedule(): void {
    clearTimeout(this.timer);
    this.request?.cancel();
    if (this.view?.visible) this.timer = setTimeout(() => void this.refresh(), settleMilliseconds);
  }

  private async refresh(): Promise<void> {
    this.request?.cancel();
    this.request = new vscode.CancellationTokenSource();
    const { token } = this.request;
    const slow = setTimeout(() => {
      if (!token.isCancellationRequested) this.draw({ ...this.shown, isUpdating: true });
    }, promptMilliseconds);
    const place = this.editor && { document: this.editor.document, position: this.editor.selection.active };
    const answer = await this.answer(token);
    if (place && answer !== null && typeof answer !== "string" && !token.isCancellationRequested) {
      await this.player.turnTo(place, answer);
    }
    clearTimeout(slow);
    const isEditing = this.editor !== undefined && this.editor.selection.active.line === this.editedLine;
    if (!token.isCancellationRequested) this.draw(next(this.shown, answer, isEditing));
  }

  private draw(shown: Shown): void {
    this.shown = shown;
    const message: ToPage = { main: main(shown.content), playground: this.player.markup, isUpdating: shown.isUpdating };
    void this.view?.webview.postMessage(message);
  }

  private async answer(token: vscode.CancellationToken): Promise<PanelData | string | null> {
    if (!this.editor) return null;
    try {
      return await this.server.panelData(this.editor.document, this.editor.selection.active, token);
    } catch (error) {
      return error instanceof Error ? error.message : String(error);
    }
  }
}
