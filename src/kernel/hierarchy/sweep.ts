/* After a climb, one pass down over the ranks gives each node its distance from those above it. */
import { distancesOn } from "./climb.js";
import { fillUnreached, type Int, KEY_SHIFT, key, lesser, setKey, stored, wayDown } from "./machine.js";
import { firstEdgeAt, rankOfAt, upperAt, weightsOn } from "./stored-hierarchy.js";

/** The nodes of a round do not depend on each other, so any part of one may be swept in rising order. */
export function sweepRanks(side: Int, from: Int, to: Int): void {
  const distances = distancesOn(side);
  const uppers = upperAt;
  const last = firstEdgeAt + to;
  let upper = uppers + stored(firstEdgeAt + from);
  let weight = weightsOn(1 - side) + ((upper - uppers) << KEY_SHIFT);
  let at = distances + (from << KEY_SHIFT);
  for (let next = firstEdgeAt + from + 1; next <= last; next++, at += 1 << KEY_SHIFT) {
    const end = uppers + stored(next);
    let least = key(at);
    for (; upper < end; upper++, weight += 1 << KEY_SHIFT) least = lesser(least, wayDown(distances, upper, weight));
    setKey(at, least);
  }
}

/** Puts the distances of `count` nodes, from `first` on, into the order of the graph. */
export function gather(side: Int, first: Int, count: Int, outAt: Int): void {
  const distances = distancesOn(side);
  const end = rankOfAt + first + count;
  for (let rank = rankOfAt + first, at = outAt; rank < end; rank++, at += 1 << KEY_SHIFT) {
    setKey(at, key(distances + (stored(rank) << KEY_SHIFT)));
  }
}

export function forgetRanks(side: Int, from: Int, to: Int): void {
  fillUnreached(distancesOn(side) + (from << KEY_SHIFT), to - from);
}
