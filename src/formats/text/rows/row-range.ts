/** What one thread does with one byte range of usual rows. Any other row makes it give up, with undefined. */
import { MqssspError } from "../../../errors/errors.js";
import * as arcList from "../../../graph/construction/arc-list.js";
import { countByBlock, newBlockCounts, placeByBlock, type SortMemory } from "../../../graph/construction/block-sort.js";
import { largestIndex } from "../../../graph/ids/literal-ids.js";
import type { WasmMemory } from "../../../threads/linear-memory.js";
import type { OnThread } from "../../../threads/runner.js";
import { instantiateWasm, type WasmModule } from "../../../threads/wasm-modules.js";
import { SPACE, TAB } from "../ascii.js";
import { LineScanner } from "../line-scanner.js";
import { type FileRange, readBlocks } from "../ranges.js";
import { quickWeight, type RowForm, readUsualRows } from "./usual-rows.js";

const { ARC_FIELDS, WEIGHT } = arcList;

/** The text and the arcs made from it stay in a core's own cache. */
const TEXT_BYTES = 2 ** 17;
/** More than the kernel reads past its text. */
const PADDING_BYTES = 128;
/** Two for each row as short as "1 2\n", and room to spare. */
const MOST_ARCS = TEXT_BYTES / 2 + 2 ** 10;
/** Each thread has a desk in the kernel's memory:  | text | padding | tally | padding | arcs | */
const TALLY_AT = TEXT_BYTES + PADDING_BYTES;
const ARCS_AT = TALLY_AT + PADDING_BYTES;
export const DESK_BYTES = ARCS_AT + 4 * ARC_FIELDS * MOST_ARCS;

export interface RowRange extends FileRange {
  readonly form: RowForm;
  /** The bytes that may start a line of comment. */
  readonly commentMarks: readonly number[];
  /** Absent if the host has no WebAssembly memory to spare. */
  readonly kernel: { readonly memory: WasmMemory; readonly module: WasmModule } | undefined;
}

type RowLoop = (start: number, end: number, arcsAt: number, tallyAt: number) => number;

class RangeParser {
  rows = 0;
  /** The largest node index so far. */
  largest = 0;
  /** Whether a weight has been seen that is no 32-bit integer. */
  isWide = false;
  private readonly range: RowRange;
  private readonly onlyCounts: boolean;
  private readonly scanner: LineScanner;
  private readonly text: Buffer;
  private readonly tally: Int32Array;
  private readonly batch: arcList.ArcBatch;
  private readonly loop: RowLoop | undefined;

  constructor(range: RowRange, thread: number, onlyCounts: boolean) {
    const { kernel, form } = range;
    const buffer = kernel?.memory.buffer ?? new ArrayBuffer(DESK_BYTES);
    const at = kernel ? thread * DESK_BYTES : 0;
    this.range = range;
    this.onlyCounts = onlyCounts;
    this.scanner = new LineScanner(range.name);
    this.text = Buffer.from(buffer, at, TEXT_BYTES);
    this.tally = new Int32Array(buffer, at + TALLY_AT, 3);
    this.batch = new arcList.ArcBatch(MOST_ARCS, new Int32Array(buffer, at + ARCS_AT, ARC_FIELDS * MOST_ARCS));
    if (form.hasFractions) this.batch.wideWeights = new Float64Array(MOST_ARCS);
    const otherSeparator = form.separator === SPACE ? TAB : form.separator;
    const settings = Object.entries({ ...form, otherSeparator, unweighted: form.unweighted || onlyCounts });
    const imports = { "rows.as": Object.fromEntries(settings.map(([name, value]) => [name, Number(value)])) };
    this.loop = kernel && instantiateWasm<{ readRows: RowLoop }>(kernel.module, kernel.memory, imports).readRows;
  }

  /** Hands over the arcs of each block of text in turn. A count needs weights only until one is wide. */
  parse(take: (batch: arcList.ArcBatch) => void): boolean {
    const { batch, scanner } = this;
    try {
      for (const block of readBlocks(this.range, this.text)) {
        if (block.length > TEXT_BYTES + 1) return false;
        batch.count = 0;
        scanner.load(block);
        if (this.loop && block.buffer === this.text.buffer) this.runKernel(this.loop);
        if (batch.wideWeights && !(this.onlyCounts && this.isWide) && !this.readFractions(batch.wideWeights))
          return false;
        if (scanner.at < block.length && !this.readRest()) return false;
        take(batch);
      }
      return true;
    } catch (error) {
      if (error instanceof MqssspError) return false;
      throw error;
    }
  }

  private runKernel(loop: RowLoop): void {
    const { scanner, tally, batch } = this;
    const start = scanner.bytes.byteOffset;
    scanner.at = loop(start, start + scanner.bytes.length, batch.fields.byteOffset, tally.byteOffset) - start;
    const [rows, arcs, largest] = tally;
    this.rows += rows;
    batch.count = arcs;
    this.largest = Math.max(this.largest, largest);
  }

  /** Completes the kernel's weights. */
  private readFractions(weights: Float64Array): boolean {
    const { fields, count } = this.batch;
    const { bytes } = this.scanner;
    const { unweighted } = this.range.form;
    for (let arc = 0; arc < count; arc++) {
      let weight = fields[ARC_FIELDS * arc + WEIGHT];
      if (weight < 0) {
        const start = ~weight >> 8;
        weight = quickWeight(bytes, start, start + (~weight & 0xff), unweighted);
        if (Number.isNaN(weight)) return false;
        this.isWide ||= (weight | 0) !== weight;
      }
      weights[arc] = weight;
    }
    return true;
  }

  /** Reads what the kernel has left, in JavaScript. */
  private readRest(): boolean {
    const { scanner, batch, range } = this;
    const first = batch.count;
    // The loop keeps clear of the end of its text, so it is given some empty lines more.
    scanner.load(Buffer.concat([scanner.bytes.subarray(scanner.at), Buffer.alloc(PADDING_BYTES, "\n")]));
    for (; ; scanner.endLine()) {
      this.rows += readUsualRows(scanner, batch, range.form);
      if (!scanner.beginLine()) break;
      if (scanner.nextField() && !range.commentMarks.includes(scanner.firstByte)) return false;
    }
    this.largest = Math.max(this.largest, largestIndex(batch));
    this.isWide ||= batch.wideWeights?.subarray(first, batch.count).some((weight) => (weight | 0) !== weight) === true;
    return true;
  }
}

export interface RowCounts {
  readonly rows: number;
  readonly largest: number;
  readonly isWide: boolean;
  /** Up to the block of the largest index. */
  readonly arcsByBlock: Int32Array;
}

export function countRows({ range, thread }: { range: RowRange } & OnThread): RowCounts | undefined {
  const parser = new RangeParser(range, thread, true);
  const counts = newBlockCounts(range.form.nodeCount);
  const isUsual = parser.parse((batch) => countByBlock(batch, counts));
  const { rows, largest, isWide } = parser;
  return isUsual
    ? { rows, largest, isWide, arcsByBlock: counts.slice(0, newBlockCounts(largest + 1).length) }
    : undefined;
}

export interface RowPlacement {
  readonly range: RowRange;
  readonly memory: SortMemory;
  readonly cursors: Int32Array;
}

/** Returns the cursors as they end up. */
export function placeRows({ range, memory, cursors, thread }: RowPlacement & OnThread): Int32Array | undefined {
  const parser = new RangeParser(range, thread, false);
  const ends = cursors.slice();
  const isUsual = parser.parse((batch) => placeByBlock(batch, ends, memory));
  return isUsual && (!parser.isWide || memory.csr.weightType === "float64") ? ends : undefined;
}
