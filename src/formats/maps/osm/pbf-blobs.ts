/**
 * The outer layer of a PBF file: a row of blobs, each packed by itself. The first is the file's header.
 *
 *     | length of the blob's header, 4 bytes, big-endian | its header: type and size | blob | …
 */
import { inflateSync } from "node:zlib";
import { PbfReader } from "pbf";
import { fileError, inputError, isError } from "../../../errors/errors.js";
import { formatCount, quote } from "../../../errors/text.js";
import { historyFault, MapFault } from "./faults.js";

/** The format's own limits. */
const LARGEST_BLOB_HEADER = 2 ** 16;
const LARGEST_BLOB = 2 ** 25;
const LENGTH_BYTES = 4;

/** The numbers of the fields, from the format's fileformat.proto and osmformat.proto. */
const BlobHeader = { type: 1, size: 3 } as const;
const Blob = { raw: 1, rawSize: 2, zlib: 3 } as const;
const OTHER_PACKINGS: Readonly<Record<number, string>> = { 4: "LZMA", 5: "bzip2", 6: "LZ4", 7: "zstd" };
const REQUIRED_FEATURE = 4;

const KNOWN_FEATURES = ["OsmSchema-V0.6", "DenseNodes", "LocationsOnWays", "Sort.Type_then_ID"];

/** Throws what `atBlob` words as damage. */
export function expectSound(isSound: boolean): void {
  if (!isSound) throw new Error("the message does not follow the format");
}

/** Calls `read` for each field up to `end`, and skips those that it leaves unread. */
export function readFields(pbf: PbfReader, end: number, read: (field: number) => void): void {
  expectSound(end <= pbf.length);
  for (let field = pbf.nextField(end); field !== 0; field = pbf.nextField(end)) read(field);
  expectSound(pbf.pos === end);
}

/** Runs `decode`, and gives any fault the place of its blob. The decoder and zlib throw plain errors at damage. */
export function atBlob<Result>(name: string, position: number, decode: () => Result): Result {
  try {
    return decode();
  } catch (error) {
    if (isError(error) && "syscall" in error) throw fileError("read", name, error);
    const cause =
      error instanceof MapFault ? error.message : "the PBF data is damaged; copy or download the file again";
    throw inputError(name, undefined, `byte ${formatCount(position)}: ${cause}`);
  }
}

export function unpackBlob(blob: Uint8Array): Uint8Array {
  const pbf = new PbfReader(blob);
  let raw: Uint8Array | undefined;
  let packed: Uint8Array = blob.subarray(0, 0);
  let size: number | undefined;
  readFields(pbf, blob.length, (field) => {
    if (field === Blob.raw) raw = pbf.readBytes();
    else if (field === Blob.zlib) packed = pbf.readBytes();
    else if (field === Blob.rawSize) size = pbf.readVarint();
    else if (field in OTHER_PACKINGS) {
      const remedy = "rewrite it with osmium cat, which packs with zlib";
      throw new MapFault(`the file is compressed with ${OTHER_PACKINGS[field]}, which is not supported; ${remedy}`);
    }
  });
  if (raw) return raw;
  expectSound((size ?? 0) <= LARGEST_BLOB);
  // With room for all of it, zlib fills one buffer and joins none.
  const bytes = inflateSync(packed, { chunkSize: (size ?? 2 ** 16) + 64, maxOutputLength: LARGEST_BLOB });
  expectSound(bytes.length === (size ?? bytes.length));
  return bytes;
}

function checkFeatures(header: Uint8Array): void {
  const pbf = new PbfReader(header);
  readFields(pbf, header.length, (field) => {
    if (field !== REQUIRED_FEATURE) return;
    const feature = pbf.readString();
    if (feature === "HistoricalInformation") throw historyFault("its objects");
    if (KNOWN_FEATURES.includes(feature)) return;
    throw new MapFault(`the file requires the feature ${quote(feature)}, which is not supported`);
  });
}

function decodeBlobHeader(bytes: Uint8Array): { type: string; size: number } {
  const pbf = new PbfReader(bytes);
  const header = { type: "", size: 0 };
  readFields(pbf, bytes.length, (field) => {
    if (field === BlobHeader.type) header.type = pbf.readString();
    else if (field === BlobHeader.size) header.size = pbf.readVarint();
  });
  // The format would let us skip a blob of another type, but nothing writes one, and damage would lose roads unseen.
  expectSound(/^OSM(Header|Data)$/.test(header.type) && header.size > 0 && header.size <= LARGEST_BLOB);
  return header;
}

/** Yields each blob of data with its place in the stream, and checks the headers among them. */
export async function* dataBlobs(
  name: string,
  chunks: AsyncIterable<Buffer>,
): AsyncGenerator<{ blob: Uint8Array; position: number }> {
  const source = chunks[Symbol.asyncIterator]();
  let rest: Buffer = Buffer.alloc(0);
  let position = 0;
  const has = async (length: number): Promise<boolean> => {
    const parts = [rest];
    for (let held = rest.length; held < length; held += parts[parts.length - 1].length) {
      const next = await source.next();
      if (next.done) return false;
      parts.push(next.value);
    }
    if (parts.length > 1) rest = Buffer.concat(parts);
    return true;
  };
  const take = async (length: number): Promise<Buffer> => {
    if (!(await has(length))) {
      const cause = `the PBF data is cut off in the block at byte ${formatCount(position)}`;
      throw inputError(name, undefined, `${cause}; copy or download the file again`);
    }
    const bytes = rest.subarray(0, length);
    rest = rest.subarray(length);
    position += length;
    return bytes;
  };
  while (await has(1)) {
    const start = position;
    const headerLength = (await take(LENGTH_BYTES)).readUInt32BE();
    atBlob(name, start, () => expectSound(headerLength <= LARGEST_BLOB_HEADER));
    const header = await take(headerLength);
    const { type, size } = atBlob(name, start, () => decodeBlobHeader(header));
    const blob = await take(size);
    if (type === "OSMData") yield { blob, position: position - size };
    else atBlob(name, start, () => checkFeatures(unpackBlob(blob)));
  }
}
