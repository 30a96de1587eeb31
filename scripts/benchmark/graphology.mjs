import { basename } from "node:path";
import { dijkstra } from "graphology-shortest-path";
import { loadGraph, shortestPaths, toGraphology } from "../../dist/index.js";
import { interleave, printTable, requireEqual, time } from "./measure.mjs";

/** Both sides start from the same graphology object, so ours pays for copying it and for starting its threads. */
export async function benchmarkGraphology([file], { threads, rounds }) {
  const graph = toGraphology(await loadGraph(file));
  const [source] = graph.nodes();
  const { reached } = (await shortestPaths(graph, source, { verify: true })).stats;
  const timed = (countReached) => async () => {
    const startedAt = performance.now();
    requireEqual(file, await countReached(), reached);
    return { ms: performance.now() - startedAt };
  };
  const measured = await interleave(rounds, {
    "graphology-shortest-path, `dijkstra.singleSource`": timed(
      () => Object.keys(dijkstra.singleSource(graph, source)).length,
    ),
    "`shortestPaths`": timed(async () => (await shortestPaths(graph, source, { threads })).stats.reached),
  });
  printTable(Object.entries(measured).map(([label, { ms }]) => ({ [basename(file)]: label, "one call": time(ms) })));
}
