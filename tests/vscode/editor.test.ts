import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, rmSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { until, wfa, Workbench } from "./workbench";

const SHIPPING = readFileSync("examples/shipping.wfa", "utf8");
const FARE = readFileSync("tests/editors/model.wfa", "utf8");
const CHAIN = Array.from({ length: 5000 }, (_, state) => `  s${state} -> s${state + 1} : a | 1\n`).join("");
const LATE = Array.from({ length: 39 }, (_, at) => `${at + 1} -> ${at + 2} : a, b\n`).join("");
const FILES = {
  "shipping.wfa": SHIPPING,
  "user.wfa": 'import "fare.wfa"\nassert   Fare(enter leave)==3\nassert forall Fare<3\n',
  "fare.wfa": FARE.replaceAll("tram", '"<b>tram</b>"'),
  "words.fst.txt": "0\t1\tr\tred\t0.5\n0\t2\tr\trun\n1\t3\teh\t<eps>\n2\t3\tah\t<eps>\n3\n",
  "battery.wfa": readFileSync("examples/battery.wfa", "utf8"),
  "fares.wfa": `${FARE}\nautomaton Flat: sum {\n  initial out\n  final out\n  out -> in : enter | 2\n  in -> out : leave\n}\n\nassert Fare <= Flat`,
  "slow.wfa": `automaton Slow: sum {\ninitial 0\nfinal 40\ninputs a\noutputs b\n0 -> 0 : a, b\n0 -> 1 : a\n${LATE}}\n`,
  "long.wfa": `automaton Long: sum {\n  initial s0\n  final s5000\n${CHAIN}}\n`,
};

test("a day's work", { timeout: 900_000 }, async (context) => {
  const code = await Workbench.start(FILES);
  context.after(() => code.stop());
  const { page, picture } = code;
  const step = code.step.bind(code, context);
  const drawn = code.drawn.bind(code);

  await step("see a model become non-functional, undo, and determinize it", async () => {
    await code.find(".codelens-decoration", /functional.·.determinizable.·.values.in.\[5\/2,.∞\)/).waitFor();
    await code.find(".view-line", /Shipping.is.functional.*✓.holds/).waitFor();
    await code.find(".view-line", "automaton").click();
    await code.press("Control+B");

    // Now the air route can drive too, at another price.
    await code.goTo(11, 1);
    await code.press("End");
    await page.keyboard.insertText(", drive | 1");
    await code.find(".codelens-decoration", /not.functional/).waitFor();
    await until(code.hover(/`pack drive` has two values: 6 and 5\/2/), async () => {
      await code.goTo(7, 13);
      await code.press("Control+K", "Control+I");
    });
    await code.photograph("warning");
    await until(code.hover(/ground is 3 behind/), async () => {
      await code.goTo(9, 4);
      await code.press("Control+K", "Control+I");
    });

    await code.press("Escape", "Control+K", "V");
    await drawn("#title", "“pack drive” has two values").waitFor();
    await code.goTo(14, 1);
    await code.photograph("overview");
    await code.pick(">View: Close Editors in Other Groups");
    for (let undos = 0; undos < 9 && (await page.locator(".tab.dirty").count()); undos++) {
      await code.press("Control+Z");
      await page.waitForTimeout(200);
    }
    await code.find(".monaco-editor .squiggly-warning").waitFor({ state: "detached" });
    await code.fix(9, 3, "Determinize Shipping (3 states)");
    await code.find(".view-line", "air+ground").waitFor();
    const saved = await code.save("shipping.wfa");
    const input = `${saved}assert Shipping is deterministic\nimport "examples/shipping.wfa" as Old\nassert Shipping == Old\n`;
    assert.match(wfa(["check", "-"], input), /9 assertions: 0 errors/);
  });

  await step("step through a witness in the picture, click in it, and export it", async () => {
    await code.pick("fare.wfa");
    await code.find(".codelens-decoration a", /not.functional/).click();
    await drawn("#title", "“enter leave” has two values, 1 and 3").waitFor();
    await drawn(".node text", "<b>tram</b>").waitFor();
    await drawn("td.now", "start").waitFor();
    await drawn("#next").click();
    await drawn(".node.second.now", "tram").waitFor();
    assert.deepEqual(await picture.locator("td.now").allTextContents(), ["enter", "bus 1", "<b>tram</b> 3", "2"]);
    assert.equal(await picture.locator(".edge.second.taken", { hasText: "leave" }).count(), 0);
    await code.photograph("picture");

    await drawn(".edge text", "enter | 3").click();
    await code.status(/Ln 5, Col 3/).waitFor();
    await code.goTo(3, 10);
    await drawn(".node.cursor", "street").waitFor();
    const scale = () => drawn("#canvas svg").getAttribute("style");
    const fitted = await scale();
    await drawn("#zoom-in").click();
    assert.notEqual(await scale(), fitted);
    await drawn("#fit").click();
    await drawn("#word").fill("enter enter");
    await drawn("#title", "expects “leave”, and not “enter”").waitFor();
    await drawn("#word").fill("");
    await drawn("#title", "two values").waitFor();

    await drawn("#export").click();
    await code.find(".quick-input-action .monaco-button", "OK").click();
    while (!readdirSync(code.file("")).includes("Fare.svg") || !readFileSync(code.file("Fare.svg")).includes("</svg>")) {
      await page.waitForTimeout(100);
    }
    assert.match(readFileSync(code.file("Fare.svg"), "utf8"), /&lt;b&gt;tram&lt;\/b&gt;/);
  });

  await step("repair a weight, and see the picture follow", async () => {
    await code.find(".view-line", "automaton").click();
    await code.fix(4, 5, /Change gate → bus on enter from 1 to 3/, "repairs");
    await drawn(".edge text", "enter | 1").waitFor({ state: "detached" });
    await drawn("#note", "there is no witness").waitFor();
    await code.save("fare.wfa");
    await code.pick("long.wfa");
    await drawn("#facts", "a part of 5,001 states").waitFor();
    await code.goTo(20, 4);
    await drawn(".node.cursor", "s16").waitFor();
    await code.photograph("large");
  });

  await step("compare two automata, and play a game", async () => {
    await code.pick("fares.wfa");
    await until(drawn("#title", /Fare gives 3 and Flat gives 2/), () => code.press("Control+End"));
    await drawn("#next").click();
    await drawn(".node.second.now", "in").waitFor();
    assert.deepEqual(await picture.locator("td.now").allTextContents(), ["enter", "tram 3", "bus 1", "in 2"]);
    await code.photograph("comparison");

    await code.find(".view-line", "assert").click();
    await code.pick("battery.wfa");
    await until(drawn("#title", "The controller wins"), () => code.press("Control+End", "ArrowUp"));
    await drawn("#legend", "environment moves").waitFor();
    await drawn("text.strategy", "buy").waitFor();
    await code.photograph("game");
    await until(drawn("#title", "The environment wins"), () => code.press("Control+End", "ArrowUp", "ArrowUp"));
    await drawn(".choice", /^buy$/).click();
    await drawn(".undo").waitFor();
    await code.photograph("play");
    await drawn(".choice", "buy and stop").click();
    await drawn("#note", "“cloud buy cloud buy” is worth -3").waitFor();
    await code.pick(">View: Close All Editors");
  });

  await step("format, complete, and rename across an import", async () => {
    await code.pick("user.wfa");
    await code.find(".view-line", /Fare<3.*✗.fails/).waitFor();
    await code.pick(">Format Document");
    assert.equal(await code.save("user.wfa"), 'import "fare.wfa"\nassert Fare(enter leave) == 3\nassert forall Fare < 3\n');
    await code.press("Control+End");
    await page.keyboard.type("assert Fare(");
    await code.find(".suggest-widget .monaco-list-row", "leave").waitFor();
    await code.photograph("completion");
    await code.press("Escape", "Control+Shift+K");
    await until(code.find(".rename-box input:visible"), async () => {
      await code.goTo(2, 9);
      await code.press("F2");
    });
    await code.find(".rename-box input").fill("Ticket");
    await code.photograph("rename");
    await code.press("Enter");
    await code.find(".view-line", /forall.Ticket/).waitFor();
    await until(code.find(".view-line", /automaton.Ticket/), () => code.press("F12"));
  });

  await step("determinize AT&T text in its own format, and convert it", async () => {
    await code.pick("words.fst.txt");
    await code.find(".codelens-decoration", /functional.·.determinizable/).waitFor();
    await until(code.hover(/has written red/), async () => {
      await code.goTo(3, 1);
      await code.press("Control+K", "Control+I");
    });
    await code.photograph("att");
    await code.fix(1, 2, "Determinize words");
    assert.equal(await code.save("words.fst.txt"), "0\t1\tr\t<eps>\n1\t2\teh\tred\t0.5\n1\t2\tah\trun\n2\n");
    await code.fix(1, 2, "Convert to .wfa");
    await code.find(".tab", "words.wfa").waitFor();
  });

  await step("start from the walkthrough", async () => {
    await code.pick(">WFA: Get Started");
    await code.find(".getting-started-step", "Step through a witness").waitFor();
    await page.frameLocator("iframe.webview.ready").frameLocator("#active-frame").getByText("gives each word").waitFor();
    await code.photograph("walkthrough");
    await code.find(".getting-started-step .monaco-button", "New Automaton").click();
    await code.find(".view-line", /Ride\(enter.stop.pay\).*✓.holds/).waitFor();
    await code.find(".showDetails .getting-started-step", "Step through a witness").waitFor();
    await code.photograph("started");
    await code.press("Escape");
  });

  await step("show progress for long work, until the edit is taken back", async () => {
    await code.press("Control+End");
    await page.keyboard.insertText('import "slow.wfa"\nassert realizable Slow >= 0');
    await code.status(/Checking: /).waitFor();
    await code.photograph("progress");
    await code.press("Escape", "Control+Shift+K");
    await code.status(/Checking: /).waitFor({ state: "detached" });
  });

  await step("recover from a dead server, and explain a missing one", async () => {
    const server = () => Number(execFileSync("pgrep", ["-g", String(code.group), "-x", "wfa"], { encoding: "utf8" }));
    const first = server();
    process.kill(first, "SIGKILL");
    await code.press("Control+End");
    await page.keyboard.insertText("\nassert Ride is deterministic");
    await code.find(".view-line", /deterministic.*✗.fails/).waitFor();
    assert.notEqual(server(), first);

    const extensions = path.join(code.root, "state/extensions");
    const installed = readdirSync(extensions).find((name) => name.startsWith("wfa.")) ?? "";
    rmSync(path.join(extensions, installed, "server"), { recursive: true });
    await code.pick(">WFA: Restart Server");
    await code.find(".notification-list-item", /cannot start.*inside the extension was not found/).waitFor();
    await code.status("wfa: server stopped").waitFor();
    await code.photograph("missing");
  });
});

test("an unsaved symbol table that the settings name wins over the disk", { timeout: 300_000 }, async (context) => {
  const files = { "G.fst.txt": "0 1 1 0.5\n0 1 1 1.5\n1\n", "words.txt": "<eps> 0\nred 1\n" };
  const code = await Workbench.start(files, { settings: { "wfa.input.isymbols": "words.txt" } });
  context.after(() => code.stop());
  await code.find(".codelens-decoration", /not.functional/).waitFor();
  await code.pick("words.txt");
  await code.status("Symbol Table").waitFor();
  await code.goTo(2, 4);
  await code.page.keyboard.insertText("dish");
  await code.press("Control+Shift+M");
  await code.find(".markers-panel .monaco-list-row", "`reddish` has two values").waitFor();
  await code.photograph("table");
});

test("an untrusted workspace's server path is ignored, and the user's settings hold", { timeout: 300_000 }, async (context) => {
  const files = {
    "fare.wfa": FARE,
    ".vscode/settings.json": '{"wfa.server.path": "./planted"}',
    planted: '#!/bin/sh\ntouch "$0.ran"\n',
  };
  const code = await Workbench.start(files, { trusted: false, settings: { "wfa.inlayHints.delays": true } });
  context.after(() => code.stop());
  await code.status("Restricted Mode").waitFor();
  await code.find(".codelens-decoration", /not.functional/).waitFor();
  await code.find(".view-line", /delay.of.tram:.2/).waitFor();
  await code.photograph("delays");
  assert.ok(!readdirSync(code.file("")).includes("planted.ran"));
});
