/* The memory in which a hierarchy is searched. For WebAssembly it lies behind the hierarchy, as long as it fits there. */
import { arraysOf, coreStartOf, type Hierarchy } from "../../graph/hierarchy.js";
import {
  addressOf,
  type BindKernel,
  type HierarchyKernel,
  inWasm,
  type KernelMemory,
} from "../../hierarchy/kernel-loader.js";
import { Arena } from "../../threads/arena.js";
import { linearMemoryOf } from "../../threads/linear-memory.js";
import { allocateShared } from "../../threads/memory.js";
import { UNREACHED } from "../result/distances.js";
import { layOutSlice } from "./slices.js";

/** So many distances of 32 bits fill a vector, which takes as many words. */
export const MOST_LANES = 4;
/** A longer path is left to the plain search, and a table with more targets gets whole sweeps. */
const MOST_PATH_PIECES = 2 ** 20;
const MOST_TABLE_WORDS = 2 ** 25;

interface ScratchPlan {
  readonly hierarchy: Hierarchy;
  /** How many threads share its sweeps, or 0 if one thread uses it for routes and tables. */
  readonly sweepers: number;
}

export interface ScratchMemory extends ScratchPlan, KernelMemory {
  readonly at: number;
}

function layOutScratch(arena: Arena, { hierarchy, sweepers }: ScratchPlan) {
  const { nodeCount, edgeCount, keyType } = hierarchy;
  const keyWords = keyType === "int32" ? 1 : 2;
  const forQuestions = (words: number): Int32Array => arena.int32(sweepers > 0 ? 0 : words);
  const wholeTable = (2 + 4 * keyWords) * nodeCount + 2 * keyWords * edgeCount + 4;
  return {
    distances: [arena.keys(keyType, nodeCount), arena.keys(keyType, nodeCount)],
    visited: arena.int32(nodeCount),
    bits: [5, 10, 15].map((shift) => arena.int32((nodeCount >> shift) + 1)),
    slices: Array.from({ length: sweepers || MOST_LANES }, () => layOutSlice(arena, keyType)),
    pathRoom: forQuestions(3 * Math.min(MOST_PATH_PIECES, 2 * nodeCount + 16)),
    places: forQuestions(nodeCount),
    /** For a table's selection, or for the lanes of all ranks. */
    tableRoom: forQuestions(Math.min(Math.max(MOST_TABLE_WORDS, MOST_LANES * nodeCount), wholeTable)),
  };
}

const bytesOf = (plan: ScratchPlan): number => Arena.measure((arena) => layOutScratch(arena, plan));

/** One thread's view of a scratch memory, and its instance of the kernel. */
export interface Scratch extends ReturnType<typeof layOutScratch> {
  readonly kernel: HierarchyKernel;
}

export function openScratch(memory: ScratchMemory, bind: BindKernel): Scratch {
  const { hierarchy } = memory;
  const arrays = layOutScratch(new Arena(memory.buffer, memory.at), memory);
  const kernel = bind(memory, hierarchy.buffer);
  const { rankOf, firstEdge, upper, weight, halves } = arraysOf(hierarchy);
  const [ranks, firsts, uppers, weights, parts] = [rankOf, firstEdge, upper, weight, halves].map(addressOf);
  const [forward, backward, low, middle, high] = [...arrays.distances, ...arrays.bits].map(addressOf);
  kernel.openHierarchy(coreStartOf(hierarchy), hierarchy.edgeCount, ranks, firsts, uppers, weights, parts);
  kernel.openClimbs(forward, backward, addressOf(arrays.visited));
  kernel.openFrontier(low, middle, high, arrays.bits[2].length);
  return { ...arrays, kernel };
}

/** Once, before the first search. */
export function clearScratch({ kernel, bits, visited }: Scratch): void {
  for (const side of [0, 1]) kernel.forgetRanks(side, 0, visited.length);
  for (const level of bits) level.fill(0);
}

/** The scratch memories of one solver. */
export class ScratchAllocator {
  private readonly hierarchy: Hierarchy;
  private readonly useWasm: boolean;
  private readonly taken: ScratchMemory[] = [];

  constructor(hierarchy: Hierarchy, useWasm: boolean) {
    this.hierarchy = hierarchy;
    this.useWasm = useWasm;
  }

  take(sweepers = 0): ScratchMemory {
    const { hierarchy } = this;
    const plan = { hierarchy, sweepers, keyType: hierarchy.keyType, isDirected: hierarchy.isDirected };
    const linear = this.useWasm ? linearMemoryOf(hierarchy) : undefined;
    const at = linear?.tryTake(bytesOf(plan));
    if (!linear || at === undefined) return { ...plan, at: 0, buffer: allocateShared(bytesOf(plan)) };
    this.taken.push({ ...plan, at, ...inWasm(linear.wasm, plan.keyType) });
    return this.taken[this.taken.length - 1];
  }

  /** Only once no thread uses them any more. */
  close(): void {
    for (const memory of this.taken.splice(0)) linearMemoryOf(this.hierarchy)?.giveBack(memory.at, bytesOf(memory));
  }
}

/** From this distance on, a sum in the hierarchy's keys is lost or inexact. The plain search knows what to do then. */
export function limitOf({ keyType, isWhole }: Hierarchy): number {
  return Math.min(UNREACHED[keyType], isWhole ? 2 ** 53 : Infinity);
}
