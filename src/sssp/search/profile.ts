/* What a solver finds out about its graph, once: from samples at first, and then in a survey of every arc. */
import type { Csr } from "../../graph/csr.js";
import { NO_SWEEP, PULL, PUSH, RESULTS } from "../../kernel/layout.js";
import { Random } from "../../random/random.js";
import type { Kernel } from "../workspace/kernel-loader.js";
import type { Workspace } from "../workspace/workspace.js";
import { type Fingerprint, isSymmetric, readFingerprint, startFingerprint } from "./symmetry.js";

export interface GraphProfile {
  readonly smallest: number;
  readonly largest: number;
  readonly allWhole: boolean;
  /** About `LIGHT_ARCS` arcs out of a node are no heavier. As a quantile, it is deaf to a few closed roads. */
  readonly light: number;
  readonly hasHubs: boolean;
  /** Whether most arcs join nodes with nearby numbers. */
  readonly isLocal: boolean;
  /** The kinds of sweep that may pay. */
  readonly sweepKinds: number;
  /** How far ahead of the search its horizon is set. Infinity for none. */
  readonly horizonSpan: number;
}

/** One thread's part of the survey. */
export interface Survey {
  smallest: number;
  largest: number;
  fractions: number;
  fingerprint?: Fingerprint;
}

const SAMPLE_SIZE = 4096;
const NODE_SAMPLE_SIZE = 64;
const LIGHT_ARCS = 1.3;
const LARGEST_LIGHT_SHARE = 0.5;

/** A graph has hubs if this share of its arcs lead to nodes with this many times the mean degree. */
const HUB_SHARE = 0.1;
const HUB_FACTOR = 8;
/** With fewer arcs a node, scanning them costs too little for a sweep to save anything. */
const LEAST_MEAN_DEGREE = 3;
/** Without hubs, it takes this many. */
const PULLED_MEAN_DEGREE = 8;

/** Two nodes are near each other if their numbers differ by less than this share of all. */
const NEARBY_SHARE = 1 / 16;
/** The quick test of symmetry looks no further than this for an arc's reverse. */
const MOST_SEARCHED_ARCS = 1024;

/** A horizon is used if at most this share of the offers is expected to fall below it. */
const MOST_NEAR_SHARE = 0.4;
/** So few offers cost little, so in a dense graph the horizon lets this share through and leaves no node open. */
const LEAST_NEAR_SHARE = 1 / 12;

/** Both are in rising order. */
interface ArcSample {
  /** Without the zeros. */
  readonly weights: Float64Array;
  /** Of the nodes that the arcs lead to. */
  readonly degrees: Int32Array;
}

/** Drawing a sample takes milliseconds in code that runs too seldom to be optimised, so it is kept. */
const samples = new WeakMap<object, ArcSample>();

function sampleArcs({ memory, arcCount, arcShift, firstOut, head, weight }: Csr): ArcSample {
  const known = samples.get(memory);
  if (known) return known;
  const random = new Random(0);
  const degrees = new Int32Array(Math.min(arcCount, SAMPLE_SIZE));
  const weights = new Float64Array(degrees.length);
  for (let index = 0; index < degrees.length; index++) {
    const at = (arcCount > SAMPLE_SIZE ? random.below(arcCount) : index) << arcShift;
    weights[index] = weight[at];
    degrees[index] = firstOut[head[at] + 1] - firstOut[head[at]];
  }
  const sample = { weights: weights.sort().subarray(weights.lastIndexOf(0) + 1), degrees: degrees.sort() };
  samples.set(memory, sample);
  return sample;
}

function sampleNodes(nodeCount: number): number[] {
  const random = new Random(0);
  return Array.from({ length: NODE_SAMPLE_SIZE }, () => random.below(nodeCount));
}

const quantile = (sorted: ArrayLike<number>, share: number): number =>
  sorted[Math.floor(share * sorted.length)] ?? Infinity;

export function hasHubs(csr: Csr): boolean {
  const meanDegree = csr.arcCount / csr.nodeCount;
  return meanDegree >= LEAST_MEAN_DEGREE && quantile(sampleArcs(csr).degrees, 1 - HUB_SHARE) >= HUB_FACTOR * meanDegree;
}

function isLocal({ firstOut, head, arcShift, nodeCount }: Csr): boolean {
  const isFar = (tail: number): boolean =>
    firstOut[tail] < firstOut[tail + 1] &&
    Math.abs(head[((firstOut[tail] + firstOut[tail + 1]) >>> 1) << arcShift] - tail) > NEARBY_SHARE * nodeCount;
  return sampleNodes(nodeCount).filter(isFar).length < NODE_SAMPLE_SIZE / 2;
}

/** Whether it is worth testing all arcs for symmetry: the graph has hubs or many arcs, and a few have their reverses. */
export function mayPull(csr: Csr): boolean {
  const { firstOut, head, arcShift, nodeCount } = csr;
  const hasReverse = (tail: number): boolean => {
    if (firstOut[tail] === firstOut[tail + 1]) return true;
    const other = head[firstOut[tail] << arcShift];
    if (firstOut[other + 1] - firstOut[other] > MOST_SEARCHED_ARCS) return true;
    for (let arc = firstOut[other]; arc < firstOut[other + 1]; arc++) if (head[arc << arcShift] === tail) return true;
    return false;
  };
  return (hasHubs(csr) || csr.arcCount >= PULLED_MEAN_DEGREE * nodeCount) && sampleNodes(nodeCount).every(hasReverse);
}

/** Infinity if the sample has only zeros. */
export function lightWeight(csr: Csr): number {
  return quantile(sampleArcs(csr).weights, Math.min(LARGEST_LIGHT_SHARE, (LIGHT_ARCS * csr.nodeCount) / csr.arcCount));
}

/**
 * In a graph that is crossed in few steps, the settled part grows e-fold while the keys advance by a typical node's
 * lightest arc. Five such steps lead from the setting of the horizon to half of the graph, and the rest then shrinks at
 * the same pace. Three more leave a twentieth; the last is that of a poorly connected node, which lags behind.
 */
function horizonSpanOf(csr: Csr): number {
  const { weights, degrees } = sampleArcs(csr);
  const [growing, shrinking] = [0.5, 0.1].map((share) => quantile(weights, 1 / quantile(degrees, share)));
  if (!(3 * shrinking <= quantile(weights, MOST_NEAR_SHARE))) return Infinity;
  return Math.max(7 * growing + shrinking, quantile(weights, LEAST_NEAR_SHARE));
}

/** With keys, which must be the same for all threads, the survey takes the fingerprint of symmetry too. */
export interface SurveyRequest {
  readonly fingerprintKeys: readonly bigint[] | undefined;
}

/** Takes stretches of nodes until none is left. */
export function survey(
  workspace: Workspace,
  kernel: Kernel,
  thread: number,
  { fingerprintKeys }: SurveyRequest,
): Survey {
  const results = workspace.countersOf(thread).subarray(RESULTS);
  const found: Survey = { smallest: Infinity, largest: 0, fractions: 0 };
  if (fingerprintKeys) startFingerprint(kernel, fingerprintKeys);
  for (const [from, to] of workspace.takeStretches(0)) {
    kernel.surveyWeights(from, to);
    found.largest = Math.max(found.largest, results[0]);
    found.fractions += results[1];
    found.smallest = Math.min(found.smallest, results[2]);
    if (fingerprintKeys) kernel.surveySymmetry(from, to);
  }
  return fingerprintKeys ? { ...found, fingerprint: readFingerprint(kernel) } : found;
}

export function profileOf(surveys: readonly Survey[], csr: Csr, maySweep: boolean): GraphProfile {
  const smallest = Math.min(...surveys.map((part) => part.smallest));
  const largest = Math.max(0, ...surveys.map((part) => part.largest));
  const light = lightWeight(csr) < Infinity ? lightWeight(csr) : largest || 1;
  const horizonSpan = maySweep ? horizonSpanOf(csr) : Infinity;
  const fingerprints = surveys.flatMap(({ fingerprint }) => (fingerprint ? [fingerprint] : []));
  const pulls = fingerprints.length > 0 && isSymmetric(fingerprints);
  // Without a horizon, many nodes are known to be final at once only where no arc is much lighter than the others.
  const pushes = maySweep && (horizonSpan < Infinity || 2 * smallest >= light);
  return {
    ...{ smallest, largest, light, horizonSpan },
    allWhole: surveys.every((part) => part.fractions === 0),
    hasHubs: hasHubs(csr),
    isLocal: isLocal(csr),
    sweepKinds: (pulls ? PULL : NO_SWEEP) | (pushes ? PUSH : NO_SWEEP),
  };
}
