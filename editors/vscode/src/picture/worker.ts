import { parentPort } from "node:worker_threads";
import { type Graph, instance } from "@viz-js/viz";

const viz = instance();

// A failure ends the worker, which its owner hears as an error.
parentPort?.on("message", ({ dot, engine }: { dot: Graph; engine: string }) => {
  void viz.then((graphviz) => parentPort?.postMessage(graphviz.renderString(dot, { format: "svg", engine })));
});
