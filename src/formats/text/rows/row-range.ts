/** What one thread does with one byte range of usual rows. Any other row makes it give up, with undefined. */
import { MqssspError } from "../../../errors/errors.js";
import { type ArcBatch, largestIndex } from "../../../graph/construction/arc-list.js";
import {
  type BlockRun,
  countByBlock,
  largestBlock,
  newBlockCounts,
  placeByBlock,
  type SortMemory,
  sortBlocks,
} from "../../../graph/construction/block-sort.js";
import type { OnThread } from "../../../threads/runner.js";
import { LineScanner } from "../line-scanner.js";
import { type FileRange, readBlocks } from "../ranges.js";
import { RowReader } from "./row-reader.js";
import { loopsOf, MOST_SORTED_ARCS, PADDING_BYTES, type RowKernel, scratchOf } from "./scratch.js";
import { type RowForm, readUsualRows } from "./usual-rows.js";

export interface RowRange extends FileRange {
  readonly form: RowForm;
  /** The bytes that may start a line of comment. */
  readonly commentMarks: readonly number[];
  readonly kernel: RowKernel | undefined;
}

/** Gets each batch of arcs, and may give up with false. */
type Take = (batch: ArcBatch) => boolean;

/** Reads what the kernel has left, in JavaScript. */
function readRest(lines: Buffer, range: RowRange, reader: RowReader, take: Take): boolean {
  const { batch } = reader;
  const scanner = new LineScanner(range.name);
  // The loop keeps clear of the end of its text, so it is given some empty lines more.
  scanner.load(Buffer.concat([lines, Buffer.alloc(PADDING_BYTES, "\n")]));
  while (scanner.at < lines.length) {
    batch.clear();
    reader.rows += readUsualRows(scanner, batch, range.form);
    reader.largest = Math.max(reader.largest, largestIndex(batch));
    if (batch.count > 0) {
      if (!take(batch)) return false;
    } else {
      scanner.beginLine();
      if (scanner.nextField() && !range.commentMarks.includes(scanner.firstByte)) return false;
      scanner.endLine();
    }
  }
  return true;
}

/** `readUsual` lets the kernel at some lines. */
function readRange(range: RowRange, reader: RowReader, readUsual: (lines: Buffer) => Buffer, take: Take): boolean {
  try {
    for (const block of readBlocks(range, reader.text)) {
      const rest = readUsual(block);
      if (!take(reader.batch) || (rest.length > 0 && !readRest(rest, range, reader, take))) return false;
    }
    return true;
  } catch (error) {
    if (error instanceof MqssspError) return false;
    throw error;
  }
}

export interface RowCounts {
  readonly rows: number;
  readonly largest: number;
  /** Whether a weight was seen that is no 32-bit integer. */
  readonly isWide: boolean;
  /** Up to the block of the largest index. */
  readonly arcsByBlock: Int32Array;
}

/** With `tailsOnly`, each row is one arc, and faults and wide weights may go unseen. */
export function countRows(job: { range: RowRange; tailsOnly: boolean } & OnThread): RowCounts | undefined {
  const { range, tailsOnly, thread } = job;
  const reader = new RowReader(range.form, range.kernel, thread);
  const counts = reader.scratch.counters.subarray(0, newBlockCounts(range.form.nodeCount).length).fill(0);
  let isWide = false;
  // A count needs weights only until one is wide.
  const readUsual = (lines: Buffer) => reader.read(tailsOnly ? reader.countTails(lines) : lines, !isWide);
  const isUsual = readRange(range, reader, readUsual, (batch) => {
    countByBlock(batch, counts);
    isWide ||= batch.wideWeights !== undefined;
    return true;
  });
  if (!isUsual) return undefined;
  const largest = tailsOnly ? range.form.nodeCount - 1 : reader.largest;
  const rows = tailsOnly ? counts.reduce((sum, count) => sum + count, 0) : reader.rows;
  return { rows, largest, isWide, arcsByBlock: counts.slice(0, newBlockCounts(largest + 1).length) };
}

export interface RowPlacement {
  readonly range: RowRange;
  readonly memory: SortMemory;
  readonly cursors: Int32Array;
}

/** Returns the cursors as they end up, or "wide" at a weight that `memory` cannot hold. */
export function placeRows({
  range,
  memory,
  cursors,
  thread,
}: RowPlacement & OnThread): Int32Array | "wide" | undefined {
  const reader = new RowReader(range.form, range.kernel, thread);
  const placeBatch = range.kernel?.graph && reader.loops?.placeBatch;
  const ends = reader.scratch.counters.subarray(0, cursors.length);
  ends.set(cursors);
  let isTooWide = false;
  const isUsual = readRange(
    range,
    reader,
    (lines) => reader.read(lines),
    (batch) => {
      isTooWide = batch.wideWeights !== undefined && memory.csr.weightType === "int32";
      if (isTooWide) return false;
      if (placeBatch) placeBatch(batch.fields.byteOffset, batch.count, ends.byteOffset);
      else placeByBlock(batch, ends, memory);
      return true;
    },
  );
  if (isTooWide) return "wide";
  return isUsual ? ends.slice() : undefined;
}

export function sortRun({ run, kernel, thread }: { run: BlockRun; kernel: RowKernel | undefined } & OnThread): void {
  const { firstBlock, starts } = run;
  if (!kernel?.graph || largestBlock(starts) > MOST_SORTED_ARCS) {
    sortBlocks(run);
    return;
  }
  const { sortBlock } = loopsOf(kernel);
  const scratchAt = scratchOf(kernel, thread).sorting.byteOffset;
  for (let index = 0; index < starts.length - 1; index++) {
    sortBlock(firstBlock + index, starts[index], starts[index + 1], scratchAt);
  }
}
