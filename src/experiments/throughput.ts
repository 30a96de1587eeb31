import { Arena } from "../threads/arena.js";
import { requireMemory } from "../threads/memory.js";
import { ThreadPool } from "../threads/pool.js";
import type { JobOptions } from "../threads/progress.js";
import { defineTask } from "../threads/task.js";
import { type Machine, thisMachine } from "./measuring/machine.js";
import { spreadOf, sum } from "./measuring/statistics.js";
import { canTakeTurns, groupsOf, turnsOf } from "./measuring/turns.js";
import { layOutWorkload, queueBytes, type Workload } from "./measuring/workload.js";
import { type Cell, commonSettings } from "./sweep.js";
import type { runThread, ThreadRun, ThroughputSetup } from "./throughput/task.js";

// That module binds itself to a worker's queue as it loads, so this thread must not import it.
const RUN_THREAD = defineTask("experiments/throughput/task.js", {
  runThread: async (input: Parameters<typeof runThread>[0]) => (await import("./throughput/task.js")).runThread(input),
});
const WARM_UP_SECONDS = 0.2;

export interface ThroughputPlan {
  readonly prefill: number;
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
  /** Of all runs together. They include the failed deletions. */
  readonly operations: number;
  readonly failedDeletions: number;
  readonly relaxation: number;
}

/** From the first start to the last end, so that threads that take turns on a core do not count as parallel. */
function rateOf(threadRuns: readonly ThreadRun[]): number {
  const startedAt = Math.min(...threadRuns.map((run) => run.startedAt));
  const endedAt = Math.max(...threadRuns.map((run) => run.endedAt));
  return Math.round((1e9 * sum(threadRuns.map((run) => run.operations))) / (endedAt - startedAt));
}

/** A cell's queue, and the threads that work on it. */
function poolFor(workload: Workload): ThreadPool {
  requireMemory(queueBytes(workload), "the prefilled queue");
  const buffer = Arena.allocate((arena) => layOutWorkload(arena, workload));
  const setup: ThroughputSetup = { ...workload, buffer, origin: process.hrtime.bigint() };
  return new ThreadPool(workload.cell.threads, setup);
}

/** Each cell's timed runs. A first, short round warms up. */
async function runInRounds(cells: readonly Cell[], plan: ThroughputPlan, job: JobOptions): Promise<ThreadRun[][][]> {
  const pools = cells.map((cell) => poolFor({ cell, prefill: plan.prefill }));
  const runs = cells.map((): ThreadRun[][] => []);
  try {
    for (const { round, index, done, total } of turnsOf(cells.length, 1 + plan.repeat)) {
      job.onProgress?.({ stage: "measuring", done, total });
      const seconds = round === 0 ? Math.min(WARM_UP_SECONDS, plan.seconds) : plan.seconds;
      const inputs = Array.from({ length: cells[index].threads }, (_, thread) => ({ thread, seconds }));
      const threadRuns = await pools[index].run(RUN_THREAD, inputs, job.signal);
      if (round > 0) runs[index].push(threadRuns);
    }
    return runs;
  } finally {
    await Promise.all(pools.map((pool) => pool.close()));
  }
}

function summarise(cell: Cell, plan: ThroughputPlan, runs: readonly ThreadRun[][]): ThroughputRow {
  const rates = runs.map(rateOf);
  const { least, most } = spreadOf(rates);
  return {
    bench: "throughput",
    ...commonSettings(cell),
    ...plan,
    operationsPerSecond: Math.round(sum(rates) / rates.length),
    minOperationsPerSecond: least,
    maxOperationsPerSecond: most,
    operations: sum(runs.flat().map((run) => run.operations)),
    failedDeletions: sum(runs.flat().map((run) => run.failedDeletions)),
    ...thisMachine(),
    relaxation: cell.relaxation ?? 0,
  };
}

/** Yields a row for each cell, in their order. The cells take turns, as many of them as can be kept ready. */
export async function* measureThroughput(
  cells: readonly Cell[],
  plan: ThroughputPlan,
  job: JobOptions,
): AsyncGenerator<ThroughputRow> {
  const bytesOf = (cell: Cell): number => queueBytes({ cell, prefill: plan.prefill });
  for (const group of groupsOf(cells, (some) => canTakeTurns(some, sum(some.map(bytesOf))))) {
    const runs = await runInRounds(group, plan, job);
    yield* group.map((cell, index) => summarise(cell, plan, runs[index]));
  }
}
