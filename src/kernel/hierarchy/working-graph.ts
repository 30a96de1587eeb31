/* The working graph of one round, as layout.ts draws it. */
import { END_EDGE, FIRST_EDGE, MIDDLE, NODE_WORDS, ROWS } from "./layout.js";
import { type Int, KEY_SHIFT, key, oneIf, UNREACHED, word } from "./machine.js";
import { directed } from "./sizes.js";

/** The places of the fields of an edge, and its length. Wide weights start at an even word. */
export const middleIn: Int = MIDDLE + directed;
export const weightOut: Int = KEY_SHIFT === 0 ? 2 + directed : 2 + 2 * directed;
export const weightIn: Int = weightOut + (directed << KEY_SHIFT);
export const edgeWords: Int = weightIn + (1 << KEY_SHIFT);

export let scratchAt: Int = 0;
export let nodesAt: Int = 0;
export let nextNodesAt: Int = 0;
/** A node with no more neighbours than this is a candidate for contraction, and has rows. */
export let degreeLimit: Int = 0;
export let nextDegreeLimit: Int = 0;

export function enterRound(scratch: Int, nodes: Int, limit: Int, nextNodes: Int, nextLimit: Int): void {
  scratchAt = scratch;
  nodesAt = nodes;
  degreeLimit = limit;
  nextNodesAt = nextNodes;
  nextDegreeLimit = nextLimit;
}

export function recordOf(node: Int): Int {
  return nodesAt + node * NODE_WORDS;
}

export function isCandidate(record: Int): boolean {
  return word(record + END_EDGE) - word(record + FIRST_EDGE) <= degreeLimit * edgeWords;
}

export function degreeOf(record: Int): Int {
  return ((word(record + END_EDGE) - word(record + FIRST_EDGE)) / edgeWords) | 0;
}

export function rowWords(degree: Int): Int {
  return (degree + 31) >> 5;
}

export function rowOf(record: Int, degree: Int, place: Int): Int {
  return word(record + ROWS) + place * rowWords(degree);
}

export function arcsOn(edge: Int): Int {
  return oneIf(key(edge + weightOut) < UNREACHED) + oneIf(key(edge + weightIn) < UNREACHED);
}
