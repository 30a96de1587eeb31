/*
 * The course of the tuned search. The kernel does its work; this says in which order, and where a thread must wait.
 *
 * The calling thread starts alone, with exact Dijkstra, which is all that a small question needs. Then all threads
 * work on batches in a phase, and adapt the buckets' width as they go. A phase ends when its buckets are empty, or is
 * halted when batches stop paying or a sweep would. The first thread then decides what follows: a sweep; a phase for
 * which all threads refile their queues; or, if the frontier is small or the phase went badly, a stint of exact Dijkstra.
 */

import {
  BATCH_ARCS,
  CHAINS_BATCHES,
  CHUNK_BITS,
  EXTRACTED,
  FIRST_SHIFT,
  FIRST_WIDTH,
  HALT_REASON,
  HEAP_SIZE,
  HORIZON,
  IS_SCATTERED,
  KEEPS_REGIONS,
  NEXT_STAGE,
  NOT_HALTED,
  PULL,
  PUSH,
  REPEATED,
  SCALE,
  SCALE_CHANGE,
  SEARCH_SCALE,
  SLACK,
  SMALL_BATCHES,
  SWEEP_DUE,
  USED_CHUNKS,
  WASTEFUL,
} from "../../kernel/layout.js";
import type { Query } from "../query.js";
import type { Kernel } from "../workspace/kernel-loader.js";
import type { Workspace } from "../workspace/workspace.js";
import type { Search } from "./method.js";
import type { GraphProfile } from "./profile.js";
import { allowSweeps, prepareSweep, sweep } from "./sweeps.js";
import { MEET, type Step, type ThreadSync, takeSteps } from "./sync.js";
import { firstWidth, hasPaid, nextStint, nextWidth, PARALLEL_FRONTIER, usableWidth } from "./width.js";

/** What follows a phase, unless it is a sweep of the kind `PULL` or `PUSH`. */
const DONE = -1;
const BATCHES = -2;
const REFILE = -3;

/** The calling thread does this many units of work at most, in about the time that it takes to wake the workers. */
const OPENING_WORK = 4096;
/** And this share of a small graph at most, so that threads which were asked for do run. */
const OPENING_SHARE = 1 / 64;
const LONGEST_BUDGET = 2 ** 30;
/** So many distances fit in the cache of one core. */
const CACHED_NODES = 2 ** 17;
const LAST_SCALE = 2 ** 30;

/** The threads carry a frontier of this size into the next phase together, if that should extract this share of it. */
const FEWEST_REFILED = 4096;
const EXTRACTED_PER_REFILED = 1 / 8;

/** How many buckets above the floor a thread may pop. In a region of its own, running ahead does little harm. */
const MIXED_SLACK = 4;
const REGION_SLACK = 12;
const CHAINED_SLACK = 48;

export class BucketSearch implements Search {
  private readonly workspace: Workspace;
  private readonly kernel: Kernel;
  private readonly sync: ThreadSync;
  private stint = 0;
  private extractedBefore = 0;
  private repeatedBefore = 0;

  constructor(workspace: Workspace, kernel: Kernel, sync: ThreadSync) {
    this.workspace = workspace;
    this.kernel = kernel;
    this.sync = sync;
  }

  /** Starts a search on the calling thread, and returns whether there is anything left for `steps`. */
  open(query: Query, profile: GraphProfile): boolean {
    const { sources, sourceDistances } = query;
    const { kernel } = this;
    const { words, csr } = this.workspace;
    words[HEAP_SIZE] = 0;
    this.forgetSamples();
    for (let index = 0; index < sources.length; index++) kernel.reach(sources[index], sourceDistances?.[index] ?? 0);
    let budget = Math.min(OPENING_WORK, Math.floor(OPENING_SHARE * (csr.nodeCount + csr.arcCount)));
    for (let spent = 1; spent > 0; budget -= spent) spent = kernel.searchExactly(budget);
    if (words[HEAP_SIZE] === 0) return false;
    allowSweeps(this.workspace, profile, query);
    // Hubs reach across any region, and a thread without a core cannot look after a region.
    words[KEEPS_REGIONS] = +(this.sync.hasCoreEach && profile.isLocal && !profile.hasHubs);
    const isLarge = csr.nodeCount > CACHED_NODES;
    words[CHAINS_BATCHES] = words[KEEPS_REGIONS] & +(isLarge && profile.smallest === profile.largest);
    words[IS_SCATTERED] = +(!profile.isLocal && isLarge);
    words[SLACK] = words[CHAINS_BATCHES] ? CHAINED_SLACK : words[KEEPS_REGIONS] ? REGION_SLACK : MIXED_SLACK;
    this.startBatches(firstWidth(profile));
    return true;
  }

  run(thread: number): void {
    takeSteps(this.steps(thread), this.kernel, this.sync, thread);
  }

  /** One thread's way through the rest of the search. */
  *steps(thread: number): Generator<Step> {
    const { kernel } = this;
    const { words } = this.workspace;
    this.stint = this.extractedBefore = this.repeatedBefore = 0;
    for (;;) {
      kernel.startPhase();
      yield { kind: "batches" };
      yield MEET;
      if (thread === 0) words[NEXT_STAGE] = yield* this.regroup();
      yield MEET;
      const stage = words[NEXT_STAGE];
      if (stage === DONE) return;
      kernel.startPhase();
      if (stage === PULL || stage === PUSH) yield* sweep(this.workspace, kernel, stage);
      if (stage !== REFILE) continue;
      kernel.refileOwnQueues();
      if (thread === 0) kernel.queueFrontier();
      yield MEET;
    }
  }

  /** A sample holds the scale under which it was taken. Scales count on through all searches, so it is seldom cleared. */
  private forgetSamples(): void {
    const { words, layout } = this.workspace;
    if (words[SCALE] >>> 0 > LAST_SCALE) {
      words.fill(0, layout.sizes.samplesAt, layout.sizes.nextChunksAt);
      words[SCALE] = 0;
    }
    words[SEARCH_SCALE] = (words[SCALE] | (SCALE_CHANGE - 1)) + 1;
  }

  private width(): number {
    const { words, reals } = this.workspace;
    return reals[FIRST_WIDTH] * 2 ** (this.kernel.shiftOf(words[SCALE]) - FIRST_SHIFT);
  }

  private preparePhase(base: number, width: number): void {
    const usable = usableWidth(width, this.workspace.memory.distanceType);
    // Whole keys have no bucket narrower than 1, but threads can still keep closer together.
    const narrowing = usable === 1 ? Math.max(-FIRST_SHIFT, Math.min(0, Math.round(Math.log2(width)))) : 0;
    this.sync.detector.reset();
    this.kernel.preparePhase(base, usable, FIRST_SHIFT + narrowing);
  }

  private startBatches(width: number): void {
    this.preparePhase(this.kernel.frontierKey(), width);
    this.kernel.clearQueues();
    this.kernel.queueFrontier();
  }

  /** No entry may have a key below `base`, and no offer below it may have been left out. */
  private startSweep(base: number): number {
    this.preparePhase(base, this.width());
    this.kernel.clearQueues();
    return prepareSweep(this.workspace);
  }

  /** Run by the first thread while the others wait. Returns the next stage. */
  private *regroup(): Generator<Step, number> {
    const { kernel, workspace } = this;
    const { words, reals, threads } = workspace;
    if (workspace.isAborted()) return DONE;
    const { levels, firstChunk, firstSpareChunk } = workspace.layout.sizes;
    const extracted = workspace.total(EXTRACTED);
    const repeated = workspace.total(REPEATED);
    const lowestLevel = kernel.lowestQueuedLevel();
    const lowestKey = kernel.startOfLevel(lowestLevel);
    const horizon = reals[HORIZON];
    if (horizon < Infinity && lowestKey >= horizon) return this.startSweep(horizon);
    if (words[HALT_REASON] === SWEEP_DUE && lowestLevel < levels) return this.startSweep(lowestKey);
    const heapFits = firstChunk + words[USED_CHUNKS] + (words[HEAP_SIZE] >> CHUNK_BITS) < firstSpareChunk;
    const beyond = words[HALT_REASON] === NOT_HALTED && heapFits ? kernel.countWaiting() : 0;
    const expected = (extracted - this.extractedBefore) * Math.max(1, this.width() / reals[FIRST_WIDTH]);
    if (beyond >= FEWEST_REFILED && expected >= EXTRACTED_PER_REFILED * beyond) {
      this.preparePhase(lowestKey, this.width());
      [this.extractedBefore, this.repeatedBefore] = [extracted, repeated];
      return REFILE;
    }
    const waiting = words[HEAP_SIZE];
    kernel.collectFrontier();
    const frontier = words[HEAP_SIZE];
    const moved = Math.max(0, frontier - waiting);
    const phase = { extracted: extracted - this.extractedBefore, repeated: repeated - this.repeatedBefore, moved };
    // Buckets that run out after little work are too narrow.
    const reason = words[HALT_REASON] === NOT_HALTED && !hasPaid(phase, 0) ? SMALL_BATCHES : words[HALT_REASON];
    const firstKey = kernel.frontierKey();
    this.stint = reason === SMALL_BATCHES || reason === WASTEFUL ? nextStint(this.stint, phase) : 0;
    yield* this.searchAlone();
    if (workspace.isAborted()) return DONE;
    if (this.isAtHorizon()) return horizon < Infinity ? this.startSweep(horizon) : DONE;
    this.extractedBefore = workspace.total(EXTRACTED);
    this.repeatedBefore = repeated;
    const keysPerNode = (kernel.frontierKey() - firstKey) / Math.max(1, this.extractedBefore - extracted);
    this.startBatches(nextWidth(this.width(), reason, keysPerNode * threads, frontier / threads));
    return BATCHES;
  }

  /** For a frontier that is all in the heap. */
  private isAtHorizon(): boolean {
    const { words, reals } = this.workspace;
    return words[HEAP_SIZE] === 0 || this.kernel.frontierKey() >= reals[HORIZON];
  }

  /** Exact Dijkstra for the stint, and beyond it while the frontier is small and the next node is no hub. */
  private *searchAlone(): Generator<Step> {
    const { words, csr } = this.workspace;
    let left = Math.ceil(this.stint * (1 + csr.arcCount / csr.nodeCount));
    for (let spent = 1; spent > 0 && !this.isAtHorizon() && !this.workspace.isAborted(); left -= spent) {
      const least = words[HEAP_SIZE] < PARALLEL_FRONTIER ? BATCH_ARCS : 0;
      spent = this.kernel.searchExactly(Math.min(LONGEST_BUDGET, Math.max(least, left)));
      yield { kind: "worked", sweptNodes: 0 };
    }
  }
}
