/* One thread's full searches from several sources at once, as kernel/hierarchy/lanes.ts describes. */
import { addressOf } from "../../hierarchy/kernel-loader.js";
import { type KeyArray, newKeys } from "../../threads/arena.js";
import { copyArray } from "../../threads/memory.js";
import type { Query } from "../query.js";
import { UNREACHED } from "../result/distances.js";
import type { SolveStats } from "../result/result.js";
import { wholeChecksum } from "../search/summary.js";
import type { HierarchySearch } from "./hierarchy-search.js";
import { limitOf } from "./scratch.js";
import { slicesOf, type Tally, tallyOf } from "./slices.js";

export interface Swept {
  /** Absent if only the summary was asked for. */
  readonly values: KeyArray | undefined;
  readonly stats: Pick<SolveStats, "reached" | "maxDistance" | "checksum" | "extracted" | "solveMs" | "kernel">;
}

function exactSum({ keys, sum, largest }: Tally): bigint {
  if (sum < 2 ** 53) return BigInt(sum);
  return (keys as Float64Array).reduce((total, key) => (key <= largest ? total + BigInt(key) : total), 0n);
}

/** Returns how many nodes it reached. */
function climbInto(search: HierarchySearch, side: number, lane: number, { sources, sourceDistances }: Query): number {
  const { kernel, scratch, hierarchy } = search;
  search.seed(
    side,
    sources.map((node, at) => ({ node, distance: sourceDistances?.[at] ?? 0 })),
  );
  kernel.climb();
  kernel.enterLane(side, lane);
  const isReached = (rank: number): boolean => scratch.distances[side][rank] < UNREACHED[hierarchy.keyType];
  const reached = scratch.visited.subarray(0, kernel.visitedCount()).filter(isReached).length;
  kernel.forgetClimb();
  return reached;
}

function sweepOnce(search: HierarchySearch, side: number, queries: readonly Query[]): (Swept | undefined)[] {
  const startedAt = performance.now();
  const { kernel, scratch, hierarchy, zoneCount } = search;
  const { roundStarts, keyType, isWhole } = hierarchy;
  const { slices } = scratch;
  const nodeCount = hierarchy.nodeCount - zoneCount;
  kernel.startLanes(addressOf(scratch.tableRoom), hierarchy.nodeCount);
  const lanes = queries.map((query, lane) => ({
    values: query.targetsOnly && !query.verify ? undefined : newKeys(keyType, nodeCount),
    extracted: climbInto(search, side, lane, query),
    ...{ reached: 0, maxDistance: 0, sum: 0, wholeSum: 0n },
  }));
  for (let round = roundStarts.length - 1; round > 0; round--) {
    kernel.sweepLanes(side, roundStarts[round - 1], roundStarts[round]);
  }
  const [outAt, nextAt] = slices.map(({ keys }) => addressOf(keys));
  for (const { first, count, entry } of slicesOf(hierarchy, zoneCount, side, 0, nodeCount)) {
    kernel.gatherLanes(entry, count, outAt, nextAt - outAt);
    for (const [at, lane] of lanes.entries()) {
      const tally = tallyOf(kernel, slices[at], count, lane.sum);
      lane.reached += tally.reached;
      lane.maxDistance = Math.max(lane.maxDistance, tally.largest);
      if (isWhole) lane.wholeSum += exactSum(tally);
      else lane.sum = tally.sum;
      if (lane.values) copyArray(tally.keys, lane.values.subarray(first, first + count));
    }
  }
  const shared = { solveMs: (performance.now() - startedAt) / lanes.length, kernel: search.build };
  return lanes.map(({ values, sum, wholeSum, ...counts }) => {
    const checksum = isWhole ? wholeChecksum(wholeSum) : String(sum);
    const fits = counts.maxDistance + hierarchy.heaviest < limitOf(hierarchy);
    return fits ? { values, stats: { ...counts, ...shared, checksum } } : undefined;
  });
}

/** All go the same way. Undefined for a search whose distances are too large for the index. */
export function sweepTogether(search: HierarchySearch, queries: readonly Query[]): (Swept | undefined)[] {
  const lanes = search.kernel.laneCount();
  return Array.from({ length: Math.ceil(queries.length / lanes) }, (_, sweep) =>
    sweepOnce(search, queries[0].reverse ? 1 : 0, queries.slice(sweep * lanes, (sweep + 1) * lanes)),
  ).flat();
}
