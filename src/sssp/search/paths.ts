/*
 * Walks back from a search's targets in its workspace. From one source, the paths are those of result/tree.ts, whose pass
 * over all that was reached is needed only past an arc that adds nothing, or where most arcs are one-way.
 */
import { attachCsr, type Csr, type CsrMemory } from "../../graph/csr.js";
import type { Query } from "../query.js";
import { unreachedIn } from "../result/distances.js";
import { PathTree } from "../result/tree.js";
import { copyDistances } from "../workspace/copy.js";
import type { Workspace } from "../workspace/workspace.js";
import { OneWayArcs } from "./one-way-arcs.js";

export type PathEnds = Pick<Query, "sources" | "sourceDistances" | "targets">;

/** For each target that was reached, the nodes from it back to its source. */
export type Branches = Map<number, Int32Array>;

/** The graph with the arcs out of its zones, which the search does not see. */
export interface OpenGraph {
  readonly csr: CsrMemory;
  readonly zoneCount: number;
}

export class PathFinder {
  private readonly workspace: Workspace;
  private readonly csr: Csr;
  private readonly zoneCount: number;
  private readonly oneWayArcs: OneWayArcs;

  constructor(workspace: Workspace, { csr, zoneCount }: OpenGraph) {
    this.workspace = workspace;
    this.csr = attachCsr(csr);
    this.zoneCount = zoneCount;
    this.oneWayArcs = new OneWayArcs(this.csr);
  }

  /** Once the distances are final. After an abort it gives nothing. */
  find({ sources, sourceDistances, targets }: PathEnds): Branches | undefined {
    const { workspace, oneWayArcs } = this;
    const { distances } = workspace;
    const roots = new Set(sources.filter((source, place) => distances[source] === (sourceDistances?.[place] ?? 0)));
    workspace.forEachTouched(0, 1, (from, to) => workspace.isAborted() || oneWayArcs.list(from, to));
    let tree: PathTree | undefined;
    const branches: Branches = new Map();
    for (const target of new Set(targets)) {
      if (workspace.isAborted()) return undefined;
      if (distances[target] === unreachedIn(distances)) continue;
      let branch = oneWayArcs.isFull ? undefined : this.walkBack(target, roots);
      if (!branch) {
        tree ??= this.growTree([...roots]);
        if (workspace.isAborted()) return undefined;
        branch = tree.branchOf(target);
      }
      branches.set(target, Int32Array.from(branch));
    }
    return branches;
  }

  /** A parent is the first strictly nearer node with a tight arc. Undefined if a node is reached only at no cost. */
  private walkBack(target: number, roots: ReadonlySet<number>): number[] | undefined {
    const branch = [target];
    for (let node = target; !roots.has(node); branch.push(node)) {
      let parent = Infinity;
      this.oneWayArcs.forEachNeighbour(node, (tail) => {
        if (tail < parent && (tail >= this.zoneCount || roots.has(tail)) && this.leadsTo(tail, node)) parent = tail;
      });
      if (parent === Infinity) return undefined;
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
    const distances = copyDistances(workspace, { targets: [] }, reached);
    return new PathTree({ csr, zoneCount, isAborted: () => workspace.isAborted() }, distances, roots);
  }
}
