import type { KeyArray, KeyType } from "../../threads/arena.js";

/** What a distance array holds for a node that no path has reached. No sum at or above it is ever stored. */
export const UNREACHED: Record<KeyType, number> = { int32: 2 ** 31 - 1, float64: Infinity };

export function unreachedIn(distances: KeyArray): number {
  return UNREACHED[distances.BYTES_PER_ELEMENT === 4 ? "int32" : "float64"];
}

/** The distances that a search found. A small search lists just its nodes, and a large one has a value for each. */
export class Distances {
  readonly nodeCount: number;
  /** By node, or else by the place in `nodes`. */
  readonly values: KeyArray;
  /** The reached nodes in rising order, if only they are stored. */
  readonly nodes: Int32Array | undefined;
  /** The share by which a distance may differ from the sum along its path. It is 0 but for fractions from an index. */
  readonly tolerance: number;
  private readonly unreached: number;

  constructor(nodeCount: number, values: KeyArray, nodes?: Int32Array, tolerance = 0) {
    this.nodeCount = nodeCount;
    this.values = values;
    this.nodes = nodes;
    this.tolerance = tolerance;
    this.unreached = unreachedIn(values);
  }

  /** Infinity for a node that was not reached. */
  at(node: number): number {
    const place = this.placeOf(node);
    return place < 0 || this.values[place] === this.unreached ? Infinity : this.values[place];
  }

  /** Where `values` has the node, or −1 if it has not. */
  placeOf(node: number): number {
    const { nodes } = this;
    if (!nodes) return node;
    let low = 0;
    for (let high = nodes.length; low < high; ) {
      const middle = (low + high) >>> 1;
      if (nodes[middle] < node) low = middle + 1;
      else high = middle;
    }
    return nodes[low] === node ? low : -1;
  }
}
