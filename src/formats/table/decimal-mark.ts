import { option } from "../../errors/option-names.js";
import { parseNumber, quote } from "../../errors/text.js";
import { isWeight, weightFault } from "../../graph/weights.js";
import type { ReadOptions } from "../read-options.js";
import { isInfinite, parseWrittenNumber } from "../text/numbers.js";

type Mark = "point" | "comma";

const WHOLE = /^\d+$/;
/** One and a bit, or more than a thousand. */
const AMBIGUOUS = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;

const GROUPED: Record<Mark, RegExp> = {
  point: /^[+-]?[1-9]\d{0,2}([,'’\s]\d{3}){1,9}(\.\d*)?$/,
  comma: /^[+-]?[1-9]\d{0,2}([.'’\s]\d{3}){1,9}(,\d*)?$/,
};

function parseWith(mark: Mark, text: string): number {
  const swapped = (number: string) =>
    mark === "point" ? number : number.replace(/[.,]/g, (c) => (c === "," ? "." : ","));
  const value = parseWrittenNumber(swapped(text));
  return Number.isNaN(value) && GROUPED[mark].test(text) ? parseNumber(swapped(text).replace(/[,'’\s]/g, "")) : value;
}

/** The one mark with which `text` is a number. */
function evidentMark(text: string): Mark | undefined {
  if (WHOLE.test(text)) return undefined;
  const [point, comma] = [parseWith("point", text), parseWith("comma", text)].map(Number.isNaN);
  return point === comma ? undefined : point ? "comma" : "point";
}

/** Whether a cell is a number in any country. */
export function looksNumeric(text: string): boolean {
  if (!/\d/.test(text)) return isInfinite(text);
  return !Number.isNaN(parseWith("point", text)) || !Number.isNaN(parseWith("comma", text));
}

export const isNegative = (text: string) => /^-(0*([.,]0*)?[1-9]|inf)/i.test(text) && looksNumeric(text.slice(1));

/** How spreadsheets, R, pandas, NumPy, Julia, C, Stata and databases write a cell without a value. */
export const isBlank = (text: string) =>
  /^(|na|#?n\/a|<na>|-?nan|np\.float\d\d\(nan\)|null|none|missing|\\n|\.)$/i.test(text);

/** A weight that is missing. The further spellings may be ids, kinds or directions elsewhere. */
export const isNoNumber = (text: string) =>
  isBlank(text) || /^(--?|[–—?]|n\.a\.|[([<]null[)\]>]|nil|undefined)$/i.test(text);

/** Reads a table's weights. The first that shows the decimal mark beyond doubt decides for the whole file. */
export class WeightReader {
  mark: Mark | undefined;
  private readonly pointIsUsual: boolean;
  private readonly notify: (message: string) => void;
  private hasNotified: boolean;

  /** Between semicolons, a point is as likely to mark thousands. */
  constructor(sample: readonly string[], delimiter: string, { decimal, notify }: ReadOptions) {
    this.mark = decimal ?? evidentMark(sample.find(evidentMark) ?? "");
    this.pointIsUsual = delimiter !== ";";
    this.notify = notify;
    this.hasNotified = decimal !== undefined;
  }

  /** The weight, or why there is none. It is infinite where there is no arc, which a negative one may also mean. */
  read(text: string, negativeIsNoArc = false): number | string {
    if (isInfinite(text)) return Number.POSITIVE_INFINITY;
    if (negativeIsNoArc && isNegative(text)) return Number.POSITIVE_INFINITY;
    let value = WHOLE.test(text) || this.mark === "point" ? parseNumber(text) : Number.NaN;
    if (Number.isNaN(value)) {
      const ambiguous = AMBIGUOUS.test(text);
      this.mark ??= ambiguous && this.pointIsUsual && text.includes(".") ? "point" : evidentMark(text);
      if (ambiguous && !this.mark)
        return `the weight ${text} may be a fraction or thousands; give ${option("decimal", "point")} or ${option("decimal", "comma")}`;
      value = parseWith(this.mark ?? "point", text);
      if (ambiguous && value >= 1000 && !this.hasNotified) {
        const other = this.mark === "point" ? "comma" : "point";
        this.notify(
          `${text} is read as ${value}, since other weights suggest that a ${other} groups thousands; see ${option("decimal")}`,
        );
        this.hasNotified = true;
      }
    }
    if (isWeight(value)) return value;
    if (!Number.isNaN(value) || !looksNumeric(text)) return weightFault(value, text);
    return `the weight ${quote(text)} does not fit the decimal ${this.mark} that the file is read with; see ${option("decimal")}`;
  }
}
