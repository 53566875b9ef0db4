import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { until, Workbench } from "./workbench";

const TUTORIAL = readFileSync("docs/tutorial.md", "utf8");
const blocks = (info: string) => [...TUTORIAL.matchAll(new RegExp(`\`\`\`${info}\n([^\`]*)\`\`\``, "g"))].map(([, text = ""]) => text);
/** Between two keys, and before Enter, by when the suggestions have opened. */
const PAUSE = { key: 35, line: 350 };

/** What has been on the screen, however briefly. It is text because it runs in the page. */
const WATCH = `
  window.seen = new Set();
  new MutationObserver(() => {
    if (document.querySelector(".squiggly-error")) seen.add("an error");
    if (document.querySelector(".statusbar-item.error-kind")) seen.add("a red status bar");
  }).observe(document.body, { subtree: true, childList: true, attributes: true, characterData: true });`;

test("the tutorial, key by key", { timeout: 900_000 }, async (context) => {
  const code = await Workbench.start({ "first.wfa": "", "ride.wfa": "", "rules.wfa": "", "fares.wfa": "" });
  context.after(() => code.stop());
  const { page } = code;
  const step = code.step.bind(code, context);
  const type = (text: string) => page.keyboard.type(text, { delay: PAUSE.key });
  const enter = async () => {
    await page.waitForTimeout(PAUSE.line);
    await code.press("Enter");
  };
  /** Since it was last asked. */
  const seen = () => page.evaluate<string[]>("(() => { const all = [...seen].sort(); seen.clear(); return all; })()");
  /** Types each new line of a diff over the old one. */
  const change = async (diff = "") => {
    for (const [, old = "", fresh = ""] of diff.matchAll(/^-(.*)\n\+(.*)$/gm)) {
      await code.goTo(readFileSync(code.file("ride.wfa"), "utf8").split("\n").indexOf(old) + 1, 3);
      await code.press("Shift+End");
      await type(fresh.trim());
      await code.save("ride.wfa");
    }
  };
  // On its very first start, VS Code opens a file before it knows how the language is indented.
  await code.status("wfa: checked").waitFor();
  await code.pick("ride.wfa");
  await code.find(".view-line").click();
  await code.press("Control+B");
  await page.evaluate(WATCH);

  await step("write a model, with no error on the way", async () => {
    const [model = ""] = blocks("wfa ride.wfa");
    // The editor indents, and closes the brace.
    for (const [index, line] of model.split("\n").slice(0, -2).entries()) {
      if (index > 0) await enter();
      await type(line.trim());
    }
    await code.press("Control+End");
    await enter();
    assert.equal(await code.save("ride.wfa"), model);
    await code.find(".codelens-decoration", /^not.functional/).waitFor();
    assert.deepEqual(await seen(), []);
  });

  await step("half a line keeps the verdicts, and shows its error after a pause", async () => {
    await code.goTo(4, 1);
    await type("  gate ->");
    await code.find(".codelens-decoration", /^stale:.not.functional/).waitFor();
    await code.photograph("typing");
    await code.status("1 failed").waitFor();
    assert.ok((await seen()).includes("a red status bar"));
    await code.pick(">File: Revert File");
    await code.status("checked").waitFor();
    await code.find(".squiggly-error").waitFor({ state: "detached" });
    await seen();
  });

  await step("mend it, and see why it cannot be deterministic", async () => {
    await change(blocks("diff ride.wfa")[0]);
    await code.find(".codelens-decoration", /^functional.·.not.determinizable/).waitFor();
    assert.deepEqual(await seen(), []);
    await code.fix(7, 3, "Cannot determinize Ride: see why", "impossible");
    await code.find(".notification-list-item", /-2, -3, -4/).waitFor();
    await code.photograph("why");
    await code.pick(">Notifications: Clear All Notifications");
    await code.find(".view-line", "automaton").click();
    await change(blocks("diff ride.wfa")[1]);
    await code.find(".codelens-decoration", /^functional.·.determinizable/).waitFor();
  });

  await step("make it deterministic from the palette", async () => {
    await code.pick(">WFA: Determinize");
    await code.find(".view-line", "single+pass").waitFor();
    await code.press("Control+Shift+S");
    await code.saveAs("machine.wfa");
    await code.find(".tab.active", "machine.wfa").waitFor();
    assert.ok(TUTORIAL.includes(`$ cat machine.wfa\n${readFileSync(code.file("machine.wfa"), "utf8")}`));
  });

  await step("say what must stay true", async () => {
    const [rules = ""] = blocks("wfa rules.wfa");
    await code.pick("rules.wfa");
    await seen();
    for (const [index, line] of rules.trimEnd().split("\n").entries()) {
      if (index > 0) await enter();
      await type(line);
      // Enter must end the line although a suggestion is open.
      if (line.endsWith("deterministic")) {
        await until(code.find(".suggest-widget.visible", "deterministic"), () => code.press("Control+Space"));
      }
    }
    assert.deepEqual(await seen(), []);
    await enter();
    await code.status("1 failed").waitFor();
    await code.find(".view-line", /✗.fails.on.enter.\(stop\)\^50.swipe/).waitFor();
    assert.equal(await code.save("rules.wfa"), rules);
    await type("show range Ride");
    await code.find(".view-line", /range.Ride.*=.\[1,.∞\)/).waitFor();
    await code.press("Escape");
    const tinted = await page.evaluate<number>(`[...document.querySelectorAll(".view-overlays [class*=TextEditorDecorationType]")]
      .filter((line) => getComputedStyle(line).backgroundColor !== "rgba(0, 0, 0, 0)").length`);
    assert.equal(tinted, 1);
    await code.photograph("assertions");
  });

  await step("see the evidence for each assertion", async () => {
    await until(code.find(".tab", "Picture"), () => code.press("Control+K", "V"));
    await code.goTo(8, 1);
    await code.drawn("#title", "“enter (stop)^50 swipe” is worth 51").waitFor();
    assert.deepEqual(await code.picture.locator(".letters td").allTextContents(), ["start", "enter", "stop", "(stop)^49", "swipe", "end"]);
    await code.photograph("folded");
    await code.drawn("#word").fill("enter (stop)^11 pay");
    await code.drawn("#title", "is worth 13").waitFor();
    await code.drawn("#next").click();
    await code.drawn(".node.others", "pass").waitFor();
    await code.drawn("tr.others td.now", "pass 0").waitFor();
    await code.photograph("alive");
    await code.drawn("#word").fill("");
    await code.find(".view-line", "==").click();
    await code.drawn("#note", "no one word to trace").waitFor();
    assert.deepEqual((await code.picture.locator(".cluster text").allTextContents()).sort(), ["Machine", "Ride"]);
  });

  await step("build from parts, follow the blame, and write the result out", async () => {
    const [parts = ""] = blocks("wfa fares.wfa");
    await code.find(".view-line", "assert").click();
    await code.pick("fares.wfa");
    await seen();
    const [before = "", after = ""] = parts.trimEnd().split(/(?<=union\(Single,)/);
    for (const [index, line] of before.split("\n").entries()) {
      if (index > 0) await enter();
      await type(line);
    }
    await code.find(".parameter-hints-widget.visible .parameter.active", "B").waitFor();
    await code.photograph("signature");
    await type(after);
    await code.drawn("#title", "“enter pay” has two values").waitFor();
    await code.drawn(".node text", "Single.stop").waitFor();
    await enter();
    assert.equal(await code.save("fares.wfa"), parts);
    assert.deepEqual(await seen(), []);
    await until(code.hover(/step 1 of the run worth 6, in Day.*Day.enter is 4 ahead/s), async () => {
      await code.goTo(3, 12);
      await code.press("Control+K", "Control+I");
    });
    await code.photograph("parts");
    await code.fix(3, 12, "Write Fare out as a block", "write-out");
    await code.find(".view-line", /automaton.Fare:.sum.\{/).waitFor();
  });
});
