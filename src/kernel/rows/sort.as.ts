/* Steps 2 and 3 of graph/construction/block-sort.ts, for a graph with whole weights whose arcs are at address 0. */
declare const nodeCount: u32;
declare const arcCount: u32;
declare const blockBits: u32;
declare const firstOutAt: usize;
declare const tailsAt: usize;

/** As in an `ArcBatch`:  | tail | head | weight | */
export const ARC_BYTES: usize = 12;

/** Puts each arc of a batch where the cursor of its tail's block points. */
export function placeBatch(batchAt: usize, count: u32, cursorsAt: usize): void {
  const arcs = arcCount;
  const bits = blockBits;
  const tails = tailsAt;
  for (let at = batchAt, end = batchAt + ARC_BYTES * count; at < end; at += ARC_BYTES) {
    const tail = load<u32>(at);
    const cursor = cursorsAt + 4 * (tail >> bits);
    const arc = load<u32>(cursor);
    // Only if the file has other arcs than were counted, which the cursors will show.
    if (arc >= arcs) return;
    store<u32>(cursor, arc + 1);
    store<u16>(tails + 2 * arc, tail & ((1 << bits) - 1));
    store<u64>(8 * arc, load<u64>(at, 4));
  }
}

/** Sorts a block's arcs by tail, and fills its stretch of `firstOut`. The scratch is `| next arcs | unsorted arcs |`. */
export function sortBlock(block: u32, firstArc: u32, endArc: u32, scratchAt: usize): void {
  const firstNode = block << blockBits;
  const nodes = min<u32>(1 << blockBits, nodeCount - firstNode);
  const offsetsAt = firstOutAt + 4 * firstNode;
  const ownTailsAt = tailsAt + 2 * firstArc;
  const unsortedAt = scratchAt + (4 << blockBits);
  const arcs = endArc - firstArc;
  memory.fill(scratchAt, 0, 4 * nodes);
  for (let index: u32 = 0; index < arcs; index++) {
    const degreeAt = scratchAt + 4 * (load<u16>(ownTailsAt + 2 * index) as usize);
    store<u32>(degreeAt, load<u32>(degreeAt) + 1);
    store<u64>(unsortedAt + 8 * index, load<u64>(8 * (firstArc + index)));
  }
  for (let node: u32 = 0, arc = firstArc; node < nodes; node++) {
    const degree = load<u32>(scratchAt + 4 * node);
    store<u32>(scratchAt + 4 * node, arc);
    store<u32>(offsetsAt + 4 * node, arc);
    arc += degree;
  }
  for (let index: u32 = 0; index < arcs; index++) {
    const nextAt = scratchAt + 4 * (load<u16>(ownTailsAt + 2 * index) as usize);
    const arc = load<u32>(nextAt);
    store<u32>(nextAt, arc + 1);
    store<u64>(8 * arc, load<u64>(unsortedAt + 8 * index));
  }
}
