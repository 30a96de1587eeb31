import { checkOptions, checkThreads } from "../errors/check.js";
import { type Graph, requireGraph } from "../graph/graph.js";
import { availableCpus } from "../threads/cpus.js";
import type { JobOptions } from "../threads/progress.js";

export interface IndexOptions extends JobOptions {
  /** Has no effect on the index. Default: the CPUs at hand, or just the calling thread for a small graph. */
  threads?: number | undefined;
}

/** With fewer nodes and arcs than this for each, a worker takes longer to start than it saves. */
const SIZE_PER_THREAD = 20_000;

/** A new graph with the same nodes and arcs, and with an index that its solvers use. `saveGraph` keeps it in a snapshot. */
export async function buildIndex(graph: Graph, options: IndexOptions = {}): Promise<Graph> {
  requireGraph("buildIndex", graph);
  checkOptions(options, { threads: "number", signal: "signal", onProgress: "function" });
  const worthwhile = Math.min(availableCpus(), Math.floor((graph.nodeCount + graph.arcCount) / SIZE_PER_THREAD));
  const threads = options.threads === undefined ? worthwhile : checkThreads(options.threads);
  options.signal?.throwIfAborted();
  const { contract } = await import("./contraction/contract.js");
  return graph.with({ hierarchy: await contract(graph, { ...options, threads }) });
}
