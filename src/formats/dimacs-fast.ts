/**
 * The hot loops for the usual DIMACS line: "a", then three runs of at most nine digits, with single spaces. They stop
 * at any other line, sound or not, and leave it to the general parser, so they need not know a single error.
 *
 * Text is taken four bytes at a time, the first in the top byte of the word:
 *
 *     "407 "   0x34303720   xor "0000"   0x04000710   non-digits   0x00000080   three digits   0x00040007
 */
import { ARC_FIELDS, type ArcBatch, HEAD, TAIL } from "../graph/arc-list.js";
import { CR, LETTER_A, LF, SPACE } from "./ascii.js";
import type { LineScanner } from "./line-scanner.js";

const ARC_PREFIX = (LETTER_A << 8) | SPACE;
const CR_LF = (CR << 8) | LF;
const FOUR_ZEROS = 0x30303030;
const TOP_BITS = 0x80808080 | 0;
/** Nine digits cannot overflow a signed 32-bit integer. */
const MOST_DIGITS = 9;
/** No loop here looks further than this from the start of a line. */
const LOOK_AHEAD = 64;
const SCALES = Int32Array.of(1, 10, 100, 1000, 10_000);

/** How many bytes at the top of a word, already xor "0000", are digits. */
function leadingDigits(word: number): number {
  return Math.clz32((((word & ~TOP_BITS) + 0x76767676) | word) & TOP_BITS) >> 3;
}

/** The number that the top `count` digits of such a word spell, for a count from 1 to 4. */
function valueOfDigits(word: number, count: number): number {
  const digits = word >>> (32 - 8 * count);
  const pairs = (digits & 0x00ff00ff) + 10 * ((digits >>> 8) & 0x00ff00ff);
  return (pairs & 0xffff) + 100 * (pairs >>> 16);
}

/** Stores the number at `start` in `fields[field]` and returns its end, or returns −1 if it is not a usual one. */
function readDigits(text: DataView, start: number, fields: Int32Array, field: number): number {
  let word = text.getInt32(start) ^ FOUR_ZEROS;
  let count = leadingDigits(word);
  if (count === 0) return -1;
  let value = valueOfDigits(word, count);
  let end = start + count;
  while (count === 4) {
    word = text.getInt32(end) ^ FOUR_ZEROS;
    count = leadingDigits(word);
    if (count === 0) break;
    end += count;
    if (end - start > MOST_DIGITS) return -1;
    value = (Math.imul(value, SCALES[count]) + valueOfDigits(word, count)) | 0;
  }
  fields[field] = value;
  return end;
}

/** The start of the next line if a line ends at `at`, or else −1. */
function afterLineEnd(text: DataView, at: number): number {
  const two = text.getUint16(at);
  if (two >> 8 === LF) return at + 1;
  return two === CR_LF ? at + 2 : -1;
}

/** The place of the first control character, such as a line end, in the rest of a usual line. */
function findControl(text: DataView, start: number): number {
  for (let at = start; at < start + 3 * MOST_DIGITS; at += 4) {
    const word = text.getInt32(at);
    // Adding 0x60 sets the top bit of every byte from the space upwards.
    const controls = ~((word & ~TOP_BITS) + 0x60606060) & TOP_BITS;
    if (controls !== 0) return at + (Math.clz32(controls) >> 3);
  }
  return start;
}

function finish(scanner: LineScanner, at: number, batch: ArcBatch, count: number): number {
  const lines = count - batch.count;
  scanner.at = at;
  scanner.line += lines;
  batch.count = count;
  return lines;
}

/** Adds the usual lines at the scanner's place to `batch`, and returns how many they were. */
export function readUsualArcs(scanner: LineScanner, text: DataView, batch: ArcBatch, nodeCount: number): number {
  const { fields, capacity } = batch;
  const limit = text.byteLength - LOOK_AHEAD;
  let line = scanner.at;
  let count = batch.count;
  lines: while (line < limit && count < capacity && text.getUint16(line) === ARC_PREFIX) {
    const arc = ARC_FIELDS * count;
    let at = line + 1;
    for (let field = arc; field < arc + ARC_FIELDS; field++) {
      if (text.getUint8(at) !== SPACE) break lines;
      at = readDigits(text, at + 1, fields, field);
      if (at < 0) break lines;
    }
    const tail = --fields[arc + TAIL];
    const head = --fields[arc + HEAD];
    at = afterLineEnd(text, at);
    if (at < 0 || (tail | head) < 0 || tail >= nodeCount || head >= nodeCount) break;
    line = at;
    count++;
  }
  return finish(scanner, line, batch, count);
}

/** Like `readUsualArcs`, but it reads only the tails, and so passes lines that are faulty further on. */
export function readUsualTails(scanner: LineScanner, text: DataView, batch: ArcBatch, nodeCount: number): number {
  const { fields, capacity } = batch;
  const limit = text.byteLength - LOOK_AHEAD;
  let line = scanner.at;
  let count = batch.count;
  while (line < limit && count < capacity && text.getUint16(line) === ARC_PREFIX) {
    const field = ARC_FIELDS * count + TAIL;
    const end = readDigits(text, line + 2, fields, field);
    if (end < 0 || text.getUint8(end) !== SPACE) break;
    const tail = --fields[field];
    const next = afterLineEnd(text, findControl(text, end));
    if (next < 0 || tail < 0 || tail >= nodeCount) break;
    line = next;
    count++;
  }
  return finish(scanner, line, batch, count);
}
