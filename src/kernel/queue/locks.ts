/*
 * A queue's lock and its lowest level share a word in its owner's header. Taking and releasing the lock are atomic,
 * which is what makes plain access to the queue safe in between. Nobody ever waits for a lock.
 */

import { HELD_LEVEL, HUB_ARC, LOCK_WORDS, USED_CHUNKS } from "../layout.js";
import {
  type Int,
  loadWord,
  offerWork,
  type Real,
  setWord,
  storeWord,
  swapWord,
  truncate,
  word,
} from "../machine/machine.js";
import { levels, queueFactor, threads } from "../sizes.js";
import { headerOf } from "../thread.js";
import { dropEntries, lowestLevelOf } from "./bucket-queue.js";

const LOCKED = 1;
export const NO_HUB = -1;

function lockWordOf(queue: Int): Int {
  const owner = truncate((queue as Real) / (queueFactor as Real));
  return headerOf(owner) + LOCK_WORDS + queue - owner * queueFactor;
}

/** Of the thread's queue number `index`. A plain read is safe: it only steers a choice, which the lock confirms. */
export function publishedLevel(owner: Int, index: Int): Int {
  return word(headerOf(owner) + LOCK_WORDS + index) >> 1;
}

export function tryLock(queue: Int): boolean {
  const at = lockWordOf(queue);
  const seen = word(at) & ~LOCKED;
  return swapWord(at, seen, seen | LOCKED);
}

/** Publishes the queue's lowest level. Whoever fills an empty queue must then look for an idle thread to wake. */
export function unlock(queue: Int): void {
  const at = lockWordOf(queue);
  const wasEmpty = word(at) >> 1 === levels;
  const lowest = lowestLevelOf(queue);
  storeWord(at, lowest << 1);
  if (wasEmpty && lowest < levels) offerWork();
}

/** For the emptiness detection: whether the queue had entries in its levels when it was last unlocked. */
export function holdsEntries(queue: Int): boolean {
  return loadWord(lockWordOf(queue)) >> 1 < levels;
}

/** Only between phases. */
export function clearQueues(): void {
  for (let queue = 0; queue < threads * queueFactor; queue++) {
    dropEntries(queue);
    setWord(lockWordOf(queue), levels << 1);
  }
  for (let owner = 0; owner < threads; owner++) {
    setWord(headerOf(owner) + HELD_LEVEL, levels);
    setWord(headerOf(owner) + HUB_ARC, NO_HUB);
  }
  setWord(USED_CHUNKS, 0);
}
