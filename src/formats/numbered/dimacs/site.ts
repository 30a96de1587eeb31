/*
 * The problem line tells the size of the graph, so a file can be read inside the graph's own WebAssembly memory, by
 * the loops of kernel/dimacs. What they need beside the graph is borrowed from that memory, and a solver gets it next.
 *
 *     the memory   | arcs | firstOut | tails | desk 0 | desk 1 | …
 *     a desk       | text, or scratch for sorting | a counter for each block |
 */
import {
  allocateSort,
  BLOCK_BITS,
  type BlockRun,
  largestBlock,
  newBlockCounts,
  type SortMemory,
  sortBlocks,
} from "../../../graph/construction/block-sort.js";
import { arcBytes, csrBytes, homeOf } from "../../../graph/csr.js";
import type { WasmMemory } from "../../../threads/linear-memory.js";
import { fitsInMemory } from "../../../threads/memory.js";
import type { OnThread } from "../../../threads/runner.js";
import { compileWasm, instantiateWasm, type WasmModule } from "../../../threads/wasm-modules.js";
import type { ByteRange } from "./range.js";

/** The text and the arcs made from it stay in a core's own cache. */
const TEXT_BYTES = 2 ** 18;
/** A block with more arcs is sorted in JavaScript, whose scratch memory is given back to the system. */
const MOST_SORTED_ARCS = 2 ** 19;
const SCRATCH_BYTES = (4 << BLOCK_BITS) + 8 * MOST_SORTED_ARCS;
const CACHE_LINE_BYTES = 128;
const SHORTEST_ARC_LINE = "a 1 1 1\n".length;

const padded = (bytes: number): number => Math.ceil(bytes / CACHE_LINE_BYTES) * CACHE_LINE_BYTES;

/** Where the threads' desks are, in the form that can be sent to a worker. */
export interface Desks {
  readonly memory: WasmMemory;
  readonly module: WasmModule;
  readonly graph: { nodeCount: number; arcCount: number; blockBits: number; firstOutAt: number; tailsAt: number };
  readonly at: number;
  readonly bytesEach: number;
}

export interface Site {
  readonly memory: SortMemory;
  /** Absent if the graph is in no WebAssembly memory, or fills it. */
  readonly desks?: Desks;
  /** To be called once no thread works on the graph any more. */
  readonly clear?: () => void;
}

/** Memory for the graph that the problem line promises, with whole weights. Undefined unless that is plausible. */
export function prepareSite({ name, problem, undirected, start, end }: ByteRange, threads: number): Site | undefined {
  const { nodeCount, count: arcCount } = problem;
  if (undirected || arcCount * SHORTEST_ARC_LINE > end - start + 1) return undefined;
  return siteFor(name, nodeCount, arcCount, threads);
}

/** Memory for a graph with whole weights, if it fits. */
export function siteFor(name: string, nodeCount: number, arcCount: number, threads: number): Site | undefined {
  const tailBytes = padded(2 * arcCount);
  if (!fitsInMemory(csrBytes(nodeCount, arcCount, "int32") + tailBytes)) return undefined;
  const memory = allocateSort(name, nodeCount, arcCount, "int32");
  const home = homeOf(memory.csr);
  const bytesEach = SCRATCH_BYTES + padded(newBlockCounts(nodeCount).byteLength);
  const bytes = tailBytes + threads * bytesEach;
  const tailsAt = home?.tryTake(bytes);
  if (!home || tailsAt === undefined) return { memory };
  const graph = { nodeCount, arcCount, blockBits: BLOCK_BITS, firstOutAt: arcBytes(memory.csr), tailsAt };
  return {
    memory: { csr: memory.csr, tails: { buffer: home.wasm.buffer, at: tailsAt } },
    desks: { memory: home.wasm, module: compileWasm("dimacs"), graph, at: tailsAt + tailBytes, bytesEach },
    clear: () => home.giveBack(tailsAt, bytes),
  };
}

interface Loops {
  countLines(start: number, end: number, countsAt: number): number;
  placeLines(start: number, end: number, cursorsAt: number): number;
  sortBlock(block: number, firstArc: number, endArc: number, scratchAt: number): void;
}

const loopsFor = ({ module, memory, graph }: Desks) => instantiateWasm<Loops>(module, memory, { "graph.as": graph });
const deskAt = ({ at, bytesEach }: Desks, thread: number): number => at + thread * bytesEach;

/** What a thread reads a range with. */
export interface Desk {
  /** For the text to be read into. */
  readonly text: Buffer;
  /** The arcs by block, or the cursors. */
  readonly counters: Int32Array;
  /** Deals with the usual lines at the start of some text, and returns the rest. */
  readonly takeUsual: (lines: Buffer) => Buffer;
}

/** A desk whose counters start as a copy of `counters`. Without `desks`, it leaves every line to the parser. */
export function openDesk(
  desks: Desks | undefined,
  thread: number,
  loop: "countLines" | "placeLines",
  counters: Int32Array,
): Desk {
  if (!desks) return { text: Buffer.allocUnsafeSlow(TEXT_BYTES), counters: counters.slice(), takeUsual: (all) => all };
  const textAt = deskAt(desks, thread);
  const text = Buffer.from(desks.memory.buffer, textAt, TEXT_BYTES);
  const own = new Int32Array(text.buffer, textAt + SCRATCH_BYTES, counters.length);
  own.set(counters);
  const run = loopsFor(desks)[loop];
  const takeUsual = (lines: Buffer): Buffer => {
    // A very long line, or a last one without its end, comes in a buffer of its own.
    if (lines.buffer !== text.buffer) return lines;
    const stop = run(textAt, textAt + lines.length, own.byteOffset) >>> 0;
    return lines.subarray(stop - textAt);
  };
  return { text, counters: own, takeUsual };
}

export function sortRun({ run, desks, thread }: { run: BlockRun; desks: Desks | undefined } & OnThread): void {
  const { firstBlock, starts } = run;
  if (!desks || largestBlock(starts) > MOST_SORTED_ARCS) {
    sortBlocks(run);
    return;
  }
  const { sortBlock } = loopsFor(desks);
  for (let index = 0; index < starts.length - 1; index++) {
    sortBlock(firstBlock + index, starts[index], starts[index + 1], deskAt(desks, thread));
  }
}
