/* The twin of fingerprint.ts for WebAssembly. The numbers lie in the entries at `products`, and may exceed the prime a little. */
import { type Int, type Place, type Real, WIDE_WEIGHTS } from "./machine.js";

const PRIME: u64 = (1 << 61) - 1;
const LOW_31: u64 = (1 << 31) - 1;
const LOW_30: u64 = (1 << 30) - 1;

function fold(value: u64): u64 {
  return (value & PRIME) + (value >> 61);
}

function timesTwoTo31(value: u64): u64 {
  return (value >> 30) + ((value & LOW_30) << 31);
}

function timesWord(value: u64, word: u64): u64 {
  return timesTwoTo31((value >> 31) * word) + (value & LOW_31) * word;
}

export function setProduct(products: Place, slot: Int, high: Real, low: Real): void {
  store<u64>(products + 8 * slot, ((high as u64) << 32) | (low as u64));
}

export function halfOfProduct(products: Place, slot: Int, half: Int): Real {
  return load<u32>(products + 8 * slot + 4 * half) as Real;
}

export function multiplyBy(products: Place, slot: Int, first: Int, second: Int, third: Int, fourth: Int): void {
  let sum =
    load<u64>(products) + timesWord(load<u64>(products, 8), first as u64) + ((third as u64) << 31) + (fourth as u64);
  if (WIDE_WEIGHTS) sum = fold(sum) + timesWord(load<u64>(products, 16), second as u64);
  const a = fold(sum);
  const b = load<u64>(products + 8 * slot);
  const middle = (a >> 31) * (b & LOW_31) + (a & LOW_31) * (b >> 31);
  store<u64>(products + 8 * slot, fold(2 * (a >> 31) * (b >> 31) + timesTwoTo31(middle) + (a & LOW_31) * (b & LOW_31)));
}
