import { inputError, MqssspError } from "../../errors/errors.js";
import { option } from "../../errors/option-names.js";
import { formatCount, quote } from "../../errors/text.js";
import { ArcList } from "../../graph/construction/arc-list.js";
import type { Graph } from "../../graph/graph.js";
import { IdCollector } from "../../graph/ids/id-collector.js";
import { usualSpelling } from "../../graph/ids/integer-ids.js";
import type { ReadOptions } from "../read-options.js";
import type { LineScanner } from "../text/line-scanner.js";
import type { TextInput } from "../text/text-input.js";
import { looksNumeric } from "./decimal-mark.js";
import { isDecoration } from "./delimiters.js";
import { RowArcs } from "./direction/row-arcs.js";
import { buildNamedGraph } from "./lists/named-graph.js";
import { PlainRows } from "./rows/plain-rows.js";
import type { Row, RowReader } from "./rows/row.js";
import { type Columns, chooseColumns } from "./start/columns.js";
import { findCommentedStart } from "./start/comments.js";
import type { SampleRow, TableStart } from "./start/header.js";
import { findLookAlikes, refuseMatrix } from "./start/look-alikes.js";
import { TableSample } from "./start/sample.js";

export interface TableDialect {
  /** A space stands for any blanks. Undefined if the rows are no lines of text. */
  readonly delimiter?: string;
  /** In CSV, a first row of unknown words is as likely a header as an arc. */
  readonly isCsv: boolean;
  /** What to suggest when a row has too many or too few fields. */
  readonly widthAdvice: string;
  /** Hands every row of the file to the reader. */
  scan(reader: RowReader, start: TableStart, options: ReadOptions): Promise<void>;
}

/** A line of the table's width may still be its frame, if it starts with one of these bytes. */
const DECORATION_STARTS = Uint8Array.from({ length: 256 }, (_, byte) => Number(Buffer.from("(-=:").includes(byte)));

/** Turns the rows of a CSV file or an edge list into a graph. */
class TableReader implements RowReader {
  readonly firstLine: number;
  readonly source: AsyncIterable<Buffer> | undefined;
  rowCount = 0;
  private readonly table: TableSample;
  readonly columns: Columns;
  private readonly dialect: TableDialect;
  private readonly options: ReadOptions;
  /** Files that were joined have their header more than once. One that could be an arc counts only the first time. */
  private readonly repeatedHeader: readonly Buffer[] | undefined;
  private readonly arcs: ArcList;
  private readonly rowArcs: RowArcs;
  private readonly ids = new IdCollector();
  private readonly plainRows: PlainRows | undefined;
  private graph: Graph | undefined;
  private loneNodes = 0;
  private firstLoneLine = 0;

  constructor(input: TextInput, table: TableSample, dialect: TableDialect, options: ReadOptions) {
    const { names } = table;
    const columns = chooseColumns(table, options);
    const { from, ways, reverseWeight, costs, edgeId } = columns;
    this.firstLine = table.rows.at(0)?.line ?? table.line + 1;
    this.table = table;
    this.columns = columns;
    this.dialect = dialect;
    this.options = options;
    this.repeatedHeader = names && !looksNumeric(names[from]) ? names.map((name) => Buffer.from(name)) : undefined;
    this.arcs = new ArcList(table.file);
    this.rowArcs = new RowArcs(table, columns, this.arcs, dialect.delimiter ?? "", options);
    const isPlain = [ways, reverseWeight, costs, edgeId, this.rowArcs.shapes].every((column) => column === undefined);
    this.plainRows = isPlain
      ? new PlainRows(table, columns, dialect, { arcs: this.arcs, ids: this.ids }, options)
      : undefined;
    this.source = this.plainRows?.quickSource(input);
  }

  /** False if the rows still have to be scanned. */
  async readInRanges(input: TextInput): Promise<boolean> {
    const read = await this.plainRows?.readInRanges(input, this.rowArcs.weights.mark === "point");
    this.graph = read?.graph;
    this.rowCount = read?.rows ?? 0;
    return read !== undefined;
  }

  readUsual(scanner: LineScanner): void {
    if (this.plainRows && scanner.line >= this.firstLine)
      this.rowCount += this.plainRows.readUsual(scanner, this.rowArcs.weights.mark === "point");
  }

  add(row: Row): void {
    const { from, to } = this.columns;
    if (this.repeatedHeader && this.isHeader(row, this.repeatedHeader)) return;
    if (DECORATION_STARTS[row.bytes[row.starts[0]]] && isDecoration(row.cells)) return;
    if (row.width !== this.table.count && !this.fitsWidth(row)) return;
    this.rowCount++;
    if (this.plainRows && row.isPlainId(from) && row.isPlainId(to)) {
      if (this.plainRows.add(row, this.rowArcs.weightOf(row, this.columns.weight))) return;
    }
    this.plainRows?.collectIds();
    if (row.isEmpty(from)) throw row.error(`the tail in ${this.table.place(from)} is missing`);
    const tail = row.node(from, this.ids);
    if (row.isEmpty(to)) this.checkLoneNode(row);
    else this.rowArcs.add(row, tail, row.node(to, this.ids));
  }

  async finish(): Promise<Graph> {
    const { arcs, options, loneNodes, rowArcs } = this;
    if (this.rowCount === 0) throw inputError(arcs.name, undefined, "the table has a header, but no rows below it");
    if (loneNodes > 0) {
      const rows = loneNodes === 1 ? "this row has" : `${formatCount(loneNodes)} rows from here on have`;
      options.notify(`line ${this.firstLoneLine}: ${rows} only a tail, which is read as a node and not as an arc`);
    }
    rowArcs.finish();
    const graph = this.graph ?? (await this.plainRows?.finish());
    if (graph) return graph;
    const { table, columns } = this;
    const holdsFloats = (column: number) => table.cells(column).every((id) => usualSpelling(id) !== id);
    return buildNamedGraph(arcs, this.ids, options, {
      labels: rowArcs.edgeIds,
      finishShapes: (nodeCount) => rowArcs.shapes?.finish(arcs, nodeCount, table.plainNames.includes("osmid"), options),
      hasFloatColumn: table.rows.length > 1 && [columns.from, columns.to].some(holdsFloats),
    });
  }

  private isHeader(row: Row, header: readonly Buffer[]): boolean {
    const { from, to } = this.columns;
    if (row.width <= Math.max(from, to) || !row.holds(from, header[from])) return false;
    return header.every((name, column) => column >= row.width || row.holds(column, name));
  }

  /**
   * Only empty cells may be extra, and only nameless ones missing: any other row may have its cells shifted. False
   * for a line that is no row.
   */
  private fitsWidth(row: Row): boolean {
    const { count, names, line } = this.table;
    const { from, to, weight = 0, reverseWeight = 0, edgeId = 0, ways } = this.columns;
    let fits = row.width > Math.max(from, to, weight, reverseWeight, edgeId, ways?.column ?? 0);
    for (let column = count; column < row.width; column++) fits &&= row.isEmpty(column);
    for (let column = row.width; column < count; column++) fits &&= names?.[column] === "";
    if (fits) return true;
    if (isDecoration(row.cells)) return false;
    const lacksWeight = row.width === weight && row.width === count - 1;
    if (lacksWeight && this.options.skipMissing) {
      row.addCell(0, 0);
      return true;
    }
    const cause = lacksWeight ? `the weight is missing (see ${option("skipMissing")}): ` : "";
    const counts = `line ${line} has ${count} fields, but this one has ${row.width}`;
    throw row.error(`${cause}${counts}; ${this.dialect.widthAdvice}`);
  }

  private checkLoneNode(row: Row): void {
    const { from, to } = this.columns;
    if (this.table.count <= 2 || !row.isEmptyBesides(from))
      throw row.error(`the head in ${this.table.place(to)} is missing`);
    if (this.loneNodes++ === 0) this.firstLoneLine = row.line;
  }
}

/** `rows` are the first of the file. What else it may be is said in a notice, or along with any error. */
export async function readTable(
  input: TextInput,
  sample: readonly SampleRow[],
  dialect: TableDialect,
  given: ReadOptions,
): Promise<Graph> {
  const rows = sample.filter(({ cells }) => !isDecoration(cells));
  refuseMatrix(input, rows, given);
  const { start, options } = findCommentedStart(input, rows, given, dialect.isCsv);
  const table = new TableSample(input.name, start, options.skipMissing);
  const lookAlikes = findLookAlikes(table, start, { complete: input.bytes.complete, isCsv: dialect.isCsv }, options);
  const evident = lookAlikes.find(({ isEvident, rowCount }) => isEvident && rowCount === undefined);
  if (evident) throw table.error(evident.advice);
  let reader: TableReader;
  try {
    reader = new TableReader(input, table, dialect, options);
    if (!(await reader.readInRanges(input))) await dialect.scan(reader, start, options);
  } catch (error) {
    const advice = lookAlikes.filter(({ explainsErrors = true }) => explainsErrors).map((each) => each.advice);
    if (!(error instanceof MqssspError && error.code === "INVALID_INPUT" && advice.length > 0)) throw error;
    throw new MqssspError(error.code, `${error.message}. Besides, ${advice[0]}`);
  }
  for (const { advice, isEvident, isWorthNotice = true, rowCount = reader.rowCount } of lookAlikes) {
    if (rowCount !== reader.rowCount) continue;
    if (isEvident) throw table.error(advice);
    if (isWorthNotice) options.notify(advice);
  }
  const graph = await reader.finish();
  const { from, to, weight } = reader.columns;
  const mayBeArc = options.header === undefined && weight === undefined;
  const node = mayBeArc && [from, to].map((end) => table.names?.[end]).find((name) => name && graph.hasNode(name));
  if (node)
    options.notify(
      `line ${table.line} is read as the header, but ${quote(node)} is also a node; if it is an arc, give ${option("header", false)}`,
    );
  return graph.with({ isFromTable: true });
}
