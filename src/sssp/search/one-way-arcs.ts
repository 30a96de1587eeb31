import type { Csr } from "../../graph/csr.js";
import { BLOCK_BITS } from "../../kernel/layout.js";

/** Among more arcs than this, a way back is not looked for. */
const MOST_ARCS_BACK = 16;
const ENTRIES_PER_NODE = 2;

/**
 * Finds the tails of a node's incoming arcs without a reversed graph. On roads, nearly all are among the heads of its
 * own arcs, so only the others are listed. A block of tails is looked at once, when a search has first reached it.
 */
export class OneWayArcs {
  private readonly csr: Csr;
  private readonly isListed: Uint8Array;
  /** For each head, a linked list of tails. Entries count from 1, and the system backs only the pages in use. */
  private readonly first: Int32Array;
  private readonly next: Int32Array;
  private readonly tails: Int32Array;
  private count = 0;

  constructor(csr: Csr) {
    this.csr = csr;
    this.isListed = new Uint8Array((csr.nodeCount >> BLOCK_BITS) + 1);
    this.first = new Int32Array(csr.nodeCount);
    this.next = new Int32Array(ENTRIES_PER_NODE * csr.nodeCount + 1);
    this.tails = new Int32Array(this.next.length);
  }

  /** Whether the graph has too many such arcs. The lists are then of no use. */
  get isFull(): boolean {
    return this.count >= this.next.length;
  }

  /** For whole blocks of tails. */
  list(from: number, to: number): void {
    for (let block = from >> BLOCK_BITS; block << BLOCK_BITS < to && !this.isFull; block++) {
      if (this.isListed[block] === 0) this.listBlock(block << BLOCK_BITS, Math.min(to, (block + 1) << BLOCK_BITS));
      this.isListed[block] = 1;
    }
  }

  /** Visits every listed node that has an arc to this one, and some that have none. */
  forEachNeighbour(node: number, visit: (neighbour: number) => void): void {
    const { firstOut, head, arcShift } = this.csr;
    for (let arc = firstOut[node], end = this.endOfArcsBack(node); arc < end; arc++) visit(head[arc << arcShift]);
    for (let entry = this.first[node]; entry > 0; entry = this.next[entry]) visit(this.tails[entry]);
  }

  private endOfArcsBack(node: number): number {
    return Math.min(this.csr.firstOut[node + 1], this.csr.firstOut[node] + MOST_ARCS_BACK);
  }

  private listBlock(from: number, to: number): void {
    const { firstOut, head, arcShift } = this.csr;
    for (let tail = from; tail < to; tail++) {
      for (let arc = firstOut[tail]; arc < firstOut[tail + 1]; arc++) {
        const node = head[arc << arcShift];
        const end = this.endOfArcsBack(node);
        let back = firstOut[node];
        while (back < end && head[back << arcShift] !== tail) back++;
        if (back < end) continue;
        if (++this.count === this.next.length) return;
        this.tails[this.count] = tail;
        this.next[this.count] = this.first[node];
        this.first[node] = this.count;
      }
    }
  }
}
