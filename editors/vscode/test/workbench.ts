// A real VS Code in a browser, with our package installed, and the gestures that the tests make.

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import * as path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { chromium, type FrameLocator, type Locator, type Page } from "playwright-core";

const patience = 60_000;

const userSettings = {
  "chat.commandCenter.enabled": false,
  "editor.minimap.enabled": false,
  "files.autoSave": "off",
  "git.enabled": false,
  "workbench.startupEditor": "none",
  "workbench.colorTheme": "Default Light Modern",
};

const browserFlags = [
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--disable-quic",
  "--no-first-run",
  "--no-proxy-server",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
];

function required(variable: string): string {
  const value = process.env[variable];
  if (!value) throw new Error(`${variable} is not set: run scripts/test-vscode`);
  return value;
}

export function write(file: string, text: string, mode = 0o644): void {
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(file, text, { mode });
}

/** Repeats `check` until it stops throwing. */
export async function eventually(check: () => Promise<void> | void): Promise<void> {
  const deadline = Date.now() + patience;
  for (;;) {
    try {
      await check();
      return;
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await sleep(200);
    }
  }
}

export class Workbench {
  private readonly home = mkdtempSync(path.join(tmpdir(), "ltl-analyzer-"));
  readonly folder = path.join(this.home, "specs");
  readonly extensions = path.join(this.home, "extensions");
  private readonly cleanups: (() => Promise<unknown>)[] = [];
  page!: Page;

  async start(): Promise<void> {
    write(path.join(this.home, "config.yaml"), "auth: none\n");
    write(path.join(this.home, "data/User/settings.json"), JSON.stringify(userSettings));
    this.configure({});
    const folders = { XDG_DATA_HOME: this.home, XDG_CACHE_HOME: this.home };
    const options = { env: { ...process.env, EXTENSIONS_GALLERY: "{}", ...folders } };
    const common = [
      required("CODE_SERVER"),
      `--config=${path.join(this.home, "config.yaml")}`,
      `--user-data-dir=${path.join(this.home, "data")}`,
      `--extensions-dir=${this.extensions}`,
      "--disable-telemetry",
      "--disable-update-check",
    ];
    execFileSync(process.execPath, [...common, "--install-extension", required("VSIX")], options);

    const serve = [...common, "--bind-addr=127.0.0.1:0", "--disable-workspace-trust", "--disable-proxy"];
    const server = spawn(process.execPath, serve, { ...options, detached: true, stdio: "pipe" });
    const exited = once(server, "exit");
    this.cleanups.push(() => {
      // Its whole group, which holds the extension host and our server.
      if (server.pid !== undefined && server.exitCode === null) process.kill(-server.pid, "SIGKILL");
      return exited;
    });
    let log = "";
    for (const stream of [server.stdout, server.stderr]) stream.on("data", (text) => (log += String(text)));
    const address = (): string | undefined => /http:\/\/127\.0\.0\.1:\d+/.exec(log)?.[0];
    await eventually(() => {
      if (!address()) throw new Error(`code-server did not start:\n${log}`);
    });

    const executablePath = execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim();
    const browser = await chromium.launch({ executablePath, args: browserFlags });
    this.cleanups.push(() => browser.close());
    this.page = await browser.newPage({ viewport: { width: 1400, height: 900 } });
    this.page.setDefaultTimeout(patience);
    await this.page.goto(`${address() ?? ""}/?folder=${encodeURIComponent(this.folder)}`);
  }

  async stop(): Promise<void> {
    for (const cleanup of this.cleanups.reverse()) await cleanup();
    rmSync(this.home, { recursive: true, force: true, maxRetries: 5 });
  }

  /** Replaces the machine's settings: code-server watches that file, and not the user's. */
  configure(settings: object): void {
    write(path.join(this.home, "data/Machine/settings.json"), JSON.stringify(settings));
  }

  async open(name: string): Promise<void> {
    await this.page.locator(".explorer-folders-view").getByText(name, { exact: true }).dblclick();
    await this.page.locator(`.monaco-editor[data-uri$="/${name}"] .view-line`).first().waitFor();
  }

  /** Saves the open file and reads it. */
  async saved(name: string): Promise<string> {
    await this.page.keyboard.press("Control+s");
    return readFileSync(path.join(this.folder, name), "utf8");
  }

  /** Saves the open file, and waits until it is on disk. */
  async save(name: string): Promise<void> {
    // A panel that has just been drawn may have taken the focus.
    const clean = this.page.locator(`.tab[data-resource-name="${name}"]:not(.dirty)`);
    await this.pressUntil(clean, "Control+1", "Control+s");
  }

  /** Key by key. Before Enter and Tab it hesitates, as people do, so that any list has opened. */
  async type(text: string): Promise<void> {
    for (const key of text) {
      const named = { "\n": "Enter", "\t": "Tab" }[key];
      if (named) await sleep(350);
      await (named ? this.page.keyboard.press(named) : this.page.keyboard.type(key));
    }
  }

  async command(title: string): Promise<void> {
    await this.page.keyboard.press("F1");
    await this.page.locator(".quick-input-box input").fill(`>${title}`);
    await this.page.locator(".quick-input-list .monaco-list-row", { hasText: title }).first().click();
  }

  /** Lines and columns count from 1. */
  async goTo(line: number, column: number): Promise<void> {
    const downs = Array<string>(line - 1).fill("ArrowDown");
    const rights = Array<string>(column - 1).fill("ArrowRight");
    const arrived = this.page.locator(".statusbar").getByText(`Ln ${line}, Col ${column}`, { exact: true });
    // A panel passes keys on late, and the cursor may be at the place already.
    await this.pressUntil(this.page.locator(".editor-instance .monaco-editor.focused").first(), "Control+1");
    await this.pressUntil(arrived, "Control+1", "Control+Home", ...downs, ...rights);
  }

  /** Keys that come before the editor or the server is ready do nothing, so they are pressed again. */
  private async pressUntil(shown: Locator, ...keys: string[]): Promise<void> {
    await eventually(async () => {
      for (const key of ["Escape", ...keys]) await this.page.keyboard.press(key);
      await shown.waitFor({ timeout: 5000 });
    });
  }

  async hover(): Promise<string> {
    const hover = this.page.locator(".monaco-hover:visible", { has: this.page.locator("strong") });
    await this.pressUntil(hover, "Control+k", "Control+i");
    return this.textOf(hover);
  }

  async applyAction(title: RegExp): Promise<void> {
    const focused = this.page.locator(".action-widget .monaco-list-row.focused", { hasText: title });
    await this.pressUntil(focused, "Control+.");
    await this.page.keyboard.press("Enter");
  }

  async textOf(locator: Locator): Promise<string> {
    return (await locator.innerText()).replaceAll("\u00a0", " ");
  }

  get editorText(): Promise<string> {
    return this.textOf(this.page.locator(".editor-instance .view-lines").first());
  }

  get panel(): FrameLocator {
    return this.page.frameLocator("iframe.webview").frameLocator("#active-frame");
  }

  async screenshot(name: string): Promise<void> {
    const folder = process.env.SCREENSHOTS;
    if (!folder) return;
    await sleep(1000);
    await this.page.screenshot({ path: path.join(folder, `${name}.png`) });
  }
}
