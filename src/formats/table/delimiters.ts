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

/** An id without its words and numbers: "sp|P1" and "tr|Q22" are both "a|a". */
const patternOf = (id: string) =>
  looksNumeric(id) ? "0" : id.replace(/[^\s,;|]+/g, (part) => (looksNumeric(part) ? "0" : "a"));

/** How well a way of splitting lines gives ids. Heads come up as tails, or else look like them, or else weights follow. */
export function likenessToEdges(rows: readonly Cells[]): number {
  const tails = new Set(rows.map(([tail]) => tail));
  const linked = rows.filter(([, head]) => tails.has(head)).length;
  const alike = rows.filter(([tail, head = ""]) => patternOf(tail) === patternOf(head)).length;
  const weighted = rows.filter((cells) => cells.slice(2).some(looksNumeric)).length;
  return (linked + alike / 10 + weighted / 100) / rows.length;
}

/** By so much, ids that look alike in half of the rows raise the likeness. Less leaves a doubt. */
export const CLEAR_LEAD = 0.05;

/** The rules with which databases and Markdown frame a table, and the count, the time or the prompt below it. */
export function isDecoration(cells: readonly string[]): boolean {
  const text = cells.filter((cell) => cell !== "");
  const line = text.join(" ");
  if (/^(\(\d+ \p{L}+( affected)?\)$|\d+ rows? (in set|selected)|Time: [\d.,]+ ms|\w+=[#>]$)/u.test(line)) return true;
  return /^[-+=:| ]+$/.test(line) && /---|===|:-|-:/.test(line);
}

/** After a mark with a blank or a second mark, a comment follows in any case. */
const mayBeId = (cell: string) => /^[#%][^\s#%]/.test(cell);

const AS_COMMENT = "is taken for the start of a comment; if it is an id, put it in quotes or rename it";
const AS_ID = "is read as an id, like others that start so; a comment needs a blank after its mark";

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
    const known = new Set(unmarked.flatMap((cells) => cells.slice(0, idColumns)));
    const isData = (cell: string) => known.has(cell) || looksNumeric(cell) || cell[0] === "{";
    const isRow = (cells: Cells) =>
      !mayBeId(cells[0]) ||
      cells.slice(0, idColumns).some((id) => shown.has(id)) ||
      ((cells.length === width || idColumns > 2) && cells.slice(1, 3).some(isData));
    this.areIds = shown.size > 0;
    this.firstRowLine = lines.indexOf(rows.find(isRow) ?? []) + 1;
    const above = lines
      .slice(0, this.firstRowLine)
      .findIndex((cells) => cells.length === width && !isRow(cells) && mayBeId(cells[0]));
    if (this.areIds && above >= 0) this.doubt = `line ${above + 1}: ${quote(lines[above][0])} ${AS_COMMENT}`;
  }

  /** For a cell that starts like a comment. */
  startsComment(cell: string, line: number, column = 0): boolean {
    if (!mayBeId(cell) || column >= this.idColumns || line < this.firstRowLine) return true;
    this.doubt ??= `line ${line}: ${quote(cell)} ${this.areIds ? AS_ID : AS_COMMENT}`;
    return !this.areIds;
  }

  notice({ notify }: ReadOptions): void {
    if (this.doubt) notify(this.doubt);
  }
}
