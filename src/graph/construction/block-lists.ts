/**
 * Steps 1 and 2 of block-sort.ts in one, for arcs with whole weights that can be read only once but whose number is
 * known. The graph's own array of arcs is cut into chunks, and each block takes the next chunk when its last is full.
 * In the end the chunks are put in order, and the gaps closed, in place:
 *
 *     as they come   | 0 0 0 | 2 2 2 | 0 0 · | 1 · · | 2 · · |
 *     in order       | 0 0 0 | 0 0 · | 1 · · | 2 2 2 | 2 · · |
 *     closed         | 0 0 0   0 0 1   2 2 2   2 |
 *
 * The gaps make the chunks run over into `firstOut`, which is still unused.
 */
import { copyBytes } from "../../threads/memory.js";
import * as arcList from "./arc-list.js";
import * as blockSort from "./block-sort.js";

// Local constants, for V8 to fold into the loop.
const { ARC_FIELDS, TAIL, HEAD, WEIGHT } = arcList;
const { BLOCK_BITS } = blockSort;

const LARGEST_CHUNK = 2 ** 11;

/** How many arcs fit into `firstOut`. The tails need that much spare room too. */
export const spareArcs = (nodeCount: number): number => nodeCount >> 1;

/** One Buffer must reach all chunks. */
export const fitsBlockLists = (nodeCount: number, arcCount: number): boolean =>
  8 * (arcCount + spareArcs(nodeCount)) < 2 ** 32;

/** Copies arcs for as long as they are of one block, and returns how many those were. */
function copyRun(
  fields: Int32Array,
  first: number,
  end: number,
  pairs: Int32Array,
  tails: Uint16Array,
  firstArc: number,
) {
  const firstNode = fields[ARC_FIELDS * first + TAIL] & -(1 << BLOCK_BITS);
  const endArc = (firstArc + end - first) | 0;
  let arc = firstArc | 0;
  for (let at = Math.imul(ARC_FIELDS, first); arc < endArc; arc = (arc + 1) | 0, at = (at + ARC_FIELDS) | 0) {
    const tail = fields[at + TAIL] ^ firstNode;
    if (tail >> BLOCK_BITS !== 0) break;
    tails[arc] = tail;
    pairs[arc << 1] = fields[(at + HEAD) | 0];
    pairs[(arc << 1) | 1] = fields[(at + WEIGHT) | 0];
  }
  return arc - firstArc;
}

export class BlockLists {
  private count = 0;
  private chunkCount = 0;
  private readonly arcCount: number;
  private readonly chunkArcs: number;
  private readonly pairs: Int32Array;
  private readonly tails: Uint16Array;
  private readonly blockOfChunk: Int32Array;
  /** Where each block's next arc goes. A multiple of `chunkArcs` means that it needs a new chunk. */
  private readonly cursors: Int32Array;

  constructor({ csr: { nodeCount, arcCount, buffer }, tails }: blockSort.SortMemory) {
    this.arcCount = arcCount;
    this.cursors = blockSort.newBlockCounts(nodeCount);
    const spareEach = Math.max(1, spareArcs(nodeCount) / this.cursors.length);
    this.chunkArcs = Math.min(LARGEST_CHUNK, 2 ** Math.floor(Math.log2(spareEach)));
    const room = arcCount + spareArcs(nodeCount);
    this.pairs = new Int32Array(buffer, 0, 2 * room);
    this.tails = new Uint16Array(tails.buffer, tails.at, room);
    this.blockOfChunk = new Int32Array(Math.ceil(room / this.chunkArcs));
  }

  /** False, and adds nothing, if the batch has wide weights or there is no room for it. */
  add({ fields, count, wideWeights }: arcList.ArcBatch): boolean {
    if (wideWeights || this.count + count > this.arcCount) return false;
    const { cursors, chunkArcs } = this;
    for (let index = 0; index < count; ) {
      const block = fields[ARC_FIELDS * index + TAIL] >> BLOCK_BITS;
      if ((cursors[block] & (chunkArcs - 1)) === 0) {
        this.blockOfChunk[this.chunkCount] = block;
        cursors[block] = chunkArcs * this.chunkCount++;
      }
      const room = chunkArcs - (cursors[block] & (chunkArcs - 1));
      const copied = copyRun(fields, index, Math.min(count, index + room), this.pairs, this.tails, cursors[block]);
      cursors[block] += copied;
      index += copied;
    }
    this.count += count;
    return true;
  }

  /** Empties `list` into these lists. If they would refuse it, it gets all their arcs in front of its own instead. */
  take(list: arcList.ArcList): boolean {
    if (list.weightType === "int32" && this.count + list.count <= this.arcCount) {
      for (const batch of list.drain()) this.add(batch);
      return true;
    }
    const { pairs, tails, chunkArcs } = this;
    const earlier = new arcList.ArcList(list.name);
    this.blockOfChunk.subarray(0, this.chunkCount).forEach((block, chunk) => {
      const end = Math.min((chunk + 1) * chunkArcs, this.cursors[block]);
      for (let arc = chunk * chunkArcs; arc < end; arc++) {
        earlier.add((block << BLOCK_BITS) + tails[arc], pairs[2 * arc], pairs[2 * arc + 1]);
      }
    });
    list.prepend(earlier);
    return false;
  }

  /** Leaves the arcs as step 2 does, and returns where each block starts. */
  finish(): Int32Array {
    const { chunkArcs, cursors } = this;
    const blocks = this.blockOfChunk.subarray(0, this.chunkCount);
    const chunksByBlock = new Int32Array(cursors.length);
    for (const block of blocks) chunksByBlock[block]++;
    const {
      starts: firstChunks,
      cursors: [nextChunks],
    } = blockSort.layOutBlocks([chunksByBlock]);
    const sources = new Int32Array(blocks.length);
    blocks.forEach((block, chunk) => {
      sources[nextChunks[block]++] = chunk;
    });
    const counts = chunksByBlock.map((chunks, block) => chunks * chunkArcs - (-cursors[block] & (chunkArcs - 1)));
    const { starts } = blockSort.layOutBlocks([counts]);
    for (const [array, width] of [
      [this.pairs, 8],
      [this.tails, 2],
    ] as const) {
      const bytes = Buffer.from(array.buffer, array.byteOffset, array.byteLength);
      const chunkBytes = width * chunkArcs;
      reorderChunks(bytes, chunkBytes, sources.slice());
      counts.forEach((count, block) => {
        const from = chunkBytes * firstChunks[block];
        moveDown(bytes, from, width * starts[block], width * count);
      });
    }
    return starts;
  }
}

const held = Buffer.allocUnsafeSlow(8 * LARGEST_CHUNK);

/** In steps through `held`, since the two stretches may overlap. */
function moveDown(bytes: Buffer, from: number, to: number, length: number): void {
  for (let done = 0; done < length && from !== to; done += held.length) {
    const step = Math.min(held.length, length - done);
    copyBytes(bytes, from + done, held, 0, step);
    copyBytes(held, 0, bytes, to + done, step);
  }
}

/** Gives each chunk the bytes of the chunk `sources[chunk]`, by following the cycles. It uses `sources` up. */
function reorderChunks(bytes: Buffer, chunkBytes: number, sources: Int32Array): void {
  for (let first = 0; first < sources.length; first++) {
    if (sources[first] === first) continue;
    copyBytes(bytes, first * chunkBytes, held, 0, chunkBytes);
    for (let chunk = first, source = sources[chunk]; source !== chunk; chunk = source, source = sources[chunk]) {
      sources[chunk] = chunk;
      if (source === first) copyBytes(held, 0, bytes, chunk * chunkBytes, chunkBytes);
      else copyBytes(bytes, source * chunkBytes, bytes, chunk * chunkBytes, chunkBytes);
    }
  }
}
