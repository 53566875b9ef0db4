import type { Graph as Dot } from "@viz-js/viz";
import type { GraphEdge } from "../protocol";
import type { Part } from "./scene";

const FONT = { fontname: "Helvetica,Arial,sans-serif", fontsize: 13 };

/** Graphviz reads escapes and entities in labels, and XML forbids most control characters. */
function plain(text: string): string {
  return text
    .replaceAll("\\", "\\\\")
    .replaceAll("&", "&amp;")
    .replace(/[\p{Cc}\uFFFE\uFFFF]/gu, "\uFFFD");
}

/** A final entry without a weight is drawn as its state's second ring. */
export function isRing(edge: GraphEdge): boolean {
  return edge.target === null && edge.label === "";
}

/**
 * The input for Graphviz. A state gets the id `state-3`. Edges with the same ends share an arrow, whose id lists them
 * in the order of its label's lines: `edges-4-7`.
 */
export function toDot(parts: Part[]): Dot {
  const boxed = (part: Part, index: number) => ({
    name: `cluster_${index}`,
    graphAttributes: { ...FONT, label: plain(part.name), labeljust: "l", style: "rounded" },
    ...contents(part),
  });
  const [only] = parts;
  return {
    graphAttributes: { rankdir: "LR", bgcolor: "transparent", nodesep: 0.35, ranksep: 0.25, pad: 0.15, overlap: "scale" },
    nodeAttributes: { ...FONT, shape: "box", width: 0.45, height: 0.4, margin: "0.14,0.04" },
    edgeAttributes: { ...FONT, fontsize: 12, arrowsize: 0.7 },
    // Graphviz stacks boxes from the bottom.
    ...(only && parts.length === 1 ? contents(only) : { subgraphs: parts.map(boxed).reverse() }),
  };
}

function contents(graph: Part): Pick<Dot, "nodes" | "edges"> {
  const accepting = new Set(graph.edges.filter((edge) => edge.target === null).map((edge) => edge.source));
  const nodes: NonNullable<Dot["nodes"]> = graph.states.map(({ id, name, useless, more, turn }) => ({
    name: String(id),
    attributes: {
      id: `state-${id}`,
      class: [useless && "useless", more && "more"].filter(Boolean).join(" "),
      label: plain(name),
      style: turn === "environment" ? "solid" : "rounded",
      peripheries: accepting.has(id) ? 2 : 1,
    },
  }));

  const arrows = new Map<string, { tail: string; head: string; edges: GraphEdge[] }>();
  for (const edge of graph.edges.filter((edge) => !isRing(edge))) {
    const outside = `outside-${edge.id}`;
    const [tail, head] = [String(edge.source ?? outside), String(edge.target ?? outside)];
    if (edge.source === null || edge.target === null) {
      nodes.push({ name: outside, attributes: { shape: "point", style: "invis", width: 0, height: 0 } });
    }
    const arrow = arrows.get(`${tail} ${head}`) ?? { tail, head, edges: [] };
    arrows.set(`${tail} ${head}`, arrow);
    arrow.edges.push(edge);
  }

  return {
    nodes,
    edges: [...arrows.values()].map(({ tail, head, edges }) => ({
      tail,
      head,
      attributes: {
        id: `edges-${edges.map((edge) => edge.id).join("-")}`,
        label: edges.map((edge) => edge.label && ` ${plain(edge.label)} `).join("\\n"),
      },
    })),
  };
}
