import { type FileHandle, open } from "node:fs/promises";
import { crc32 } from "node:zlib";
import { formatCount } from "../../errors/text.js";
import type { Input } from "../../files/input.js";
import { type Csr, csrBytes } from "../../graph/csr.js";
import { Graph } from "../../graph/graph.js";
import { MAX_ID_BYTES } from "../../graph/ids/text-ids.js";
import { checkGraphSize } from "../../graph/size.js";
import { availableCpus } from "../../threads/cpus.js";
import type { JobOptions, Progress } from "../../threads/progress.js";
import type { ReadOptions } from "../read-options.js";
import {
  bytesOf,
  CHECKSUM_BYTES,
  damagedError,
  decodeHeader,
  encodeHeader,
  headerBytes,
  unsoundError,
} from "./layout.js";
import {
  allocateParts,
  csrSections,
  headerOf,
  restoreParts,
  type Section,
  sectionBytes,
  sectionsOf,
  storedPartsOf,
} from "./sections.js";

/** A piece is checked while it is still in the cache, and while Node's own threads read the next ones. */
const PIECE_BYTES = 2 ** 21;
const READS_AHEAD = 6;
/** A worker takes about as long to start as to read and check this much. */
const BYTES_PER_THREAD = 2 ** 25;

interface Piece {
  readonly bytes: Uint8Array;
  readonly isSound: () => boolean;
}

function* piecesOf(sections: readonly Section[]): Generator<Piece> {
  for (const { values, isSound } of sections) {
    const step = PIECE_BYTES / values.BYTES_PER_ELEMENT;
    for (let start = 0; start < values.length; start += step) {
      const end = Math.min(start + step, values.length);
      yield { bytes: bytesOf(values.subarray(start, end)), isSound: () => isSound(start, end) };
    }
  }
}

async function readAt(file: FileHandle, target: Uint8Array, position: number): Promise<number> {
  const { bytesRead } = await file.read(target, 0, target.length, position);
  if (bytesRead === 0 || bytesRead === target.length) return bytesRead;
  return bytesRead + (await readAt(file, target.subarray(bytesRead), position + bytesRead));
}

/** Fills the targets in order, and yields after each. Stops early where the file does. */
async function* fillFromFile(path: string, start: number, targets: readonly Uint8Array[]): AsyncGenerator<void> {
  const file = await open(path);
  const reads: Promise<number>[] = [];
  try {
    for (let index = 0, position = start; index < targets.length; index++) {
      for (const target of targets.slice(reads.length, index + READS_AHEAD)) {
        const read = readAt(file, target, position);
        // A failure is thrown when the read's turn comes, and must not count as unhandled before.
        read.catch(() => {});
        reads.push(read);
        position += target.length;
      }
      if ((await reads[index]) < targets[index].length) return;
      yield;
    }
  } finally {
    await Promise.allSettled(reads);
    await file.close();
  }
}

async function* fillFromStream(chunks: AsyncIterable<Buffer>, targets: readonly Uint8Array[]): AsyncGenerator<void> {
  let index = 0;
  let filled = 0;
  for await (const chunk of chunks) {
    for (let used = 0; used < chunk.length && index < targets.length; ) {
      const copied = chunk.copy(targets[index], filled, used);
      used += copied;
      filled += copied;
      if (filled < targets[index].length) break;
      index++;
      filled = 0;
      yield;
    }
  }
}

/** How far a snapshot has been read: the bytes of the file, the sections, and their checksum. */
interface Start {
  readonly bytes: number;
  readonly sections: number;
  readonly checksum: number;
}

/** Undefined for a graph that is too small to gain by workers, or one that can only be streamed. */
async function readCsrOnWorkers(
  { name, file }: Input,
  csr: Csr,
  position: number,
  total: number,
  options: ReadOptions,
): Promise<Start | undefined> {
  const bytes = csrBytes(csr.nodeCount, csr.arcCount, csr.memory.weightType);
  const threads = Math.min(options.threads ?? availableCpus(), Math.floor(bytes / BYTES_PER_THREAD));
  if (!file || threads < 2) return undefined;
  const { readInShares } = await import("./parallel.js");
  const onProgress = ({ stage, done, total: shares = done }: Progress) =>
    options.onProgress?.({ stage, done: position + Math.floor((bytes * done) / shares), total });
  const checksum = await readInShares({ path: file.path, name, position }, csr, threads, { ...options, onProgress });
  return { bytes: position + bytes, sections: csrSections(csr).length, checksum };
}

export async function readSnapshot(input: Input, job: ReadOptions): Promise<Graph> {
  const { name, head, file, chunks } = input;
  const header = decodeHeader(name, head);
  const { nodeCount, arcCount } = header;
  const total = headerBytes(header) + sectionBytes(header) + CHECKSUM_BYTES;
  const cutOff = (size: number) =>
    damagedError(name, `cut off: it has ${formatCount(size)} of ${formatCount(total)} bytes`);
  if (file && file.size < total) throw cutOff(file.size);
  if (header.idDetail > MAX_ID_BYTES) throw damagedError(name, "damaged in its header");
  checkGraphSize(name, nodeCount, arcCount, total - csrBytes(nodeCount, arcCount, "int32"));

  const parts = allocateParts(name, header);
  const start = await readCsrOnWorkers(input, parts.csr, headerBytes(header), total, job);
  const pieces = [...piecesOf(sectionsOf(parts).slice(start?.sections))];
  const stored = new Uint32Array(1);
  const pastTheEnd = new Uint8Array(1);
  const targets = [
    new Uint8Array(start ? 0 : headerBytes(header)),
    ...pieces.map(({ bytes }) => bytes),
    bytesOf(stored),
    pastTheEnd,
  ];
  let checksum = start?.checksum ?? 0;
  let index = 0;
  let done = start?.bytes ?? 0;
  for await (const _ of file ? fillFromFile(file.path, done, targets) : fillFromStream(chunks, targets)) {
    const piece: Piece | undefined = pieces[index - 1];
    done += targets[index++].length;
    if (done > total) throw damagedError(name, "damaged: it goes on past its end");
    if (piece && !piece.isSound()) throw unsoundError(name);
    if (piece) checksum = crc32(piece.bytes, checksum);
    if (file) job.onProgress?.({ stage: "reading", done, total });
    job.signal?.throwIfAborted();
  }
  if (done < total) throw damagedError(name, "cut off");
  if (checksum !== stored[0]) throw damagedError(name, "damaged: its checksum does not match");
  return new Graph(restoreParts(name, parts));
}

export function* writeSnapshot(graph: Graph, { onProgress }: JobOptions): Generator<Uint8Array> {
  const parts = storedPartsOf(graph);
  const header = headerOf(parts);
  yield encodeHeader(header);
  let checksum = 0;
  let done = 0;
  for (const { bytes } of piecesOf(sectionsOf(parts))) {
    checksum = crc32(bytes, checksum);
    yield bytes;
    done += bytes.length;
    onProgress?.({ stage: "writing", done, total: sectionBytes(header) });
  }
  yield bytesOf(Uint32Array.of(checksum));
}
