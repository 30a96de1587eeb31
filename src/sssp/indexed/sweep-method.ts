/*
 * All distances with an index: a climb from the sources, the bucket search in the core, and a sweep down over the other
 * nodes. The workspace's graph is the core, and its distances are the core's until the sweep puts in the graph's own.
 */
import { MqssspError } from "../../errors/errors.js";
import { arraysOf, arrivalOf, coreSizeOf, coreStartOf, type Hierarchy } from "../../graph/hierarchy.js";
import { addressOf, loadKernel } from "../../hierarchy/kernel-loader.js";
import { EXTRACTED, SWEPT } from "../../kernel/layout.js";
import { Arena } from "../../threads/arena.js";
import { copyArray } from "../../threads/memory.js";
import type { Query } from "../query.js";
import { UNREACHED } from "../result/distances.js";
import { bucketMethod } from "../search/bucket-method.js";
import type { Search, SearchMethod } from "../search/method.js";
import type { GraphProfile } from "../search/profile.js";
import type { SearchThread } from "../search/search-thread.js";
import { coreArcs } from "./core.js";
import {
  clearScratch,
  limitOf,
  openScratch,
  type Scratch,
  type ScratchAllocator,
  type ScratchMemory,
} from "./scratch.js";
import { slicesOf, tallyOf } from "./slices.js";

/** A round with fewer nodes for each thread is swept by one. */
const SMALLEST_SHARE = 512;

/** A shortcut adds up its weights in another order than a plain search. The sums differ by far less than this share. */
const ROUNDING = 2 ** -42;

export const toleranceOf = ({ isWhole }: Hierarchy): number => (isWhole ? 0 : ROUNDING);

/** What the calling thread tells the others. */
const IS_CLEARED = 0;
const SEARCHES_CORE = 1;
const layOutFlags = (arena: Arena): Int32Array => arena.int32(2);

interface SweepMemory {
  readonly scratch: ScratchMemory;
  readonly side: number;
  readonly flags: Int32Array;
}

class Sweep implements Search {
  readonly overwritesAll: boolean;
  private readonly thread: SearchThread;
  private readonly core: Search;
  private readonly scratch: Scratch;
  private readonly hierarchy: Hierarchy;
  private readonly side: number;
  private readonly flags: Int32Array;
  private readonly zoneCount: number;

  constructor(
    thread: SearchThread,
    core: Search,
    scratch: Scratch,
    { scratch: { hierarchy }, side, flags }: SweepMemory,
  ) {
    this.thread = thread;
    this.core = core;
    this.scratch = scratch;
    this.hierarchy = hierarchy;
    this.side = side;
    this.flags = flags;
    this.overwritesAll = coreSizeOf(hierarchy) === 0;
    this.zoneCount = thread.memory.openGraph.zoneCount;
    if (Atomics.exchange(flags, IS_CLEARED, 1) === 0) clearScratch(scratch);
  }

  open({ sources, sourceDistances }: Query, profile: GraphProfile): boolean {
    const { kernel, visited, distances } = this.scratch;
    const { hierarchy, side } = this;
    const { rankOf } = arraysOf(hierarchy);
    for (const [at, source] of sources.entries())
      kernel.seed(side, rankOf[arrivalOf(hierarchy, this.zoneCount, side, source)], sourceDistances?.[at] ?? 0);
    kernel.climb();
    const start = coreStartOf(hierarchy);
    const reached = visited
      .subarray(0, kernel.visitedCount())
      .filter((rank) => distances[side][rank] < UNREACHED[hierarchy.keyType]);
    const entries = Array.from(reached.filter((rank) => rank >= start));
    const inCore = {
      sources: entries.map((rank) => rank - start),
      sourceDistances: entries.map((rank) => distances[side][rank]),
    };
    this.flags[SEARCHES_CORE] = +(
      entries.length > 0 && this.core.open({ ...inCore, targets: [], maxDistance: Infinity }, profile)
    );
    this.thread.workspace.countersOf(0)[EXTRACTED] += reached.length - entries.length;
    return true;
  }

  run(thread: number): void {
    const { workspace, sync } = this.thread;
    const { hierarchy, side, scratch } = this;
    const shareOf = (from: number, to: number): [number, number] => {
      const edge = (index: number): number => from + Math.ceil((index * (to - from)) / sync.threads);
      return [edge(thread), edge(thread + 1)];
    };
    if (this.flags[SEARCHES_CORE]) this.core.run(thread);
    const [from, to] = shareOf(0, coreSizeOf(hierarchy));
    const core = workspace.distances.subarray(from, to);
    let reachedInCore = 0;
    for (let at = 0; at < core.length; at++) reachedInCore += +(core[at] < UNREACHED[hierarchy.keyType]);
    scratch.distances[side].set(core, coreStartOf(hierarchy) + from);
    const { roundStarts } = hierarchy;
    for (let round = roundStarts.length - 1, wasShared = true; round > 0; round--) {
      const [first, end] = [roundStarts[round - 1], roundStarts[round]];
      const isShared = end - first >= SMALLEST_SHARE * sync.threads;
      if (isShared || wasShared) sync.barrier.wait();
      if (isShared) scratch.kernel.sweepRanks(side, ...shareOf(first, end));
      else if (thread === 0) scratch.kernel.sweepRanks(side, first, end);
      wasShared = isShared;
    }
    sync.barrier.wait();
    workspace.countersOf(thread)[SWEPT] +=
      this.gather(thread, ...shareOf(0, workspace.distances.length)) - reachedInCore;
    if (thread === 0) workspace.touched.fill(1);
    sync.barrier.wait();
    // Each thread clears what it will sweep next time, which so stays in its core's cache.
    for (const [round, first] of roundStarts.entries()) {
      scratch.kernel.forgetRanks(side, ...shareOf(first, roundStarts[round + 1] ?? hierarchy.nodeCount));
    }
  }

  /** Returns how many of the nodes were reached. */
  private gather(thread: number, from: number, to: number): number {
    const { kernel, slices } = this.scratch;
    const { distances } = this.thread.workspace;
    let reached = 0;
    for (const { first, count, entry } of slicesOf(this.hierarchy, this.zoneCount, this.side, from, to)) {
      kernel.gather(this.side, entry, count, addressOf(slices[thread].keys));
      const tally = tallyOf(kernel, slices[thread], count);
      if (tally.largest + this.hierarchy.heaviest >= limitOf(this.hierarchy)) {
        throw new MqssspError("LIMIT_EXCEEDED", "the distances are too large for the index");
      }
      reached += tally.reached;
      copyArray(tally.keys, distances.subarray(first, first + count));
    }
    return reached;
  }
}

/** As a worker knows the method. */
export async function loadSweepMethod(): Promise<SearchMethod> {
  const bind = await loadKernel();
  const createSearch = (thread: SearchThread): Search => {
    const memory = thread.memory.methodMemory as SweepMemory;
    return new Sweep(thread, bucketMethod.createSearch(thread), openScratch(memory.scratch, bind), memory);
  };
  return { ...bucketMethod, name: "indexed", warmUp: undefined, createSearch };
}

export function sweepMethodFor(
  method: SearchMethod,
  hierarchy: Hierarchy,
  allocator: ScratchAllocator,
  isForSweep: (query: Query) => boolean,
): SearchMethod {
  let hasOverflowed = false;
  const sweep: SearchMethod = {
    ...method,
    async dispatch(query, run) {
      if (hasOverflowed || !isForSweep(query)) return run(bucketMethod);
      try {
        return await run(sweep);
      } catch (error) {
        if (!(error instanceof MqssspError && error.code === "LIMIT_EXCEEDED")) throw error;
        hasOverflowed = true;
        return run(bucketMethod);
      }
    },
    index: {
      tolerance: toleranceOf(hierarchy),
      coreArcs: (graph, reverse) => coreArcs(hierarchy, reverse, graph.nodeCount),
    },
    allocate: ({ queues }, reverse): SweepMemory => ({
      scratch: allocator.take(queues?.threads ?? 1),
      side: Number(reverse),
      flags: layOutFlags(new Arena(Arena.allocate(layOutFlags))),
    }),
  };
  return sweep;
}
