import { setImmediate } from "node:timers/promises";
import type { JobOptions } from "../../threads/progress.js";
import { attachCsr, type Csr } from "../csr.js";
import { Graph } from "../graph.js";
import type { NodeIds } from "../ids/node-ids.js";
import type { ArcList } from "./arc-list.js";
import {
  allocateSort,
  blockRuns,
  countByBlock,
  layOutBlocks,
  newBlockCounts,
  placeByBlock,
  sortBlocks,
} from "./block-sort.js";

const ARCS_PER_STEP = 2 ** 22;

/** Sorts on this thread, in short steps. Each yields how many arcs have been placed plus how many sorted. */
function* sortInSteps(arcs: ArcList, nodeCount: number): Generator<number, Csr> {
  const memory = allocateSort(arcs.name, nodeCount, arcs.count, arcs.weightType);
  const counts = newBlockCounts(nodeCount);
  for (const batch of arcs.batches) countByBlock(batch, counts);
  const { starts, cursors } = layOutBlocks([counts]);
  let placed = 0;
  for (const batch of arcs.drain()) {
    placeByBlock(batch, cursors[0], memory);
    placed += batch.count;
    yield placed;
  }
  for (const run of blockRuns(memory, starts, ARCS_PER_STEP)) {
    sortBlocks(run);
    yield placed + run.starts[run.starts.length - 1];
  }
  return attachCsr(memory.csr);
}

/** Empties `arcs` into a CSR, in which the arcs of one tail keep their order. */
export function buildCsr(arcs: ArcList, nodeCount: number): Csr {
  const steps = sortInSteps(arcs, nodeCount);
  let step = steps.next();
  while (!step.done) step = steps.next();
  return step.value;
}

/** Like `buildCsr`, but reports progress and lets the event loop deliver an abort. */
export async function buildGraph(arcs: ArcList, ids: NodeIds, { signal, onProgress }: JobOptions): Promise<Graph> {
  const total = 2 * arcs.count;
  const steps = sortInSteps(arcs, ids.count);
  for (;;) {
    const step = steps.next();
    if (step.done) return new Graph({ name: arcs.name, csr: step.value, ids });
    onProgress?.({ stage: "sorting arcs", done: step.value, total });
    await setImmediate();
    signal?.throwIfAborted();
  }
}
