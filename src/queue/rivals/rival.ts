import type { Random } from "../../random/random.js";
import type { Allocator, Cells } from "./cells.js";

/** What one thread does with a rival queue. An operation opens an epoch if it needs one, and its caller closes it. */
export interface Operations {
  /** Readies the thread for a run, and forgets what it held in private. */
  start?(thread: number): void;
  /** False, with nothing changed, if the memory is used up. */
  tryInsert(key: number, value: number): boolean;
  /** May be false only while the thread holds no entry in private. */
  tryDelete(): boolean;
  /**
   * Whether a deletion by this thread could find an entry. It may say yes for what only looks like one, if a deletion
   * then clears that away. While no other operation is under way, it must not miss any shared entry.
   */
  seesEntries(): boolean;
}

/** What a thread brings to its operations. */
export interface ThreadContext {
  readonly allocator: Allocator;
  readonly random: Random;
  /** Where a deletion leaves its entry. */
  readonly popped: { key: number; value: number };
  /** To be called after putting an entry where other threads can take it. */
  offerWork(): void;
}

/** The shared part of a rival queue. */
export interface Rival {
  readonly cells: Cells;
  /** Builds the empty queue in the zeroed fixed words, unless zeros already are one. */
  initialise?(): void;
  createOperations(context: ThreadContext): Operations;
}

/** How many levels a new node of a skiplist has: each further one with probability 1/2. */
export const randomHeight = (random: Random, levels: number): number =>
  Math.min(levels, 1 + Math.clz32(random.int32()));
