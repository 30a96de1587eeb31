/* From a graph to its hierarchy. */
import { setImmediate } from "node:timers/promises";
import type { Graph } from "../../graph/graph.js";
import { allocateHierarchy, arraysOf, type Hierarchy } from "../../graph/hierarchy.js";
import { NODE_WORDS } from "../../kernel/hierarchy/layout.js";
import { Arena, type KeyType } from "../../threads/arena.js";
import { requireMemory } from "../../threads/memory.js";
import type { JobOptions } from "../../threads/progress.js";
import { TaskRunner } from "../../threads/runner.js";
import { defineTask } from "../../threads/task.js";
import { addressOf } from "../kernel-loader.js";
import { copyEdges, edgeLayout, linkHalves } from "./assembly.js";
import { type ArcSurvey, listByHead, listByTail, type Slices, surveyArcs } from "./input.js";
import { leastPoolBytes, Pool } from "./pool.js";
import { Rounds } from "./rounds.js";
import { dropKernel } from "./steps.js";
import { hasPaid, isWorthAnotherRound } from "./stopping.js";

const COPY_EDGES = defineTask("hierarchy/contraction/assembly.js", { copyEdges });
const LINK_HALVES = defineTask("hierarchy/contraction/assembly.js", { linkHalves });

export interface ContractionOptions extends JobOptions {
  /** 0 stands for the calling thread. */
  readonly threads: number;
  /** These two are for tests. */
  readonly kernel?: "js";
  readonly mostRounds?: number;
}

/** While no arc is heavier, the sum of a few cannot overflow 32 bits. */
const HEAVIEST_NARROW = 2 ** 28;
const SLICE_NODES = 2 ** 16;

function slicesOf(count: number, { signal }: JobOptions): Slices {
  return async (visit) => {
    for (let from = 0; from < count; from += SLICE_NODES) {
      visit(from, Math.min(count, from + SLICE_NODES));
      await setImmediate();
      signal?.throwIfAborted();
    }
  };
}

async function loadGraph({ csr, zoneCount }: Graph, pool: Pool, rounds: Rounds, job: JobOptions): Promise<void> {
  const { buffer, keyType, isDirected } = pool.memory;
  const layOut = (arena: Arena) => ({
    addresses: arena.int32(6),
    lists: Array.from({ length: isDirected ? 2 : 1 }, () => ({
      first: arena.int32(csr.nodeCount + zoneCount + 1),
      ends: arena.int32(csr.arcCount),
      weights: arena.keys(keyType, csr.arcCount),
    })),
  });
  // The lists go behind the place of the first working graph, so that the second reuses their pages.
  const gap = rounds.take(pool.graphWords);
  const block = rounds.take(Arena.measure(layOut) / 4);
  pool.giveBack(gap);
  const { addresses, lists } = layOut(new Arena(buffer, 4 * block.at));
  addresses.set(lists.flatMap((list) => Object.values(list).map(addressOf)));
  await listByTail(csr, zoneCount, lists[0], slicesOf(csr.nodeCount, job));
  if (isDirected) await listByHead(lists[0], lists[1], slicesOf(csr.nodeCount, job));
  await rounds.load(addressOf(addresses));
  pool.giveBack(block);
}

async function assemble(graph: Graph, pool: Pool, rounds: Rounds, runner: TaskRunner, job: JobOptions) {
  const { words, memory } = pool;
  const { rankCount: nodeCount, asideCount: edgeCount, ranksAt, firstEdgesAt } = rounds;
  const hierarchy = allocateHierarchy({ nodeCount, edgeCount, isDirected: memory.isDirected, keyType: memory.keyType });
  const { rankOf, firstEdge } = arraysOf(hierarchy);
  rankOf.set(words.subarray(ranksAt, ranksAt + nodeCount));
  firstEdge.set(words.subarray(firstEdgesAt, firstEdgesAt + nodeCount + 1));
  await slicesOf(
    nodeCount,
    job,
  )((from, to) => {
    for (let node = from; node < to; node++) words[ranksAt + rankOf[node]] = node;
  });
  const shared = { pool: memory, hierarchy, originsAt: ranksAt, graphNodes: graph.nodeCount };
  const parts = rounds.ranked.flatMap(({ from, to, edgesAt }) =>
    Array.from({ length: Math.ceil((to - from) / SLICE_NODES) }, (_, slice) => {
      const start = from + slice * SLICE_NODES;
      return { ...shared, edgesAt, from: start, to: Math.min(to, start + SLICE_NODES) };
    }),
  );
  for (const task of [COPY_EDGES, LINK_HALVES]) await runner.map(task, parts, { stage: "assembling", batchSize: 8 });
  return hierarchy;
}

/** Undefined if a shortcut turned out too heavy for the keys. */
async function contractWith(keyType: KeyType, graph: Graph, survey: ArcSurvey, options: ContractionOptions) {
  const { signal, onProgress, mostRounds = Infinity } = options;
  const kind = { keyType, isDirected: !survey.isSymmetric || graph.zoneCount > 0 };
  const total = graph.nodeCount + graph.zoneCount;
  const graphWords =
    (NODE_WORDS + 1) * total + (edgeLayout(kind).edgeWords + 1) * graph.arcCount * (kind.isDirected ? 1.25 : 1);
  requireMemory(leastPoolBytes(graphWords), `indexing ${graph.name}`);
  const runner = await TaskRunner.start(options.threads, leastPoolBytes(graphWords), { signal });
  const pool = new Pool(graphWords, runner.threads, kind, options.kernel !== "js");
  try {
    const rounds = new Rounds(pool, runner, total, graph.arcCount);
    await loadGraph(graph, pool, rounds, options);
    const extents = [rounds.extent];
    onProgress?.({ stage: "contracting", done: 0, total });
    while (extents.length <= mostRounds && isWorthAnotherRound(extents, rounds.work) && (await rounds.contract())) {
      if (keyType === "int32" && rounds.heaviest > HEAVIEST_NARROW) return undefined;
      extents.push(rounds.extent);
      onProgress?.({ stage: "contracting", done: rounds.rankCount, total });
      await setImmediate();
      signal?.throwIfAborted();
    }
    const facts = { heaviest: rounds.heaviest, isWhole: survey.isWhole };
    const coreSize = rounds.graph.nodeCount;
    // The core is searched in a workspace for the graph's nodes, and its search must have no distance to refuse.
    const isCoreSafe = coreSize <= graph.nodeCount && (coreSize + 2 * extents.length) * rounds.heaviest < 2 ** 53;
    if (!hasPaid(extents) || (coreSize > 0 && !isCoreSafe)) {
      return { ...allocateHierarchy({ ...kind, nodeCount: 0, edgeCount: 0 }), ...facts, roundStarts: Int32Array.of(0) };
    }
    await rounds.leaveCore();
    const roundStarts = Int32Array.from(rounds.ranked, ({ from }) => from);
    return { ...(await assemble(graph, pool, rounds, runner, options)), ...facts, roundStarts };
  } finally {
    dropKernel(pool.memory);
    await runner.close();
  }
}

export async function contract(graph: Graph, options: ContractionOptions): Promise<Hierarchy> {
  const survey = await surveyArcs(graph.csr, slicesOf(graph.nodeCount, options));
  const mayBeNarrow = survey.isWhole && survey.heaviest <= HEAVIEST_NARROW;
  const narrow = mayBeNarrow ? await contractWith("int32", graph, survey, options) : undefined;
  return narrow ?? ((await contractWith("float64", graph, survey, options)) as Hierarchy);
}
