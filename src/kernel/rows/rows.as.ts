/*
 * Reads the usual rows of DIMACS files, edge lists and matrices, in AssemblyScript: perhaps a letter, two ids of at most
 * eight digits and perhaps a weight, with single separators, and LF or CR LF. Both loops stop at any other line, sound
 * or not, and return its address, so they need not know a single error. They may read up to 64 bytes past `end`.
 *
 * A line is looked at whole, as one bit for each of 32 bytes, which leaves no branch that depends on its lengths:
 *
 *     text         4 0 7 9 _ 5 2 _ 3 1 6 ⏎ 4 0 …
 *     non-digits   0 0 0 0 1 0 0 1 0 0 0 1 0 0 …
 */
import {
  CR_LF,
  DIGIT_BITS,
  digitsAt,
  LF,
  MOST_DIGITS,
  nonDigitsAt,
  numberAt,
  numbersOf,
  ONE,
  SPACE,
  ZERO,
} from "./digits.as.js";
import { ARC_BYTES } from "./sort.as.js";

export { placeBatch, sortBlock } from "./sort.as.js";

/** The letter and the separator that start each row, or 0. */
declare const prefix: u32;
declare const separator: u32;
/** The same, or a tab beside a space. */
declare const otherSeparator: u32;
declare const firstId: u32;
declare const nodeCount: u32;
declare const hasWeights: bool;
declare const hasFractions: bool;
declare const unweighted: bool;
declare const undirected: bool;

/** What a call has read:  | rows | arcs | the largest index | whether weights are left to the caller | */
const ROWS: usize = 0;
const ARCS: usize = 4;
const LARGEST: usize = 8;
const HAS_LEFT_WEIGHTS: usize = 12;
/** Counted in the place of the rows, until those are known. */
const LOOPS: usize = ROWS;
const PREFIX_BYTES: usize = 2;

function isPadded(at: usize, digits: u32): bool {
  return load<u8>(at) === ZERO && digits > 1;
}

function blanksAt(at: usize): u32 {
  return i8x16.bitmask(i8x16.le_u(v128.load(at), i8x16.splat(SPACE)));
}

function lineFeedsAt(at: usize): u32 {
  const lineFeed = i8x16.splat(LF);
  return (
    i8x16.bitmask(i8x16.eq(v128.load(at), lineFeed)) | (i8x16.bitmask(i8x16.eq(v128.load(at, 16), lineFeed)) << 16)
  );
}

/** Adds each line to the count of its tail's block. It needs a `prefix`, and passes lines that are faulty after the tail. */
export function countTails(start: usize, end: usize, countsAt: usize, blockBits: u32): usize {
  let line = start;
  // The line ends are found apart from the lines, so that no line has to wait for the one before.
  for (let at = start; at < end; at += 64) {
    let lineFeeds = (lineFeedsAt(at) as u64) | ((lineFeedsAt(at + 32) as u64) << 32);
    for (; lineFeeds !== 0; lineFeeds &= lineFeeds - 1) {
      const next = at + (ctz(lineFeeds) as usize) + 1;
      if (next > end) return line;
      if ((load<u16>(line) as u32) !== prefix) return line;
      // Digits have the bit 0x10, and blanks do not.
      const digits = (ctz(~load<u64>(line, PREFIX_BYTES) & DIGIT_BITS) as u32) >> 3;
      if (digits === 0) return line;
      if ((load<u8>(line + digits, PREFIX_BYTES) as u32) !== separator) return line;
      const tail = numberAt(line + PREFIX_BYTES, digits) - firstId;
      if (tail >= nodeCount) return line;
      const count = countsAt + 4 * (tail >> blockBits);
      store<u32>(count, load<u32>(count) + 1);
      line = next;
    }
  }
  return line;
}

/**
 * A weight that is not plain digits is left to the caller, who finds in its place ~(offset in the text << 8 | length).
 * Each test has an `if` of its own, since `||` is compiled to arithmetic, which costs more than a predicted branch.
 */
export function readRows(start: usize, end: usize, arcsAt: usize, tallyAt: usize): usize {
  // V8 would build these two anew for every row, if they did not come from memory.
  v128.store(tallyAt, i32x4(firstId, firstId, 0, 0));
  const firstIds = v128.load(tallyAt);
  v128.store(tallyAt, i32x4(nodeCount, nodeCount, -1, -1));
  const limits = v128.load(tallyAt);
  v128.store(tallyAt, i32x4.splat(0));
  let largest = i32x4.splat(0);
  let line = start;
  let arc = arcsAt;
  while (line < end) {
    let tailAt = line;
    if (prefix !== 0) {
      if ((load<u16>(line) as u32) !== prefix) break;
      tailAt += PREFIX_BYTES;
    }
    const nonDigits = nonDigitsAt(tailAt) | (nonDigitsAt(tailAt + 16) << 16);
    const afterTail = nonDigits & (nonDigits - 1);
    const tailDigits = ctz(nonDigits);
    const headAt = tailAt + tailDigits + 1;
    let last = tailAt + ctz(afterTail);
    const headDigits = (last - headAt) as u32;
    if (((tailDigits - 1) | (headDigits - 1)) >= MOST_DIGITS) break;
    const first: u32 = load<u8>(headAt - 1);
    if ((first - separator) * (first - otherSeparator) !== 0) break;
    // 007 is another id than 7, but not in a format that numbers its nodes and marks its rows.
    if (prefix === 0) if (isPadded(tailAt, tailDigits) || isPadded(headAt, headDigits)) break;
    let weight: u64 = ONE;
    let leftWeight: u32 = 0;
    if (hasWeights) {
      if ((load<u8>(last) as u32) !== first) break;
      const weightAt = last + 1;
      last = tailAt + ctz(afterTail & (afterTail - 1));
      const digits = (last - weightAt) as u32;
      if ((((digits - 1) & -MOST_DIGITS) | ((SPACE - (load<u8>(last) as u32)) >> 8)) === 0) {
        if (!unweighted) weight = digitsAt(weightAt, digits);
      } else if (hasFractions) {
        last = weightAt + ctz(blanksAt(weightAt) | (blanksAt(weightAt + 16) << 16));
        leftWeight = ~((((weightAt - start) << 8) | (last - weightAt)) as u32);
      } else break;
    }
    if (load<u8>(last) !== LF) {
      if (separator === SPACE && load<u8>(last) === SPACE) last++;
      if (load<u16>(last) === CR_LF) last++;
      if (load<u8>(last) !== LF) break;
    }
    if (last >= end) break;
    const fields = i32x4.sub(numbersOf(digitsAt(tailAt, tailDigits), digitsAt(headAt, headDigits), weight), firstIds);
    if (v128.any_true(i32x4.ge_u(fields, limits))) break;
    largest = i32x4.max_u(largest, fields);
    v128.store(arc, fields);
    if (leftWeight !== 0) {
      store<u32>(arc, leftWeight, 8);
      store<u32>(tallyAt, 1, HAS_LEFT_WEIGHTS);
    }
    if (undirected) {
      const ends = load<u64>(arc);
      store<u64>(arc, rotl<u64>(ends, 32), ARC_BYTES);
      store<u32>(arc, load<u32>(arc, 8), ARC_BYTES + 8);
      if (rotl<u64>(ends, 32) !== ends) arc += ARC_BYTES;
      else store<u32>(tallyAt, load<u32>(tallyAt, LOOPS) + 1, LOOPS);
    }
    arc += ARC_BYTES;
    line = last + 1;
  }
  const arcs = ((arc - arcsAt) / ARC_BYTES) as u32;
  store<u32>(tallyAt, undirected ? (arcs + load<u32>(tallyAt, LOOPS)) >> 1 : arcs, ROWS);
  store<u32>(tallyAt, arcs, ARCS);
  store<u32>(tallyAt, max(i32x4.extract_lane(largest, 0), i32x4.extract_lane(largest, 1)), LARGEST);
  return line;
}
