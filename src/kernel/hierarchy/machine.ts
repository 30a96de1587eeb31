/*
 * How the hierarchy's kernel reaches memory, in JavaScript. machine.as.ts is the twin for WebAssembly.
 *
 * An address counts 32-bit words. A key, which is a weight or a distance, takes one word or two. `stored` reads a
 * finished hierarchy, and all else works in scratch memory.
 */
export type Int = number;
export type Key = number;
export type Real = number;

export interface JsHost {
  readonly words: Int32Array;
  readonly keys: Int32Array | Float64Array;
  readonly storedWords: Int32Array;
  readonly storedKeys: Int32Array | Float64Array;
}

declare const host: JsHost;

const { words, keys, storedWords, storedKeys } = host;

export const KEY_SHIFT: Int = keys.BYTES_PER_ELEMENT >> 3;
/** Also the weight of an arc that is not there. */
export const UNREACHED: Key = KEY_SHIFT === 0 ? 2 ** 31 - 1 : Infinity;

export const word = (at: Int): Int => words[at];
export const key = (at: Int): Key => keys[at >> KEY_SHIFT];
export const stored = (at: Int): Int => storedWords[at];
export const storedKey = (at: Int): Key => storedKeys[at >> KEY_SHIFT];

export function setWord(at: Int, value: Int): void {
  words[at] = value;
}

export function setKey(at: Int, value: Key): void {
  keys[at >> KEY_SHIFT] = value;
}

export function fillUnreached(at: Int, count: Int): void {
  keys.fill(UNREACHED, at >> KEY_SHIFT, (at >> KEY_SHIFT) + count);
}

export const lesser = (a: Key, b: Key): Key => (a < b ? a : b);
export const greater = (a: Key, b: Key): Key => (a > b ? a : b);
export const oneIf = (condition: boolean): Int => +condition;
export const times = Math.imul;
export const truncate = (value: Real): Int => value | 0;
export const lowestBit = (bits: Int): Int => 31 - Math.clz32(bits & -bits);
export const highestBit = (bits: Int): Int => 31 - Math.clz32(bits);

export function bitCount(bits: Int): Int {
  let count = 0;
  for (let rest = bits; rest !== 0; rest &= rest - 1) count++;
  return count;
}

/** The way down an edge: the distance of the node that is stored at `upper`, plus the weight. */
export const wayDown = (distances: Int, upper: Int, weight: Int): Key =>
  keys[(distances >> KEY_SHIFT) + storedWords[upper]] + storedKeys[weight >> KEY_SHIFT];

export const leastOfTwoWays = (distances: Int, upper: Int, weight: Int): Key =>
  lesser(wayDown(distances, upper, weight), wayDown(distances, upper + 1, weight + (1 << KEY_SHIFT)));

export const leastOfFourWays = (distances: Int, upper: Int, weight: Int): Key =>
  lesser(leastOfTwoWays(distances, upper, weight), leastOfTwoWays(distances, upper + 2, weight + (2 << KEY_SHIFT)));

/** Lowers four keys in a row by a list of arcs, each of which is the address of four other keys and a weight. */
export function lowerFour(at: Int, arcs: Int, end: Int): void {
  for (let arc = arcs; arc < end; arc += 2 << KEY_SHIFT) {
    const from = words[arc] >> KEY_SHIFT;
    const weight = keys[(arc >> KEY_SHIFT) + 1];
    for (let lane = 0, to = at >> KEY_SHIFT; lane < 4; lane++, to++) {
      if (keys[from + lane] + weight < keys[to]) keys[to] = keys[from + lane] + weight;
    }
  }
}

/** The keys that one instruction works on, which take 2 ** LANE_SHIFT words. JavaScript has no such instructions. */
export type Lanes = number;
export const LANE_SHIFT: Int = KEY_SHIFT;

export const lanesAt = key;
export const setLanes = setKey;
/** Lowers each lane to that at `from` plus a stored weight. */
export const lowerLanes = (least: Lanes, from: Int, weight: Int): Lanes => lesser(least, key(from) + storedKey(weight));
export const spreadLanes = (lanes: Lanes, at: Int, _stride: Int): void => setKey(at, lanes);

/** Writes three doubles about some keys: how many are reached, the largest of these, and their sum in order. */
export function tally(at: Int, count: Int, sumSoFar: Real, totalsAt: Int): void {
  let [reached, largest, sum] = [0, 0, sumSoFar];
  for (let next = at >> KEY_SHIFT, end = next + count; next < end; next++) {
    if (keys[next] === UNREACHED) continue;
    reached++;
    largest = greater(largest, keys[next]);
    sum += keys[next];
  }
  new Float64Array(words.buffer, 4 * totalsAt, 3).set([reached, largest, sum]);
}
