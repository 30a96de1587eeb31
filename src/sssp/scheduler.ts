import { setMaxListeners } from "node:events";
import { checkChoice } from "../errors/check.js";
import { MqssspError } from "../errors/errors.js";
import { option } from "../errors/option-names.js";
import type { Graph } from "../graph/graph.js";
import { affordableThreads, fitsInMemory, requireMemory } from "../threads/memory.js";
import type { ThreadPool } from "../threads/pool.js";
import { PARALLEL_MODES, type SolveManyOptions, type SolverSettings } from "./options.js";
import { PreparedGraph } from "./prepared-graph.js";
import type { Query } from "./query.js";
import type { SolveResult } from "./result/result.js";
import type { SearchMethod } from "./search/method.js";
import { ALL_THREADS, type Demand, ThreadSlots } from "./thread-slots.js";
import { WorkerGroup } from "./worker-group.js";
import { searchBytes } from "./workspace/workspace.js";

/** So many searches for each thread are kept ahead of their reader, so that a slow one holds nobody up. */
const SEARCHES_AHEAD = 2;

export interface ScheduleOptions extends Pick<SolveManyOptions, "parallel" | "signal"> {
  /** For searches that run one after another. The default is all threads. */
  readonly demand?: Demand;
}

interface Direction {
  readonly prepared: PreparedGraph;
  /** By slot. */
  readonly groups: Map<number, WorkerGroup>;
}

export const closedError = (): MqssspError =>
  new MqssspError("CLOSED", "the solver is closed; create another with createSolver");

/** Runs searches in the order in which they were asked for: one on all threads, or one for each thread. */
export class Scheduler {
  readonly graph: Graph;
  private readonly settings: SolverSettings;
  private readonly method: SearchMethod;
  private readonly slots: ThreadSlots;
  /** By method and direction. Each is set up on first use. */
  private readonly directions = new Map<string, Direction>();
  private foundRoomAcross = false;
  private closing: Promise<void> | undefined;

  constructor(graph: Graph, settings: SolverSettings, method: SearchMethod) {
    this.graph = graph;
    this.settings = settings;
    this.method = method;
    this.slots = new ThreadSlots(settings.threads);
  }

  requireOpen(): void {
    if (this.closing) throw closedError();
  }

  /** Starts the threads ahead of the first full search. */
  prepare(reverse: boolean): Promise<void> {
    const { method } = this;
    return this.slots.run("all", async (slot) => {
      const { prepared } = this.direction(method, reverse);
      const startedAt = performance.now();
      await this.group(slot, method, reverse).start();
      prepared.prepareMs += performance.now() - startedAt;
    });
  }

  /** `threads` is how many are at work for the whole call, if they are more than those of this search. */
  async search(query: Query, signal?: AbortSignal, demand: Demand = "all", threads?: number): Promise<SolveResult> {
    this.requireOpen();
    const granted = demand === "spare" && !this.hasRoomAcross() ? "all" : demand;
    const job = async (slot: number): Promise<SolveResult> => {
      const run = (method: SearchMethod) => this.group(slot, method, query.reverse).search(query, signal, threads);
      return this.method.dispatch?.(query, run) ?? run(this.method);
    };
    return this.slots.run(granted, job, signal);
  }

  /** In the order of the queries. */
  async *searchEach(
    queries: readonly Query[],
    { parallel, signal, demand }: ScheduleOptions,
  ): AsyncGenerator<SolveResult, void> {
    const isAcross = queries.length >= this.method.fewestAcross(this.settings.threads) && this.hasRoomAcross();
    const mode = checkChoice(option("parallel"), parallel ?? (isAcross ? "across" : "within"), PARALLEL_MODES);
    if (mode === "across") yield* this.searchAcross(queries, signal);
    else for (const query of queries) yield await this.search(query, signal, demand);
  }

  /** The workers that search together, if they have been started and are several. */
  jointPool(reverse: boolean): ThreadPool | undefined {
    return this.directions.get(`${this.method.name} ${reverse}`)?.groups.get(ALL_THREADS)?.pool;
  }

  /** Lets the searches that were asked for finish, and refuses all later ones. */
  close(): Promise<void> {
    this.closing ??= this.slots.run("all", async () => {
      for (const { prepared, groups } of this.directions.values()) {
        await Promise.all([...groups.values()].map((group) => group.stop()));
        prepared.allocator.close();
      }
    });
    return this.closing;
  }

  private direction(method: SearchMethod, reverse: boolean): Direction {
    const { graph, settings, directions } = this;
    const key = `${method.name} ${reverse}`;
    const direction = directions.get(key) ?? {
      prepared: new PreparedGraph(graph, reverse, settings, method),
      groups: new Map(),
    };
    directions.set(key, direction);
    return direction;
  }

  private group(slot: number, method: SearchMethod, reverse = false): WorkerGroup {
    const { prepared, groups } = this.direction(method, reverse);
    const threads = slot === ALL_THREADS && method.isParallel ? this.settings.threads : 1;
    // A group of one thread serves the first slot too.
    const key = threads === 1 ? Math.max(0, slot) : slot;
    const group = groups.get(key) ?? new WorkerGroup(prepared, threads);
    groups.set(key, group);
    return group;
  }

  private bytesAcross(): number {
    return searchBytes(this.graph.csr.memory, (1 + SEARCHES_AHEAD) * this.settings.threads);
  }

  /** Whether there is memory for a workspace and a worker in each slot. Once they run, they would count twice. */
  private hasRoomAcross(): boolean {
    const [{ threads }, bytes] = [this.settings, this.bytesAcross()];
    this.foundRoomAcross ||= fitsInMemory(2 * bytes) && affordableThreads(threads, bytes) === threads;
    return this.foundRoomAcross;
  }

  private async *searchAcross(queries: readonly Query[], signal?: AbortSignal): AsyncGenerator<SolveResult, void> {
    const threads = Math.min(this.settings.threads, queries.length);
    requireMemory(this.bytesAcross(), `a search of its own for each of ${threads} threads`);
    const stopper = new AbortController();
    const stop = (): void => stopper.abort(signal?.reason);
    const ahead: Promise<SolveResult>[] = [];
    setMaxListeners(0, stopper.signal);
    signal?.addEventListener("abort", stop);
    try {
      for (let asked = 0; asked < queries.length || ahead.length > 0; ) {
        signal?.throwIfAborted();
        this.requireOpen();
        while (asked < queries.length && ahead.length < SEARCHES_AHEAD * threads) {
          const result = this.search(queries[asked++], stopper.signal, "one", threads);
          // A failure is reported when its turn comes; until then it must not count as unhandled.
          result.catch(() => undefined);
          ahead.push(result);
        }
        yield await (ahead.shift() as Promise<SolveResult>);
      }
    } finally {
      signal?.removeEventListener("abort", stop);
      stopper.abort();
    }
  }
}
