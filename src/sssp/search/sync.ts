/* How real threads take the steps of the bucket search, and wait for each other. */

import { FOUND_NOTHING, HALTED, MUST_WAIT } from "../../kernel/layout.js";
import { EmptinessDetector } from "../../queue/emptiness.js";
import { Arena } from "../../threads/arena.js";
import { Barrier } from "../../threads/barrier.js";
import { DEFAULT_SPINS } from "../../threads/waiting.js";
import type { Kernel } from "../workspace/kernel-loader.js";
import type { WorkspacePlan } from "../workspace/layout.js";

const BATCHES_PER_CALL = 1024;

/** A peer's batch is over sooner than a sleep and a wake-up would be, unless the peer has lost its core. */
const SPIN_MS = 0.15;
/** How long a thread waits to be given work from a peer's region before it takes some. */
export const PATIENCE_MS = 0.05;
/** About what one try for a batch takes, which reads a header of every thread. */
const TRY_NS = 40;
const HEADER_NS = 10;
const SHORTEST_NAP_MS = 0.05;
const LONGEST_NAP_MS = 2;

/** Waking a sleeper can take a tenth of a small search, so a thread with a core of its own spins for longer first. */
const LONG_SPINS = 50 * DEFAULT_SPINS;

/** Never notified: waiting on it is a plain sleep. */
const sleepWord = new Int32Array(new SharedArrayBuffer(4));

/** What real threads do here, and virtual ones in the simulation. */
export type Step =
  /** Wait until all threads have come here. */
  | { readonly kind: "meet" }
  /** Work on batches until the phase is over or halted. */
  | { readonly kind: "batches" }
  /** Some work is done, on so many nodes in a row if it was a sweep. There is nothing to wait for. */
  | { readonly kind: "worked"; readonly sweptNodes: number };

export const MEET: Step = { kind: "meet" };

export interface ThreadSync {
  readonly threads: number;
  readonly barrier: Barrier;
  readonly detector: EmptinessDetector;
  /** Where threads outnumber the cores, one that spins takes the core from the very peer that it waits for. */
  readonly hasCoreEach: boolean;
}

type SyncPlan = Pick<WorkspacePlan, "queues"> & Pick<ThreadSync, "hasCoreEach">;

export const allocateSync = (plan: SyncPlan): SharedArrayBuffer =>
  Arena.allocate((arena) => layOutSync(arena, plan, () => false));

export function layOutSync(
  arena: Arena,
  { queues, hasCoreEach }: SyncPlan,
  holdsEntries: (queue: number) => boolean,
): ThreadSync {
  const threads = queues?.threads ?? 1;
  const spins = hasCoreEach ? LONG_SPINS : DEFAULT_SPINS;
  const watched = { count: threads * (queues?.queueFactor ?? 0), holdsEntries };
  const detector = new EmptinessDetector(arena, watched, threads, spins);
  return { threads, barrier: new Barrier(arena, threads, spins), detector, hasCoreEach };
}

/** Works until the phase is over or halted. A thread that is ahead naps: it holds nothing, so none waits for it. */
function workOnBatches(kernel: Kernel, { detector, hasCoreEach, threads }: ThreadSync, thread: number): void {
  const triesPerMs = hasCoreEach ? 1e6 / (TRY_NS + threads * HEADER_NS) : 0;
  const [spins, patience] = [Math.ceil(SPIN_MS * triesPerMs), Math.ceil(PATIENCE_MS * triesPerMs)];
  for (let nap = SHORTEST_NAP_MS; ; ) {
    const outcome = kernel.runBatches(BATCHES_PER_CALL, spins, patience);
    if (outcome === HALTED) {
      detector.stop();
      return;
    }
    if (outcome === FOUND_NOTHING && !detector.awaitWork(thread)) return;
    if (outcome === MUST_WAIT) Atomics.wait(sleepWord, 0, 0, nap);
    nap = outcome === MUST_WAIT ? Math.min(LONGEST_NAP_MS, 2 * nap) : SHORTEST_NAP_MS;
  }
}

export function takeSteps(steps: Iterable<Step>, kernel: Kernel, sync: ThreadSync, thread: number): void {
  for (const { kind } of steps) {
    if (kind === "meet") sync.barrier.wait();
    else if (kind === "batches") workOnBatches(kernel, sync, thread);
  }
}
