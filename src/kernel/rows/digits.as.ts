// biome-ignore-all lint/correctness/noPrecisionLoss: AssemblyScript has 64-bit integers.

export const LF: u8 = 0x0a;
export const CR_LF: u16 = 0x0a0d;
export const SPACE: u8 = 0x20;
export const ZERO: u8 = 0x30;
export const MOST_DIGITS: u32 = 8;
export const DIGIT_BITS: u64 = 0x1010101010101010;

/** A bit for each of 16 bytes. */
export function nonDigitsAt(at: usize): u32 {
  // Moving "0" to the least signed byte leaves every other character above the digits.
  const moved = i8x16.add(v128.load(at), i8x16.splat((0x80 - ZERO) as i8));
  return i8x16.bitmask(i8x16.gt_s(moved, i8x16.splat(i8.MIN_VALUE + 9)));
}

/** The digits as the last of eight bytes. What followed them is shifted out. */
export function digitsAt(at: usize, digits: u32): u64 {
  return load<u64>(at) << ((64 - 8 * digits) as u64);
}

/** `digitsAt` of the number 1. */
export const ONE: u64 = 0x0100000000000000;

function foursOf(digits: v128): v128 {
  const pairs = i16x8.shr_u(i16x8.mul(v128.and(digits, i8x16.splat(0x0f)), i16x8.splat((10 << 8) + 1)), 8);
  return i32x4.dot_i16x8_s(pairs, i32x4.splat((1 << 16) + 100));
}

/** Three numbers at once, in the first three lanes, from their `digitsAt`. */
export function numbersOf(first: u64, second: u64, third: u64): v128 {
  const fours = i16x8.narrow_i32x4_s(foursOf(i64x2(first, second)), foursOf(i64x2.splat(third)));
  return i32x4.dot_i16x8_s(fours, i32x4.splat((1 << 16) + 10_000));
}

/** Joins the digits in pairs, fours and eights. */
export function numberAt(at: usize, digits: u32): u32 {
  const ones = digitsAt(at, digits) & 0x0f0f0f0f0f0f0f0f;
  const pairs = ((ones * ((10 << 8) + 1)) >> 8) & 0x00ff00ff00ff00ff;
  const fours = ((pairs * ((100 << 16) + 1)) >> 16) & 0x0000ffff0000ffff;
  return ((fours * (((10_000 as u64) << 32) + 1)) >> 32) as u32;
}
