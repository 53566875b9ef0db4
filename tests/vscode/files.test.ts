import assert from "node:assert/strict";
import { truncateSync, writeFileSync } from "node:fs";
import { test } from "node:test";
import { until, wfa, Workbench } from "./workbench";

const FILES = { "first.att": "0\t1\ta\tb\n1\n" };

test("other tools' files", { timeout: 900_000 }, async (context) => {
  const code = await Workbench.start(FILES);
  context.after(() => code.stop());
  const { page } = code;
  // On its very first start, VS Code shows the explorer before it knows the extension.
  await code.status("wfa: checked").waitFor();

  await code.step(context, "open a binary file from the explorer, and follow it on disk", async () => {
    const compile = (input: string) => wfa(["convert", "-", "--to", "fst", "-o", code.file("L.fst")], input);
    compile("0 1 1 2 0.5\n0 1 1 3\n1\n");
    await code.find(".explorer-item", "L.fst").click();
    await code.find(".codelens-decoration a", /not.functional/).click();
    await code.drawn("#title", "two").waitFor();
    await code.find(".view-line", "0.5").click();
    await page.keyboard.type("x");
    await code.find(".monaco-editor-overlaymessage", "read-only").waitFor();
    await until(code.hover(/At state 0, arc 1/), async () => {
      await code.goTo(2, 2);
      await code.press("Control+K", "Control+I");
    });
    await code.photograph("binary");
    assert.equal(await page.locator(".tab", { hasText: /^L.fst/ }).count(), 1);
    await code.hover(/At state/).locator("a", { hasText: "non-functional" }).click();
    await page.locator(".tab", { hasText: "non-functional.md" }).waitFor();
    await code.photograph("explanation");
    truncateSync(code.file("L.fst"), 70);
    await code.find(".view-line", /L.fst.cannot.be.read/).waitFor();
    await code.photograph("damaged");
    compile("0 1 1 2 0.25\n1\n");
    await code.find(".view-line", "0.25").waitFor();
    await code.pick(">View: Close All Editors");
    writeFileSync(code.file("rules.wfa"), 'import "L.fst"\n');
    await code.find(".explorer-item", "rules.wfa").click();
    await code.find(".view-line", "import").click();
    await until(code.find(".view-line", "0.25"), async () => {
      await code.goTo(1, 10);
      await code.press("F12");
    });
  });
});
