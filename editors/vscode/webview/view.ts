import type { FromView, ToView } from "../src/picture/messages";
import type { Scene } from "../src/picture/scene";
import { Drawing } from "./drawing";
import { standalone } from "./export";
import { choices, legend } from "./game";
import { Stepper } from "./stepper";
import { Viewport } from "./viewport";
import "./view.css";

const host = acquireVsCodeApi();
const send = (message: FromView) => host.postMessage(message);

function element(id: string): HTMLElement {
  const found = document.getElementById(id);
  if (!found) throw new Error(`the page has no #${id}`);
  return found;
}

const viewport = new Viewport(element("canvas"));
const stepper = new Stepper(element("steps"), highlight);
let shown: { scene: Scene; svg: string; drawing: Drawing } | undefined;

function show(scene: Scene, svg: string): void {
  const before = shown;
  const drawing = before?.svg === svg ? before.drawing : new Drawing(svg);
  shown = { scene, svg, drawing };
  drawing.parts = scene.parts;
  for (const id of ["name", "facts", "title", "note"] as const) element(id).textContent = scene[id];
  element("legend").replaceChildren(...legend(scene));
  if (JSON.stringify(scene.game) !== JSON.stringify(before?.scene.game)) {
    element("choices").replaceChildren(...choices(scene.game, (moves) => send({ kind: "play", moves })));
  }
  stepper.show(scene);
  if (drawing !== before?.drawing) viewport.show(drawing.svg, scene.name === before?.scene.name && !scene.partial);
  const [atCursor] = drawing.markScene(scene);
  const moved = JSON.stringify(scene.cursor) !== JSON.stringify(before?.scene.cursor);
  // In a part of a large automaton, the cursor must not pull a new witness out of view.
  const mayPan = drawing === before?.drawing ? moved : !(scene.partial && scene.columns.length);
  if (atCursor && mayPan) viewport.bringIntoView(atCursor);
}

function highlight(): void {
  const [current] = shown?.drawing.markRuns(shown.scene.rows, stepper.index) ?? [];
  if (current && stepper.touched) viewport.bringIntoView(current);
  element("back").toggleAttribute("disabled", !stepper.canMove(-1));
  element("next").toggleAttribute("disabled", !stepper.canMove(1));
}

function save(): void {
  if (shown) send({ kind: "save", svg: standalone(shown.drawing.svg) });
}

window.addEventListener("message", ({ data }: MessageEvent<ToView>) => {
  if (data.kind === "export") {
    save();
    return;
  }
  const stale = data.kind === "notice";
  element("notice").hidden = !stale;
  document.body.classList.toggle("stale", stale);
  if (stale) element("notice").textContent = data.text;
  else show(data.scene, data.svg);
});

viewport.onClick = (target) => {
  const place = shown?.drawing.placeOf(target);
  if (place && !document.body.classList.contains("stale")) send({ kind: "reveal", place });
};

const buttons = {
  "zoom-in": () => viewport.zoom(1.25),
  "zoom-out": () => viewport.zoom(0.8),
  fit: () => viewport.fit(),
  export: save,
  back: () => stepper.move(-1),
  next: () => stepper.move(1),
};
for (const [id, action] of Object.entries(buttons)) element(id).addEventListener("click", action);

const word = element("word") as HTMLInputElement;
word.addEventListener("input", () => send({ kind: "word", text: word.value }));
window.addEventListener("keydown", (event) => {
  if (event.target === word || event.ctrlKey || event.metaKey || event.altKey) return;
  const keys: Partial<Record<string, () => void>> = {
    ArrowLeft: buttons.back,
    ArrowRight: buttons.next,
    "+": buttons["zoom-in"],
    "-": buttons["zoom-out"],
    "0": buttons.fit,
  };
  const action = keys[event.key];
  if (action) event.preventDefault();
  action?.();
});

highlight();
send({ kind: "ready" });
