import { randomUUID } from "node:crypto";
import { type FileHandle, open, realpath, rename, rm, stat } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { optionError } from "./check.js";
import { fileError, MqssspError } from "./errors.js";

export type Chunks = Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>;

/** Far below the 2^31 bytes at which one write fails, and short enough for an abort to be prompt. */
const LONGEST_WRITE = 2 ** 24;

const statOrNothing = (path: string) => stat(path, { bigint: true }).catch(() => undefined);

async function refuseInputs(path: string, inputs: readonly string[]): Promise<void> {
  const target = await statOrNothing(path);
  for (const input of inputs) {
    const other = await statOrNothing(input);
    if (target?.isFile() && target.dev === other?.dev && target.ino === other.ino) {
      throw optionError(`the output ${path} would overwrite the input ${input}; choose another name`);
    }
  }
}

/** Opens a temporary file beside `path`. A device or a pipe is opened itself, since a rename would replace it. */
async function openBeside(path: string): Promise<{ file: FileHandle; move?: { from: string; to: string } }> {
  const existing = await statOrNothing(path);
  if (existing?.isDirectory()) throw new MqssspError("FILE_ERROR", `cannot write ${path}: it is a folder`);
  if (existing && !existing.isFile()) return { file: await open(path, "w") };
  const to = existing ? await realpath(path) : path;
  const from = join(dirname(to), `.${basename(to).slice(0, 100)}.${randomUUID().slice(0, 8)}.tmp`);
  return { file: await open(from, "wx", existing && Number(existing.mode)), move: { from, to } };
}

/** Finds out before the long work whether `path` can be written, and that it is none of the `inputs`. */
export async function checkOutputFile(path: string, inputs: readonly string[] = []): Promise<void> {
  await refuseInputs(path, inputs);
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
