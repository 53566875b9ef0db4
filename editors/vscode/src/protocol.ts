// The server's additions to the Language Server Protocol.

/** The notification `wfa/status`. */
export interface Status {
  uri: string;
  version: number | null;
  pending: number;
  failed: number;
  undecided: number;
  summary: string;
}
