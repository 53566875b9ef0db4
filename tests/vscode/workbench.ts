// Real VS Code in a browser, with the packaged extension. `scripts/test vscode` sets the environment.
import { execFileSync, spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import type { TestContext } from "node:test";
import { chromium, type Locator, type Page } from "playwright-core";

/** With WFA_SCREENSHOTS naming a folder, each feature is photographed there, in the theme that WFA_THEME names. */
const { WFA_SERVER = "", WFA_VSIX = "", WFA_CHROMIUM, WFA_SCREENSHOTS, WFA_THEME = "Light" } = process.env;
const OFFLINE = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
];

const SETTINGS = {
  ...(JSON.parse(readFileSync("scripts/lib/settings.json", "utf8")) as object),
  "workbench.colorTheme": `Default ${WFA_THEME} Modern`,
  "editor.minimap.enabled": false,
  "security.workspace.trust.startupPrompt": "never",
  "wfa.budget.timeoutSeconds": 60,
};

/** Runs the command, and returns its output. */
export function wfa(args: string[], input = ""): string {
  return execFileSync(WFA_SERVER, args, { input, encoding: "utf8", stdio: "pipe" });
}

/** A key press is lost if the editor is not ready for it, so it is repeated until it shows. */
export async function until(expected: Locator, act: () => Promise<void>) {
  for (let tries = 20; ; tries--) {
    await act();
    try {
      await expected.first().waitFor({ timeout: 3000 });
      return;
    } catch (error) {
      if (tries === 0) throw error;
    }
  }
}

export class Workbench {
  private constructor(
    readonly page: Page,
    readonly root: string,
    /** The process group of everything that VS Code starts. */
    readonly group: number,
  ) {}

  static async start(files: Record<string, string>, { trusted = true, settings = {} } = {}) {
    const root = mkdtempSync(path.join(tmpdir(), "wfa-"));
    const [state, folder] = [path.join(root, "state"), path.join(root, "models")];
    const all = { "../state/user/User/settings.json": JSON.stringify({ ...SETTINGS, ...settings }), ...files };
    for (const [name, text] of Object.entries(all)) {
      mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
      writeFileSync(path.join(folder, name), text, { mode: text.startsWith("#!") ? 0o755 : 0o644 });
    }
    execFileSync("scripts/lib/code", [state, "--install-extension", WFA_VSIX]);
    const flags = ["--auth", "none", ...(trusted ? ["--disable-workspace-trust"] : [])];
    const browser = await chromium.launch({ executablePath: WFA_CHROMIUM, args: OFFLINE });
    const code = spawn("scripts/lib/code", [state, ...flags], { detached: true });
    const url = await new Promise<URL>((resolve, reject) => {
      code.on("exit", () => reject(new Error("VS Code did not start")));
      code.stdout.on("data", (output) => {
        const address = /listening on (http:\/\/127[\d.:]+)/.exec(String(output))?.[1];
        if (address) resolve(new URL(address));
      });
    });
    const payload = JSON.stringify([["openFile", `vscode-remote://${url.host}${folder}/${Object.keys(files)[0] ?? ""}`]]);
    url.search = new URLSearchParams({ folder, payload }).toString();
    const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
    page.setDefaultTimeout(Number(process.env.WFA_PATIENCE ?? 90) * 1000);
    await page.goto(url.href);
    return new Workbench(page, root, code.pid ?? NaN);
  }

  async stop() {
    await this.page.context().browser()?.close();
    process.kill(-this.group, "SIGKILL");
    rmSync(this.root, { recursive: true, force: true, maxRetries: 10 });
  }

  /** A subtest, which is photographed if it fails. */
  step(context: TestContext, name: string, run: () => Promise<void>) {
    return context.test(name, () =>
      run().catch(async (error: unknown) => {
        await this.photograph(`failed ${name}`);
        throw error;
      }),
    );
  }

  get picture() {
    return this.page.frameLocator("iframe.webview.ready").frameLocator("#active-frame");
  }

  drawn(selector: string, hasText?: string | RegExp) {
    return this.picture.locator(selector, { hasText }).first();
  }

  file(name: string) {
    return path.join(this.root, "models", name);
  }

  find(selector: string, hasText?: string | RegExp) {
    return this.page.locator(selector, { hasText }).first();
  }

  hover(text: RegExp) {
    return this.find(".monaco-hover:visible", text);
  }

  status(text: string | RegExp) {
    return this.find(".statusbar-item", text);
  }

  async press(...keys: string[]) {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  async goTo(line: number, column: number) {
    const moves = [...Array<string>(line - 1).fill("ArrowDown"), ...Array<string>(column - 1).fill("ArrowRight")];
    await this.press("Escape", "Control+Home", ...moves);
  }

  /** Runs a command that starts with `>`, or opens a file. */
  async pick(entry: string) {
    const row = this.find(".quick-input-list .label-name", new RegExp(`^${entry.replace(/^>/, "")}$`));
    await until(row, async () => {
      await this.press("Escape", "F1");
      await this.page.locator(".quick-input-box input").fill(entry, { timeout: 3000 }).catch(() => undefined);
    });
    await row.click();
    // The tab comes before its editor takes keys.
    if (!entry.startsWith(">")) await this.find(`.monaco-editor.focused[data-uri$="/${entry}"]`).waitFor();
  }

  /** Opens the menu of fixes at a place, and takes one. */
  async fix(line: number, column: number, title: string | RegExp, screenshot?: string) {
    const row = this.find(".action-widget .monaco-list-row", title);
    await until(row, async () => {
      await this.goTo(line, column);
      await this.press("Control+.");
    });
    if (screenshot) await this.photograph(screenshot);
    // The menu ignores a pointer that has not moved.
    await this.page.mouse.move(0, 0);
    await row.click({ force: true });
  }

  async save(name: string) {
    await this.find(".tab.active.dirty").waitFor();
    await this.press("Control+S");
    await this.find(".tab.active.dirty").waitFor({ state: "detached" });
    return readFileSync(this.file(name), "utf8");
  }

  /** Answers the dialog that asks where to save. */
  async saveAs(name: string) {
    const confirm = this.find(".quick-input-action .monaco-button:visible", "OK");
    await confirm.waitFor();
    // The dialog fills in its own proposal once it has listed the folder.
    await this.find(".quick-input-list .label-name", "..").waitFor();
    await this.page.locator(".quick-input-box input").fill(this.file(name));
    await confirm.click();
  }

  async photograph(name: string) {
    if (!WFA_SCREENSHOTS) return;
    await this.page.waitForTimeout(700);
    await this.page.screenshot({ path: path.join(WFA_SCREENSHOTS, `${name}-${WFA_THEME.toLowerCase()}.png`) });
  }
}
