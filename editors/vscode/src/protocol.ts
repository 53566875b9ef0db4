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
}

export interface Picture {
  name: string;
  measure: string | null;
  /** Null while the automaton has errors. */
  graph: Graph | null;
  cursor: { states: number[]; edges: number[] };
  trace: Trace | null;
}

export interface Graph {
  stateCount: number;
  transitionCount: number;
  partial: boolean;
  states: { id: number; name: string; place: Range | null; useless: boolean; more: boolean }[];
  edges: GraphEdge[];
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
  runs: { edges: number[]; state: number; value: string | null }[];
  delay: string | null;
}
