import type { Canvas, Point } from "./canvas.js";
import { TEXT } from "./colours.js";

/**
 * A pen-plotter font of capitals, digits and a few signs, so that no font file is needed. A glyph is its strokes,
 * and a stroke its points: two digits each, x from 0 to 4 and y from 0 at the top to 6 on the baseline.
 */
const GLYPHS: Record<string, readonly string[]> = {
  "0": ["10 30 41 45 36 16 05 01 10"],
  "1": ["11 20 26", "16 36"],
  "2": ["01 10 30 41 42 06 46"],
  "3": ["01 10 30 41 42 33 23", "33 44 45 36 16 05"],
  "4": ["36 30 04 44"],
  "5": ["40 00 02 32 43 45 36 16 05"],
  "6": ["30 20 02 05 16 36 45 44 33 03"],
  "7": ["00 40 16"],
  "8": ["13 02 01 10 30 41 42 33 13 04 05 16 36 45 44 33"],
  "9": ["16 26 44 41 30 10 01 02 13 43"],
  ".": ["26"],
  ",": ["26 17"],
  "+": ["03 43", "21 25"],
  "-": ["03 43"],
  "/": ["06 40"],
  "%": ["06 40", "01", "45"],
  $: ["41 11 02 13 33 44 35 05", "20 26"],
  "€": ["40 20 11 15 26 46", "02 32", "04 34"],
  "©": ["10 30 41 45 36 16 05 01 10", "32 22 13 24 34"],
  "&": ["46 12 11 20 31 04 05 16 26 44"],
  "#": ["10 16", "30 36", "02 42", "04 44"],
  "(": ["30 12 14 36"],
  ")": ["10 32 34 16"],
  "'": ["20 22"],
  ":": ["22", "25"],
  _: ["06 46"],
  " ": [],
  A: ["06 20 46", "14 34"],
  B: ["03 33 42 41 30 00 06 36 45 44 33"],
  C: ["41 30 10 01 05 16 36 45"],
  D: ["00 30 41 45 36 06 00"],
  E: ["40 00 06 46", "03 33"],
  F: ["40 00 06", "03 33"],
  G: ["41 30 10 01 05 16 36 45 43 23"],
  H: ["00 06", "40 46", "03 43"],
  I: ["10 30", "20 26", "16 36"],
  J: ["40 45 36 16 05"],
  K: ["00 06", "40 03 46"],
  L: ["00 06 46"],
  M: ["06 00 23 40 46"],
  N: ["06 00 46 40"],
  O: ["10 30 41 45 36 16 05 01 10"],
  P: ["06 00 30 41 42 33 03"],
  Q: ["10 30 41 45 36 16 05 01 10", "24 47"],
  R: ["06 00 30 41 42 33 03", "23 46"],
  S: ["41 30 10 01 02 13 33 44 45 36 16 05"],
  T: ["00 40", "20 26"],
  U: ["00 05 16 36 45 40"],
  V: ["00 26 40"],
  W: ["00 16 23 36 40"],
  X: ["00 46", "40 06"],
  Y: ["00 23 40", "23 26"],
  Z: ["00 40 06 46"],
};

const PIXELS_PER_UNIT = 2;
const ADVANCE = 6 * PIXELS_PER_UNIT;
const PEN = 1.4;

/** The letters that Unicode does not split into a plain one and an accent, and look-alikes of the signs. */
const STAND_INS: Record<string, string> = {
  Æ: "AE",
  Œ: "OE",
  Ø: "O",
  Ł: "L",
  Đ: "D",
  Ð: "D",
  Þ: "TH",
  "’": "'",
  "–": "-",
};

/** In capitals without accents. */
export const inPlainLetters = (text: string): string =>
  [...text.toUpperCase().normalize("NFKD").replace(/\p{M}/gu, "")].map((sign) => STAND_INS[sign] ?? sign).join("");

export const canLetter = (text: string): boolean =>
  [...text.toUpperCase()].every((sign) => Object.hasOwn(GLYPHS, sign));

export const textWidth = (text: string): number => text.toUpperCase().length * ADVANCE;

/** Writes in capitals, vertically centred on the point, and returns the column after the text. */
export function drawText(canvas: Canvas, text: string, [left, middle]: Point): number {
  for (const [index, character] of [...text.toUpperCase()].entries()) {
    for (const stroke of GLYPHS[character]) {
      const points = stroke
        .split(" ")
        .map(
          ([x, y]): Point => [
            left + index * ADVANCE + Number(x) * PIXELS_PER_UNIT,
            middle + (Number(y) - 3) * PIXELS_PER_UNIT,
          ],
        );
      canvas.stroke(points, PEN, TEXT);
    }
  }
  return left + textWidth(text);
}
