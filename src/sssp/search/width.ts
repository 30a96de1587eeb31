/* How wide the buckets are at the start of a phase, and how long one thread works alone after a halt. */
import { BATCH_ENTRIES, SMALL_BATCHES, WASTEFUL } from "../../kernel/layout.js";
import type { KeyType } from "../../threads/arena.js";
import type { GraphProfile } from "./profile.js";

/** Below this many entries, a frontier is quicker to work on alone. */
export const PARALLEL_FRONTIER = 64;

const SHORTEST_STINT = 256;
const LONGEST_STINT = 2 ** 30;
/** A parallel phase has paid for its halt if it extracted this many times the entries that the halt had to move. */
const PAYING_FACTOR = 16;
/** Wider buckets can fill batches only if this many entries wait for each thread. */
const ROOMY_FRONTIER = 128;

/** A width is a power of two between these, so that finding a key's bucket is a shift or an exact product. */
const EXPONENTS: Record<KeyType, [number, number]> = { int32: [0, 30], float64: [-1000, 1000] };

export function usableWidth(width: number, type: KeyType): number {
  const [least, most] = EXPONENTS[type];
  return 2 ** Math.max(least, Math.min(most, Math.round(Math.log2(width))));
}

/** A graph with hubs is crossed in a few steps, so its buckets are full enough when they are much narrower. */
const HUB_NARROWING = 1 / 16;

/** Light arcs stay within a bucket, where order is lost. With this few of them, the runs of such arcs are short. */
export function firstWidth({ light, hasHubs }: GraphProfile): number {
  return light * (hasHubs ? HUB_NARROWING : 1);
}

/** `pace` is how far the keys advanced in the exact stint for each node that a thread would have extracted. */
export function nextWidth(width: number, reason: number, pace: number, frontierPerThread: number): number {
  const fillingWidth = pace * BATCH_ENTRIES;
  if (reason === WASTEFUL) return Math.min(width / 2, fillingWidth || width);
  if (reason !== SMALL_BATCHES || frontierPerThread < ROOMY_FRONTIER) return width;
  return Math.max(2 * width, Math.min(16 * width, fillingWidth / 4));
}

/** What a parallel phase came to. */
export interface Phase {
  readonly extracted: number;
  /** An estimate of the extractions that were not a node's first. */
  readonly repeated: number;
  /** The entries that its halt had to move. */
  readonly moved: number;
}

export function hasPaid({ extracted, moved }: Phase, previousStint: number): boolean {
  return extracted > PAYING_FACTOR * (moved + previousStint + SHORTEST_STINT);
}

/**
 * How many nodes to extract exactly after a halt. The stint doubles while halts come in quick succession, so a graph
 * that no width suits costs little more than sequential Dijkstra. It also outweighs what the halted phase wasted,
 * and after a few halts what they have to move.
 */
export function nextStint(previous: number, phase: Phase): number {
  if (hasPaid(phase, previous)) return SHORTEST_STINT;
  const moved = Math.min(phase.moved, PAYING_FACTOR * previous);
  return Math.min(LONGEST_STINT, Math.max(SHORTEST_STINT, 2 * previous, moved, 2 * phase.repeated));
}
