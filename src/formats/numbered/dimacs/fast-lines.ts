/**
 * The hot loops for the usual DIMACS line: "a", then three runs of at most nine digits, with single spaces. They stop
 * at any other line, sound or not, and leave it to the general parser, so they need not know a single error.
 */
import * as arcList from "../../../graph/construction/arc-list.js";
import * as ascii from "../../text/ascii.js";
import * as digits from "../../text/digits.js";
import type { LineScanner } from "../../text/line-scanner.js";

// V8 folds a module's own constants into the code, but loads imported ones at every use.
const { ARC_FIELDS, TAIL, HEAD } = arcList;
const { SPACE, LETTER_A } = ascii;
const { afterLineEnd, MOST_DIGITS, readDigits } = digits;

const ARC_PREFIX = LETTER_A | (SPACE << 8);
const TOP_BITS = 0x80808080 | 0;
/** No loop here looks further than this from the start of a line. */
const LOOK_AHEAD = 64;

/** The place of the first control character, such as a line end, in the rest of a usual line. */
const findControl = (text: DataView, start: number) => {
  for (let at = start; at < start + 3 * MOST_DIGITS; at = (at + 4) | 0) {
    // Adding 0x60 sets the top bit of every byte from the space upwards. Here the first byte is the highest.
    const controls = ~((text.getInt32(at) & ~TOP_BITS) + 0x60606060) & TOP_BITS;
    if (controls !== 0) return (at + (Math.clz32(controls) >> 3)) | 0;
  }
  return start;
};

/** Adds the usual lines at the scanner's place to `batch`, and returns how many they were. */
type LineLoop = (scanner: LineScanner, text: DataView, batch: arcList.ArcBatch, nodeCount: number) => number;

function finish(scanner: LineScanner, at: number, batch: arcList.ArcBatch, count: number): number {
  const lines = count - batch.count;
  scanner.at = at;
  scanner.line += lines;
  batch.count = count;
  return lines;
}

export const readUsualArcs: LineLoop = (scanner, text, batch, nodeCount) => {
  const { fields, capacity } = batch;
  const limit = text.byteLength - LOOK_AHEAD;
  let line = scanner.at | 0;
  let count = batch.count | 0;
  lines: while (line < limit && count < capacity && text.getUint16(line, true) === ARC_PREFIX) {
    const arc = Math.imul(ARC_FIELDS, count);
    let at = (line + 1) | 0;
    for (let field = arc; field < arc + ARC_FIELDS; field++) {
      if (text.getUint8(at) !== SPACE) break lines;
      const start = (at + 1) | 0;
      at = readDigits(text, start, fields, field);
      if (at === start || at - start > MOST_DIGITS) break lines;
    }
    const tail = --fields[arc + TAIL];
    const head = --fields[arc + HEAD];
    const next = afterLineEnd(text, at);
    if ((next | tail | head) < 0 || tail >= nodeCount || head >= nodeCount) break;
    line = next;
    count++;
  }
  return finish(scanner, line, batch, count);
};

/** Reads only the tails, and so passes lines that are faulty further on. */
export const readUsualTails: LineLoop = (scanner, text, batch, nodeCount) => {
  const { fields, capacity } = batch;
  const limit = text.byteLength - LOOK_AHEAD;
  let line = scanner.at | 0;
  let count = batch.count | 0;
  while (line < limit && count < capacity && text.getUint16(line, true) === ARC_PREFIX) {
    const field = Math.imul(ARC_FIELDS, count) + TAIL;
    const start = (line + 2) | 0;
    const end = readDigits(text, start, fields, field);
    if (end - start > MOST_DIGITS || text.getUint8(end) !== SPACE) break;
    const tail = --fields[field];
    const next = afterLineEnd(text, findControl(text, end));
    if ((next | tail) < 0 || tail >= nodeCount) break;
    line = next;
    count++;
  }
  return finish(scanner, line, batch, count);
};
