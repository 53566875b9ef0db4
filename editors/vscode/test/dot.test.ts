import assert from "node:assert/strict";
import { test } from "node:test";
import { instance } from "@viz-js/viz";
import { toDot } from "../src/picture/dot";
import type { GraphEdge } from "../src/protocol";

async function draw(name: string, edges: [source: number | null, target: number | null, label: string][]) {
  const graph = {
    name: "A",
    states: [{ id: 0, name, place: null, useless: false, more: false }],
    edges: edges.map(([source, target, label], id): GraphEdge => ({ id, source, target, label, place: null })),
  };
  return (await instance()).renderString(toDot([graph]), { format: "svg" });
}

function texts(svg: string): string[] {
  const entities: Record<string, string> = { "&lt;": "<", "&gt;": ">", "&quot;": '"', "&amp;": "&" };
  const decode = (text = "") => text.replace(/&\w+;/g, (entity) => entities[entity] ?? entity).trim();
  return [...svg.matchAll(/<text[^>]*>([^<]*)<\/text>/g)].map((match) => decode(match[1]));
}

test("names stay text", async () => {
  for (const name of ["<b>x</b>", "\\N", "a\\", '"q"', "&lt;", "&", "$%{|}", "é⊣"]) {
    assert.deepEqual(texts(await draw(name, [[0, 0, name]])), [name, name]);
  }
  assert.deepEqual(texts(await draw("a\u0001", [])), ["a\uFFFD"]);
});

test("edges with the same ends share an arrow, with a line each", async () => {
  const svg = await draw("q", [[null, 0, ""], [0, 0, "a | 1"], [0, 0, "b | 2"], [0, null, ""]]);
  assert.deepEqual(svg.replaceAll("&#45;", "-").match(/edges[-\d]+/g)?.sort(), ["edges-0", "edges-1-2"]);
  assert.deepEqual(texts(svg), ["q", "a | 1", "b | 2"]);
});
