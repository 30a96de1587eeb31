import { allocateForKernel } from "../threads/linear-memory.js";

/** `int32` holds whole weights up to 2^31 − 1; `float64` holds any other finite weights. None is negative. */
export type WeightType = "int32" | "float64";

export const MAX_INT32_WEIGHT = 2 ** 31 - 1;

/** A graph's adjacency as a buffer and numbers, which is the form that can be sent to a worker. */
export interface CsrMemory {
  readonly nodeCount: number;
  readonly arcCount: number;
  readonly weightType: WeightType;
  /** The arcs from its start, then `firstOut`. It may go on beyond them. */
  readonly buffer: SharedArrayBuffer;
}

/**
 * Compressed sparse rows. The arcs out of `node` are `firstOut[node]` up to `firstOut[node + 1]`, and an arc's head
 * and weight are `head[arc << arcShift]` and `weight[arc << arcShift]` in both layouts of the arcs:
 *
 *     int32,   arcShift 1:   | head 0 | weight 0 | head 1 | weight 1 | …        one cache miss fetches both
 *     float64, arcShift 0:   |  weight 0  |  weight 1  | … | head 0 | head 1 | …
 */
export interface Csr {
  readonly memory: CsrMemory;
  readonly nodeCount: number;
  readonly arcCount: number;
  readonly firstOut: Int32Array;
  readonly head: Int32Array;
  readonly weight: Int32Array | Float64Array;
  readonly arcShift: 0 | 1;
}

const BYTES_PER_ARC: Record<WeightType, number> = { int32: 8, float64: 12 };

export function csrBytes(nodeCount: number, arcCount: number, weightType: WeightType): number {
  return 4 * (nodeCount + 1) + BYTES_PER_ARC[weightType] * arcCount;
}

/** The arcs take this many bytes, and `firstOut` starts there. */
export function arcBytes({ arcCount, weightType }: Omit<CsrMemory, "buffer">): number {
  return BYTES_PER_ARC[weightType] * arcCount;
}

/** A smaller graph is copied by its solver in no time, and need not reserve the address space of a memory. */
const SMALLEST_IN_PLACE = 2 ** 22;

/** A large graph is built where the WebAssembly kernel can reach it, since a copy would double the memory. */
export function allocateCsr(nodeCount: number, arcCount: number, weightType: WeightType): Csr {
  const buffer = allocateForKernel(csrBytes(nodeCount, arcCount, weightType), SMALLEST_IN_PLACE);
  return attachCsr({ nodeCount, arcCount, weightType, buffer });
}

export function attachCsr(memory: CsrMemory): Csr {
  const { nodeCount, arcCount, buffer } = memory;
  const interleaved = memory.weightType === "int32";
  return {
    memory,
    nodeCount,
    arcCount,
    firstOut: new Int32Array(buffer, arcBytes(memory), nodeCount + 1),
    head: interleaved ? new Int32Array(buffer, 0, 2 * arcCount) : new Int32Array(buffer, 8 * arcCount, arcCount),
    weight: interleaved ? new Int32Array(buffer, 0, 2 * arcCount).subarray(1) : new Float64Array(buffer, 0, arcCount),
    arcShift: interleaved ? 1 : 0,
  };
}
