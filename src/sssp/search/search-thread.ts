/* One thread's part in the searches of one workspace, and the tasks by which a worker is asked for it. */
import { ABORTED, BLOCK_BITS, CONTROL_REALS, MAX_DISTANCE, TARGET_COUNT } from "../../kernel/layout.js";
import { Arena } from "../../threads/arena.js";
import type { WasmModule } from "../../threads/wasm-modules.js";
import type { Query } from "../query.js";
import { instantiateKernel, type Kernel } from "../workspace/kernel-loader.js";
import { Workspace, type WorkspaceMemory } from "../workspace/workspace.js";
import type { MethodName, Search, SearchMethod } from "./method.js";
import { METHODS } from "./methods.js";

import { type OpenGraph, type PathEnds, PathFinder } from "./paths.js";
import { type GraphProfile, type Survey, type SurveyRequest, survey } from "./profile.js";
import { finalBound, type Share, type SummaryPart, summarizeShare, toKey, WHOLE } from "./summary.js";
import { layOutSync, type ThreadSync } from "./sync.js";

/** All that a thread needs to join a worker group. */
export interface GroupMemory extends WorkspaceMemory {
  readonly method: MethodName;
  readonly module: WasmModule | undefined;
  readonly hasCoreEach: boolean;
  readonly openGraph: OpenGraph;
  readonly syncBuffer: SharedArrayBuffer;
  readonly methodMemory: object | undefined;
}

export interface SearchJob {
  readonly profile: GraphProfile;
  readonly maxDistance: number;
  /** Present if the paths to the targets are wanted. */
  readonly pathEnds?: PathEnds;
}

/** The calling thread has one too, to open the searches and to reset the workspace after them. */
export class SearchThread {
  readonly memory: GroupMemory;
  readonly workspace: Workspace;
  readonly kernel: Kernel;
  readonly sync: ThreadSync;
  readonly method: Search;
  private pathFinder: PathFinder | undefined;

  private constructor(
    memory: GroupMemory,
    workspace: Workspace,
    kernel: Kernel,
    sync: ThreadSync,
    method: SearchMethod,
  ) {
    this.memory = memory;
    this.workspace = workspace;
    this.kernel = kernel;
    this.sync = sync;
    this.method = method.createSearch(this);
  }

  static async create(memory: GroupMemory): Promise<SearchThread> {
    const workspace = new Workspace(memory);
    const sync = layOutSync(new Arena(memory.syncBuffer), memory, (queue) => Boolean(kernel.holdsEntries(queue)));
    const kernel: Kernel = await instantiateKernel(workspace, memory.module, () => sync.detector.offerWork());
    return new SearchThread(memory, workspace, kernel, sync, await METHODS[memory.method]());
  }

  /** Readies a thread's share of a new workspace. With a `request`, it helps with the survey. */
  prepare(thread: number, request?: SurveyRequest): Survey | undefined {
    this.kernel.enter(thread);
    this.reset({ index: thread, count: this.workspace.threads });
    return request && this.survey(thread, request);
  }

  survey(thread: number, request: SurveyRequest): Survey {
    this.kernel.enter(thread);
    return survey(this.workspace, this.kernel, thread, request);
  }

  /** Starts a search, while no other thread is at work. Returns whether all threads must now run `search`. */
  open(query: Query, profile: GraphProfile): boolean {
    const { workspace, kernel } = this;
    const { words, reals } = workspace;
    const targets = [...new Set(query.targets)];
    words.set(targets, workspace.layout.sizes.targetsAt);
    words[TARGET_COUNT] = targets.length;
    Atomics.store(words, ABORTED, 0);
    reals.fill(0, CONTROL_REALS);
    reals[MAX_DISTANCE] = toKey(workspace, query.maxDistance);
    kernel.enter(0);
    kernel.resetBound();
    return this.method.open(query, profile);
  }

  /** Every thread must run this at the same time. */
  search(thread: number, job: SearchJob): SummaryPart | undefined {
    this.kernel.enter(thread);
    this.method.run(thread);
    return this.finish({ index: thread, count: this.workspace.threads }, job);
  }

  /** Sums up a share of the nodes, unless the search was aborted. The first share comes with the paths. */
  finish(share: Share, { profile, maxDistance, pathEnds }: SearchJob): SummaryPart | undefined {
    const { workspace, kernel, sync, memory } = this;
    const bound = finalBound(workspace, maxDistance);
    if (share.count > 1 && workspace.words[TARGET_COUNT] > 0) sync.barrier.wait();
    const part = workspace.isAborted() ? undefined : summarizeShare(workspace, kernel, share, profile, bound);
    if (share.count > 1 && pathEnds) sync.barrier.wait();
    if (!part || !pathEnds || share.index > 0 || workspace.isAborted()) return part;
    this.pathFinder ??= new PathFinder(workspace, memory.openGraph);
    return { ...part, branches: this.pathFinder.find(pathEnds) };
  }

  /** Makes the touched nodes of a share unreached again. */
  reset({ index, count }: Share = WHOLE): void {
    const { workspace, kernel } = this;
    workspace.forEachTouched(index, count, (from, to) => {
      kernel.fillUnreached(from, to);
      workspace.touched.fill(0, from >> BLOCK_BITS, ((to - 1) >> BLOCK_BITS) + 1);
    });
  }
}

/** A worker serves one workspace for all its life, which lets V8 compile the searches for those very arrays. */
let joined: SearchThread | undefined;

function ownThread(): SearchThread {
  if (!joined) throw new Error("it was replaced while it was idle");
  return joined;
}

/** Does nothing: starting the worker and loading this module is the point. */
export function wake(_input: undefined): void {}

export async function join(job: { memory: GroupMemory; thread: number; request?: SurveyRequest }) {
  joined = await SearchThread.create(job.memory);
  const found = joined.prepare(job.thread, job.request);
  // So that no worker takes two of these tasks, and leaves another without a workspace.
  joined.sync.barrier.wait();
  return found;
}

export const surveyAgain = (job: { thread: number; request: SurveyRequest }) =>
  ownThread().survey(job.thread, job.request);
export const search = (job: SearchJob & { thread: number }) => ownThread().search(job.thread, job);
export const reset = (share: Share): void => ownThread().reset(share);
