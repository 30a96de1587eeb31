import { Arena } from "../../../threads/arena.js";
import { GAP, UNITS_PER_DEGREE } from "../network.js";
import { historyFault, MapFault } from "./faults.js";

/** The form that can be sent to a worker. */
export interface RoadNodeMemory {
  readonly buffer: SharedArrayBuffer;
  readonly count: number;
}

const layOut = (arena: Arena, count: number) => ({
  /** Rising. */
  ids: arena.float64(count),
  x: arena.int32(count),
  y: arena.int32(count),
  // Two arrays that only ever gain a 1, since two threads may meet the same node.
  isPlaced: arena.uint8(count),
  isClosed: arena.uint8(count),
});

/** The nodes that the roads pass through, in shared memory. All other nodes of the file are passed over. */
export class RoadNodes {
  readonly memory: RoadNodeMemory;
  readonly arrays: ReturnType<typeof layOut>;
  /** Where the last search ended. Most ids are close to the one before. */
  private near = 0;
  private lastPlaced = -1;

  constructor(memory: RoadNodeMemory) {
    this.memory = memory;
    this.arrays = layOut(new Arena(memory.buffer), memory.count);
  }

  /** The ids may repeat. */
  static of(mentions: Float64Array): RoadNodes {
    const ids = mentions.toSorted();
    let count = 0;
    for (let at = 0; at < ids.length; at++) if (at === 0 || ids[at] !== ids[at - 1]) ids[count++] = ids[at];
    const nodes = new RoadNodes({ buffer: Arena.allocate((arena) => layOut(arena, count)), count });
    nodes.arrays.ids.set(ids.subarray(0, count));
    return nodes;
  }

  /** −1 for a node that no road has. It searches outwards from the last, in steps that double. */
  indexOf(id: number): number {
    const { ids } = this.arrays;
    let low = this.near;
    let high = low;
    for (let step = 1; high < ids.length && ids[high] < id; step *= 2) {
      low = high + 1;
      high = Math.min(high + step, ids.length);
    }
    for (let step = 1; low > 0 && ids[low - 1] >= id; step *= 2) {
      high = low - 1;
      low = Math.max(high - step, 0);
    }
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (ids[middle] < id) low = middle + 1;
      else high = middle;
    }
    this.near = low;
    return low < ids.length && ids[low] === id ? low : -1;
  }

  /** `x` and `y` are whole numbers of 1 / `UNITS_PER_DEGREE`. */
  place(index: number, x: number, y: number, isClosed: boolean): void {
    const { arrays } = this;
    if (!(Math.abs(x) <= 180 * UNITS_PER_DEGREE && Math.abs(y) <= 90 * UNITS_PER_DEGREE)) {
      throw new MapFault(`the node ${arrays.ids[index]} lies outside the range of longitudes and latitudes`);
    }
    if (index === this.lastPlaced && (arrays.x[index] !== x || arrays.y[index] !== y)) {
      throw historyFault(`the node ${arrays.ids[index]}`);
    }
    this.lastPlaced = index;
    arrays.x[index] = x;
    arrays.y[index] = y;
    arrays.isPlaced[index] = 1;
    if (isClosed) arrays.isClosed[index] = 1;
  }
}

/** Fills `points` with the index of each node that is mentioned, or a gap for one that is missing or closed. */
export function findPoints(share: { memory: RoadNodeMemory; mentions: Float64Array; points: Int32Array }): void {
  const { mentions, points } = share;
  const nodes = new RoadNodes(share.memory);
  const { isPlaced, isClosed } = nodes.arrays;
  for (let at = 0; at < mentions.length; at++) {
    const index = nodes.indexOf(mentions[at]);
    points[at] = isPlaced[index] && !isClosed[index] ? index : GAP;
  }
}
