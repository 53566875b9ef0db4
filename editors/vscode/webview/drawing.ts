import type { Part, Row, Scene } from "../src/picture/scene";
import type { Move, Range } from "../src/protocol";

const RUNS: Row["kind"][] = ["first", "second"];

/** Graphviz's SVG, with the way from its elements to states and edges and back. */
export class Drawing {
  readonly svg: SVGSVGElement;
  /** The places may change while the drawing stays the same. */
  parts: Part[] = [];
  /** Each edge's arrow, and its line of the arrow's label. */
  private readonly edges = new Map<number, Element[]>();

  constructor(source: string) {
    const parsed = new DOMParser().parseFromString(source, "image/svg+xml").documentElement;
    this.svg = document.importNode(parsed, true) as Element as SVGSVGElement;
    for (const title of this.svg.querySelectorAll("title")) title.remove();
    for (const arrow of this.svg.querySelectorAll(".edge")) {
      const lines = arrow.querySelectorAll("text");
      for (const [index, id] of arrow.id.split("-").slice(1).entries()) {
        const line = lines[index];
        this.edges.set(Number(id), line ? [arrow, line] : [arrow]);
      }
    }
  }

  /** Where the thing that was clicked is written. */
  placeOf(target: Element): Range | null | undefined {
    const group = target.closest(".node, .edge");
    const state = this.parts.flatMap(({ states }) => states).find(({ id }) => group?.id === `state-${id}`);
    const edges = this.parts.flatMap((part) => part.edges);
    const edgeAt = (part: Element | null) => edges.find(({ id }) => part && this.edges.get(id)?.includes(part));
    return (state ?? edgeAt(target) ?? edgeAt(group))?.place;
  }

  /** Marks what does not change with the step. Returns what the cursor is on. */
  markScene({ cursor, blamed, game }: Scene): Element[] {
    this.mark("blamed", [], blamed);
    this.mark("strategy", [], game?.strategy ?? []);
    this.mark("exit", [], game?.exits ?? []);
    return this.mark("cursor", cursor.states, cursor.edges);
  }

  /** Colours the runs, more strongly as far as this column. Returns the states where they then stand. */
  markRuns(rows: Row[], column: number): Element[] {
    const moves = (kinds: Row["kind"][], start: number, end?: number) =>
      rows.filter(({ kind }) => kinds.includes(kind)).flatMap(({ cells }) => cells.slice(start, end).flatMap((cell) => cell.moves));
    const mark = (name: string, standing: Move[], taken = standing) =>
      this.mark(name, standing.map(({ state }) => state), taken.flatMap(({ edges }) => edges));
    for (const kind of RUNS) mark(kind, moves([kind], column, column + 1), moves([kind], 0));
    mark("others", moves(["others"], column, column + 1));
    mark("taken", [], moves(RUNS, 0, column + 1));
    return mark("now", moves(RUNS, column, column + 1));
  }

  private mark(name: string, states: number[], edges: number[]): Element[] {
    for (const marked of this.svg.querySelectorAll(`.${name}`)) marked.classList.remove(name);
    const parts = [
      ...states.flatMap((id) => this.svg.querySelector(`#state-${id}`) ?? []),
      ...edges.flatMap((id) => this.edges.get(id) ?? []),
    ];
    for (const part of parts) part.classList.add(name);
    return parts;
  }
}
