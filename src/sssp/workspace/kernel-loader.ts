/* Loads either build of the kernel, and binds an instance of it to a workspace. */

import { arcBytes } from "../../graph/csr.js";
import type * as functions from "../../kernel/kernel.js";
import type { JsHost } from "../../kernel/machine/machine.js";
import { Arena } from "../../threads/arena.js";
import type { WasmMemory } from "../../threads/linear-memory.js";
import { builtUrl } from "../../threads/task.js";
import { compileWasm, instantiateWasm, type WasmModule } from "../../threads/wasm-modules.js";
import type { Sizes } from "./layout.js";
import type { Workspace, WorkspaceMemory } from "./workspace.js";

/** From WebAssembly, a boolean arrives as 0 or 1. */
export type Kernel = typeof functions;

/** Undefined for a workspace outside a WebAssembly memory. */
export function compileFor({ allocation, distanceType, graph }: WorkspaceMemory): WasmModule | undefined {
  return allocation.wasm && compileWasm(`${distanceType}-${graph.weightType}`);
}

function bindWasm({ memory, layout }: Workspace, module: WasmModule, offerWork: () => void): Kernel {
  const { allocation, graph, lightests } = memory;
  const { distances, touched, reals, words, entries, heap } = layout;
  const arrays = Object.entries({ distances, touched, reals, words, entries: entries.keys, heap: heap.keys });
  const addresses = arrays.map(([name, { byteOffset }]) => [`${name}At`, byteOffset]);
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
  const { graph, lightests } = memory;
  const { entries, heap } = layout;
  const host: JsHost = {
    ...{ distances, touched, words, reals, offerWork },
    firstOuts: csr.firstOut,
    heads: csr.head,
    weights: csr.weight,
    lightests: lightests
      ? new Arena(lightests.buffer, lightests.at).keys(graph.weightType, graph.nodeCount)
      : distances,
    entryKeys: entries.keys,
    entryNodes: entries.nodes,
    heapKeys: heap.keys,
    heapNodes: heap.nodes,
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
