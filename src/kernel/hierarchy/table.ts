/*
 * The rows of a table need a sweep over only the nodes from which a way leads down to some target. These are selected
 * once, and copied with their arcs. Each has four distances, so that one sweep serves four sources.
 *
 *     the room   | the selected ranks, rising | where their arcs end | their distances | arcs: distances, weight |
 */
import { distanceOn, visitedAt, visitedEnd } from "./climb.js";
import { addToFrontier, takeLowest } from "./frontier.js";
import {
  fillUnreached,
  greater,
  type Int,
  KEY_SHIFT,
  type Key,
  key,
  lowerFour,
  setKey,
  setWord,
  stored,
  storedKey,
  UNREACHED,
  word,
} from "./machine.js";
import { coreStart, firstEdgeOf, upperAt, weightsOn } from "./stored-hierarchy.js";

/** By rank, the place among the selected. It may hold anything for the others. */
let placesAt: Int = 0;
let selectedAt: Int = 0;
let selectedCount: Int = 0;
let arcEndsAt: Int = 0;
let foursAt: Int = 0;
let copiesAt: Int = 0;

function foursOf(place: Int): Int {
  return foursAt + (place << (2 + KEY_SHIFT));
}

function copyArcs(weights: Int): void {
  let arc = copiesAt;
  for (let place = selectedCount - 1; place >= 0; place--) {
    const node = word(selectedAt + place);
    for (let edge = firstEdgeOf(node); edge < firstEdgeOf(node + 1) && node < coreStart; edge++) {
      const weight = storedKey(weights + (edge << KEY_SHIFT));
      if (weight === UNREACHED) continue;
      setWord(arc, foursOf(word(placesAt + stored(upperAt + edge))));
      setKey(arc + (1 << KEY_SHIFT), weight);
      arc += 2 << KEY_SHIFT;
    }
    setWord(arcEndsAt + place, arc);
  }
}

/** The targets are in the frontier. Returns how many nodes it selected, or 0 if the room is too small. */
export function selectAbove(side: Int, places: Int, roomAt: Int, roomWords: Int): Int {
  const weights = weightsOn(1 - side);
  let left = roomWords - 4;
  placesAt = places;
  selectedAt = roomAt;
  selectedCount = 0;
  for (let node = takeLowest(0); node >= 0; node = takeLowest(node)) {
    if (left >= 0) left -= 2 + (4 << KEY_SHIFT);
    if (left < 0) continue;
    setWord(placesAt + node, selectedCount);
    setWord(selectedAt + selectedCount++, node);
    for (let edge = firstEdgeOf(node); edge < firstEdgeOf(node + 1) && node < coreStart; edge++) {
      if (storedKey(weights + (edge << KEY_SHIFT)) === UNREACHED) continue;
      addToFrontier(stored(upperAt + edge));
      left -= 2 << KEY_SHIFT;
    }
  }
  if (left < 0) return 0;
  arcEndsAt = selectedAt + selectedCount;
  foursAt = (arcEndsAt + selectedCount + 3) & ~3;
  copiesAt = foursOf(selectedCount);
  copyArcs(weights);
  return selectedCount;
}

export function startRows(): void {
  fillUnreached(foursAt, 4 * selectedCount);
}

/** Gives the selected nodes that the last climb came to their distances in one of the four rows. */
export function enterClimb(side: Int, row: Int): void {
  for (let at = visitedAt; at < visitedEnd; at++) {
    const place = word(placesAt + word(at));
    if (place < 0 || place >= selectedCount || word(selectedAt + place) !== word(at)) continue;
    setKey(foursOf(place) + (row << KEY_SHIFT), distanceOn(side, word(at)));
  }
}

export function sweepRows(): void {
  let arc = copiesAt;
  for (let place = selectedCount - 1; place >= 0; place--) {
    const end = word(arcEndsAt + place);
    lowerFour(foursOf(place), arc, end);
    arc = end;
  }
}

/** The address of a selected node's four distances. */
export function distancesOfSelected(node: Int): Int {
  return foursOf(word(placesAt + node));
}

export function farthestSelected(): Key {
  let most: Key = 0;
  for (let at = foursAt; at < copiesAt; at += 1 << KEY_SHIFT) most = greater(most, key(at) < UNREACHED ? key(at) : 0);
  return most;
}
