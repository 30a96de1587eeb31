/* A sweep's distances on their way out of the kernel's memory: in slices, which stay in a core's cache. */
import { arrivalOf, type Hierarchy } from "../../graph/hierarchy.js";
import { addressOf, type HierarchyKernel } from "../../hierarchy/kernel-loader.js";
import type { Arena, KeyArray, KeyType } from "../../threads/arena.js";

export const SLICE_NODES = 2 ** 13;

export const layOutSlice = (arena: Arena, keyType: KeyType) => ({
  keys: arena.keys(keyType, SLICE_NODES),
  totals: arena.float64(3),
});

export type Slice = ReturnType<typeof layOutSlice>;

export interface Tally {
  readonly keys: KeyArray;
  readonly reached: number;
  readonly largest: number;
  readonly sum: number;
}

/** Of the first `count` keys. The sum goes on from `sumSoFar`. */
export function tallyOf(kernel: HierarchyKernel, { keys, totals }: Slice, count: number, sumSoFar = 0): Tally {
  kernel.tally(addressOf(keys), count, sumSoFar, addressOf(totals));
  return { keys: keys.subarray(0, count), reached: totals[0], largest: totals[1], sum: totals[2] };
}

/** The nodes `from` to `to`, with the zones apart. `entry` is the place in `rankOf` of a slice's first node. */
export function* slicesOf(hierarchy: Hierarchy, zoneCount: number, side: number, from: number, to: number) {
  for (let first = from, count = 0; first < to; first += count) {
    count = Math.min(SLICE_NODES, (first < zoneCount ? Math.min(to, zoneCount) : to) - first);
    yield { first, count, entry: arrivalOf(hierarchy, zoneCount, side, first) };
  }
}
