import { createHash } from "node:crypto";
import type { Graph } from "../graph/graph.js";
import { optionError } from "../support/check.js";
import { quote } from "../support/text.js";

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

/** Tells one job from another, by whatever its rows depend on. */
export function fingerprint(description: unknown): string {
  return createHash("sha256").update(JSON.stringify(description)).digest("hex").slice(0, FINGERPRINT_LENGTH);
}

/** By content, since a file's name may differ between machines, and its content may change under one name. */
export function graphFingerprint(graph: Graph): string {
  const hash = createHash("sha256");
  for (const buffer of [graph.csr.memory.firstOut, graph.csr.memory.arcs]) {
    for (let at = 0; at < buffer.byteLength; at += LONGEST_UPDATE) {
      hash.update(new Uint8Array(buffer, at, Math.min(LONGEST_UPDATE, buffer.byteLength - at)));
    }
  }
  return hash.digest("hex").slice(0, FINGERPRINT_LENGTH);
}
