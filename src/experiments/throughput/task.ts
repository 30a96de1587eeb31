import { workerData } from "node:worker_threads";
import type { Random } from "../../random/random.js";
import { Arena, type KeyType } from "../../threads/arena.js";
import {
  firstKey,
  insert,
  layOutWorkload,
  nanosecondsSince,
  nextMonotonicKey,
  shareOf,
  type Workload,
  workloadRandom,
} from "../measuring/workload.js";

export interface ThroughputSetup extends Workload {
  readonly keyType: KeyType;
  readonly buffer: SharedArrayBuffer;
  readonly origin: bigint;
}

interface Counts {
  operations: number;
  failedDeletions: number;
}

/** What one thread did between two barriers. Times are nanoseconds since the setup's origin. */
export interface Phase extends Readonly<Counts> {
  readonly startedAt: number;
  readonly endedAt: number;
}

const OPERATIONS_PER_CLOCK_READING = 1024;

// A worker serves one queue for all its life, which lets V8 compile the operations for those very arrays.
const setup: ThroughputSetup = workerData;
const { cell, prefill, workload, origin } = setup;
const { queue, barrier } = layOutWorkload(new Arena(setup.buffer), setup, setup.keyType);
const handle = queue.createHandle();

function fill(counts: Counts, random: Random, share: number): void {
  for (let left = share; left > 0; left--) insert(handle, firstKey(workload, random), left);
  counts.operations += share;
}

function operateUniformly(counts: Counts, random: Random): void {
  for (let step = 0; step < OPERATIONS_PER_CLOCK_READING; step++) {
    if (random.int32() < 0) insert(handle, random.int32(), step);
    else if (!handle.tryPop()) counts.failedDeletions++;
  }
  counts.operations += OPERATIONS_PER_CLOCK_READING;
}

function operateMonotonically(counts: Counts, random: Random): void {
  for (let step = 0; step < OPERATIONS_PER_CLOCK_READING; step += 2) {
    if (handle.tryPop()) {
      insert(handle, nextMonotonicKey(handle.popped.key, random), step);
      counts.operations += 2;
    } else counts.failedDeletions++;
  }
}

/** Ends as a search does, so every entry has come out. */
function drain(counts: Counts, thread: number): void {
  do {
    while (handle.tryPop()) counts.operations++;
    counts.failedDeletions++;
  } while (queue.awaitWork(thread));
}

function timed(work: (counts: Counts, startedAt: number) => void): Phase {
  const counts = { operations: 0, failedDeletions: 0 };
  barrier.wait();
  const startedAt = nanosecondsSince(origin);
  work(counts, startedAt);
  return { ...counts, startedAt, endedAt: nanosecondsSince(origin) };
}

/** Returns the phases that count: the fill and the drain, or else the one after the prefill. */
export function runThread({ thread, seconds }: { thread: number; seconds: number }): Phase[] {
  const random = workloadRandom(cell.seed, thread);
  handle.start(thread);
  if (thread === 0) queue.clear();
  const filling = timed((counts) => fill(counts, random, shareOf(prefill, thread, cell.threads)));
  if (workload === "fill-drain") return [filling, timed((counts) => drain(counts, thread))];
  const operate = workload === "monotonic" ? operateMonotonically : operateUniformly;
  const operating = timed((counts, startedAt) => {
    do operate(counts, random);
    while (nanosecondsSince(origin) - startedAt < seconds * 1e9);
  });
  return [operating];
}
