/** A square of weights, from the row's node to the column's, with or without the names of the nodes on its sides. */

import { inputError } from "../../../errors/errors.js";
import { option } from "../../../errors/option-names.js";
import { formatCount, quote } from "../../../errors/text.js";
import { ArcList } from "../../../graph/construction/arc-list.js";
import type { Graph } from "../../../graph/graph.js";
import { IdCollector } from "../../../graph/ids/id-collector.js";
import type { ReadOptions } from "../../read-options.js";
import { LINE_END, type TextInput } from "../../text/text-input.js";
import { findDialect } from "../csv-dialect.js";
import { isBlank, looksNumeric, WeightReader } from "../decimal-mark.js";
import { CommentMarks } from "../delimiters.js";
import { detectTable } from "../detect-table.js";
import { sampleBlankRows, scanBlankRows } from "../rows/blank-rows.js";
import { CsvComments } from "../rows/csv-comments.js";
import { scanCsvRows } from "../rows/csv-rows.js";
import type { Row, RowReader } from "../rows/row.js";
import { isComment, type SampleRow } from "../start/header.js";
import { buildNamedGraph } from "./named-graph.js";

const isEmptyCell = (cell: string) => isBlank(cell) || cell === "-";
const isName = (cell: string) => !looksNumeric(cell) && !isEmptyCell(cell);

interface Layout {
  readonly firstLine: number;
  readonly hasHeader: boolean;
  readonly hasRowNames: boolean;
  /** The header ends in a delimiter, which then makes no column in any row. */
  readonly hasEndMark: boolean;
  readonly size: number;
}

function findLayout(name: string, sample: readonly SampleRow[], options: ReadOptions): Layout {
  const [top, next] = sample.filter((row) => row.cells.filter((cell) => cell !== "").length > 1 || row.cells[0] === "");
  if (!top) throw inputError(name, undefined, "found no row of a matrix at the start of the file");
  const { length } = next?.cells ?? top.cells;
  // Numbers can be names too: then the corner is empty or missing, and the second row starts with the first of them.
  const lacksCorner = top.cells.length === length - 1;
  const hasCorner = !looksNumeric(top.cells[0]) && next !== undefined && top.cells.indexOf(next.cells[0]) > 0;
  const hasHeader = options.header ?? (lacksCorner || hasCorner || top.cells.slice(1).some(isName));
  const hasRowNames =
    isName((next ?? top).cells[0]) || (hasHeader && (lacksCorner || hasCorner || top.cells[0] === ""));
  const hasEndMark = hasHeader && top.cells.at(-1) === "";
  return {
    firstLine: top.line,
    hasHeader,
    hasRowNames,
    hasEndMark,
    size: length - Number(hasRowNames) - Number(hasEndMark),
  };
}

class MatrixReader implements RowReader {
  readonly mostFields = Number.POSITIVE_INFINITY;
  readonly firstLine: number;
  private readonly arcs: ArcList;
  private readonly ids = new IdCollector();
  private readonly layout: Layout;
  private readonly weights: WeightReader;
  private readonly options: ReadOptions;
  private readonly hasRow: Uint8Array;
  private rows = 0;
  private zeros = 0;

  constructor(name: string, layout: Layout, weights: WeightReader, options: ReadOptions) {
    this.firstLine = layout.firstLine;
    this.arcs = new ArcList(name);
    this.layout = layout;
    this.weights = weights;
    this.options = options;
    this.hasRow = new Uint8Array(layout.size);
  }

  add(row: Row): void {
    const { hasHeader, hasRowNames, size } = this.layout;
    const isHeader = hasHeader && row.line === this.firstLine;
    if (this.layout.hasEndMark && row.isEmpty(row.width - 1)) row.width--;
    const first = isHeader && row.width === size ? 0 : Number(hasRowNames);
    if (row.width !== first + size)
      throw row.error(`the matrix has ${size} columns, but this row has ${row.width - first}`);
    if (isHeader) {
      for (let node = 0; node < size; node++) this.addName(row, first + node, node);
      return;
    }
    if (this.rows === size) throw row.error(`a graph needs a square matrix, but this one has more than ${size} rows`);
    const tail = this.nodeOf(row);
    for (let head = 0; head < size; head++) {
      const weight = this.weightOf(row, first + head);
      if (weight === 0 && tail !== head) this.zeros++;
      if (weight > 0 && weight < Number.POSITIVE_INFINITY)
        this.arcs.addEdge(tail, head, this.options.unweighted ? 1 : weight, this.options.undirected === true);
    }
    this.rows++;
  }

  finish(): Promise<Graph> {
    const { arcs, rows, zeros, options, layout } = this;
    if (rows < layout.size)
      throw inputError(
        arcs.name,
        undefined,
        `a graph needs a square matrix, but this one is ${rows} by ${layout.size}`,
      );
    if (!layout.hasHeader && !layout.hasRowNames) options.notify("the matrix has no names, so its nodes count from 1");
    if (zeros > 0) options.notify(`a 0 in the matrix is read as no arc, ${formatCount(zeros)} times off the diagonal`);
    return buildNamedGraph(arcs, this.ids, options);
  }

  private addName(row: Row, column: number, node: number): void {
    if (row.isEmpty(column)) throw row.error(`the name in column ${column + 1} is missing`);
    if (row.node(column, this.ids) !== node) throw row.error(`the name ${quote(row.text(column))} is there twice`);
  }

  private nodeOf(row: Row): number {
    const { hasHeader, hasRowNames, size } = this.layout;
    if (!hasHeader && hasRowNames) this.addName(row, 0, this.rows);
    if (!hasHeader && !hasRowNames) this.ids.addInteger(this.rows + 1);
    if (!hasHeader || !hasRowNames) return this.rows;
    const node = row.node(0, this.ids);
    if (node >= size)
      throw row.error(`no column is called ${quote(row.text(0))}, but a graph needs the same nodes on both sides`);
    if (this.hasRow[node]++ > 0) throw row.error(`the name ${quote(row.text(0))} is there twice`);
    return node;
  }

  private weightOf(row: Row, column: number): number {
    const quick = row.quickWeight(column, this.weights.mark === "point");
    if (quick >= 0) return quick;
    const text = row.text(column);
    const weight = isEmptyCell(text) ? Number.POSITIVE_INFINITY : this.weights.read(text);
    if (typeof weight === "number") return weight;
    throw row.error(`${weight} (column ${column + 1}; see ${option("header")})`);
  }
}

export async function readAdjacencyMatrix(input: TextInput, options: ReadOptions): Promise<Graph> {
  const startsWithTab = input.sample
    .split(LINE_END)
    .find((line) => !/^ *(#|$)/.test(line))
    ?.match(/^ *\t/);
  const csv =
    startsWithTab || detectTable(input, "edge-list", options) === "csv"
      ? findDialect(input.sample, options)
      : undefined;
  const marks = new CommentMarks(input.sample, Number.POSITIVE_INFINITY, csv?.delimiter);
  const { delimiter, rows: sample } = csv ?? { delimiter: " ", rows: sampleBlankRows(input, marks) };
  const rows = sample.filter((row) => !isComment(row) || !marks.startsComment(row.cells[0], row.line));
  const layout = findLayout(input.name, rows, options);
  const cells = rows.filter(({ line }) => line > layout.firstLine).flatMap((row) => row.cells.slice(1));
  const reader = new MatrixReader(input.name, layout, new WeightReader(cells, delimiter, options), options);
  const comments = new CsvComments(0, undefined, marks);
  await (csv ? scanCsvRows(input, delimiter, reader, { comments }) : scanBlankRows(input, reader, marks));
  return reader.finish();
}
