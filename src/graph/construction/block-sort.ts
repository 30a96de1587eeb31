/**
 * A stable sort of arcs by tail, straight into the CSR. The nodes are cut into blocks that fit a core's cache, and the
 * arcs come in parts, such as the byte ranges of a file:
 *
 *   1. count   each part's arcs by block
 *   2. place   each part's arcs in its own stretch of each block
 *   3. sort    each block by tail, which also gives its `firstOut`
 *
 *     arcs:   | block 0                  | block 1                  | …
 *             | part 0 | part 1 | part 2 | part 0 | part 1 | part 2 | …
 *
 * No two parts and no two blocks share an entry, so threads need no atomics, and the result does not depend on how
 * the work was shared out. Beside the graph itself it takes two bytes an arc.
 */
import { allocateShared } from "../../threads/memory.js";
import { allocateCsr, attachCsr, type Csr, type CsrMemory, type WeightType } from "../csr.js";
import { checkGraphSize } from "../size.js";
import type { ArcBatch } from "./arc-list.js";
import * as arcList from "./arc-list.js";

// Local constants, for V8 to fold into the loops.
const { ARC_FIELDS, TAIL, HEAD, WEIGHT } = arcList;

const BLOCK_BITS = 14;
const BLOCK_NODES = 1 << BLOCK_BITS;

export { BLOCK_BITS };

/** A graph under construction, in the form that can be sent to a worker. */
export interface SortMemory {
  readonly csr: CsrMemory;
  /** For each placed arc, its tail's place in the block, as 16 bits. */
  readonly tails: { readonly buffer: SharedArrayBuffer; readonly at: number };
}

/** Consecutive blocks to sort: block `firstBlock + i` has the arcs `starts[i]` up to `starts[i + 1]`. */
export interface BlockRun {
  readonly memory: SortMemory;
  readonly firstBlock: number;
  readonly starts: Int32Array;
}

export function allocateSort(
  name: string,
  nodeCount: number,
  arcCount: number,
  weightType: WeightType,
  spareTails = 0,
): SortMemory {
  checkGraphSize(name, nodeCount, arcCount, (weightType === "int32" ? 2 : 6) * arcCount);
  const csr = allocateCsr(nodeCount, arcCount, weightType);
  csr.firstOut[nodeCount] = arcCount;
  return { csr: csr.memory, tails: { buffer: allocateShared(2 * (arcCount + spareTails)), at: 0 } };
}

function tailsOf({ tails }: SortMemory, firstArc: number, endArc: number): Uint16Array {
  return new Uint16Array(tails.buffer, tails.at + 2 * firstArc, endArc - firstArc);
}

export function newBlockCounts(nodeCount: number): Int32Array {
  return new Int32Array(Math.ceil(nodeCount / BLOCK_NODES));
}

export function countByBlock({ fields, count }: ArcBatch, counts: Int32Array): void {
  for (let at = TAIL; at < ARC_FIELDS * count; at += ARC_FIELDS) counts[fields[at] >> BLOCK_BITS]++;
}

/** From the counts of one or more parts: where each block starts, and where each part's arcs start in each block. */
export function layOutBlocks(parts: readonly Int32Array[]): { starts: Int32Array; cursors: Int32Array[] } {
  const blocks = parts[0].length;
  const starts = new Int32Array(blocks + 1);
  const cursors = parts.map(() => new Int32Array(blocks));
  let arc = 0;
  for (let block = 0; block < blocks; block++) {
    for (let part = 0; part < parts.length; part++) {
      cursors[part][block] = arc;
      arc += parts[part][block];
    }
    starts[block + 1] = arc;
  }
  return { starts, cursors };
}

/** Places the arcs from `first` on for as long as they are of one block, and returns where that ends. */
function placeRun(batch: ArcBatch, first: number, cursors: Int32Array, csr: Csr, tails: Uint16Array): number {
  const { fields, count, wideWeights } = batch;
  const { head, weight, arcShift } = csr;
  const block = fields[ARC_FIELDS * first + TAIL] >> BLOCK_BITS;
  let arc = cursors[block];
  let index = first;
  for (let at = ARC_FIELDS * first; index < count; index++, arc++, at += ARC_FIELDS) {
    const tail = fields[at + TAIL];
    if (tail >> BLOCK_BITS !== block) break;
    tails[arc] = tail & (BLOCK_NODES - 1);
    head[arc << arcShift] = fields[at + HEAD];
    if (wideWeights === undefined) weight[arc << arcShift] = fields[at + WEIGHT];
    else weight[arc << arcShift] = wideWeights[index];
  }
  cursors[block] = arc;
  return index;
}

export function placeByBlock(batch: ArcBatch, cursors: Int32Array, memory: SortMemory): void {
  const csr = attachCsr(memory.csr);
  const tails = tailsOf(memory, 0, csr.arcCount);
  for (let index = 0; index < batch.count; ) index = placeRun(batch, index, cursors, csr, tails);
}

/** Cuts the blocks into runs that each have about `size` arcs and nodes. */
export function blockRuns(memory: SortMemory, starts: Int32Array, size: number): BlockRun[] {
  const runs: BlockRun[] = [];
  for (let firstBlock = 0, end = 1; end < starts.length; end++) {
    const work = starts[end] - starts[firstBlock] + (end - firstBlock) * BLOCK_NODES;
    if (work < size && end < starts.length - 1) continue;
    runs.push({ memory, firstBlock, starts: starts.slice(firstBlock, end + 1) });
    firstBlock = end;
  }
  return runs;
}

/** Fills a block's stretch of `firstOut`, and `next` with the same offsets. */
function findOffsets(tails: Uint16Array, firstArc: number, firstOut: Int32Array, next: Int32Array): void {
  next.fill(0);
  for (let index = 0; index < tails.length; index++) next[tails[index]]++;
  for (let node = 0, arc = firstArc; node < firstOut.length; node++) {
    const degree = next[node];
    firstOut[node] = next[node] = arc;
    arc += degree;
  }
}

/** Moves 8-byte entries as two words: a head with its weight, or one double. */
function scatterPairs(tails: Uint16Array, next: Int32Array, from: Int32Array, to: Int32Array): void {
  for (let index = 0; index < tails.length; index++) {
    const arc = next[tails[index]]++;
    to[2 * arc] = from[2 * index];
    to[2 * arc + 1] = from[2 * index + 1];
  }
}

function scatterWords(tails: Uint16Array, next: Int32Array, from: Int32Array, to: Int32Array): void {
  for (let index = 0; index < tails.length; index++) to[next[tails[index]]++] = from[index];
}

export function largestBlock(starts: Int32Array): number {
  return starts.subarray(1).reduce((most, end, block) => Math.max(most, end - starts[block]), 0);
}

export function sortBlocks({ memory, firstBlock, starts }: BlockRun): void {
  const { nodeCount, arcCount, firstOut, head, arcShift } = attachCsr(memory.csr);
  const pairs = new Int32Array(memory.csr.buffer, 0, 2 * arcCount);
  const next = new Int32Array(BLOCK_NODES);
  const unsorted = new Int32Array(2 * largestBlock(starts));
  for (let block = 0; block < starts.length - 1; block++) {
    const [start, end] = [starts[block], starts[block + 1]];
    const firstNode = (firstBlock + block) * BLOCK_NODES;
    const offsets = firstOut.subarray(firstNode, Math.min(firstNode + BLOCK_NODES, nodeCount));
    const tails = tailsOf(memory, start, end);
    findOffsets(tails, start, offsets, next);
    unsorted.set(pairs.subarray(2 * start, 2 * end));
    scatterPairs(tails, next, unsorted, pairs);
    if (arcShift === 1) continue;
    next.set(offsets);
    unsorted.set(head.subarray(start, end));
    scatterWords(tails, next, unsorted, head);
  }
}
