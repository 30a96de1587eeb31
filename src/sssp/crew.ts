import { setImmediate } from "node:timers/promises";
import { ABORTED, EXTRACTED, STALE, SWEPT } from "../kernel/layout.js";
import { availableCpus } from "../threads/cpus.js";
import { ThreadPool } from "../threads/pool.js";
import { defineTask } from "../threads/task.js";
import type { Distances } from "./result/distances.js";
import { NO_OVERFLOW } from "./search/overflow.js";
import type { GraphProfile, Survey } from "./search/profile.js";
import type { Query } from "./search/query.js";
import { prepare, reset, search, start, wake } from "./search/search-task.js";
import { allocateCrew, type CrewPlan, Searcher } from "./search/searcher.js";
import { finalBound, joinParts, type Summary, type SummaryPart, summarizeShare, WHOLE } from "./search/summary.js";
import { copyDistances } from "./workspace/copy.js";
import { compileFor } from "./workspace/kernel-loader.js";
import type { WorkspaceMemory } from "./workspace/workspace.js";

const TASKS = "sssp/search/search-task.js";
const WAKE = defineTask(TASKS, { wake });
const START = defineTask(TASKS, { start });
const SEARCH = defineTask(TASKS, { search });
const RESET = defineTask(TASKS, { reset });

/** Threads heed an abort within a batch. One that has not after this long is stuck, and all are ended. */
const PATIENCE_MS = 1000;
/** The calling thread resets this many nodes in the time that it takes to wake the workers. */
const RESET_ALONE = 2 ** 20;

/** A search of a smaller graph is over in a few milliseconds anyhow. */
const FEWEST_REHEARSED_ARCS = 200_000;
const rehearsed = new WeakSet<object>();

export interface Completion extends Summary {
  /** A copy, which later searches leave alone. */
  readonly distances: Distances;
  readonly extracted: number;
  readonly stale: number;
  readonly swept: number;
}

/** With an `overflow` node, there are no distances. The time is that of searching and of resetting the workspace. */
export type Outcome = { readonly solveMs: number } & (Completion | { readonly overflow: number });

const msBetween = (start: bigint, end: bigint): number => Number(end - start) / 1e6;

/** A workspace and the threads that search in it. */
export class Crew {
  readonly memory: CrewPlan;
  /** With the parts of the survey, if one was asked for. */
  readonly started: Promise<Survey[]>;
  /** Set once the threads were ended wherever they stood. Nothing that they shared can be trusted then. */
  isBroken = false;
  private readonly pool: ThreadPool | undefined;
  private readonly local: Promise<Searcher>;

  /** An `inline` crew is the calling thread. With `hashKeys`, the crew surveys the graph as it starts. */
  constructor(workspace: WorkspaceMemory, inline: boolean, hashKeys?: readonly number[]) {
    const threads = workspace.queues?.threads ?? 1;
    const hasCoreEach = threads === 1 || threads <= availableCpus();
    this.memory = { ...workspace, hasCoreEach, module: compileFor(workspace) };
    const allocated = allocateCrew(this.memory);
    this.pool = inline ? undefined : new ThreadPool(threads);
    this.local = allocated.then(Searcher.create);
    this.started = this.local.then(async (local) => {
      const memory = await allocated;
      local.workspace.initialise();
      await this.rehearse(local);
      const jobs = Array.from({ length: threads }, (_, thread) => ({ memory, thread, hashKeys }));
      const surveys = this.pool ? await this.pool.run(START, jobs) : [prepare(local, jobs[0])];
      return surveys.filter((part) => part !== undefined);
    });
  }

  async search(query: Query, profile: GraphProfile, signal?: AbortSignal): Promise<Outcome> {
    const local = await this.local;
    const { workspace, kernel } = local;
    // Without this turn of the event loop, a row of searches would keep out timers, input and the abort itself.
    await setImmediate();
    signal?.throwIfAborted();
    this.isBroken = true;
    const startedAt = process.hrtime.bigint();
    const parts = local.open(query, profile)
      ? await this.searchTogether(local, query, profile, signal)
      : [summarizeShare(workspace, kernel, WHOLE, profile, finalBound(workspace, query.maxDistance))];
    const found = signal?.aborted ? undefined : this.collect(local, query, profile, parts as SummaryPart[]);
    const resetAt = process.hrtime.bigint();
    await this.reset(local);
    this.isBroken = false;
    if (!found) throw signal?.reason;
    const searchMs = Math.max(...(parts as SummaryPart[]).map(({ finishedAt }) => msBetween(startedAt, finishedAt)));
    return { ...found, solveMs: searchMs + msBetween(resetAt, process.hrtime.bigint()) };
  }

  async close(): Promise<void> {
    // A start that is under way would otherwise go on writing to the workspace, and bring up workers that nobody ends.
    await this.started.catch(() => undefined);
    await this.pool?.close();
  }

  /** Once for each module, and only where the first search would be over before V8 had optimised it. */
  private async rehearse(local: Searcher): Promise<void> {
    const { module, queues, graph } = this.memory;
    const isShort = graph.nodeCount <= RESET_ALONE && graph.arcCount >= FEWEST_REHEARSED_ARCS;
    if (!this.pool || !module || queues?.kind !== "bucket" || !isShort || rehearsed.has(module)) return;
    rehearsed.add(module);
    const waking = this.pool.run(WAKE, Array(queues.threads).fill(undefined));
    local.rehearse();
    await waking;
  }

  /** After an abort, some of the parts are missing. */
  private async searchTogether(local: Searcher, query: Query, profile: GraphProfile, signal?: AbortSignal) {
    const { words, threads } = local.workspace;
    const { maxDistance } = query;
    const seeds = this.memory.queues?.kind === "bucket" ? [] : query.seeds;
    const jobs = Array.from({ length: threads }, (_, thread) => {
      return { thread, profile, maxDistance, seeds: thread === 0 ? seeds : [] };
    });
    if (!this.pool) return [local.search(jobs[0])];
    if (!signal) return this.pool.run(SEARCH, jobs);
    const lastResort = new AbortController();
    let timer: NodeJS.Timeout | undefined;
    const abort = (): void => {
      Atomics.store(words, ABORTED, 1);
      // The replies may be waiting already, behind whatever kept this thread busy. They come before an immediate.
      timer = setTimeout(() => setImmediate().then(() => lastResort.abort(signal.reason)), PATIENCE_MS);
    };
    signal.addEventListener("abort", abort);
    try {
      return await this.pool.run(SEARCH, jobs, lastResort.signal);
    } finally {
      signal.removeEventListener("abort", abort);
      clearTimeout(timer);
    }
  }

  private collect({ workspace, kernel }: Searcher, query: Query, profile: GraphProfile, parts: SummaryPart[]) {
    const overflowing = parts.find(({ overflow }) => overflow !== NO_OVERFLOW);
    if (overflowing) return { overflow: overflowing.overflow };
    const summary = joinParts(workspace, kernel, parts, profile);
    const [extracted, stale, swept] = [EXTRACTED, STALE, SWEPT].map((field) => workspace.total(field));
    return { ...summary, extracted, stale, swept, distances: copyDistances(workspace, query, summary.reached) };
  }

  private async reset(local: Searcher): Promise<void> {
    const { workspace } = local;
    let touched = 0;
    workspace.forEachTouched(0, 1, (from, to) => {
      touched += to - from;
    });
    if (!this.pool || touched <= RESET_ALONE) return local.reset(WHOLE);
    const count = workspace.threads;
    await this.pool.run(
      RESET,
      Array.from({ length: count }, (_, index) => ({ index, count })),
    );
  }
}
