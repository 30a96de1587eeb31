import { MqssspError } from "../../errors/errors.js";
import { option } from "../../errors/option-names.js";
import { type CsrMemory, csrBytes } from "../../graph/csr.js";
import { LinearMemory, linearMemoryOf, type WasmMemory } from "../../threads/linear-memory.js";
import { allocateShared } from "../../threads/memory.js";

export const KERNEL_BUILDS = ["wasm", "js"] as const;
export type KernelBuild = (typeof KERNEL_BUILDS)[number];

/** Shared bytes that may hold anything. With `wasm`, they lie in that memory, where the graph is too. */
export interface Allocation {
  readonly buffer: SharedArrayBuffer;
  readonly at: number;
  readonly bytes: number;
  readonly wasm?: WasmMemory;
}

/** A larger graph that was not built in a WebAssembly memory is not worth having twice. */
const LARGEST_COPY = 2 ** 27;

/** A new memory costs more than a small search, so the last one that held a copy is kept, if it is no larger than this. */
const LARGEST_KEPT = 2 ** 26;
let kept: LinearMemory | undefined;

function memoryForCopy(bytes: number): LinearMemory | undefined {
  const memory = kept;
  kept = undefined;
  return memory?.tryTake(bytes) === 0 ? memory : LinearMemory.tryCreate(bytes);
}

/** Where a solver keeps its graph and its workspaces: in one WebAssembly memory, for as long as they fit there. */
export class Allocator {
  /** The graph, or a copy of it in the WebAssembly memory. */
  readonly graph: CsrMemory;
  private readonly tables: Allocation[] = [];
  private copy: LinearMemory | undefined;
  private readonly name: string;
  private readonly wanted: KernelBuild | undefined;
  private readonly linear: LinearMemory | undefined;

  constructor(name: string, graph: CsrMemory, wanted: KernelBuild | undefined) {
    const bytes = csrBytes(graph.nodeCount, graph.arcCount, graph.weightType);
    const needsCopy = wanted !== "js" && !linearMemoryOf(graph) && (wanted === "wasm" || bytes <= LARGEST_COPY);
    const copy = needsCopy ? memoryForCopy(bytes) : undefined;
    if (copy) new Uint8Array(copy.wasm.buffer, 0, bytes).set(new Uint8Array(graph.buffer, 0, bytes));
    this.graph = copy ? { ...graph, buffer: copy.wasm.buffer } : graph;
    this.copy = copy;
    this.name = name;
    this.wanted = wanted;
    this.linear = wanted === "js" ? undefined : (copy ?? linearMemoryOf(graph));
  }

  take(bytes: number): Allocation {
    const linear = this.tables.some((table) => !table.wasm) ? undefined : this.linear;
    const at = linear?.tryTake(bytes);
    if (linear && at !== undefined) return { buffer: linear.wasm.buffer, at, bytes, wasm: linear.wasm };
    if (this.wanted !== "wasm") return { buffer: allocateShared(bytes), at: 0, bytes };
    const cause = "the graph and the search need more than its 4 GiB, or this host refuses it the memory";
    const remedy = `leave out ${option("kernel", "wasm")}, and JavaScript will do the search`;
    throw new MqssspError("LIMIT_EXCEEDED", `${this.name}: WebAssembly cannot be used, as ${cause}; ${remedy}`);
  }

  /** Memory that stays until `close`. The kernel must reach it, so if it lies outside, all workspaces do. */
  takeTable(bytes: number): Allocation {
    const table = this.take(bytes);
    this.tables.push(table);
    return table;
  }

  /** Only once no thread uses the allocation any more. */
  giveBack({ at, bytes, wasm }: Allocation): void {
    if (wasm) this.linear?.giveBack(at, bytes);
  }

  /** Once all workspaces are given back. */
  close(): void {
    const { copy, graph } = this;
    this.copy = undefined;
    for (const table of this.tables.splice(0)) this.giveBack(table);
    if (!copy || copy.wasm.buffer.byteLength > LARGEST_KEPT) return;
    copy.giveBack(0, csrBytes(graph.nodeCount, graph.arcCount, graph.weightType));
    kept = copy;
  }
}
