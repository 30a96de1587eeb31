/*
 * A tree of shortest paths, derived from the distances alone, so it is the same on every run and costs the search
 * nothing. An arc is tight if its tail's distance and its weight add up to its head's distance.
 *
 * All arrays here go by a node's place in the `Distances`, so the tree of a small search is small too.
 */
import type { Graph } from "../../graph/graph.js";
import { type Distances, unreachedIn } from "./distances.js";

export const NO_NODE = -1;

interface Arcs extends Pick<Graph, "csr" | "zoneCount"> {
  /** Once this is true, the tree is left unfinished, and must not be used. */
  readonly isAborted?: () => boolean;
}

const NODES_PER_ABORT_CHECK = 4096;
/** Of the distances' tolerance, the share that a rounding or two explains. */
const USUAL_SLACK = 1 / 256;

interface Growth extends Record<"parents" | "claims" | "queue", Int32Array> {
  /** The arcs that are only nearly tight. Their slack would add up along a path, so they are the last resort. */
  readonly loose: { source: number; tail: number; at: number }[];
}

export class PathTree {
  private readonly graph: Arcs;
  private readonly distances: Distances;
  private readonly sources: readonly number[];
  private readonly parents: Int32Array;
  /** Each node's nearest source, where there are several, or where rounding could make a nearer parent a child. */
  private readonly roots: Int32Array | undefined;

  constructor(graph: Arcs, distances: Distances, sources: readonly number[]) {
    const noNodes = (): Int32Array => new Int32Array(distances.values.length).fill(NO_NODE);
    this.graph = graph;
    this.distances = distances;
    this.sources = sources;
    this.parents = noNodes();
    this.roots = sources.length > 1 || distances.tolerance > 0 ? noNodes() : undefined;
    if (this.roots) claimBySource(graph, distances, sources, this.parents, this.roots);
    else if (adoptByNearer(graph, distances, sources[0], this.parents)) {
      adoptOverLevelArcs(graph, distances, sources[0], this.parents);
    }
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
}

/** Of several threads that offer a parent, the least wins. As an unsigned number, `NO_NODE` is the greatest. */
function offerParent(parents: Int32Array, at: number, tail: number): void {
  for (let seen = parents[at]; seen >>> 0 > tail; ) {
    const found = Atomics.compareExchange(parents, at, seen, tail);
    if (found === seen) return;
    seen = found;
  }
}

/**
 * A parent is the first strictly nearer node with a tight arc. This looks at the arcs out of the places from `start` up
 * to `end`, and returns whether one of them is tight and adds nothing. Threads may share `parents`.
 */
export function adoptByNearer(
  { csr, zoneCount, isAborted }: Arcs,
  distances: Distances,
  source: number,
  parents: Int32Array,
  start = 0,
  end = parents.length,
): boolean {
  const { firstOut, head, weight, arcShift } = csr;
  const { nodes, values } = distances;
  const unreached = unreachedIn(values);
  const isShared = parents.buffer instanceof SharedArrayBuffer;
  let hasLevelArcs = false;
  for (let place = start; place < end; place++) {
    if (place % NODES_PER_ABORT_CHECK === 0 && isAborted?.()) return false;
    const tail = nodes ? nodes[place] : place;
    const distance = values[place];
    if (distance === unreached || (tail < zoneCount && tail !== source)) continue;
    for (let arc = firstOut[tail], endArc = firstOut[tail + 1]; arc < endArc; arc++) {
      const at = distances.placeOf(head[arc << arcShift]);
      if (at < 0 || distance + weight[arc << arcShift] !== values[at] || values[at] === unreached) continue;
      if (distance === values[at]) hasLevelArcs ||= at !== place;
      else if (isShared) offerParent(parents, at, tail);
      else if (parents[at] === NO_NODE) parents[at] = tail;
    }
  }
  return hasLevelArcs;
}

/** Only arcs that add nothing lead to the nodes that are left, and a breadth-first search cannot close a cycle. */
export function adoptOverLevelArcs(graph: Arcs, distances: Distances, source: number, parents: Int32Array): void {
  const { nodes } = distances;
  const claims = parents.map((parent, place) => {
    return parent !== NO_NODE || (nodes ? nodes[place] : place) === source ? source : NO_NODE;
  });
  const queue = new Int32Array(claims.length);
  let count = 0;
  for (let place = 0; place < claims.length; place++) if (claims[place] !== NO_NODE) queue[count++] = place;
  spread(graph, distances, source, { parents, claims, queue, loose: [] }, count);
}

/** Each source in turn takes the nodes that it reaches over tight arcs, so a tie goes to the one listed first. */
function claimBySource(
  graph: Arcs,
  distances: Distances,
  sources: readonly number[],
  parents: Int32Array,
  claims: Int32Array,
): void {
  const queue = new Int32Array(claims.length);
  const growth: Growth = { parents, claims, queue, loose: [] };
  for (const source of sources) {
    queue[0] = distances.placeOf(source);
    if (claims[queue[0]] === NO_NODE) claims[queue[0]] = source;
    // An earlier source that took a zone could not go on from there, so even a taken source has its turn.
    spread(graph, distances, source, growth, 1);
  }
  for (const { source, tail, at } of growth.loose) {
    if (claims[at] !== NO_NODE) continue;
    [claims[at], parents[at], queue[0]] = [source, tail, at];
    spread(graph, distances, source, growth, 1);
  }
}

/** Claims for `source` all that is unclaimed and that tight arcs lead to from the first `count` places of `queue`. */
function spread(
  { csr, zoneCount, isAborted }: Arcs,
  distances: Distances,
  source: number,
  { parents, claims, queue, loose }: Growth,
  count: number,
): void {
  const { firstOut, head, weight, arcShift } = csr;
  const { nodes, values, tolerance } = distances;
  const unreached = unreachedIn(values);
  for (let next = 0, end = count; next < end; next++) {
    if (next % NODES_PER_ABORT_CHECK === 0 && isAborted?.()) return;
    const tail = nodes ? nodes[queue[next]] : queue[next];
    const distance = values[queue[next]];
    if (tail < zoneCount && tail !== source) continue;
    for (let arc = firstOut[tail]; arc < firstOut[tail + 1]; arc++) {
      const at = distances.placeOf(head[arc << arcShift]);
      if (at < 0) continue;
      const slack = Math.abs(distance + weight[arc << arcShift] - values[at]);
      if (slack > tolerance * values[at] || claims[at] !== NO_NODE || values[at] === unreached) continue;
      if (slack > USUAL_SLACK * tolerance * values[at]) {
        loose.push({ source, tail, at });
        continue;
      }
      claims[at] = source;
      parents[at] = tail;
      queue[end++] = at;
    }
  }
}
