import type { KeyArray } from "../support/arena.js";
import { unreachedIn } from "./distances.js";

export interface Summary {
  readonly reached: number;
  readonly maxDistance: number;
  readonly checksum: string;
}

const CHECKSUM_BITS = 62;

/** Forgets the tentative distances beyond `bound`, which a search that stopped early leaves behind. */
export function forgetBeyond(distances: KeyArray, bound: number): void {
  const unreached = unreachedIn(distances);
  if (bound >= unreached) return;
  for (let node = 0; node < distances.length; node++) if (distances[node] > bound) distances[node] = unreached;
}

/** Whole distances are summed exactly, modulo 2^62. Fractions are summed in node order, so every run agrees. */
export function summarize(distances: KeyArray, allWhole: boolean): Summary {
  const unreached = unreachedIn(distances);
  const largestSum = allWhole ? Number.MAX_SAFE_INTEGER : Infinity;
  let reached = 0;
  let maxDistance = 0;
  let sum = 0;
  let carried = 0n;
  for (let node = 0; node < distances.length; node++) {
    const distance = distances[node];
    if (distance === unreached) continue;
    reached++;
    if (distance > maxDistance) maxDistance = distance;
    if (sum > largestSum - distance) {
      carried += BigInt(sum);
      sum = 0;
    }
    sum += distance;
  }
  const checksum = String(allWhole ? BigInt.asUintN(CHECKSUM_BITS, carried + BigInt(sum)) : sum);
  return { reached, maxDistance, checksum };
}
