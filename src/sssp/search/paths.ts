/* Finds the paths to a search's targets in its workspace. They are those of result/tree.ts, at a fraction of its cost. */
import { attachCsr, type Csr, type CsrMemory } from "../../graph/csr.js";
import { ABORTED } from "../../kernel/layout.js";
import type { KeyArray } from "../../threads/arena.js";
import type { Query } from "../query.js";
import { unreachedIn } from "../result/distances.js";
import { PathTree } from "../result/tree.js";
import { copyDistances } from "../workspace/copy.js";
import type { Workspace } from "../workspace/workspace.js";

export type PathEnds = Pick<Query, "sources" | "sourceDistances" | "targets">;

/** For each target that was reached, the nodes from it back to its source. */
export type Branches = Map<number, Int32Array>;

/** The graph with the arcs out of its zones, which the search does not see. */
export interface OpenGraph {
  readonly csr: CsrMemory;
  readonly zoneCount: number;
}

/**
 * Notes each tail as the parent of the farther nodes that it has a tight arc to. The first tail is the last to write.
 * The parent of node n is at n + 1, and all other arcs write to 0, which is quicker than a branch that nobody can predict.
 */
function noteParents(csr: Csr, distances: KeyArray, parents: Int32Array, from: number, to: number): void {
  const { firstOut, head, weight, arcShift } = csr;
  const unreached = unreachedIn(distances);
  for (let tail = to - 1; tail >= from; tail--) {
    const distance = distances[tail];
    if (distance === unreached) continue;
    for (let arc = firstOut[tail], end = firstOut[tail + 1]; arc < end; arc++) {
      const node = head[arc << arcShift];
      const reached = distances[node];
      parents[(node + 1) & -(+(distance + weight[arc << arcShift] === reached) & +(distance < reached))] = tail;
    }
  }
}

export class PathFinder {
  private readonly workspace: Workspace;
  private readonly csr: Csr;
  private readonly zoneCount: number;
  /** Never cleared, so that a small search pays only for what it reached. */
  private readonly parents: Int32Array;

  constructor(workspace: Workspace, { csr, zoneCount }: OpenGraph) {
    this.workspace = workspace;
    this.csr = attachCsr(csr);
    this.zoneCount = zoneCount;
    this.parents = new Int32Array(csr.nodeCount + 1);
  }

  /** Once the distances are final. After an abort it gives nothing. */
  find({ sources, sourceDistances, targets }: PathEnds): Branches | undefined {
    const { workspace, csr, parents, zoneCount } = this;
    const { distances, words } = workspace;
    const roots = new Set(sources.filter((source, place) => distances[source] === (sourceDistances?.[place] ?? 0)));
    const stretches = [...roots].filter((root) => root < zoneCount).map((zone) => [zone, zone + 1]);
    workspace.forEachTouched(0, 1, (from, to) => stretches.push([Math.max(from, zoneCount), to]));
    for (const [from, to] of stretches.reverse()) {
      if (Atomics.load(words, ABORTED) !== 0) return undefined;
      noteParents(csr, distances, parents, from, to);
    }
    let tree: PathTree | undefined;
    const branches: Branches = new Map();
    for (const target of new Set(targets)) {
      if (distances[target] === unreachedIn(distances)) continue;
      let branch = this.followParents(target, roots);
      if (!branch) {
        tree ??= this.growTree([...roots]);
        branch = tree.branchOf(target);
      }
      branches.set(target, Int32Array.from(branch));
    }
    return branches;
  }

  /** Undefined if the way leads over an arc that adds nothing. The parent there is left from an earlier search. */
  private followParents(target: number, roots: ReadonlySet<number>): number[] | undefined {
    const branch = [target];
    for (let node = target; !roots.has(node); branch.push(node)) {
      const parent = this.parents[node + 1];
      if (!(parent >= this.zoneCount || roots.has(parent)) || !this.leadsTo(parent, node)) return undefined;
      node = parent;
    }
    return branch;
  }

  private leadsTo(tail: number, node: number): boolean {
    const { firstOut, head, weight, arcShift } = this.csr;
    const { distances } = this.workspace;
    for (let arc = firstOut[tail]; arc < firstOut[tail + 1] && distances[tail] < distances[node]; arc++) {
      if (head[arc << arcShift] === node && distances[tail] + weight[arc << arcShift] === distances[node]) return true;
    }
    return false;
  }

  private growTree(roots: readonly number[]): PathTree {
    const { workspace, csr, zoneCount } = this;
    let reached = 0;
    workspace.forEachReached(() => reached++);
    return new PathTree({ csr, zoneCount }, copyDistances(workspace, { targets: [] }, reached), roots);
  }
}
