import type { Csr } from "../../graph/csr.js";
import type { KeyArray } from "../../threads/arena.js";
import { unreachedIn } from "../result/distances.js";
import type { GraphProfile } from "./profile.js";

const LARGEST_EXACT = 2 ** 53;

export const NO_OVERFLOW = -1;

const limitOf = (distances: KeyArray, { allWhole }: GraphProfile): number =>
  Math.min(unreachedIn(distances), allWhole ? LARGEST_EXACT : Infinity);

/** The arcs need looking at only if the largest distance and the largest weight together could reach the limit. */
export function mayOverflow(distances: KeyArray, profile: GraphProfile, largest: number, bound: number): boolean {
  return Math.min(bound, largest + profile.largest) >= limitOf(distances, profile);
}

/** A neighbour of these tails, within `bound`, whose distance did not fit the array, or did not fit exactly. */
export function findOverflow(
  { firstOut, head, weight, arcShift }: Csr,
  distances: KeyArray,
  profile: GraphProfile,
  tails: { from: number; to: number },
  bound: number,
): number {
  const unreached = unreachedIn(distances);
  const limit = limitOf(distances, profile);
  for (let tail = tails.from; tail < tails.to; tail++) {
    const distance = distances[tail];
    if (distance === unreached || distance + profile.largest < limit) continue;
    for (let arc = firstOut[tail]; arc < firstOut[tail + 1]; arc++) {
      const neighbour = head[arc << arcShift];
      const arcWeight = weight[arc << arcShift];
      if (distance + arcWeight > bound || distances[neighbour] < limit) continue;
      if (distances[neighbour] === unreached || distances[neighbour] > limit) return neighbour;
      // 2^53 + 1 rounds to 2^53, and only a subtraction tells them apart.
      if (distance + arcWeight === limit && limit - distance !== arcWeight) return neighbour;
    }
  }
  return NO_OVERFLOW;
}
