import type { CsrMemory } from "../graph/csr.js";

export const HEALTHY = 0;
/** Too many nodes are extracted again: the buckets are too wide. */
export const WASTEFUL = 1;
/** Batches are too small to pay for their locks: the buckets are too narrow, or the frontier is. */
export const THIN = 2;

/** Work is counted in units: one for an extracted node, and one for each of its arcs. */
const TOLERATED_WASTE = 0.125;
const FIRST_CREDIT = 512;
const MOST_CREDIT = 65536;
const THIN_BATCH_WORK = 48;
const TOLERATED_SHORTFALL = 128 * THIN_BATCH_WORK;

/** Smaller graphs are counted exactly; larger ones sample one unit of work in 2^SAMPLE_BITS. */
const EXACT_BELOW = 2 ** 16;
const SAMPLE_BITS = 6;

/**
 * Judges one thread's batches. To estimate repeated work, lay every node's units end to end and sample them evenly:
 * a node is watched if it covers a sample, which makes hubs certain to be watched and costs little for the rest.
 */
export class BatchMonitor {
  readonly sampleBits: number;
  private readonly marks: Uint8Array;
  private readonly firstCredit: number;
  private mark = 0;
  private credit = 0;
  private shortfall = 0;

  constructor(graph: CsrMemory, marks: Uint8Array) {
    this.sampleBits = sampleBitsOf(graph);
    this.marks = marks;
    this.firstCredit = Math.min(FIRST_CREDIT, TOLERATED_WASTE * (graph.nodeCount + graph.arcCount));
  }

  static sampleCount(graph: CsrMemory): number {
    return ((graph.nodeCount + graph.arcCount) >> sampleBitsOf(graph)) + 1;
  }

  /** Each phase has a mark of its own: putting right what an earlier one got wrong is not its fault. */
  startPhase(phase: number): void {
    this.mark = 1 + (phase % 255);
    this.credit = this.firstCredit;
    this.shortfall = 0;
  }

  /** Notes the extraction of a node that covers the samples `first` up to `end`. A race here only blurs the estimate. */
  noteSampled(first: number, end: number): void {
    if (this.marks[first] === this.mark) this.credit -= (end - first) * (1 << this.sampleBits) * (1 + TOLERATED_WASTE);
    this.marks[first] = this.mark;
  }

  noteBatch(popped: number, work: number): void {
    this.credit = Math.min(MOST_CREDIT, this.credit + work * TOLERATED_WASTE);
    this.shortfall = Math.max(0, this.shortfall + THIN_BATCH_WORK - popped - work);
  }

  verdict(): number {
    if (this.credit < 0) return WASTEFUL;
    return this.shortfall > TOLERATED_SHORTFALL ? THIN : HEALTHY;
  }
}

function sampleBitsOf(graph: CsrMemory): number {
  return graph.nodeCount + graph.arcCount < EXACT_BELOW ? 0 : SAMPLE_BITS;
}
