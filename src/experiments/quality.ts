import { setMaxListeners } from "node:events";
import { formatCount } from "../errors/text.js";
import type { StickyRule } from "../queue/settings.js";
import { Arena } from "../threads/arena.js";
import { availableCpus } from "../threads/cpus.js";
import { affordableThreads, requireMemory } from "../threads/memory.js";
import { ThreadPool } from "../threads/pool.js";
import type { JobOptions } from "../threads/progress.js";
import { defineTask } from "../threads/task.js";
import { type Machine, thisMachine } from "./measuring/machine.js";
import { type Distribution, rounded, type Tail } from "./measuring/statistics.js";
import { layOutWorkload, queueBytes, type WorkloadPlan } from "./measuring/workload.js";
import { layOutLogFor, placesPerThread, type RecordedWorkload } from "./quality/recorder.js";
import { evaluate, type QualitySetup, recordInTurn, recordThread } from "./quality/task.js";
import { estimatedMean, longRunMean, queueCountOf } from "./quality/theory.js";
import { type Cell, commonSettings, optionalSettings } from "./sweep.js";

const TASKS = "experiments/quality/task.js";
const RECORD_THREAD = defineTask(TASKS, { recordThread });
const RECORD_IN_TURN = defineTask(TASKS, { recordInTurn });
const EVALUATE = defineTask(TASKS, { evaluate });

/** 13 in the log, and the rest in the replay. */
const BYTES_PER_OPERATION = 40;

export interface QualityPlan extends WorkloadPlan {
  readonly deletions: number;
  /** Whether the handles take turns on one thread. */
  readonly simulate: boolean;
}

export type Measure = "RankError" | "Delay";
type Figures<Name extends Measure> = Record<`${Exclude<keyof Distribution, "tail">}${Name}`, number>;

export interface QualityRow extends Cell, QualityPlan, Machine, Readonly<Figures<Measure>> {
  readonly bench: "quality";
  /** This and the next are null for the rivals. */
  readonly estimatedMean: number | null;
  readonly longRunMean: number | null;
  readonly failedDeletions: number;
  readonly rankErrorTail: Tail;
  readonly delayTail: Tail;
  readonly relaxation: number;
  readonly stickyRule: StickyRule;
}

function figuresOf<Name extends Measure>(name: Name, { tail: _, ...figures }: Distribution): Figures<Name> {
  return Object.fromEntries(Object.entries(figures).map(([figure, value]) => [figure + name, value])) as Figures<Name>;
}

const placesOf = (workload: RecordedWorkload): number => workload.cell.threads * placesPerThread(workload);
const bytesOf = (workload: RecordedWorkload): number => queueBytes(workload) + BYTES_PER_OPERATION * placesOf(workload);

function allocate(workload: RecordedWorkload): QualitySetup {
  requireMemory(bytesOf(workload), `a log of ${formatCount(placesOf(workload))} operations`);
  return {
    ...workload,
    queueBuffer: Arena.allocate((arena) => layOutWorkload(arena, workload)),
    logBuffer: Arena.allocate((arena) => layOutLogFor(arena, workload)),
    origin: process.hrtime.bigint(),
  };
}

async function measureCell(cell: Cell, plan: QualityPlan, job: JobOptions): Promise<QualityRow> {
  const { signal, onProgress } = job;
  const setup = allocate({ cell, ...plan });
  const parts = Array.from({ length: cell.threads }, (_, thread) => ({ setup, thread }));
  // A simulation and the replay run on a worker too, where an abort can stop them.
  const pool = new ThreadPool(plan.simulate ? 1 : cell.threads);
  try {
    onProgress?.({ stage: "recording", done: 0, total: 2 });
    await (plan.simulate ? pool.run(RECORD_IN_TURN, [setup], signal) : pool.run(RECORD_THREAD, parts, signal));
    onProgress?.({ stage: "replaying", done: 1, total: 2 });
    const [{ rankError, delay, failed }] = await pool.run(EVALUATE, [setup], signal);
    const { workload = "uniform", ...size } = plan;
    const queues = queueCountOf(cell);
    return {
      bench: "quality",
      ...commonSettings(cell),
      ...size,
      ...figuresOf("RankError", rankError),
      ...figuresOf("Delay", delay),
      estimatedMean: queues === undefined ? null : estimatedMean(queues),
      longRunMean: queues === undefined ? null : rounded(longRunMean(queues)),
      failedDeletions: failed,
      ...thisMachine(),
      rankErrorTail: rankError.tail,
      delayTail: delay.tail,
      ...optionalSettings(cell),
      workload,
    };
  } finally {
    await pool.close();
  }
}

/** A simulation takes one CPU and does not depend on timing, so several run at once, in a quarter of the memory. */
function cellsAtOnce(cells: readonly Cell[], plan: QualityPlan): number {
  const bytes = cells.reduce((most, cell) => Math.max(most, bytesOf({ cell, ...plan })), 0);
  let count = plan.simulate ? availableCpus() : 1;
  while (count > 1 && affordableThreads(count, 4 * count * bytes) < count) count--;
  return count;
}

/** Yields a row for each cell, in their order. */
export async function* measureQuality(
  cells: readonly Cell[],
  plan: QualityPlan,
  job: JobOptions,
): AsyncGenerator<QualityRow> {
  const stopper = new AbortController();
  const signal = job.signal ? AbortSignal.any([job.signal, stopper.signal]) : stopper.signal;
  const atOnce = cellsAtOnce(cells, plan);
  setMaxListeners(0, signal);
  const running: Promise<QualityRow>[] = [];
  try {
    for (const cell of cells) {
      const row = measureCell(cell, plan, { ...job, signal });
      // A failure is reported when its turn comes; until then it must not count as unhandled.
      row.catch(() => undefined);
      if (running.push(row) === atOnce) yield running.splice(0, 1)[0];
    }
    yield* running;
  } finally {
    stopper.abort();
    await Promise.allSettled(running);
  }
}
