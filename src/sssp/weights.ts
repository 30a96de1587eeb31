import type { Csr } from "../graph/csr.js";
import { Random } from "../support/random.js";

export interface WeightProfile {
  readonly largest: number;
  readonly allWhole: boolean;
  /** The median of a sample of the positive weights, which a few closed roads cannot move. */
  readonly typical: number;
}

const SAMPLE_SIZE = 1024;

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
  return { largest, allWhole, typical: positive.at(positive.length >> 1) ?? (largest || 1) };
}
