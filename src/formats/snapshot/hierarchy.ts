/* A graph's index in a snapshot: three facts, the starts of the rounds, and the arrays of graph/hierarchy.ts. */
import { allocateHierarchy, arraysOf, type Hierarchy, type HierarchyArrays } from "../../graph/hierarchy.js";
import { areIndices, areOffsets } from "./checks.js";
import type { ArrayEntry, StoredArray } from "./layout.js";

/** Whether it is directed, whether the weights are whole, and the heaviest. */
const FACT_COUNT = 3;

const inOrder = ({ rankOf, firstEdge, upper, weight, halves }: HierarchyArrays) => [
  rankOf,
  firstEdge,
  upper,
  weight,
  halves,
];

export function storeHierarchy(hierarchy: Hierarchy): StoredArray[] {
  const { isDirected, isWhole, heaviest, roundStarts } = hierarchy;
  return [Float64Array.of(+isDirected, +isWhole, heaviest), roundStarts, ...inOrder(arraysOf(hierarchy))];
}

/** Undefined unless the entries are exactly those of some hierarchy. */
export function allocateStoredHierarchy(entries: readonly ArrayEntry[]): StoredArray[] | undefined {
  const [, rounds, ranks, , uppers, weights] = entries;
  if (!weights || (weights.length !== uppers.length && weights.length !== 2 * uppers.length)) return undefined;
  const memory = allocateHierarchy({
    nodeCount: ranks.length,
    edgeCount: uppers.length,
    isDirected: weights.length > uppers.length,
    keyType: weights.width === 4 ? "int32" : "float64",
  });
  const arrays = [new Float64Array(FACT_COUNT), new Int32Array(rounds.length), ...inOrder(arraysOf(memory))];
  const fits = ({ width, length }: ArrayEntry, at: number): boolean =>
    width === arrays[at].BYTES_PER_ELEMENT && length === arrays[at].length;
  return entries.length === arrays.length && entries.every(fits) ? arrays : undefined;
}

function isPermutation(values: Int32Array): boolean {
  const isTaken = new Uint8Array(values.length);
  for (let at = 0; at < values.length; at++) isTaken[values[at]] = 1;
  return !isTaken.includes(0);
}

/** Every edge leads into a later round, or stays in the core. */
function leadsUpwards({ firstEdge, upper }: HierarchyArrays, { roundStarts, nodeCount }: Hierarchy): boolean {
  return roundStarts.every((from, round) => {
    const lowest = roundStarts[round + 1] ?? from;
    let signs = 0;
    for (let edge = firstEdge[from], end = firstEdge[roundStarts[round + 1] ?? nodeCount]; edge < end; edge++) {
      signs |= (upper[edge] - lowest) | upper[edge] | (nodeCount - 1 - upper[edge]);
    }
    return signs >= 0;
  });
}

function areSoundArcs({ weight, halves }: HierarchyArrays): boolean {
  for (let arc = 0; arc < weight.length; arc++) {
    if (!(weight[arc] >= 0 && halves[2 * arc] < weight.length && halves[2 * arc + 1] < weight.length)) return false;
  }
  return true;
}

/** Undefined if a search could go astray in it. `nodes` counts the graph's nodes and its zones. */
export function restoreHierarchy(stored: readonly StoredArray[], nodes: number): Hierarchy | undefined {
  const [[directed, whole, heaviest], roundStarts, rankOf, , upper, weight] = stored;
  const hierarchy: Hierarchy = {
    ...{ nodeCount: rankOf.length, edgeCount: upper.length, buffer: rankOf.buffer as SharedArrayBuffer },
    ...{ isDirected: directed === 1, isWhole: whole === 1, heaviest, roundStarts: roundStarts as Int32Array },
    keyType: weight instanceof Int32Array ? "int32" : "float64",
  };
  const { nodeCount, edgeCount, isDirected } = hierarchy;
  if (weight.length !== (isDirected ? 2 : 1) * edgeCount || (nodeCount !== nodes && nodeCount !== 0)) return undefined;
  const arrays = arraysOf(hierarchy);
  const starts = hierarchy.roundStarts;
  const isSound =
    heaviest >= 0 &&
    areOffsets(starts, 0, starts.length, starts[starts.length - 1]) &&
    areIndices(starts, 0, starts.length, nodeCount) &&
    areOffsets(arrays.firstEdge, 0, nodeCount + 1, edgeCount) &&
    isPermutation(arrays.rankOf) &&
    leadsUpwards(arrays, hierarchy) &&
    areSoundArcs(arrays);
  return isSound ? hierarchy : undefined;
}
