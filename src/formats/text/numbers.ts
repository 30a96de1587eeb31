import { parseNumber } from "../../errors/text.js";
import * as ascii from "./ascii.js";

// V8 folds a module's own constants into the code, but loads imported ones at every use.
const { LETTER_E, MINUS, PLUS, POINT, SMALL_LETTER_BIT, ZERO } = ascii;

/** These are exact in a double, so a product or a quotient with one of them is rounded right. */
const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
/** Below this, a whole number can take another digit and stay exact. */
const ROOM_FOR_A_DIGIT = 9e14;
const MOST_FURTHER_DIGITS = 6;

/** The upper 26 bits of a double. The product of two such halves is exact. */
function upperHalf(value: number): number {
  const spread = (2 ** 27 + 1) * value;
  return spread - (spread - value);
}

/** What rounding took from `a * b` (Dekker's product). */
function productError(a: number, b: number): number {
  const aUpper = upperHalf(a);
  const bUpper = upperHalf(b);
  const aLower = a - aUpper;
  const bLower = b - bUpper;
  return aUpper * bUpper - a * b + aUpper * bLower + aLower * bUpper + aLower * bLower;
}

/**
 * (leading × scale + further) ÷ divisor, for the 17 digits and more with which programs print a double. It is worked
 * out to twice a double's precision. NaN if even that leaves the rounding in doubt.
 */
function longQuotient(leading: number, scale: number, further: number, divisor: number): number {
  const rough = leading * scale;
  const quotient = rough / divisor;
  const remainder = rough - quotient * divisor - productError(quotient, divisor);
  const correction = (remainder + (productError(leading, scale) + further)) / divisor;
  const doubt = quotient * 2 ** -80;
  const value = quotient + (correction + doubt);
  return value === quotient + (correction - doubt) ? value : Number.NaN;
}

/** The exponent in "e-05". NaN for anything else. */
function parseExponent(bytes: Uint8Array, start: number, end: number): number {
  if ((bytes[start] | SMALL_LETTER_BIT) !== LETTER_E) return Number.NaN;
  const sign = bytes[start + 1];
  const size = parseDigits(bytes, start + (sign === MINUS || sign === PLUS ? 2 : 1), end);
  return size < 0 ? Number.NaN : sign === MINUS ? -size : size;
}

/** The quick way for a usual number without a sign, such as 12, 0.5 or 1.5e+03. It gives NaN, or what `Number` does. */
export function parseShortNumber(bytes: Uint8Array, start: number, end: number): number {
  let leading = 0;
  let further = 0;
  let furtherDigits = 0;
  let point = -1;
  let at = start;
  for (; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit < 0 || digit > 9) {
      if (bytes[at] !== POINT || point >= 0) break;
      point = at;
    } else if (leading < ROOM_FOR_A_DIGIT) leading = 10 * leading + digit;
    else {
      further = 10 * further + digit;
      furtherDigits++;
    }
  }
  if (at - start === (point < 0 ? 0 : 1) || furtherDigits > MOST_FURTHER_DIGITS) return Number.NaN;
  const decimals = (point < 0 ? 0 : at - 1 - point) - (at < end ? parseExponent(bytes, at, end) : 0);
  if (!(Math.abs(decimals) < POWERS_OF_TEN.length)) return Number.NaN;
  if (decimals < 0) return furtherDigits === 0 ? leading * POWERS_OF_TEN[-decimals] : Number.NaN;
  if (furtherDigits === 0) return leading / POWERS_OF_TEN[decimals];
  return longQuotient(leading, POWERS_OF_TEN[furtherDigits], further, POWERS_OF_TEN[decimals]);
}

/** The value of a run of digits, which is exact up to 2^53 − 1. −1 for anything else. */
export function parseDigits(bytes: Uint8Array, start: number, end: number): number {
  let value = 0;
  for (let at = start; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit < 0 || digit > 9) return -1;
    value = 10 * value + digit;
  }
  return end > start ? value : -1;
}

/** Beside decimal numbers, C's 0x1.8p+1 as graph-tool writes it, and NumPy's np.float64(3.0). NaN for anything else. */
export function parseWrittenNumber(text: string): number {
  const decimal = parseNumber(text);
  if (!Number.isNaN(decimal) || text.length > 100) return decimal;
  const [, sign, whole, fraction = "", power] = /^([+-]?)0x([\da-f]+)(?:\.([\da-f]*))?p([+-]?\d+)$/i.exec(text) ?? [];
  if (whole === undefined) return parseNumber(/^(?:np|numpy)\.(?:float|u?int)\d*\((.*)\)$/i.exec(text)?.[1] ?? "");
  return Number(`${sign}1`) * (Number(`0x${whole}${fraction}`) / 16 ** fraction.length) * 2 ** Number(power);
}

/** Infinity, as R, Python, JavaScript and PostgreSQL spell it. Such a weight means that there is no arc. */
export function isInfinite(text: string): boolean {
  return /^\+?(inf|infinity|∞)$/i.test(text);
}
