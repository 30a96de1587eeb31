/* The memory of a contraction: one buffer, in which the working graphs come and go. All sizes are in words. */
import { SCRATCH_WORDS } from "../../kernel/hierarchy/layout.js";
import type { KeyType } from "../../threads/arena.js";
import { freeAddresses } from "../../threads/host/address-space.js";
import { LinearMemory } from "../../threads/linear-memory.js";
import { allocateShared } from "../../threads/memory.js";
import { inWasm, type KernelMemory } from "../kernel-loader.js";

export interface Block {
  readonly at: number;
  readonly words: number;
}

/** What the kernel can address, less the scratch memory of 256 threads. */
const MOST_WORDS = 2 ** 31 - 2 ** 26;
const MOST_WASM_WORDS = 2 ** 30 - 2 ** 26;
/** A process has address space for only so many WebAssembly memories, and a smaller graph is soon indexed without. */
const FEWEST_WASM_WORDS = 2 ** 16;

/** Two working graphs lie side by side, and shortcuts may make them grow. The system backs only what is used. */
const LEAST_ROOM = 2.2;
const USUAL_ROOM = 5;
const SPARE_WORDS = 2 ** 20;
const LINE_WORDS = 32;

let poolCount = 0;

export interface PoolMemory extends KernelMemory {
  /** Tells the jobs of one calling thread apart. */
  readonly id: number;
  /** The threads' scratch memories follow the pool, so that their number has no bearing on what fits. */
  readonly scratchAt: number;
}

export const leastPoolBytes = (graphWords: number): number => 4 * LEAST_ROOM * graphWords;

export class Pool {
  readonly memory: PoolMemory;
  readonly words: Int32Array;
  /** About the size of the first working graph. */
  readonly graphWords: number;
  /** In the order of their addresses. */
  private readonly taken: Block[] = [];

  constructor(graphWords: number, threads: number, kind: { keyType: KeyType; isDirected: boolean }, useWasm: boolean) {
    const most = LEAST_ROOM * graphWords <= MOST_WASM_WORDS ? MOST_WASM_WORDS : MOST_WORDS;
    const scratchAt = Math.min(most, LINE_WORDS * Math.ceil((USUAL_ROOM * graphWords + SPARE_WORDS) / LINE_WORDS));
    const bytes = 4 * (scratchAt + threads * SCRATCH_WORDS);
    // Under a limit on the address space, the hierarchy has the better use for it.
    const isWorthIt = useWasm && graphWords >= FEWEST_WASM_WORDS && freeAddresses() === Infinity;
    const wasm = isWorthIt ? LinearMemory.tryCreate(bytes)?.wasm : undefined;
    const place = wasm ? inWasm(wasm, kind.keyType) : { buffer: allocateShared(bytes) };
    this.memory = { ...kind, ...place, id: poolCount++, scratchAt };
    this.graphWords = graphWords;
    this.words = new Int32Array(place.buffer);
  }

  /** The lowest gap that is large enough, which may hold anything. Address 0 is never given out. */
  tryTake(wanted: number): Block | undefined {
    const words = LINE_WORDS * Math.ceil((wanted + 1) / LINE_WORDS);
    let at = LINE_WORDS;
    let place = 0;
    for (; place < this.taken.length && this.taken[place].at - at < words; place++) {
      at = this.taken[place].at + this.taken[place].words;
    }
    if (at + words > this.memory.scratchAt) return undefined;
    this.taken.splice(place, 0, { at, words });
    return this.taken[place];
  }

  giveBack(block: Block): void {
    this.taken.splice(this.taken.indexOf(block), 1);
  }
}
