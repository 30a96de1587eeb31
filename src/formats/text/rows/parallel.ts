/**
 * A short cut for a large uncompressed file of usual rows. All threads read it in byte ranges, and read it twice: a
 * count tells each range where its arcs belong, and the full parse puts them there. It knows no errors. At the first
 * row of another kind it gives up, and its caller reads the file from the start.
 */
import { blockRuns, layOutBlocks, newBlockCounts } from "../../../graph/construction/block-sort.js";
import { attachCsr, type Csr, type WeightType } from "../../../graph/csr.js";
import type { JobOptions } from "../../../threads/progress.js";
import { TaskRunner } from "../../../threads/runner.js";
import { defineTask } from "../../../threads/task.js";
import { LineScanner } from "../line-scanner.js";
import { cutIntoRanges, planRanges } from "../ranges.js";
import { type TextInput, wholeLinesLength } from "../text-input.js";
import { countRows, placeRows, type RowCounts, type RowRange, sortRun } from "./row-range.js";
import { allocateTarget, startKernel, type Target } from "./scratch.js";

const TASKS = "formats/text/rows/row-range.js";
const COUNT = defineTask(TASKS, { countRows });
const PLACE = defineTask(TASKS, { placeRows });
export const SORT = defineTask(TASKS, { sortRun });

/** Arcs and nodes together. Sorting that many takes about as long as parsing a range. */
const SORT_RUN_SIZE = 2 ** 20;

export interface RowsToRead extends Pick<RowRange, "form" | "commentMarks"> {
  readonly firstLine: number;
  /** How many nodes the graph is to have, or undefined to give up. `largest` is the largest index in the rows. */
  countNodes(found: { rows: number; arcs: number; largest: number }): number | undefined;
}

/** Where a line starts, if that is within the head of the file. */
function findLine({ name, bytes: { head } }: TextInput, line: number): number | undefined {
  const scanner = new LineScanner(name);
  for (scanner.load(head.subarray(0, wholeLinesLength(head))); scanner.beginLine(); scanner.endLine()) {
    if (scanner.line === line) return scanner.at;
  }
  return undefined;
}

/** The last step, after which the runner's workers may go to a solver. `starts` has each block's first arc. */
export async function sortPlaced(
  runner: TaskRunner,
  { memory, kernel, release }: Target,
  starts: Int32Array,
): Promise<Csr> {
  const inputs = blockRuns(memory, starts, SORT_RUN_SIZE).map((run) => ({ run, kernel }));
  await runner.map(SORT, inputs, { stage: "sorting arcs" });
  release?.();
  if (kernel) await runner.retire();
  return attachCsr(memory.csr);
}

async function placeAndSort(
  runner: TaskRunner,
  ranges: RowRange[],
  counts: RowCounts[],
  size: { nodeCount: number; arcCount: number; weightType: WeightType },
): Promise<Csr | undefined> {
  const { nodeCount, weightType } = size;
  const target = allocateTarget(ranges[0].name, size, runner.threads);
  const parts = counts.map(({ arcsByBlock }) => {
    const part = newBlockCounts(nodeCount);
    part.set(arcsByBlock);
    return part;
  });
  const { starts, cursors } = layOutBlocks(parts);
  const inputs = ranges.map((range, index) => ({
    range: { ...range, form: { ...range.form, nodeCount }, kernel: target.kernel ?? range.kernel },
    memory: target.memory,
    cursors: cursors[index],
  }));
  const ends = await runner.map(PLACE, inputs, { stage: "reading", stopsAt: (end) => !(end instanceof Int32Array) });
  if (weightType === "int32" && ends.includes("wide")) {
    return placeAndSort(runner, ranges, counts, { ...size, weightType: "float64" });
  }
  const endsAsCounted = (start: Int32Array, range: number) =>
    start.every((arc, block) => arc + parts[range][block] === ends[range]?.[block]);
  return cursors.every(endsAsCounted) ? sortPlaced(runner, target, starts) : undefined;
}

async function readRanges(runner: TaskRunner, ranges: RowRange[], { form, countNodes }: RowsToRead) {
  const inputs = ranges.map((range) => ({ range, tailsOnly: form.letter !== undefined && !form.undirected }));
  const outputs = await runner.map(COUNT, inputs, { stage: "counting arcs", stopsAt: (output) => !output });
  const counts = outputs.filter((output) => output !== undefined);
  if (counts.length < ranges.length) return undefined;
  const sum = (of: (count: RowCounts) => number) => counts.reduce((total, count) => total + of(count), 0);
  const rows = sum((count) => count.rows);
  const arcCount = sum(({ arcsByBlock }) => arcsByBlock.reduce((total, inBlock) => total + inBlock, 0));
  const nodeCount = countNodes({ rows, arcs: arcCount, largest: Math.max(...counts.map(({ largest }) => largest)) });
  if (nodeCount === undefined) return undefined;
  const weightType = counts.some(({ isWide }) => isWide) ? "float64" : "int32";
  const csr = await placeAndSort(runner, ranges, counts, { nodeCount, arcCount, weightType });
  return csr && { csr, rows };
}

/** The graph is the same for any `plan`. */
export async function readRowsInRanges(
  input: TextInput,
  wanted: RowsToRead,
  job: JobOptions & { threads?: number },
  plan = planRanges(input.bytes.file?.size ?? 0, job.threads),
): Promise<{ csr: Csr; rows: number } | undefined> {
  const { file } = input.bytes;
  const start = findLine(input, wanted.firstLine);
  if (!file || start === undefined) return undefined;
  const cuts = await cutIntoRanges({ path: file.path, name: input.name, start, end: file.size }, plan.rangeBytes);
  const workers = Math.min(plan.threads, cuts.length);
  const runner = await TaskRunner.start(workers > 1 ? workers : 0, file.size / 2, job);
  try {
    const shared = { form: wanted.form, commentMarks: wanted.commentMarks, kernel: startKernel(runner.threads) };
    const ranges = cuts.map((cut) => ({ ...cut, ...shared }));
    return await readRanges(runner, ranges, wanted);
  } finally {
    await runner.close();
  }
}
