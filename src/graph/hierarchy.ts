import { Arena, type KeyArray, type KeyType } from "../threads/arena.js";
import { allocateForKernel } from "../threads/linear-memory.js";

export interface HierarchySizes {
  /** The graph's nodes, and then a second for each zone: arcs leave a zone from the first, and enter the second. */
  readonly nodeCount: number;
  readonly edgeCount: number;
  /** False only if every arc has a reverse of the same weight. */
  readonly isDirected: boolean;
  readonly keyType: KeyType;
}

export interface HierarchyFacts {
  /** From 0, the rank with which each round starts, and then the core, whose nodes were not contracted. */
  readonly roundStarts: Int32Array;
  readonly heaviest: number;
  readonly isWhole: boolean;
}

/** A graph's index in the form that can be sent to a worker. */
export interface HierarchyMemory extends HierarchySizes {
  readonly buffer: SharedArrayBuffer;
}

export interface Hierarchy extends HierarchyMemory, HierarchyFacts {}

/**
 * A contraction hierarchy. Each node has a rank, and an edge to each neighbour that it had when it was contracted. Those
 * have higher ranks, except in the core. Edge `e` has the upward arc `e`, and the downward arc `e + edgeCount` if the
 * graph is directed. An arc that is not there has the weight that stands for unreached.
 */
export interface HierarchyArrays {
  readonly rankOf: Int32Array;
  /** By rank. */
  readonly firstEdge: Int32Array;
  /** By edge: the neighbour's rank. */
  readonly upper: Int32Array;
  /** By arc. */
  readonly weight: KeyArray;
  /**
   * Two for each arc: the part at its own node, and the part at the neighbour. A part is another arc, or the complement of
   * a step, which is the exclusive or of the nodes that an arc of the graph joins. A step of 0 is no part.
   */
  readonly halves: Int32Array;
}

function layOutHierarchy(arena: Arena, { nodeCount, edgeCount, isDirected, keyType }: HierarchySizes): HierarchyArrays {
  const arcCount = isDirected ? 2 * edgeCount : edgeCount;
  return {
    rankOf: arena.int32(nodeCount),
    firstEdge: arena.int32(nodeCount + 1),
    upper: arena.int32(edgeCount),
    weight: arena.keys(keyType, arcCount),
    halves: arena.int32(2 * arcCount),
  };
}

export const hierarchyBytes = (sizes: HierarchySizes): number =>
  Arena.measure((arena) => layOutHierarchy(arena, sizes));

export const arraysOf = (memory: HierarchyMemory): HierarchyArrays => layOutHierarchy(new Arena(memory.buffer), memory);

/** A smaller one is searched in JavaScript, and need not reserve the address space of a WebAssembly memory. */
const SMALLEST_FOR_WASM = 2 ** 17;

export function allocateHierarchy(sizes: HierarchySizes): HierarchyMemory {
  return { ...sizes, buffer: allocateForKernel(hierarchyBytes(sizes), SMALLEST_FOR_WASM) };
}

export const coreStartOf = ({ roundStarts }: Hierarchy): number => roundStarts[roundStarts.length - 1];

export const coreSizeOf = (hierarchy: Hierarchy): number => hierarchy.nodeCount - coreStartOf(hierarchy);

/** Where contraction did not pay, a graph gets a hierarchy without nodes, and stays its own core. */
export const usableHierarchy = ({ hierarchy }: { readonly hierarchy?: Hierarchy }): Hierarchy | undefined =>
  hierarchy?.nodeCount ? hierarchy : undefined;

/** The place in `rankOf` at which a search arrives at a node. Side 0 goes along the arcs, and side 1 against them. */
export const arrivalOf = ({ nodeCount }: Hierarchy, zoneCount: number, side: number, node: number): number =>
  side === 0 && node < zoneCount ? nodeCount - zoneCount + node : node;
