/* What is known of a MultiQueue of n queues without stickiness. */
import type { Cell } from "../sweep.js";

/** n, which is 1 for the locked heap. Undefined for the rivals, of which this theory says nothing. */
export function queueCountOf({ queue, queueFactor, threads }: Cell): number | undefined {
  if (queue === "locked") return 1;
  return queueFactor > 0 ? queueFactor * threads : undefined;
}

/** Williams, Sanders and Dementiev's estimate of the mean rank error and the mean delay. One queue is exact. */
export const estimatedMean = (queues: number): number => (queues === 1 ? 0 : queues / 2);

/** Their estimate of the share of rank errors, or of delays, that are `bound` or more. */
export const estimatedShare = (queues: number, bound: number): number => Math.max(0, 1 - 2 / queues) ** bound;

/** The inverse: the bound that this share of them reaches. */
export const estimatedBound = (queues: number, share: number): number => Math.log(share) / Math.log(1 - 2 / queues);

/** Walzer and Williams's exact mean rank error in the long run: 5n/6 − 1 + 1/(6n). */
export const longRunMean = (queues: number): number => ((5 * queues - 1) * (queues - 1)) / (6 * queues);
