/*
 * The upward searches. Every edge leads to a higher rank, so taking the nodes in the order of their ranks needs no
 * priority queue: a tree of bits, three levels high, says which come next. The two sides of a route climb together.
 */
import {
  greater,
  type Int,
  KEY_SHIFT,
  type Key,
  key,
  lesser,
  lowestBit,
  setKey,
  setWord,
  stored,
  storedKey,
  UNREACHED,
  word,
} from "./machine.js";
import { coreStart, firstEdgeOf, upperAt, weightsOn } from "./stored-hierarchy.js";

/** For each side, a distance for every node. Between searches all are UNREACHED, and all bits are clear. */
let forwardAt: Int = 0;
let backwardAt: Int = 0;
let lowBitsAt: Int = 0;
let middleBitsAt: Int = 0;
let highBitsAt: Int = 0;
let highWords: Int = 0;
/** The nodes that the last climb came to, in rising order. */
export let visitedAt: Int = 0;
export let visitedEnd: Int = 0;

let shortest: Key = 0;
let meeting: Int = 0;
export let farthest: Key = 0;

export function openScratch(forward: Int, backward: Int, visited: Int, low: Int, middle: Int, high: Int, words: Int): void {
  forwardAt = forward;
  backwardAt = backward;
  visitedAt = visited;
  visitedEnd = visited;
  lowBitsAt = low;
  middleBitsAt = middle;
  highBitsAt = high;
  highWords = words;
}

export function distancesOn(side: Int): Int {
  return side === 0 ? forwardAt : backwardAt;
}

function setBit(bitsAt: Int, index: Int): void {
  setWord(bitsAt + (index >> 5), word(bitsAt + (index >> 5)) | (1 << (index & 31)));
}

function markNode(node: Int): void {
  setBit(lowBitsAt, node);
  setBit(middleBitsAt, node >> 5);
  setBit(highBitsAt, node >> 10);
}

export function seed(side: Int, node: Int, distance: Key): void {
  const at = distancesOn(side) + (node << KEY_SHIFT);
  setKey(at, lesser(key(at), distance));
  markNode(node);
}

let STALL: Int = 1;
export function tuneClimb(a: Int): void {
  STALL = a;
}

/** Whether a higher neighbour has a shorter way down to the node, so that no shortest way climbs on from it. */
function isStalled(side: Int, node: Int, distance: Key): boolean {
  const distances = distancesOn(side);
  const weights = weightsOn(1 - side);
  const uppers = upperAt;
  const end = firstEdgeOf(node + 1);
  let least = distance;
  for (let edge = firstEdgeOf(node); edge < end; edge++) {
    least = lesser(least, key(distances + (stored(uppers + edge) << KEY_SHIFT)) + storedKey(weights + (edge << KEY_SHIFT)));
  }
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
    const known = key(at);
    setKey(at, lesser(known, distance + storedKey(weights + (edge << KEY_SHIFT))));
    if (known === UNREACHED) markNode(upper);
  }
}

function visit(node: Int): void {
  const forward = key(forwardAt + (node << KEY_SHIFT));
  const backward = key(backwardAt + (node << KEY_SHIFT));
  setWord(visitedEnd++, node);
  if (forward + backward < shortest) {
    shortest = forward + backward;
    meeting = node;
  }
  if (node >= coreStart) return;
  if (forward < shortest && (STALL === 0 || !isStalled(0, node, forward))) relaxUpwards(0, node, forward);
  if (backward < shortest && (STALL === 0 || !isStalled(1, node, backward))) relaxUpwards(1, node, backward);
}

/** From the seeds up to the core. Returns the shortest way over which both sides met, or `limit` if none is shorter. */
export function climb(limit: Key): Key {
  shortest = limit;
  meeting = -1;
  farthest = 0;
  // A visit sets only bits above its own.
  for (let high: Int = 0; high < highWords; high++) {
    for (let highBits = word(highBitsAt + high); highBits !== 0; highBits = word(highBitsAt + high)) {
      const middle = (high << 5) + lowestBit(highBits);
      for (let middleBits = word(middleBitsAt + middle); middleBits !== 0; middleBits = word(middleBitsAt + middle)) {
        const low = (middle << 5) + lowestBit(middleBits);
        for (let bits = word(lowBitsAt + low); bits !== 0; bits = word(lowBitsAt + low)) {
          setWord(lowBitsAt + low, bits & (bits - 1));
          visit((low << 5) + lowestBit(bits));
        }
        setWord(middleBitsAt + middle, word(middleBitsAt + middle) & ~(1 << (low & 31)));
      }
      setWord(highBitsAt + high, word(highBitsAt + high) & ~(1 << (middle & 31)));
    }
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
  visitedEnd = visitedAt;
}
