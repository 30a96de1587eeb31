/*
 * A weight is the distance acosh(span ÷ 2), scaled and rounded. For a long span that is ln(span), which a table and a
 * short series give much faster than `Math.acosh`. The host decides wherever their error could change the rounding.
 */
import { ARCS, FIRST_OCTAVE, LOGARITHMS, SPANS, STEP_BITS } from "./layout.js";
import { exactWeight, highHalf, type Int, type Real, real, setWord, truncate } from "./machine.js";
import { weightScale } from "./sizes.js";

const EXPONENT_BIAS: Int = 1023;
const FRACTION_BITS_IN_HALF: Int = 20;
const FIRST_STEP: Int = (EXPONENT_BIAS + FIRST_OCTAVE) << STEP_BITS;

/** In units of weight. The series is off by at most 10^5 · (2^−7)^4 ÷ 4 < 0.0001, and the logarithm by 10^5 · 2^−32. */
const DOUBT: Real = 0.0005;

/** 0, which no weight is, if the host has to be asked. */
function weightAt(place: Int): Int {
  const span = real(place);
  const step = (highHalf(place) >> (FRACTION_BITS_IN_HALF - STEP_BITS)) - FIRST_STEP;
  if (step >= 0) {
    // The table has 1 ÷ m and ln m for the middle m of each step.
    const x = span * real(LOGARITHMS + 2 * step) - 1;
    const distance = real(LOGARITHMS + 2 * step + 1) + x * (1 + x * (x * (1.0 / 3) - 0.5));
    const weight = truncate(weightScale * distance + (0.5 - DOUBT));
    if (weight === truncate(weightScale * distance + (0.5 + DOUBT))) return weight;
  }
  return 0;
}

/** Gives the first `count` arcs in the buffer their weights. */
export function weigh(count: Int): void {
  for (let arc: Int = 0; arc < count; arc++) {
    const weight = weightAt(SPANS + arc);
    setWord(ARCS + 2 * arc + 1, weight > 0 ? weight : exactWeight(real(SPANS + arc)));
  }
}
