/* Sums up the distances after a search. Each thread takes a share of the nodes, and looks only at those touched. */
import { HIGH_UNIT, RESULTS, TARGET_COUNT } from "../../kernel/layout.js";
import { unreachedIn } from "../result/distances.js";
import type { Kernel } from "../workspace/kernel-loader.js";
import type { Workspace } from "../workspace/workspace.js";
import { findOverflow, mayOverflow, NO_OVERFLOW } from "./overflow.js";
import type { Branches } from "./paths.js";
import type { GraphProfile } from "./profile.js";

export interface Summary {
  readonly reached: number;
  readonly maxDistance: number;
  readonly checksum: string;
}

export interface SummaryPart {
  reached: number;
  maxDistance: number;
  wholeSum: bigint;
  /** A node whose distance did not fit. With one, the distances are not to be used. */
  overflow: number;
  /** When the share's distances were final, by `process.hrtime`, which all threads share. */
  finishedAt: bigint;
  /** From the first thread, if paths were asked for. */
  branches?: Branches;
}

const CHECKSUM_BITS = 62;

export const wholeChecksum = (sum: bigint): string => String(BigInt.asUintN(CHECKSUM_BITS, sum));

/** A target that was not reached bounds nothing. Only while no thread forgets any distance. */
export function finalBound({ words, distances, layout }: Workspace, maxDistance: number): number {
  const { targetsAt } = layout.sizes;
  let farthest = words[TARGET_COUNT] > 0 ? 0 : Infinity;
  for (let at = targetsAt; at < targetsAt + words[TARGET_COUNT]; at++)
    farthest = Math.max(farthest, distances[words[at]]);
  return farthest < unreachedIn(distances) ? Math.min(farthest, maxDistance) : maxDistance;
}

export interface Share {
  readonly index: number;
  readonly count: number;
}

export const WHOLE: Share = { index: 0, count: 1 };

export function summarizeShare(
  workspace: Workspace,
  kernel: Kernel,
  { index, count }: Share,
  profile: GraphProfile,
  bound: number,
): SummaryPart {
  const { distances, csr } = workspace;
  const forEach = (visit: (from: number, to: number) => void): void => workspace.forEachTouched(index, count, visit);
  if (bound < unreachedIn(distances)) forEach((from, to) => kernel.forgetBeyond(from, to, toKey(workspace, bound)));
  const part = { reached: 0, maxDistance: 0, wholeSum: 0n, overflow: NO_OVERFLOW, finishedAt: process.hrtime.bigint() };
  const results = workspace.countersOf(index).subarray(RESULTS);
  forEach((from, to) => {
    kernel.summarize(from, to);
    part.reached += results[0];
    part.maxDistance = Math.max(part.maxDistance, results[1]);
    if (profile.allWhole) part.wholeSum += BigInt(results[2]) * BigInt(HIGH_UNIT) + BigInt(results[3]);
  });
  if (!mayOverflow(distances, profile, part.maxDistance, bound)) return part;
  forEach((from, to) => {
    if (part.overflow === NO_OVERFLOW) part.overflow = findOverflow(csr, distances, profile, { from, to }, bound);
  });
  return { ...part, finishedAt: process.hrtime.bigint() };
}

/** The largest key that is no more than `distance`. */
export function toKey({ memory, distances }: Workspace, distance: number): number {
  return memory.distanceType === "int32" ? Math.min(unreachedIn(distances), Math.floor(distance)) : distance;
}

/** Whole distances are summed exactly, modulo 2^62. Fractions are summed in node order, so every run agrees. */
export function joinParts(workspace: Workspace, kernel: Kernel, parts: SummaryPart[], profile: GraphProfile): Summary {
  let fractionalSum = 0;
  if (!profile.allWhole) {
    workspace.forEachTouched(0, 1, (from, to) => {
      fractionalSum = kernel.addInOrder(from, to, fractionalSum);
    });
  }
  const wholeSum = parts.reduce((sum, part) => sum + part.wholeSum, 0n);
  return {
    reached: parts.reduce((sum, part) => sum + part.reached, 0),
    maxDistance: Math.max(...parts.map((part) => part.maxDistance)),
    checksum: profile.allWhole ? wholeChecksum(wholeSum) : String(fractionalSum),
  };
}
