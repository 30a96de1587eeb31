/* Whether every arc has a reverse of the same weight, by a fingerprint whose chance of error docs/architecture.md bounds. */
import { FINGERPRINT_KEYS, PARTIAL_PRODUCTS } from "../../kernel/layout.js";
import type { Kernel } from "../workspace/kernel-loader.js";

const PRIME = 2n ** 61n - 1n;

/** The products over the arcs that lead to a higher node, and over those that lead to a lower. */
export type Fingerprint = readonly [upward: bigint, downward: bigint];

const multiply = (factors: readonly bigint[]): bigint => factors.reduce((all, each) => (all * each) % PRIME, 1n);

/** From the system's generator, so that no graph can be made to fit them. */
export function drawFingerprintKeys(): bigint[] {
  return Array.from(crypto.getRandomValues(new BigUint64Array(FINGERPRINT_KEYS)), (bits) => bits & PRIME);
}

export function startFingerprint(kernel: Kernel, keys: readonly bigint[]): void {
  for (const [slot, value] of [...keys, ...Array<bigint>(3 * PARTIAL_PRODUCTS).fill(1n)].entries())
    kernel.setFingerprintNumber(slot, Number(value >> 32n), Number(BigInt.asUintN(32, value)));
}

export function readFingerprint(kernel: Kernel): Fingerprint {
  const half = (slot: number, which: number): bigint => BigInt(kernel.halfOfFingerprintNumber(slot, which));
  const productFrom = (first: number): bigint =>
    multiply(Array.from({ length: PARTIAL_PRODUCTS }, (_, at) => (half(first + at, 1) << 32n) + half(first + at, 0)));
  return [productFrom(FINGERPRINT_KEYS), productFrom(FINGERPRINT_KEYS + PARTIAL_PRODUCTS)];
}

/** `parts` must cover all arcs between them. */
export function isSymmetric(parts: readonly Fingerprint[]): boolean {
  return multiply(parts.map(([upward]) => upward)) === multiply(parts.map(([, downward]) => downward));
}
