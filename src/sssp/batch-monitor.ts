import type { CsrMemory } from "../graph/csr.js";

export const HEALTHY = 0;
/** Too many nodes are extracted again, or soon will be: the buckets are too wide. */
export const WASTEFUL = 1;
/** Batches are too small to pay for their locks: the buckets are too narrow, or the frontier is. */
export const THIN = 2;

/** This share of the extracted nodes may be repeats, and so may this share of the work: a unit for a node or an arc. */
const TOLERATED_WASTE = 0.25;
/** Each phase may also repeat this share of the graph, so that an unlucky start does not halt it. */
const GRACE_SHARE = 1 / 64;
const LARGEST_GRACE = 2 ** 16;
/** Order is lost within a level. If most pushes stay there, a whole wave can go wrong before any repeat shows it. */
const TOLERATED_IN_LEVEL = 0.6;
/** What a batch's fixed costs come to, and what a heap would spend on an entry, both in units of work. */
const BATCH_COST = 200;
const ENTRY_COST = 12;
const GRACE_BATCHES = 256;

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
  private readonly nodeGrace: number;
  private readonly workGrace: number;
  private mark = 0;
  /** What is left of the phase's allowances, to which good batches add. */
  private nodeCredit = 0;
  private workCredit = 0;
  private levelCredit = 0;
  private batchCredit = 0;

  constructor(graph: CsrMemory, threads: number, marks: Uint8Array) {
    const graceFor = (size: number): number => Math.min(LARGEST_GRACE, (GRACE_SHARE * size) / threads);
    this.sampleBits = sampleBitsOf(graph);
    this.marks = marks;
    this.nodeGrace = graceFor(graph.nodeCount);
    this.workGrace = graceFor(graph.nodeCount + graph.arcCount);
  }

  static sampleCount(graph: CsrMemory): number {
    return ((graph.nodeCount + graph.arcCount) >> sampleBitsOf(graph)) + 1;
  }

  /** Each phase has a mark of its own: putting right what an earlier one got wrong is not its fault. */
  startPhase(phase: number): void {
    this.mark = 1 + (phase % 255);
    this.nodeCredit = this.nodeGrace;
    this.workCredit = this.workGrace;
    this.levelCredit = this.nodeGrace;
    this.batchCredit = GRACE_BATCHES * BATCH_COST;
  }

  /** Notes the extraction of a node that covers the samples `first` up to `end`. A race here only blurs the estimate. */
  noteSampled(first: number, end: number, degree: number): void {
    const repeatedWork = ((end - first) << this.sampleBits) * +(this.marks[first] === this.mark);
    this.workCredit -= repeatedWork;
    this.nodeCredit -= repeatedWork / (degree + 1);
    this.marks[first] = this.mark;
  }

  noteBatch(popped: number, extracted: number, work: number): void {
    this.nodeCredit += extracted * TOLERATED_WASTE;
    this.workCredit += work * TOLERATED_WASTE;
    this.batchCredit += popped * ENTRY_COST + work - BATCH_COST;
  }

  notePushes(count: number, inLevel: number): void {
    this.levelCredit += count * TOLERATED_IN_LEVEL - inLevel;
  }

  verdict(): number {
    if (Math.min(this.nodeCredit, this.workCredit, this.levelCredit) < 0) return WASTEFUL;
    return this.batchCredit < 0 ? THIN : HEALTHY;
  }
}

function sampleBitsOf(graph: CsrMemory): number {
  return graph.nodeCount + graph.arcCount < EXACT_BELOW ? 0 : SAMPLE_BITS;
}
