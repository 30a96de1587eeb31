import { join } from "node:path";
import { MultiGraph } from "graphology";
import { expect, test } from "vitest";
import { fromGraphology, loadGraph, saveGraph, toGraphology } from "../../src/index.js";
import { edgeIdsOf } from "../helpers/edge-ids.js";
import { arcsOf } from "../helpers/graphs.js";
import { scratchFolder } from "../helpers/scratch.js";

function roads() {
  const graph = new MultiGraph();
  graph.mergeDirectedEdgeWithKey("road", "a", "b", { weight: 2 });
  graph.mergeUndirectedEdgeWithKey("ferry", "b", "c", { weight: 3 });
  return fromGraphology(graph);
}

test("withWeights makes a new graph on the same ids, and leaves the old one as it was", () => {
  const graph = roads();
  const before = arcsOf(graph);
  const changed = graph.withWeights((from, to, weight, id) => (id === "road" ? Infinity : from < to ? weight / 2 : 0));
  expect(arcsOf(changed)).toEqual([
    ["b", "c", 1.5],
    ["c", "b", 0],
  ]);
  expect(edgeIdsOf(changed)).toEqual(["ferry", "ferry"]);
  expect(changed.ids).toBe(graph.ids);
  expect(arcsOf(graph)).toEqual(before);
});

test("a graph with new weights does not inherit the old one's reverse", () => {
  const graph = roads();
  expect(graph.reversed()).toBe(graph.reversed());
  expect(arcsOf(graph.withWeights(() => 9).reversed()).map(([, , weight]) => weight)).toEqual([9, 9, 9]);
});

test.each([-1, Number.NaN, undefined, "2"])("withWeights refuses %s with its arc", (weight) => {
  expect(() => roads().withWeights(() => weight)).toThrow(/the arc from "a" to "b": the weight/);
});

test("an edge whose two ways differ becomes two graphology edges that hold its id", () => {
  const copy = toGraphology(roads().withWeights((from, _to, weight) => (from === "c" ? 7 : weight)));
  expect(copy.mapEdges((_, { id, weight }, from) => `${id} ${from} ${weight}`)).toEqual([
    "road a 2",
    "ferry b 3",
    "ferry c 7",
  ]);
});

test("a snapshot keeps zones, edge ids and coordinates, and the other ways out say that they do not", async () => {
  const coordinates = { x: Float64Array.of(1, Number.NaN, 3), y: Float64Array.of(4, Number.NaN, 6), isDegrees: true };
  const graph = roads().with({ zoneCount: 2, coordinates });
  const [snapshot, table] = ["g.mqg", "g.csv"].map((name) => join(scratchFolder(), name));
  const notices = [];
  for (const path of [snapshot, table]) await saveGraph(graph, path, { onNotice: (text) => notices.push(text) });
  const copy = await loadGraph(snapshot);
  expect([arcsOf(copy), edgeIdsOf(copy), copy.zoneCount, copy.coordinates]).toEqual([
    arcsOf(graph),
    edgeIdsOf(graph),
    2,
    coordinates,
  ]);
  expect(notices).toEqual(
    [/g.csv: the zones/, /g.csv: the edge ids/, /g.csv: the coordinates/].map((text) => expect.stringMatching(text)),
  );
  expect(() => toGraphology(graph)).toThrow(/cannot keep zones/);
});
