/*
 * Relaxes a batch of nodes in stages. The work waits on memory and JavaScript has no prefetch, so each stage is a
 * short loop whose loads do not depend on each other: the processor then overlaps their cache misses. A branch on a
 * loaded value would undo that, so the filters store every element and advance their count by a comparison.
 */
import type { Csr } from "../graph/csr.js";
import { BATCH_SIZE } from "../queue/bucket-bank.js";
import type { Entries } from "../queue/entries.js";
import type { KeyArray } from "../support/arena.js";
import type { BatchMonitor } from "./batch-monitor.js";
import type { Tally } from "./tally.js";
import type { WriteLog } from "./write-log.js";

/** A batch with more arcs than this is relaxed in several slices. */
export const SLICE_ARCS = 2048;

export interface StagedRelaxation {
  /** Starts on the first `count` entries of the batch, of which those above `bound` are stale. */
  begin(count: number, bound: number, tally: Tally): void;
  /** Relaxes the next slice, with each improvement going into the log. Returns whether any arcs are left. */
  relaxSlice(): boolean;
}

export function createStagedRelaxation(
  csr: Csr,
  distances: KeyArray,
  batch: Entries,
  { lower }: WriteLog,
  monitor: BatchMonitor,
): StagedRelaxation {
  const { firstOut, head, weight, arcShift, arcCount } = csr;
  const { keys, values: nodes } = batch;
  const { sampleBits } = monitor;
  const firstArcs = new Int32Array(BATCH_SIZE);
  const endArcs = new Int32Array(BATCH_SIZE);
  const candidateNodes = new Int32Array(SLICE_ARCS);
  // Unsigned, so that the sum of two 31-bit numbers fits.
  const candidateKeys = distances instanceof Int32Array ? new Uint32Array(SLICE_ARCS) : new Float64Array(SLICE_ARCS);
  const progress = { liveCount: 0, nextLive: 0 };

  const dropStale = (count: number, bound: number): number => {
    let live = 0;
    for (let index = 0; index < count; index++) {
      const key = keys[index];
      const node = nodes[index];
      keys[live] = key;
      nodes[live] = node;
      // A plain read is safe: at worst it is too large, and a stale entry is relaxed for nothing.
      live = (live + (+(key <= distances[node]) & +(key <= bound))) | 0;
    }
    return live;
  };

  const findArcs = (live: number): void => {
    for (let index = 0; index < live; index++) {
      const node = nodes[index];
      firstArcs[index] = firstOut[node];
      endArcs[index] = firstOut[node + 1];
    }
  };

  /** The stores are never read. They keep the compiler from dropping the loads that warm the cache. */
  const touchArcs = (live: number): void => {
    for (let index = 0; index < live; index++) {
      const arc = firstArcs[index];
      if (arc === arcCount) continue;
      candidateNodes[index] = head[arc << arcShift];
      if (arcShift === 0) candidateKeys[index] = weight[arc];
    }
  };

  const account = (count: number, live: number, tally: Tally): void => {
    let work = live;
    let largestKey = tally.largestKey;
    for (let index = 0; index < live; index++) {
      const firstSample = (nodes[index] + firstArcs[index]) >> sampleBits;
      const endSample = (nodes[index] + endArcs[index] + 1) >> sampleBits;
      if (firstSample !== endSample) monitor.noteSampled(firstSample, endSample);
      if (keys[index] > largestKey) largestKey = keys[index];
      work += endArcs[index] - firstArcs[index];
    }
    monitor.noteBatch(count, work);
    tally.extracted += live;
    tally.stale += count - live;
    tally.largestKey = largestKey;
  };

  const listImprovements = (): number => {
    const { liveCount } = progress;
    let count = 0;
    let index = progress.nextLive;
    for (; index < liveCount; index++) {
      const key = keys[index];
      let arc = firstArcs[index];
      const end = Math.min(endArcs[index], arc + SLICE_ARCS - count);
      for (; arc < end; arc++) {
        const node = head[arc << arcShift];
        const candidate = key + weight[arc << arcShift];
        candidateNodes[count] = node;
        candidateKeys[count] = candidate;
        count = (count + +(candidate < distances[node])) | 0;
      }
      if (end < endArcs[index]) {
        firstArcs[index] = end;
        break;
      }
    }
    progress.nextLive = index;
    return count;
  };

  const write = (count: number): void => {
    for (let index = 0; index < count; index++) lower(candidateNodes[index], candidateKeys[index]);
  };

  return {
    begin(count, bound, tally) {
      const live = dropStale(count, bound);
      findArcs(live);
      touchArcs(live);
      account(count, live, tally);
      progress.liveCount = live;
      progress.nextLive = 0;
    },
    relaxSlice() {
      write(listImprovements());
      return progress.nextLive < progress.liveCount;
    },
  };
}
