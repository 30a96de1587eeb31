/* Whole sweeps for several sources at once. Each rank has a distance in every lane, and one instruction lowers them all. */
import { distanceOn, visitedAt, visitedEnd } from "./climb.js";
import {
  fillUnreached,
  type Int,
  KEY_SHIFT,
  LANE_SHIFT,
  lanesAt,
  lowerLanes,
  setKey,
  setLanes,
  spreadLanes,
  stored,
  word,
} from "./machine.js";
import { firstEdgeAt, rankOfAt, upperAt, weightsOn } from "./stored-hierarchy.js";

let allLanesAt: Int = 0;

export function laneCount(): Int {
  return 1 << (LANE_SHIFT - KEY_SHIFT);
}

export function startLanes(roomAt: Int, ranks: Int): void {
  allLanesAt = roomAt;
  fillUnreached(roomAt, ranks * laneCount());
}

/** Gives a lane the distances of the last climb. */
export function enterLane(side: Int, lane: Int): void {
  for (let at = visitedAt; at < visitedEnd; at++) {
    setKey(allLanesAt + (word(at) << LANE_SHIFT) + (lane << KEY_SHIFT), distanceOn(side, word(at)));
  }
}

/** For the ranks of one round. */
export function sweepLanes(side: Int, from: Int, to: Int): void {
  const all = allLanesAt;
  const uppers = upperAt;
  const last = firstEdgeAt + to;
  let upper = uppers + stored(firstEdgeAt + from);
  let weight = weightsOn(1 - side) + ((upper - uppers) << KEY_SHIFT);
  let at = all + (from << LANE_SHIFT);
  for (let next = firstEdgeAt + from + 1; next <= last; next++, at += 1 << LANE_SHIFT) {
    const end = uppers + stored(next);
    let least = lanesAt(at);
    for (; upper < end; upper++, weight += 1 << KEY_SHIFT) {
      least = lowerLanes(least, all + (stored(upper) << LANE_SHIFT), weight);
    }
    setLanes(at, least);
  }
}

/** Puts the distances of `count` nodes, from `first` on, into the order of the graph, with the lanes `stride` apart. */
export function gatherLanes(first: Int, count: Int, outAt: Int, stride: Int): void {
  const all = allLanesAt;
  const end = rankOfAt + first + count;
  for (let rank = rankOfAt + first, at = outAt; rank < end; rank++, at += 1 << KEY_SHIFT) {
    spreadLanes(lanesAt(all + (stored(rank) << LANE_SHIFT)), at, stride);
  }
}
