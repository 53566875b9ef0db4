import type { Step } from "../src/protocol";

/** The table of a trace: a column for each step, a row for each run, and one for the delay. */
export class Stepper {
  /** Whether the user has moved since this trace came. */
  touched = false;
  private steps: Step[] = [];
  private index = 0;
  private key = "";

  constructor(
    private readonly container: HTMLElement,
    private readonly changed: () => void,
  ) {}

  /** A new trace starts at its end, where the whole of each run shows. */
  show(steps: Step[], names: Map<number, string>): void {
    const key = JSON.stringify([steps, steps.flatMap(({ runs }) => runs.map(({ state }) => names.get(state)))]);
    this.touched = false;
    if (key === this.key) {
      this.changed();
      return;
    }
    this.key = key;
    this.steps = steps;
    this.container.replaceChildren(...(steps.length ? [this.table(names)] : []));
    this.go(steps.length - 1);
  }

  taken(): Step[] {
    return this.steps.slice(0, this.index + 1);
  }

  canMove(by: number): boolean {
    return this.index + by >= 0 && this.index + by < this.steps.length;
  }

  move(by: number): void {
    this.touched = true;
    if (this.canMove(by)) this.go(this.index + by);
  }

  private go(index: number): void {
    this.index = index;
    for (const cell of this.container.querySelectorAll("td")) {
      cell.classList.toggle("now", cell.cellIndex - 1 === index);
      cell.classList.toggle("later", cell.cellIndex - 1 > index);
    }
    this.container.querySelector(".now")?.scrollIntoView({ block: "nearest", inline: "center" });
    this.changed();
  }

  private table(names: Map<number, string>): HTMLTableElement {
    const table = document.createElement("table");
    const addRow = (className: string, heading: string, content: (step: Step) => (string | Node)[]) => {
      const row = Object.assign(table.insertRow(), { className });
      row.append(Object.assign(document.createElement("th"), { textContent: heading, scope: "row" }));
      this.steps.forEach((step, index) => {
        const cell = row.insertCell();
        cell.append(...content(step));
        cell.addEventListener("click", () => this.move(index - this.index));
      });
    };
    const run = (index: number) => (step: Step) => {
      const move = step.runs[index];
      if (!move) return [];
      const value = Object.assign(document.createElement("b"), { textContent: move.value ?? "–" });
      return [`${names.get(move.state) ?? ""} `, value];
    };
    const paired = this.steps[0]?.runs.length === 2;
    addRow("letters", "Reads", (step) => [step.label]);
    addRow("first", paired ? "Run 1" : "Run", run(0));
    if (paired) {
      addRow("second", "Run 2", run(1));
      addRow("delay", "Delay", (step) => [step.delay ?? ""]);
    }
    return table;
  }
}
