import { Random } from "../random/random.js";
import type { Arena } from "../threads/arena.js";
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

/** The kinds differ only in which queue they lock. */
export interface Choice {
  start(thread: number): void;
  lockForPush(): number;
  /** Locks a queue that holds entries, or returns `NO_QUEUE`. */
  lockForPop(): number;
  /** Whether the next operation would choose the queue that is still locked. If so, it counts as having done that. */
  staysForPush(): boolean;
  staysForPop(queue: number, minKey: number): boolean;
}

/** The paper's MultiQueue: insertion into a random queue, deletion from the better of two, and never a wait. */
function twoChoices(set: QueueSet): Choice {
  const { headers, tryLockFilled, tryLockAnyFilled } = set;
  const { seed, stickiness, queueFactor } = set.plan;
  const keepsOnlyWinner = set.plan.stickyRule === "original";
  const random = new Random(seed);
  const sticky = { pushQueue: 0, pushesLeft: 0, first: 0, second: 0, popsLeft: 0, firstDesignated: 0 };
  return {
    start(thread) {
      random.reseed(seed, thread);
      sticky.pushesLeft = 0;
      sticky.popsLeft = 0;
      sticky.firstDesignated = thread * queueFactor;
    },
    lockForPush() {
      while (sticky.pushesLeft === 0 || !headers.tryLock(sticky.pushQueue)) {
        sticky.pushQueue = random.below(headers.count);
        sticky.pushesLeft = stickiness;
      }
      sticky.pushesLeft--;
      return sticky.pushQueue;
    },
    lockForPop() {
      for (;;) {
        if (sticky.popsLeft === 0) {
          sticky.first = random.below(headers.count);
          sticky.second = random.below(headers.count);
          sticky.popsLeft = stickiness;
        }
        const firstKey = headers.minKey(sticky.first);
        const secondKey = headers.minKey(sticky.second);
        const queue = secondKey < firstKey ? sticky.second : sticky.first;
        if (tryLockFilled(queue)) {
          sticky.popsLeft--;
          if (keepsOnlyWinner) {
            // As the authors' code of May 2021 did: a second queue that wins takes the first one's place too.
            sticky.first = queue;
            if (firstKey === Infinity || secondKey === Infinity) sticky.popsLeft = 0;
          }
          return queue;
        }
        sticky.popsLeft = 0;
        if (firstKey === Infinity && secondKey === Infinity) return tryLockAnyFilled(sticky.firstDesignated);
      }
    },
    staysForPush() {
      if (sticky.pushesLeft === 0) return false;
      sticky.pushesLeft--;
      return true;
    },
    staysForPop(queue, minKey) {
      const other = sticky.first + sticky.second - queue;
      if (sticky.popsLeft === 0 || (other !== queue && headers.minKey(other) < minKey)) return false;
      sticky.popsLeft--;
      return true;
    },
  };
}

/** The exact baseline: one heap, and threads that wait for its lock. */
function noChoice({ headers, queues, unlock }: QueueSet): Choice {
  return {
    start() {},
    staysForPush: () => true,
    staysForPop: () => true,
    lockForPush() {
      headers.lock(0);
      return 0;
    },
    lockForPop() {
      headers.lock(0);
      if (queues.size(0) > 0) return 0;
      unlock(0);
      return NO_QUEUE;
    },
  };
}

export const createChoice = (set: QueueSet): Choice => (set.plan.kind === "locked" ? noChoice(set) : twoChoices(set));

export function createElementHandle(set: QueueSet, choice = createChoice(set)): ElementHandle {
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
