/*
 * The course of the tuned search. The kernel does its work; this says in which order, and where a thread must wait.
 *
 * The calling thread starts alone, with exact Dijkstra, which is all that a small question needs. Then all threads
 * work on batches in a phase. That ends when the queues' levels are empty, or is halted when batches stop paying or a
 * sweep would. Between phases the first thread collects the frontier, runs exact Dijkstra for a stint if the phase went
 * badly, and hands the frontier back with a new base and width.
 */

import {
  ABORTED,
  BATCH_ARCS,
  EXTRACTED,
  FIRST_PHASE,
  HEALTHY,
  HEAP_SIZE,
  KEEPS_REGIONS,
  MAY_SWEEP,
  NEXT_STAGE,
  PHASE,
  REPEATED,
  RIPE,
  SLACK,
  SWEEP_CURSOR,
  THIN,
  VERDICT,
  WIDTH,
} from "../../kernel/layout.js";
import type { Query } from "../query.js";
import type { Kernel } from "../workspace/kernel-loader.js";
import type { Workspace } from "../workspace/workspace.js";
import type { Search } from "./method.js";
import type { GraphProfile } from "./profile.js";
import { type Step, type ThreadSync, takeSteps } from "./sync.js";
import { firstWidth, hasPaid, nextStint, nextWidth, PARALLEL_FRONTIER, usableWidth } from "./width.js";

const DONE = 0;
const BATCHES = 1;
const SWEEP = 2;

/** The calling thread does this many units of work at most, in about the time that it takes to wake the workers. */
const OPENING_WORK = 4096;
/** And this share of a small graph at most, so that threads which were asked for do run. */
const OPENING_SHARE = 1 / 64;
const LONGEST_BUDGET = 2 ** 30;

/** How many levels above the floor a thread may pop. In a region of its own, running ahead does little harm. */
const MIXED_SLACK = 4;
const REGION_SLACK = 12;

const MEET: Step = { kind: "meet" };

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
  open({ sources, sourceDistances, targets, maxDistance }: Query, profile: GraphProfile): boolean {
    const { kernel } = this;
    const { words, csr } = this.workspace;
    words[HEAP_SIZE] = 0;
    words[FIRST_PHASE] = words[PHASE] + 1;
    for (let index = 0; index < sources.length; index++) kernel.reach(sources[index], sourceDistances?.[index] ?? 0);
    let budget = Math.min(OPENING_WORK, Math.floor(OPENING_SHARE * (csr.nodeCount + csr.arcCount)));
    for (let spent = 1; spent > 0; budget -= spent) spent = kernel.searchExactly(budget);
    if (words[HEAP_SIZE] === 0) return false;
    // A search that stops early must not pay for a pass over all nodes.
    const maySweep = profile.suitsSweep && targets.length === 0 && maxDistance === Infinity;
    words[MAY_SWEEP] = +maySweep;
    // Hubs reach across any region, and a thread without a core cannot look after one.
    words[KEEPS_REGIONS] = +(this.sync.hasCoreEach && !profile.hasHubs);
    words[SLACK] = words[KEEPS_REGIONS] ? REGION_SLACK : MIXED_SLACK;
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
      if (words[NEXT_STAGE] === DONE) return;
      if (words[NEXT_STAGE] === BATCHES) continue;
      kernel.startPhase();
      for (let sweptNodes = 1; sweptNodes > 0 && !this.isAborted(); ) {
        sweptNodes = kernel.sweepSome();
        yield { kind: "worked", sweptNodes };
      }
      yield MEET;
    }
  }

  private isAborted(): boolean {
    return Atomics.load(this.workspace.words, ABORTED) !== 0;
  }

  private preparePhase(base: number, width: number): void {
    this.sync.detector.reset();
    this.kernel.preparePhase(base, usableWidth(width, this.workspace.memory.distanceType));
  }

  private startBatches(width: number): void {
    this.preparePhase(this.kernel.frontierKey(), width);
    this.kernel.dealFrontier();
  }

  /** Run by the first thread while the others wait. Returns the next stage. */
  private *regroup(): Generator<Step, number> {
    const { kernel, workspace } = this;
    const { words, reals, threads } = workspace;
    if (this.isAborted()) return DONE;
    if (words[VERDICT] === RIPE && kernel.lowestQueuedLevel() < workspace.layout.sizes.levels) {
      this.preparePhase(kernel.startOfLevel(kernel.lowestQueuedLevel()), reals[WIDTH]);
      words[HEAP_SIZE] = words[MAY_SWEEP] = words[SWEEP_CURSOR] = 0;
      return SWEEP;
    }
    const waiting = words[HEAP_SIZE];
    kernel.collectFrontier();
    const frontier = words[HEAP_SIZE];
    const extracted = workspace.total(EXTRACTED);
    const repeated = workspace.total(REPEATED);
    const moved = Math.max(0, frontier - waiting);
    const phase = { extracted: extracted - this.extractedBefore, repeated: repeated - this.repeatedBefore, moved };
    // Levels that run out after little work are too narrow.
    const verdict = words[VERDICT] === HEALTHY && !hasPaid(phase, 0) ? THIN : words[VERDICT];
    const firstKey = kernel.frontierKey();
    this.stint = verdict === HEALTHY ? 0 : nextStint(this.stint, phase);
    yield* this.searchAlone();
    if (words[HEAP_SIZE] === 0 || this.isAborted()) return DONE;
    this.extractedBefore = workspace.total(EXTRACTED);
    this.repeatedBefore = repeated;
    const keysPerNode = (kernel.frontierKey() - firstKey) / Math.max(1, this.extractedBefore - extracted);
    this.startBatches(nextWidth(reals[WIDTH], verdict, keysPerNode * threads, frontier / threads));
    return BATCHES;
  }

  /** Exact Dijkstra for the stint, and beyond it while the frontier is small and the next node is no hub. */
  private *searchAlone(): Generator<Step> {
    const { words, csr } = this.workspace;
    let left = Math.ceil(this.stint * (1 + csr.arcCount / csr.nodeCount));
    for (let spent = 1; spent > 0 && !this.isAborted(); left -= spent) {
      const least = words[HEAP_SIZE] < PARALLEL_FRONTIER ? BATCH_ARCS : 0;
      spent = this.kernel.searchExactly(Math.min(LONGEST_BUDGET, Math.max(least, left)));
      yield { kind: "worked", sweptNodes: 0 };
    }
  }
}
