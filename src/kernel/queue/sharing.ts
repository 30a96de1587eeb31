/*
 * Evens out the threads' work without mixing their regions. Nodes with nearby numbers share cache lines, and mostly lie
 * near each other in the graph too. A batch that is stolen is a random sample of its owner's region, and from then on
 * both threads fight over every line in it. So a thread that falls behind gives its peer one end of its node numbers,
 * from all its lowest levels at once.
 */
import { BATCH_ARCS, MOVED, PUSHED } from "../layout.js";
import { after, between, type Int, moveEntry, nodeAt, oneIf, type Place, type Real } from "../machine/machine.js";
import { levels, queueFactor } from "../sizes.js";
import { addToCounter, ownOffers, randomBelow, thread } from "../thread.js";
import { gather, lowestLevelOf, scatter } from "./bucket-queue.js";
import { tryLock, unlock } from "./locks.js";

/** With fewer entries than this, one thread is quicker than two. */
const FEWEST_SHARED = 128;
const MOST_SHARED = BATCH_ARCS >> 1;
const PIVOT_SAMPLES = 16;
/** In sixteenths: what a peer gets that is merely ahead, and one that has nothing. */
const SMALL_SHARE = 3;
const LARGE_SHARE = 8;

/** The node number at about `rank` sixteenths from the bottom of the entries, after `flip` has turned their order. */
function findPivot(count: Int, flip: Int, rank: Int): Int {
  let pivot = 0;
  let error = PIVOT_SAMPLES;
  const step = count >> 4;
  const first = after(ownOffers, randomBelow(step));
  for (let sample = 0; sample < PIVOT_SAMPLES; sample++) {
    const node = nodeAt(after(first, sample * step)) ^ flip;
    let below = 0;
    for (let other = 0; other < PIVOT_SAMPLES; other++)
      below += oneIf((nodeAt(after(first, other * step)) ^ flip) < node);
    const distance = below < rank ? rank - below : below - rank;
    if (distance >= error) continue;
    error = distance;
    pivot = node;
  }
  return pivot;
}

/** Gives a part of the queue to the peer, if both their locks are free. Returns whether it did. */
export function shareWith(peer: Int, queue: Int, isPeerEmpty: boolean): boolean {
  if (!tryLock(queue)) return false;
  const given: Place = after(ownOffers, MOST_SHARED + 8);
  let end = ownOffers;
  while (lowestLevelOf(queue) < levels && between(ownOffers, end) < MOST_SHARED) {
    end = gather(queue, end, after(ownOffers, MOST_SHARED));
  }
  let keptEnd = end;
  let givenEnd = given;
  const peerQueue = peer * queueFactor + queueFactor - 1;
  if (between(ownOffers, end) >= FEWEST_SHARED && tryLock(peerQueue)) {
    const flip = peer < thread ? 0 : -1;
    const pivot = findPivot(between(ownOffers, end), flip, isPeerEmpty ? LARGE_SHARE : SMALL_SHARE);
    keptEnd = ownOffers;
    for (let place = ownOffers; place < end; place = after(place, 1)) {
      const isGiven = oneIf((nodeAt(place) ^ flip) < pivot);
      moveEntry(place, givenEnd);
      moveEntry(place, keptEnd);
      givenEnd = after(givenEnd, isGiven);
      keptEnd = after(keptEnd, 1 - isGiven);
    }
    scatter(peerQueue, given, givenEnd, 0);
    unlock(peerQueue);
  }
  scatter(queue, ownOffers, keptEnd, 0);
  unlock(queue);
  addToCounter(MOVED, between(given, givenEnd) as Real);
  addToCounter(PUSHED, between(ownOffers, end) as Real);
  return givenEnd > given;
}
