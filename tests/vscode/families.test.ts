import assert from "node:assert/strict";
import { test } from "node:test";
import { until, wfa, Workbench } from "./workbench";

// The editor closes each bracket and indents by itself, as it does for a person who types these lines.
const LIFT = `const TOP = 3
const FLOORS = 0..TOP
automaton Lift: sum {
initial at(0)
final at(_)
at(f) -> at(g) : call(g) | abs(f - g) / (TOP - f) for g in FLOORS`;

const LISTS = `const ITEMS = 1..3

automaton Front: sum {
  initial order(ITEMS)
  final order(_)
  order(l) -> order([l[i]] + l[:i] + l[i + 1:]) : get(l[i]) | i + 1  for i in 0..len(l) - 1
}

automaton Free: sum {
  combine min
  initial order(ITEMS)
  final order(_)
  order(l) -> order(l[:j] + [l[i]] + l[j:i] + l[i + 1:]) : get(l[i]) | i + 1  for i in 0..len(l) - 1 for j in 0..i
}

assert Front <= 2 * Free
assert Front <= Free + 1
`;

test("models with arguments", { timeout: 600_000 }, async (context) => {
  const code = await Workbench.start({ "lift.wfa": "", "lists.wfa": LISTS });
  context.after(() => code.stop());
  const step = code.step.bind(code, context);
  const hoverAt = (line: number, column: number, text: RegExp) =>
    until(code.hover(text), async () => {
      await code.goTo(line, column);
      await code.press("Control+K", "Control+I");
    });

  await step("type a family, and mend a division by zero", async () => {
    await code.find(".monaco-editor .view-lines").click();
    await code.press("Control+B");
    for (const [index, line] of LIFT.split("\n").entries()) {
      if (index > 0) await code.press("Escape", "Enter");
      await code.page.keyboard.type(line, { delay: 20 });
    }
    await code.find(".view-line", /FLOORS.=.0\.\.TOP.*=.\[0,.1,.2,.3\]/).waitFor();
    await hoverAt(6, 38, /divides by zero.*in state at\(3\), with f = 3 and g = 0/s);
    await code.photograph("family-fault");
    await code.goTo(6, 1);
    await code.press("End");
    await code.page.keyboard.type(" if f < TOP", { delay: 20 });
    await code.find(".codelens-decoration", /functional.·.deterministic/).waitFor();
    await hoverAt(6, 21, /This line makes 12 transitions/);
    await code.photograph("family-line");
    assert.match(wfa(["eval", "-", "call(2)"], await code.save("lift.wfa")), /^2\/3/);
  });

  await step("follow a witness to its line, and determinize beside the family", async () => {
    await code.pick("lists.wfa");
    await code.find(".view-line", /Front.<=.2.\*.Free.*✓.holds/).waitFor();
    await code.find(".view-line", /Free.\+.1.*✗.fails.on.get\(/).waitFor();
    await hoverAt(12, 10, /This stands for 6 states/);
    await code.photograph("family-states");
    await code.goTo(17, 9);
    await code.press("Control+K", "V");
    await code.drawn("#title", /get\(/).waitFor();
    await code.photograph("family-picture");
    await code.pick(">View: Close Editors in Other Groups");
    await code.fix(13, 4, /Determinize Free in a new definition/, "family-fix");
    assert.match(await code.save("lists.wfa"), /for j in 0\.\.i\n}\n\nautomaton FreeDet = minimize\(Free\)\n/);
  });
});
