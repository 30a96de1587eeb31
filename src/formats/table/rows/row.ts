import { inputError, MqssspError } from "../../../errors/errors.js";
import { formatCount, quote } from "../../../errors/text.js";
import type { IdCollector } from "../../../graph/ids/id-collector.js";
import { plainIntegerIn } from "../../../graph/ids/integer-ids.js";
import * as ascii from "../../text/ascii.js";
import type { LineScanner } from "../../text/line-scanner.js";
import { parseDigits, parseShortNumber } from "../../text/numbers.js";
import { idOfField } from "../csv-field.js";

// V8 folds a module's own constants into the code, but loads imported ones at every use.
const { APOSTROPHE, SPACE } = ascii;

/** Several times the columns of a spreadsheet. It keeps one endless row from filling the heap. */
export const MAX_TABLE_FIELDS = 2 ** 16;

const SPELLING_BYTES = 2 ** 16;

export function tooManyFields(file: string, line: number): MqssspError {
  const cause = `the row has more than the limit of ${formatCount(MAX_TABLE_FIELDS)} fields`;
  return new MqssspError("LIMIT_EXCEEDED", `${file}: line ${line}: ${cause}`);
}

/** The row that a reader is at. Its cells are stretches of UTF-8, which become strings only on demand. */
export class Row {
  readonly file: string;
  line = 0;
  width = 0;
  bytes: Buffer = Buffer.alloc(0);
  starts = new Int32Array(16);
  ends = new Int32Array(16);
  /** A CSV file may have any character in an id, and an apostrophe in front to guard it from spreadsheets. */
  readonly isCsv: boolean;
  private readonly mostFields: number;
  /** The cells that came as strings. They are never overwritten, since a reader may hold on to a row's bytes. */
  private spelling = Buffer.alloc(0);
  private spelled = 0;

  constructor(file: string, isCsv: boolean, mostFields = MAX_TABLE_FIELDS) {
    this.mostFields = mostFields;
    this.file = file;
    this.isCsv = isCsv;
  }

  begin(bytes: Buffer, line: number): void {
    this.bytes = bytes;
    this.line = line;
    this.width = 0;
  }

  addCell(start: number, end: number): void {
    if (this.width === this.starts.length) this.grow();
    this.starts[this.width] = start;
    this.ends[this.width++] = end;
  }

  /** Becomes the row of these cells. */
  spell(cells: readonly string[], line: number): void {
    const room = 3 * cells.reduce((length, cell) => length + cell.length, 0);
    if (this.spelled + room > this.spelling.length) {
      this.spelling = Buffer.alloc(Math.max(room, SPELLING_BYTES));
      this.spelled = 0;
    }
    this.begin(this.spelling, line);
    for (const cell of cells) {
      const start = this.spelled;
      if (cell !== "") this.spelled += this.spelling.write(cell, start);
      this.addCell(start, this.spelled);
    }
  }

  get cells(): string[] {
    const cells = [];
    for (let column = 0; column < this.width; column++) cells.push(this.text(column));
    return cells;
  }

  text(column: number): string {
    return this.bytes.toString("utf8", this.starts[column], this.ends[column]);
  }

  isEmpty(column: number): boolean {
    return this.starts[column] === this.ends[column];
  }

  /** Whether all cells are empty, but perhaps for one. */
  isEmptyBesides(column?: number): boolean {
    for (let other = 0; other < this.width; other++) if (other !== column && !this.isEmpty(other)) return false;
    return true;
  }

  holds(column: number, text: Uint8Array): boolean {
    const start = this.starts[column];
    if (this.ends[column] - start !== text.length) return false;
    for (let at = 0; at < text.length; at++) if (this.bytes[start + at] !== text[at]) return false;
    return true;
  }

  /** The whole number that a cell spells in the one plain way (7, but not 007), or else −1. */
  integer(column: number): number {
    return plainIntegerIn(this.bytes, this.starts[column], this.ends[column]);
  }

  /** A short cut for a cell that is plainly a weight. NaN sends the reader to its text. */
  quickWeight(column: number, allowPoint: boolean): number {
    const start = this.starts[column];
    const end = this.ends[column];
    const value = allowPoint ? parseShortNumber(this.bytes, start, end) : parseDigits(this.bytes, start, end);
    return value >= 0 && value <= Number.MAX_SAFE_INTEGER ? value : Number.NaN;
  }

  id(column: number): string {
    return this.isCsv ? idOfField(this.text(column)) : this.text(column);
  }

  /** Whether a cell holds an id just as it is spelled. */
  isPlainId(column: number): boolean {
    const { bytes } = this;
    const start = this.starts[column];
    const end = this.ends[column];
    if (this.isCsv) return end > start && bytes[start] !== APOSTROPHE;
    for (let at = start; at < end; at++) if (bytes[at] < SPACE) return false;
    return end > start;
  }

  /** The index of the node in a cell that is not empty. */
  node(column: number, ids: IdCollector): number {
    if (this.isPlainId(column))
      return ids.addBytes(this.bytes, this.starts[column], this.ends[column], this.integer(column));
    if (this.isCsv) return ids.add(this.id(column));
    throw this.error(`the id ${quote(this.text(column))} has a control character; is the file damaged?`);
  }

  error(cause: string): MqssspError {
    return inputError(this.file, this.line, cause);
  }

  private grow(): void {
    if (this.width >= this.mostFields) throw tooManyFields(this.file, this.line);
    const [starts, ends] = [new Int32Array(2 * this.width), new Int32Array(2 * this.width)];
    starts.set(this.starts);
    ends.set(this.ends);
    this.starts = starts;
    this.ends = ends;
  }
}

/** Whoever takes the rows of a file. */
export interface RowReader {
  /** The lines above this one are titles. */
  readonly firstLine: number;
  /** For rows that may be longer than a table's. */
  readonly mostFields?: number;
  /** Takes each row that is not empty. */
  add(row: Row): void;
  /** Blocks to read in place of the input's own. Each may be overwritten by the next. */
  readonly source?: AsyncIterable<Buffer>;
  /** May take any number of whole lines from the scanner before they are split into rows. */
  readUsual?(scanner: LineScanner): void;
}
