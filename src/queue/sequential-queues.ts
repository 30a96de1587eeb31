/*
 * Sequential queues of one kind, which lie side by side in shared arrays and are named by number.
 *
 * These and the other hot structures are closures over `const` arrays, not classes. For a function that was
 * instantiated once in its thread, V8 compiles those arrays' addresses and lengths into the code, which doubles its
 * speed. A second instance in the same thread is just as correct, only slower. An imported or exported constant is no
 * constant to V8 either, so hot code reads a copy in its own module.
 */
import type { KeyType } from "../threads/arena.js";

export interface QueuesShape {
  readonly count: number;
  readonly keyType: KeyType;
  /** Of each queue. */
  readonly capacity: number;
}

/** Exact priority queues. One thread at a time uses a queue, and never fills it past its capacity. */
export interface SequentialQueues {
  size(queue: number): number;
  /** Only for a queue that is not empty. */
  minKey(queue: number): number;
  clear(queue: number): void;
  push(queue: number, key: number, value: number): void;
  /** Removes the entry with `minKey`, and returns its value. */
  pop(queue: number): number;
}

/** Exact priority queues behind buffers, which they exchange whole. `at` is a place in the buffers' arrays. */
export interface MainQueues {
  clear(queue: number): void;
  pushBatch(queue: number, at: number, count: number): void;
  /** Moves up to `most` of the smallest entries into the buffer, in ascending order, and returns how many. */
  popBatch(queue: number, at: number, most: number): number;
}
