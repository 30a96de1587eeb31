import { pipeline, Readable } from "node:stream";
import { createGzip } from "node:zlib";
import { checkChoice, checkOptions, optionError } from "../errors/check.js";
import { printable, quote } from "../errors/text.js";
import { type Chunks, writeOutputFile } from "../files/output-file.js";
import { type Graph, requireGraph } from "../graph/graph.js";
import type { JobOptions } from "../threads/progress.js";
import type { Format } from "./format.js";
import { FORMATS, formatOfName, OUTPUT_FORMATS, type OutputFormat } from "./formats.js";

export { OUTPUT_FORMATS, type OutputFormat };

export interface SaveOptions extends JobOptions {
  /** By default it follows from the name. A name that ends in .gz is compressed in any case. */
  format?: OutputFormat | undefined;
  /** Text for the comment lines at the top of a DIMACS file. The other formats have no place for it. */
  comment?: string | undefined;
  /** Hears what the format cannot keep. */
  onNotice?: ((message: string) => void) | undefined;
}

/** Several times as fast as the default level, for files about a tenth larger. */
const GZIP_LEVEL = 3;

/** The format that `saveGraph` would write. Throws if there is none, and touches no file. */
export function resolveOutputFormat(path: string, format?: string): OutputFormat {
  if (typeof path !== "string" || path === "" || path === "-" || path.includes("\0")) {
    throw optionError(`the output must be the name of a file, not ${quote(path)}`);
  }
  if (format !== undefined) return checkChoice("the output format", format, OUTPUT_FORMATS);
  const named = OUTPUT_FORMATS.find((candidate) => candidate === formatOfName(path));
  if (named) return named;
  const endings = OUTPUT_FORMATS.map((name) => FORMATS[name].extensions[0]);
  throw optionError(
    `cannot tell what to write from the name ${printable(path)}; end it in ${endings.slice(0, -1).join(", ")} or ${endings.at(-1)}, with or without .gz`,
  );
}

const COPY_BYTES = 2 ** 20;

/** The stream reads ahead, while a chunk's memory may be reused. */
async function* copiesOf(chunks: Chunks): AsyncGenerator<string | Uint8Array> {
  for await (const chunk of chunks) {
    if (typeof chunk === "string") yield chunk;
    else for (let at = 0; at < chunk.length; at += COPY_BYTES) yield Buffer.from(chunk.subarray(at, at + COPY_BYTES));
  }
}

async function* gzip(chunks: Chunks): AsyncGenerator<Uint8Array> {
  // The pipeline's errors come out of its last stream.
  yield* pipeline(
    Readable.from(copiesOf(chunks)),
    createGzip({ level: GZIP_LEVEL, chunkSize: 2 ** 18 }),
    () => undefined,
  );
}

/** @internal Compressed if the name ends in .gz. */
export const packedFor = (path: string, chunks: Chunks): Chunks => (/\.gz$/i.test(path) ? gzip(chunks) : chunks);

function* lossesOf({ zoneCount, edgeIds, coordinates, shapes, hierarchy }: Graph): Generator<string> {
  if (zoneCount > 0) yield "the zones are saved as ordinary nodes, so routes in this file may pass through them";
  if (edgeIds) yield "the edge ids or keys are not saved";
  if (coordinates) yield `the coordinates ${shapes ? "and shapes " : ""}are not saved`;
  if (hierarchy) yield "the index and its shortcuts are not saved";
}

/** Writes the whole file or none: after a failure or an abort, `path` is as it was. */
export async function saveGraph(graph: Graph, path: string, options: SaveOptions = {}): Promise<void> {
  checkOptions(options, {
    format: "string",
    comment: "string",
    onNotice: "function",
    onProgress: "function",
    signal: "signal",
  });
  requireGraph("saveGraph", graph);
  const format = resolveOutputFormat(path, options.format);
  const notify = (message: string) => options.onNotice?.(`${printable(path)}: ${message}`);
  if (format !== "snapshot") for (const loss of lossesOf(graph)) notify(`${loss}; only a snapshot (.mqg) keeps them`);
  const chunks = (await (FORMATS[format] as Required<Format>).writer())(graph, { ...options, notify });
  await writeOutputFile(path, packedFor(path, chunks), options.signal);
}
