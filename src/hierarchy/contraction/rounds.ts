/* The rounds of a contraction. The calling thread hands out memory and adds up counts, and all threads do the steps. */
import { MqssspError } from "../../errors/errors.js";
import * as layout from "../../kernel/hierarchy/layout.js";
import type { TaskRunner } from "../../threads/runner.js";
import { defineTask } from "../../threads/task.js";
import { edgeLayout, type RankRange } from "./assembly.js";
import type { Block, Pool } from "./pool.js";
import { runStep, type StepName, type WorkingGraph } from "./steps.js";
import type { Extent } from "./stopping.js";

const STEP = defineTask("hierarchy/contraction/steps.js", { runStep });

/** The chunks do not depend on the threads, and so neither does the hierarchy. */
const USUAL_CHUNKS = 256;
const LARGEST_CHUNK = 8192;
const chunkNodesFor = (nodes: number): number => Math.min(LARGEST_CHUNK, Math.ceil((nodes + 1) / USUAL_CHUNKS));

/** A task scans at least this many edges, or else its message would cost more than its work. */
const SMALLEST_TASK = 2 ** 14;
/** And about this many at most, so that progress is shown and an abort is heeded. */
const LARGEST_TASK = 2 ** 23;
const TASKS_PER_THREAD = 2;

/** Nodes with far more neighbours than most would cost much to rate, and are not chosen anyway. */
const degreeLimitFor = (nodes: number, edges: number): number =>
  Math.min(layout.LARGEST_DEGREE, 8 + Math.ceil((3 * edges) / Math.max(1, nodes)));

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

export class Rounds {
  graph: WorkingGraph;
  /** Those of the working graph, each counted at both ends. */
  edgeCount: number;
  heaviest = 0;
  /** The edges that the witness searches have scanned. */
  work = 0;
  rankCount = 0;
  asideCount = 0;
  readonly ranksAt: number;
  readonly firstEdgesAt: number;
  readonly ranked: RankRange[] = [];
  private readonly pool: Pool;
  private readonly runner: TaskRunner;
  private readonly chunksAt: number;
  private readonly edgeWords: number;
  private block: Block | undefined;
  private lastWork = 0;

  constructor(pool: Pool, runner: TaskRunner, nodeCount: number, arcCount: number) {
    this.pool = pool;
    this.runner = runner;
    this.graph = { nodeCount, nodesAt: 0, degreeLimit: 0 };
    this.edgeCount = arcCount;
    this.edgeWords = edgeLayout(pool.memory).edgeWords;
    this.chunksAt = this.take(layout.CHUNK_WORDS * (USUAL_CHUNKS + Math.ceil(nodeCount / LARGEST_CHUNK))).at;
    this.ranksAt = this.take(nodeCount).at;
    this.firstEdgesAt = this.take(nodeCount + 1).at;
  }

  get extent(): Extent {
    return { nodeCount: this.graph.nodeCount, edgeCount: this.edgeCount };
  }

  take(words: number): Block {
    const block = this.pool.tryTake(words);
    if (block) return block;
    throw new MqssspError("LIMIT_EXCEEDED", "the graph is too large to be indexed: its working copies need over 8 GB");
  }

  /** `listsAt` is as kernel/hierarchy/first-graph.ts describes it. */
  async load(listsAt: number): Promise<void> {
    const next = { ...this.graph, degreeLimit: degreeLimitFor(this.graph.nodeCount, this.edgeCount) };
    await this.step("measureFirst", [listsAt], next);
    await this.write("writeFirst", [listsAt], next, this.take(this.roomFor(next)));
  }

  /** Contracts some nodes. Returns false, having changed no distance, if there is no room for their shortcuts. */
  async contract(): Promise<boolean> {
    this.lastWork = sum(await this.step("findShortcuts", [], this.graph, Math.max(this.lastWork, 16 * this.edgeCount)));
    this.work += this.lastWork;
    await this.step("rateNodes", []);
    await this.step("chooseNodes", [false]);
    const nodeCount = this.total(layout.KEPT_NODES);
    const next = { nodeCount, nodesAt: 0, degreeLimit: degreeLimitFor(this.graph.nodeCount, this.edgeCount) };
    await this.step("measureNext", [], next);
    const aside = this.pool.tryTake(this.edgeWords * this.total(layout.CHOSEN_EDGES));
    const block = this.pool.tryTake(this.roomFor(next));
    if (!aside || !block) {
      for (const taken of [aside, block]) if (taken) this.pool.giveBack(taken);
      return false;
    }
    await this.rank(aside, true);
    await this.write("writeNext", [], next, block);
    return true;
  }

  /** Ranks the nodes that are left, in their order. */
  async leaveCore(): Promise<void> {
    await this.step("chooseNodes", [true]);
    await this.rank(this.take(this.edgeWords * this.total(layout.CHOSEN_EDGES)), false);
    this.pool.words[this.firstEdgesAt + this.rankCount] = this.asideCount;
    if (this.block) this.pool.giveBack(this.block);
  }

  private get chunks(): number[] {
    const { nodeCount } = this.graph;
    const length = Math.ceil(nodeCount / chunkNodesFor(nodeCount));
    return Array.from({ length }, (_, chunk) => this.chunksAt + chunk * layout.CHUNK_WORDS);
  }

  private total(field: number): number {
    return sum(this.chunks.map((chunk) => this.pool.words[chunk + field]));
  }

  /** Turns the chunks' counts into the places where they start, and returns where the last ends. */
  private startFrom(field: number, first: number): number {
    let next = first;
    for (const chunk of this.chunks) {
      const count = this.pool.words[chunk + field];
      this.pool.words[chunk + field] = next;
      next += count;
    }
    return next;
  }

  private async rank(aside: Block, byDegree: boolean): Promise<void> {
    const { rankCount: from, asideCount: firstAside } = this;
    this.rankCount = this.startFrom(layout.CHOSEN_NODES, from);
    this.asideCount = this.startFrom(layout.CHOSEN_EDGES, firstAside);
    this.startFrom(layout.KEPT_NODES, 0);
    this.ranked.push({ from, to: this.rankCount, edgesAt: aside.at - firstAside * this.edgeWords });
    await this.step("rankNodes", [this.ranksAt, this.firstEdgesAt, aside.at, firstAside, byDegree]);
  }

  /** Keys start at even words. */
  private roomFor(next: WorkingGraph): number {
    const { words } = this.pool;
    for (const chunk of this.chunks) {
      const room = words[chunk + layout.TABLE_WORDS] + words[chunk + layout.EDGE_WORDS] + words[chunk + layout.ROOM];
      words[chunk + layout.ROOM] = room + (room & 1);
    }
    return this.total(layout.ROOM) + layout.NODE_WORDS * next.nodeCount;
  }

  private async write(name: StepName, details: number[], sized: WorkingGraph, block: Block): Promise<void> {
    const next = { ...sized, nodesAt: this.startFrom(layout.ROOM, block.at) };
    this.heaviest = (await this.step(name, details, next)).reduce((a, b) => Math.max(a, b), this.heaviest);
    this.edgeCount = this.total(layout.KEPT_EDGES);
    if (this.block) this.pool.giveBack(this.block);
    this.block = block;
    this.graph = next;
  }

  /** `work` is about how many edges the step will scan. */
  private async step(name: StepName, details: (number | boolean)[], next = this.graph, work = this.edgeCount) {
    const { graph, chunksAt, runner } = this;
    const chunkCount = this.chunks.length;
    const step = {
      memory: this.pool.memory,
      name,
      details,
      graph,
      next,
      chunksAt,
      chunkNodes: chunkNodesFor(graph.nodeCount),
    };
    const wanted = Math.max(work / LARGEST_TASK, Math.min(work / SMALLEST_TASK, TASKS_PER_THREAD * runner.threads));
    const count = Math.min(chunkCount, Math.ceil(wanted));
    if (count <= 1) return await runStep({ ...step, firstChunk: 0, endChunk: chunkCount, thread: 0 });
    const edge = (task: number): number => Math.floor((task * chunkCount) / count);
    const tasks = Array.from({ length: count }, (_, task) => ({
      ...step,
      firstChunk: edge(task),
      endChunk: edge(task + 1),
    }));
    return (await runner.map(STEP, tasks, { stage: name })).flat();
  }
}
