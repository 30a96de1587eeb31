/* The one memory that a WebAssembly module can reach. A graph and the workspaces of its solvers lie in it together. */

import { sharedByCopies } from "../errors/copies.js";
import { freeAddresses } from "./host/address-space.js";
import { allocateShared, hasRoomForWasmMemory } from "./memory.js";
import { canRunKernels } from "./wasm-modules.js";

const PAGE_BYTES = 2 ** 16;
/** 32-bit addresses reach 4 GiB. The last page stays unused, so that the end of an array never wraps round to 0. */
const MOST_PAGES = 2 ** 16 - 1;

/** Room for several memories, and for any number of threads beside them. */
const PLENTY_OF_ADDRESSES = 2 ** 36;

/** Enough to make V8 collect at once. */
const HEAVIEST_BALLAST = 2 ** 26;

/** The part of the WebAssembly API that is used here, which Node's types leave out. */
export interface WasmMemory {
  readonly buffer: SharedArrayBuffer;
  grow(pages: number): number;
}

declare const WebAssembly: { Memory: new (limits: { initial: number; maximum: number; shared: true }) => WasmMemory };

interface Stretch {
  readonly at: number;
  readonly bytes: number;
}

const pagesFor = (bytes: number): number => Math.ceil(bytes / PAGE_BYTES);

/** Hands out stretches of a shared WebAssembly memory. That can only grow, so a returned stretch is kept for reuse. */
export class LinearMemory {
  readonly wasm: WasmMemory;
  private spare: Stretch[] = [];
  /**
   * V8 does not count a shared memory when it decides to collect garbage, so dead ones would pile up. It does count
   * these buffers, which the system never backs because nothing touches them.
   */
  private readonly ballast: ArrayBuffer[] = [];

  private constructor(wasm: WasmMemory) {
    this.wasm = wasm;
    this.addBallast(wasm.buffer.byteLength);
  }

  /**
   * A memory whose first `bytes` are the caller's. Undefined if they are too many, if the host cannot run our kernels, or
   * if it refuses the 10 GB of address space that V8 reserves for each such memory.
   */
  static tryCreate(bytes: number): LinearMemory | undefined {
    if (pagesFor(bytes) > MOST_PAGES || !canRunKernels() || !hasRoomForWasmMemory(bytes)) return undefined;
    try {
      return new LinearMemory(new WebAssembly.Memory({ initial: pagesFor(bytes), maximum: MOST_PAGES, shared: true }));
    } catch {
      return undefined;
    }
  }

  /** The same for memory that is needed only for a while. Where addresses are scarce, a graph has more use for them. */
  static tryCreateScratch(bytes: number): LinearMemory | undefined {
    return freeAddresses() >= PLENTY_OF_ADDRESSES ? LinearMemory.tryCreate(bytes) : undefined;
  }

  /** The address of a stretch that may hold anything, or undefined if there is no room. */
  tryTake(wanted: number): number | undefined {
    const bytes = pagesFor(wanted) * PAGE_BYTES;
    const found = this.spare.find((stretch) => stretch.bytes >= bytes);
    if (found) {
      this.spare = this.spare.filter((stretch) => stretch !== found);
      if (found.bytes > bytes) this.giveBack(found.at + bytes, found.bytes - bytes);
      return found.at;
    }
    // A spare stretch at the top becomes the start of this one, since its pages are backed already.
    const top = this.wasm.buffer.byteLength;
    const last = this.spare.find((stretch) => stretch.at + stretch.bytes === top);
    try {
      this.wasm.grow(pagesFor(bytes - (last?.bytes ?? 0)));
      this.addBallast(this.wasm.buffer.byteLength - top);
      this.spare = this.spare.filter((stretch) => stretch !== last);
      return last?.at ?? top;
    } catch {
      return undefined;
    }
  }

  /** Only once no thread uses the stretch any more. */
  giveBack(start: number, taken: number): void {
    const end = start + pagesFor(taken) * PAGE_BYTES;
    const before = this.spare.find(({ at, bytes }) => at + bytes === start);
    const after = this.spare.find(({ at }) => at === end);
    const at = before?.at ?? start;
    this.spare = this.spare.filter((stretch) => stretch !== before && stretch !== after);
    this.spare.push({ at, bytes: end + (after?.bytes ?? 0) - at });
  }

  private addBallast(bytes: number): void {
    this.ballast.push(new ArrayBuffer(Math.min(bytes, HEAVIEST_BALLAST)));
  }
}

const byBuffer = sharedByCopies("linear memories", new WeakMap<SharedArrayBuffer, LinearMemory>());

/** The start of a new WebAssembly memory, or a plain buffer if the host has none to spare or `bytes` are too few. */
export function allocateForKernel(bytes: number, fewestBytes: number): SharedArrayBuffer {
  const linear = bytes >= fewestBytes ? LinearMemory.tryCreate(bytes) : undefined;
  const buffer = linear?.wasm.buffer ?? allocateShared(bytes);
  if (linear) byBuffer.set(buffer, linear);
  return buffer;
}

/** The WebAssembly memory that a buffer from `allocateForKernel` lies in. Only the thread that allocated it knows. */
export const linearMemoryOf = ({ buffer }: { buffer: SharedArrayBuffer }): LinearMemory | undefined =>
  byBuffer.get(buffer);
