/*
 * Arithmetic modulo the prime 2^61 − 1, for the test of symmetry in survey.ts. BigInts would be fifteen times as slow, so
 * a number is three digits in base 2^21, where 2^63 counts as 4. All sums stay below 2^53, and are therefore exact,
 * since a graph has at most 10^9 nodes.
 */
import type { Int, Place, Real } from "./machine.js";

const DIGIT = 2 ** 21;
const DIGITS = [0n, 1n, 2n];

/** The first three numbers are the random keys, and the last is a factor. */
const digits = new Float64Array(3 * 16);
const FACTOR_AT = 3 * 15;

export function setProduct(_products: Place, slot: Int, high: Real, low: Real): void {
  const value = (BigInt(high) << 32n) + BigInt(low);
  digits.set(
    DIGITS.map((place) => Number(BigInt.asUintN(21, value >> (21n * place)))),
    3 * slot,
  );
}

export function halfOfProduct(_products: Place, slot: Int, half: Int): Real {
  const value = DIGITS.reduce((sum, place) => sum + (BigInt(digits[3 * slot + Number(place)]) << (21n * place)), 0n);
  return Number(BigInt.asUintN(32, (value % (2n ** 61n - 1n)) >> BigInt(32 * half)));
}

/** Stores the number with these digits, carrying until none is much above 2^21. */
function carry(at: Int, first: Real, second: Real, third: Real): void {
  const intoSecond = Math.floor(first * (1 / DIGIT));
  const intoThird = Math.floor((second + intoSecond) * (1 / DIGIT));
  const beyond = Math.floor((third + intoThird) * (1 / DIGIT));
  const lowest = first - intoSecond * DIGIT + 4 * beyond;
  const again = Math.floor(lowest * (1 / DIGIT));
  digits[at] = lowest - again * DIGIT;
  digits[at + 1] = second + intoSecond - intoThird * DIGIT + again;
  digits[at + 2] = third + intoThird - beyond * DIGIT;
}

/** Multiplies a product by key 0 + key 1 × first + key 2 × second + 2^31 × third + fourth, for 31-bit arguments. */
export function multiplyBy(_products: Place, slot: Int, first: Int, second: Int, third: Int, fourth: Int): void {
  carry(
    FACTOR_AT,
    digits[0] + digits[3] * first + digits[6] * second + fourth,
    digits[1] + digits[4] * first + digits[7] * second + 2 ** 10 * third,
    digits[2] + digits[5] * first + digits[8] * second,
  );
  const a0 = digits[FACTOR_AT];
  const a1 = digits[FACTOR_AT + 1];
  const a2 = digits[FACTOR_AT + 2];
  const b0 = digits[3 * slot];
  const b1 = digits[3 * slot + 1];
  const b2 = digits[3 * slot + 2];
  carry(3 * slot, a0 * b0 + 4 * (a1 * b2 + a2 * b1), a0 * b1 + a1 * b0 + 4 * a2 * b2, a0 * b2 + a1 * b1 + a2 * b0);
}
