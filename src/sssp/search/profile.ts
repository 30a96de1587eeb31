/* What a solver finds out about its graph, once: from samples at first, and then in a survey of every arc. */
import type { Csr } from "../../graph/csr.js";
import { RESULTS, SWEEP_CURSOR } from "../../kernel/layout.js";
import { Random } from "../../random/random.js";
import type { Kernel } from "../workspace/kernel-loader.js";
import type { Workspace } from "../workspace/workspace.js";

export interface GraphProfile {
  readonly largest: number;
  readonly allWhole: boolean;
  /** About `LIGHT_ARCS` arcs out of a node are no heavier. As a quantile, it is deaf to a few closed roads. */
  readonly light: number;
  readonly hasHubs: boolean;
  /** Whether the graph has hubs and is symmetric: every arc has a reverse of the same weight. */
  readonly suitsSweep: boolean;
}

/** One thread's part of the survey. */
export interface Survey {
  largest: number;
  fractions: number;
  /** Two sums of hashes, which cancel over a symmetric graph. */
  imbalance: [number, number];
}

const SAMPLE_SIZE = 4096;
const LIGHT_ARCS = 1.3;
const LARGEST_LIGHT_SHARE = 0.5;

/** A graph has hubs if this share of its arcs lead to nodes with this many times the mean degree. */
const HUB_SHARE = 0.1;
const HUB_FACTOR = 8;
/** With fewer arcs a node, scanning them costs too little for a sweep to save anything. */
const LEAST_MEAN_DEGREE = 3;

const SURVEY_NODES = 4096;

function sampleArcs({ arcCount }: Csr): Int32Array {
  const random = new Random(0);
  const arcs = new Int32Array(Math.min(arcCount, SAMPLE_SIZE));
  for (let index = 0; index < arcs.length; index++)
    arcs[index] = arcCount > SAMPLE_SIZE ? random.below(arcCount) : index;
  return arcs;
}

export function hasHubs(csr: Csr): boolean {
  const { firstOut, head, arcShift } = csr;
  const meanDegree = csr.arcCount / csr.nodeCount;
  if (!(meanDegree >= LEAST_MEAN_DEGREE)) return false;
  const arcs = sampleArcs(csr);
  const isHub = (node: number): boolean => firstOut[node + 1] - firstOut[node] >= HUB_FACTOR * meanDegree;
  return arcs.filter((arc) => isHub(head[arc << arcShift])).length >= HUB_SHARE * arcs.length;
}

/** Undefined if the sample has only zeros. */
export function lightWeight(csr: Csr): number | undefined {
  const weights = Float64Array.from(sampleArcs(csr), (arc) => csr.weight[arc << csr.arcShift]);
  const positive = weights.filter((weight) => weight > 0).sort();
  const lightShare = Math.min(LARGEST_LIGHT_SHARE, (LIGHT_ARCS * csr.nodeCount) / csr.arcCount);
  return positive.at(Math.floor(lightShare * positive.length));
}

/** Takes stretches of nodes until none is left. `keys` make the hashes differ from one solver to the next. */
export function survey(workspace: Workspace, kernel: Kernel, thread: number, keys: readonly number[]): Survey {
  const { words, csr, memory } = workspace;
  const results = workspace.countersOf(thread).subarray(RESULTS);
  const found: Survey = { largest: 0, fractions: 0, imbalance: [0, 0] };
  for (;;) {
    const from = Atomics.add(words, SWEEP_CURSOR, SURVEY_NODES);
    if (from >= csr.nodeCount) return found;
    const to = Math.min(csr.nodeCount, from + SURVEY_NODES);
    kernel.surveyWeights(from, to);
    found.largest = Math.max(found.largest, results[0]);
    found.fractions += results[1];
    if (!memory.lightests) continue;
    kernel.surveySymmetry(from, to, keys[0], keys[1]);
    found.imbalance = [(found.imbalance[0] + results[0]) | 0, (found.imbalance[1] + results[1]) | 0];
  }
}

export function profileOf(surveys: readonly Survey[], csr: Csr, mayBeSwept: boolean): GraphProfile {
  const largest = Math.max(0, ...surveys.map((part) => part.largest));
  const cancels = (lane: number): boolean => surveys.reduce((sum, part) => (sum + part.imbalance[lane]) | 0, 0) === 0;
  return {
    largest,
    allWhole: surveys.every((part) => part.fractions === 0),
    hasHubs: hasHubs(csr),
    light: lightWeight(csr) ?? (largest || 1),
    suitsSweep: mayBeSwept && cancels(0) && cancels(1),
  };
}
