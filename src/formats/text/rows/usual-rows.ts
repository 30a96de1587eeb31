/**
 * The hot loop for rows of two small whole numbers and perhaps a weight, which is what large DIMACS files, edge lists,
 * matrices and tables consist of. It stops at any other row, sound or not, and leaves it to the general reader, so it
 * need not know a single error.
 */
import { parseNumber } from "../../../errors/text.js";
import * as arcList from "../../../graph/construction/arc-list.js";
import * as ascii from "../ascii.js";
import * as digits from "../digits.js";
import type { LineScanner } from "../line-scanner.js";
import { parseShortNumber } from "../numbers.js";
import type { TextInput } from "../text-input.js";

// V8 folds a module's own constants into the code, but loads imported ones at every use.
const { ARC_FIELDS, TAIL, HEAD, WEIGHT } = arcList;
const { SPACE, ZERO } = ascii;
const { afterBlanks, afterLineEnd, afterSeparator, MOST_DIGITS, readDigits } = digits;

/** `readDigits` looks no further than this. */
const LOOK_AHEAD = 16;
const LONGEST_NUMBER = 64;

export interface RowForm {
  /** The letter that starts each row, as a field of its own. Such a format declares its nodes, and 007 is 7. */
  readonly letter?: number;
  /** The byte between the fields. A space stands for any run of spaces and tabs. */
  readonly separator: number;
  /** The id of the node with the index 0. */
  readonly firstId: number;
  readonly nodeCount: number;
  readonly hasWeights: boolean;
  /** Whether a weight may have a decimal point or an exponent. */
  hasFractions: boolean;
  readonly unweighted: boolean;
  readonly undirected: boolean;
}

/** A weight with a decimal point, if any. With `unweighted`, any number counts as 1. NaN for all else. */
export function quickWeight(bytes: Buffer, start: number, end: number, unweighted: boolean): number {
  let weight = parseShortNumber(bytes, start, end);
  if (Number.isNaN(weight) && end - start <= LONGEST_NUMBER) weight = parseNumber(bytes.toString("latin1", start, end));
  if (unweighted && !Number.isNaN(weight)) return 1;
  // Adding 0 turns −0 into 0.
  return weight >= 0 && weight <= Number.MAX_SAFE_INTEGER ? weight + 0 : Number.NaN;
}

/** Adds the usual rows from the scanner's place on, which is the start of a line, and returns how many they were. */
export function readUsualRows(scanner: LineScanner, batch: arcList.ArcBatch, form: RowForm): number {
  const { bytes, view: text } = scanner;
  const { fields } = batch;
  let { wideWeights } = batch;
  const { letter = 0, separator, firstId, nodeCount, hasWeights, hasFractions, unweighted, undirected } = form;
  const limit = text.byteLength - LOOK_AHEAD;
  const capacity = batch.capacity - (undirected ? 1 : 0);
  let line = scanner.at | 0;
  let count = batch.count | 0;
  let rows = 0;
  lines: while (line < limit && count < capacity) {
    const arc = Math.imul(ARC_FIELDS, count);
    let start = separator === SPACE ? afterBlanks(text, line) : line;
    let end = start;
    if (letter !== 0) {
      if (text.getUint8(end++) !== letter) break;
      start = afterSeparator(text, end, separator);
      if (start === end) break;
    }
    for (let field = arc + TAIL; field <= arc + HEAD; field++) {
      if (start >= limit) break lines;
      end = readDigits(text, start, fields, field);
      const length = end - start;
      if (length === 0 || length > MOST_DIGITS || (text.getUint8(start) === ZERO && length > 1 && letter === 0))
        break lines;
      start = afterSeparator(text, end, separator);
    }
    let weight = 1;
    if (hasWeights) {
      if (start === end || start >= limit) break;
      end = readDigits(text, start, fields, arc + WEIGHT);
      if (text.getUint8(end) <= SPACE && end > start && end - start <= MOST_DIGITS) weight = fields[arc + WEIGHT];
      else if (hasFractions) {
        while (text.getUint8(end) > SPACE) end = (end + 1) | 0;
        weight = quickWeight(bytes, start, end, unweighted);
        if (Number.isNaN(weight)) break;
      } else break;
      if (unweighted) weight = 1;
    }
    const next = afterLineEnd(text, separator === SPACE ? afterBlanks(text, end) : end);
    const tail = (fields[arc + TAIL] - firstId) | 0;
    const head = (fields[arc + HEAD] - firstId) | 0;
    if ((next | tail | head) < 0 || tail >= nodeCount || head >= nodeCount) break;
    if (wideWeights === undefined && (weight | 0) !== weight) {
      batch.count = count;
      wideWeights = batch.widen();
    }
    if (wideWeights !== undefined) wideWeights[count] = weight;
    fields[arc + TAIL] = tail;
    fields[arc + HEAD] = head;
    fields[arc + WEIGHT] = weight;
    count++;
    if (undirected && tail !== head) {
      fields[arc + ARC_FIELDS + TAIL] = head;
      fields[arc + ARC_FIELDS + HEAD] = tail;
      fields[arc + ARC_FIELDS + WEIGHT] = weight;
      if (wideWeights !== undefined) wideWeights[count] = weight;
      count++;
    }
    line = next;
    rows++;
  }
  scanner.at = line;
  scanner.line += rows;
  batch.count = count;
  return rows;
}

/** Whether a file of such rows is large enough to be read in byte ranges, and allows it. */
export const isWorthRanges = ({ bytes: { file } }: TextInput): boolean => file !== undefined && file.size >= 2 ** 21;
