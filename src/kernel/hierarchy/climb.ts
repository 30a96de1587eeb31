/*
 * The upward searches. Every edge leads to a higher rank, so taking the nodes in the order of their ranks needs no heap.
 * The two sides of a route climb together.
 */
import { addToFrontier, takeLowest } from "./frontier.js";
import {
  greater,
  type Int,
  KEY_SHIFT,
  type Key,
  key,
  leastOfFourWays,
  leastOfTwoWays,
  lesser,
  setKey,
  setWord,
  stored,
  storedKey,
  UNREACHED,
  wayDown,
  word,
} from "./machine.js";
import { coreStart, firstEdgeOf, upperAt, weightsOn } from "./stored-hierarchy.js";

/** For each side, a distance for every rank. Between searches all are UNREACHED. */
let forwardAt: Int = 0;
let backwardAt: Int = 0;
/** The nodes that the last climb came to, in rising order. */
export let visitedAt: Int = 0;
export let visitedEnd: Int = 0;

let shortest: Key = 0;
let meeting: Int = 0;
let farthest: Key = 0;

export function openClimbs(forward: Int, backward: Int, visited: Int): void {
  forwardAt = forward;
  backwardAt = backward;
  visitedAt = visited;
  visitedEnd = visited;
}

export function distancesOn(side: Int): Int {
  return side === 0 ? forwardAt : backwardAt;
}

export function distanceOn(side: Int, node: Int): Key {
  return key(distancesOn(side) + (node << KEY_SHIFT));
}

export function seed(side: Int, node: Int, distance: Key): void {
  setKey(distancesOn(side) + (node << KEY_SHIFT), lesser(distanceOn(side, node), distance));
  addToFrontier(node);
}

/** Whether a higher neighbour has a shorter way down to the node, so that no shortest way climbs on from it. */
function isStalled(side: Int, node: Int, distance: Key): boolean {
  const distances = distancesOn(side);
  const end = upperAt + firstEdgeOf(node + 1);
  let upper = upperAt + firstEdgeOf(node);
  let weight = weightsOn(1 - side) + (firstEdgeOf(node) << KEY_SHIFT);
  let least = distance;
  for (; upper + 4 <= end; upper += 4, weight += 4 << KEY_SHIFT) {
    least = lesser(least, leastOfFourWays(distances, upper, weight));
  }
  if (upper + 2 <= end) least = lesser(least, leastOfTwoWays(distances, upper, weight));
  if (upper < end) least = lesser(least, wayDown(distances, end - 1, weight + ((end - 1 - upper) << KEY_SHIFT)));
  return least < distance;
}

function relaxUpwards(side: Int, node: Int, distance: Key): void {
  const distances = distancesOn(side);
  const weights = weightsOn(side);
  const uppers = upperAt;
  const end = firstEdgeOf(node + 1);
  farthest = greater(farthest, distance);
  for (let edge = firstEdgeOf(node); edge < end; edge++) {
    const upper = stored(uppers + edge);
    const at = distances + (upper << KEY_SHIFT);
    setKey(at, lesser(key(at), distance + storedKey(weights + (edge << KEY_SHIFT))));
    // Adding a node twice costs less than a branch that waits for its distance.
    addToFrontier(upper);
  }
}

/** From the seeds up to the core. Returns the shortest way on which both sides met, or UNREACHED. */
export function climb(): Key {
  shortest = UNREACHED;
  farthest = 0;
  visitedEnd = visitedAt;
  for (let node = takeLowest(0); node >= 0; node = takeLowest(node)) {
    const forward = key(forwardAt + (node << KEY_SHIFT));
    const backward = key(backwardAt + (node << KEY_SHIFT));
    setWord(visitedEnd++, node);
    if (forward + backward < shortest) {
      shortest = forward + backward;
      meeting = node;
    }
    if (node >= coreStart) continue;
    if (forward < shortest && !isStalled(0, node, forward)) relaxUpwards(0, node, forward);
    if (backward < shortest && !isStalled(1, node, backward)) relaxUpwards(1, node, backward);
  }
  return shortest;
}

export function meetingNode(): Int {
  return meeting;
}

export function visitedCount(): Int {
  return visitedEnd - visitedAt;
}

/** The largest distance from which the last climb went on. */
export function farthestClimbed(): Key {
  return farthest;
}

export function forgetClimb(): void {
  for (let at = visitedAt; at < visitedEnd; at++) {
    setKey(forwardAt + (word(at) << KEY_SHIFT), UNREACHED);
    setKey(backwardAt + (word(at) << KEY_SHIFT), UNREACHED);
  }
}
