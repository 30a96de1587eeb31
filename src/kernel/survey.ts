/* The passes over a graph that a solver makes once. Each thread takes stretches of it, and the host joins the results. */

import { FINGERPRINT_KEYS, PARTIAL_PRODUCTS, RESULTS } from "./layout.js";
import { halfOfProduct, multiplyBy, setProduct } from "./machine/fingerprint.js";
import {
  bitsOf,
  firstOut,
  floorOf,
  greater,
  headOf,
  type Int,
  type Key,
  lesser,
  oneIf,
  type Real,
  setLightest,
  UNREACHED,
  WIDE_WEIGHTS,
  weightOf,
} from "./machine/machine.js";
import { ownOffers, setCounter } from "./thread.js";

/** The results are the largest weight out of these nodes, how many of those weights are not whole, and the smallest. */
export function surveyWeights(from: Int, to: Int): void {
  const endArc = firstOut(to);
  let largest: Key = 0;
  let smallest = UNREACHED;
  let fractions = 0;
  for (let arc = firstOut(from); arc < endArc; arc++) {
    const weight = weightOf(arc);
    largest = greater(largest, weight);
    smallest = lesser(smallest, weight);
    if (WIDE_WEIGHTS) fractions += oneIf(floorOf(weight as Real) !== (weight as Real));
  }
  setCounter(RESULTS, largest as Real);
  setCounter(RESULTS + 1, fractions as Real);
  setCounter(RESULTS + 2, smallest as Real);
}

/*
 * The fingerprint of symmetry is one product over the arcs that lead to a higher node, and one over those that lead to a
 * lower. An arc and its reverse give the same factor, and docs/architecture.md proves that nothing else is likely to.
 * Its numbers are: | three keys | upward products | downward products | products of loops, which are not used |
 */

/** The thread must have no batch in hand. */
export function setFingerprintNumber(slot: Int, high: Real, low: Real): void {
  setProduct(ownOffers, slot, high, low);
}

/** 0 gives the low 32 bits, and 1 the high. */
export function halfOfFingerprintNumber(slot: Int, half: Int): Real {
  return halfOfProduct(ownOffers, slot, half);
}

/** Notes each node's lightest arc, and multiplies its arcs into the fingerprint. */
export function surveySymmetry(from: Int, to: Int): void {
  const products = ownOffers;
  for (let tail = from; tail < to; tail++) {
    const endArc = firstOut(tail + 1);
    let lightest = UNREACHED;
    for (let arc = firstOut(tail); arc < endArc; arc++) {
      const head = headOf(arc);
      const weight = weightOf(arc);
      const lower = tail + ((head - tail) & ((head - tail) >> 31));
      const direction = oneIf(head <= tail) + oneIf(head === tail);
      // Arcs take turns among several products, so that their multiplications overlap.
      const slot = FINGERPRINT_KEYS + direction * PARTIAL_PRODUCTS + (arc & (PARTIAL_PRODUCTS - 1));
      // A node has 30 bits, which leaves one for the weight. Its sign is dropped, since only a zero can have one.
      const first = (lower << 1) | (bitsOf(weight, 0) >>> 31);
      multiplyBy(
        products,
        slot,
        first,
        bitsOf(weight, 1) & 0x7fffffff,
        head + tail - lower,
        bitsOf(weight, 0) & 0x7fffffff,
      );
      lightest = lesser(lightest, weight);
    }
    setLightest(tail, lightest);
  }
}
