import type { Graph } from "../../graph/graph.js";
import { solverSettings } from "../../sssp/options.js";
import { hasHubs } from "../../sssp/search/profile.js";
import type { Progress } from "../../threads/progress.js";
import { formatDuration } from "../terminal/layout.js";
import type { Terminal } from "../terminal/terminal.js";
import type { SearchPlan } from "./solver-flags.js";

/** About what indexing a road network takes on one thread. */
const INDEXING_MS_PER_ARC = 0.005;
/** A denser graph is seldom a road network, and contraction soon stops paying on it. */
const MOST_ARCS_PER_NODE = 6;
const MUCH_LONGER = { factor: 4, leastMs: 10_000 };
const WATCHED_MS = 500;

/** The terminal's `job`, which also says once if the pace of the searches shows that an index would save much time. */
export function jobWithIndexHint(graph: Graph, { solver, solve }: SearchPlan, terminal: Terminal): Terminal["job"] {
  const { job } = terminal;
  const { nodeCount, arcCount } = graph;
  const wantsPlain = solver.queue || solver.index === false || solve.verify;
  if (graph.hierarchy || wantsPlain || arcCount > MOST_ARCS_PER_NODE * nodeCount) return job;
  const indexingMs = (INDEXING_MS_PER_ARC * arcCount) / solverSettings(graph, solver, Infinity).threads;
  // The first search also starts the threads, so the pace counts from its end.
  let first: { at: number; done: number } | undefined;
  let isSettled = false;
  const onProgress = (progress: Progress): void => {
    job.onProgress(progress);
    const { done, total = done } = progress;
    first ??= { at: performance.now(), done };
    const watchedMs = performance.now() - first.at;
    if (isSettled || watchedMs < WATCHED_MS || done === first.done) return;
    const leftMs = (watchedMs * (total - done)) / (done - first.done);
    isSettled = leftMs > Math.max(MUCH_LONGER.leastMs, MUCH_LONGER.factor * indexingMs);
    if (!isSettled || hasHubs(graph.csr)) return;
    terminal.notify(
      `this will take about ${formatDuration(leftMs)} more. On a road network it is far faster to run ` +
        `"mqsssp index GRAPH OUT.mqg", which takes about ${formatDuration(indexingMs)}, and then to use OUT.mqg`,
    );
  };
  return { ...job, onProgress };
}
