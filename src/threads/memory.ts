import { totalmem } from "node:os";
import { MqssspError } from "../errors/errors.js";
import { option } from "../errors/option-names.js";
import { formatBytes, formatCount } from "../errors/text.js";
import { availableCpus } from "./cpus.js";
import {
  ADDRESSES_PER_THREAD,
  addressesForData,
  freeAddresses,
  HEADROOM,
  processLimits,
} from "./host/address-space.js";
import { controlGroupMemory } from "./host/container.js";

/** What Node takes by itself, and what each worker adds. */
const NODE_BYTES = 50e6;
const THREAD_BYTES = 16e6;
/** V8 surrounds each WebAssembly memory with guard regions, whatever its size. */
const WASM_ADDRESSES = 10 * 2 ** 30;
/** With less, Node's helper threads can take all that is left, and the next growth of the heap ends the process. */
const NODE_ADDRESSES = 1.12e9;
const NARROW_PROCESSORS = ["arm", "ia32", "mips", "mipsel", "ppc", "s390"];
const ADDRESS_LIMIT = "the limit on this process's address space (ulimit -v or -d)";

let groupLimit: number | undefined;

/** The memory of the machine, or of the container if that has less. */
function memoryLimit(): number {
  groupLimit ??= controlGroupMemory();
  return Math.min(totalmem(), process.constrainedMemory() || Infinity, groupLimit);
}

/** There an 8-byte distance could be read half written, and the answer would be wrong. */
function refuseNarrowHost(): void {
  if (!NARROW_PROCESSORS.includes(process.arch)) return;
  throw new MqssspError(
    "LIMIT_EXCEEDED",
    `multiqueue-sssp needs a 64-bit Node.js; this one is 32-bit (${process.arch})`,
  );
}

/** For the start of a command, before Node has done anything that could end it. */
export function requireRoomForNode(): void {
  const { addresses } = processLimits();
  if (addresses >= NODE_ADDRESSES) return;
  const need = `Node itself needs ${formatBytes(NODE_ADDRESSES)}; raise it to 2 GB or more`;
  throw new MqssspError("LIMIT_EXCEEDED", `${ADDRESS_LIMIT} is ${formatBytes(addresses)}, but ${need}`);
}

/** Why a job of `bytes` in all cannot run, if it cannot. */
function shortage(bytes: number): string | undefined {
  const limit = memoryLimit();
  if (bytes + NODE_BYTES > limit) {
    const forNode = bytes > limit ? "" : `, of which Node takes ${formatBytes(NODE_BYTES)}`;
    return `this machine or container has ${formatBytes(limit)}${forNode}`;
  }
  const free = addressesForData();
  if (bytes <= free) return undefined;
  // A part of the job, such as its graph, may be in memory already.
  const room = free + process.memoryUsage().arrayBuffers;
  return bytes <= room ? undefined : `${ADDRESS_LIMIT} leaves ${formatBytes(room)}`;
}

export function fitsInMemory(bytes: number): boolean {
  return shortage(bytes) === undefined;
}

/** Refuses up front what would otherwise end with the system killing the process. */
export function requireMemory(bytes: number, purpose: string): void {
  refuseNarrowHost();
  const cause = shortage(bytes);
  if (cause === undefined) return;
  throw new MqssspError("LIMIT_EXCEEDED", `${purpose} needs about ${formatBytes(bytes)} of memory, but ${cause}`);
}

/** Zeroed shared memory. The system backs a page only once it is touched, so spare capacity is cheap. */
export function allocateShared(bytes: number): SharedArrayBuffer {
  refuseNarrowHost();
  const refusal = `out of memory: cannot allocate another ${formatBytes(bytes)}`;
  if (bytes > addressesForData()) throw new MqssspError("LIMIT_EXCEEDED", `${refusal} within ${ADDRESS_LIMIT}`);
  try {
    return new SharedArrayBuffer(bytes);
  } catch (cause) {
    throw new MqssspError("LIMIT_EXCEEDED", refusal, { cause });
  }
}

/**
 * For stretches that do not overlap. V8 copies shared memory a word at a time, and a byte at a time unless both sides
 * are aligned alike, whereas `fill` calls memcpy.
 */
export function copyBytes(source: Buffer, from: number, target: Buffer, to: number, length: number): void {
  target.fill(source.subarray(from, from + length), to, to + length);
}

/** One Buffer has at most 4 GiB. */
const COPY_LENGTH = 2 ** 22;

/** The same for two arrays of one type and length. */
export function copyArray(source: Int32Array | Float64Array, target: Int32Array | Float64Array): void {
  const bytesOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView) => Buffer.from(buffer, byteOffset, byteLength);
  for (let at = 0; at < source.length; at += COPY_LENGTH) {
    bytesOf(target.subarray(at, at + COPY_LENGTH)).fill(bytesOf(source.subarray(at, at + COPY_LENGTH)));
  }
}

const threadsByMemory = (bytes: number): number => (memoryLimit() - NODE_BYTES - bytes) / THREAD_BYTES;
const threadsByAddresses = (bytes: number): number => (freeAddresses() - HEADROOM - bytes) / ADDRESSES_PER_THREAD;

/** How many of `wanted` new workers fit, perhaps none, beside `bytes` of data that are yet to be allocated. */
export function affordableThreads(wanted: number, bytes = 0): number {
  return Math.max(0, Math.floor(Math.min(wanted, threadsByMemory(bytes), threadsByAddresses(bytes))));
}

/** Refuses more new workers than fit. It is a little laxer than `affordableThreads`, whose answer must stay good. */
export function requireThreads(wanted: number): void {
  const lacksAddresses = threadsByAddresses(-HEADROOM / 2) < wanted;
  if (!lacksAddresses && threadsByMemory(0) >= wanted) return;
  const limit = lacksAddresses ? ADDRESS_LIMIT : "the memory of this machine or container";
  const room = `room for ${formatCount(affordableThreads(wanted))} more worker threads, not ${formatCount(wanted)}`;
  throw new MqssspError("LIMIT_EXCEEDED", `${limit} leaves ${room}; raise the limit or lower ${option("threads")}`);
}

/** Whether a WebAssembly memory for `bytes` would leave room for a thread on each CPU, and for results as large. */
export function hasRoomForWasmMemory(bytes: number): boolean {
  if (freeAddresses() === Infinity) return true;
  return threadsByAddresses(WASM_ADDRESSES + 4 * bytes) >= 2 * availableCpus();
}
