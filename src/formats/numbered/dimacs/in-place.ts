/*
 * Reads a DIMACS file that comes as a stream, such as a gzipped one, straight into the graph that its problem line
 * promises. zlib has a thread of its own, so this one parses while it inflates, and the workers start meanwhile.
 */
import { setImmediate } from "node:timers/promises";
import { BlockLists, spareArcs } from "../../../graph/construction/block-lists.js";
import { type Csr, csrBytes } from "../../../graph/csr.js";
import { copyBytes } from "../../../threads/memory.js";
import { TaskRunner } from "../../../threads/runner.js";
import type { ReadOptions } from "../../read-options.js";
import { checkCount } from "../../text/line-scanner.js";
import { planRanges } from "../../text/ranges.js";
import { SORT, sortPlaced } from "../../text/rows/parallel.js";
import { RowReader } from "../../text/rows/row-reader.js";
import { allocateTarget } from "../../text/rows/scratch.js";
import type { RowForm } from "../../text/rows/usual-rows.js";
import { wholeLinesLength } from "../../text/text-input.js";
import type { DimacsParser, ProblemLine } from "./parser.js";

const USUAL_LINE_BYTES = 20;

/** Copies the lines into `text`, as many at a time as fit. A longer line stays where it is, with all that follow it. */
function* through(text: Buffer, block: Buffer): Generator<Buffer> {
  for (let rest = block; rest.length > 0; ) {
    const length = rest.length <= text.length ? rest.length : wholeLinesLength(rest.subarray(0, text.length));
    copyBytes(rest, 0, text, 0, length);
    yield length > 0 ? text.subarray(0, length) : rest;
    rest = rest.subarray(length || rest.length);
  }
}

/** Returns whether the lists hold all arcs. Otherwise the parser does, which takes over at a batch that they refuse. */
async function fill(lists: BlockLists, reader: RowReader, blocks: AsyncIterable<Buffer>, parser: DimacsParser) {
  const { scanner, arcs } = parser;
  const addAll = (lines: Buffer): boolean => {
    let rest = lines;
    if (parser.problem) {
      rest = reader.read(lines);
      if (lists.add(reader.batch)) {
        scanner.line += reader.batch.count;
        parser.arcLines += reader.batch.count;
      } else rest = lines;
    }
    parser.parse(rest);
    return lists.take(arcs);
  };
  let isInPlace = true;
  for await (const block of blocks) {
    for (const lines of through(reader.text, block)) {
      if (isInPlace) isInPlace = addAll(lines);
      else parser.parse(lines);
      // zlib starts each chunk from this thread's event loop, and would stand still for the rest of the block.
      await setImmediate();
    }
  }
  return isInPlace;
}

/** Undefined if the arcs are left with the parser, as they are once a weight is no 32-bit integer. */
export async function readInPlace(
  blocks: AsyncIterable<Buffer>,
  parser: DimacsParser,
  { problem, form }: { problem: ProblemLine; form: RowForm },
  options: ReadOptions,
): Promise<Csr | undefined> {
  const { name } = parser.scanner;
  const { nodeCount, count: arcCount } = problem;
  const { threads } = planRanges(USUAL_LINE_BYTES * arcCount, options.threads);
  const runner = await TaskRunner.start(threads > 1 ? threads : 0, csrBytes(nodeCount, arcCount, "int32"), options);
  try {
    const size = { nodeCount, arcCount, weightType: "int32" } as const;
    const target = allocateTarget(name, size, runner.threads, spareArcs(nodeCount));
    runner.warmUp(SORT);
    const lists = new BlockLists(target.memory);
    if (!(await fill(lists, new RowReader(form, target.kernel, 0), blocks, parser))) return undefined;
    checkCount(name, problem, parser.arcLines);
    return await sortPlaced(runner, target, lists.finish());
  } finally {
    await runner.close();
  }
}
