import type { StickyRule } from "../queue/settings.js";
import { Arena, type KeyType } from "../threads/arena.js";
import { requireMemory } from "../threads/memory.js";
import { ThreadPool } from "../threads/pool.js";
import type { JobOptions } from "../threads/progress.js";
import { defineTask } from "../threads/task.js";
import { type Machine, thisMachine } from "./measuring/machine.js";
import { spreadOf, sum } from "./measuring/statistics.js";
import { canTakeTurns, groupsOf, turnsOf } from "./measuring/turns.js";
import { layOutWorkload, queueBytes, type WorkloadKind, type WorkloadPlan } from "./measuring/workload.js";
import { type Cell, commonSettings, optionalSettings } from "./sweep.js";
import type { Phase, runThread, ThroughputSetup } from "./throughput/task.js";

// That module binds itself to a worker's queue as it loads, so this thread must not import it.
const RUN_THREAD = defineTask("experiments/throughput/task.js", {
  runThread: async (input: Parameters<typeof runThread>[0]) => (await import("./throughput/task.js")).runThread(input),
});
const WARM_UP_SECONDS = 0.2;

export interface ThroughputPlan extends WorkloadPlan {
  /** Of each run. */
  readonly seconds: number;
  readonly repeat: number;
}

export interface ThroughputRow extends Cell, ThroughputPlan, Machine {
  readonly bench: "throughput";
  /** The mean of the runs. */
  readonly operationsPerSecond: number;
  readonly minOperationsPerSecond: number;
  readonly maxOperationsPerSecond: number;
  /** Of all runs together. In the uniform workload they include the failed deletions. */
  readonly operations: number;
  readonly failedDeletions: number;
  readonly relaxation: number;
  /** This and the rest are absent from rows of older releases. */
  readonly stickyRule?: StickyRule;
  readonly workload?: WorkloadKind;
  /** The means of the two phases of `fill-drain`, and null otherwise. */
  readonly insertionsPerSecond?: number | null;
  readonly deletionsPerSecond?: number | null;
}

/** One phase of all threads together. */
interface Span {
  readonly phase: number;
  readonly operations: number;
  readonly failedDeletions: number;
  readonly nanoseconds: number;
}

type Run = readonly Span[];

const totalOf = <Name extends string>(items: readonly Record<Name, number>[], name: Name): number =>
  sum(items.map((item) => item[name]));

/** From the first start to the last end, so that threads that take turns on a core do not count as parallel. */
function spanOf(phase: number, threads: readonly Phase[]): Span {
  const startedAt = Math.min(...threads.map((thread) => thread.startedAt));
  const endedAt = Math.max(...threads.map((thread) => thread.endedAt));
  const [operations, failedDeletions] = [totalOf(threads, "operations"), totalOf(threads, "failedDeletions")];
  return { phase, operations, failedDeletions, nanoseconds: Math.max(1, endedAt - startedAt) };
}

const rateOf = (run: Run): number => Math.round((1e9 * totalOf(run, "operations")) / totalOf(run, "nanoseconds"));

/** Monotonic keys rise for as long as a run lasts, and would outgrow 32 bits. */
const keyTypeOf = ({ workload }: WorkloadPlan): KeyType => (workload === "monotonic" ? "float64" : "int32");
const bytesOf = (cell: Cell, plan: WorkloadPlan): number => queueBytes({ cell, ...plan }, keyTypeOf(plan));

/** A cell's queue, and the threads that work on it. */
function poolFor(cell: Cell, plan: WorkloadPlan): ThreadPool {
  requireMemory(bytesOf(cell, plan), "the prefilled queue");
  const workload = { cell, ...plan, keyType: keyTypeOf(plan) };
  const buffer = Arena.allocate((arena) => layOutWorkload(arena, workload, workload.keyType));
  const setup: ThroughputSetup = { ...workload, buffer, origin: process.hrtime.bigint() };
  return new ThreadPool(cell.threads, setup);
}

/** The threads themselves stop after `seconds`, except in `fill-drain`, which is repeated until that time is up. */
async function runOnce(pool: ThreadPool, { threads }: Cell, seconds: number, { signal }: JobOptions): Promise<Run> {
  const inputs = Array.from({ length: threads }, (_, thread) => ({ thread, seconds }));
  const spans: Span[] = [];
  const endsAt = performance.now() + 1000 * seconds;
  do {
    const byThread = await pool.run(RUN_THREAD, inputs, signal);
    const ofAllThreads = (phase: number): Phase[] => byThread.map((phases) => phases[phase]);
    spans.push(...byThread[0].map((_, phase) => spanOf(phase, ofAllThreads(phase))));
  } while (performance.now() < endsAt);
  return spans;
}

/** Each cell's timed runs. A first, short round warms up. */
async function runInRounds(cells: readonly Cell[], plan: ThroughputPlan, job: JobOptions): Promise<Run[][]> {
  const pools = cells.map((cell) => poolFor(cell, plan));
  const runs = cells.map((): Run[] => []);
  try {
    for (const { round, index, done, total } of turnsOf(cells.length, 1 + plan.repeat)) {
      job.onProgress?.({ stage: "measuring", done, total });
      const seconds = round === 0 ? Math.min(WARM_UP_SECONDS, plan.seconds) : plan.seconds;
      const run = await runOnce(pools[index], cells[index], seconds, job);
      if (round > 0) runs[index].push(run);
    }
    return runs;
  } finally {
    await Promise.all(pools.map((pool) => pool.close()));
  }
}

const meanRateOf = (runs: readonly Run[]): number => Math.round(sum(runs.map(rateOf)) / runs.length);

function summarise(cell: Cell, plan: ThroughputPlan, runs: readonly Run[]): ThroughputRow {
  const { workload = "uniform", ...size } = plan;
  const { least, most } = spreadOf(runs.map(rateOf));
  const rateIn = (phase: number): number | null =>
    workload === "fill-drain" ? meanRateOf(runs.map((run) => run.filter((span) => span.phase === phase))) : null;
  return {
    bench: "throughput",
    ...commonSettings(cell),
    ...size,
    operationsPerSecond: meanRateOf(runs),
    minOperationsPerSecond: least,
    maxOperationsPerSecond: most,
    operations: totalOf(runs.flat(), "operations"),
    failedDeletions: totalOf(runs.flat(), "failedDeletions"),
    ...thisMachine(),
    ...optionalSettings(cell),
    workload,
    insertionsPerSecond: rateIn(0),
    deletionsPerSecond: rateIn(1),
  };
}

/** Yields a row for each cell, in their order. The cells take turns, as many of them as can be kept ready. */
export async function* measureThroughput(
  cells: readonly Cell[],
  plan: ThroughputPlan,
  job: JobOptions,
): AsyncGenerator<ThroughputRow> {
  const fits = (some: readonly Cell[]): boolean => canTakeTurns(some, sum(some.map((cell) => bytesOf(cell, plan))));
  for (const group of groupsOf(cells, fits)) {
    const runs = await runInRounds(group, plan, job);
    yield* group.map((cell, index) => summarise(cell, plan, runs[index]));
  }
}
