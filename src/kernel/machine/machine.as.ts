/*
 * The twin of machine.ts for WebAssembly, in AssemblyScript. The build compiles the kernel once for each pairing of
 * keys and weights, and writes ./variant.ts to say which.
 *
 *     an entry, 32-bit keys:   | node | key |                  like an arc, so an offer is an arc plus | 0 | key |
 *     an entry, wide keys:     | node | unused | key |
 */
import { BATCH_ENTRIES, BLOCK_BITS } from "../layout.js";
import { Key, WIDE_KEYS, WIDE_WEIGHTS } from "./variant.js";

export { Key, WIDE_KEYS, WIDE_WEIGHTS };
export type Int = i32;
export type Real = f64;
export type Place = usize;

/** Addresses. The arcs are at 0, or their weights if those are wide. */
declare const firstOutsAt: usize;
declare const headsAt: usize;
declare const lightestsAt: usize;
declare const distancesAt: usize;
declare const touchedAt: usize;
declare const wordsAt: usize;
declare const realsAt: usize;
declare const entriesAt: usize;
declare const heapAt: usize;

export declare function offerWork(): void;

export const UNREACHED: Key = WIDE_KEYS ? (Infinity as Key) : (i32.MAX_VALUE as Key);
export const LARGEST_KEY: Key = WIDE_KEYS ? (f64.MAX_VALUE as Key) : UNREACHED - 1;

const KEY_BYTES: usize = sizeof<Key>();
const ENTRY_BYTES: usize = 2 * KEY_BYTES;
const ARCS_OFFSET: usize = (BATCH_ENTRIES as usize) * ENTRY_BYTES;

function distanceAddress(node: Int): usize {
  return distancesAt + (node as usize) * KEY_BYTES;
}

function wordAddress(at: Int): usize {
  return wordsAt + (at as usize) * 4;
}

export function placeOf(index: Int): Place {
  return after(entriesAt, index);
}

export function after(place: Place, entries: Int): Place {
  return place + (entries as usize) * ENTRY_BYTES;
}

export function between(from: Place, to: Place): Int {
  return ((to - from) / ENTRY_BYTES) as Int;
}

function heapAddress(place: Int): usize {
  return heapAt + (place as usize) * ENTRY_BYTES;
}

export function firstOut(node: Int): Int {
  return load<i32>(firstOutsAt + (node as usize) * 4);
}

export function headOf(arc: Int): Int {
  return WIDE_WEIGHTS ? load<i32>(headsAt + (arc as usize) * 4) : load<i32>((arc as usize) * 8);
}

export function weightOf(arc: Int): Key {
  return WIDE_WEIGHTS ? load<Key>((arc as usize) * 8) : (load<i32>((arc as usize) * 8, 4) as Key);
}

export function lightestOf(node: Int): Key {
  if (WIDE_WEIGHTS) return load<Key>(lightestsAt + (node as usize) * 8);
  return load<i32>(lightestsAt + (node as usize) * 4) as Key;
}

export function distanceOf(node: Int): Key {
  return load<Key>(distanceAddress(node));
}

export function word(at: Int): Int {
  return load<i32>(wordAddress(at));
}

export function real(at: Int): Real {
  return load<f64>(realsAt + (at as usize) * 8);
}

export function keyAt(place: Place): Key {
  return load<Key>(place, KEY_BYTES);
}

export function nodeAt(place: Place): Int {
  return load<i32>(place);
}

export function heapKey(place: Int): Key {
  return load<Key>(heapAddress(place), KEY_BYTES);
}

export function heapNode(place: Int): Int {
  return load<i32>(heapAddress(place));
}

export function setLightest(node: Int, weight: Key): void {
  if (WIDE_WEIGHTS) store<Key>(lightestsAt + (node as usize) * 8, weight);
  else store<i32>(lightestsAt + (node as usize) * 4, weight as i32);
}

export function setDistance(node: Int, key: Key): void {
  store<Key>(distanceAddress(node), key);
}

/** It may fill up to 16 bytes beyond, which at the end of the array are padding. */
export function fillUnreached(from: Int, to: Int): void {
  const pattern = v128.splat<Key>(UNREACHED);
  const end = distanceAddress(to);
  for (let address = distanceAddress(from); address < end; address += 16) v128.store(address, pattern);
}

export function touch(node: Int): void {
  const address = touchedAt + ((node >> BLOCK_BITS) as usize);
  if (load<u8>(address) === 0) store<u8>(address, 1);
}

export function setWord(at: Int, value: Int): void {
  store<i32>(wordAddress(at), value);
}

export function setReal(at: Int, value: Real): void {
  store<f64>(realsAt + (at as usize) * 8, value);
}

export function setEntry(place: Place, key: Key, node: Int): void {
  store<i32>(place, node);
  store<Key>(place, key, KEY_BYTES);
}

export function moveEntry(from: Place, to: Place): void {
  if (WIDE_KEYS) v128.store(to, v128.load(from));
  else store<u64>(to, load<u64>(from));
}

/** It may write up to 32 bytes beyond. */
export function moveEntries(from: Place, count: Int, to: Place): void {
  for (let offset: usize = 0; offset < (count as usize) * ENTRY_BYTES; offset += 32) {
    v128.store(to + offset, v128.load(from + offset));
    v128.store(to + offset, v128.load(from + offset, 16), 16);
  }
}

export function noteArcs(place: Place, node: Int): void {
  store<u64>(place, load<u64>(firstOutsAt + (node as usize) * 4), ARCS_OFFSET);
}

export function firstArcAt(place: Place): Int {
  return load<i32>(place, ARCS_OFFSET);
}

export function endArcAt(place: Place): Int {
  return load<i32>(place, ARCS_OFFSET + 4);
}

export function setHeapEntry(place: Int, key: Key, node: Int): void {
  const address = heapAddress(place);
  store<i32>(address, node);
  store<Key>(address, key, KEY_BYTES);
}

export function loadWord(at: Int): Int {
  return atomic.load<i32>(wordAddress(at));
}

export function addToWord(at: Int, amount: Int): Int {
  return atomic.add<i32>(wordAddress(at), amount);
}

export function swapWord(at: Int, seen: Int, value: Int): boolean {
  return atomic.cmpxchg<i32>(wordAddress(at), seen, value) === seen;
}

export function storeWord(at: Int, value: Int): void {
  atomic.store<i32>(wordAddress(at), value);
}

export function swapDistance(node: Int, seen: Key, key: Key): boolean {
  if (!WIDE_KEYS) return atomic.cmpxchg<u32>(distanceAddress(node), seen as u32, key as u32) === (seen as u32);
  const seenBits = reinterpret<u64>(seen as f64);
  return atomic.cmpxchg<u64>(distanceAddress(node), seenBits, reinterpret<u64>(key as f64)) === seenBits;
}

export function times(a: Int, b: Int): Int {
  return a * b;
}

export function oneIf(condition: boolean): Int {
  return condition as i32;
}

export function truncate(value: Real): Int {
  return value as i32;
}

export function toKey(value: Real): Key {
  return value as Key;
}

export function floorOf(value: Real): Real {
  return floor<f64>(value);
}

export function log2Of(power: Int): Int {
  return 31 - clz<i32>(power);
}

export function lesser(a: Key, b: Key): Key {
  if (WIDE_KEYS) return f64x2.extract_lane(f64x2.pmin(f64x2.splat(a as f64), f64x2.splat(b as f64)), 0) as Key;
  return select<Key>(a, b, a < b);
}

export function greater(a: Key, b: Key): Key {
  return select<Key>(a, b, a > b);
}

export function bitsOf(weight: Key, half: Int): Int {
  if (!WIDE_WEIGHTS) return half === 0 ? (weight as i32) : 0;
  return (reinterpret<u64>(weight as f64) >> ((32 * half) as u64)) as i32;
}

export function peekArcs(firstArc: Int, endArc: Int): Int {
  const peeked = load<i32>((firstArc as usize) * 8) ^ load<i32>((endArc as usize) * 8);
  return WIDE_WEIGHTS ? peeked ^ headOf(firstArc) : peeked;
}

export const OFFERS_ARE_FILTERED = false;

/**
 * Takes four arcs at a time, whether the node has them or not, so that a road's nodes cost no branch that could be
 * mispredicted. The next node's offers overwrite the surplus, and `firstOut` follows the last arc.
 */
export function listOffers(firstArc: Int, endArc: Int, key: Key, place: Place): Place {
  listFour(firstArc, key, place);
  if (endArc - firstArc > 4) listRest(firstArc, endArc, key, place);
  return after(place, endArc - firstArc);
}

function listRest(firstArc: Int, endArc: Int, key: Key, place: Place): void {
  for (let done = 4; done < endArc - firstArc; done += 4) listFour(firstArc + done, key, after(place, done));
}

function listFour(arc: Int, key: Key, place: Place): void {
  if (WIDE_KEYS) {
    setEntry(place, key + weightOf(arc), headOf(arc));
    setEntry(after(place, 1), key + weightOf(arc + 1), headOf(arc + 1));
    setEntry(after(place, 2), key + weightOf(arc + 2), headOf(arc + 2));
    setEntry(after(place, 3), key + weightOf(arc + 3), headOf(arc + 3));
  } else {
    const added = i64x2.splat((key as u64) << 32);
    v128.store(place, i32x4.add(v128.load((arc as usize) * 8), added));
    v128.store(place, i32x4.add(v128.load((arc as usize) * 8, 16), added), 16);
  }
}

/** For each of four arcs, all ones if its offer is below the limit. */
function fourBelow(arc: Int, keys: v128, limits: v128): v128 {
  const first = v128.load((arc as usize) * 8);
  const second = v128.load((arc as usize) * 8, 16);
  if (!WIDE_KEYS) return i32x4.lt_s(i32x4.shuffle(first, second, 1, 3, 5, 7), i32x4.sub(limits, keys));
  const low = WIDE_WEIGHTS ? first : f64x2.convert_low_i32x4_s(i32x4.shuffle(first, first, 1, 3, 1, 3));
  const high = WIDE_WEIGHTS ? second : f64x2.convert_low_i32x4_s(i32x4.shuffle(second, second, 1, 3, 1, 3));
  return i32x4.shuffle(f64x2.lt(f64x2.add(low, keys), limits), f64x2.lt(f64x2.add(high, keys), limits), 0, 2, 4, 6);
}

/** Compares sixteen arcs at a time, whether the node has them or not, and visits only those that pass. */
export function listOffersBelow(limit: Key, firstArc: Int, endArc: Int, key: Key, place: Place): Place {
  const keys = v128.splat<Key>(key);
  const limits = v128.splat<Key>(limit);
  let end = place;
  for (let first = firstArc; first < endArc; first += 64) {
    const count = min(64, endArc - first);
    let passed: u64 = 0;
    for (let done = 0; done < count; done += 16) {
      const arc = first + done;
      const low = i16x8.narrow_i32x4_s(fourBelow(arc, keys, limits), fourBelow(arc + 4, keys, limits));
      const high = i16x8.narrow_i32x4_s(fourBelow(arc + 8, keys, limits), fourBelow(arc + 12, keys, limits));
      passed |= (i8x16.bitmask(i8x16.narrow_i16x8_s(low, high)) as u64) << (done as u64);
    }
    for (passed &= u64.MAX_VALUE >> ((64 - count) as u64); passed !== 0; passed &= passed - 1) {
      const arc = first + (ctz(passed) as Int);
      setEntry(end, key + weightOf(arc), headOf(arc));
      end = after(end, 1);
    }
  }
  return end;
}
