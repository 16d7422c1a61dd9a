// Which files we serve, and how much we do in those of a language that has its own extension.

import * as vscode from "vscode";
import type { LanguageClient, StaticFeature } from "vscode-languageclient/node";
import { TextDocumentSyncKind } from "vscode-languageclient/node";

const anyCase = (word: string): string => word.replace(/./g, (c) => `[${c}${c.toUpperCase()}]`);

// Read-only views such as `git:` are left out: they would list each finding a second time.
function selecting(languages: string[], extensions: string[]): { scheme: string }[] {
  return [
    ...languages.flatMap((language) => ["file", "untitled"].map((scheme) => ({ scheme, language }))),
    ...extensions.map((extension) => ({ scheme: "file", pattern: `**/*.${anyCase(extension)}` })),
  ];
}

export const own = selecting(["ltl", "smv", "promela", "tlsf"], ["ltl", "smv", "pml", "promela", "tlsf"]);
const shared = selecting(["tlaplus", "systemverilog"], ["tla", "cfg", "sv", "svh", "sva"]);

const keywordOfTlc = /\b(SPECIFICATION|INIT|PROPERTY|PROPERTIES|INVARIANTS?)\s/;

export function isSpecification(document: vscode.TextDocument): boolean {
  // Many programs have `.cfg` files, and only those of TLC are ours.
  if (/\.cfg$/i.test(document.fileName) && !keywordOfTlc.test(document.getText())) return false;
  return vscode.languages.match([...own, ...shared], document) > 0;
}

/** In shared files we add to what is there, and leave formatting, renaming and completion alone. */
export function sharedFiles(client: LanguageClient): StaticFeature {
  const registration = <T>(options: T): { id: string; registerOptions: T & { documentSelector: typeof shared } } => ({
    id: "shared files",
    registerOptions: { ...options, documentSelector: shared },
  });
  return {
    initialize(capabilities): void {
      const actions = typeof capabilities.codeActionProvider === "object" ? capabilities.codeActionProvider : {};
      client.getFeature("textDocument/didOpen").register(registration({}));
      client.getFeature("textDocument/didChange").register(registration({ syncKind: TextDocumentSyncKind.Incremental }));
      client.getFeature("textDocument/didSave").register(registration({}));
      client.getFeature("textDocument/didClose").register(registration({}));
      client.getFeature("textDocument/hover").register(registration({}));
      client.getFeature("textDocument/codeAction").register(registration(actions));
      client.getFeature("textDocument/codeLens").register(registration({}));
      client.getFeature("textDocument/inlayHint").register(registration({}));
    },
    fillClientCapabilities: () => undefined,
    getState: () => ({ kind: "static" }),
    clear: () => undefined,
  };
}
