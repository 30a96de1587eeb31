/* One thread's routes and rows in a hierarchy. They go up to its core, and no farther. */
import { arraysOf, arrivalOf, coreStartOf, type Hierarchy } from "../../graph/hierarchy.js";
import { addressOf, type HierarchyKernel, keysIn, loadKernel } from "../../hierarchy/kernel-loader.js";
import type { KeyArray } from "../../threads/arena.js";
import { type Endpoint, type Offset, offsetsOf } from "../query.js";
import type { Route } from "../questions/routes.js";
import { UNREACHED } from "../result/distances.js";
import { clearScratch, limitOf, openScratch, type Scratch, type ScratchMemory } from "./scratch.js";

/** Stands for a distance that the hierarchy cannot give. The plain search is asked for it then. */
export const UNKNOWN = Number.NaN;

/** Nodes that can start one climb together, and a distance that is added afterwards. */
export interface Seeds {
  readonly offsets: readonly Offset[];
  readonly added: number;
}

export interface SearchedMemory {
  readonly scratch: ScratchMemory;
  readonly zoneCount: number;
}

/** Side 0 goes along the arcs, from a source. Side 1 goes against them, from a target. */
export class HierarchySearch {
  readonly hierarchy: Hierarchy;
  readonly scratch: Scratch;
  readonly kernel: HierarchyKernel;
  /** All keys of the scratch memory. */
  readonly keys: KeyArray;
  readonly zoneCount: number;
  readonly build: "wasm" | "js";
  private readonly rankOf: Int32Array;
  private readonly unreached: number;
  private readonly limit: number;

  private constructor({ scratch: memory, zoneCount }: SearchedMemory, scratch: Scratch) {
    this.hierarchy = memory.hierarchy;
    this.scratch = scratch;
    this.kernel = scratch.kernel;
    this.keys = keysIn(memory.buffer, memory.keyType);
    this.rankOf = arraysOf(this.hierarchy).rankOf;
    this.zoneCount = zoneCount;
    this.build = memory.wasm ? "wasm" : "js";
    this.unreached = UNREACHED[memory.keyType];
    this.limit = limitOf(this.hierarchy);
  }

  static async open(memory: SearchedMemory): Promise<HierarchySearch> {
    const scratch = openScratch(memory.scratch, await loadKernel());
    clearScratch(scratch);
    return new HierarchySearch(memory, scratch);
  }

  /** Where a search on this side arrives at a node. Only a zone has a rank for each side. */
  rankOn(side: number, node: number): number {
    return this.rankOf[arrivalOf(this.hierarchy, this.zoneCount, side, node)];
  }

  /** Whole keys cannot hold fractional offsets, so each node then climbs alone. */
  seedsOf(end: Endpoint): Seeds[] {
    const fits = ({ distance }: Offset): boolean => Number.isInteger(distance) && this.isSafe(distance);
    if (typeof end === "number" || this.hierarchy.keyType === "float64" || end.every(fits))
      return [{ offsets: offsetsOf(end), added: 0 }];
    return end.map(({ node, distance }) => ({ offsets: [{ node, distance: 0 }], added: distance }));
  }

  /** A search leaves a zone by one of its ranks, and is at its other one from the start. */
  seed(side: number, offsets: readonly Offset[]): void {
    for (const { node, distance } of offsets) {
      this.kernel.seed(side, this.rankOn(0, node), distance);
      if (node < this.zoneCount) this.kernel.seed(side, this.rankOn(1, node), distance);
    }
  }

  /** A key as a distance. `farthest` is the largest one to which the search added a weight or another such key. */
  distanceOf(key: number, farthest: number): number {
    if (key < this.limit) return key;
    return key === this.unreached && this.isSafe(farthest) ? Infinity : UNKNOWN;
  }

  isSafe(farthest: number): boolean {
    return 2 * (farthest + this.hierarchy.heaviest) < this.limit;
  }

  route(source: Endpoint, target: Endpoint, withPath: boolean): Route {
    const { kernel } = this;
    let best: Route = { distance: Infinity };
    for (const from of this.seedsOf(source)) {
      for (const to of this.seedsOf(target)) {
        const distance = from.added + this.distanceOf(this.climb(from, to), kernel.farthestClimbed()) + to.added;
        if (distance < best.distance)
          best = withPath ? this.unpack(from, to, distance, [kernel.meetingNode()]) : { distance };
        kernel.forgetClimb();
        if (Number.isNaN(distance + best.distance)) return { distance: UNKNOWN };
      }
    }
    return best;
  }

  /** The nodes of the core, counted from 0, that a climb from an endpoint comes to. Undefined if a sum was too large. */
  coreEntries(side: number, end: Endpoint): Offset[] | undefined {
    const { kernel, scratch } = this;
    const start = coreStartOf(this.hierarchy);
    const entries: Offset[] = [];
    for (const { offsets, added } of this.seedsOf(end)) {
      this.seed(side, offsets);
      kernel.climb();
      for (let at = kernel.visitedCount() - 1; at >= 0 && scratch.visited[at] >= start; at--) {
        const key = scratch.distances[side][scratch.visited[at]];
        if (key < this.unreached) entries.push({ node: scratch.visited[at] - start, distance: key + added });
      }
      kernel.forgetClimb();
      if (!this.isSafe(kernel.farthestClimbed())) return undefined;
    }
    return entries;
  }

  /** Unpacks a route over some nodes of the core, which is shorter than any that `route` finds. */
  throughCore(source: Endpoint, target: Endpoint, { distance, nodes = new Int32Array() }: Route): Route {
    const tops = Array.from(nodes, (node) => coreStartOf(this.hierarchy) + node);
    const [from, to] = [source, target].map((end, side) =>
      this.nearestSeeds(side, end, tops[side * (tops.length - 1)]),
    );
    this.climb(from, to);
    const route = this.unpack(from, to, distance, tops);
    this.kernel.forgetClimb();
    return route;
  }

  private nearestSeeds(side: number, end: Endpoint, top: number): Seeds {
    const all = this.seedsOf(end);
    if (all.length === 1) return all[0];
    const distances = all.map(({ offsets, added }) => {
      this.seed(side, offsets);
      this.kernel.climb();
      const key = this.scratch.distances[side][top];
      this.kernel.forgetClimb();
      return key < this.unreached ? key + added : Infinity;
    });
    return all[distances.indexOf(Math.min(...distances))];
  }

  private climb(from: Seeds, to: Seeds): number {
    this.seed(0, from.offsets);
    this.seed(1, to.offsets);
    return this.kernel.climb();
  }

  /** The last climb's way up to the first of `tops`, along them, and down from the last. */
  private unpack({ offsets }: Seeds, to: Seeds, distance: number, tops: readonly number[]): Route {
    const { kernel } = this;
    const { pathRoom } = this.scratch;
    const mostPieces = pathRoom.length / 3;
    kernel.startPath(addressOf(pathRoom), mostPieces);
    for (let at = tops.length - 1; at > 0; at--) kernel.addCoreArc(tops[at - 1], tops[at]);
    const first = kernel.addClimb(0, tops[0]);
    kernel.addClimb(1, tops[tops.length - 1]);
    const start = offsets.find(({ node }) => this.rankOn(0, node) === first || this.rankOn(1, node) === first);
    const count = start ? kernel.finishPath(start.node, this.rankOf.length - this.zoneCount) : 0;
    const nodes = pathRoom.slice(2 * mostPieces, 2 * mostPieces + count);
    return to.offsets.some(({ node }) => node === nodes[count - 1]) ? { distance, nodes } : { distance: UNKNOWN };
  }
}
