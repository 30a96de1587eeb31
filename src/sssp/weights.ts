import type { Csr } from "../graph/csr.js";
import { Random } from "../support/random.js";

export interface WeightProfile {
  readonly largest: number;
  readonly allWhole: boolean;
  /** About `LIGHT_ARCS` arcs out of a node are no heavier. As a quantile, it is deaf to a few closed roads. */
  readonly light: number;
}

const SAMPLE_SIZE = 4096;
const LIGHT_ARCS = 1.3;
const LARGEST_LIGHT_SHARE = 0.5;

export function profileWeights(csr: Csr): WeightProfile {
  const { weight, arcShift, arcCount } = csr;
  let largest = 0;
  let allWhole = true;
  for (let arc = 0; arc < arcCount; arc++) {
    const value = weight[arc << arcShift];
    if (value > largest) largest = value;
    if (value !== Math.floor(value)) allWhole = false;
  }
  const random = new Random(0);
  const sample = Float64Array.from({ length: Math.min(arcCount, SAMPLE_SIZE) }, (_, index) => {
    return weight[(arcCount > SAMPLE_SIZE ? random.below(arcCount) : index) << arcShift];
  });
  const positive = sample.filter((value) => value > 0).sort();
  const lightShare = Math.min(LARGEST_LIGHT_SHARE, (LIGHT_ARCS * csr.nodeCount) / arcCount);
  return { largest, allWhole, light: positive.at(Math.floor(lightShare * positive.length)) ?? (largest || 1) };
}
