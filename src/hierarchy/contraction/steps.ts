/* The steps of a round, as a thread runs them on some chunks of the working graph. */
import { CHUNK_WORDS, SCRATCH_WORDS } from "../../kernel/hierarchy/layout.js";
import type { OnThread } from "../../threads/runner.js";
import { type HierarchyKernel, loadKernel } from "../kernel-loader.js";
import type { PoolMemory } from "./pool.js";

export interface WorkingGraph {
  readonly nodeCount: number;
  readonly nodesAt: number;
  readonly degreeLimit: number;
}

export type StepName = keyof Pick<
  HierarchyKernel,
  | "measureFirst"
  | "writeFirst"
  | "findShortcuts"
  | "rateNodes"
  | "chooseNodes"
  | "rankNodes"
  | "measureNext"
  | "writeNext"
>;

export interface Step {
  readonly memory: PoolMemory;
  readonly name: StepName;
  /** What the kernel's function takes after the chunk. */
  readonly details: readonly (number | boolean)[];
  readonly graph: WorkingGraph;
  readonly next: WorkingGraph;
  readonly chunksAt: number;
  readonly chunkNodes: number;
  readonly firstChunk: number;
  readonly endChunk: number;
}

/** By the id of their pool. A thread keeps its instance for the whole job. */
const kernels = new Map<number, Promise<HierarchyKernel>>();

/** For each chunk, what the kernel's function returned. */
export async function runStep(step: Step & OnThread): Promise<number[]> {
  const { memory, graph, next, chunkNodes } = step;
  const loading = kernels.get(memory.id) ?? loadKernel().then((bind) => bind(memory));
  kernels.set(memory.id, loading);
  const kernel = await loading;
  const run = kernel[step.name] as (...values: (number | boolean)[]) => number;
  const scratchAt = memory.scratchAt + step.thread * SCRATCH_WORDS;
  kernel.enterRound(scratchAt, graph.nodesAt, graph.degreeLimit, next.nodesAt, next.degreeLimit);
  const results: number[] = [];
  for (let chunk = step.firstChunk; chunk < step.endChunk; chunk++) {
    const end = Math.min(graph.nodeCount, (chunk + 1) * chunkNodes);
    results.push(run(chunk * chunkNodes, end, step.chunksAt + chunk * CHUNK_WORDS, ...step.details));
  }
  return results;
}

/** For the calling thread, which outlives the job and must not hold on to its memory. */
export function dropKernel({ id }: PoolMemory): void {
  kernels.delete(id);
}
