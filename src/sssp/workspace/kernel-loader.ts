/* Loads either build of the kernel, and binds an instance of it to a workspace. */

import { arcBytes } from "../../graph/csr.js";
import type * as functions from "../../kernel/kernel.js";
import type { JsHost } from "../../kernel/machine/machine.js";
import type { WasmMemory } from "../../threads/linear-memory.js";
import { builtUrl } from "../../threads/task.js";
import { compileWasm, instantiateWasm, type WasmModule } from "../../threads/wasm-modules.js";
import type { Sizes, Span } from "./layout.js";
import { keysAt, type Workspace, type WorkspaceMemory } from "./workspace.js";

/** From WebAssembly, a boolean arrives as 0 or 1. */
export type Kernel = typeof functions;

/** Undefined for a workspace outside a WebAssembly memory. */
export function compileFor({ allocation, distanceType, graph }: WorkspaceMemory): WasmModule | undefined {
  return allocation.wasm && compileWasm(`${distanceType}-${graph.weightType}`);
}

function bindWasm({ memory, layout }: Workspace, module: WasmModule, offerWork: () => void): Kernel {
  const { allocation, graph, lightests } = memory;
  const addresses = Object.entries(layout.spans).map(([name, { at }]) => [`${name}At`, allocation.at + at]);
  const machine = {
    ...Object.fromEntries(addresses),
    firstOutsAt: arcBytes(graph),
    headsAt: 8 * graph.arcCount,
    lightestsAt: lightests?.at ?? 0,
    offerWork,
  };
  return instantiateWasm(module, allocation.wasm as WasmMemory, { machine, sizes: layout.sizes });
}

async function bindJs(workspace: Workspace, offerWork: () => void): Promise<Kernel> {
  const { memory, layout, csr, distances, touched, words, reals } = workspace;
  const { allocation, distanceType, graph, lightests } = memory;
  // Here the keys and the nodes of entries are separate arrays, in the same bytes.
  const keysOf = ({ at, length }: Span) => keysAt(distanceType, allocation.buffer, allocation.at + at, length);
  const nodesOf = ({ at, length }: Span) =>
    new Int32Array(allocation.buffer, allocation.at + at + length * distances.BYTES_PER_ELEMENT, length);
  const { entries, heap } = layout.spans;
  const host: JsHost = {
    ...{ distances, touched, words, reals, offerWork },
    firstOuts: csr.firstOut,
    heads: csr.head,
    weights: csr.weight,
    lightests: lightests ? keysAt(graph.weightType, lightests.buffer, lightests.at, graph.nodeCount) : distances,
    entryKeys: keysOf(entries),
    entryNodes: nodesOf(entries),
    heapKeys: keysOf(heap),
    heapNodes: nodesOf(heap),
  };
  const linked: { instantiate(host: JsHost, sizes: Sizes): Kernel } = await import(builtUrl("kernel/linked.js"));
  return linked.instantiate(host, layout.sizes);
}

/** An instance serves one thread at a time. `offerWork` is called whenever it has filled an empty queue. */
export async function instantiateKernel(
  workspace: Workspace,
  module: WasmModule | undefined,
  offerWork: () => void,
): Promise<Kernel> {
  const kernel = module ? bindWasm(workspace, module, offerWork) : await bindJs(workspace, offerWork);
  kernel.enter(0);
  return kernel;
}
