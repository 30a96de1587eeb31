/*
 * The memory in which the threads read rows. Where it can, it is borrowed from the graph's own WebAssembly memory, so
 * that kernel/rows reaches the text and the graph at once, and a solver gets it next.
 *
 *     | arcs | firstOut | tails | thread 0's scratch | thread 1's | …
 */
import { MAX_NODES } from "../../../errors/limits.js";
import { ARC_FIELDS } from "../../../graph/construction/arc-list.js";
import { allocateSort, BLOCK_BITS, type SortMemory } from "../../../graph/construction/block-sort.js";
import { arcBytes, type WeightType } from "../../../graph/csr.js";
import { Arena } from "../../../threads/arena.js";
import { LinearMemory, linearMemoryOf, type WasmMemory } from "../../../threads/linear-memory.js";
import { compileWasm, instantiateWasm, type WasmModule } from "../../../threads/wasm-modules.js";
import { SPACE, TAB } from "../ascii.js";
import type { RowForm } from "./usual-rows.js";

/** The text and the arcs made from it stay in a core's own cache. */
export const TEXT_BYTES = 2 ** 17;
/** More than any loop reads past its text. */
export const PADDING_BYTES = 128;
/** Two for each row as short as "1 2\n", and room to spare. */
const MOST_ARCS = TEXT_BYTES / 2 + 2 ** 10;
/** A block with more arcs is sorted in JavaScript, whose scratch memory is given back to the system. */
export const MOST_SORTED_ARCS = 2 ** 19;

const layOutScratch = (arena: Arena) => ({
  text: arena.uint8(TEXT_BYTES + PADDING_BYTES),
  tally: arena.int32(4),
  fields: arena.int32(ARC_FIELDS * MOST_ARCS),
  /** For each block, a count or a cursor. */
  counters: arena.int32(Math.ceil(MAX_NODES / 2 ** BLOCK_BITS)),
  sorting: arena.int32((1 << BLOCK_BITS) + 2 * MOST_SORTED_ARCS),
});

export type Scratch = ReturnType<typeof layOutScratch>;

const SCRATCH_BYTES = Arena.measure(layOutScratch);

/** The kernel and its scratch memory, in the form that can be sent to a worker. */
export interface RowKernel {
  readonly module: WasmModule;
  readonly memory: WasmMemory;
  readonly scratchAt: number;
  /** Present if the graph lies in the same memory and has whole weights, so that the kernel can place and sort. */
  readonly graph?: SortMemory;
}

/** A graph under construction. */
export interface Target {
  readonly memory: SortMemory;
  /** Absent if the host has no WebAssembly memory to spare. */
  readonly kernel: RowKernel | undefined;
  /** To be called once no thread works on the graph any more. */
  readonly release?: () => void;
}

/** A kernel in a memory of its own. */
export function startKernel(threads: number): RowKernel | undefined {
  const memory = LinearMemory.tryCreateScratch(threads * SCRATCH_BYTES)?.wasm;
  return memory && { module: compileWasm("rows"), memory, scratchAt: 0 };
}

/** Its kernel is absent unless it lies in the graph's memory. There is room for `spareTails` beyond the arcs' own. */
export function allocateTarget(
  name: string,
  { nodeCount, arcCount, weightType }: { nodeCount: number; arcCount: number; weightType: WeightType },
  threads: number,
  spareTails = 0,
): Target {
  const separate = allocateSort(name, nodeCount, arcCount, weightType, spareTails);
  const linear = weightType === "int32" ? linearMemoryOf(separate.csr) : undefined;
  const tailBytes = Arena.measure((arena) => arena.uint16(arcCount + spareTails));
  const bytes = tailBytes + threads * SCRATCH_BYTES;
  const at = linear?.tryTake(bytes);
  if (!linear || at === undefined) return { memory: separate, kernel: undefined };
  const memory = { csr: separate.csr, tails: { buffer: linear.wasm.buffer, at } };
  const kernel = { module: compileWasm("rows"), memory: linear.wasm, scratchAt: at + tailBytes, graph: memory };
  return { memory, kernel, release: () => linear.giveBack(at, bytes) };
}

export function scratchOf(kernel: RowKernel | undefined, thread: number): Scratch {
  if (!kernel) return layOutScratch(new Arena(new ArrayBuffer(SCRATCH_BYTES)));
  return layOutScratch(new Arena(kernel.memory.buffer, kernel.scratchAt + thread * SCRATCH_BYTES));
}

export interface RowLoops {
  countTails(start: number, end: number, countsAt: number, blockBits: number): number;
  readRows(start: number, end: number, arcsAt: number, tallyAt: number): number;
  placeBatch(batchAt: number, count: number, cursorsAt: number): void;
  sortBlock(block: number, firstArc: number, endArc: number, scratchAt: number): void;
}

/** Sorting needs no `form`. Whatever the kernel declares and is not given here is 0. */
export function loopsOf({ module, memory, graph }: RowKernel, form?: RowForm): RowLoops {
  const rows = form && {
    ...form,
    prefix: form.letter && form.letter | (form.separator << 8),
    otherSeparator: form.separator === SPACE ? TAB : form.separator,
  };
  const sort = graph && {
    ...graph.csr,
    blockBits: BLOCK_BITS,
    firstOutAt: arcBytes(graph.csr),
    tailsAt: graph.tails.at,
  };
  const asNumbers = (values = {}) => new Proxy(values, { get: (_, name) => Number(Reflect.get(values, name) ?? 0) });
  return instantiateWasm(module, memory, { "rows.as": asNumbers(rows), "sort.as": asNumbers(sort) });
}
