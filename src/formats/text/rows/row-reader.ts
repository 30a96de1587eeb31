import * as arcList from "../../../graph/construction/arc-list.js";
import { BLOCK_BITS } from "../../../graph/construction/block-sort.js";
import { loopsOf, type RowKernel, type RowLoops, type Scratch, scratchOf, TEXT_BYTES } from "./scratch.js";
import { quickWeight, type RowForm } from "./usual-rows.js";

// Local constants, for V8 to fold into the loop.
const { ARC_FIELDS, WEIGHT } = arcList;

/** One thread's use of kernel/rows. Its loops take the usual rows from the start of some lines, and return the rest. */
export class RowReader {
  /** The kernel sees only lines that lie here. */
  readonly text: Buffer;
  readonly scratch: Scratch;
  /** The arcs of the last `read`. It has wide weights only if one is no 32-bit integer. */
  readonly batch: arcList.ArcBatch;
  readonly loops: RowLoops | undefined;
  rows = 0;
  /** The largest node index so far. */
  largest = 0;
  private readonly unweighted: boolean;
  private wideWeights: Float64Array | undefined;

  constructor(form: RowForm, kernel: RowKernel | undefined, thread: number) {
    this.scratch = scratchOf(kernel, thread);
    const { text, fields } = this.scratch;
    this.text = Buffer.from(text.buffer, text.byteOffset, TEXT_BYTES);
    this.batch = new arcList.ArcBatch(fields.length / ARC_FIELDS, fields);
    this.loops = kernel && loopsOf(kernel, form);
    this.unweighted = form.unweighted;
  }

  /** Adds each row to the counter of its tail's block, and looks no further than that tail. */
  countTails(lines: Buffer): Buffer {
    if (!this.loops || lines.buffer !== this.text.buffer) return lines;
    const start = lines.byteOffset;
    const stop = this.loops.countTails(start, start + lines.length, this.scratch.counters.byteOffset, BLOCK_BITS);
    return lines.subarray((stop >>> 0) - start);
  }

  /** Fills the batch anew. Without `needsWeights`, those that are not plain digits are left unread and unchecked. */
  read(lines: Buffer, needsWeights = true): Buffer {
    const { batch, scratch } = this;
    batch.clear();
    if (!this.loops || lines.buffer !== this.text.buffer) return lines;
    const start = lines.byteOffset;
    const stop = this.loops.readRows(start, start + lines.length, batch.fields.byteOffset, scratch.tally.byteOffset);
    const [rows, arcs, largest, weightsLeft] = scratch.tally;
    if (needsWeights && weightsLeft > 0 && !this.completeWeights(lines, arcs)) return lines;
    batch.count = arcs;
    this.rows += rows;
    this.largest = Math.max(this.largest, largest);
    return lines.subarray((stop >>> 0) - start);
  }

  /** False if one is no weight. */
  private completeWeights(lines: Buffer, count: number): boolean {
    const { fields, capacity } = this.batch;
    this.wideWeights ??= new Float64Array(capacity);
    const { wideWeights, unweighted } = this;
    let isWide = false;
    for (let arc = 0; arc < count; arc++) {
      let weight = fields[ARC_FIELDS * arc + WEIGHT];
      if (weight < 0) {
        const start = ~weight >> 8;
        weight = quickWeight(lines, start, start + (~weight & 0xff), unweighted);
        if (Number.isNaN(weight)) return false;
        isWide ||= (weight | 0) !== weight;
        fields[ARC_FIELDS * arc + WEIGHT] = weight;
      }
      wideWeights[arc] = weight;
    }
    if (isWide) this.batch.wideWeights = wideWeights;
    return true;
  }
}
