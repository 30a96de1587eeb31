/**
 * The snapshot format. Every later release must open versions 1 to 3. docs/formats.md describes each field.
 *
 *     | header | firstOut | arcs | ids | edge ids | coordinates | attachments | CRC-32 of all after the header |
 *
 *     0       8         12           16      20     24        28    32          36       40
 *     | magic | version | byte order | nodes | arcs | weights | ids | id detail | CRC-32 |
 *
 * Version 2 is written only for a graph with zones, edge ids or coordinates. Its header goes on:
 *
 *     40      44         48         52              56       60
 *     | zones | contents | edge ids | edge id bytes | CRC-32 |
 *
 * Version 3 is written only for a graph with attachments. Its header goes on to list their arrays:
 *
 *     60       64
 *     | arrays | tag | width | length | tag | width | length | … | CRC-32 |
 */
import { crc32 } from "node:zlib";
import { inputError, type MqssspError } from "../../errors/errors.js";
import { hasMagic } from "../../files/input.js";
import type { WeightType } from "../../graph/csr.js";
import { MAX_ID_BYTES } from "../../graph/ids/text-ids.js";

/** Like PNG's, it shows up a transfer in text mode. */
const MAGIC = "\x89MQG\r\n\x1a\n";
const NEWEST_VERSION = 3;
const BYTE_ORDER_MARK = 0x01020304;
const SWAPPED_BYTE_ORDER_MARK = 0x04030201;

/** The header's fields, counted in 32-bit words. */
const Field = { version: 2, byteOrder: 3, nodes: 4, arcs: 5, weights: 6, ids: 7, idDetail: 8, checksum: 9 } as const;

const Extra = { zones: 10, contents: 11, edgeIds: 12, edgeIdBytes: 13, checksum: 14 } as const;

/** The word that counts the attached arrays, and the words of each that follow it. */
const ARRAY_COUNT = Extra.checksum + 1;
const Entry = { tag: 0, width: 1, length: 2, words: 3 } as const;
const MOST_ARRAYS = 1000;

/** The bits of `contents`. */
const HAS_EDGE_IDS = 1;
const HAS_COORDINATES = 2;

const SHORT_HEADER_BYTES = 4 * (Field.checksum + 1);
const LONG_HEADER_BYTES = 4 * (Extra.checksum + 1);
export const CHECKSUM_BYTES = 4;

/** The header holds a place in each of these lists, so they may only grow at the end. */
const WEIGHT_TYPES: readonly WeightType[] = ["int32", "float64"];
const ID_KINDS = ["numbered", "integer numbers", "integer strings", "text"] as const;

/** By the width of a value, in bytes. */
export const ARRAY_TYPES = { 1: Uint8Array, 4: Int32Array, 8: Float64Array } as const;
export type StoredArray = Uint8Array | Int32Array | Float64Array;

export interface ArrayEntry {
  /** That of its attachment. */
  readonly tag: string;
  readonly width: keyof typeof ARRAY_TYPES;
  readonly length: number;
}

export interface SnapshotHeader {
  readonly nodeCount: number;
  readonly arcCount: number;
  readonly weightType: WeightType;
  readonly idKind: (typeof ID_KINDS)[number];
  /** The first id if they are numbered, and their length in bytes if they are text. */
  readonly idDetail: number;
  /** Absent in version 1. */
  readonly extras?: SnapshotExtras;
}

export interface SnapshotExtras {
  readonly zoneCount: number;
  /** How many different ones there are, and the length of their text. */
  readonly edgeIds?: { readonly count: number; readonly bytes: number };
  readonly hasCoordinates: boolean;
  /** Empty in version 2. */
  readonly arrays: readonly ArrayEntry[];
}

/** The word at which an array's entry starts. After the last comes the list's checksum. */
const entryAt = (index: number): number => ARRAY_COUNT + 1 + Entry.words * index;

export function headerBytes({ extras }: SnapshotHeader): number {
  if (!extras) return SHORT_HEADER_BYTES;
  return extras.arrays.length > 0 ? 4 * entryAt(extras.arrays.length) + CHECKSUM_BYTES : LONG_HEADER_BYTES;
}

export function bytesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

export function damagedError(name: string, cause: string): MqssspError {
  return inputError(name, undefined, `the snapshot is ${cause}; copy it again, or convert the graph anew`);
}

export function unsoundError(name: string): MqssspError {
  return damagedError(name, "damaged: it holds values that no graph can have");
}

/** Judges by the part of the magic number that survives damage to line ends. */
export function isSnapshot(head: Buffer): boolean {
  return hasMagic(head, MAGIC.slice(0, 4));
}

export function encodeHeader(header: SnapshotHeader): Uint8Array {
  const words = new Uint32Array(headerBytes(header) / 4);
  const bytes = bytesOf(words);
  bytes.set(Buffer.from(MAGIC, "latin1"));
  words[Field.version] = header.extras ? (header.extras.arrays.length > 0 ? 3 : 2) : 1;
  words[Field.byteOrder] = BYTE_ORDER_MARK;
  words[Field.nodes] = header.nodeCount;
  words[Field.arcs] = header.arcCount;
  words[Field.weights] = WEIGHT_TYPES.indexOf(header.weightType);
  words[Field.ids] = ID_KINDS.indexOf(header.idKind);
  words[Field.idDetail] = header.idDetail;
  words[Field.checksum] = crc32(words.subarray(0, Field.checksum));
  if (!header.extras) return bytes;
  const { zoneCount, edgeIds, hasCoordinates, arrays } = header.extras;
  words[Extra.zones] = zoneCount;
  words[Extra.contents] = (edgeIds ? HAS_EDGE_IDS : 0) | (hasCoordinates ? HAS_COORDINATES : 0);
  words[Extra.edgeIds] = edgeIds?.count ?? 0;
  words[Extra.edgeIdBytes] = edgeIds?.bytes ?? 0;
  words[Extra.checksum] = crc32(words.subarray(Extra.zones, Extra.checksum));
  if (arrays.length === 0) return bytes;
  words[ARRAY_COUNT] = arrays.length;
  for (const [index, { tag, width, length }] of arrays.entries()) {
    bytes.set(Buffer.from(tag, "latin1"), 4 * (entryAt(index) + Entry.tag));
    words[entryAt(index) + Entry.width] = width;
    words[entryAt(index) + Entry.length] = length;
  }
  words[entryAt(arrays.length)] = crc32(words.subarray(ARRAY_COUNT, entryAt(arrays.length)));
  return bytes;
}

function decodeArrays(name: string, head: Buffer, words: Uint32Array): ArrayEntry[] {
  const count = words[ARRAY_COUNT];
  const end = entryAt(count);
  if (count <= MOST_ARRAYS && head.length < 4 * end + CHECKSUM_BYTES) throw damagedError(name, "cut off in its header");
  if (count === 0 || words[end] !== crc32(words.subarray(ARRAY_COUNT, end)))
    throw damagedError(name, "damaged in its header");
  return Array.from({ length: count }, (_, index) => {
    const at = entryAt(index);
    const width = words[at + Entry.width];
    if (width !== 1 && width !== 4 && width !== 8) throw damagedError(name, "damaged in its header");
    return { tag: head.toString("latin1", 4 * at, 4 * at + 4), width, length: words[at + Entry.length] };
  });
}

function decodeExtras(name: string, head: Buffer, words: Uint32Array): SnapshotExtras {
  const [zoneCount, contents] = [words[Extra.zones], words[Extra.contents]];
  const edgeIds = { count: words[Extra.edgeIds], bytes: words[Extra.edgeIdBytes] };
  const isSound =
    words[Extra.checksum] === crc32(words.subarray(Extra.zones, Extra.checksum)) &&
    zoneCount <= words[Field.nodes] &&
    contents <= (HAS_EDGE_IDS | HAS_COORDINATES) &&
    Math.max(edgeIds.count, edgeIds.bytes) <= MAX_ID_BYTES;
  if (!isSound) throw damagedError(name, "damaged in its header");
  return {
    zoneCount,
    edgeIds: contents & HAS_EDGE_IDS ? edgeIds : undefined,
    hasCoordinates: (contents & HAS_COORDINATES) !== 0,
    arrays: words[Field.version] > 2 ? decodeArrays(name, head, words) : [],
  };
}

export function decodeHeader(name: string, head: Buffer): SnapshotHeader {
  const refuse = (cause: string) => inputError(name, undefined, cause);
  if (!isSnapshot(head)) throw refuse("the file is not a snapshot: it lacks the magic number");
  if (head.length < SHORT_HEADER_BYTES) throw damagedError(name, "cut off in its header");
  if (!hasMagic(head, MAGIC)) throw damagedError(name, "damaged in its magic number, as by a transfer in text mode");
  const words = new Uint32Array(entryAt(MOST_ARRAYS) + 1);
  bytesOf(words).set(head.subarray(0, words.byteLength));
  if (words[Field.byteOrder] === SWAPPED_BYTE_ORDER_MARK) {
    throw refuse("the snapshot is from a machine of the other byte order; convert the graph anew on this one");
  }
  const version = words[Field.version];
  if (version > NEWEST_VERSION) {
    throw refuse(
      `the snapshot has version ${version}, newer than the version ${NEWEST_VERSION} that this release reads; upgrade`,
    );
  }
  const weightType = WEIGHT_TYPES.at(words[Field.weights]);
  const idKind = ID_KINDS.at(words[Field.ids]);
  const intact = words[Field.checksum] === crc32(words.subarray(0, Field.checksum));
  if (!intact || version === 0 || !weightType || !idKind) throw damagedError(name, "damaged in its header");
  if (version > 1 && head.length < LONG_HEADER_BYTES) throw damagedError(name, "cut off in its header");
  return {
    nodeCount: words[Field.nodes],
    arcCount: words[Field.arcs],
    weightType,
    idKind,
    idDetail: words[Field.idDetail],
    extras: version > 1 ? decodeExtras(name, head, words) : undefined,
  };
}
