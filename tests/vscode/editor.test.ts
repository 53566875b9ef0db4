// The main job, in real VS Code with the packaged extension. `scripts/test vscode` sets the environment.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { copyFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { test } from "node:test";
import { chromium, type Locator } from "playwright-core";

const { WFA_SERVER = "", WFA_VSIX = "", WFA_CHROMIUM, WFA_SCREENSHOT } = process.env;
const OFFLINE = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
];

/** A key press is lost if the editor is not ready for it, so it is repeated until it shows. */
async function until(expected: Locator, act: () => Promise<void>) {
  for (let tries = 30; ; tries--) {
    await act();
    try {
      await expected.first().waitFor({ timeout: 3000 });
      return;
    } catch (error) {
      if (tries === 0) throw error;
    }
  }
}

test("see a model become non-functional, undo, and determinize it", { timeout: 600_000 }, async (context) => {
  const root = mkdtempSync(path.join(tmpdir(), "wfa-"));
  const [state, folder] = [path.join(root, "state"), path.join(root, "models")];
  const file = path.join(folder, "shipping.wfa");
  mkdirSync(folder);
  mkdirSync(path.join(state, "user/User"), { recursive: true });
  copyFileSync("scripts/lib/settings.json", path.join(state, "user/User/settings.json"));
  copyFileSync("examples/shipping.wfa", file);
  execFileSync("scripts/lib/code", [state, "--install-extension", WFA_VSIX]);

  const browser = await chromium.launch({ executablePath: WFA_CHROMIUM, args: OFFLINE });
  const code = spawn("scripts/lib/code", [state, "--auth", "none", "--disable-workspace-trust"], { detached: true });
  context.after(async () => {
    await browser.close();
    if (code.pid) process.kill(-code.pid, "SIGKILL");
    rmSync(root, { recursive: true, force: true, maxRetries: 10 });
  });
  const url = await new Promise<URL>((resolve) => {
    code.stdout.on("data", (output) => {
      const address = /listening on (http:\/\/127[\d.:]+)/.exec(String(output))?.[1];
      if (address) resolve(new URL(address));
    });
  });
  const payload = JSON.stringify([["openFile", `vscode-remote://${url.host}${file}`]]);
  url.search = new URLSearchParams({ folder, payload }).toString();
  const page = await browser.newPage({ viewport: { width: 1100, height: 720 } });
  page.setDefaultTimeout(120_000);
  await page.goto(url.href);
  const { keyboard } = page;
  const press = async (...keys: string[]) => {
    for (const key of keys) await keyboard.press(key);
  };
  const goTo = (line: number, column: number) =>
    press("Escape", "Control+Home", ...Array<string>(line - 1).fill("ArrowDown"), ...Array<string>(column - 1).fill("ArrowRight"));
  const hover = (text: RegExp) => page.locator(".monaco-hover:visible", { hasText: text });
  await page.locator(".monaco-editor .squiggly-hint").first().waitFor();
  await page.locator(".view-line", { hasText: "automaton" }).first().click();

  // Now the air route can drive too, at another price.
  await goTo(11, 1);
  await press("End");
  await keyboard.insertText(", drive | 1");
  await page.locator(".monaco-editor .squiggly-warning").first().waitFor();
  await until(hover(/`pack drive` has two values: 6 by .* 5\/2 by/), async () => {
    await goTo(7, 13);
    await press("Control+K", "Control+I");
  });
  await press("Escape", "Control+B");
  await until(hover(/ground\s*-3\s*pack/), async () => {
    await goTo(9, 4);
    await press("Control+K", "Control+I");
  });
  if (WFA_SCREENSHOT) {
    await press("Escape", "Control+Shift+M");
    await page.locator(".markers-panel .monaco-list-row").first().waitFor();
    await page.locator(".view-line", { hasText: "automaton" }).first().click();
    await goTo(9, 4);
    await press("Control+K", "Control+I");
    await hover(/ground/).waitFor();
    await page.waitForTimeout(500);
    await page.screenshot({ path: WFA_SCREENSHOT });
  }

  await press("Escape");
  for (let undos = 0; undos < 9 && (await page.locator(".tab.dirty").count()); undos++) {
    await press("Control+Z");
    await page.waitForTimeout(200);
  }
  await page.locator(".monaco-editor .squiggly-warning").first().waitFor({ state: "detached" });
  await until(page.locator(".action-widget .monaco-list-row", { hasText: "Determinize Shipping (3 states)" }), async () => {
    await goTo(9, 3);
    await press("Control+.");
  });
  await press("Enter");
  await page.locator(".view-line", { hasText: "air+ground" }).first().waitFor();
  await page.locator(".tab.dirty").waitFor();
  await press("Control+S");
  await page.locator(".tab.dirty").waitFor({ state: "detached" });

  const wfa = (input: string, ...words: string[]) => execFileSync(WFA_SERVER, words, { input, encoding: "utf8" });
  const saved = readFileSync(file, "utf8");
  assert.match(wfa(`${saved}assert Shipping is deterministic\n`, "check", "-"), /8 assertions: 0 errors/);
  for (const word of ["pack fly", "pack drive", "pack hop wait hop drive", "pack wait hop fly", "pack", "fly"]) {
    const value = (model: string) => wfa("", "eval", model, ...word.split(" ")).split("\n")[0];
    assert.equal(value(file), value("examples/shipping.wfa"));
  }
});
