/* What the searches outside the kernel have in common. They move one entry at a time. */
import type { Csr } from "../../graph/csr.js";
import { EXTRACTED, MAX_DISTANCE, STALE, TARGET_COUNT } from "../../kernel/layout.js";
import type { KeyArray, KeyType } from "../../threads/arena.js";
import type { Search } from "./method.js";
import type { SearchThread } from "./search-thread.js";

/** What one thread did in one search. */
export interface Tally {
  extracted: number;
  stale: number;
}

/** What such a search works with. Its sources have their distances, and all other nodes are unreached. */
export interface SearchState {
  readonly csr: Csr;
  readonly distanceType: KeyType;
  readonly distances: KeyArray;
  /** Whoever writes a distance without `lower` must set the byte `node >> BLOCK_BITS` to 1. */
  readonly touched: Uint8Array;
  /** Lowers the node's distance by compare-exchange if the candidate is smaller. Truthy if it was. */
  lower(node: number, candidate: number): boolean;
  /** The largest distance that still matters. It only ever falls, and only while this is called. */
  bound(): number;
  /** To be asked every few hundred nodes. Once it is true, the threads must all return soon. */
  isAborted(): boolean;
}

export interface SearchLoop {
  /** Run by the first thread alone, before any thread starts. */
  prepare(sources: readonly number[]): void;
  run(thread: number, tally: Tally): void;
}

/** Entries that find no room wait with the thread that made them. */
export const capacityFor = ({ nodeCount, arcCount }: Pick<Csr, "nodeCount" | "arcCount">): number =>
  Math.max(nodeCount, Math.ceil(arcCount / 4));

export function searchWith(
  { workspace, kernel, sync }: SearchThread,
  createLoop: (state: SearchState) => SearchLoop,
): Search {
  const { csr, distances, touched, words, reals } = workspace;
  const { lower, tightenBound } = kernel;
  const stop = { limit: Infinity, hasTargets: false };
  const loop = createLoop({
    ...{ csr, distances, touched, lower },
    distanceType: workspace.memory.distanceType,
    bound: () => (stop.hasTargets ? tightenBound() : stop.limit),
    isAborted: () => workspace.isAborted(),
  });
  return {
    open({ sources, sourceDistances }) {
      for (const [place, source] of sources.entries()) lower(source, sourceDistances?.[place] ?? 0);
      return true;
    },
    run(thread) {
      const tally = { extracted: 0, stale: 0 };
      kernel.resetBound();
      stop.limit = reals[MAX_DISTANCE];
      stop.hasTargets = words[TARGET_COUNT] > 0;
      if (thread === 0) {
        const sources: number[] = [];
        workspace.forEachReached((node) => sources.push(node));
        loop.prepare(sources);
      }
      sync.barrier.wait();
      loop.run(thread, tally);
      workspace.countersOf(thread)[EXTRACTED] = tally.extracted;
      workspace.countersOf(thread)[STALE] = tally.stale;
      sync.barrier.wait();
    },
  };
}
