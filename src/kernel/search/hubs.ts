/*
 * A hub has more arcs than a batch may relax. The thread that pops it shows it in its header, and any thread takes a
 * slice of its arcs by moving the header's next arc on. The owner takes slices until none is left, so it is never idle
 * while its hub is open, and the emptiness detection need not know of hubs.
 */
import { ARCS_SCANNED, BATCH_ARCS, HELD_LEVEL, HUB_ARC, HUB_NODE } from "../layout.js";
import {
  after,
  distanceOf,
  firstOut,
  type Int,
  listOffers,
  listOffersBelow,
  loadWord,
  type Place,
  type Real,
  setEntry,
  setWord,
  storeWord,
  swapWord,
  UNREACHED,
  word,
} from "../machine/machine.js";
import { levelOf } from "../queue/levels.js";
import { NO_HUB } from "../queue/locks.js";
import { pushEntries } from "../queue/pushing.js";
import { addToCounter, headerOf, ownBatch, ownHeader, ownOffers } from "../thread.js";
import { horizon } from "./horizon.js";
import { noteBatch } from "./monitor.js";
import { pushImprovements, writeOffers } from "./relaxation.js";

const SLICE_ARCS = BATCH_ARCS >> 2;

let offersEnd: Place = 0;

export function hasOpenHub(): boolean {
  return word(ownHeader + HUB_ARC) !== NO_HUB;
}

export function openHub(node: Int): void {
  storeWord(ownHeader + HUB_NODE, node);
  storeWord(ownHeader + HUB_ARC, firstOut(node));
}

/** At a halt, an unfinished hub goes back into the queues whole. */
export function giveUpHub(): void {
  if (!hasOpenHub()) return;
  const node = word(ownHeader + HUB_NODE);
  storeWord(ownHeader + HUB_ARC, NO_HUB);
  setEntry(ownBatch, distanceOf(node), node);
  pushEntries(ownBatch, after(ownBatch, 1), 0);
}

/** Takes a slice of the owner's hub, if one is left, and lists its offers. */
export function tryTakeSlice(owner: Int): boolean {
  const header = headerOf(owner);
  const start = loadWord(header + HUB_ARC);
  const hub = loadWord(header + HUB_NODE);
  const hubEnd = firstOut(hub + 1);
  // The owner may have gone on to another hub between the two loads.
  if (start < firstOut(hub) || start >= hubEnd) return false;
  const isLast = hubEnd - start <= SLICE_ARCS;
  if (!swapWord(header + HUB_ARC, start, isLast ? NO_HUB : start + SLICE_ARCS)) return false;
  const end = isLast ? hubEnd : start + SLICE_ARCS;
  // Read after the slice was taken, so it is no larger than the key with which the hub was opened.
  const key = distanceOf(hub);
  setWord(ownHeader + HELD_LEVEL, levelOf(key));
  offersEnd =
    horizon() === UNREACHED
      ? listOffers(start, end, key, ownOffers)
      : listOffersBelow(horizon(), start, end, key, ownOffers);
  noteBatch(0, 0, end - start);
  addToCounter(ARCS_SCANNED, (end - start) as Real);
  return true;
}

export function commitSlice(): void {
  pushImprovements(writeOffers(offersEnd), word(ownHeader + HELD_LEVEL), true);
}
