import { type Arena, type KeyType, PADDED_WORDS } from "../threads/arena.js";
import { DEFAULT_SPINS } from "../threads/waiting.js";
import { EmptinessDetector } from "./emptiness.js";
import { layOutHeaders, type QueueHeaders } from "./headers.js";
import type { QueuesShape, SequentialQueues } from "./sequential-queues.js";
import type { QueueSettings } from "./settings.js";

export const NO_QUEUE = -1;

export interface QueuePlan extends QueueSettings {
  readonly keyType: KeyType;
  /** The queues hold at least this many entries between them. */
  readonly capacity: number;
}

/** The shared part of a MultiQueue: the sequential queues, their locks and the emptiness detection. */
export interface QueueSet {
  readonly plan: QueuePlan;
  readonly queues: SequentialQueues;
  readonly headers: QueueHeaders;
  readonly detector: EmptinessDetector;
  readonly capacityEach: number;
  /** For the sticky rule `swap`, and empty otherwise: the queue in each slot, `PADDED_WORDS` apart. */
  readonly permutation: Int32Array;
  /** Needed before the first use, and only while no thread uses the queues. It also frees a dead thread's lock. */
  clear(): void;
  unlock(queue: number): void;
  unlockAfterPush(queue: number, sizeBefore: number): void;
  /** Locks the queue if it is free and holds entries. */
  tryLockFilled(queue: number): boolean;
  /** For when the usual choice found nothing: locks the first queue from `start` on that is free and holds entries. */
  tryLockAnyFilled(start: number): number;
  /** Returns a locked queue if it has room. Otherwise swaps its lock for that of the next with room, if any has. */
  withRoom(queue: number): number;
}

export function layOutQueueSet(
  arena: Arena,
  plan: QueuePlan,
  layOutQueues: (shape: QueuesShape, headers: QueueHeaders) => SequentialQueues,
): QueueSet {
  const count = plan.kind === "locked" ? 1 : plan.queueFactor * plan.threads;
  const capacityEach = Math.ceil(plan.capacity / count) | 0;
  const headers = layOutHeaders(arena, count, DEFAULT_SPINS);
  const detector = new EmptinessDetector(arena, headers, plan.threads, DEFAULT_SPINS);
  const queues = layOutQueues({ count, keyType: plan.keyType, capacity: capacityEach }, headers);
  const slots = plan.stickyRule === "swap" ? count : 0;
  const permutation = arena.int32(slots * PADDED_WORDS);

  const unlock = (queue: number): void => {
    if (queues.size(queue) > 0) headers.unlock(queue, queues.minKey(queue));
    else headers.unlock(queue, Infinity);
  };

  const tryLockFilled = (queue: number): boolean => {
    if (headers.minKey(queue) === Infinity || !headers.tryLock(queue)) return false;
    if (queues.size(queue) > 0) return true;
    unlock(queue);
    return false;
  };

  /** Room may move ahead of a scan, so only holding every lock proves that there is none. One order rules out deadlock. */
  const lockWithRoomAtOnce = (): number => {
    let full = 0;
    for (; full < count; full++) {
      headers.lock(full);
      if (queues.size(full) < capacityEach) break;
    }
    for (let queue = 0; queue < full; queue++) unlock(queue);
    return full < count ? full : NO_QUEUE;
  };

  const lockAnyWithRoom = (start: number): number => {
    for (let step = 0; step < count; step++) {
      const queue = (start + step) % count;
      headers.lock(queue);
      if (queues.size(queue) < capacityEach) return queue;
      unlock(queue);
    }
    return lockWithRoomAtOnce();
  };

  return {
    plan,
    queues,
    headers,
    detector,
    capacityEach,
    permutation,
    unlock,
    tryLockFilled,
    clear() {
      for (let queue = 0; queue < count; queue++) {
        queues.clear(queue);
        unlock(queue);
      }
      for (let slot = 0; slot < slots; slot++) permutation[slot * PADDED_WORDS] = slot;
      detector.reset();
    },
    unlockAfterPush(queue, sizeBefore) {
      unlock(queue);
      if (sizeBefore === 0) detector.offerWork();
    },
    tryLockAnyFilled(start) {
      for (let step = 0; step < count; step++) if (tryLockFilled((start + step) % count)) return (start + step) % count;
      return NO_QUEUE;
    },
    withRoom(queue) {
      if (queues.size(queue) < capacityEach) return queue;
      unlock(queue);
      return lockAnyWithRoom(queue + 1);
    },
  };
}
