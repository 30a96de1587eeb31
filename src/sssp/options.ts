import { checkChoice, checkOptions, checkThreads, optionError } from "../errors/check.js";
import { option } from "../errors/option-names.js";
import type { Graph } from "../graph/graph.js";
import type { NodeId } from "../graph/ids/node-ids.js";
import type { Place } from "../places/location.js";
import {
  ELEMENT_KINDS,
  type QueueSettings,
  type QueueTuning,
  queueSettings,
  RIVAL_TUNING_TYPES,
  type RivalTuning,
  TUNING_TYPES,
} from "../queue/settings.js";
import { availableCpus } from "../threads/cpus.js";
import { affordableThreads } from "../threads/memory.js";
import type { JobOptions } from "../threads/progress.js";
import { KERNEL_BUILDS } from "./workspace/allocator.js";

export const QUEUE_KINDS = ["bucket", ...ELEMENT_KINDS, "sequential"] as const;
export type QueueKind = (typeof QUEUE_KINDS)[number];

export interface SolverOptions extends QueueTuning, RivalTuning {
  /** The default is the CPUs that the process was given, or fewer for a small graph. */
  threads?: number | undefined;
  /** `bucket` by default. */
  queue?: QueueKind | undefined;
  /** Which build of the bucket search runs. The default is WebAssembly wherever it can be used. */
  kernel?: "wasm" | "js" | undefined;
  /** With `false`, every node goes through the queue, even on a graph with hubs. */
  sweep?: boolean | undefined;
  /** With `false`, a graph that has an index is searched without it. */
  index?: boolean | undefined;
  /** A place that is more than so many metres from any road is not reached. 1,000 by default. */
  snapWithin?: number | undefined;
}

export interface SolveOptions<Target extends NodeId | Place = NodeId> {
  /** Stop as soon as the distance of this node or place is final. */
  target?: Target | undefined;
  /** Leave the nodes that are farther away unreached. */
  maxDistance?: number | undefined;
  /** Find the distances to the source instead of from it. Paths are still given in the direction of travel. */
  reverse?: boolean | undefined;
  /** Check the result in linear time, and reject if it is wrong. */
  verify?: boolean | undefined;
  /** Stops the search, which then rejects with the signal's reason. */
  signal?: AbortSignal | undefined;
}

export const PARALLEL_MODES = ["across", "within"] as const;

export interface SolveManyOptions<Target extends NodeId | Place = NodeId> extends SolveOptions<Target> {
  /** `across` gives each thread a source of its own; `within` puts all threads on one source after another. */
  parallel?: (typeof PARALLEL_MODES)[number] | undefined;
}

export interface MatrixOptions extends JobOptions, Pick<SolveManyOptions, "maxDistance" | "verify" | "parallel"> {}

/** A source, or a source with a target of its own. */
export type SourceQuery<Given extends Place = never> =
  NodeId | Given | { readonly source: NodeId | Given; readonly target?: NodeId | Given | undefined };

/** @internal */
export const SOLVER_OPTION_TYPES = {
  ...TUNING_TYPES,
  ...RIVAL_TUNING_TYPES,
  threads: "number",
  queue: "string",
  kernel: "string",
  sweep: "boolean",
  index: "boolean",
  snapWithin: "number",
} as const;

/** @internal */
export const SOLVE_OPTION_TYPES = {
  target: ["string", "number", "object"],
  maxDistance: "number",
  reverse: "boolean",
  verify: "boolean",
  signal: "signal",
} as const;

/** @internal */
export const MATRIX_OPTION_TYPES = {
  maxDistance: "number",
  verify: "boolean",
  parallel: "string",
  signal: "signal",
  onProgress: "function",
} as const;

/** With fewer arcs than this for each, a thread costs more than it brings. */
const ARCS_PER_THREAD = 200_000;
/** From this many searches for each CPU on, all CPUs are worth starting, however small the graph. */
const SEARCHES_PER_CPU = 8;
/** About what a workspace and a result take. */
const SEARCH_BYTES = { node: 32, arc: 3 };

/** @internal */
export interface SolverSettings
  extends Omit<QueueSettings, "kind">,
    Pick<SolverOptions, "kernel" | "sweep" | "index" | "snapWithin"> {
  readonly queue: QueueKind;
  /** Whether searches run on the calling thread: for a graph this small, starting a worker takes longer. */
  readonly inline: boolean;
}

type GraphSize = Pick<Graph, "arcCount" | "nodeCount">;

/** As many threads as are worth starting, and as the memory has room for. */
function usualThreads({ nodeCount, arcCount }: GraphSize, searchCount: number): { threads: number; inline: boolean } {
  const cpus = availableCpus();
  const areMany = searchCount >= SEARCHES_PER_CPU * cpus;
  if (!areMany && nodeCount + arcCount < ARCS_PER_THREAD) return { threads: 1, inline: true };
  const worthwhile = areMany ? cpus : Math.min(cpus, Math.max(1, Math.floor(arcCount / ARCS_PER_THREAD)));
  const room = affordableThreads(worthwhile, SEARCH_BYTES.node * nodeCount + SEARCH_BYTES.arc * arcCount);
  return { threads: Math.max(1, room), inline: room === 0 };
}

/** @internal `searchCount` is how many searches may run side by side, if that is known. */
export function solverSettings(graph: GraphSize, options: SolverOptions, searchCount = 1): SolverSettings {
  checkOptions(options, SOLVER_OPTION_TYPES);
  const queue = checkChoice(option("queue"), options.queue ?? "bucket", QUEUE_KINDS);
  const usual =
    options.threads === undefined
      ? usualThreads(graph, searchCount)
      : { threads: options.threads, inline: options.threads === 1 && affordableThreads(1) === 0 };
  const threads = checkThreads(usual.threads);
  // Sequential Dijkstra has no more settings than the locked heap.
  const { kind: _, ...tuning } = queueSettings(queue === "sequential" ? "locked" : queue, threads, options);
  // Each is left out where it was not given, which keeps the fingerprints of stored jobs.
  const kernel = options.kernel !== undefined && {
    kernel: checkChoice(option("kernel"), options.kernel, KERNEL_BUILDS),
  };
  const { snapWithin } = options;
  if (snapWithin !== undefined && !(snapWithin >= 0)) {
    throw optionError(`${option("snapWithin")} must be 0 or more metres, not ${snapWithin}`);
  }
  return {
    ...tuning,
    queue,
    inline: usual.inline,
    ...kernel,
    ...(snapWithin !== undefined && { snapWithin }),
    ...(options.sweep === false && { sweep: false }),
    ...(options.index === false && { index: false }),
  };
}
