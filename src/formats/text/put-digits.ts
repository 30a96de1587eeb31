/** "0000" to "9999" as words, with the first digit in the top byte. */
const FOUR_DIGITS = new Int32Array(10_000).fill(0x30303030);
for (let value = 1; value < FOUR_DIGITS.length; value++) {
  FOUR_DIGITS[value] |= (FOUR_DIGITS[(value / 10) | 0] << 8) | (value % 10);
}

/** Spells a whole number below 2^31, four digits at a time, and returns where it ends. It may write three bytes more. */
export function putDigits(text: DataView, start: number, value: number): number {
  const upper = (value / 10_000) | 0;
  const top = (upper / 10_000) | 0;
  const first = top > 0 ? top : upper > 0 ? upper : value;
  const digits = first >= 100 ? (first >= 1000 ? 4 : 3) : first >= 10 ? 2 : 1;
  text.setInt32(start, FOUR_DIGITS[first] << (32 - 8 * digits));
  let at = start + digits;
  if (top > 0) {
    text.setInt32(at, FOUR_DIGITS[upper - 10_000 * top]);
    at += 4;
  }
  if (upper === 0) return at;
  text.setInt32(at, FOUR_DIGITS[value - 10_000 * upper]);
  return at + 4;
}
