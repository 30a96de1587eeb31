/* Turns the edges that the rounds set aside into the arrays of a hierarchy. */
import { arraysOf, type HierarchyMemory } from "../../graph/hierarchy.js";
import { MIDDLE, NEIGHBOUR, NO_MIDDLE } from "../../kernel/hierarchy/layout.js";
import { keysIn } from "../kernel-loader.js";
import type { PoolMemory } from "./pool.js";

/** Some ranks of one round. */
export interface RankRange {
  readonly from: number;
  readonly to: number;
  /** Where the round's edges would start, if they were numbered from 0. */
  readonly edgesAt: number;
}

export interface Assembly extends RankRange {
  readonly pool: PoolMemory;
  readonly hierarchy: HierarchyMemory;
  /** The node that has each rank. */
  readonly originsAt: number;
  /** The nodes of the graph itself. */
  readonly graphNodes: number;
}

/** As in kernel/hierarchy/working-graph.ts. */
export function edgeLayout({ keyType, isDirected }: Pick<PoolMemory, "keyType" | "isDirected">) {
  const keyWords = keyType === "int32" ? 1 : 2;
  const sides = isDirected ? 2 : 1;
  const weightOut = 2 + (sides - 1) * keyWords;
  return { keyWords, sides, weightOut, edgeWords: weightOut + sides * keyWords };
}

const NO_STEP = ~0;

/** A shortcut's first half holds its middle for now. */
export function copyEdges({ pool, hierarchy, from, to, edgesAt, originsAt, graphNodes }: Assembly): void {
  const { rankOf, firstEdge, upper, weight, halves } = arraysOf(hierarchy);
  const { keyWords, sides, weightOut, edgeWords } = edgeLayout(pool);
  const words = new Int32Array(pool.buffer);
  const keys = keysIn(pool.buffer, pool.keyType);
  const { edgeCount } = hierarchy;
  for (let rank = from; rank < to; rank++) {
    const node = words[originsAt + rank] % graphNodes;
    for (let edge = firstEdge[rank]; edge < firstEdge[rank + 1]; edge++) {
      const at = edgesAt + edge * edgeWords;
      const neighbour = words[at + NEIGHBOUR];
      upper[edge] = rankOf[neighbour];
      for (let side = 0, arc = edge; side < sides; side++, arc += edgeCount) {
        const middle = words[at + MIDDLE + side];
        weight[arc] = keys[((at + weightOut) >> (keyWords - 1)) + side];
        halves[2 * arc] = middle > NO_MIDDLE ? middle - 1 : ~(node ^ (neighbour % graphNodes));
        halves[2 * arc + 1] = middle > NO_MIDDLE ? 0 : NO_STEP;
      }
    }
  }
}

/** Finds the halves of each shortcut among the edges of its middle. */
export function linkHalves({ hierarchy, from, to }: Assembly): void {
  const { firstEdge, upper, halves } = arraysOf(hierarchy);
  const downward = hierarchy.isDirected ? hierarchy.edgeCount : 0;
  const part = (middle: number, end: number, offset: number): number => {
    let edge = firstEdge[middle];
    while (upper[edge] !== end) edge++;
    // Another thread may be linking that arc, but it never writes NO_STEP.
    return halves[2 * (edge + offset) + 1] === NO_STEP ? halves[2 * (edge + offset)] : edge + offset;
  };
  const link = (rank: number, edge: number, offset: number): void => {
    const at = 2 * (edge + offset);
    if (halves[at + 1] === NO_STEP) return;
    const middle = halves[at];
    halves[at] = part(middle, rank, downward - offset);
    halves[at + 1] = part(middle, upper[edge], offset);
  };
  for (let rank = from; rank < to; rank++) {
    for (let edge = firstEdge[rank]; edge < firstEdge[rank + 1]; edge++) {
      link(rank, edge, 0);
      if (downward > 0) link(rank, edge, downward);
    }
  }
}
