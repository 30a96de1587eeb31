import { fstat } from "node:fs";
import { type FileHandle, open, realpath, rename, rm, stat } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { promisify } from "node:util";
import { optionError } from "../errors/check.js";
import { fileError, MqssspError } from "../errors/errors.js";

export type Chunks = Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>;

/** Far below the 2^31 bytes at which one write fails, and short enough for an abort to be prompt. */
const LONGEST_WRITE = 2 ** 24;

const statOrNothing = (path: string) => stat(path, { bigint: true }).catch(() => undefined);

const STANDARD_INPUT = 0;
const STANDARD_OUTPUTS = [1, 2];

const statOfDescriptor = (descriptor: number) => promisify(fstat)(descriptor, { bigint: true }).catch(() => undefined);

/** Refuses to replace an input, where "-" is standard input, or a log that this process's own output goes to. */
async function refuseFilesInUse(path: string, inputs: readonly string[]): Promise<void> {
  const target = await statOrNothing(path);
  if (!target?.isFile()) return;
  const isTarget = (other: typeof target | undefined): boolean => target.dev === other?.dev && target.ino === other.ino;
  for (const input of inputs) {
    if (isTarget(await (input === "-" ? statOfDescriptor(STANDARD_INPUT) : statOrNothing(input)))) {
      throw optionError(`the output ${path} would overwrite the input ${input}; choose another name`);
    }
  }
  if ((await Promise.all(STANDARD_OUTPUTS.map(statOfDescriptor))).some(isTarget)) {
    throw optionError(`the output ${path} is the file that this command prints to; choose another name`);
  }
}

/** Opens a temporary file beside `path`. A device or a pipe is opened itself, since a rename would replace it. */
async function openBeside(path: string): Promise<{ file: FileHandle; move?: { from: string; to: string } }> {
  const existing = await statOrNothing(path);
  if (existing?.isDirectory()) throw new MqssspError("FILE_ERROR", `cannot write ${path}: it is a folder`);
  if (existing && !existing.isFile()) return { file: await open(path, "w") };
  const to = existing ? await realpath(path) : path;
  const from = join(dirname(to), `.${basename(to).slice(0, 100)}.${crypto.randomUUID().slice(0, 8)}.tmp`);
  return { file: await open(from, "wx", existing && Number(existing.mode)), move: { from, to } };
}

/** Finds out before the long work whether `path` can be written, and that it is none of the `inputs`. */
export async function checkOutputFile(path: string, inputs: readonly string[] = []): Promise<void> {
  await refuseFilesInUse(path, inputs);
  try {
    if ((await statOrNothing(path))?.isFIFO()) return;
    const { file, move } = await openBeside(path);
    await file.close();
    if (move) await rm(move.from);
  } catch (error) {
    throw fileError("write", path, error);
  }
}

async function writeChunks(file: FileHandle, chunks: Chunks, signal?: AbortSignal): Promise<void> {
  for await (const chunk of chunks) {
    const bytes = typeof chunk === "string" ? Buffer.from(chunk) : chunk;
    for (let done = 0; done < bytes.length; ) {
      signal?.throwIfAborted();
      done += (await file.write(bytes.subarray(done, done + LONGEST_WRITE))).bytesWritten;
    }
  }
}

/** Writes a whole file or none: after a failure or an abort, `path` is as it was. A chunk's memory may be reused. */
export async function writeOutputFile(path: string, chunks: Chunks, signal?: AbortSignal): Promise<void> {
  let temporary: string | undefined;
  try {
    const { file, move } = await openBeside(path);
    temporary = move?.from;
    await writeChunks(file, chunks, signal).finally(() => file.close());
    signal?.throwIfAborted();
    if (move) await rename(move.from, move.to);
  } catch (error) {
    if (temporary) await rm(temporary, { force: true });
    throw fileError("write", path, error);
  }
}
