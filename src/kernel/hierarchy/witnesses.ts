/*
 * Finds the shortcuts that each candidate would need. The way from a node over a neighbour to a third node needs none if
 * there is a witness, which is another way that is no longer. One search from the node serves all its neighbours.
 *
 * Many nodes are contracted at once, so witnesses must not rest on each other in a circle. One that is only as short
 * counts if it is a single arc, the first such way of two arcs, or a way of which every two arcs in a row are shorter.
 * The search may miss a witness, which only costs a shortcut.
 */
import {
  BYPASSED,
  END_EDGE,
  FIRST_EDGE,
  LABEL_BITS,
  LABELS,
  MIDDLE,
  NEIGHBOUR,
  QUEUE,
  QUEUE_LENGTH,
  USED_LABELS,
} from "./layout.js";
import {
  greater,
  type Int,
  type Key,
  key,
  lesser,
  type Real,
  setKey,
  setWord,
  truncate,
  UNREACHED,
  word,
} from "./machine.js";
import { directed } from "./sizes.js";
import { degreeOf, edgeWords, isCandidate, middleIn, recordOf, rowOf, scratchAt, weightOut } from "./working-graph.js";

/** A label has its node's complement, or 0 while it is free; the neighbour that its way of two arcs passes; its key. */
const OWNER: Int = 0;
const OVER: Int = 1;
const LENGTH: Int = 2;
/** In place of that neighbour. */
const ONE_ARC: Int = -1;
const LONGER_WAY: Int = -2;

const MOST_ARCS_IN_WITNESS: Int = 5;
/** A search may scan so many times the edges of the node's neighbours, counted up to a limit. */
const EFFORT: Int = 8;
const MOST_COUNTED: Int = 1 << 20;
/** An arc that is lighter than this share of a way could vanish in rounding. */
const VANISHING: Real = 1e-9;

let usedEnd: Int = 0;
let queueEnd: Int = 0;

/** Of two nodes that share a label, the second goes without. */
function labelOf(node: Int): Int {
  return scratchAt + LABELS + ((node & ((1 << LABEL_BITS) - 1)) << 2);
}

/** Returns whether the way is the shortest so far. */
function offerWay(node: Int, length: Key, over: Int): boolean {
  const label = labelOf(node);
  const owner = word(label + OWNER);
  if (owner === 0) {
    setWord(label + OWNER, ~node);
    setWord(usedEnd++, label);
  } else if (owner !== ~node || length >= key(label + LENGTH)) return false;
  setWord(label + OVER, over);
  setKey(label + LENGTH, length);
  return true;
}

function enqueue(label: Int): void {
  if (queueEnd === scratchAt + QUEUE + 4 * QUEUE_LENGTH) return;
  setWord(queueEnd, label);
  setKey(queueEnd + LENGTH, key(label + LENGTH));
  queueEnd += 4;
}

/** Labels the ways of one arc and of two. Returns the words of the edges that it scanned. */
function labelNeighbourhood(start: Int, first: Int, end: Int): Real {
  let scanned: Real = 0;
  offerWay(start, 0, ONE_ARC);
  for (let edge = first; edge < end; edge += edgeWords) {
    if (key(edge + weightOut) < UNREACHED) offerWay(word(edge + NEIGHBOUR), key(edge + weightOut), ONE_ARC);
  }
  for (let edge = first; edge < end; edge += edgeWords) {
    const neighbour = word(edge + NEIGHBOUR);
    const record = recordOf(neighbour);
    const weight = key(edge + weightOut);
    if (weight === UNREACHED || !isCandidate(record)) continue;
    const last = word(record + END_EDGE);
    scanned += (last - word(record + FIRST_EDGE)) as Real;
    for (let next = word(record + FIRST_EDGE); next < last; next += edgeWords) {
      const length = weight + key(next + weightOut);
      if (length < UNREACHED) offerWay(word(next + NEIGHBOUR), length, neighbour);
    }
  }
  return scanned;
}

/** The longest way that still lacks a witness. Where both ways are alike, the end with the lower number decides. */
function longestOpenWay(start: Int, labelsEnd: Int): Key {
  const lowest = directed === 0 ? start : -1;
  let longest: Key = 0;
  for (let used = scratchAt + USED_LABELS; used < labelsEnd; used++) {
    const label = word(used);
    if (word(label + OVER) >= 0 && ~word(label + OWNER) > lowest) longest = greater(longest, key(label + LENGTH));
  }
  return longest;
}

function extendWays(first: Int, end: Int, distance: Key, bound: Key, tiesCount: boolean, isLast: boolean): void {
  const stride = edgeWords;
  const weightAt = weightOut;
  for (let edge = first; edge < end; edge += stride) {
    const length = distance + key(edge + weightAt);
    if (length > bound) continue;
    const node = word(edge + NEIGHBOUR);
    const label = labelOf(node);
    if (word(label + OWNER) !== ~node) {
      if (!isLast && offerWay(node, length, LONGER_WAY)) enqueue(label);
    } else if (length < key(label + LENGTH)) {
      setWord(label + OVER, LONGER_WAY);
      setKey(label + LENGTH, length);
      if (!isLast) enqueue(label);
    } else if (length === key(label + LENGTH) && tiesCount && distance < length && word(label + OVER) >= 0) {
      setWord(label + OVER, LONGER_WAY);
    }
  }
}

/** Breadth first, an arc more at a time, which needs no heap. Returns what is left of the budget. */
function searchFarther(start: Int, lightest: Key, budget: Int): Int {
  const labelsEnd = usedEnd;
  let left = budget;
  let at = scratchAt + QUEUE;
  queueEnd = at;
  for (let used = scratchAt + USED_LABELS + 1; used < labelsEnd; used++) {
    const label = word(used);
    if (word(label + OVER) >= 0 || !isCandidate(recordOf(~word(label + OWNER)))) enqueue(label);
  }
  for (let arcs: Int = 3; arcs <= MOST_ARCS_IN_WITNESS && at < queueEnd; arcs++) {
    const bound = longestOpenWay(start, labelsEnd);
    const tiesCount = (lightest as Real) > VANISHING * (bound as Real);
    for (const end = queueEnd; at < end; at += 4) {
      const label = word(at);
      const distance = key(at + LENGTH);
      if (distance >= bound || distance > key(label + LENGTH)) continue;
      const record = recordOf(~word(label + OWNER));
      const first = word(record + FIRST_EDGE);
      const last = word(record + END_EDGE);
      if (last - first > left) continue;
      left -= last - first;
      extendWays(first, last, distance, bound, tiesCount, arcs === MOST_ARCS_IN_WITNESS);
    }
  }
  return left;
}

function hasWitness(node: Int, length: Key, over: Int): boolean {
  const label = labelOf(node);
  if (word(label + OWNER) !== ~node) return false;
  return key(label + LENGTH) < length || (key(label + LENGTH) === length && word(label + OVER) !== over);
}

/** Fills in the row that a neighbour has for the way in from `start`. No other thread writes that row. */
function writeRow(start: Int, edge: Int): void {
  const neighbour = word(edge + NEIGHBOUR);
  const record = recordOf(neighbour);
  const weight = key(edge + weightOut);
  const first = word(record + FIRST_EDGE);
  const degree = degreeOf(record);
  let back: Int = 0;
  while (word(first + back * edgeWords + NEIGHBOUR) !== start) back++;
  const label = labelOf(neighbour);
  if (word(label + OWNER) === ~neighbour && key(label + LENGTH) < weight) {
    setWord(edge + MIDDLE, BYPASSED);
    setWord(first + back * edgeWords + middleIn, BYPASSED);
    return;
  }
  const row = rowOf(record, degree, back);
  const lowest = directed === 0 ? start : -1;
  let bits: Int = 0;
  for (let place: Int = 0, next = first; place < degree; place++, next += edgeWords) {
    const node = word(next + NEIGHBOUR);
    const length = weight + key(next + weightOut);
    if (node > lowest && length < UNREACHED && !hasWitness(node, length, neighbour)) bits |= 1 << (place & 31);
    if ((place & 31) < 31 && place < degree - 1) continue;
    setWord(row + (place >> 5), bits);
    bits = 0;
  }
}

/** Returns about how many edges it scanned. */
export function findShortcuts(from: Int, to: Int): Real {
  let work: Real = 0;
  for (let start = from; start < to; start++) {
    const first = word(recordOf(start) + FIRST_EDGE);
    const end = word(recordOf(start) + END_EDGE);
    let lightest = UNREACHED;
    for (let edge = first; edge < end; edge += edgeWords) lightest = lesser(lightest, key(edge + weightOut));
    usedEnd = scratchAt + USED_LABELS;
    const scanned = labelNeighbourhood(start, first, end);
    const budget = EFFORT * (scanned < (MOST_COUNTED as Real) ? truncate(scanned) : MOST_COUNTED);
    work += 2 * scanned + ((end - first + budget - searchFarther(start, lightest, budget)) as Real);
    for (let edge = first; edge < end; edge += edgeWords) {
      if (key(edge + weightOut) < UNREACHED && isCandidate(recordOf(word(edge + NEIGHBOUR)))) writeRow(start, edge);
    }
    for (let used = scratchAt + USED_LABELS; used < usedEnd; used++) setWord(word(used) + OWNER, 0);
  }
  return work / (edgeWords as Real);
}
