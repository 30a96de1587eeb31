/** What one thread does with one byte range of a DIMACS file. */
import { fileError, MqssspError } from "../../../errors/errors.js";
import type { ArcBatch } from "../../../graph/construction/arc-list.js";
import { countByBlock, newBlockCounts, placeByBlock, type SortMemory } from "../../../graph/construction/block-sort.js";
import type { OnThread } from "../../../threads/runner.js";
import { LineScanner } from "../../text/line-scanner.js";
import { changedError, type FileRange, readBlocks } from "../../text/ranges.js";
import { placeFault } from "../../text/text-input.js";
import { DimacsParser, type ProblemLine } from "./parser.js";
import { type Desk, type Desks, openDesk } from "./site.js";

/** Whole lines, somewhere after the problem line. */
export interface ByteRange extends FileRange {
  readonly problem: ProblemLine;
  readonly undirected: boolean;
}

export interface RangeCounts {
  /** These two leave out the lines that a desk took. */
  readonly lines: number;
  readonly arcLines: number;
  readonly arcsByBlock: Int32Array;
  /** Whether a weight was seen that is no 32-bit integer. */
  readonly wide: boolean;
}

function parseRange(
  range: ByteRange,
  desk: Desk,
  linesBefore: number,
  tailsOnly: boolean,
  take: (batch: ArcBatch) => void,
) {
  const scanner = new LineScanner(range.name, linesBefore);
  const parser = new DimacsParser(scanner, range.undirected, range.problem);
  let wide = false;
  try {
    for (const block of readBlocks(range, desk.text)) {
      parser.parse(desk.takeUsual(block), tailsOnly);
      wide ||= parser.arcs.weightType === "float64";
      for (const batch of parser.arcs.drain()) take(batch);
    }
  } catch (error) {
    throw fileError("read", range.name, placeFault(range.name, scanner.line, error));
  }
  return { lines: scanner.line - linesBefore, arcLines: parser.arcLines, wide };
}

/** Throws the range's first fault. Only the thread that has the counts of all earlier ranges knows its line. */
export function throwFault(range: ByteRange, linesBefore: number): never {
  parseRange(range, openDesk(undefined, 0, "countLines", new Int32Array()), linesBefore, false, () => {});
  throw changedError(range.name);
}

function unlessFaulty<Result>(parse: () => Result): Result | undefined {
  try {
    return parse();
  } catch (error) {
    if (error instanceof MqssspError) return undefined;
    throw error;
  }
}

export interface Counting {
  readonly range: ByteRange;
  /** Faults and wide weights may then go unseen. */
  readonly tailsOnly: boolean;
  readonly desks: Desks | undefined;
}

/** Undefined if the range has a fault. */
export function countRange({ range, tailsOnly, desks, thread }: Counting & OnThread): RangeCounts | undefined {
  const desk = openDesk(desks, thread, "countLines", newBlockCounts(range.problem.nodeCount));
  const count = (batch: ArcBatch) => countByBlock(batch, desk.counters);
  const parsed = unlessFaulty(() => parseRange(range, desk, 0, tailsOnly, count));
  return parsed && { ...parsed, arcsByBlock: desk.counters.slice() };
}

export interface Placement {
  readonly range: ByteRange;
  readonly memory: SortMemory;
  readonly cursors: Int32Array;
  readonly desks: Desks | undefined;
}

/** Returns the cursors as they end up. Undefined if the range has a fault, or a weight that `memory` cannot hold. */
export function placeRange({ range, memory, cursors, desks, thread }: Placement & OnThread): Int32Array | undefined {
  const desk = openDesk(desks, thread, "placeLines", cursors);
  const place = (batch: ArcBatch) => placeByBlock(batch, desk.counters, memory);
  const parsed = unlessFaulty(() => parseRange(range, desk, 0, false, place));
  return parsed && (!parsed.wide || memory.csr.weightType === "float64") ? desk.counters.slice() : undefined;
}
