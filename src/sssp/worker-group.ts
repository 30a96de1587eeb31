import { setImmediate } from "node:timers/promises";
import { MqssspError } from "../errors/errors.js";
import { quote } from "../errors/text.js";
import { ABORTED, EXTRACTED, PASS_CURSORS, STALE, SWEPT } from "../kernel/layout.js";
import { ThreadPool } from "../threads/pool.js";
import { defineTask } from "../threads/task.js";
import type { PreparedGraph } from "./prepared-graph.js";
import { type Query, stepOutOfZones } from "./query.js";
import { UNREACHED } from "./result/distances.js";
import { SolveResult, statsOf } from "./result/result.js";
import { NO_OVERFLOW } from "./search/overflow.js";

import type { GraphProfile, Survey, SurveyRequest } from "./search/profile.js";
import {
  type GroupMemory,
  join,
  reset,
  type SearchJob,
  SearchThread,
  search,
  surveyAgain,
  wake,
} from "./search/search-thread.js";

import { joinParts, type SummaryPart, WHOLE } from "./search/summary.js";
import { copyDistances } from "./workspace/copy.js";

const TASKS = "sssp/search/search-thread.js";
const WAKE = defineTask(TASKS, { wake });
const JOIN = defineTask(TASKS, { join });
const SURVEY = defineTask(TASKS, { surveyAgain });
const SEARCH = defineTask(TASKS, { search });
const RESET = defineTask(TASKS, { reset });

/** Threads heed an abort within a batch. One that has not after this long is stuck, and all are ended. */
const PATIENCE_MS = 1000;
/** The calling thread resets this many nodes in the time that it takes to wake the workers. */
const RESET_ALONE = 2 ** 20;

const msBetween = (start: bigint, end: bigint): number => Number(end - start) / 1e6;

/** The calling thread's own view of the workspace, through which it opens each search and collects the result. */
interface Started {
  readonly caller: SearchThread;
  readonly profile: GraphProfile;
}

/** It starts behind the zones among its sources, while its paths start at them. */
type SteppedQuery = Query & Pick<SearchJob, "pathEnds">;

/**
 * A workspace and the threads that search in it, for one search at a time. It starts on first use, and starts afresh
 * after a failure, or when the distances need more than 32 bits.
 */
export class WorkerGroup {
  private readonly prepared: PreparedGraph;
  private readonly threads: number;
  /** Absent if the calling thread does the searching. */
  readonly pool: ThreadPool | undefined;
  private memory: GroupMemory | undefined;
  private started: Started | undefined;

  constructor(prepared: PreparedGraph, threads: number) {
    this.prepared = prepared;
    this.threads = threads;
    this.pool = prepared.settings.inline ? undefined : new ThreadPool(threads);
  }

  async start(): Promise<Started> {
    await this.stop();
    const memory = this.prepared.allocateGroup(this.threads);
    this.memory = memory;
    try {
      const caller = await SearchThread.create(memory);
      const profile = await this.prepared.surveyWith((request) => this.startThreads(caller, memory, request));
      this.started = { caller, profile };
      return this.started;
    } catch (error) {
      await this.stop();
      throw error;
    }
  }

  /** Ends the threads, and gives back the workspace. */
  async stop(): Promise<void> {
    const { memory } = this;
    this.memory = this.started = undefined;
    if (!memory) return;
    await this.pool?.close();
    this.prepared.allocator.giveBack(memory.allocation);
  }

  /** `threads` is how many are at work for the whole call, which the result reports. */
  async search(query: Query, signal?: AbortSignal, threads = this.threads): Promise<SolveResult> {
    const { prepared } = this;
    const { sources, sourceDistances, targets } = query;
    const pathEnds = query.withPaths ? { sources, sourceDistances, targets } : undefined;
    const stepped = { pathEnds, ...stepOutOfZones(prepared.graph, query) };
    const needsFloats = (distance: number): boolean => distance >= UNREACHED.int32 || !Number.isInteger(distance);
    if (stepped.sourceDistances?.some(needsFloats)) prepared.distanceType = "float64";
    const askedAt = performance.now();
    const warm = this.memory?.distanceType === prepared.distanceType ? this.started : undefined;
    let started = warm ?? (await this.start());
    const { caller, profile: known } = started;
    started = this.started = {
      caller,
      profile: await prepared.profileFor(query, (request) => this.surveyAgain(caller, request)),
    };
    const prepareMs = prepared.prepareMs + (warm && started.profile === known ? 0 : performance.now() - askedAt);
    let found = await this.searchOnce(started, stepped, signal);
    while (found.overflow !== undefined) {
      if (this.memory?.distanceType === "float64") throw this.tooFar(sources[0], found.overflow, started.profile);
      prepared.distanceType = "float64";
      const restartedAt = performance.now();
      started = await this.start();
      found = await this.searchOnce(started, stepped, signal, found.solveMs + performance.now() - restartedAt);
    }
    const { module, distanceType } = started.caller.memory;
    const stats = statsOf(prepared.settings, query, {
      threads,
      threadsPerSource: this.threads,
      kernel: module && prepared.method.runsInKernel ? "wasm" : "js",
      ...{ distanceType, prepareMs, solveMs: found.solveMs },
      ...(prepared.hasIndex && { indexed: prepared.method.index !== undefined }),
      ...found.counts,
    });
    return new SolveResult(prepared.graph, query, found.distances, stats, found.branches);
  }

  private async startThreads(caller: SearchThread, memory: GroupMemory, request?: SurveyRequest) {
    const { pool, threads } = this;
    caller.workspace.initialise();
    if (pool) await this.prepared.method.warmUp?.(caller, () => pool.run(WAKE, Array(threads).fill(undefined)));
    const jobs = Array.from({ length: threads }, (_, thread) => ({ memory, thread, request }));
    const surveys = pool ? await pool.run(JOIN, jobs) : [caller.prepare(0, request)];
    return surveys.filter((part): part is Survey => part !== undefined);
  }

  private async surveyAgain(caller: SearchThread, request: SurveyRequest): Promise<Survey[]> {
    caller.workspace.words[PASS_CURSORS] = 0;
    const jobs = Array.from({ length: this.threads }, (_, thread) => ({ thread, request }));
    try {
      return this.pool ? await this.pool.run(SURVEY, jobs) : [caller.survey(0, request)];
    } catch (error) {
      await this.stop();
      throw error;
    }
  }

  /** Gives the distances, or a node whose distance did not fit. The time is that of searching and of resetting. */
  private async searchOnce(
    { caller, profile: ofGraph }: Started,
    query: SteppedQuery,
    signal?: AbortSignal,
    lostMs = 0,
  ) {
    const hasFractions =
      this.prepared.method.index?.tolerance || query.sourceDistances?.every(Number.isInteger) === false;
    const profile = hasFractions ? { ...ofGraph, allWhole: false } : ofGraph;
    const job = { profile, maxDistance: query.maxDistance, pathEnds: query.pathEnds };
    // Without this turn of the event loop, a row of searches would keep out timers, input and the abort itself.
    await setImmediate();
    signal?.throwIfAborted();
    try {
      const startedAt = process.hrtime.bigint();
      const parts = caller.open(query, profile)
        ? await this.runThreads(caller, job, signal)
        : [caller.finish(WHOLE, job)];
      const found = signal?.aborted ? undefined : this.collect(caller, profile, query, parts as SummaryPart[]);
      const resetAt = process.hrtime.bigint();
      await this.reset(caller);
      if (found) {
        const searchMs = Math.max(...(parts as SummaryPart[]).map((part) => msBetween(startedAt, part.finishedAt)));
        return { solveMs: lostMs + searchMs + msBetween(resetAt, process.hrtime.bigint()), ...found };
      }
    } catch (error) {
      // The threads were ended wherever they stood, so nothing that they shared can be trusted.
      await this.stop();
      throw error;
    }
    throw signal?.reason;
  }

  /** After an abort, some of the parts are missing. */
  private async runThreads(caller: SearchThread, job: SearchJob, signal?: AbortSignal) {
    const jobs = Array.from({ length: this.threads }, (_, thread) => ({ thread, ...job }));
    if (!this.pool) return [caller.search(0, job)];
    if (!signal) return this.pool.run(SEARCH, jobs);
    const lastResort = new AbortController();
    let timer: NodeJS.Timeout | undefined;
    const abort = (): void => {
      Atomics.store(caller.workspace.words, ABORTED, 1);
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

  private collect({ workspace, kernel }: SearchThread, profile: GraphProfile, query: Query, parts: SummaryPart[]) {
    const overflowing = parts.find(({ overflow }) => overflow !== NO_OVERFLOW);
    if (overflowing) return { overflow: overflowing.overflow };
    const { reached, maxDistance, checksum } = joinParts(workspace, kernel, parts, profile);
    const [extracted, stale, swept] = [EXTRACTED, STALE, SWEPT].map((field) => workspace.total(field));
    const counts = { reached, maxDistance, checksum, extracted, stale, swept };
    return {
      counts,
      distances: copyDistances(workspace, query, reached, this.prepared.method.index?.tolerance),
      branches: parts[0].branches,
    };
  }

  private async reset(caller: SearchThread): Promise<void> {
    if (caller.method.overwritesAll) return;
    let touched = 0;
    caller.workspace.forEachTouched(0, 1, (from, to) => {
      touched += to - from;
    });
    if (!this.pool || touched <= RESET_ALONE) return caller.reset(WHOLE);
    const shares = Array.from({ length: this.threads }, (_, index) => ({ index, count: this.threads }));
    await this.pool.run(RESET, shares);
  }

  private tooFar(source: number, node: number, { allWhole }: GraphProfile): MqssspError {
    const { graph } = this.prepared;
    const limit = allWhole ? "2^53, past which whole numbers are not exact" : "the largest 64-bit float";
    const ends = `from ${quote(graph.idAt(source))} to ${quote(graph.idAt(node))}`;
    return new MqssspError("LIMIT_EXCEEDED", `the distance ${ends} exceeds ${limit}; scale the weights down`);
  }
}
