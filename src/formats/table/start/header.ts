/** Finds where a table starts below any title, and whether its first row names the columns. */

import { inputError } from "../../../errors/errors.js";
import { option } from "../../../errors/option-names.js";
import type { ReadOptions } from "../../read-options.js";
import { findName, listNames } from "../column-names.js";
import { isBlank, looksNumeric } from "../decimal-mark.js";
import { mostCommon } from "../delimiters.js";
import { type Ends, findEnds, findUsualEnds } from "../end-names.js";

/** A row from the start of a file that is not empty. */
export interface SampleRow {
  readonly line: number;
  readonly cells: readonly string[];
}

export interface TableStart {
  readonly header: SampleRow | undefined;
  readonly body: readonly SampleRow[];
}

const LONGEST_TITLE = 50;

const isName = (column: unknown): column is string => typeof column === "string" && !/^\d+$/.test(column);
const filled = ({ cells }: SampleRow) => cells.filter((cell) => cell !== "").length;
const shapeOf = ({ cells }: SampleRow) =>
  cells.map((cell) => (cell === "" ? "-" : looksNumeric(cell) ? "0" : "a")).join("");

export const isComment = ({ cells }: Pick<SampleRow, "cells">) => /^(#|%|\/\/)/.test(cells[0]);

/** How many cells most rows have. */
export const usualWidth = (rows: readonly SampleRow[]) => mostCommon(rows.map(({ cells }) => cells.length));

/** Whether the first two cells of a row turn up among the first two of the `others`, as ids do and names do not. */
function recurs({ cells }: SampleRow, others: readonly SampleRow[]): boolean {
  const ids = cells.slice(0, 2).filter((id) => id !== "");
  return others.some(
    (row) => row.cells.join() !== cells.join() && row.cells.slice(0, 2).some((id) => ids.includes(id)),
  );
}

export function namesTheEnds(cells: readonly string[], { from, to }: Partial<ReadOptions>): boolean {
  const wanted = [from, to].filter(isName);
  if (wanted.length > 0) return wanted.every((name) => findName(cells, name).length > 0);
  if (!cells.some((cell) => /[a-z]/i.test(cell))) return false;
  // Short names such as s and t are as likely to be ids, and beside a number so are origin and end.
  const shortest = cells.some(looksNumeric) ? 13 : 7;
  const isSpelledOut = (ends: Ends) => cells[ends.from].length + cells[ends.to].length >= shortest;
  return findUsualEnds(cells).length > 0 || findEnds(cells).some(isSpelledOut);
}

/** The place of the first row that names the columns, with no data above it. −1 if there is none. */
export function findNamedRow(
  rows: readonly SampleRow[],
  namesColumns: (row: SampleRow) => boolean,
  isData: (row: SampleRow, firstBelow: SampleRow) => boolean,
): number {
  const place = rows.slice(0, LONGEST_TITLE).findIndex(namesColumns);
  return place < 0 || rows.slice(0, place).some((row) => isData(row, rows.at(place + 1) ?? rows[place])) ? -1 : place;
}

/** The same for the row that names the ends of the arcs. */
export function findNamedHeader(rows: readonly SampleRow[], options: Partial<ReadOptions>): number {
  const isData = (row: SampleRow, below: SampleRow) =>
    !isComment(row) && filled(row) > 1 && shapeOf(row) === shapeOf(below);
  const place = findNamedRow(rows, ({ cells }) => namesTheEnds(cells, options), isData);
  if (place < 0) return -1;
  // Textbook graphs have nodes called u and v, or source and target. But a column may be called 2024.
  const { cells } = rows[place];
  const [hasLetters, hasNumbers] = [cells[0].length === 1 && cells[1]?.length === 1, cells.some(looksNumeric)];
  const mayBeIds = hasLetters || hasNumbers || findUsualEnds(cells).length === 0;
  return (hasLetters && hasNumbers) || (mayBeIds && recurs(rows[place], rows)) ? -1 : place;
}

/** The rows from `start` on. Those above are a title, which gets a notice unless it is all comments. */
export function belowTitle(rows: readonly SampleRow[], start: number, notify: (message: string) => void) {
  if (!rows.slice(0, start).every(isComment))
    notify(`the text above line ${rows[start].line} is taken for a title, and skipped`);
  return start === 0 ? rows : rows.slice(start);
}

/** Whether a column has numbers, and besides them only gaps. A word above them is then its name. */
export function holdsNumbers(rows: readonly SampleRow[], column: number): boolean {
  const cells = rows.map((row) => row.cells[column] ?? "").filter((cell) => !isBlank(cell));
  return cells.length > 0 && cells.every(looksNumeric);
}

/** pandas calls columns without names 0, 1, 2 and so on. */
export const countsFromZero = (cells: readonly string[]) => cells.every((cell, place) => cell === String(place));

/** Whether a row is pandas' numbers for the columns, beyond doubt: they follow an empty cell, or stand above names. */
function numbersTheColumns({ cells }: SampleRow, rest: readonly SampleRow[]): boolean {
  if (cells[0] === "") return cells.length > 2 && countsFromZero(cells.slice(1));
  return countsFromZero(cells) && rest.length > 1 && !rest.some((row) => row.cells.slice(0, 2).some(looksNumeric));
}

/** Undefined where the row could be either. */
function isHeader(first: SampleRow, rest: readonly SampleRow[]): boolean | undefined {
  if (numbersTheColumns(first, rest)) return true;
  if (rest.length === 0 || first.cells.some(looksNumeric) || recurs(first, rest)) return false;
  return first.cells.some((cell, column) => holdsNumbers(rest, column) && (column < 2 || !isBlank(cell))) || undefined;
}

/** `headerIsUsual` is for formats in which a first row of unknown words is as likely a header as an arc. */
export function findTableStart(
  name: string,
  rows: readonly SampleRow[],
  options: ReadOptions,
  headerIsUsual: boolean,
): TableStart {
  const named = options.header === false ? -1 : findNamedHeader(rows, options);
  const width = usualWidth(rows);
  const isTitle = (row: SampleRow) =>
    filled(row) < 2 ||
    (row.cells.length !== width && (isComment(row) || !(row.cells.some(looksNumeric) || recurs(row, rows))));
  const start = named >= 0 ? named : rows.slice(0, LONGEST_TITLE).findIndex((row) => !isTitle(row));
  if (start < 0)
    throw inputError(
      name,
      rows.at(0)?.line,
      `found no row with a tail and a head at the start of the file; see ${option("format")} and ${option("delimiter")}`,
    );
  const [first, ...rest] = belowTitle(rows, start, options.notify);
  const { from, to, weight, reverseWeight, direction, edgeId } = options;
  const wantsNames =
    [from, to, weight, reverseWeight, direction, edgeId].some(isName) && !first.cells.every(looksNumeric);
  const hasHeader = options.header ?? (named >= 0 || wantsNames || isHeader(first, rest));
  if (hasHeader === undefined) {
    const doubt = `${listNames(first.cells)} may be the names of the columns or an arc`;
    if (headerIsUsual)
      throw inputError(name, first.line, `${doubt}; give ${option("header", true)} or ${option("header", false)}`);
    options.notify(`line ${first.line}: ${doubt}, and is read as an arc; see ${option("header")}`);
  }
  return hasHeader ? { header: first, body: rest } : { header: undefined, body: [first, ...rest] };
}
