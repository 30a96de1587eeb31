/* The passes over the distances after a search. The host calls them for the stretches of nodes that were touched. */

import { HIGH_UNIT, RESULTS } from "./layout.js";
import {
  distanceOf,
  floorOf,
  greater,
  type Int,
  type Key,
  oneIf,
  type Real,
  setDistance,
  UNREACHED,
  WIDE_KEYS,
} from "./machine/machine.js";
import { setCounter } from "./thread.js";

/** Forgets the tentative distances beyond `limit`, which a search that stopped early leaves behind. */
export function forgetBeyond(from: Int, to: Int, limit: Key): void {
  for (let node = from; node < to; node++) if (distanceOf(node) > limit) setDistance(node, UNREACHED);
}

/** The results are the nodes reached, their largest distance, and their sum as so many high units and a rest. */
export function summarize(from: Int, to: Int): void {
  let reached = 0;
  let largest: Key = 0;
  let highUnits = 0.0;
  let rest = 0.0;
  for (let node = from; node < to; node++) {
    const stored = distanceOf(node);
    const distance: Key = stored === UNREACHED ? 0 : stored;
    const units = WIDE_KEYS ? floorOf((distance as Real) * (1.0 / HIGH_UNIT)) : 0.0;
    reached += oneIf(stored !== UNREACHED);
    largest = greater(largest, distance);
    highUnits += units;
    rest += (distance as Real) - units * HIGH_UNIT;
  }
  setCounter(RESULTS, reached as Real);
  setCounter(RESULTS + 1, largest as Real);
  setCounter(RESULTS + 2, highUnits);
  setCounter(RESULTS + 3, rest);
}

/** Fractions are summed in node order, by one thread, so that every run gives the same last digit. */
export function addInOrder(from: Int, to: Int, sumSoFar: Real): Real {
  let sum = sumSoFar;
  for (let node = from; node < to; node++) if (distanceOf(node) !== UNREACHED) sum += distanceOf(node) as Real;
  return sum;
}
