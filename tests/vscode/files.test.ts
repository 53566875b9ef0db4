import assert from "node:assert/strict";
import { readFileSync, truncateSync, writeFileSync } from "node:fs";
import { test } from "node:test";
import { until, wfa, Workbench } from "./workbench";

const FILES = {
  "evident.txt": "0\t1\ta\t<eps>\n1\n",
  "numbers.txt": "0 1 1 2 0.5\n0 2 1 2 1\n1 3 2 2 0\n2 3 3 3 0\n3\n",
  "numbers.det.txt": "0 1 1 2 0.5\n1\n",
  "notes.txt": "Nothing here is an automaton.\n",
};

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
    await page.locator("iframe.webview.ready").last().contentFrame().frameLocator("#active-frame").getByText("automaton Fare").waitFor();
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

  await code.step(context, "recognise AT&T text in a .txt file, or offer to", async () => {
    await code.pick("numbers.det.txt");
    await code.status("OpenFst / AT&T Text").waitFor();
    await code.pick("notes.txt");
    await code.status("Plain Text").click();
    await page.locator(".quick-input-box input").fill("openfst");
    await code.find(".quick-input-list .label-name", "OpenFst / AT&T Text").waitFor();
    await code.pick("numbers.txt");
    const offer = code.find(".notification-list-item", "numbers.txt looks like an automaton");
    await offer.waitFor();
    await code.photograph("offer");
    assert.equal(await page.locator(".notification-list-item").count(), 1);
    await offer.locator(".monaco-button", { hasText: "Check It" }).click();
    await code.find(".codelens-decoration", /functional.·.determinizable/).waitFor();
  });

  await code.step(context, "export as binary from the palette, and determinize that", async () => {
    await code.pick(">WFA: Export Automaton…");
    await code.find(".quick-input-list .label-name", "OpenFst binary").click();
    await code.saveAs("G.fst");
    await code.find(".notification-list-item", "Wrote G.fst").locator(".monaco-button", { hasText: "Open" }).click();
    await code.find(".codelens-decoration", /determinizable.*binary/).waitFor();
    const before = readFileSync(code.file("G.fst"));
    await code.pick(">WFA: Determinize");
    await code.saveAs("G.det.fst");
    await code.find(".notification-list-item", "Wrote G.det.fst").waitFor();
    await code.photograph("export");
    const claims = `import "${code.file("numbers.txt")}" as A\nimport "${code.file("G.det.fst")}" as B\nassert A == B\nassert B is deterministic`;
    assert.match(wfa(["check", "-"], claims), /2 assertions: 0 errors/);
    assert.deepEqual(readFileSync(code.file("G.fst")), before);
  });
});
