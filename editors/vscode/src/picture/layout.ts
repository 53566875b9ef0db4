import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { toDot } from "./dot";
import type { Part } from "./scene";

/** dot draws best, but can take minutes on a tangle; neato is quick on anything of the size that the server sends. */
const ATTEMPTS = [
  { engine: "dot", milliseconds: 4_000 },
  { engine: "neato", milliseconds: 60_000 },
];

/** Runs Graphviz on its own thread, one drawing at a time. */
export class Layout {
  private worker?: Worker;
  private last?: { key: string; svg: string };

  constructor(private readonly script: string) {}

  async svg(parts: Part[]): Promise<string> {
    const dot = toDot(parts);
    const key = JSON.stringify(dot);
    if (this.last?.key === key) return this.last.svg;
    let failure: unknown;
    for (const { engine, milliseconds } of ATTEMPTS) {
      const worker = (this.worker ??= new Worker(this.script));
      try {
        worker.postMessage({ dot, engine });
        const [svg] = (await once(worker, "message", { signal: AbortSignal.timeout(milliseconds) })) as [string];
        this.last = { key, svg };
        return svg;
      } catch (error) {
        failure = error;
        if (worker !== this.worker) break;
        this.dispose();
      }
    }
    throw new Error("Graphviz could not lay it out", { cause: failure });
  }

  dispose(): void {
    void this.worker?.terminate();
    this.worker = undefined;
  }
}
