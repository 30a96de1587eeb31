/*
 * All that the kernel needs of a machine, in JavaScript. machine.as.ts is its twin for WebAssembly. Every other file of
 * the kernel is both TypeScript and AssemblyScript, and reaches memory only through here.
 *
 * The build joins the files into one function of `host`, so these arrays are constants of a closure, and V8 compiles
 * their addresses into the code.
 */
import { BATCH_ENTRIES, BLOCK_BITS } from "../layout.js";

export type Int = number;
export type Real = number;
/** A distance or a weight: a whole number below 2^31, or a double if `WIDE_KEYS`. The sum of two always fits. */
export type Key = number;

/** Where an entry is. Places are in order, but only `after` and `between` know how far apart. */
export type Place = number;

type Keys = Int32Array | Float64Array;

export interface JsHost {
  readonly firstOuts: Int32Array;
  readonly heads: Int32Array;
  readonly weights: Keys;
  readonly lightests: Keys;
  readonly distances: Keys;
  readonly touched: Uint8Array;
  readonly words: Int32Array;
  readonly reals: Float64Array;
  readonly entryKeys: Keys;
  readonly entryNodes: Int32Array;
  readonly heapKeys: Keys;
  readonly heapNodes: Int32Array;
  /** Wakes a thread that has run out of work. */
  offerWork(): void;
}

declare const host: JsHost;

const { firstOuts, heads, lightests, distances, touched, words, reals, entryKeys, entryNodes, heapKeys, heapNodes } =
  host;

export const WIDE_KEYS = distances.BYTES_PER_ELEMENT === 8;
export const WIDE_WEIGHTS = host.weights.BYTES_PER_ELEMENT === 8;
export const UNREACHED: Key = WIDE_KEYS ? Infinity : 2 ** 31 - 1;
export const LARGEST_KEY: Key = WIDE_KEYS ? Number.MAX_VALUE : UNREACHED - 1;

const ARC_SHIFT = WIDE_WEIGHTS ? 0 : 1;
// Interleaved weights are read through the heads' own view, which leaves the loops one array fewer to carry.
const weights = WIDE_WEIGHTS ? host.weights : heads;

const distanceBits = new BigInt64Array(distances.buffer, distances.byteOffset, WIDE_KEYS ? distances.length : 0);
const pair = new Float64Array(2);
const pairBits = new BigInt64Array(pair.buffer);
const pairWords = new Int32Array(pair.buffer);

export const offerWork = host.offerWork;

export const firstOut = (node: Int): Int => firstOuts[node];
export const headOf = (arc: Int): Int => heads[arc << ARC_SHIFT];
export const weightOf = (arc: Int): Key => weights[(arc << ARC_SHIFT) + ARC_SHIFT];
export const lightestOf = (node: Int): Key => lightests[node];
export const distanceOf = (node: Int): Key => distances[node];
export const word = (at: Int): Int => words[at];
export const real = (at: Int): Real => reals[at];
export const placeOf = (index: Int): Place => index;
export const after = (place: Place, entries: Int): Place => (place + entries) | 0;
export const between = (from: Place, to: Place): Int => to - from;
export const firstArcAt = (place: Place): Int => entryNodes[place + BATCH_ENTRIES];
export const endArcAt = (place: Place): Int => entryNodes[place + 2 * BATCH_ENTRIES];
export const keyAt = (place: Place): Key => entryKeys[place];
export const nodeAt = (place: Place): Int => entryNodes[place];
export const heapKey = (place: Int): Key => heapKeys[place];
export const heapNode = (place: Int): Int => heapNodes[place];

export function setLightest(node: Int, weight: Key): void {
  lightests[node] = weight;
}

export function setDistance(node: Int, key: Key): void {
  distances[node] = key;
}

export function fillUnreached(from: Int, to: Int): void {
  for (let node = from; node < to; node++) distances[node] = UNREACHED;
}

export function touch(node: Int): void {
  if (touched[node >> BLOCK_BITS] === 0) touched[node >> BLOCK_BITS] = 1;
}

export function setWord(at: Int, value: Int): void {
  words[at] = value;
}

export function setReal(at: Int, value: Real): void {
  reals[at] = value;
}

export function setEntry(place: Place, key: Key, node: Int): void {
  entryKeys[place] = key;
  entryNodes[place] = node;
}

export function moveEntry(from: Place, to: Place): void {
  setEntry(to, entryKeys[from], entryNodes[from]);
}

export function moveEntries(from: Place, count: Int, to: Place): void {
  for (let index = 0; index < count; index++) moveEntry(from + index, to + index);
}

/** For a place in the batch. */
export function noteArcs(place: Place, node: Int): void {
  entryNodes[place + BATCH_ENTRIES] = firstOuts[node];
  entryNodes[place + 2 * BATCH_ENTRIES] = firstOuts[node + 1];
}

export function setHeapEntry(place: Int, key: Key, node: Int): void {
  heapKeys[place] = key;
  heapNodes[place] = node;
}

export const loadWord = (at: Int): Int => Atomics.load(words, at);
export const addToWord = (at: Int, amount: Int): Int => Atomics.add(words, at, amount);
export const swapWord = (at: Int, seen: Int, value: Int): boolean =>
  Atomics.compareExchange(words, at, seen, value) === seen;

export function storeWord(at: Int, value: Int): void {
  Atomics.store(words, at, value);
}

/** Compare-exchange. Doubles have none of their own, so it works on their bits. */
export function swapDistance(node: Int, seen: Key, key: Key): boolean {
  if (!WIDE_KEYS) return Atomics.compareExchange(distances as Int32Array, node, seen, key) === seen;
  pair[0] = seen;
  pair[1] = key;
  const seenBits = pairBits[0];
  return Atomics.compareExchange(distanceBits, node, seenBits, pairBits[1]) === seenBits;
}

export const times = Math.imul;
export const oneIf = (condition: boolean): Int => +condition;
export const truncate = (value: Real): Int => value | 0;
export const toKey = (value: Real): Key => (WIDE_KEYS ? value : value | 0);
export const floorOf = Math.floor;
export const log2Of = (power: Int): Int => 31 - Math.clz32(power);
export const lesser = (a: Key, b: Key): Key => (a < b ? a : b);
export const greater = (a: Key, b: Key): Key => (a > b ? a : b);

/** One half of a weight's bits: 0 for the low half, and 1 for the high. */
export function bitsOf(weight: Key, half: Int): Int {
  if (!WIDE_WEIGHTS) return half === 0 ? weight : 0;
  pair[0] = weight;
  return pairWords[half];
}

/** Loads from the cache lines in which these arcs start and end. The result means nothing. */
export function peekArcs(firstArc: Int, endArc: Int): Int {
  if (firstArc === endArc) return 0;
  return headOf(firstArc) ^ (weightOf(endArc - 1) | 0);
}

/** Whether `listOffers` has already left out the offers that improve nothing. */
export const OFFERS_ARE_FILTERED = true;

/** Writes what the arcs offer their heads, from `place` on, and returns where that ends. */
export function listOffers(firstArc: Int, endArc: Int, key: Key, place: Place): Place {
  let end = place;
  for (let arc = firstArc; arc < endArc; arc++) {
    const node = headOf(arc);
    const offer = key + weightOf(arc);
    setEntry(end, offer, node);
    end = (end + +(offer < distances[node])) | 0;
  }
  return end;
}

/** The same for the offers below `limit` only. The others' heads are not even looked up. */
export function listOffersBelow(limit: Key, firstArc: Int, endArc: Int, key: Key, place: Place): Place {
  let end = place;
  for (let arc = firstArc; arc < endArc; arc++) {
    const offer = key + weightOf(arc);
    setEntry(end, offer, headOf(arc));
    end = (end + +(offer < limit)) | 0;
  }
  return end;
}
