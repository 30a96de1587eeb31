import { workerData } from "node:worker_threads";
import type { Random } from "../../random/random.js";
import { Arena } from "../../threads/arena.js";
import {
  insert,
  layOutWorkload,
  nanosecondsSince,
  shareOf,
  type Workload,
  workloadRandom,
} from "../measuring/workload.js";

export interface ThroughputSetup extends Workload {
  readonly buffer: SharedArrayBuffer;
  readonly origin: bigint;
}

/** What one thread did in one run. Times are nanoseconds since the setup's origin. */
export interface ThreadRun {
  readonly operations: number;
  readonly failedDeletions: number;
  readonly startedAt: number;
  readonly endedAt: number;
}

const OPERATIONS_PER_CLOCK_READING = 1024;

// A worker serves one queue for all its life, which lets V8 compile the operations for those very arrays.
const setup: ThroughputSetup = workerData;
const { queue, barrier } = layOutWorkload(new Arena(setup.buffer), setup);
const handle = queue.createHandle();

/** Returns how many deletions failed. */
function operate(random: Random): number {
  let failed = 0;
  for (let step = 0; step < OPERATIONS_PER_CLOCK_READING; step++) {
    if (random.int32() < 0) insert(handle, random.int32(), step);
    else if (!handle.tryPop()) failed++;
  }
  return failed;
}

export function runThread({ thread, seconds }: { thread: number; seconds: number }): ThreadRun {
  const { cell, prefill, origin } = setup;
  const random = workloadRandom(cell.seed, thread);
  handle.start(thread);
  if (thread === 0) queue.clear();
  barrier.wait();
  for (let left = shareOf(prefill, thread, cell.threads); left > 0; left--) insert(handle, random.int32(), left);
  barrier.wait();
  const startedAt = nanosecondsSince(origin);
  const run = { operations: 0, failedDeletions: 0, startedAt, endedAt: startedAt };
  while (run.endedAt - startedAt < seconds * 1e9) {
    run.failedDeletions += operate(random);
    run.operations += OPERATIONS_PER_CLOCK_READING;
    run.endedAt = nanosecondsSince(origin);
  }
  return run;
}
