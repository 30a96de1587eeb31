/**
 * Most large files number their nodes with few gaps. Their readers use each id itself in place of an index, which needs
 * no hash table, and close the gaps in the finished graph.
 */
import * as arcList from "../construction/arc-list.js";
import { attachCsr, type Csr } from "../csr.js";
import type { IdCollector } from "./id-collector.js";
import { IntegerIds } from "./integer-ids.js";

// Local constants, for V8 to fold into the loops.
const { ARC_FIELDS, TAIL, HEAD } = arcList;

/** Ids below this fit the fields of an arc. */
export const LITERAL_ID_LIMIT = 1e9;

/** Whether a place for every id, used or not, takes no more memory than a hash table would. */
export const areDense = (idCount: number, arcCount: number): boolean => idCount <= 2 * arcCount;

/** Replaces the ids in `arcs` by their indices in `ids`, as if they had been collected while they were read. */
export function collectLiteralIds(arcs: arcList.ArcList, ids: IdCollector): void {
  for (const { fields, count } of arcs.batches) {
    for (let at = 0; at < ARC_FIELDS * count; at += ARC_FIELDS) {
      fields[at + TAIL] = ids.addInteger(fields[at + TAIL]);
      fields[at + HEAD] = ids.addInteger(fields[at + HEAD]);
    }
  }
}

/** 1 for each node at either end of an arc. */
function markUsed({ nodeCount, arcCount, firstOut, head, arcShift }: Csr): Uint8Array {
  const isUsed = new Uint8Array(nodeCount);
  for (let node = 0; node < nodeCount; node++) if (firstOut[node] < firstOut[node + 1]) isUsed[node] = 1;
  if (isUsed.includes(0)) for (let arc = 0; arc < arcCount; arc++) isUsed[head[arc << arcShift]] = 1;
  return isUsed;
}

/** Moves the arcs out of one node before all others. */
function moveArcsToFront({ firstOut, head, weight, arcShift }: Csr, node: number): void {
  const [start, end] = [firstOut[node] << arcShift, firstOut[node + 1] << arcShift];
  for (const array of arcShift === 1 ? [head] : [head, weight]) {
    const own = array.slice(start, end);
    array.copyWithin(end - start, 0, start);
    array.set(own);
  }
}

/** Leaves only the used nodes in `firstOut`, with `first` before the others. Returns the old index of each. */
function closeGaps(
  { nodeCount, arcCount, firstOut }: Csr,
  isUsed: Uint8Array,
  first: number,
  count: number,
): Float64Array {
  const nodes = new Float64Array(count);
  const firstDegree = firstOut[first + 1] - firstOut[first];
  nodes[0] = first;
  // An offset may move up by one place, so each is written only after the next has been read.
  let [index, offset] = [0, 0];
  for (let node = 0; node < nodeCount; node++) {
    if (isUsed[node] === 0 || node === first) continue;
    const next = firstOut[node] + (node < first ? firstDegree : 0);
    firstOut[index++] = offset;
    nodes[index] = node;
    offset = next;
  }
  firstOut[index] = offset;
  firstOut[count] = arcCount;
  return nodes;
}

function renumberHeads({ nodeCount, arcCount, head, arcShift }: Csr, oldIndices: Float64Array): void {
  const newIndex = new Int32Array(nodeCount);
  for (let index = 0; index < oldIndices.length; index++) newIndex[oldIndices[index]] = index;
  for (let arc = 0; arc < arcCount; arc++) head[arc << arcShift] = newIndex[head[arc << arcShift]];
}

/**
 * Turns a graph whose node 0 has the id `firstId`, and so on, into the one that `IdCollector` would have given. That
 * is done in place. `firstMentioned` is the id with which the file starts.
 */
export function dropUnusedIds(csr: Csr, firstId: number, firstMentioned: number): { csr: Csr; ids: IntegerIds } {
  const isUsed = markUsed(csr);
  const first = firstMentioned - firstId;
  if (first === 0 && !isUsed.includes(0))
    return { csr, ids: new IntegerIds({ first: firstId, count: csr.nodeCount }, "string") };
  let nodeCount = 0;
  for (let node = 0; node < isUsed.length; node++) nodeCount += isUsed[node];
  moveArcsToFront(csr, first);
  const values = closeGaps(csr, isUsed, first, nodeCount);
  renumberHeads(csr, values);
  for (let index = 0; index < nodeCount; index++) values[index] += firstId;
  return { csr: attachCsr({ ...csr.memory, nodeCount }), ids: new IntegerIds(values, "string") };
}
