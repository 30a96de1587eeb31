/* Builds a CSR straight from arrays of small whole ids. They can be read twice, so no list of arcs is made. */
import { allocateCsr, attachCsr, type Csr, type WeightType } from "../csr.js";
import type { IdSet } from "../ids/id-set.js";
import { checkGraphSize } from "../size.js";
import * as blockSort from "./block-sort.js";
import { allocateSort, blockRuns, layOutBlocks, newBlockCounts, sortBlocks } from "./block-sort.js";

// A local constant, for V8 to fold into the loops.
const { BLOCK_BITS } = blockSort;

/** V8 compiles a function that is called often better than one that it must replace in mid-loop. */
const EDGES_PER_CALL = 2 ** 12;

/** Checked already. Every weight is finite. */
export interface NumberedEdges {
  readonly from: ArrayLike<number>;
  readonly to: ArrayLike<number>;
  readonly weight: ArrayLike<number> | undefined;
  readonly weightType: WeightType;
  readonly undirected: boolean;
  readonly nodes: IdSet;
}

function inSteps({ from }: NumberedEdges, step: (start: number, end: number) => void): void {
  for (let start = 0; start < from.length; start += EDGES_PER_CALL)
    step(start, Math.min(from.length, start + EDGES_PER_CALL));
}

function neverFalls(ids: ArrayLike<number>): boolean {
  for (let at = 1; at < ids.length; at++) if (ids[at] < ids[at - 1]) return false;
  return true;
}

/** Edges that come by tail are the arcs already. */
function copyInOrder(name: string, edges: NumberedEdges): Csr {
  const { from, to, weight: weights, nodes } = edges;
  checkGraphSize(name, nodes.count, from.length, edges.weightType === "int32" ? 0 : 4 * from.length);
  const csr = allocateCsr(nodes.count, from.length, edges.weightType);
  const { firstOut, head, weight, arcShift } = csr;
  inSteps(edges, (start, end) => {
    for (let arc = start; arc < end; arc++) {
      firstOut[nodes.indexOf(from[arc]) + 1] = arc + 1;
      head[arc << arcShift] = nodes.indexOf(to[arc]);
      // Adding 0 turns −0 into 0.
      weight[arc << arcShift] = weights === undefined ? 1 : weights[arc] + 0;
    }
  });
  for (let node = 0; node < nodes.count; node++) firstOut[node + 1] ||= firstOut[node];
  return csr;
}

function sortByBlocks(name: string, edges: NumberedEdges): Csr {
  const { from, to, weight: weights, undirected, nodes } = edges;
  const counts = newBlockCounts(nodes.count);
  inSteps(edges, (start, end) => {
    for (let edge = start; edge < end; edge++) {
      counts[nodes.indexOf(from[edge]) >> BLOCK_BITS]++;
      if (undirected && from[edge] !== to[edge]) counts[nodes.indexOf(to[edge]) >> BLOCK_BITS]++;
    }
  });
  const arcCount = counts.reduce((sum, count) => sum + count, 0);
  const memory = allocateSort(name, nodes.count, arcCount, edges.weightType);
  const { starts, cursors } = layOutBlocks([counts]);
  const [next] = cursors;
  const csr = attachCsr(memory.csr);
  const { head, weight, arcShift } = csr;
  const tails = new Uint16Array(memory.tails.buffer, memory.tails.at, arcCount);
  const place = (tail: number, node: number, value: number): void => {
    const arc = next[tail >> BLOCK_BITS]++;
    tails[arc] = tail & ((1 << BLOCK_BITS) - 1);
    head[arc << arcShift] = node;
    weight[arc << arcShift] = value;
  };
  inSteps(edges, (start, end) => {
    for (let edge = start; edge < end; edge++) {
      const tail = nodes.indexOf(from[edge]);
      const node = nodes.indexOf(to[edge]);
      const value = weights === undefined ? 1 : weights[edge] + 0;
      place(tail, node, value);
      if (undirected && tail !== node) place(node, tail, value);
    }
  });
  for (const run of blockRuns(memory, starts, Infinity)) sortBlocks(run);
  return csr;
}

/** The arcs of one tail keep the order of their edges. */
export function buildFromNumbers(name: string, edges: NumberedEdges): Csr {
  return !edges.undirected && neverFalls(edges.from) ? copyInOrder(name, edges) : sortByBlocks(name, edges);
}
