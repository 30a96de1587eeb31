import { on } from "node:events";
import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import { addAbortSignal, pipeline, type Readable } from "node:stream";
import { createGunzip, createInflateRaw } from "node:zlib";
import { optionError } from "../errors/check.js";
import { recogniseCopies } from "../errors/copies.js";
import { type ErrorCode, fileError, inputError, isError, MqssspError } from "../errors/errors.js";
import { printable, quote } from "../errors/text.js";
import type { JobOptions } from "../threads/progress.js";

export const CHUNK_BYTES = 2 ** 20;
const HEAD_BYTES = 2 ** 16;
/** How far decompression, which has a thread of its own, may run ahead of parsing. */
const CHUNKS_AHEAD = 8;

const GZIP_MAGIC = "\x1f\x8b";
/** The second starts an archive with nothing in it. */
const ZIP_MAGICS = ["PK\x03\x04", "PK\x05\x06"];

export const SHAPEFILE = "a shapefile; convert it with GDAL, as in ogr2ogr -t_srs EPSG:4326 roads.geojson roads.shp";

const FOREIGN_CONTAINERS: readonly (readonly [offset: number, magic: string, advice: string])[] = [
  [0, ZIP_MAGICS[0], "a zip archive or a spreadsheet; unpack it, or save it as CSV"],
  [0, "7z\xbc\xaf", "a 7z archive; unpack it first"],
  [0, "Rar!\x1a", "a RAR archive; unpack it first"],
  [0, "\xd0\xcf\x11\xe0", "an Excel workbook; save it as CSV"],
  [0, "PAR1\x15", 'in the Parquet format; save it as CSV, as with pandas.read_parquet(…).to_csv("edges.csv")'],
  [0, "ARROW1\0", 'in the Arrow (Feather) format; save it as CSV, as with pandas.read_feather(…).to_csv("edges.csv")'],
  [0, "\x93NUMPY", 'a .npy array of NumPy; save it as text, as with numpy.savetxt("edges.txt", numpy.load(…))'],
  [0, "\0\0\x27\x0a", SHAPEFILE],
  [
    0,
    "SQLite format 3\0",
    "a GeoPackage or another SQLite database; export a layer, as with ogr2ogr roads.geojson roads.gpkg",
  ],
  [0, "\x89HDF\r\n", "in the HDF5 format; save its edges as CSV"],
  [0, "MATLAB 5.0 MAT", "a MATLAB file; save its matrix as Matrix Market, as with scipy.io.loadmat and mmwrite"],
  [0, "\xe2\x9b\xbe gt", 'in graph-tool\'s own format; save it with graph.save("graph.graphml")'],
  [4, "1AY&SY", "compressed with bzip2; unpack it first"],
  [0, "\xfd7zXZ", "compressed with xz; unpack it first"],
  [0, "\x28\xb5\x2f\xfd", "compressed with zstd; unpack it first"],
  [0, GZIP_MAGIC, "gzipped twice; unpack it once"],
  [257, "ustar\0", "a tar archive; unpack it first"],
  [257, "ustar  \0", "a tar archive; unpack it first"],
];

/** A fault in the bytes themselves. Whoever counts the lines catches it and adds the place. */
export class StreamFault extends MqssspError {
  static {
    recogniseCopies(StreamFault, "StreamFault");
  }

  /** How many lines beyond those handed out so far were still sound. */
  readonly soundLines: number;

  constructor(cause: string, code: ErrorCode = "INVALID_INPUT", soundLines = 0) {
    super(code, cause);
    this.soundLines = soundLines;
  }
}

/** A stream whose start has been looked at. `chunks` yields all of it, from the start, once. */
export interface Peeked {
  readonly head: Buffer;
  /** Whether `head` is all there is. */
  readonly complete: boolean;
  readonly chunks: AsyncIterable<Buffer>;
}

/** The bytes of a file or of standard input, unpacked if they were gzipped. */
export interface Input extends Peeked {
  readonly name: string;
  /** Set if the bytes lie in a regular file just as they are, and so can be read in any order. */
  readonly file?: { readonly path: string; readonly size: number };
}

export function hasMagic(bytes: Buffer, magic: string, offset = 0): boolean {
  return bytes.toString("latin1", offset, offset + magic.length) === magic;
}

export const isZip = ({ head }: Peeked): boolean => ZIP_MAGICS.some((magic) => hasMagic(head, magic));

/** A `StreamFault` within the head is put off until the reader gets there and knows the line. */
export async function peek(source: AsyncIterable<Buffer>): Promise<Peeked> {
  const iterator = source[Symbol.asyncIterator]();
  const parts: Buffer[] = [];
  let complete = false;
  let fault: StreamFault | undefined;
  try {
    for (let length = 0; length <= HEAD_BYTES && !complete; ) {
      const next = await iterator.next();
      if (next.done) complete = true;
      else length += parts[parts.push(next.value) - 1].length;
    }
  } catch (error) {
    if (!(error instanceof StreamFault && parts.some((part) => part.includes("\n")))) throw error;
    fault = error;
  }
  const start = Buffer.concat(parts);
  async function* chunks(): AsyncGenerator<Buffer> {
    yield start;
    if (fault) throw fault;
    yield* { [Symbol.asyncIterator]: () => iterator };
  }
  return { head: start.subarray(0, HEAD_BYTES), complete, chunks: chunks() };
}

/** `streams` collects what must be destroyed in the end. */
export async function* inflate(
  kind: "gzip" | "zip",
  source: AsyncIterable<Buffer>,
  streams: Readable[],
): AsyncGenerator<Buffer> {
  const stream = (kind === "gzip" ? createGunzip : createInflateRaw)({ chunkSize: CHUNK_BYTES });
  streams.push(stream);
  // Unlike the stream's own iterator, this hands out what came before an error. It also reports the pipeline's.
  const options = { close: ["end"], highWaterMark: CHUNKS_AHEAD, lowWaterMark: CHUNKS_AHEAD / 2 };
  const events = on(stream, "data", options);
  pipeline(source, stream, () => undefined);
  try {
    for await (const [chunk] of events) yield chunk;
  } catch (error) {
    if (!(isError(error) && "code" in error && String(error.code).startsWith("Z_"))) throw error;
    const state = error.code === "Z_BUF_ERROR" ? "cut off" : "damaged";
    throw new StreamFault(`the ${kind} data is ${state} (${error.message}); copy or download the file again`);
  }
}

export async function* withProgress(
  source: AsyncIterable<Buffer>,
  total: number | undefined,
  job: JobOptions,
): AsyncGenerator<Buffer> {
  let done = 0;
  for await (const chunk of source) {
    done += chunk.length;
    job.onProgress?.({ stage: "reading", done, total });
    job.signal?.throwIfAborted();
    yield chunk;
  }
}

/** Takes off a layer of gzip, if there is one. */
export async function unpack(raw: Input, streams: Readable[]): Promise<Input> {
  if (!hasMagic(raw.head, GZIP_MAGIC)) return raw;
  return { name: raw.name, ...(await peek(inflate("gzip", raw.chunks, streams))) };
}

export function refuseContainer(input: Input): Input {
  const container = FOREIGN_CONTAINERS.find(([offset, magic]) => hasMagic(input.head, magic, offset));
  if (container) throw inputError(input.name, undefined, `the file is ${container[2]}`);
  return input;
}

async function open(path: string, name: string, job: JobOptions, streams: Readable[]): Promise<Input> {
  const stats = path === "-" ? undefined : await stat(path);
  const file = stats?.isFile() ? { path, size: stats.size } : undefined;
  const source = path === "-" ? process.stdin : createReadStream(path, { highWaterMark: CHUNK_BYTES });
  streams.push(job.signal ? addAbortSignal(job.signal, source) : source);
  return unpack({ name, file, ...(await peek(withProgress(source, file?.size, job))) }, streams);
}

/**
 * Opens `path`, where "-" is standard input, for as long as `read` runs. Every foreseen failure names the file.
 * A zip archive goes to `readZip`, and is refused if there is none.
 */
export async function withInput<Result>(
  path: string,
  job: JobOptions,
  read: (input: Input) => Promise<Result>,
  readZip?: (archive: Input) => Promise<Result>,
): Promise<Result> {
  if (typeof path !== "string" || path === "" || path.includes("\0")) {
    throw optionError(`the path must be the name of a file, or "-" for standard input, not ${quote(path)}`);
  }
  const name = path === "-" ? "standard input" : printable(path);
  const streams: Readable[] = [];
  try {
    job.signal?.throwIfAborted();
    const input = await open(path, name, job, streams);
    return await (readZip && isZip(input) ? readZip(input) : read(refuseContainer(input)));
  } catch (error) {
    job.signal?.throwIfAborted();
    if (error instanceof StreamFault) throw new MqssspError(error.code, `${name}: ${error.message}`);
    throw fileError("read", name, error);
  } finally {
    for (const stream of streams) stream.destroy();
  }
}
