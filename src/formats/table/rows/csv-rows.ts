import { pipeline } from "node:stream/promises";
import { CsvError, parse } from "csv-parse";
import { inputError, MqssspError } from "../../../errors/errors.js";
import { MAX_LINE_BYTES } from "../../../errors/limits.js";
import { LineScanner } from "../../text/line-scanner.js";
import type { TextInput } from "../../text/text-input.js";
import { linesOf, parserOptions } from "../csv-dialect.js";
import type { CsvComments } from "./csv-comments.js";
import { canSplitAt, splitPlainLine } from "./plain-csv.js";
import { Row, type RowReader } from "./row.js";

const STRAY_QUOTE = 'a field with a quote in it must be in quotes itself, with that quote doubled ("5"" pipe")';

const CAUSES: Partial<Record<string, string>> = {
  CSV_QUOTE_NOT_CLOSED: "a quote is opened and never closed",
  CSV_MAX_RECORD_SIZE: `the row is longer than the limit of ${MAX_LINE_BYTES / 2 ** 20} MiB; is a quote never closed?`,
  CSV_INVALID_CLOSING_QUOTE: STRAY_QUOTE,
  CSV_NON_TRIMABLE_CHAR_AFTER_CLOSING_QUOTE: STRAY_QUOTE,
  INVALID_OPENING_QUOTE: STRAY_QUOTE,
};

/** Splits rows itself for as long as they are plain, and hands the rest of the file to csv-parse. */
class CsvRows {
  /** Where the row that csv-parse gives next starts. 0 until it has taken over. */
  parserLine = 0;
  private readonly scanner: LineScanner;
  private readonly row: Row;
  private readonly delimiter: number | undefined;
  private readonly reader: RowReader;
  private readonly comments: CsvComments | undefined;

  constructor(name: string, delimiter: string, reader: RowReader, comments: CsvComments | undefined) {
    this.scanner = new LineScanner(name);
    this.row = new Row(name, true, reader.mostFields);
    this.delimiter = canSplitAt(delimiter) ? delimiter.charCodeAt(0) : undefined;
    this.reader = reader;
    this.comments = comments;
  }

  async *blocksForParser(input: TextInput): AsyncGenerator<Buffer> {
    const { scanner } = this;
    for await (const block of input.blocks({
      linesRead: () => scanner.line,
      hasNames: true,
      source: this.reader.source,
    })) {
      scanner.load(block);
      const start = this.parserLine === 0 ? this.readPlainLines() : 0;
      // The parser may lag behind, so a fault in the stream needs its own count of lines.
      for (; scanner.beginLine(); scanner.endLine()) this.comments?.look(scanner);
      if (start < block.length) yield Buffer.from(block.subarray(start));
    }
  }

  addParsed(cells: readonly string[]): void {
    this.row.spell(cells, this.parserLine);
    this.parserLine += linesOf(cells);
    this.add();
  }

  /** Returns where in the block it stopped. A title need not be valid CSV, so it is never split. */
  private readPlainLines(): number {
    const { scanner, delimiter, reader } = this;
    for (; ; scanner.endLine()) {
      reader.readUsual?.(scanner);
      if (!scanner.beginLine()) return scanner.at;
      if (scanner.line < reader.firstLine) continue;
      this.comments?.look(scanner);
      if (delimiter === undefined || !splitPlainLine(scanner, delimiter, this.row)) break;
      this.add();
    }
    const start = scanner.at;
    this.parserLine = scanner.line;
    scanner.endLine();
    return start;
  }

  private add(): void {
    if (!this.row.isEmptyBesides() && !this.comments?.skips(this.row)) this.reader.add(this.row);
  }
}

export async function scanCsvRows(
  input: TextInput,
  delimiter: string,
  reader: RowReader,
  { comments, allowsStrayQuotes = false }: { comments?: CsvComments; allowsStrayQuotes?: boolean },
): Promise<void> {
  const rows = new CsvRows(input.name, delimiter, reader, comments);
  const parser = parse({
    ...parserOptions(delimiter),
    relax_quotes: allowsStrayQuotes,
    max_record_size: MAX_LINE_BYTES,
  });
  parser.on("data", (cells: string[]) => {
    try {
      if (!parser.destroyed) rows.addParsed(cells);
    } catch (error) {
      parser.destroy(error as Error);
    }
  });
  try {
    await pipeline(rows.blocksForParser(input), parser);
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const fault = inputError(
      input.name,
      rows.parserLine,
      CAUSES[error.code] ?? `the row is not valid CSV (${error.code})`,
    );
    throw error.code === "CSV_MAX_RECORD_SIZE" ? new MqssspError("LIMIT_EXCEEDED", fault.message) : fault;
  }
}
