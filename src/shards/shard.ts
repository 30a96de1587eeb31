import { optionError } from "../errors/check.js";
import { quote } from "../errors/text.js";
import { arcBytes } from "../graph/csr.js";
import type { Graph } from "../graph/graph.js";
import { IntegerIds } from "../graph/ids/integer-ids.js";
import type { NodeIds } from "../graph/ids/node-ids.js";
import { TextIds } from "../graph/ids/text-ids.js";

/** Part `index` of `count`, counted from 1. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

export const WHOLE: Shard = { index: 1, count: 1 };

export function parseShard(text: string): Shard {
  const [, index, count] = (/^(\d{1,9})\/(\d{1,9})$/.exec(text) ?? []).map(Number);
  if (index >= 1 && index <= count) return { index, count };
  throw optionError(`--shard must be I/N with I from 1 to N, as in 2/8, not ${quote(text)}`);
}

export const formatShard = ({ index, count }: Shard): string => `${index}/${count}`;

/** Rows, counted from 1, are dealt out in turn, so that the costly end of a sweep does not fall to one shard. */
export const shardOfRow = (row: number, count: number): Shard => ({ index: ((row - 1) % count) + 1, count });

const FINGERPRINT_LENGTH = 16;
/** One update of 2^31 bytes or more would throw. */
const LONGEST_UPDATE = 2 ** 30;

/** Loading node:crypto would slow the start of every run, and few need it. */
const newHash = () => process.getBuiltinModule("node:crypto").createHash("sha256");

/** Tells one job from another, by whatever its rows depend on. */
export function fingerprint(description: unknown): string {
  return newHash().update(JSON.stringify(description)).digest("hex").slice(0, FINGERPRINT_LENGTH);
}

function contentOf(ids: NodeIds): ArrayBufferView[] {
  if (ids instanceof IntegerIds) return [ids.values];
  if (ids instanceof TextIds) return [ids.contents.offsets, ids.contents.bytes];
  // Consecutive numbers follow from the first.
  return ids.count === 0 ? [] : [Buffer.from(String(ids.idAt(0)))];
}

/** By content, since a file's name may differ between machines, and its content may change under one name. */
export function graphFingerprint({ csr, ids, zoneCount }: Graph): string {
  const hash = newHash();
  for (const { buffer, byteOffset, byteLength } of [
    csr.firstOut,
    new DataView(csr.memory.buffer, 0, arcBytes(csr.memory)),
    ...contentOf(ids),
  ]) {
    for (let at = 0; at < byteLength; at += LONGEST_UPDATE) {
      hash.update(new Uint8Array(buffer, byteOffset + at, Math.min(LONGEST_UPDATE, byteLength - at)));
    }
  }
  // Only where there are zones, so that the jobs of other graphs keep their fingerprints.
  if (zoneCount > 0) hash.update(`zones ${zoneCount}`);
  return hash.digest("hex").slice(0, FINGERPRINT_LENGTH);
}
