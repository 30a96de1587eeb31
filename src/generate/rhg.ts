import { checkOptions, checkThreads } from "../errors/check.js";
import { MqssspError } from "../errors/errors.js";
import { MAX_ARCS } from "../errors/limits.js";
import { formatCount } from "../errors/text.js";
import { allocateCsr, type Csr, csrBytes } from "../graph/csr.js";
import { Graph } from "../graph/graph.js";
import { NumberedIds } from "../graph/ids/node-ids.js";
import { BLOCK_NODES } from "../kernel/generator/layout.js";
import { availableCpus } from "../threads/cpus.js";
import { allocateShared, requireMemory } from "../threads/memory.js";
import type { JobOptions } from "../threads/progress.js";
import { TaskRunner } from "../threads/runner.js";
import { defineTask } from "../threads/task.js";
import { countArcs, writeArcs } from "./arcs.js";
import { createDisk } from "./disk.js";
import { releaseGenerator } from "./kernel-loader.js";
import { type RhgParameters, resolveParameters } from "./model.js";
import { type Block, blockCount, layOutBlocks, placeBlock, surveyBlock } from "./points.js";
import { formatRhgSpec } from "./rhg-spec.js";
import { BYTES_PER_POINT } from "./store.js";

export interface RhgOptions extends JobOptions {
  nodes: number;
  /** The expected mean degree. Default: 16. */
  degree?: number | undefined;
  /** The exponent of the degrees' power law, greater than 2. Default: 2.3. */
  gamma?: number | undefined;
  /** From 0 to 2^32 − 1. Default: 1. */
  seed?: number | undefined;
  /** Has no effect on the graph. Default: the CPUs at hand, or just the calling thread for a small graph. */
  threads?: number | undefined;
}

/** With fewer nodes and arcs than this together, starting workers takes longer than they save. */
const SMALL_GRAPH_SIZE = 1_500_000;

/** Up to this size, starting a second worker is a good part of the job, and no block holds up the caller for long. */
const SHORT_JOB_SIZE = 2 ** 25;

/** A worker takes several blocks at a time only if they have about this many nodes and arcs together, or fewer. */
const BATCH_WORK = 2_500_000;

const SURVEY = defineTask("generate/points.js", { surveyBlock });
const PLACE = defineTask("generate/points.js", { placeBlock });
const COUNT = defineTask("generate/arcs.js", { countArcs });
const WRITE = defineTask("generate/arcs.js", { writeArcs });

const bytesNeeded = (nodes: number, arcs: number): number => BYTES_PER_POINT * nodes + csrBytes(nodes, arcs, "int32");

function requireRoom(parameters: RhgParameters, arcs: number): void {
  const { nodes } = parameters;
  const name = formatRhgSpec(parameters);
  if (arcs > MAX_ARCS) {
    throw new MqssspError(
      "LIMIT_EXCEEDED",
      `${name} would have about ${formatCount(arcs)} arcs, but the limit is ${formatCount(MAX_ARCS)}`,
    );
  }
  requireMemory(bytesNeeded(nodes, arcs), `generating ${name}`);
}

/** 0 stands for the calling thread. */
function chooseThreads({ nodes, degree }: RhgParameters, threads: number | undefined): number {
  if (threads !== undefined) return checkThreads(threads);
  return nodes * (1 + degree) < SMALL_GRAPH_SIZE ? 0 : Math.min(availableCpus(), blockCount(nodes));
}

const blocksPerBatch = ({ degree }: RhgParameters): number => Math.ceil(BATCH_WORK / (BLOCK_NODES * (1 + degree)));

async function placePoints(parameters: RhgParameters, runner: TaskRunner): Promise<Block[]> {
  const disk = createDisk(parameters);
  const batchSize = blocksPerBatch(parameters);
  const toSurvey = Array.from({ length: blockCount(disk.nodes) }, (_, index) => ({ disk, index }));
  const blocks = layOutBlocks(
    disk,
    await runner.map(SURVEY, toSurvey, { stage: "drawing points", batchSize }),
    runner.threads,
  );
  await runner.map(PLACE, blocks, { stage: "placing points", batchSize });
  return blocks;
}

async function joinPoints(parameters: RhgParameters, blocks: Block[], runner: TaskRunner): Promise<Csr> {
  const batchSize = blocksPerBatch(parameters);
  const arcsByBlock = new BigInt64Array(allocateShared(8 * blocks.length));
  const toCount = blocks.map((block) => ({ block, arcsByBlock }));
  await runner.map(COUNT, toCount, { stage: "counting arcs", batchSize });
  const firstArc = [0];
  for (const arcs of arcsByBlock) firstArc.push(firstArc[firstArc.length - 1] + Number(arcs));
  const arcCount = firstArc[blocks.length];
  // A few hubs can put the true count well above the expected one.
  requireRoom(parameters, arcCount);
  const csr = allocateCsr(parameters.nodes, arcCount, "int32");
  const toWrite = blocks.map((block, index) => {
    return { block, memory: csr.memory, firstArc: firstArc[index], endArc: firstArc[index + 1] };
  });
  await runner.map(WRITE, toWrite, { stage: "writing arcs", batchSize });
  return csr;
}

/**
 * A threshold random hyperbolic graph, with an arc each way for every edge and the distances as integer weights.
 * Nodes are numbered from 1 by angle, starting at the most central point. One seed always gives the same graph.
 */
export async function generateRhg(options: RhgOptions): Promise<Graph> {
  checkOptions(options, {
    nodes: "number",
    degree: "number",
    gamma: "number",
    seed: "number",
    threads: "number",
    signal: "signal",
    onProgress: "function",
  });
  const parameters = resolveParameters(options);
  const expectedArcs = Math.round(parameters.nodes * parameters.degree);
  requireRoom(parameters, expectedArcs);
  options.signal?.throwIfAborted();
  const threads = chooseThreads(parameters, options.threads);
  const callerWorks = threads === 2 && parameters.nodes + expectedArcs < SHORT_JOB_SIZE;
  const bytes = bytesNeeded(parameters.nodes, expectedArcs);
  const runner = await TaskRunner.start(callerWorks ? 1 : threads, bytes, options, callerWorks);
  try {
    const blocks = await placePoints(parameters, runner);
    const csr = await joinPoints(parameters, blocks, runner).finally(() => releaseGenerator(blocks[0].points.store));
    return new Graph({ name: formatRhgSpec(parameters), csr, ids: new NumberedIds(parameters.nodes) });
  } finally {
    await runner.close();
  }
}
