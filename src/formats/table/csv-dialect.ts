import { parse } from "csv-parse/sync";
import type { ReadOptions } from "../read-options.js";
import { LINE_END } from "../text/text-input.js";
import { CLEAR_LEAD, DELIMITERS, likenessToEdges } from "./delimiters.js";
import { findNamedHeader, type SampleRow, usualWidth } from "./start/header.js";

const SAMPLE_ROWS = 2000;

/** What is needed to read a file as people save it. The width of each row is checked later, with a better message. */
export function parserOptions(delimiter: string) {
  return { delimiter, record_delimiter: ["\r\n", "\n", "\r"], trim: delimiter !== " ", relax_column_count: true };
}

/** How many lines a record takes up. csv-parse's own count is off where quotes hold a CR LF. */
export function linesOf(cells: readonly string[]): number {
  let lines = 1;
  for (const cell of cells) if (cell.includes("\n") || cell.includes("\r")) lines += cell.split(LINE_END).length - 1;
  return lines;
}

/** Lenient, since a title may hold anything and the sample may end within quotes. The real pass is strict. */
function sampleRows(sample: string, delimiter: string): SampleRow[] {
  const lenient = { relax_quotes: true, skip_records_with_error: true };
  const rows: SampleRow[] = [];
  let line = 1;
  for (const cells of parse(sample, { ...parserOptions(delimiter), ...lenient, to: SAMPLE_ROWS })) {
    if (cells.some((cell) => cell !== "")) rows.push({ line, cells });
    line += linesOf(cells);
  }
  return rows;
}

/** The delimiter that gives a header with known names, or else the most rows of one width, and the rows it gives. A `rival` fits as well. */
export function findDialect(
  sample: string,
  options: Partial<ReadOptions> = {},
): { delimiter: string; rows: SampleRow[]; rival?: string } {
  // Excel's way to name the delimiter.
  const [hint = "", declared] = /^"?sep=([^"\r\n])"?(?=[\r\n])/i.exec(sample) ?? [];
  const known = options.delimiter ?? declared;
  const candidates = known === undefined ? DELIMITERS.filter((mark) => mark === "," || sample.includes(mark)) : [known];
  const scored = candidates.map((delimiter) => {
    const rows = sampleRows(sample.slice(hint.length), delimiter);
    const width = usualWidth(rows);
    const share = width < 2 ? 0 : rows.filter(({ cells }) => cells.length === width).length / rows.length;
    return { delimiter, rows, score: findNamedHeader(rows, options) >= 0 ? 2 : share };
  });
  // In sp|P1,sp|P2,3 both marks give rows of one width. A tab is never part of an id.
  const likeness = ({ delimiter, rows }: (typeof scored)[number]) =>
    delimiter === "\t" ? 2 : likenessToEdges(rows.map(({ cells }) => cells));
  const [best, next] = scored.sort((one, other) => other.score - one.score || likeness(other) - likeness(one));
  const isClose = next?.score === 1 && best.score === 1 && likeness(best) - likeness(next) < CLEAR_LEAD;
  return { ...best, rival: isClose ? next.delimiter : undefined };
}
