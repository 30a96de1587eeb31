/* Reads and checks the offsets and arcs of a large snapshot on workers, each of which takes a share at a time. */

import { closeSync, openSync, readSync } from "node:fs";
import { crc32 } from "node:zlib";
import { fileError } from "../../errors/errors.js";
import { attachCsr, type Csr, type CsrMemory } from "../../graph/csr.js";
import type { JobOptions } from "../../threads/progress.js";
import { TaskRunner } from "../../threads/runner.js";
import { defineTask } from "../../threads/task.js";
import { joinChecksums } from "./checksum.js";
import { damagedError, unsoundError } from "./layout.js";
import { csrSections } from "./sections.js";

const SHARE_BYTES = 2 ** 23;
/** A step is summed and checked while it is in a core's own cache. */
const STEP_BYTES = 2 ** 18;
/** The first values of a share are judged by those of the share before, and so at the end. Two make one arc. */
const BOUNDARY_VALUES = 2;

interface Source {
  readonly path: string;
  readonly name: string;
  readonly position: number;
}

/** The values `start` up to `end` of a section. */
interface Share extends Source {
  readonly memory: CsrMemory;
  readonly section: number;
  readonly start: number;
  readonly end: number;
  readonly bytes: number;
}

function fill(file: number, target: Buffer, position: number, name: string): void {
  for (let filled = 0; filled < target.length; ) {
    const count = readSync(file, target, filled, target.length - filled, position + filled);
    if (count === 0) throw damagedError(name, "cut off");
    filled += count;
  }
}

let staging: Buffer | undefined;

function copyShare(file: number, { name, position, memory, section, start, end }: Share): number {
  const { values, isSound } = csrSections(attachCsr(memory))[section];
  const width = values.BYTES_PER_ELEMENT;
  staging ??= Buffer.allocUnsafeSlow(STEP_BYTES);
  let checksum = 0;
  for (let from = start; from < end; from += STEP_BYTES / width) {
    const to = Math.min(from + STEP_BYTES / width, end);
    const target = Buffer.from(values.buffer, values.byteOffset + width * from, width * (to - from));
    const bytes = staging.subarray(0, target.length);
    fill(file, bytes, position + width * (from - start), name);
    bytes.copy(target);
    checksum = crc32(bytes, checksum);
    if (!isSound(Math.max(from, start + BOUNDARY_VALUES), to)) throw unsoundError(name);
  }
  return checksum;
}

/** Returns the share's own checksum. */
export function readShare(share: Share): number {
  try {
    const file = openSync(share.path, "r");
    try {
      return copyShare(file, share);
    } finally {
      closeSync(file);
    }
  } catch (error) {
    throw fileError("read", share.name, error);
  }
}

function* sharesOf(source: Source, csr: Csr, shareBytes: number): Generator<Share> {
  let { position } = source;
  for (const [section, { values }] of csrSections(csr).entries()) {
    const step = shareBytes / values.BYTES_PER_ELEMENT;
    for (let start = 0; start < values.length; start += step) {
      const end = Math.min(start + step, values.length);
      const bytes = values.BYTES_PER_ELEMENT * (end - start);
      yield { ...source, position, memory: csr.memory, section, start, end, bytes };
      position += bytes;
    }
  }
}

const READ = defineTask("formats/snapshot/parallel.js", { readShare });

/** Fills `csr` from the source, and returns the checksum of what was read. Progress counts the shares. */
export async function readInShares(
  source: Source,
  csr: Csr,
  threads: number,
  job: JobOptions,
  shareBytes = SHARE_BYTES,
): Promise<number> {
  const shares = [...sharesOf(source, csr, shareBytes)];
  const runner = await TaskRunner.start(threads, 0, job);
  try {
    const checksums = await runner.map(READ, shares, { stage: "reading" });
    const sections = csrSections(csr);
    const hasSoundStart = ({ section, start, end }: Share) =>
      sections[section].isSound(start, Math.min(start + BOUNDARY_VALUES, end));
    if (!shares.every(hasSoundStart)) throw unsoundError(source.name);
    await runner.retire();
    return shares.reduce((checksum, { bytes }, index) => joinChecksums(checksum, checksums[index], bytes), 0);
  } finally {
    await runner.close();
  }
}
