import type { Arena } from "../threads/arena.js";
import { type Choice, createChoice } from "./choice.js";
import type { Entries } from "./entries.js";
import { layOutBuffered } from "./heaps/buffered.js";
import { layOutHeaps, layOutMainHeaps } from "./heaps/heap.js";
import { layOutMergingHeaps } from "./heaps/merging-heap.js";
import { layOutQueueSet, NO_QUEUE, type QueuePlan, type QueueSet } from "./queue-set.js";

export function layOutElementQueues(arena: Arena, plan: QueuePlan): QueueSet {
  const { kind, bufferSize, mergeSize } = plan;
  return layOutQueueSet(arena, plan, (shape, headers) => {
    if (bufferSize === 0) return layOutHeaps(arena, shape);
    return layOutBuffered(arena, shape, bufferSize, headers.spareWords, (buffers) =>
      kind === "heap" ? layOutMainHeaps(arena, shape, buffers) : layOutMergingHeaps(arena, shape, buffers, mergeSize),
    );
  });
}

/** One thread's way into the queues, one entry an operation. */
export interface ElementHandle {
  /** The entry of the last successful `tryPop`. */
  readonly popped: { key: number; value: number };
  /** Makes this the handle of `thread`, with a fresh random sequence. Each run needs it. It writes nothing shared. */
  start(thread: number): void;
  /** False if every queue is full. */
  tryPush(key: number, value: number): boolean;
  /** May be false while other threads are using the only queues with entries. */
  tryPop(): boolean;
}

/**
 * The same operations, several in a row. Each takes the entry and the queue that it would take alone, but a lock or an
 * epoch that the next one needs again is kept.
 */
export interface GroupHandle extends Pick<ElementHandle, "start"> {
  /** Pushes the first `count` entries. Returns how many of them, from the first on, found room. */
  pushGroup(count: number): number;
  /** Pops until the arrays are full or a pop fails, and returns how many entries it got. */
  popGroup(): number;
}

/** A queue of any kind that moves one entry an operation. */
export interface ConcurrentQueue {
  readonly plan: QueuePlan;
  /** Needed before each run, by one thread, while no other uses the queue. Each handle needs its `start` then too. */
  clear(): void;
  /** A thread's handle may hold entries in private, so it must serve that thread for a whole run. */
  createHandle(): ElementHandle;
  /** A handle that pushes from the first arrays, and pops into the second. */
  createGroupHandle(toPush: Entries, popped: Entries): GroupHandle;
  /** For a thread whose pop has just failed. True when it is worth popping again, and false when the run is over. */
  awaitWork(thread: number): boolean;
  /** Makes every `awaitWork`, under way or yet to come, return false. */
  stop(): void;
}

export function createElementHandle(set: QueueSet, choice: Choice): ElementHandle {
  const { queues, unlock, unlockAfterPush, withRoom } = set;
  const { start, lockForPush, lockForPop } = choice;
  const popped = { key: 0, value: 0 };
  return {
    popped,
    start,
    tryPush(key, value) {
      const queue = withRoom(lockForPush());
      if (queue === NO_QUEUE) return false;
      const sizeBefore = queues.size(queue);
      queues.push(queue, key, value);
      unlockAfterPush(queue, sizeBefore);
      return true;
    },
    tryPop() {
      const queue = lockForPop();
      if (queue === NO_QUEUE) return false;
      popped.key = queues.minKey(queue);
      popped.value = queues.pop(queue);
      unlock(queue);
      return true;
    },
  };
}

export function createGroupHandle(set: QueueSet, toPush: Entries, popped: Entries): GroupHandle {
  const { capacityEach, unlock, unlockAfterPush, withRoom } = set;
  const { size, minKey, push, pop } = set.queues;
  const { start, lockForPush, lockForPop, staysForPush, staysForPop } = createChoice(set);
  const { keys, values } = toPush;
  const { keys: poppedKeys, values: poppedValues } = popped;
  const most = poppedValues.length;
  return {
    start,
    pushGroup(count) {
      let pushed = 0;
      while (pushed < count) {
        const queue = withRoom(lockForPush());
        if (queue === NO_QUEUE) break;
        const sizeBefore = size(queue);
        const end = Math.min(count, pushed + capacityEach - sizeBefore);
        do push(queue, keys[pushed], values[pushed]);
        while (++pushed < end && staysForPush());
        unlockAfterPush(queue, sizeBefore);
      }
      return pushed;
    },
    popGroup() {
      let count = 0;
      while (count < most) {
        const queue = lockForPop();
        if (queue === NO_QUEUE) break;
        do {
          poppedKeys[count] = minKey(queue);
          poppedValues[count] = pop(queue);
        } while (++count < most && size(queue) > 0 && staysForPop(queue, minKey(queue)));
        unlock(queue);
      }
      return count;
    },
  };
}
