/* A sweep passes all nodes, and a plain search only those that it reaches. A sample of the nodes tells which is quicker. */
import { arraysOf, arrivalOf, coreStartOf, type Hierarchy, type HierarchyArrays } from "../../graph/hierarchy.js";
import { Random } from "../../random/random.js";
import type { Query } from "../query.js";
import { UNREACHED } from "../result/distances.js";

const SAMPLES = 16;
/** On a smaller graph, a sweep takes no longer than it takes to start any search. */
const FEWEST_NODES = 2 ** 14;
/** A sweep takes up to about this share of the time of a plain search that reaches all nodes. */
const LEAST_REACH = 0.4;

export class ReachEstimate {
  private readonly hierarchy: Hierarchy;
  private readonly zoneCount: number;
  private readonly arrays: HierarchyArrays;
  /** For each side and rank, the sampled nodes to which a way leads down, as bits. */
  private readonly samplesBelow: Map<number, number>[] = [];

  constructor(hierarchy: Hierarchy, zoneCount: number) {
    this.zoneCount = zoneCount;
    this.hierarchy = hierarchy;
    this.arrays = arraysOf(hierarchy);
  }

  paysToSweep({ sources, reverse }: Query): boolean {
    if (this.hierarchy.nodeCount < FEWEST_NODES) return true;
    const side = reverse ? 1 : 0;
    this.samplesBelow[side] ??= this.sample(1 - side);
    let reached = 0;
    for (const rank of this.ranksAbove(side, sources)) {
      const more = (this.samplesBelow[side].get(rank) ?? 0) & ~reached;
      reached |= more;
      if (more !== 0 && reached.toString(2).replaceAll("0", "").length >= LEAST_REACH * SAMPLES) return true;
    }
    return false;
  }

  /** Sweeps that serve several sources pay if they would for every other one. */
  paysForMany(queries: readonly Query[]): boolean {
    const step = Math.ceil(queries.length / SAMPLES);
    const sampled = queries.filter((_, at) => at % step === 0);
    return 2 * sampled.filter((query) => this.paysToSweep(query)).length >= sampled.length;
  }

  private sample(side: number): Map<number, number> {
    const random = new Random(1);
    const below = new Map<number, number>();
    for (let sample = 0; sample < SAMPLES; sample++) {
      const node = Math.floor(((sample + random.fraction()) * (this.hierarchy.nodeCount - this.zoneCount)) / SAMPLES);
      for (const rank of this.ranksAbove(side, [node])) below.set(rank, (below.get(rank) ?? 0) | (1 << sample));
    }
    return below;
  }

  /** Those that a climb can come to. The whole core counts as its first rank. */
  private *ranksAbove(side: number, nodes: readonly number[]): Generator<number> {
    const { rankOf, firstEdge, upper, weight } = this.arrays;
    const { isDirected, edgeCount, keyType } = this.hierarchy;
    const [core, firstArc] = [coreStartOf(this.hierarchy), isDirected ? side * edgeCount : 0];
    const seen = new Set<number>();
    for (const node of nodes) {
      const entry = arrivalOf(this.hierarchy, this.zoneCount, 1 - side, node);
      for (const stack = [rankOf[entry]]; stack.length > 0; ) {
        const rank = Math.min(core, stack.pop() as number);
        if (seen.has(rank)) continue;
        seen.add(rank);
        yield rank;
        for (let edge = firstEdge[rank]; rank < core && edge < firstEdge[rank + 1]; edge++) {
          if (weight[firstArc + edge] < UNREACHED[keyType]) stack.push(upper[edge]);
        }
      }
    }
  }
}
