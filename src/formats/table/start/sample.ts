import { inputError, type MqssspError } from "../../../errors/errors.js";
import { option } from "../../../errors/option-names.js";
import { quote } from "../../../errors/text.js";
import { findName, listNames, plainName } from "../column-names.js";
import { isBlank } from "../decimal-mark.js";
import { isComment, type SampleRow, type TableStart, usualWidth } from "./header.js";

/** The first rows of a table, with what is needed to word a message about them. Columns count from 0. */
export class TableSample {
  readonly file: string;
  readonly line: number;
  readonly count: number;
  readonly names: readonly string[] | undefined;
  /** Empty without a header. */
  readonly plainNames: readonly string[];
  readonly firstRowLine: number | undefined;
  readonly rows: readonly SampleRow[];

  constructor(file: string, start: TableStart, mayLackWeights = false) {
    const rows = start.body.filter((row) => !isComment(row));
    // A first row that has lost its weight does not set the width.
    const lacksWeight = rows[0]?.cells.length === 2 && (mayLackWeights || usualWidth(rows) === 3);
    const whole = lacksWeight ? rows.find(({ cells }) => cells.length === 3 && cells[2] !== "") : undefined;
    const first = start.header ?? whole ?? start.body[0];
    this.file = file;
    this.line = first.line;
    this.count = first.cells.length;
    this.names = start.header?.cells;
    this.firstRowLine = start.body.at(0)?.line;
    this.plainNames = this.names?.map(plainName) ?? [];
    this.rows = start.body;
  }

  /** The cells of a column that are not empty. */
  cells(column: number): string[] {
    return this.rows
      .map(({ cells }) => cells[column] ?? "")
      .filter((cell) => cell !== "" && cell !== this.names?.[column]);
  }

  /** The same without NA and the like. */
  values(column: number): string[] {
    return this.cells(column).filter((cell) => !isBlank(cell));
  }

  columnsCalled(plain: RegExp): number[] {
    return this.plainNames.flatMap((name, column) => (plain.test(name) ? [column] : []));
  }

  /** Whether a column goes 0, 1, 2 or e7, e8, e9, as an index or the id of an edge does. */
  countsRows(column: number): boolean {
    const cells = this.cells(column);
    const [, prefix, first] = /^(\D*)(\d{1,15})$/.exec(cells[0] ?? "") ?? [];
    const isNext = (cell: string, row: number) => cell === prefix + String(+first + row).padStart(first.length, "0");
    return first !== undefined && cells.length > 2 && cells.every(isNext);
  }

  /** The column that an option such as `from` asks for. A name comes before a number that is spelled the same. */
  find(name: string, wanted: string | number | undefined): number | undefined {
    if (wanted === undefined) return undefined;
    const places = typeof wanted === "string" ? findName(this.names ?? [], wanted) : [];
    if (places.length === 1) return places[0];
    const place = places.length === 0 && /^\d+$/.test(String(wanted)) ? Number(wanted) - 1 : -1;
    if (place >= 0 && place < this.count) return place;
    const cause = places.length > 1 ? "fits several columns, so give its number" : "is not a column";
    const columns = this.names
      ? `the columns are ${listNames(this.names)}`
      : `there is no header, and the columns are 1 to ${this.count}`;
    throw this.error(`${option(name)} ${quote(wanted)} ${cause}; ${columns}`);
  }

  /** A column as a notice calls it. */
  label(column: number): string {
    return this.names ? quote(this.names[column]) : `column ${column + 1}`;
  }

  labels(columns: readonly number[]): string {
    const { names } = this;
    return names
      ? listNames(columns.map((column) => names[column]))
      : `column ${columns
          .slice(0, 20)
          .map((at) => at + 1)
          .join(", ")}`;
  }

  /** A column as an error calls it. */
  place(column: number): string {
    return `column ${this.names ? quote(this.names[column]) : column + 1}`;
  }

  error(cause: string): MqssspError {
    return inputError(this.file, this.line, cause);
  }
}
