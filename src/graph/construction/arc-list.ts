import { MessageChannel } from "node:worker_threads";
import type { WeightType } from "../csr.js";
import { checkArcsFit } from "../size.js";

/** The fields of an arc in `ArcBatch.fields`:  | tail 0 | head 0 | weight 0 | tail 1 | head 1 | weight 1 | … */
export const TAIL = 0;
export const HEAD = 1;
export const WEIGHT = 2;
export const ARC_FIELDS = 3;

const SMALLEST_BATCH = 2 ** 10;
/** Large enough for the allocator to give each batch back to the system once it is freed. */
const LARGEST_BATCH = 2 ** 22;
/** Asking the system about its memory takes too long to do for every small batch. */
const CHECKED_BATCH = 2 ** 18;

/** Arcs in the order in which they were read. */
export class ArcBatch {
  readonly capacity: number;
  readonly fields: Int32Array;
  count = 0;
  /** Takes the place of the weight fields as soon as one weight is no 32-bit integer. */
  wideWeights: Float64Array | undefined = undefined;

  constructor(capacity: number, fields: Int32Array = new Int32Array(ARC_FIELDS * capacity)) {
    this.capacity = capacity;
    this.fields = fields;
  }

  add(tail: number, head: number, weight: number): void {
    if ((weight | 0) !== weight && !this.wideWeights) this.widen();
    const arc = this.count++;
    this.fields[ARC_FIELDS * arc + TAIL] = tail;
    this.fields[ARC_FIELDS * arc + HEAD] = head;
    // Adding 0 turns −0 into 0.
    if (this.wideWeights) this.wideWeights[arc] = weight + 0;
    else this.fields[ARC_FIELDS * arc + WEIGHT] = weight;
  }

  clear(): void {
    this.count = 0;
    this.wideWeights = undefined;
  }

  /**
   * Gives the memory back at once, by sending it to a closed port. Left to the collector, it would still be there
   * beside the finished graph and its solver.
   */
  release(): void {
    const { port1 } = new MessageChannel();
    port1.close();
    const buffers = [this.fields.buffer, this.wideWeights?.buffer].filter((buffer) => buffer instanceof ArrayBuffer);
    port1.postMessage(undefined, buffers);
  }

  widen(): Float64Array {
    this.wideWeights = new Float64Array(this.capacity);
    for (let arc = 0; arc < this.count; arc++) this.wideWeights[arc] = this.fields[ARC_FIELDS * arc + WEIGHT];
    return this.wideWeights;
  }
}

/** A list of arcs between node indices that grows without copying. Its callers check indices and weights. */
export class ArcList {
  /** Where the arcs come from, for messages. */
  readonly name: string;
  private last = new ArcBatch(SMALLEST_BATCH);
  private readonly filled: ArcBatch[] = [];
  private filledCount = 0;

  constructor(name: string) {
    this.name = name;
  }

  get count(): number {
    return this.filledCount + this.last.count;
  }

  get batches(): ArcBatch[] {
    return [...this.filled, this.last];
  }

  get weightType(): WeightType {
    return this.batches.some((batch) => batch.wideWeights) ? "float64" : "int32";
  }

  add(tail: number, head: number, weight: number): void {
    this.openBatch().add(tail, head, weight);
  }

  /** An undirected edge is an arc each way, unless it is a loop. */
  addEdge(tail: number, head: number, weight: number, undirected: boolean): void {
    this.add(tail, head, weight);
    if (undirected && tail !== head) this.add(head, tail, weight);
  }

  prepend(earlier: ArcList): void {
    this.filled.unshift(...earlier.batches);
    this.filledCount += earlier.count;
  }

  /** The last batch, with room for at least one more arc. */
  openBatch(): ArcBatch {
    if (this.last.count === this.last.capacity) {
      this.filled.push(this.last);
      this.filledCount += this.last.count;
      if (this.last.capacity >= CHECKED_BATCH) checkArcsFit(this.name, this.filledCount, 4 * ARC_FIELDS);
      this.last = new ArcBatch(Math.min(2 * this.last.capacity, LARGEST_BATCH));
    }
    return this.last;
  }

  /** Hands over the batches in order and lets go of each, leaving the list empty. */
  *drain(): Generator<ArcBatch> {
    for (let batch = this.filled.shift(); batch; batch = this.filled.shift()) {
      yield batch;
      // The first release makes V8 check every typed array on this thread, which small graphs need not pay for.
      if (batch.capacity === LARGEST_BATCH) batch.release();
    }
    yield this.last;
    this.filledCount = 0;
    this.last.count = 0;
  }

  /** Replaces every node index by `newIndex[index]`. */
  renumber(newIndex: Int32Array): void {
    for (const { fields, count } of this.batches) {
      for (let at = 0; at < ARC_FIELDS * count; at += ARC_FIELDS) {
        fields[at + TAIL] = newIndex[fields[at + TAIL]];
        fields[at + HEAD] = newIndex[fields[at + HEAD]];
      }
    }
  }
}

export function largestIndex({ fields, count }: ArcBatch): number {
  let largest = 0;
  for (let at = 0; at < ARC_FIELDS * count; at += ARC_FIELDS) {
    largest = Math.max(largest, fields[at + TAIL], fields[at + HEAD]);
  }
  return largest;
}
