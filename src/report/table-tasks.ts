/* What one thread does for a large table of distances: the parents of some nodes, or their rows. */

import { rounded } from "../errors/text.js";
import { putDigits } from "../formats/text/put-digits.js";
import { attachCsr, type CsrMemory } from "../graph/csr.js";
import { Distances, unreachedIn } from "../sssp/result/distances.js";
import { adoptByNearer } from "../sssp/result/tree.js";
import type { KeyArray } from "../threads/arena.js";

/** The nodes from `start` up to `end`. The arrays are shared, and go by node. */
export interface NodeRange {
  readonly distances: KeyArray;
  readonly parents: Int32Array;
  readonly start: number;
  readonly end: number;
}

/** Returns whether some tight arc adds nothing. */
export function deriveParents(job: NodeRange & { graph: CsrMemory; zoneCount: number; source: number }): boolean {
  const { graph, zoneCount, distances, source, parents, start, end } = job;
  const searched = { csr: attachCsr(graph), zoneCount };
  return adoptByNearer(searched, new Distances(distances.length, distances), source, parents, start, end);
}

/** All of a row but its three numbers. */
export interface RowParts {
  readonly beforeNode: string;
  readonly beforeDistance: string;
  readonly noDistance: string;
  readonly beforeParent: string;
  readonly afterParent: string;
  /** In place of the last two and the parent. */
  readonly noParent: string;
}

export interface RowsToSpell extends NodeRange {
  readonly parts: RowParts;
  /** By node, or else the first of ids without gaps. */
  readonly ids: Float64Array | number;
  readonly digits: number | undefined;
  /** A node that is farther away gets no row. */
  readonly bound: number;
  readonly text: Uint8Array;
}

/** No number is spelled with more characters. */
export const LONGEST_NUMBER = 25;

function putBytes(text: DataView, start: number, bytes: Uint8Array): number {
  for (let index = 0; index < bytes.length; index++) text.setUint8(start + index, bytes[index]);
  return start + bytes.length;
}

function putNumber(text: DataView, start: number, value: number): number {
  if ((value | 0) === value) return putDigits(text, start, value | 0);
  const spelled = String(value);
  for (let index = 0; index < spelled.length; index++) text.setUint8(start + index, spelled.charCodeAt(index));
  return start + spelled.length;
}

/** Returns how many bytes of `text` the rows take. */
export function spellRows({
  parts,
  ids,
  digits,
  bound,
  distances,
  parents,
  start,
  end,
  text: bytes,
}: RowsToSpell): number {
  const text = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const unreached = unreachedIn(distances);
  const [beforeNode, beforeDistance, noDistance, beforeParent, afterParent, noParent] = [
    parts.beforeNode,
    parts.beforeDistance,
    parts.noDistance,
    parts.beforeParent,
    parts.afterParent,
    parts.noParent,
  ].map((part) => Buffer.from(part));
  let at = 0;
  for (let node = start; node < end; node++) {
    const distance = distances[node];
    const parent = parents[node];
    if (distance === unreached ? bound < Infinity : distance > bound) continue;
    at = putBytes(text, at, beforeNode);
    at = putNumber(text, at, typeof ids === "number" ? ids + node : ids[node]);
    at = putBytes(text, at, beforeDistance);
    if (distance === unreached) at = putBytes(text, at, noDistance);
    else at = putNumber(text, at, (distance | 0) === distance ? distance : rounded(distance, digits));
    if (parent < 0) at = putBytes(text, at, noParent);
    else {
      at = putBytes(text, at, beforeParent);
      at = putNumber(text, at, typeof ids === "number" ? ids + parent : ids[parent]);
      at = putBytes(text, at, afterParent);
    }
  }
  return at;
}
