/** A comma, a bar, # or % may also be part of an id. The file's other rows show it, since ids come up again. */

import { quote } from "../../errors/text.js";
import type { ReadOptions } from "../read-options.js";
import { LINE_END } from "../text/text-input.js";
import { looksNumeric } from "./decimal-mark.js";

/** The comma is last because it may also be a decimal mark. */
export const DELIMITERS = ["\t", ";", "|", ","];
const ANY_BLANKS = /\s+/;

type Cells = readonly string[];

export function mostCommon(values: readonly number[]): number {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].reduce((best, entry) => (entry[1] >= best[1] ? entry : best), [0, 0])[0];
}

export const splitLines = (lines: readonly string[], separator: string | RegExp = ANY_BLANKS): Cells[] =>
  lines.map((line) =>
    line
      .trim()
      .split(separator)
      .map((cell) => cell.trim()),
  );

/** How well a way of splitting lines gives ids: the share of rows whose second cell starts a row, and a little for weights. */
export function likenessToEdges(rows: readonly Cells[]): number {
  const tails = new Set(rows.map(([tail]) => tail));
  const linked = rows.filter(([, head]) => tails.has(head)).length;
  const weighted = rows.filter((cells) => cells.slice(2).some(looksNumeric)).length;
  return (linked + weighted / 100) / rows.length;
}

/** The rules and the count of rows with which psql, MySQL and Markdown frame a table. */
export function isDecoration(cells: readonly string[]): boolean {
  const text = cells.filter((cell) => cell !== "");
  if (text.length === 1 && /^(\(\d+ \p{L}+\)$|\d+ rows? in set)/u.test(text[0])) return true;
  return text.length > 0 && text.every((cell) => /^[-+=:|]{3,}$|^:-+:?$|^-+:$/.test(cell));
}

/** After a mark with a blank or a second mark, a comment follows in any case. */
const mayBeId = (cell: string) => /^[#%][^\s#%]/.test(cell);

/** Tells the comments from ids that start with # or %. */
export class CommentMarks {
  private readonly idColumns: number;
  private readonly areIds: boolean = false;
  /** Above it, every mark starts a comment. */
  private readonly firstRowLine: number = 0;
  private doubt: string | undefined;

  /** So many of a row's first cells hold ids. */
  constructor(sample: string, idColumns = 2, separator: string | RegExp = ANY_BLANKS) {
    this.idColumns = idColumns;
    if (!/[#%][^\s#%]/.test(sample)) return;
    const lines = splitLines(sample.split(LINE_END), separator).map((cells) => {
      const remark = cells.findIndex((cell, column) => column >= idColumns && /^[#%]/.test(cell));
      return remark < 0 ? cells : cells.slice(0, remark);
    });
    const rows = lines.filter((cells) => cells.join("") !== "" && (mayBeId(cells[0]) || !/^[#%]/.test(cells[0])));
    const unmarked = rows.filter(([first]) => !mayBeId(first));
    const width = mostCommon(unmarked.map(({ length }) => length));
    const tails = new Set(rows.map(([first]) => first));
    const shownIds = (cells: Cells) => {
      const needsHead = idColumns === 2 && !mayBeId(cells[0]) && (cells.length === width || cells[2]?.[0] === "{");
      return cells.slice(1, idColumns).filter((id) => mayBeId(id) && (needsHead || tails.has(id) || width === 0));
    };
    const shown = new Set(rows.flatMap(shownIds));
    const isRow = (cells: Cells) =>
      !mayBeId(cells[0]) ||
      cells.slice(0, idColumns).some((id) => shown.has(id)) ||
      (cells.length === width && (looksNumeric(cells[2] ?? "") || cells[2]?.[0] === "{"));
    this.areIds = shown.size > 0;
    this.firstRowLine = lines.indexOf(rows.find(isRow) ?? []) + 1;
    const above = lines
      .slice(0, this.firstRowLine)
      .findIndex((cells) => cells.length === width && !isRow(cells) && mayBeId(cells[0]));
    if (this.areIds && above >= 0) this.doubt = `line ${above + 1}: ${quote(lines[above][0])}`;
  }

  /** For a cell that starts like a comment. */
  startsComment(cell: string, line: number, column = 0): boolean {
    if (!mayBeId(cell) || column >= this.idColumns || line < this.firstRowLine) return true;
    if (!this.areIds) this.doubt ??= `line ${line}: ${quote(cell)}`;
    return !this.areIds;
  }

  notice({ notify }: ReadOptions): void {
    if (this.doubt)
      notify(`${this.doubt} is taken for the start of a comment; if it is an id, put it in quotes or rename it`);
  }
}
