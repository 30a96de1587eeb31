/*
 * The stages in which a batch is relaxed. The work waits on memory and WebAssembly has no prefetch, so each stage is a
 * short loop whose loads do not depend on each other: the processor then overlaps their cache misses. A branch on a
 * loaded value would undo that, so the filters store every entry and advance their count by a comparison.
 *
 * A plain read of a distance is safe: at worst it is too large, and an entry or an offer goes on for nothing.
 */

import { BATCH_ARCS, IS_SCATTERED, PUSHED } from "../layout.js";
import {
  after,
  between,
  distanceOf,
  endArcAt,
  firstArcAt,
  type Int,
  type Key,
  keyAt,
  lesser,
  listOffers,
  listOffersBelow,
  moveEntry,
  nodeAt,
  noteArcs,
  OFFERS_ARE_FILTERED,
  oneIf,
  type Place,
  peekArcs,
  type Real,
  setDistance,
  setEntry,
  swapDistance,
  touch,
  UNREACHED,
  word,
} from "../machine/machine.js";
import { pushByNumber, pushEntries } from "../queue/pushing.js";
import { arcCount, nodeCount, sampleBits, threads } from "../sizes.js";
import { addToCounter, ownBatch, ownOffers } from "../thread.js";
import { bound } from "./bound.js";
import { horizon } from "./horizon.js";
import { notePushes, noteSampled } from "./monitor.js";

/** Where the offers that `listBatch` wrote end, and how many arcs they come from. */
export let listEnd: Place = 0;
export let listedArcs: Int = 0;

/** The atomic minimum. Returns whether the key was smaller than the node's distance. */
export function lower(node: Int, key: Key): boolean {
  for (let seen = distanceOf(node); key < seen; seen = distanceOf(node)) {
    if (threads === 1) setDistance(node, key);
    else if (!swapDistance(node, seen, key)) continue;
    touch(node);
    return true;
  }
  return false;
}

/** Only a search that stops early has entries beyond its bound. Returns where the others end. */
export function dropBeyond(from: Place, to: Place): Place {
  const limit = bound;
  if (limit === UNREACHED) return to;
  let end = from;
  for (let place = from; place < to; place = after(place, 1)) {
    const key = keyAt(place);
    moveEntry(place, end);
    end = after(end, oneIf(key <= limit));
  }
  return end;
}

/** Stage 1: drops the batch's stale entries, and notes where the others' arcs are. Returns where they end. */
export function findLive(batchEnd: Place): Place {
  let end = ownBatch;
  for (let place = end; place < batchEnd; place = after(place, 1)) {
    const node = nodeAt(place);
    const isLive = oneIf(keyAt(place) <= distanceOf(node));
    moveEntry(place, end);
    noteArcs(end, node);
    end = after(end, isLive);
  }
  return end;
}

/** A cache line holds eight arcs. Past this many of a node's, the processor fetches ahead by itself. */
const LINE_ARCS = 8;
const MOST_FETCHED_ARCS = 96;

function fetchMiddleArcs(liveEnd: Place): Int {
  let mixed = 0;
  for (let place = ownBatch; place < liveEnd; place = after(place, 1)) {
    const firstArc = firstArcAt(place);
    const endArc = endArcAt(place) - firstArc < MOST_FETCHED_ARCS ? endArcAt(place) : firstArc + MOST_FETCHED_ARCS;
    for (let arc = firstArc + LINE_ARCS; arc < endArc; arc += LINE_ARCS) mixed ^= peekArcs(arc, arc + 1);
  }
  return mixed;
}

/** Brings the live entries' first arcs into the cache. The store only keeps the compiler from dropping the loads. */
export function fetchArcs(liveEnd: Place): void {
  let mixed = 0;
  for (let place = ownBatch; place < liveEnd; place = after(place, 1))
    mixed ^= peekArcs(firstArcAt(place), endArcAt(place));
  if (arcCount >> 3 >= nodeCount) mixed ^= fetchMiddleArcs(liveEnd);
  setEntry(after(ownOffers, BATCH_ARCS), 0, mixed);
}

/** Stage 2: lists the offers of the live entries, for as long as their arcs fit in a batch. Returns where it stopped. */
export function listBatch(liveEnd: Place): Place {
  const sampleUnits = 1 << sampleBits;
  let end = ownOffers;
  const limit = horizon();
  let room = BATCH_ARCS;
  let place = ownBatch;
  for (; place < liveEnd; place = after(place, 1)) {
    const firstArc = firstArcAt(place);
    const endArc = endArcAt(place);
    if (endArc - firstArc > room) break;
    room -= endArc - firstArc;
    if (limit !== UNREACHED) end = listOffersBelow(limit, firstArc, endArc, keyAt(place), end);
    else end = listOffers(firstArc, endArc, keyAt(place), end);
    const node = nodeAt(place);
    if (((node + firstArc) ^ (node + endArc + 1)) >= sampleUnits) noteSampled(node, firstArc, endArc);
  }
  listEnd = end;
  listedArcs = BATCH_ARCS - room;
  return place;
}

function keepIfBetter(place: Place, end: Place): Place {
  const isBetter = oneIf(keyAt(place) < distanceOf(nodeAt(place)));
  moveEntry(place, end);
  return after(end, isBetter);
}

/** Brings the offers' distances into the cache. With no store between the loads, more of their misses overlap. */
function fetchDistances(to: Place): void {
  let least = UNREACHED;
  for (let place = ownOffers; place < to; place = after(place, 2))
    least = lesser(least, distanceOf(nodeAt(place)) + distanceOf(nodeAt(after(place, 1))));
  setEntry(after(ownOffers, BATCH_ARCS + 4), least, 0);
}

/** Stage 3: keeps the offers that beat their node's distance. It takes four at a time, the last padded with blanks. */
function keepImprovements(to: Place): Place {
  for (let blank = 0; blank < 3; blank++) setEntry(after(to, blank), UNREACHED, 0);
  let end = ownOffers;
  if (word(IS_SCATTERED) !== 0) fetchDistances(to);
  for (let place = end; place < to; place = after(place, 4)) {
    end = keepIfBetter(place, end);
    end = keepIfBetter(after(place, 1), end);
    end = keepIfBetter(after(place, 2), end);
    end = keepIfBetter(after(place, 3), end);
  }
  return end;
}

/** Stage 4: writes them. It compares again, since the batch may improve one node twice. */
function writeImprovements(to: Place): Place {
  const isAlone = threads === 1;
  let end = ownOffers;
  for (let place = end; place < to; place = after(place, 1)) {
    const node = nodeAt(place);
    const key = keyAt(place);
    const seen = distanceOf(node);
    if (key >= seen) continue;
    if (isAlone) setDistance(node, key);
    else if (!swapDistance(node, seen, key) && !lower(node, key)) continue;
    touch(node);
    moveEntry(place, end);
    end = after(end, 1);
  }
  return end;
}

/** Writes the listed offers that are improvements, keeps only those, and returns where they end. */
export function writeOffers(offersEnd: Place): Place {
  return writeImprovements(dropBeyond(ownOffers, OFFERS_ARE_FILTERED ? offersEnd : keepImprovements(offersEnd)));
}

/** Pushes the offers that `writeOffers` has kept. `level` is the one that they came from. */
export function pushImprovements(end: Place, level: Int, isSlice: boolean): void {
  const inBucket = isSlice ? pushByNumber(ownOffers, end, level) : pushEntries(ownOffers, end, level);
  notePushes(between(ownOffers, end), inBucket);
  addToCounter(PUSHED, between(ownOffers, end) as Real);
}
