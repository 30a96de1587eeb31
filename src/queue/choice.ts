/* Which of the sequential queues an operation locks. */
import { Random } from "../random/random.js";
import { PADDED_WORDS } from "../threads/arena.js";
import { NO_QUEUE, type QueueSet } from "./queue-set.js";

const WORDS = PADDED_WORDS;
/** Stands in a slot of the permutation while its owner looks for another to swap with. */
const SWAPPING = -1;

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

/**
 * Stickiness by swapping, after the authors' later code. A thread owns two slots of a shared permutation of the queues,
 * and changes queues by swapping with other slots, so no two threads stick to one queue.
 */
function swappedChoices(set: QueueSet): Choice {
  const { headers, permutation, tryLockFilled, tryLockAnyFilled } = set;
  const { seed, stickiness, queueFactor } = set.plan;
  const random = new Random(seed);
  const sticky = { firstSlot: 0, pushSlot: 0, pushQueue: 0, left: 0, firstDesignated: 0 };
  const queueIn = (slot: number): number => Atomics.load(permutation, slot * WORDS);

  /** Only its owner marks a slot, and only one of its two, so at least half of all slots are free to swap with. */
  const swap = (slot: number): void => {
    const given = Atomics.exchange(permutation, slot * WORDS, SWAPPING);
    for (;;) {
      const other = random.below(headers.count);
      const taken = queueIn(other);
      if (taken === SWAPPING || Atomics.compareExchange(permutation, other * WORDS, taken, given) !== taken) continue;
      Atomics.store(permutation, slot * WORDS, taken);
      return;
    }
  };

  const swapBoth = (): void => {
    swap(sticky.firstSlot);
    swap(sticky.firstSlot + 1);
    sticky.left = stickiness;
  };

  /** The next push's slot is drawn ahead, so that `staysForPush` can look at it. */
  const countPush = (): void => {
    sticky.left--;
    sticky.pushSlot = sticky.firstSlot + (random.int32() >>> 31);
  };

  return {
    start(thread) {
      random.reseed(seed, thread);
      sticky.left = 0;
      sticky.firstSlot = 2 * thread;
      sticky.pushSlot = 2 * thread;
      sticky.firstDesignated = thread * queueFactor;
    },
    lockForPush() {
      if (sticky.left === 0) swapBoth();
      for (;;) {
        sticky.pushQueue = queueIn(sticky.pushSlot);
        if (headers.tryLock(sticky.pushQueue)) break;
        swap(sticky.pushSlot);
      }
      countPush();
      return sticky.pushQueue;
    },
    lockForPop() {
      for (;;) {
        if (sticky.left === 0) swapBoth();
        const first = queueIn(sticky.firstSlot);
        const second = queueIn(sticky.firstSlot + 1);
        const queue = headers.minKey(second) < headers.minKey(first) ? second : first;
        if (tryLockFilled(queue)) {
          sticky.left--;
          return queue;
        }
        sticky.left = 0;
        if (headers.minKey(queue) === Infinity) return tryLockAnyFilled(sticky.firstDesignated);
      }
    },
    staysForPush() {
      if (sticky.left === 0 || queueIn(sticky.pushSlot) !== sticky.pushQueue) return false;
      countPush();
      return true;
    },
    staysForPop(queue, minKey) {
      const first = queueIn(sticky.firstSlot);
      const second = queueIn(sticky.firstSlot + 1);
      if (sticky.left === 0 || (queue !== first && queue !== second)) return false;
      if (headers.minKey(first + second - queue) < minKey) return false;
      sticky.left--;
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

export function createChoice(set: QueueSet): Choice {
  if (set.plan.kind === "locked") return noChoice(set);
  return set.plan.stickyRule === "swap" ? swappedChoices(set) : twoChoices(set);
}
