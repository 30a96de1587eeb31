/*
 * What the threads do with a queue, once they have prefilled it.
 *
 *   uniform      The paper's: each inserts a uniform 32-bit key or deletes, at random.
 *   monotonic    Each deletes a key, and inserts that key plus a random step, as Dijkstra's algorithm does.
 *   fill-drain   They only delete, until the queue is empty.
 */

import { checkChoice } from "../../errors/check.js";
import { MqssspError } from "../../errors/errors.js";
import { option } from "../../errors/option-names.js";
import { bytesPerEntry, type ConcurrentQueue, layOutConcurrentQueue } from "../../queue/concurrent-queue.js";
import type { ElementHandle } from "../../queue/element-handle.js";
import type { QueuePlan } from "../../queue/queue-set.js";
import { ELEMENT_KINDS } from "../../queue/settings.js";
import { Random } from "../../random/random.js";
import type { Arena, KeyType } from "../../threads/arena.js";
import { Barrier } from "../../threads/barrier.js";
import type { Cell } from "../sweep.js";

export const WORKLOADS = ["uniform", "monotonic", "fill-drain"] as const;
export type WorkloadKind = (typeof WORKLOADS)[number];

export interface WorkloadPlan {
  readonly prefill: number;
  /** Absent for `uniform`, since a stored job is known by its plan, and older ones do not have it. */
  readonly workload?: WorkloadKind;
}

export interface Workload extends WorkloadPlan {
  readonly cell: Cell;
}

const LARGEST_STEP = 2 ** 20;

export const firstKey = (workload: WorkloadKind | undefined, random: Random): number =>
  workload === "monotonic" ? 1 + random.below(LARGEST_STEP) : random.int32();

export const nextMonotonicKey = (deleted: number, random: Random): number => deleted + random.below(LARGEST_STEP + 1);

/** The size is a random walk from the prefill, which takes about 10^12 steps to stray this far. */
const HEADROOM = 2 ** 20;

/** Twice the prefill, because the entries do not spread evenly over the queues. */
const capacityFor = (prefill: number): number => 2 * prefill + HEADROOM;

const kindOf = (cell: Cell) => checkChoice(option("queue"), cell.queue, ELEMENT_KINDS);

/** A key of 64 bits makes an entry at most half as large again. */
export const queueBytes = ({ cell, prefill }: Workload, keyType: KeyType = "int32"): number =>
  (keyType === "int32" ? 1 : 1.5) * bytesPerEntry(kindOf(cell)) * capacityFor(prefill);

export function layOutWorkload(
  arena: Arena,
  { cell, prefill }: Workload,
  keyType: KeyType = "int32",
): { queue: ConcurrentQueue; barrier: Barrier } {
  const plan: QueuePlan = { ...cell, kind: kindOf(cell), keyType, capacity: capacityFor(prefill) };
  return { queue: layOutConcurrentQueue(arena, plan), barrier: new Barrier(arena, cell.threads) };
}

/** A thread's part of `total`. The parts differ by one at most. */
export const shareOf = (total: number, thread: number, threads: number): number =>
  Math.floor((total + thread) / threads);

/** Draws a thread's keys and operations. The handles use the streams from 0 up, so these count down. */
export const workloadRandom = (seed: number, thread: number): Random => new Random(seed, -1 - thread);

export function insert(handle: ElementHandle, key: number, value: number): void {
  if (!handle.tryPush(key, value)) throw new MqssspError("LIMIT_EXCEEDED", "the queue ran full; use a larger prefill");
}

/** One clock for all threads, unlike `performance.now`, whose origin is a thread's own on some versions of Node. */
export const nanosecondsSince = (origin: bigint): number => Number(process.hrtime.bigint() - origin);
