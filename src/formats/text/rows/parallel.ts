/**
 * A short cut for a large uncompressed file of usual rows, which is read like a DIMACS file: in byte ranges, on all
 * threads, once to count and once to place the arcs. It knows no errors. At the first row of another kind it gives up,
 * and its caller reads the file from the start.
 */

import { allocateSort, layOutBlocks, newBlockCounts } from "../../../graph/construction/block-sort.js";
import type { Csr } from "../../../graph/csr.js";
import { freeAddresses } from "../../../threads/host/address-space.js";
import { LinearMemory } from "../../../threads/linear-memory.js";
import type { JobOptions } from "../../../threads/progress.js";
import { TaskRunner } from "../../../threads/runner.js";
import { defineTask } from "../../../threads/task.js";
import { compileWasm } from "../../../threads/wasm-modules.js";
import { sortPlaced } from "../../numbered/dimacs/parallel.js";
import { siteFor } from "../../numbered/dimacs/site.js";
import { LineScanner } from "../line-scanner.js";
import { cutIntoRanges, endAsCounted, isMissing, planRanges } from "../ranges.js";
import { type TextInput, wholeLinesLength } from "../text-input.js";
import { countRows, DESK_BYTES, placeRows, type RowCounts, type RowRange } from "./row-range.js";

const COUNT = defineTask("formats/text/rows/row-range.js", { countRows });
const PLACE = defineTask("formats/text/rows/row-range.js", { placeRows });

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

/** Under a limit on addresses, the little that there is had better go to the graph's own memory. */
function startKernel(threads: number): RowRange["kernel"] {
  const memory =
    freeAddresses() === Number.POSITIVE_INFINITY ? LinearMemory.tryCreate(threads * DESK_BYTES) : undefined;
  return memory && { memory: memory.wasm, module: compileWasm("rows") };
}

async function countAndPlace(runner: TaskRunner, ranges: RowRange[], { countNodes }: RowsToRead, rangeBytes: number) {
  const outputs = await runner.map(
    COUNT,
    ranges.map((range) => ({ range })),
    { stage: "counting arcs", stopsAt: isMissing },
  );
  const counts = outputs.filter((output) => output !== undefined);
  if (counts.length < ranges.length) return undefined;
  const sum = (of: (count: RowCounts) => number) => counts.reduce((total, count) => total + of(count), 0);
  const rows = sum((count) => count.rows);
  const arcs = sum(({ arcsByBlock }) => arcsByBlock.reduce((total, inBlock) => total + inBlock, 0));
  const nodeCount = countNodes({ rows, arcs, largest: Math.max(...counts.map(({ largest }) => largest)) });
  if (nodeCount === undefined) return undefined;

  const { name } = ranges[0];
  const weightType = counts.some(({ isWide }) => isWide) ? "float64" : "int32";
  const site = (weightType === "int32" && siteFor(name, nodeCount, arcs, runner.threads)) || {
    memory: allocateSort(name, nodeCount, arcs, weightType),
  };
  const parts = counts.map(({ arcsByBlock }) => {
    const part = newBlockCounts(nodeCount);
    part.set(arcsByBlock);
    return part;
  });
  const { starts, cursors } = layOutBlocks(parts);
  const inputs = ranges.map((range, index) => ({
    range: { ...range, form: { ...range.form, nodeCount } },
    memory: site.memory,
    cursors: cursors[index],
  }));
  if (!endAsCounted(cursors, parts, await runner.map(PLACE, inputs, { stage: "reading", stopsAt: isMissing })))
    return undefined;
  return { csr: await sortPlaced(runner, site, starts, rangeBytes), rows };
}

/** The graph is the same for any `plan`. */
export async function readRowsInRanges(
  input: TextInput,
  wanted: RowsToRead,
  job: JobOptions & { threads?: number },
  plan = planRanges(input.bytes.file?.size ?? 0, job.threads),
): Promise<{ csr: Csr; rows: number } | undefined> {
  const {
    name,
    bytes: { file },
  } = input;
  const start = findLine(input, wanted.firstLine);
  if (!file || start === undefined) return undefined;
  const cuts = await cutIntoRanges({ path: file.path, name, start, end: file.size }, plan.rangeBytes);
  const workers = Math.min(plan.threads, cuts.length);
  const runner = await TaskRunner.start(workers > 1 ? workers : 0, file.size, job);
  try {
    const shared = { form: wanted.form, commentMarks: wanted.commentMarks, kernel: startKernel(runner.threads) };
    return await countAndPlace(
      runner,
      cuts.map((cut) => ({ ...cut, ...shared })),
      wanted,
      plan.rangeBytes,
    );
  } finally {
    await runner.close();
  }
}
