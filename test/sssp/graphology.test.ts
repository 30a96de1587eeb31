import fc from "fast-check";
import { MultiGraph } from "graphology";
import { dijkstra } from "graphology-shortest-path";
import { expect, test } from "vitest";
import { shortestPaths } from "../../src/index.js";

const node = fc.nat(14).map((index) => `n${index}`);
const edges = fc.array(fc.tuple(node, node, fc.nat(20), fc.boolean()), { maxLength: 50, size: "max" });

function graphologyOf(options, list) {
  const graph = new MultiGraph(options);
  for (let index = 0; index < 15; index++) graph.addNode(`n${index}`);
  for (const [source, target, minutes, isDirected] of list) {
    const directed = options.type === "mixed" ? isDirected : options.type === "directed";
    graph[directed ? "addDirectedEdge" : "addUndirectedEdge"](source, target, { minutes });
  }
  return graph;
}

test.each(["directed", "undirected", "mixed"])("on %s multigraphs the paths are as short as graphology's", (type) => {
  const check = async (list) => {
    const graph = graphologyOf({ type }, list);
    const minutes = (edge) => graph.getEdgeAttribute(edge, "minutes");
    const hop = (from, to) => Math.min(...graph.outboundEdges(from, to).map(minutes));
    const theirs = dijkstra.singleSource(graph, "n0", "minutes");
    const ours = await shortestPaths(graph, "n0", { getEdgeWeight: "minutes" });
    for (const key of graph.nodes()) {
      const length = theirs[key]?.slice(1).reduce((sum, to, step) => sum + hop(theirs[key][step], to), 0) ?? Infinity;
      const [path, edgePath] = [ours.pathTo(key), ours.edgePathTo(key)];
      expect(ours.distanceTo(key)).toBe(length);
      expect(edgePath?.reduce((sum, edge) => sum + minutes(edge), 0) ?? Infinity).toBe(length);
      for (const [step, edge] of edgePath?.entries() ?? []) {
        expect(graph.outboundEdges(path[step], path[step + 1])).toContain(edge);
      }
    }
  };
  return fc.assert(fc.asyncProperty(edges, check), { seed: 7, numRuns: 60 });
});

test("the weight may be a function, or null for hops", async () => {
  const graph = graphologyOf({ type: "directed" }, [
    ["n0", "n1", 5],
    ["n1", "n2", 6],
  ]);
  const seconds = await shortestPaths(graph, "n0", { getEdgeWeight: (_edge, { minutes }) => 60 * minutes });
  const hops = await shortestPaths(graph, "n0", { getEdgeWeight: null });
  expect([seconds.distanceTo("n2"), hops.distanceTo("n2")]).toEqual([660, 2]);
});
