/* What a contraction needs to know of a graph, and the graph's arcs as kernel/hierarchy/first-graph.ts reads them. */
import type { Csr } from "../../graph/csr.js";
import type { KeyArray } from "../../threads/arena.js";

export interface ArcSurvey {
  readonly isSymmetric: boolean;
  readonly isWhole: boolean;
  readonly heaviest: number;
}

/** Gives the calling thread a turn between slices of nodes. */
export type Slices = (visit: (from: number, to: number) => void) => Promise<void>;

/** Hubs make the search for each arc's reverse long. After so many steps for each arc, the graph counts as directed. */
const STEPS_PER_ARC = 64;

export async function surveyArcs(csr: Csr, slices: Slices): Promise<ArcSurvey> {
  const { arcCount, firstOut, head, weight, arcShift } = csr;
  const found = { isSymmetric: true, isWhole: true, heaviest: 0, stepsLeft: STEPS_PER_ARC * arcCount };
  await slices((from, to) => {
    for (let tail = from; tail < to; tail++) {
      for (let arc = firstOut[tail]; arc < firstOut[tail + 1]; arc++) {
        const length = weight[arc << arcShift];
        if (length > found.heaviest) found.heaviest = length;
        if (length !== Math.floor(length)) found.isWhole = false;
        if (!found.isSymmetric) continue;
        const other = head[arc << arcShift];
        const end = firstOut[other + 1];
        let back = firstOut[other];
        while (back < end && (head[back << arcShift] !== tail || weight[back << arcShift] !== length)) back++;
        found.stepsLeft -= back - firstOut[other];
        found.isSymmetric = back < end && found.stepsLeft >= 0;
      }
    }
  });
  return found;
}

export interface ArcLists {
  readonly first: Int32Array;
  readonly ends: Int32Array;
  readonly weights: KeyArray;
}

/** The arcs into a zone lead to its second node, which has no way out. */
export async function listByTail(csr: Csr, zoneCount: number, lists: ArcLists, slices: Slices): Promise<void> {
  const { nodeCount, arcCount, firstOut, head, weight, arcShift } = csr;
  const { first, ends, weights } = lists;
  first.fill(arcCount, nodeCount);
  await slices((from, to) => {
    for (let tail = from; tail < to; tail++) {
      first[tail] = firstOut[tail];
      for (let arc = firstOut[tail]; arc < firstOut[tail + 1]; arc++) {
        const other = head[arc << arcShift];
        ends[arc] = other < zoneCount && other !== tail ? nodeCount + other : other;
        weights[arc] = weight[arc << arcShift];
      }
    }
  });
}

export async function listByHead(byTail: ArcLists, { first, ends, weights }: ArcLists, slices: Slices): Promise<void> {
  first.fill(0);
  await slices((from, to) => {
    for (let arc = byTail.first[from]; arc < byTail.first[to]; arc++) first[byTail.ends[arc]]++;
  });
  for (let node = 1; node < first.length; node++) first[node] += first[node - 1];
  // Each row is filled from its end, which leaves its offset at its start.
  await slices((from, to) => {
    for (let tail = from; tail < to; tail++) {
      for (let arc = byTail.first[tail]; arc < byTail.first[tail + 1]; arc++) {
        const place = --first[byTail.ends[arc]];
        ends[place] = tail;
        weights[place] = byTail.weights[arc];
      }
    }
  });
}
