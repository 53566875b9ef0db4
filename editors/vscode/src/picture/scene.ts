import type { Drawn, Game, GraphEdge, GraphState, Move, Picture, Step } from "../protocol";

/** The second automaton's ids start here, above any of the first's. */
const SECOND = 2 ** 32;

/** A picture as it is shown: its one or two automata under one numbering, and their runs as the rows of one table. */
export interface Scene extends Pick<Picture, "cursor" | "blamed"> {
  name: string;
  facts: string;
  partial: boolean;
  parts: Part[];
  title: string;
  note: string;
  columns: string[];
  rows: Row[];
  game: Game | null;
}

export interface Part {
  name: string;
  states: GraphState[];
  edges: GraphEdge[];
}

export interface Row {
  kind: "first" | "second" | "others" | "delay";
  heading: string;
  /** They end where the run does. */
  cells: { moves: Move[]; text?: string }[];
}

export function toScene(picture: Picture): Scene {
  const { other, cursor, blamed, game } = picture;
  const sides = other?.graph ? [picture, renumbered(other)] : [picture];
  const steps = sides.map(({ trace }) => trace?.steps ?? []);
  return {
    name: sides.map(({ name }) => name).join(" and "),
    facts: sides.length > 1 ? (picture.measure ?? "") : facts(picture),
    partial: sides.some(({ graph }) => graph?.partial),
    parts: sides.map(({ name, graph }) => ({
      name: graph?.partial ? `${name} (a part)` : name,
      states: graph?.states ?? [],
      edges: graph?.edges ?? [],
    })),
    title: picture.trace?.title ?? "",
    note: picture.note ?? "",
    columns: steps.reduce((left, right) => (right.length > left.length ? right : left)).map(({ label }) => label),
    rows: sides.length > 1 ? sides.flatMap(comparedRows) : rows(picture.trace?.steps ?? []),
    cursor,
    blamed,
    game,
  };
}

function facts({ measure, graph }: Drawn): string {
  const count = (n = 0, noun: string) => `${n.toLocaleString("en")} ${noun}${n === 1 ? "" : "s"}`;
  const size = `${count(graph?.stateCount, "state")}, ${count(graph?.transitionCount, "transition")}`;
  return `${measure ?? ""} · ${graph?.partial ? "a part of " : ""}${size}`;
}

function run(steps: Step[], index: number): Row["cells"] {
  return steps.map(({ runs }) => ({ moves: runs.slice(index, index + 1) }));
}

function others(steps: Step[], heading: string): Row[] {
  const cells = steps.map((step) => ({ moves: step.others, text: step.moreOthers ? "and more" : undefined }));
  return cells.some(({ moves }) => moves.length) ? [{ kind: "others", heading, cells }] : [];
}

function rows(steps: Step[]): Row[] {
  const pair: Row[] = [
    { kind: "first", heading: "Run 1", cells: run(steps, 0) },
    { kind: "second", heading: "Run 2", cells: run(steps, 1) },
    { kind: "delay", heading: "Delay", cells: steps.map(({ delay }) => ({ moves: [], text: delay ?? "" })) },
  ];
  const single: Row[] = [{ kind: "first", heading: "Run", cells: run(steps, 0) }];
  return [...(steps[0]?.runs.length === 2 ? pair : single), ...others(steps, "Also alive")];
}

function comparedRows({ name, trace }: Drawn, side: number): Row[] {
  const steps = trace?.steps ?? [];
  return [{ kind: side ? "second" : "first", heading: name, cells: run(steps, 0) }, ...others(steps, `Also in ${name}`)];
}

function renumbered({ graph, trace, ...rest }: Drawn): Drawn {
  const end = (id: number | null) => (id === null ? null : id + SECOND);
  const move = (old: Move) => ({ ...old, state: old.state + SECOND, edges: old.edges.map((id) => id + SECOND) });
  return {
    ...rest,
    graph: graph && {
      ...graph,
      states: graph.states.map((state) => ({ ...state, id: state.id + SECOND })),
      edges: graph.edges.map((edge) => ({ ...edge, id: edge.id + SECOND, source: end(edge.source), target: end(edge.target) })),
    },
    trace: trace && { ...trace, steps: trace.steps.map((step) => ({ ...step, runs: step.runs.map(move), others: step.others.map(move) })) },
  };
}
