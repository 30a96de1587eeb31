/* What a contraction needs to know of a graph, and the graph's arcs as kernel/hierarchy/first-graph.ts reads them. */
import type { Csr } from "../../graph/csr.js";
import type { KeyArray } from "../../threads/arena.js";

export interface ArcSurvey {
  readonly isSymmetric: boolean;
  readonly isWhole: boolean;
  readonly heaviest: number;
}

function mix(hash: number, value: number): number {
  const mixed = Math.imul(hash ^ value, 0x2c1b3c6d);
  return Math.imul(mixed ^ (mixed >>> 15), 0x297a2d39) ^ (mixed >>> 13);
}

/** Gives the calling thread a turn between slices of nodes. */
export type Slices = (visit: (from: number, to: number) => void) => Promise<void>;

/** Two hashes of every arc, keyed at random and signed by its direction, add up to 0 only on a symmetric graph. */
export async function surveyArcs({ firstOut, head, weight, arcShift }: Csr, slices: Slices): Promise<ArcSurvey> {
  const keys = Int32Array.from([0, 0], () => Math.random() * 2 ** 32);
  const sums = new Int32Array(2);
  const real = new Float64Array(1);
  const bits = new Int32Array(real.buffer);
  const found = { isWhole: true, heaviest: 0 };
  await slices((from, to) => {
    for (let tail = from; tail < to; tail++) {
      for (let arc = firstOut[tail]; arc < firstOut[tail + 1]; arc++) {
        const other = head[arc << arcShift];
        real[0] = weight[arc << arcShift];
        if (real[0] > found.heaviest) found.heaviest = real[0];
        if (real[0] !== Math.floor(real[0])) found.isWhole = false;
        for (let sum = 0; sum < 2; sum++) {
          const ends = mix(mix(keys[sum], Math.min(tail, other)), Math.max(tail, other));
          sums[sum] += Math.sign(other - tail) * mix(mix(ends, bits[0]) + keys[1 - sum], bits[1]);
        }
      }
    }
  });
  return { ...found, isSymmetric: sums[0] === 0 && sums[1] === 0 };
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
