/* Binds either build of kernel/hierarchy to its memory. */
import type * as functions from "../kernel/hierarchy/hierarchy.js";
import type { JsHost } from "../kernel/hierarchy/machine.js";
import type { KeyArray, KeyType } from "../threads/arena.js";
import type { WasmMemory } from "../threads/linear-memory.js";
import { builtUrl } from "../threads/task.js";
import { compileWasm, instantiateWasm, type WasmModule } from "../threads/wasm-modules.js";

/** From WebAssembly, a boolean arrives as 0 or 1. */
export type HierarchyKernel = typeof functions;

/** What a thread needs to start an instance. */
export interface KernelMemory {
  readonly keyType: KeyType;
  readonly isDirected: boolean;
  readonly buffer: SharedArrayBuffer;
  /** Absent if the buffer is not in a WebAssembly memory. */
  readonly wasm?: { readonly memory: WasmMemory; readonly module: WasmModule };
}

export function inWasm(memory: WasmMemory, keyType: KeyType): Pick<KernelMemory, "buffer" | "wasm"> {
  return { buffer: memory.buffer, wasm: { memory, module: compileWasm(`hierarchy-${keyType}`) } };
}

export const keysIn = (buffer: SharedArrayBuffer, keyType: KeyType): KeyArray =>
  keyType === "int32" ? new Int32Array(buffer) : new Float64Array(buffer);

/** The kernel's address of an array. */
export const addressOf = ({ byteOffset }: KeyArray): number => byteOffset / 4;

/** `stored` holds the finished hierarchy. For WebAssembly it must lie in the same memory. */
export type BindKernel = (memory: KernelMemory, stored?: SharedArrayBuffer) => HierarchyKernel;

export async function loadKernel(): Promise<BindKernel> {
  const linked: { instantiate(host: JsHost, sizes: object): HierarchyKernel } = await import(
    builtUrl("kernel/hierarchy/linked.js")
  );
  return ({ keyType, isDirected, buffer, wasm }, stored = buffer) => {
    const sizes = { directed: Number(isDirected) };
    if (wasm) return instantiateWasm(wasm.module, wasm.memory, { sizes });
    const [words, storedWords] = [buffer, stored].map((bytes) => new Int32Array(bytes));
    const [keys, storedKeys] = [buffer, stored].map((bytes) => keysIn(bytes, keyType));
    return linked.instantiate({ words, keys, storedWords, storedKeys }, sizes);
  };
}
