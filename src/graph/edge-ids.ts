import { ARC_FIELDS, type ArcList, TAIL } from "./construction/arc-list.js";
import { TextIds } from "./ids/text-ids.js";

/** The user's own name for the edge behind each arc. Several arcs may share one, as both ways of a road do. */
export interface EdgeIds {
  readonly names: { readonly count: number; idAt(index: number): string };
  /** For each arc, an index into `names`. */
  readonly ofArc: Int32Array;
}

export const edgeIdAt = ({ names, ofArc }: EdgeIds, arc: number): string => names.idAt(ofArc[arc]);

/** Puts a value for each listed arc into the order of the graph, in which the arcs of one tail keep their order. */
export function sortByTail(arcs: ArcList, nodeCount: number, listed: ArrayLike<number>): Int32Array {
  const next = new Int32Array(nodeCount + 1);
  for (const { fields, count } of arcs.batches) {
    for (let at = TAIL; at < ARC_FIELDS * count; at += ARC_FIELDS) next[fields[at] + 1]++;
  }
  for (let node = 0; node < nodeCount; node++) next[node + 1] += next[node];
  const sorted = new Int32Array(arcs.count);
  let index = 0;
  for (const { fields, count } of arcs.batches) {
    for (let at = TAIL; at < ARC_FIELDS * count; at += ARC_FIELDS) sorted[next[fields[at]]++] = listed[index++];
  }
  return sorted;
}

/** Collects the edge ids beside an `ArcList`. */
export class EdgeIdList {
  private readonly names = new TextIds();
  private listed = new Int32Array(1024);
  private count = 0;

  /** Names the arcs that were added since the last call. `arcCount` is the length of their list by now. */
  label(id: string, arcCount: number): void {
    if (arcCount > this.listed.length) {
      const larger = new Int32Array(2 * arcCount);
      larger.set(this.listed);
      this.listed = larger;
    }
    const name = this.names.add(id);
    while (this.count < arcCount) this.listed[this.count++] = name;
  }

  /** Takes the arcs with their final node indices, before the graph is built from them. */
  finish(arcs: ArcList, nodeCount: number): EdgeIds {
    return { names: this.names, ofArc: sortByTail(arcs, nodeCount, this.listed) };
  }
}
