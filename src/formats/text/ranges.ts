/** Cuts a large file into byte ranges, for all threads to read. */
import { closeSync, openSync, readSync } from "node:fs";
import { open } from "node:fs/promises";
import { setImmediate } from "node:timers/promises";
import { inputError } from "../../errors/errors.js";
import { MAX_LINE_BYTES } from "../../errors/limits.js";
import { availableCpus } from "../../threads/cpus.js";
import type { JobOptions } from "../../threads/progress.js";
import { asWholeLines, lineTooLong, wholeLinesLength } from "./text-input.js";

/** A thread takes about as long to start as to parse this much. */
const BYTES_PER_THREAD = 2 ** 24;
/** Short enough for even shares, steady progress and a prompt abort. */
const RANGE_BYTES = 2 ** 23;
/** Each range has a count for each block of nodes, which must not outgrow the graph. */
const MOST_RANGES = 1024;
/** How far from a planned cut a line end is looked for. Without one, two ranges stay joined. */
const CUT_WINDOW = 4096;
const ONE_BUFFER_BYTES = 2 ** 18;

/** Whole lines of a file. */
export interface FileRange {
  readonly path: string;
  readonly name: string;
  readonly start: number;
  readonly end: number;
}

export function planRanges(fileBytes: number, mostThreads = availableCpus()): { threads: number; rangeBytes: number } {
  return {
    threads: Math.min(mostThreads, Math.floor(fileBytes / BYTES_PER_THREAD)),
    rangeBytes: Math.max(RANGE_BYTES, Math.ceil(fileBytes / MOST_RANGES)),
  };
}

export async function cutIntoRanges<Range extends FileRange>(body: Range, rangeBytes: number): Promise<Range[]> {
  const cuts = [body.start];
  const window = Buffer.alloc(Math.min(CUT_WINDOW, rangeBytes));
  const file = await open(body.path);
  try {
    for (let position = body.start + rangeBytes; position + window.length < body.end; position += rangeBytes) {
      const { bytesRead } = await file.read(window, 0, window.length, position);
      const length = wholeLinesLength(window.subarray(0, bytesRead));
      if (length > 0) cuts.push(position + length);
    }
  } finally {
    await file.close();
  }
  return cuts.map((start, index) => ({ ...body, start, end: cuts[index + 1] ?? body.end }));
}

export function* readBlocks({ path, name, start, end }: FileRange, text: Buffer): Generator<Buffer> {
  const file = openSync(path, "r");
  try {
    let buffer = text;
    for (let position = start; position < end; ) {
      const bytes = buffer.subarray(0, end - position);
      if (readSync(file, bytes, 0, bytes.length, position) < bytes.length)
        throw inputError(name, undefined, "the file changed while it was being read");
      const isLast = position + bytes.length === end;
      const length = isLast ? bytes.length : wholeLinesLength(bytes);
      position += length;
      if (length > 0) yield isLast ? asWholeLines(bytes) : bytes.subarray(0, length);
      else if (buffer.length < MAX_LINE_BYTES) buffer = Buffer.allocUnsafeSlow(2 * buffer.length);
      else throw lineTooLong(MAX_LINE_BYTES);
    }
  } finally {
    closeSync(file);
  }
}

/** A whole file through one buffer, which stays in the cache. Each block is overwritten after a call of `letGo`. */
export async function* readThroughOneBuffer(
  { name, path, size }: { name: string; path: string; size: number },
  job: JobOptions,
  letGo: () => void,
): AsyncGenerator<Buffer> {
  let done = 0;
  for (const block of readBlocks({ path, name, start: 0, end: size }, Buffer.allocUnsafeSlow(ONE_BUFFER_BYTES))) {
    yield block;
    letGo();
    done = Math.min(done + block.length, size);
    job.onProgress?.({ stage: "reading", done, total: size });
    await setImmediate();
    job.signal?.throwIfAborted();
  }
}
