import { formatCount } from "../../../errors/text.js";
import type { ReadOptions } from "../../read-options.js";
import { HASH, PERCENT, QUOTE, SLASH } from "../../text/ascii.js";
import type { LineScanner } from "../../text/line-scanner.js";
import type { CommentMarks } from "../delimiters.js";
import { isComment, type SampleRow } from "../start/header.js";
import type { Row } from "./row.js";

/** Tells the comments among a CSV file's rows from ids that start like one. */
export class CsvComments {
  private readonly width: number;
  private readonly firstName: string | undefined;
  /** For rows whose width says nothing. */
  private readonly marks: CommentMarks | undefined;
  /** Lines ahead of the parser, which does not tell whether a field had quotes. */
  private readonly quoted = new Set<number>();
  private doubtful = 0;
  private firstDoubtfulLine = 0;

  constructor(width: number, header: SampleRow | undefined, marks?: CommentMarks) {
    this.marks = marks;
    this.width = width;
    this.firstName = header?.cells[0];
  }

  /** Takes the start of each line before the parser does. */
  look({ bytes, at, line }: LineScanner): void {
    if (bytes[at] === QUOTE && (bytes[at + 1] === HASH || bytes[at + 1] === PERCENT)) this.quoted.add(line);
  }

  /** A row that has the table's width is data, however it starts. */
  skips(row: Row): boolean {
    const first = row.bytes[row.starts[0]];
    if ((first !== HASH && first !== PERCENT && first !== SLASH) || !isComment({ cells: [row.text(0)] })) return false;
    const isQuoted = this.quoted.delete(row.line);
    // A spreadsheet quotes a whole comment that holds a delimiter; quotes around one field of several mark an id.
    if (row.width !== this.width)
      return (!isQuoted || row.width === 1) && (this.marks?.startsComment(row.text(0), row.line) ?? true);
    if (!isQuoted && row.text(0) !== this.firstName && this.doubtful++ === 0) this.firstDoubtfulLine = row.line;
    return false;
  }

  notice({ notify }: ReadOptions): void {
    if (this.doubtful === 0) return;
    const others = this.doubtful > 1 ? `, as are ${formatCount(this.doubtful - 1)} more` : "";
    const reading = `the row starts like a comment, but has the table's ${this.width} fields and is read as data${others}`;
    notify(`line ${this.firstDoubtfulLine}: ${reading}; remove it, or put its first field in quotes`);
  }
}
