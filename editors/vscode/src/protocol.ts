// The server's additions to the Language Server Protocol. docs/protocol.md explains each field.

export interface Position {
  line: number;
  character: number;
}

export interface Range {
  start: Position;
  end: Position;
}

/** The notification `wfa/status`. */
export interface Status {
  uri: string;
  version: number | null;
  pending: number;
  failed: number;
  undecided: number;
  warns: boolean;
  summary: string;
}

/** The request `wfa/picture`. */
export interface PictureRequest {
  textDocument: { uri: string };
  position: Position;
  name?: string;
  word?: string;
  moves?: number[];
}

/** One automaton, with its runs on a word. */
export interface Drawn {
  name: string;
  measure: string | null;
  /** Null while the automaton has errors. */
  graph: Graph | null;
  trace: Trace | null;
}

export interface Picture extends Drawn {
  cursor: { states: number[]; edges: number[] };
  note: string | null;
  blamed: number[];
  other: Drawn | null;
  game: Game | null;
}

export interface Graph {
  stateCount: number;
  transitionCount: number;
  partial: boolean;
  states: GraphState[];
  edges: GraphEdge[];
}

export interface GraphState {
  id: number;
  name: string;
  place: Range | null;
  useless: boolean;
  more: boolean;
  turn?: Player;
}

export interface GraphEdge {
  id: number;
  source: number | null;
  target: number | null;
  label: string;
  place: Range | null;
}

export interface Trace {
  title: string;
  steps: Step[];
}

export interface Step {
  label: string;
  runs: Move[];
  delay: string | null;
  others: Move[];
  moreOthers: boolean;
}

/** What one run does in one step. */
export interface Move {
  edges: number[];
  state: number;
  name: string;
  value: string | null;
}

export type Player = "environment" | "controller";

export interface Game {
  winner: Player;
  strategy: number[];
  exits: number[];
  moves: number[];
  choices: string[];
}
