// The life of the language server: start, restart, stop, and requests to it.

import { homedir } from "node:os";
import * as vscode from "vscode";
import { LanguageClient, LSPErrorCodes, ResponseError, State } from "vscode-languageclient/node";

import { check, mayRunChecker } from "./checks/commands";
import type { Outcome, Subject } from "./checks/outcome";
import type { CompletionGuard } from "./completion";
import { own, sharedFiles } from "./documents";
import { withSpacedTables } from "./hover";
import type { PanelData } from "./panel/data";
import { findProgram } from "./program";

export interface Place {
  document: vscode.TextDocument;
  position: vscode.Position;
}

export class Server {
  private client: LanguageClient | undefined;
  /** Starts and stops wait for one another. Unset until the server is first wanted. */
  private transition: Promise<void> | undefined;
  private readonly checked = new vscode.EventEmitter<void>();
  /** Fires when a check on an outside checker has ended. */
  readonly onDidCheck = this.checked.event;

  constructor(
    private readonly extensionPath: string,
    private readonly log: vscode.LogOutputChannel,
    private readonly guard: CompletionGuard,
  ) {}

  startOnce(): void {
    this.transition ??= this.start();
  }

  restart(): Promise<void> {
    this.transition = this.stop().then(() => this.start());
    return this.transition;
  }

  async stop(): Promise<void> {
    await this.transition;
    const client = this.client;
    this.client = undefined;
    await client?.dispose().catch((error: unknown) => {
      this.log.warn(`The server did not stop cleanly: ${String(error)}`);
    });
  }

  /** What the panel shows for the property at `position`, if there is one and no edit overtakes it. */
  async panelData(
    document: vscode.TextDocument,
    position: vscode.Position,
    token: vscode.CancellationToken,
  ): Promise<PanelData | null> {
    try {
      return await this.ask("panel", { document, position }, {}, token);
    } catch (error) {
      if (error instanceof ResponseError && error.code === LSPErrorCodes.ContentModified) return null;
      throw error;
    }
  }

  /** One of our own requests about a place. It throws the server's reason for having no answer. */
  async ask<T>(method: string, at: Place, more: object, token?: vscode.CancellationToken): Promise<T> {
    await this.transition;
    if (this.client?.state !== State.Running) throw new Error("The server is not running.");
    const place = this.client.code2ProtocolConverter.asTextDocumentPositionParams(at.document, at.position);
    const [name, params] = [`ltl-analyzer/${method}`, { ...place, ...more }];
    // The client would take an undefined token for a second parameter.
    return token ? this.client.sendRequest(name, params, token) : this.client.sendRequest(name, params);
  }

  async verdict(subject: Subject): Promise<Outcome | null> {
    if (this.client?.state !== State.Running) return null;
    return this.client.sendRequest("ltl-analyzer/verdict", subject);
  }

  private async check(subjects: unknown[]): Promise<void> {
    if (!mayRunChecker()) return;
    try {
      await this.client?.sendRequest("workspace/executeCommand", { command: check, arguments: subjects });
    } catch (error) {
      // A notification would turn `[text](address)` in a file's name into a link.
      const cause = error instanceof Error ? error.message : String(error);
      void vscode.window.showErrorMessage(cause.replaceAll("](", "] ("));
    }
    this.checked.fire();
  }

  private async start(): Promise<void> {
    try {
      // The setting is machine-scoped, so a workspace cannot choose what we run.
      const setting = vscode.workspace.getConfiguration("ltl-analyzer").get("server.path", "");
      const command = await findProgram(this.extensionPath, setting.trim());
      this.client = new LanguageClient(
        "ltl-analyzer",
        "ltl-analyzer",
        { command, args: ["lsp"], options: { cwd: homedir() } },
        {
          documentSelector: own,
          outputChannel: this.log,
          initializationOptions: () => vscode.workspace.getConfiguration("ltl-analyzer"),
          markdown: { isTrusted: false, supportHtml: false },
          middleware: {
            provideHover: async (document, position, token, next) =>
              withSpacedTables(await next(document, position, token)),
            executeCommand: (command, subjects, next): unknown =>
              command === check ? this.check(subjects) : next(command, subjects),
            provideCompletionItem: (document, position, context, token, next) =>
              this.guard.allows(document, position, context) ? next(document, position, context, token) : null,
          },
        },
      );
      this.client.registerFeature(sharedFiles(this.client));
      await this.client.start();
    } catch (error) {
      void this.explain(error instanceof Error ? error.message : String(error));
    }
  }

  private async explain(cause: string): Promise<void> {
    const message = `The ltl-analyzer server cannot start: ${cause}`;
    this.log.error(message);
    const choice = await vscode.window.showErrorMessage(message, "Set Server Path", "Try Again");
    if (choice === "Set Server Path") {
      await vscode.commands.executeCommand("workbench.action.openSettings", "ltl-analyzer.server.path");
    } else if (choice === "Try Again") {
      await this.restart();
    }
  }
}
