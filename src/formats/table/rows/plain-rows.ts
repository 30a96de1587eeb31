import { type ArcList, largestIndex, TAIL } from "../../../graph/construction/arc-list.js";
import { buildGraph } from "../../../graph/construction/builder.js";
import { Graph } from "../../../graph/graph.js";
import type { IdCollector } from "../../../graph/ids/id-collector.js";
import { plainInteger } from "../../../graph/ids/integer-ids.js";
import { areDense, collectLiteralIds, dropUnusedIds, LITERAL_ID_LIMIT } from "../../../graph/ids/literal-ids.js";
import { NamedArcs } from "../../../graph/ids/named-arcs.js";
import { NumberedIds } from "../../../graph/ids/node-ids.js";
import type { ReadOptions } from "../../read-options.js";
import { HASH, PERCENT, SPACE } from "../../text/ascii.js";
import type { LineScanner } from "../../text/line-scanner.js";
import { readThroughOneBuffer } from "../../text/ranges.js";
import type { RowsToRead } from "../../text/rows/parallel.js";
import { isWorthRanges, type RowForm, readUsualRows } from "../../text/rows/usual-rows.js";
import type { TextInput } from "../../text/text-input.js";
import { DELIMITERS } from "../delimiters.js";
import type { Columns } from "../start/columns.js";
import type { TableSample } from "../start/sample.js";
import { type NamedForm, readNamedRows } from "./named-rows.js";
import type { Row } from "./row.js";

/** The quick ways through a table in which each row is one edge and nothing more. */
export class PlainRows {
  /** Undefined unless the columns are tail, head and perhaps weight. */
  private readonly usualForm: RowForm | undefined;
  private readonly namedForm: NamedForm | undefined;
  private readonly table: TableSample;
  private readonly options: ReadOptions;
  private readonly columns: Columns;
  private readonly arcs: ArcList;
  private readonly ids: IdCollector;
  private readonly named: NamedArcs;
  private readonly undirected: boolean;
  /** For as long as all ids are small numbers, `arcs` holds the ids themselves, and `ids` nothing. */
  private hasLiteralIds = true;

  constructor(
    table: TableSample,
    columns: Columns,
    { delimiter, isCsv }: { delimiter?: string; isCsv: boolean },
    { arcs, ids }: { arcs: ArcList; ids: IdCollector },
    options: ReadOptions,
  ) {
    const { count, names } = table;
    const { from, to, weight } = columns;
    const undirected = options.undirected === true;
    this.table = table;
    this.options = options;
    this.columns = columns;
    this.arcs = arcs;
    this.ids = ids;
    this.named = new NamedArcs(arcs, ids, undirected);
    this.undirected = undirected;
    if (delimiter === undefined || (isCsv && !DELIMITERS.includes(delimiter))) return;
    const separator = delimiter.charCodeAt(0);
    const tailName = names && Buffer.from(names[from]);
    this.namedForm = { separator, width: count, from, to, weight: weight ?? -1, hasFractions: false, tailName };
    if (from !== 0 || to !== 1 || count > 3) return;
    const weights = { hasWeights: count === 3, hasFractions: false, unweighted: weight === undefined };
    this.usualForm = { separator, firstId: 0, nodeCount: LITERAL_ID_LIMIT, ...weights, undirected };
  }

  /** Tries the short cut for a large file of numbers. If that works, it has read the whole table. */
  async readInRanges(input: TextInput, hasDecimalPoint: boolean): Promise<{ graph: Graph; rows: number } | undefined> {
    const { table, usualForm, options } = this;
    if (!usualForm || !isWorthRanges(input) || table.firstRowLine === undefined) return undefined;
    // Dense ids are fewer than the bytes of their file.
    const idLimit = Math.min(input.bytes.file?.size ?? 0, LITERAL_ID_LIMIT - 1);
    const sample = [...table.cells(0), ...table.cells(1)].map(plainInteger);
    if (!sample.every((id) => id >= 0 && id < idLimit)) return undefined;
    const { readRowsInRanges } = await import("../../text/rows/parallel.js");
    const form = { ...usualForm, nodeCount: idLimit, hasFractions: hasDecimalPoint || usualForm.unweighted };
    const rows: Omit<RowsToRead, "form"> = {
      firstLine: table.firstRowLine,
      commentMarks: form.separator === SPACE ? [HASH, PERCENT] : [],
      countNodes: ({ largest, arcs }) => (areDense(largest + 1, arcs) ? largest + 1 : undefined),
    };
    // Ids that start from 1, and are counted from there, leave no gap to close.
    for (const firstId of sample[0] === 1 && !sample.includes(0) ? [1, 0] : [0]) {
      const read = await readRowsInRanges(input, { ...rows, form: { ...form, firstId } }, options);
      if (read)
        return {
          graph: new Graph({ name: input.name, ...dropUnusedIds(read.csr, firstId, sample[0]) }),
          rows: read.rows,
        };
    }
    return undefined;
  }

  /** For a large file, its blocks by a quicker way than the input's stream. */
  quickSource(input: TextInput): AsyncIterable<Buffer> | undefined {
    const { file } = input.bytes;
    return file && isWorthRanges(input)
      ? readThroughOneBuffer({ name: input.name, ...file }, this.options, () => this.named.flush())
      : undefined;
  }

  /** Takes as many lines from the scanner as a hot loop can, and returns their number. */
  readUsual(scanner: LineScanner, hasDecimalPoint: boolean): number {
    const { usualForm, namedForm } = this;
    if (this.hasLiteralIds && usualForm) {
      usualForm.hasFractions = hasDecimalPoint || usualForm.unweighted;
      return readUsualRows(scanner, this.arcs.openBatch(), usualForm);
    }
    if (!namedForm || scanner.at >= scanner.bytes.length) return 0;
    this.leaveLiteralIds();
    namedForm.hasFractions = hasDecimalPoint;
    return readNamedRows(scanner, this.named, namedForm);
  }

  /** Takes a row whose ids are plain. False if it is no arc. */
  add(row: Row, weight: number): boolean {
    if (weight === Number.POSITIVE_INFINITY) return false;
    const { from, to } = this.columns;
    if (this.hasLiteralIds) {
      const tail = row.integer(from);
      const head = row.integer(to);
      if (Math.min(tail, head) >= 0 && Math.max(tail, head) < LITERAL_ID_LIMIT) {
        this.arcs.addEdge(tail, head, weight, this.undirected);
        return true;
      }
    }
    this.leaveLiteralIds();
    const { bytes, starts, ends } = row;
    this.named.add(bytes, starts[from], ends[from], starts[to], ends[to], weight);
    return true;
  }

  /** Brings the ids and the arcs up to date, so that others can add to them. */
  collectIds(): void {
    this.leaveLiteralIds();
    this.named.flush();
  }

  /** The graph, if its ids can stay literal. Otherwise they are in the collector afterwards. */
  async finish(): Promise<Graph | undefined> {
    const { arcs } = this;
    const idCount = this.hasLiteralIds ? Math.max(...arcs.batches.map(largestIndex)) + 1 : undefined;
    if (idCount === undefined || !areDense(idCount, arcs.count)) {
      this.collectIds();
      return undefined;
    }
    const firstMentioned = arcs.batches[0].fields[TAIL];
    const graph = await buildGraph(arcs, new NumberedIds(idCount, 0), this.options);
    return graph.with(dropUnusedIds(graph.csr, 0, firstMentioned));
  }

  private leaveLiteralIds(): void {
    if (this.hasLiteralIds) collectLiteralIds(this.arcs, this.ids);
    this.hasLiteralIds = false;
  }
}
