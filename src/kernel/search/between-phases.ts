/* What one thread does alone, before the first phase and between phases: exact Dijkstra, and moving the frontier. */

import {
  ARCS_SCANNED,
  BASE,
  BATCH_ARCS,
  EXTRACTED,
  FIRST_SHIFT,
  FIRST_WIDTH,
  HALT_REASON,
  HEAP_SIZE,
  NOT_HALTED,
  PHASE_SCALE,
  PROBED_LEVEL,
  SCALE,
  STALE,
} from "../layout.js";
import {
  after,
  distanceOf,
  firstOut,
  headOf,
  heapKey,
  heapNode,
  type Int,
  type Key,
  keyAt,
  nodeAt,
  type Real,
  setDistance,
  setEntry,
  setReal,
  setWord,
  touch,
  weightOf,
  word,
} from "../machine/machine.js";
import { countBeyond, gather, lowestLevelOf, scatter } from "../queue/bucket-queue.js";
import { popFromHeap, pushToHeap } from "../queue/heap.js";
import { levelOf, readLevels, scaleAfter, useScale } from "../queue/levels.js";
import { unlock } from "../queue/locks.js";
import { heapCapacity, levels, queueFactor, threads } from "../sizes.js";
import { addToCounter, ownOffers } from "../thread.js";
import { bound, tightenBound } from "./bound.js";
import { grantCredits } from "./monitor.js";

const POPS_PER_CALL = 256;
/** Once 2^-this of the heap has been popped in order, one pass over the rest is cheaper. */
const ORDERLY_BITS = 4;

/** Keeps the entries that are not stale. A node has only one such, but for a hub that was given up, so there is room. */
function compactHeap(): void {
  const size = word(HEAP_SIZE);
  setWord(HEAP_SIZE, 0);
  for (let place = 0; place < size; place++) {
    if (heapKey(place) <= distanceOf(heapNode(place))) pushToHeap(heapKey(place), heapNode(place));
  }
  addToCounter(STALE, (size - word(HEAP_SIZE)) as Real);
}

function addToHeap(key: Key, node: Int): void {
  if (word(HEAP_SIZE) === heapCapacity) compactHeap();
  pushToHeap(key, node);
}

/** Gives the node this distance if it is an improvement within the bound, and queues it. */
export function reach(node: Int, key: Key): void {
  if (key >= distanceOf(node) || key > bound) return;
  setDistance(node, key);
  touch(node);
  addToHeap(key, node);
}

/** The smallest key in the heap, which must have one. */
export function frontierKey(): Key {
  return heapKey(0);
}

/**
 * Does a short stretch of exact Dijkstra, and returns how many units of work that took. It stops before a node that
 * would take it past `budget`, so it returns 0 if the next node is too large or the heap is empty.
 */
export function searchExactly(budget: Int): Int {
  let spent = 0;
  for (let pops = 0; pops < POPS_PER_CALL && word(HEAP_SIZE) > 0; pops++) {
    const key = heapKey(0);
    const node = heapNode(0);
    if (key > tightenBound()) {
      setWord(HEAP_SIZE, 0);
      break;
    }
    const isStale = key > distanceOf(node);
    const firstArc = firstOut(node);
    const endArc = isStale ? firstArc : firstOut(node + 1);
    if (endArc - firstArc >= budget - spent) break;
    spent += 1 + endArc - firstArc;
    popFromHeap();
    addToCounter(isStale ? STALE : EXTRACTED, 1.0);
    for (let arc = firstArc; arc < endArc; arc++) reach(headOf(arc), key + weightOf(arc));
  }
  addToCounter(ARCS_SCANNED, spent as Real);
  return spent;
}

/** Moves the entries that still matter from all queues into the heap. No locks are needed: the others are waiting. */
export function collectFrontier(): void {
  for (let queue = 0; queue < threads * queueFactor; queue++) {
    for (;;) {
      const end = gather(queue, ownOffers, after(ownOffers, BATCH_ARCS));
      if (end === ownOffers) break;
      for (let place = ownOffers; place < end; place = after(place, 1)) {
        if (keyAt(place) > distanceOf(nodeAt(place))) addToCounter(STALE, 1.0);
        else if (keyAt(place) <= bound) addToHeap(keyAt(place), nodeAt(place));
      }
    }
  }
}

/** Sets the levels for the next phase. Entries that are still in the queues must be filed anew. */
export function preparePhase(base: Real, firstWidth: Real, shift: Int): void {
  grantCredits();
  setReal(BASE, base);
  setReal(FIRST_WIDTH, firstWidth);
  setWord(HALT_REASON, NOT_HALTED);
  setWord(PROBED_LEVEL, 0);
  setWord(SCALE, scaleAfter(word(SCALE), FIRST_SHIFT, shift));
  setWord(PHASE_SCALE, word(SCALE));
  readLevels();
}

/** About how many entries the queues hold beyond the phase. */
export function countWaiting(): Int {
  let count = 0;
  for (let queue = 0; queue < threads * queueFactor; queue++) count += countBeyond(queue);
  return count;
}

function enqueue(key: Key, node: Int): void {
  setEntry(ownOffers, key, node);
  scatter(0, ownOffers, after(ownOffers, 1), 0);
}

/** Moves the heap's entries that the levels cover into the first queue, from where the other threads will take them. */
export function queueFrontier(): void {
  useScale(word(SCALE));
  for (let left = word(HEAP_SIZE) >> ORDERLY_BITS; left > 0 && levelOf(heapKey(0)) < levels; left--) {
    enqueue(heapKey(0), heapNode(0));
    popFromHeap();
  }
  const size = word(HEAP_SIZE);
  if (size > 0 && levelOf(heapKey(0)) < levels) {
    setWord(HEAP_SIZE, 0);
    for (let place = 0; place < size; place++) {
      if (levelOf(heapKey(place)) < levels) enqueue(heapKey(place), heapNode(place));
      else pushToHeap(heapKey(place), heapNode(place));
    }
  }
  unlock(0);
}

/** The lowest level with entries in any queue. Only between phases. */
export function lowestQueuedLevel(): Int {
  let lowest = levels;
  for (let queue = 0; queue < threads * queueFactor; queue++) {
    if (lowestLevelOf(queue) < lowest) lowest = lowestLevelOf(queue);
  }
  return lowest;
}
