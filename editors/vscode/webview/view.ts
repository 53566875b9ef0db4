import type { FromView, ToView } from "../src/picture/messages";
import type { Picture } from "../src/protocol";
import { Drawing } from "./drawing";
import { standalone } from "./export";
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
let shown: { picture: Picture; svg: string; drawing: Drawing } | undefined;

function show(picture: Picture, svg: string): void {
  const { graph, trace } = picture;
  if (!graph) return;
  const before = shown;
  const drawing = before?.svg === svg ? before.drawing : new Drawing(svg);
  shown = { picture, svg, drawing };
  drawing.graph = graph;
  if (drawing !== before?.drawing) {
    viewport.show(drawing.svg, picture.name === before?.picture.name && !graph.partial);
  }
  const count = (n: number, noun: string) => `${n.toLocaleString("en")} ${noun}${n === 1 ? "" : "s"}`;
  const size = `${count(graph.stateCount, "state")}, ${count(graph.transitionCount, "transition")}`;
  element("name").textContent = picture.name;
  element("facts").textContent = `${picture.measure ?? ""} · ${graph.partial ? "a part of " : ""}${size}`;
  element("title").textContent = trace?.title ?? "";
  stepper.show(trace?.steps ?? [], new Map(graph.states.map(({ id, name }) => [id, name])));
  const [atCursor] = drawing.markCursor(picture.cursor);
  const moved = JSON.stringify(picture.cursor) !== JSON.stringify(before?.picture.cursor);
  if (atCursor && (moved || drawing !== before?.drawing)) viewport.bringIntoView(atCursor);
}

function highlight(): void {
  const [current] = shown?.drawing.markRuns(stepper.taken()) ?? [];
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
  else show(data.picture, data.svg);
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
