/* Batches of routes or rows, as any thread answers them, and the workers that take them. */
import { setImmediate } from "node:timers/promises";
import { affordableThreads, allocateShared } from "../../threads/memory.js";
import { ThreadPool } from "../../threads/pool.js";
import { defineTask, type Movable } from "../../threads/task.js";
import type { Endpoint, Query } from "../query.js";
import type { Pairs } from "../questions/routes.js";
import { HierarchySearch, type SearchedMemory } from "./hierarchy-search.js";
import { type Swept, sweepTogether } from "./lane-sweep.js";
import { type Columns, TableSweep } from "./table-sweep.js";

export type Batch =
  | (Pairs & { readonly withPath: boolean })
  | { readonly starts: readonly Endpoint[]; readonly columns: Columns }
  | { readonly queries: readonly Query[] };

export interface Answers extends Movable {
  /** One for each pair, or a row for each start. */
  readonly distances: Float64Array;
  /** The nodes of all paths in a row, and where each path ends. Many small arrays would be slow to send. */
  readonly paths?: { readonly nodes: Int32Array; readonly ends: Int32Array };
  /** One for each query. */
  readonly swept?: readonly (Swept | undefined)[];
}

/** The table whose selection each scratch memory holds. */
const tables = new WeakMap<HierarchySearch, TableSweep>();

export function answerBatch(search: HierarchySearch, batch: Batch): Answers {
  if ("queries" in batch) {
    tables.delete(search);
    const swept = sweepTogether(search, batch.queries);
    const movedBuffers = swept.flatMap((found) => (found?.values?.buffer as ArrayBuffer | undefined) ?? []);
    return { distances: new Float64Array(), swept, movedBuffers };
  }
  if ("columns" in batch) {
    const known = tables.get(search);
    const table = known?.columns.id === batch.columns.id ? known : new TableSweep(search, batch.columns);
    tables.set(search, table);
    return { distances: table.rows(batch.starts) };
  }
  const routes = batch.sources.map((source, pair) => search.route(source, batch.targets[pair], batch.withPath));
  const distances = Float64Array.from(routes, ({ distance }) => distance);
  if (!batch.withPath) return { distances };
  let length = 0;
  const ends = Int32Array.from(routes, ({ nodes }) => (length += nodes?.length ?? 0));
  const all = new Int32Array(length);
  for (const [pair, { nodes }] of routes.entries()) if (nodes) all.set(nodes, ends[pair] - nodes.length);
  return { distances, paths: { nodes: all, ends }, movedBuffers: [all.buffer] };
}

interface Job {
  readonly memories: readonly SearchedMemory[];
  /** One word, which counts the memories that workers have taken. */
  readonly taken: Int32Array;
  readonly batch?: Batch;
}

/** A worker keeps one memory for all its life. */
let own: Promise<HierarchySearch> | undefined;

export async function answerOnWorker({ memories, taken, batch }: Job): Promise<Answers | undefined> {
  own ??= HierarchySearch.open(memories[Atomics.add(taken, 0, 1)]);
  const search = await own;
  return batch && answerBatch(search, batch);
}

const ANSWER = defineTask("sssp/indexed/batches.js", { answerOnWorker });

/** With fewer batches, the calling thread is done before a worker would be up. */
const FEWEST_FOR_WORKERS = 8;
const BATCHES_AHEAD = 2;

interface Workers extends Job {
  readonly pool: ThreadPool;
  isUp: boolean;
  greeted?: Promise<void>;
}

export class BatchRunner {
  private readonly threads: number;
  private readonly local: HierarchySearch;
  private readonly allocate: () => SearchedMemory;
  private readonly running = new Set<Promise<unknown>>();
  private workers: Workers | undefined;

  /** With 0 `threads`, the calling thread does all. */
  constructor(threads: number, local: HierarchySearch, allocate: () => SearchedMemory) {
    this.threads = threads;
    this.local = local;
    this.allocate = allocate;
  }

  /** In their order. The calling thread answers them until the workers are up. `check` throws to stop the job. */
  async *answer(count: number, batchAt: (index: number) => Batch, check: () => void): AsyncGenerator<Answers, void> {
    const ahead: Promise<Answers | undefined>[] = [];
    for (let asked = 0; asked < count || ahead.length > 0; ) {
      check();
      const workers = this.workers ?? (count - asked >= FEWEST_FOR_WORKERS ? this.start() : undefined);
      while (workers?.isUp && count > 1 && asked < count && ahead.length < BATCHES_AHEAD * workers.pool.threads) {
        ahead.push(this.send(workers, batchAt(asked++)));
      }
      if (ahead.length > 0) yield (await ahead.shift()) as Answers;
      else {
        yield answerBatch(this.local, batchAt(asked++));
        if (asked < count) await setImmediate();
      }
    }
  }

  /** For batches that would keep the calling thread busy for long. */
  async startWorkers(): Promise<void> {
    await (this.workers ?? this.start())?.greeted;
  }

  /** Lets the batches under way finish. */
  async close(): Promise<void> {
    await Promise.allSettled(this.running);
    await this.workers?.pool.close();
  }

  private start(): Workers | undefined {
    const threads = affordableThreads(this.threads);
    if (threads === 0) return undefined;
    const memories = Array.from({ length: threads }, this.allocate);
    const workers: Workers = {
      pool: new ThreadPool(threads),
      memories,
      taken: new Int32Array(allocateShared(4)),
      isUp: false,
    };
    this.workers = workers;
    const greetings = memories.map(() => this.send(workers));
    workers.greeted = Promise.all(greetings).then(
      () => {
        workers.isUp = true;
      },
      // Workers that cannot start leave the work to the calling thread.
      () => undefined,
    );
    return workers;
  }

  private send(workers: Workers, batch?: Batch): Promise<Answers | undefined> {
    const { pool, memories, taken } = workers;
    const answers = pool.run(ANSWER, [{ memories, taken, batch }]).then(([reply]) => reply);
    // A failure has ended all workers, and is reported when its turn comes. The next job starts afresh.
    const settled = answers.catch(() => {
      if (batch && this.workers === workers) this.workers = undefined;
    });
    this.running.add(settled);
    settled.then(() => this.running.delete(settled));
    return answers;
  }
}
