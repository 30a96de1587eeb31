/**
 * Reads a large uncompressed DIMACS file in byte ranges, and reads it twice: a quick look at the tails tells each range
 * where its arcs belong, and the full parse puts them there. That takes about as long as parking the arcs in between,
 * and half the memory.
 */

import { allocateSort, blockRuns, layOutBlocks } from "../../../graph/construction/block-sort.js";
import { attachCsr, type Csr, csrBytes } from "../../../graph/csr.js";
import type { JobOptions } from "../../../threads/progress.js";
import { TaskRunner } from "../../../threads/runner.js";
import { defineTask } from "../../../threads/task.js";
import { checkCount } from "../../text/line-scanner.js";
import { changedError, cutIntoRanges, endAsCounted, isMissing, TEXT_BYTES_PER_ARC } from "../../text/ranges.js";
import { type ByteRange, countRange, placeRange, type RangeCounts, throwFault } from "./range.js";
import { prepareSite, type Site, sortRun } from "./site.js";

const COUNT = defineTask("formats/numbered/dimacs/range.js", { countRange });
const PLACE = defineTask("formats/numbered/dimacs/range.js", { placeRange });
const SORT = defineTask("formats/numbered/dimacs/site.js", { sortRun });

const sum = (values: Iterable<number>) => [...values].reduce((total, value) => total + value, 0);

const arcsIn = (counts: RangeCounts[]) => sum(counts.map(({ arcsByBlock }) => sum(arcsByBlock)));

/** Undefined if the quick look finds anything amiss. The thorough one throws the file's first fault instead. */
async function countArcs(
  runner: TaskRunner,
  ranges: ByteRange[],
  thorough: boolean,
  site: Site | undefined,
): Promise<RangeCounts[] | undefined> {
  const { name, problem } = ranges[0];
  const inputs = ranges.map((range) => ({ range, tailsOnly: !thorough, desks: site?.desks }));
  const outputs = await runner.map(COUNT, inputs, { stage: "counting arcs", stopsAt: isMissing });
  const counts: RangeCounts[] = [];
  for (const output of outputs) {
    if (output) counts.push(output);
    else if (thorough) throwFault(ranges[counts.length], problem.line + sum(counts.map(({ lines }) => lines)));
    else return undefined;
  }
  const arcLines = site ? arcsIn(counts) : sum(counts.map((count) => count.arcLines));
  if (thorough) checkCount(name, problem, arcLines);
  return arcLines === problem.count ? counts : undefined;
}

/** Undefined if the full parse finds what the count did not. */
async function placeArcs(runner: TaskRunner, ranges: ByteRange[], counts: RangeCounts[], site: Site | undefined) {
  const { name, problem } = ranges[0];
  const weightType = counts.some(({ wide }) => wide) ? "float64" : "int32";
  const { memory, desks, clear }: Site =
    site && weightType === "int32"
      ? site
      : { memory: allocateSort(name, problem.nodeCount, arcsIn(counts), weightType) };
  const parts = counts.map(({ arcsByBlock }) => arcsByBlock);
  const { starts, cursors } = layOutBlocks(parts);
  const inputs = ranges.map((range, index) => ({ range, memory, desks, cursors: cursors[index] }));
  const ends = await runner.map(PLACE, inputs, { stage: "reading", stopsAt: isMissing });
  return endAsCounted(cursors, parts, ends) ? { memory, starts, desks, clear } : undefined;
}

/** The last step, after which the runner's workers may go to a solver. */
export async function sortPlaced(
  runner: TaskRunner,
  { memory, desks, clear }: Site,
  starts: Int32Array,
  rangeBytes: number,
): Promise<Csr> {
  const inputs = blockRuns(memory, starts, rangeBytes / TEXT_BYTES_PER_ARC).map((run) => ({ run, desks }));
  await runner.map(SORT, inputs, { stage: "sorting arcs" });
  clear?.();
  if (desks) await runner.retire();
  return attachCsr(memory.csr);
}

/** `body` is all that follows the problem line. The graph is the same for any `rangeBytes` and any `threads`. */
export async function readInRanges(
  body: ByteRange,
  rangeBytes: number,
  threads: number,
  job: JobOptions,
): Promise<Csr> {
  const ranges = await cutIntoRanges(body, rangeBytes);
  const workers = Math.min(threads, ranges.length);
  const bytes = csrBytes(body.problem.nodeCount, body.problem.count, "int32");
  const runner = await TaskRunner.start(workers > 1 ? workers : 0, bytes, job);
  try {
    for (const thorough of [false, true]) {
      const site = thorough ? undefined : prepareSite(body, runner.threads);
      const counts = await countArcs(runner, ranges, thorough, site);
      const placed = counts && (await placeArcs(runner, ranges, counts, site));
      if (!placed) continue;
      return await sortPlaced(runner, placed, placed.starts, rangeBytes);
    }
    throw changedError(body.name);
  } finally {
    await runner.close();
  }
}
