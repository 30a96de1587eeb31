/* The rows of the small tables that go with a graph, whatever separates their cells. */
import { isUtf8 } from "node:buffer";
import { CsvError, parse } from "csv-parse/sync";
import { inputError } from "../../errors/errors.js";
import { MAX_LINE_BYTES } from "../../errors/limits.js";
import type { Input } from "../../files/input.js";
import type { JobOptions } from "../../threads/progress.js";
import { findDialect, linesOf, parserOptions } from "../table/csv-dialect.js";
import { idOfField } from "../table/csv-field.js";
import { DELIMITERS } from "../table/delimiters.js";
import { scanCsvRows } from "../table/rows/csv-rows.js";
import { MAX_TABLE_FIELDS, type RowReader, tooManyFields } from "../table/rows/row.js";
import type { SampleRow } from "../table/start/header.js";
import { checkEncoding } from "../text/encoding.js";
import { LineScanner } from "../text/line-scanner.js";
import { LINE_END, TextInput, wholeLinesLength } from "../text/text-input.js";

export interface CompanionOptions extends JobOptions {
  /** That of the graph. It applies unless the file is in Unicode. */
  readonly encoding?: string;
  readonly onNotice?: (message: string) => void;
}

export type Row = SampleRow;

/** A TNTP file of nodes has blanks between its cells, and ends each row so. */
const TNTP_ROW_END = / ;\s*$/;
const LINES_SAMPLED = 100;
const LONGEST_SAMPLED = 2 ** 14;

export const BLANKS = " ";

/** With Excel's line that names the delimiter. An id may start with #, but then no blank follows. */
export const isComment = (text: string): boolean => /^\s*(#(\s|$)|"?sep=."?\s*$)/i.test(text);

export function openText(input: Input, { encoding, onNotice }: CompanionOptions): Promise<TextInput> {
  const { head, complete, name } = input;
  const isUnicode = isUtf8(complete ? head : head.subarray(0, wholeLinesLength(head)));
  const known = isUnicode || encoding === undefined ? undefined : checkEncoding(encoding);
  return TextInput.open(input, known, (message) => onNotice?.(`${name}: ${message}`));
}

/** Hands over every line, the empty ones too. */
export function forEachLine(input: TextInput, onLine: (text: string) => void): Promise<void> {
  const scanner = new LineScanner(input.name);
  const readLine = (): void => {
    scanner.start = scanner.at;
    onLine(scanner.restOfLine());
  };
  return scanner.scan(input, readLine, true);
}

/** Undefined if the first lines have none outside quotes. */
export function findDelimiter(lines: readonly string[]): string | undefined {
  const sample = lines.slice(0, LINES_SAMPLED).filter((text) => !isComment(text));
  const text = sample.map((line) => line.slice(0, LONGEST_SAMPLED).replace(TNTP_ROW_END, "")).join("\n");
  const { delimiter, rows } = findDialect(text);
  return rows.some(({ cells }) => cells.length > 1) ? delimiter : undefined;
}

const DELIMITER = new RegExp(`[ ${DELIMITERS.join("")}]`, "g");

/** Roughly what a line takes on the heap, as text and then as a row of cells. */
export function heapBytesOf(text: string): number {
  let bytes = text === "" ? 16 : 128 + 4 * text.length;
  while (DELIMITER.test(text)) bytes += 32;
  return bytes;
}

/** An id that may be quoted as in a CSV file. */
export function idOfText(text: string): string {
  return idOfField(/^".*"$/s.test(text) ? text.slice(1, -1).replaceAll('""', '"') : text);
}

/** The first `most` fields between blanks. One in quotes may hold blanks. */
export function splitAtBlanks(text: string, most = Infinity): string[] {
  const fields: string[] = [];
  for (const [field, quoted] of text.matchAll(/("[^"]*(?:""[^"]*){0,1000}")(?!\S)|\S+/g)) {
    if (fields.push(quoted ? idOfText(quoted) : field) === most) break;
  }
  return fields;
}

/** Hands on all records but comments and those with no content. */
function takeRow(line: number, cells: readonly string[], delimiter: string, onRow: (row: Row) => void): void {
  const isFiller = isComment(cells.slice(0, 2).join(delimiter)) || cells.every((cell) => cell === "");
  if (!isFiller) onRow({ line, cells: cells.map(idOfField) });
}

/** Without quotes and padding, splitting gives what csv-parse does, ten times as fast. */
function arePlain(lines: readonly string[], delimiter: string): boolean {
  const unusual = new RegExp(`"|(^|[${delimiter}])\\s|\\s($|[${delimiter}])`);
  return !lines.some((text) => unusual.test(text));
}

export function splitRows(name: string, lines: readonly string[], delimiter: string): Row[] {
  const rows: Row[] = [];
  let line = 1;
  const take = (cells: string[]): null => {
    if (cells.length > MAX_TABLE_FIELDS) throw tooManyFields(name, line);
    takeRow(line, cells, delimiter, (row) => rows.push(row));
    line += linesOf(cells);
    return null;
  };
  const options = { ...parserOptions(delimiter), bom: true, relax_quotes: true, max_record_size: MAX_LINE_BYTES };
  try {
    if (delimiter === BLANKS) for (const text of lines) take(splitAtBlanks(text, MAX_TABLE_FIELDS + 1));
    else if (arePlain(lines, delimiter)) for (const text of lines) take(text.split(delimiter, MAX_TABLE_FIELDS + 1));
    else parse(lines.join("\n"), { ...options, on_record: take });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw inputError(name, line, "a quote is opened and never closed, or the cell goes on after its closing quote");
  }
  return rows;
}

/** The same for a file that is too long to keep. */
export function forEachRow(input: TextInput, onRow: (row: Row) => void): Promise<void> {
  const delimiter = findDelimiter(input.sample.split(LINE_END));
  if (delimiter !== undefined) {
    const reader: RowReader = { firstLine: 1, add: ({ line, cells }) => takeRow(line, cells, delimiter, onRow) };
    return scanCsvRows(input, delimiter, reader, { allowsStrayQuotes: true });
  }
  let line = 0;
  return forEachLine(input, (text) => {
    const cells = splitAtBlanks(text, MAX_TABLE_FIELDS + 1);
    if (cells.length > MAX_TABLE_FIELDS) throw tooManyFields(input.name, line + 1);
    takeRow(++line, cells, BLANKS, onRow);
  });
}
