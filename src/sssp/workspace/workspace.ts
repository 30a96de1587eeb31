import { attachCsr, type Csr, type CsrMemory, csrBytes } from "../../graph/csr.js";
import { ABORTED, BLOCK_BITS, CONTROL_REALS, LINE_REALS, MARK_WORD_NODES, PASS_CURSORS } from "../../kernel/layout.js";
import { Arena, type KeyArray } from "../../threads/arena.js";
import { unreachedIn } from "../result/distances.js";
import type { Allocation } from "./allocator.js";
import { type Layout, layOutWorkspace, type WorkspacePlan } from "./layout.js";

/** What a method keeps beside the graph, for all its workspaces. */
export interface GraphTables {
  /** Each node's lightest arc, for a graph that may be swept. */
  readonly lightests?: Allocation;
}

/** A workspace in the form that can be sent to a worker. */
export interface WorkspaceMemory extends WorkspacePlan, GraphTables {
  readonly allocation: Allocation;
}

/** A stretch is at most this long, so that sums stay exact and V8 gets to swap in its optimised code. */
const STRETCH_BLOCKS = 2 ** 8;

/** The most nodes of a stretch in a shared pass, whose entries must fit among a thread's offers, and its usual arcs. */
const PASS_NODES = 4096;
const PASS_ARCS = 2 ** 17;

/** One thread's view of the kernel's memory. It is allocated once, and every search leaves it ready for the next. */
export class Workspace {
  readonly memory: WorkspaceMemory;
  readonly layout: Layout;
  readonly csr: Csr;
  readonly threads: number;
  readonly distances: KeyArray;
  readonly touched: Buffer;
  readonly words: Int32Array;
  readonly reals: Float64Array;

  constructor(memory: WorkspaceMemory) {
    const { buffer, at } = memory.allocation;
    this.memory = memory;
    this.layout = layOutWorkspace(new Arena(buffer, at), memory);
    this.csr = attachCsr(memory.graph);
    this.threads = this.layout.sizes.threads;
    const { distances, touched, words, reals } = this.layout;
    this.distances = distances;
    this.touched = Buffer.from(buffer, touched.byteOffset, touched.length);
    this.words = words;
    this.reals = reals;
  }

  /** Once, by one thread. All nodes count as touched then, so the first reset fills in their distances. */
  initialise(): void {
    const { buffer, byteOffset } = this.words;
    Buffer.from(buffer, byteOffset, 4 * this.layout.sizes.nextChunksAt).fill(0);
    this.reals.fill(0);
    this.touched.fill(1);
  }

  countersOf(thread: number): Float64Array {
    const start = CONTROL_REALS + thread * LINE_REALS;
    return this.reals.subarray(start, start + LINE_REALS);
  }

  /** One of the counters, summed over the threads. */
  total(field: number): number {
    let sum = 0;
    for (let at = CONTROL_REALS + field; at < this.reals.length; at += LINE_REALS) sum += this.reals[at];
    return sum;
  }

  isAborted(): boolean {
    return Atomics.load(this.words, ABORTED) !== 0;
  }

  /** The stretches of nodes that this thread gets in a pass that all threads share. Each has about equally many arcs. */
  *takeStretches(pass: number): Generator<[from: number, to: number]> {
    const { nodeCount, arcCount } = this.csr;
    const length = Math.min(
      PASS_NODES,
      MARK_WORD_NODES * Math.ceil((PASS_ARCS * nodeCount) / arcCount / MARK_WORD_NODES),
    );
    for (;;) {
      const from = Atomics.add(this.words, PASS_CURSORS + pass, length);
      if (from >= nodeCount) return;
      yield [from, Math.min(nodeCount, from + length)];
    }
  }

  /** Visits, in order, the stretches of touched nodes in one of `shares` equal shares of the graph. */
  forEachTouched(share: number, shares: number, visit: (from: number, to: number) => void): void {
    const start = Math.floor((share * this.touched.length) / shares);
    const marks = this.touched.subarray(start, Math.floor(((share + 1) * this.touched.length) / shares));
    for (let first = marks.indexOf(1); first >= 0; ) {
      let end = first + 1;
      while (end < marks.length && end < first + STRETCH_BLOCKS && marks[end] === 1) end++;
      visit((start + first) << BLOCK_BITS, Math.min(this.distances.length, (start + end) << BLOCK_BITS));
      first = marks.indexOf(1, end);
    }
  }

  /** In rising order. */
  forEachReached(visit: (node: number) => void): void {
    const { distances } = this;
    const unreached = unreachedIn(distances);
    this.forEachTouched(0, 1, (from, to) => {
      for (let node = from; node < to; node++) if (distances[node] !== unreached) visit(node);
    });
  }
}

/** The graph, and for each search its distances and their copy in the result. A frontier is small beside these. */
export function searchBytes({ nodeCount, arcCount, weightType }: CsrMemory, searches: number): number {
  return csrBytes(nodeCount, arcCount, weightType) + searches * 2 * nodeCount * (weightType === "int32" ? 4 : 8);
}
