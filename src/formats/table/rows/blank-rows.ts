/** Rows with blanks between their fields. A field in double quotes may hold blanks, and # or % starts a comment. */

import { HASH, PERCENT, QUOTE } from "../../text/ascii.js";
import { LineScanner } from "../../text/line-scanner.js";
import type { TextInput } from "../../text/text-input.js";
import type { CommentMarks } from "../delimiters.js";
import type { SampleRow } from "../start/header.js";
import { Row, type RowReader } from "./row.js";

/** Rows of nothing but plain numbers have told all that they can by then. */
const NUMERIC_SAMPLE_ROWS = 400;

/** False for a line with nothing but blanks and a comment. */
function splitLine(scanner: LineScanner, row: Row, marks: CommentMarks): boolean {
  row.begin(scanner.bytes, scanner.line);
  while (scanner.nextField()) {
    const first = scanner.firstByte;
    if ((first === HASH || first === PERCENT) && marks.startsComment(scanner.text(), row.line, row.width)) break;
    if (first === QUOTE) scanner.takeQuoted();
    row.addCell(scanner.start, scanner.end);
  }
  return row.width > 0;
}

export function sampleBlankRows({ name, sample }: TextInput, marks: CommentMarks): SampleRow[] {
  const scanner = new LineScanner(name);
  const row = new Row(name, false);
  const rows: SampleRow[] = [];
  const mostRows = /^[\d. \t]*[^\d.\s#%]/m.test(sample) ? Number.POSITIVE_INFINITY : NUMERIC_SAMPLE_ROWS;
  for (scanner.load(Buffer.from(`${sample}\n`)); rows.length < mostRows && scanner.beginLine(); scanner.endLine()) {
    if (splitLine(scanner, row, marks)) rows.push({ line: row.line, cells: row.cells });
  }
  return rows;
}

export function scanBlankRows(input: TextInput, reader: RowReader, marks: CommentMarks): Promise<void> {
  const scanner = new LineScanner(input.name);
  const row = new Row(input.name, false, reader.mostFields);
  const readLine = () => {
    if (scanner.line >= reader.firstLine && splitLine(scanner, row, marks)) reader.add(row);
  };
  return scanner.scan(input, readLine, true, { readUsual: () => reader.readUsual?.(scanner), source: reader.source });
}
