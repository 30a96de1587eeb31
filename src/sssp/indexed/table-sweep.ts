/* The rows of one table on one thread, four at a time, as kernel/hierarchy/table.ts describes. */
import { addressOf } from "../../hierarchy/kernel-loader.js";
import { Arena } from "../../threads/arena.js";
import { type Endpoint, offsetsOf } from "../query.js";
import { UNREACHED } from "../result/distances.js";
import type { HierarchySearch, Seeds } from "./hierarchy-search.js";
import { limitOf } from "./scratch.js";

const ROWS_AT_ONCE = 4;

/** A table's columns, in shared memory since every batch of rows refers to them. Each has an entry for each offset. */
export interface Columns {
  /** Tells the tables of one calling thread apart. */
  readonly id: number;
  /** That from which the rows are searched. */
  readonly side: number;
  readonly count: number;
  readonly columnOf: Int32Array;
  readonly nodes: Int32Array;
  readonly offsets: Float64Array;
}

let tableCount = 0;

export function shareColumns(ends: readonly Endpoint[], side: number): Columns {
  const length = ends.reduce((sum: number, end) => sum + (typeof end === "number" ? 1 : end.length), 0);
  const layOut = (arena: Arena) => ({
    columnOf: arena.int32(length),
    nodes: arena.int32(length),
    offsets: arena.float64(length),
  });
  const { columnOf, nodes, offsets } = layOut(new Arena(Arena.allocate(layOut)));
  let at = 0;
  for (const [column, end] of ends.entries()) {
    for (const { node, distance } of offsetsOf(end)) {
      columnOf[at] = column;
      nodes[at] = node;
      offsets[at++] = distance;
    }
  }
  return { id: tableCount++, side, count: ends.length, columnOf, nodes, offsets };
}

export class TableSweep {
  readonly columns: Columns;
  private readonly search: HierarchySearch;
  /** False if the selection found no room, so that each row needs a sweep of all ranks. */
  private readonly isSelected: boolean;
  /** For each entry, where the scratch memory's keys have its distance in the first of the rows. */
  private readonly places: Int32Array;

  constructor(search: HierarchySearch, columns: Columns) {
    const { kernel, scratch, keys } = search;
    const { side, nodes } = columns;
    const ranks = nodes.map((node) => search.rankOn(side, node));
    for (const rank of ranks) kernel.addToFrontier(rank);
    const room = scratch.tableRoom;
    this.search = search;
    this.columns = columns;
    this.isSelected = kernel.selectAbove(side, addressOf(scratch.places), addressOf(room), room.length) > 0;
    const keyWords = keys.BYTES_PER_ELEMENT / 4;
    const whole = addressOf(scratch.distances[side]) / keyWords;
    this.places = ranks.map((rank) => (this.isSelected ? kernel.distancesOfSelected(rank) / keyWords : whole + rank));
  }

  /** One after the other in one array. */
  rows(starts: readonly Endpoint[]): Float64Array {
    const { count } = this.columns;
    const values = new Float64Array(starts.length * count).fill(Infinity);
    const climbs = starts.flatMap((start, row) => this.search.seedsOf(start).map((seeds) => ({ seeds, row })));
    const step = this.isSelected ? ROWS_AT_ONCE : 1;
    for (let first = 0; first < climbs.length; first += step) {
      const some = climbs.slice(first, first + step);
      const findFarthest = this.isSelected ? this.sweepSelected(some) : this.sweepAll(some[0].seeds);
      for (const [lane, { seeds, row }] of some.entries()) {
        this.collect(lane, seeds.added, values.subarray(row * count, (row + 1) * count), findFarthest);
      }
      if (!this.isSelected) this.search.kernel.forgetRanks(this.columns.side, 0, this.search.hierarchy.nodeCount);
    }
    return values;
  }

  /** This and the next return how to find the largest distance that they came to. */
  private sweepSelected(climbs: readonly { seeds: Seeds }[]): () => number {
    const { search } = this;
    const { kernel } = search;
    let climbed = 0;
    let selected: number | undefined;
    kernel.startRows();
    for (const [lane, { seeds }] of climbs.entries()) {
      search.seed(this.columns.side, seeds.offsets);
      kernel.climb();
      kernel.enterClimb(this.columns.side, lane);
      kernel.forgetClimb();
      climbed = Math.max(climbed, kernel.farthestClimbed());
    }
    kernel.sweepRows();
    return () => {
      selected ??= kernel.farthestSelected();
      return Math.max(climbed, selected);
    };
  }

  private sweepAll({ offsets }: Seeds): () => number {
    const { kernel, scratch, hierarchy } = this.search;
    const { roundStarts, keyType } = hierarchy;
    const { side } = this.columns;
    let farthest: number | undefined;
    this.search.seed(side, offsets);
    kernel.climb();
    for (let round = roundStarts.length - 1; round > 0; round--) {
      kernel.sweepRanks(side, roundStarts[round - 1], roundStarts[round]);
    }
    return () => {
      const distances = scratch.distances[side] as Float64Array;
      farthest ??= distances.reduce((most, key) => (key < UNREACHED[keyType] ? Math.max(most, key) : most), 0);
      return farthest;
    };
  }

  private collect(lane: number, added: number, row: Float64Array, findFarthest: () => number): void {
    const { search, places } = this;
    const { keys } = search;
    const { columnOf, offsets } = this.columns;
    const limit = limitOf(search.hierarchy);
    for (let at = 0; at < places.length; at++) {
      const key = keys[places[at] + lane];
      const distance = key < limit ? key : search.distanceOf(key, findFarthest());
      row[columnOf[at]] = Math.min(row[columnOf[at]], added + distance + offsets[at]);
    }
  }
}
