/*
 * How keys are sorted. A phase cuts the keys from its base on into fine levels, by which threads compare their queues.
 * A queue keeps its entries in buckets of 2^shift levels each. The shift changes while the search runs, and a queue
 * keeps the one that it was filed with until it is next popped. One word, the scale, says how to file:
 *
 *     | how often the scale has changed | the narrowest buckets of this phase, as a shift | the shift |
 *
 * The narrowest buckets decide where the phase ends. Keys beyond wait in one more bucket for a later phase.
 */
import { BASE, FIRST_SHIFT, FIRST_WIDTH, SCALE, SCALE_CHANGE, SHIFT_BITS } from "../layout.js";
import {
  type Int,
  type Key,
  log2Of,
  type Real,
  real,
  swapWord,
  toKey,
  truncate,
  WIDE_KEYS,
  word,
} from "../machine/machine.js";
import { buckets, levels } from "../sizes.js";

/** Takes off more than rounding can have added to a level's start. */
const ROUNDING_MARGIN = 1.0 - 1e-15;
const SHIFT_MASK = (1 << SHIFT_BITS) - 1;
/** Buckets are widened only while the phase has 2^this of them. */
const FEWEST_BUCKET_BITS = 4;
/** A 32-bit key is shifted modulo 32. */
const MOST_WIDTH_BITS = 30;

let baseKey: Key = 0;
/** A bucket of whole keys is at least 1 wide. A smaller shift than this only keeps the threads closer together. */
let leastShift: Int = 0;
let firstWidthBits: Int = 0;

/** What follows from the scale that is in use. */
let usedScale: Int = 0;
let bucketShift: Int = 0;
let bucketsInPhase: Int = 0;
let bucketsPerKey: Real = 1.0;
let widthBits: Int = 0;

/** The first width is a power of two, and for 32-bit keys a whole number. */
export function readLevels(): void {
  baseKey = toKey(real(BASE));
  firstWidthBits = WIDE_KEYS ? FIRST_SHIFT : log2Of(truncate(real(FIRST_WIDTH)));
  leastShift = firstWidthBits < FIRST_SHIFT ? FIRST_SHIFT - firstWidthBits : 0;
  usedScale = -1;
  useScale(word(SCALE));
}

export function shiftOf(scale: Int): Int {
  return scale & SHIFT_MASK;
}

function narrowestOf(scale: Int): Int {
  return (scale >> SHIFT_BITS) & SHIFT_MASK;
}

export function bucketShiftOf(scale: Int): Int {
  return shiftOf(scale) > leastShift ? shiftOf(scale) : leastShift;
}

export function useScale(scale: Int): void {
  if (scale === usedScale) return;
  usedScale = scale;
  bucketShift = bucketShiftOf(scale);
  bucketsInPhase = buckets >> (bucketShift - narrowestOf(scale));
  widthBits = firstWidthBits + bucketShift - FIRST_SHIFT;
  bucketsPerKey = ((1 << FIRST_SHIFT) as Real) / ((1 << bucketShift) as Real) / real(FIRST_WIDTH);
}

/** Doubles the width so many times, or halves it, as far as the phase allows and unless the scale is no longer `seen`. */
export function changeWidth(seen: Int, doublings: Int): void {
  const inPhase = narrowestOf(seen) + log2Of(buckets) - FEWEST_BUCKET_BITS;
  const inKey = FIRST_SHIFT + MOST_WIDTH_BITS - firstWidthBits;
  const widest = inPhase < inKey ? inPhase : inKey;
  const wanted = shiftOf(seen) + doublings;
  const shift = wanted < 0 ? 0 : wanted > widest ? widest : wanted;
  const narrowest = bucketShiftOf(shift) < narrowestOf(seen) ? bucketShiftOf(shift) : narrowestOf(seen);
  if (shift !== shiftOf(seen)) swapWord(SCALE, seen, scaleAfter(seen, narrowest, shift));
}

export function scaleAfter(scale: Int, narrowest: Int, shift: Int): Int {
  return ((scale | (SCALE_CHANGE - 1)) + 1) | (narrowest << SHIFT_BITS) | shift;
}

/** So many buckets of the present width, in levels. */
export function levelsIn(count: Int): Int {
  return count << shiftOf(word(SCALE));
}

/** For a key from the base on. All keys beyond the phase have the bucket `buckets`. */
export function bucketOf(key: Key): Int {
  if (WIDE_KEYS) {
    const bucket = ((key - baseKey) as Real) * bucketsPerKey;
    return bucket < (bucketsInPhase as Real) ? truncate(bucket) : buckets;
  }
  const bucket = ((key - baseKey) as Int) >> widthBits;
  return bucket < bucketsInPhase ? bucket : buckets;
}

export function bucketAt(level: Int): Int {
  return level >> bucketShift;
}

/** The first level of the key's bucket, or `levels` beyond the phase. */
export function levelOf(key: Key): Int {
  return bucketOf(key) < buckets ? bucketOf(key) << bucketShift : levels;
}

/** No key of the level, or beyond the phase, is smaller. */
export function startOfLevel(level: Int): Real {
  const end = buckets << narrowestOf(word(SCALE));
  const start = real(BASE) + (((level < end ? level : end) as Real) / ((1 << FIRST_SHIFT) as Real)) * real(FIRST_WIDTH);
  return WIDE_KEYS ? start * ROUNDING_MARGIN : start;
}
