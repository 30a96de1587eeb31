/* Many full searches in a hierarchy without a core. Each thread sweeps for a few sources at once. */
import { newKeys } from "../../threads/arena.js";
import { fitsInMemory } from "../../threads/memory.js";
import type { SolverSettings } from "../options.js";
import type { Query } from "../query.js";
import { Distances } from "../result/distances.js";
import { SolveResult, statsOf } from "../result/result.js";
import { type IndexContext, stopCheck } from "./context.js";
import { MOST_LANES } from "./scratch.js";
import { toleranceOf } from "./sweep-method.js";

/** For each node and thread: its lanes, and the results of three batches that wait for their reader. */
const BYTES_PER_NODE = 16 + 3 * MOST_LANES * 8;

export const hasRoomForLanes = (nodeCount: number, threads: number): boolean =>
  fitsInMemory(2 * BYTES_PER_NODE * nodeCount * threads);

/** In the order of the queries, which all go the same way. */
export async function* sweepEach(
  context: IndexContext,
  settings: SolverSettings,
  queries: readonly Query[],
  signal: AbortSignal | undefined,
): AsyncGenerator<SolveResult, void> {
  const { plain, local, batches } = context;
  const { keyType: distanceType } = local.hierarchy;
  const graph = queries[0].reverse ? plain.graph.reversed() : plain.graph;
  const size = Math.min(MOST_LANES, Math.ceil(queries.length / settings.threads));
  const count = Math.ceil(queries.length / size);
  const batchAt = (batch: number) => ({ queries: queries.slice(batch * size, (batch + 1) * size) });
  const check = stopCheck(context, signal);
  const startedAt = performance.now();
  await batches.startWorkers();
  const [threads, prepareMs] = [Math.min(settings.threads, count), performance.now() - startedAt];
  const shared = { threads, threadsPerSource: 1, distanceType, prepareMs, indexed: true, stale: 0 };
  let done = 0;
  for await (const { swept = [] } of batches.answer(count, batchAt, check)) {
    for (const found of swept) {
      check();
      const query = queries[done++];
      if (!found) {
        yield await plain.search(query, signal);
        continue;
      }
      const stats = statsOf(settings, query, { swept: found.stats.reached, ...shared, ...found.stats });
      const [values, nodes] = found.values ? [found.values] : [newKeys(distanceType, 0), new Int32Array()];
      const distances = new Distances(graph.nodeCount, values, nodes, toleranceOf(local.hierarchy));
      yield new SolveResult(graph, query, distances, stats);
    }
  }
}
