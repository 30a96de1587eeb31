import { allocateShared } from "./memory.js";

export type KeyType = "int32" | "float64";
export type KeyArray = Int32Array | Float64Array;

/** Two cache lines, since processors fetch them in pairs. What different threads write is kept this far apart. */
const PADDED_BYTES = 128;
export const PADDED_WORDS = PADDED_BYTES / 4;

export function newKeys(type: KeyType, length: number): KeyArray {
  return type === "int32" ? new Int32Array(length) : new Float64Array(length);
}

/**
 * Hands out the arrays of a structure from one shared buffer, each on cache lines of its own. Running the same
 * constructor over the same buffer gives every thread the same layout, so such a constructor must write nothing.
 * In a WebAssembly memory, an array's `byteOffset` is its address.
 */
export class Arena {
  private readonly buffer: ArrayBufferLike | undefined;
  private end: number;

  /** The arrays start at byte `at`. Without a buffer the arena only measures, and its arrays are empty. */
  constructor(buffer?: ArrayBufferLike, at = 0) {
    this.buffer = buffer;
    this.end = at;
  }

  /** The bytes that `layOut` takes. */
  static measure(layOut: (arena: Arena) => unknown): number {
    const arena = new Arena();
    layOut(arena);
    return arena.end;
  }

  /** A zeroed buffer with room for everything that `layOut` takes. */
  static allocate(layOut: (arena: Arena) => unknown): SharedArrayBuffer {
    return allocateShared(Arena.measure(layOut));
  }

  uint8(length: number): Uint8Array {
    return this.take(Uint8Array, length);
  }

  uint16(length: number): Uint16Array {
    return this.take(Uint16Array, length);
  }

  int32(length: number): Int32Array {
    return this.take(Int32Array, length);
  }

  float64(length: number): Float64Array {
    return this.take(Float64Array, length);
  }

  keys(type: KeyType, length: number): KeyArray {
    return type === "int32" ? this.int32(length) : this.float64(length);
  }

  private take<View>(type: ViewType<View>, length: number): View {
    const start = this.end;
    // The buffer itself need not start on a cache line, so rounding up alone could leave neighbours sharing one.
    this.end += Math.ceil((type.BYTES_PER_ELEMENT * length) / PADDED_BYTES + 0.5) * PADDED_BYTES;
    return this.buffer ? new type(this.buffer, start, length) : new type(NO_BYTES, 0, 0);
  }
}

interface ViewType<View> {
  readonly BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBufferLike, at: number, length: number): View;
}

const NO_BYTES = new ArrayBuffer(0);
