import type { Graph, Picture, Range, Step } from "../src/protocol";

const RUNS = ["first", "second"] as const;

/** Graphviz's SVG, with the way from its elements to states and edges and back. */
export class Drawing {
  readonly svg: SVGSVGElement;
  /** The places may change while the drawing stays the same. */
  graph?: Graph;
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
    const state = this.graph?.states.find(({ id }) => group?.id === `state-${id}`);
    const edgeAt = (part: Element | null) => this.graph?.edges.find(({ id }) => part && this.edges.get(id)?.includes(part));
    return (state ?? edgeAt(target) ?? edgeAt(group))?.place;
  }

  /** Returns what it marked. */
  markCursor({ states, edges }: Picture["cursor"]): Element[] {
    return this.mark("cursor", states, edges);
  }

  /** Colours the runs as far as these steps go. Returns the states where they now stand. */
  markRuns(steps: Step[]): Element[] {
    const now = steps.at(-1)?.runs ?? [];
    RUNS.forEach((name, index) => {
      const moves = steps.flatMap((step) => step.runs[index] ?? []);
      this.mark(name, now.slice(index, index + 1).map(({ state }) => state), moves.flatMap(({ edges }) => edges));
    });
    return this.mark("now", now.map(({ state }) => state), now.flatMap(({ edges }) => edges));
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
