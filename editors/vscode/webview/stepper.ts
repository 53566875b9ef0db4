import type { Row, Scene } from "../src/picture/scene";

/** The table of a trace: a column for each step, and a row for each run. */
export class Stepper {
  /** Whether the user has moved since this trace came. */
  touched = false;
  index = 0;
  private length = 0;
  private key = "";

  constructor(
    private readonly container: HTMLElement,
    private readonly changed: () => void,
  ) {}

  /** A new trace starts at its start, and a game at its last move. */
  show({ columns, rows, game }: Scene): void {
    const key = JSON.stringify([columns, rows]);
    this.touched = false;
    if (key === this.key) {
      this.changed();
      return;
    }
    this.key = key;
    this.length = columns.length;
    this.container.replaceChildren(...(columns.length ? [this.table(columns, rows)] : []));
    this.go(game ? columns.length - 1 : 0);
  }

  canMove(by: number): boolean {
    return this.index + by >= 0 && this.index + by < this.length;
  }

  move(by: number): void {
    this.touched = true;
    if (this.canMove(by)) this.go(this.index + by);
  }

  private go(index: number): void {
    this.index = index;
    for (const cell of this.container.querySelectorAll("td")) cell.classList.toggle("now", cell.cellIndex - 1 === index);
    this.container.querySelector(".now")?.scrollIntoView({ block: "nearest", inline: "center" });
    this.changed();
  }

  private table(columns: string[], rows: Row[]): HTMLTableElement {
    const table = document.createElement("table");
    const addRow = (className: string, heading: string, content: (index: number) => (string | Node)[]) => {
      const row = Object.assign(table.insertRow(), { className });
      row.append(Object.assign(document.createElement("th"), { textContent: heading, scope: "row" }));
      for (const index of columns.keys()) {
        const cell = row.insertCell();
        cell.append(...content(index));
        cell.addEventListener("click", () => this.move(index - this.index));
      }
    };
    addRow("letters", "Reads", (index) => [columns[index] ?? ""]);
    for (const { kind, heading, cells } of rows) {
      addRow(kind, heading, (index) => {
        const cell = cells[index];
        if (!cell) return index === cells.length && kind !== "others" ? ["no run"] : [];
        return [...cell.moves.map(({ name, value }) => line(name, value)), cell.text ?? ""];
      });
    }
    return table;
  }
}

function line(state: string, value: string | null): HTMLElement {
  const element = document.createElement("div");
  element.append(`${state} `, Object.assign(document.createElement("b"), { textContent: value ?? "–" }));
  return element;
}
