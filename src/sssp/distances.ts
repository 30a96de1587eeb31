import type { KeyArray, KeyType } from "../support/arena.js";

/** What a distance array holds for a node that no path has reached. No sum at or above it is ever stored. */
export const UNREACHED: Record<KeyType, number> = { int32: 2 ** 31 - 1, float64: Infinity };

export function unreachedIn(distances: KeyArray): number {
  return UNREACHED[distances instanceof Int32Array ? "int32" : "float64"];
}

export const NO_TARGET = -1;

/** One search, in node indices. */
export interface Query {
  readonly source: number;
  readonly target: number;
  readonly maxDistance: number;
}

/** The largest distance that still matters. A plain read is safe: any distance ever stored is an upper bound. */
export function boundOf({ target, maxDistance }: Query, distances: KeyArray): number {
  return target === NO_TARGET ? maxDistance : Math.min(maxDistance, distances[target]);
}
