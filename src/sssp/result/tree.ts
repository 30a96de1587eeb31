/*
 * A tree of shortest paths, derived from the distances alone, so it is the same on every run and costs the search
 * nothing. An arc is tight if its tail's distance and its weight add up to its head's distance.
 *
 * All arrays here go by a node's place in the `Distances`, so the tree of a small search is small too.
 */
import type { Graph } from "../../graph/graph.js";
import { type Distances, unreachedIn } from "./distances.js";

export const NO_NODE = -1;

export class PathTree {
  private readonly graph: Pick<Graph, "csr" | "zoneCount">;
  private readonly distances: Distances;
  private readonly sources: readonly number[];
  private readonly parents: Int32Array;
  /** Each node's nearest source, where there are several. */
  private readonly roots: Int32Array | undefined;

  constructor(graph: Pick<Graph, "csr" | "zoneCount">, distances: Distances, sources: readonly number[]) {
    const noNodes = (): Int32Array => new Int32Array(distances.values.length).fill(NO_NODE);
    this.graph = graph;
    this.distances = distances;
    this.sources = sources;
    this.parents = noNodes();
    this.roots = sources.length > 1 ? noNodes() : undefined;
    if (this.roots) this.claimBySource(this.roots);
    else if (this.adoptByNearer()) this.adoptOverLevelArcs();
  }

  parentOf(node: number): number {
    return this.parents[this.distances.placeOf(node)] ?? NO_NODE;
  }

  rootOf(node: number): number {
    if (this.distances.at(node) === Infinity) return NO_NODE;
    return this.roots ? this.roots[this.distances.placeOf(node)] : this.sources[0];
  }

  /** From a node that was reached back to its source. */
  branchOf(end: number): number[] {
    const root = this.rootOf(end);
    const branch = [end];
    for (let node = end; node !== root; branch.push(node)) node = this.parentOf(node);
    return branch;
  }

  /** The lightest arc from a node's parent to the node, and the first of those. */
  arcTo(node: number): number {
    const { firstOut, head, weight, arcShift } = this.graph.csr;
    const parent = this.parentOf(node);
    let best = -1;
    for (let arc = firstOut[parent]; arc < firstOut[parent + 1]; arc++) {
      if (head[arc << arcShift] === node && (best < 0 || weight[arc << arcShift] < weight[best << arcShift]))
        best = arc;
    }
    return best;
  }

  /** A parent is the first strictly nearer node with a tight arc. Returns whether some tight arc adds nothing. */
  private adoptByNearer(): boolean {
    const { distances, parents } = this;
    const { firstOut, head, weight, arcShift } = this.graph.csr;
    const { zoneCount } = this.graph;
    const { nodes, values } = distances;
    const unreached = unreachedIn(values);
    const [source] = this.sources;
    let hasLevelArcs = false;
    for (let place = 0; place < values.length; place++) {
      const tail = nodes ? nodes[place] : place;
      const distance = values[place];
      if (distance === unreached || (tail < zoneCount && tail !== source)) continue;
      for (let arc = firstOut[tail]; arc < firstOut[tail + 1]; arc++) {
        const at = distances.placeOf(head[arc << arcShift]);
        if (at < 0 || distance + weight[arc << arcShift] !== values[at] || values[at] === unreached) continue;
        if (distance === values[at]) hasLevelArcs = true;
        else if (parents[at] === NO_NODE) parents[at] = tail;
      }
    }
    return hasLevelArcs;
  }

  /** Only arcs that add nothing lead to the nodes that are left, and a breadth-first search cannot close a cycle. */
  private adoptOverLevelArcs(): void {
    const { nodes } = this.distances;
    const [source] = this.sources;
    const claims = this.parents.map((parent, place) => {
      return parent !== NO_NODE || (nodes ? nodes[place] : place) === source ? source : NO_NODE;
    });
    const queue = new Int32Array(claims.length);
    let count = 0;
    for (let place = 0; place < claims.length; place++) if (claims[place] !== NO_NODE) queue[count++] = place;
    this.spread(source, claims, queue, count);
  }

  /** Each source in turn takes the nodes that it reaches over tight arcs, so a tie goes to the one listed first. */
  private claimBySource(roots: Int32Array): void {
    const queue = new Int32Array(roots.length);
    for (const source of this.sources) {
      queue[0] = this.distances.placeOf(source);
      if (roots[queue[0]] === NO_NODE) roots[queue[0]] = source;
      // An earlier source that took a zone could not go on from there, so even a taken source has its turn.
      this.spread(source, roots, queue, 1);
    }
  }

  /** Claims for `source` all that is unclaimed and that tight arcs lead to from the first `count` places of `queue`. */
  private spread(source: number, claims: Int32Array, queue: Int32Array, count: number): void {
    const { distances, parents } = this;
    const { firstOut, head, weight, arcShift } = this.graph.csr;
    const { zoneCount } = this.graph;
    const { nodes, values } = distances;
    const unreached = unreachedIn(values);
    for (let next = 0, end = count; next < end; next++) {
      const tail = nodes ? nodes[queue[next]] : queue[next];
      const distance = values[queue[next]];
      if (tail < zoneCount && tail !== source) continue;
      for (let arc = firstOut[tail]; arc < firstOut[tail + 1]; arc++) {
        const at = distances.placeOf(head[arc << arcShift]);
        if (at < 0 || distance + weight[arc << arcShift] !== values[at]) continue;
        if (claims[at] !== NO_NODE || values[at] === unreached) continue;
        claims[at] = source;
        parents[at] = tail;
        queue[end++] = at;
      }
    }
  }
}
