import { isWeight, weightFault } from "../../graph/weights.js";
import { noticeClosedEdges } from "../attributed/notices.js";
import { noticeSkipped, type ReadOptions, skipAdvice } from "../read-options.js";
import { isNoNumber } from "../table/decimal-mark.js";
import type { LineScanner } from "../text/line-scanner.js";
import { isInfinite } from "../text/numbers.js";

/** Reads the weights of a file's links, and counts the links that are closed or have none. */
export class LinkWeights {
  private readonly scanner: LineScanner;
  private readonly options: ReadOptions;
  private readonly skipped = { count: 0, firstLine: 0 };
  private closed = 0;

  constructor(scanner: LineScanner, options: ReadOptions) {
    this.scanner = scanner;
    this.options = options;
  }

  /** By default the current field. Infinity if it says that there is no arc, and NaN if it is missing. */
  read(value = this.scanner.number(), spelling?: string): number {
    const { scanner, options } = this;
    if (options.unweighted ? !Number.isNaN(value) : isWeight(value)) return options.unweighted ? 1 : value;
    const text = spelling ?? scanner.text();
    if (isInfinite(text)) return Infinity;
    if (isNoNumber(text) && options.unweighted) return 1;
    if (isNoNumber(text) && options.skipMissing) return Number.NaN;
    throw scanner.error(weightFault(value, text) + (isNoNumber(text) ? skipAdvice() : ""));
  }

  /** Whether a link with this weight is an arc. */
  admit(weight: number): boolean {
    if (weight === Infinity) this.closed++;
    else if (Number.isNaN(weight) && this.skipped.count++ === 0) this.skipped.firstLine = this.scanner.line;
    return weight < Infinity;
  }

  notice(): void {
    noticeSkipped(this.skipped, this.options);
    noticeClosedEdges(this.closed, this.options);
  }
}
