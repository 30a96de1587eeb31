/* The memory that the generator needs beside the graph, and only until that is finished. */
import { BLOCK_NODES, POINT_FIELDS, SCRATCH_REALS, TALLIES } from "../kernel/generator/layout.js";
import { Arena } from "../threads/arena.js";
import { freeAddresses } from "../threads/host/address-space.js";
import { LinearMemory, type WasmMemory } from "../threads/linear-memory.js";
import { allocateShared } from "../threads/memory.js";
import { compileWasm, type WasmModule } from "../threads/wasm-modules.js";

/** A record, the point's node, and the byte that names the node's band. */
export const BYTES_PER_POINT = 8 * POINT_FIELDS + 4 + 1;

const layOutPoints = (arena: Arena, nodes: number) => ({
  records: arena.float64(POINT_FIELDS * nodes),
  nodeOfPoint: arena.int32(nodes),
  bandOfNode: arena.uint8(nodes),
});

const layOutStore = (arena: Arena, nodes: number, threads: number) => ({
  points: layOutPoints(arena, nodes),
  /** How many threads have taken their scratch memory. */
  taken: arena.int32(1),
  scratches: Array.from({ length: threads }, () => ({
    reals: arena.float64(SCRATCH_REALS),
    words: arena.int32(TALLIES + Math.ceil(nodes / BLOCK_NODES)),
  })),
});

/** A process has address space for only so many WebAssembly memories, and a smaller graph is soon made without. */
const FEWEST_NODES_FOR_WASM = 2 ** 13;

export interface Store {
  /** Tells the jobs of one calling thread apart. */
  readonly id: number;
  readonly nodes: number;
  readonly threads: number;
  readonly buffer: SharedArrayBuffer;
  /** Absent if the store is not in a WebAssembly memory. */
  readonly wasm?: { readonly memory: WasmMemory; readonly module: WasmModule };
}

let storeCount = 0;

export function allocateStore(nodes: number, threads: number): Store {
  const bytes = Arena.measure((arena) => layOutStore(arena, nodes, threads));
  const common = { id: storeCount++, nodes, threads };
  // Under a limit on the address space, the graph has the better use for it.
  const isWorthIt = nodes >= FEWEST_NODES_FOR_WASM && freeAddresses() === Infinity;
  const memory = isWorthIt ? LinearMemory.tryCreate(bytes)?.wasm : undefined;
  if (!memory) return { ...common, buffer: allocateShared(bytes) };
  return { ...common, buffer: memory.buffer, wasm: { memory, module: compileWasm("generator") } };
}

export type PointViews = ReturnType<typeof layOutPoints>;

export const pointViews = ({ nodes, buffer }: Store): PointViews => layOutPoints(new Arena(buffer), nodes);

/** Once for each thread. */
export function takeScratch({ nodes, threads, buffer }: Store): { reals: Float64Array; words: Int32Array } {
  const { taken, scratches } = layOutStore(new Arena(buffer), nodes, threads);
  return scratches[Atomics.add(taken, 0, 1)];
}
