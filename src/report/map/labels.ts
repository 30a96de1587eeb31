/* The text on the map itself: the sources' names, the scale bar and the credit. */
import { formatCount } from "../../errors/text.js";
import type { Canvas, Point } from "./canvas.js";
import { BACKGROUND, TEXT } from "./colours.js";
import { canLetter, drawText, inPlainLetters, textWidth } from "./lettering.js";

const LINE_HEIGHT = 20;
const MARGIN = 28;
/** From the middle of a mark to its name. */
const GAP = 18;
const LONGEST_NAME = 24;
const LONGEST_BAR = 200;

/** Without the signs that the lettering lacks. */
const letterable = (text: string): string => [...text].filter(canLetter).join("").trim();

/** On a dark ground, so that it can be read over the roads. */
function drawLabel(canvas: Canvas, text: string, [left, row]: Point): void {
  const ends = [left + 4, left + textWidth(text) - 8];
  canvas.stroke(
    ends.map((column) => [column, row]),
    LINE_HEIGHT + 2,
    BACKGROUND,
  );
  drawText(canvas, text, [left, row]);
}

interface Mark {
  readonly point: Point;
  readonly name: string;
  /** It stands in for a name in a script that the lettering lacks. */
  readonly number: number;
}

/** Each name goes to the right of its mark or else to the left, and is left out if it would hide something. */
export function drawNames(canvas: Canvas, marks: readonly Mark[]): void {
  const taken = marks.map(({ point: [column, row] }) => ({ left: column - GAP / 2, right: column + GAP / 2, row }));
  for (const { point, name, number } of marks) {
    const [column, row] = point;
    const plain = inPlainLetters(name);
    const lacksLetters = /(?![A-Z])\p{L}/u.test(plain);
    const text = lacksLetters ? `#${number}` : letterable(plain).slice(0, LONGEST_NAME);
    const width = textWidth(text);
    const isFree = (left: number): boolean =>
      left >= 0 &&
      left + width <= canvas.width &&
      taken.every(
        (other) => Math.abs(other.row - row) >= LINE_HEIGHT || other.right < left || other.left > left + width,
      );
    const left = [column + GAP, column - GAP - width].find(isFree);
    if (left === undefined || text === "") continue;
    taken.push({ left, right: left + width, row });
    drawLabel(canvas, text, [left, row]);
  }
}

/** The longest round length that fits. `bottom` is the row at which the map ends. */
export function drawScaleBar(canvas: Canvas, metresPerPixel: number, bottom: number): void {
  const power = 10 ** Math.floor(Math.log10(LONGEST_BAR * metresPerPixel));
  const metres = power * ([5, 2].find((step) => step * power <= LONGEST_BAR * metresPerPixel) ?? 1);
  const [right, row] = [MARGIN + metres / metresPerPixel, bottom - LINE_HEIGHT / 2 - 2];
  const bar = [MARGIN, right].map((column): Point => [column, row]);
  canvas.stroke(bar, LINE_HEIGHT + 2, BACKGROUND);
  drawLabel(canvas, metres < 1000 ? `${Number(metres.toPrecision(1))} m` : `${formatCount(metres / 1000)} km`, [
    right + 12,
    row,
  ]);
  canvas.stroke(bar, 2, TEXT);
  for (const [column] of bar)
    canvas.stroke(
      [-5, 5].map((step) => [column, row + step]),
      2,
      TEXT,
    );
}

export function drawCredit(canvas: Canvas, credit: string, bottom: number): void {
  const text = letterable(inPlainLetters(credit));
  drawLabel(canvas, text, [canvas.width - MARGIN - textWidth(text), bottom - LINE_HEIGHT / 2 - 2]);
}
