import { option } from "../../../errors/option-names.js";
import { formatCount } from "../../../errors/text.js";
import type { ArcList } from "../../../graph/construction/arc-list.js";
import { EdgeIdList } from "../../../graph/edge-ids.js";
import { isWktLine, ShapeList } from "../../maps/shape-list.js";
import { noticeClosedRows, noticeSkipped, type ReadOptions, skipAdvice } from "../../read-options.js";
import { isBlank, isNegative, isNoNumber, WeightReader } from "../decimal-mark.js";
import type { Row } from "../rows/row.js";
import type { Columns } from "../start/columns.js";
import type { TableSample } from "../start/sample.js";
import type { CostColumns } from "./columns.js";
import { ANY_TWIN, BACKWARD, BOTH_WAYS, CLOSED, FORWARD } from "./dialects.js";
import { WayReader } from "./ways.js";
import { WaysBack } from "./ways-back.js";

const NO_ARC = Number.POSITIVE_INFINITY;
/** osm2po closes a way with this cost. */
const PROHIBITIVE_COST = 1_000_000;

/** Turns each row of a table into its arcs, which are none, one or two. */
export class RowArcs {
  readonly weights: WeightReader;
  readonly edgeIds: EdgeIdList | undefined;
  readonly shapes: ShapeList | undefined;
  private readonly shapeColumn: number;
  private rowCount = 0;
  private readonly table: TableSample;
  private readonly columns: Columns;
  private readonly arcs: ArcList;
  private readonly options: ReadOptions;
  private readonly ways: WayReader | undefined;
  private readonly waysBack: WaysBack | undefined;
  /** How many rows lead which ways. */
  private readonly tally = [0, 0, 0, 0];
  private readonly skipped = { count: 0, firstLine: 0 };
  /** Whether `weightOf` has met a missing weight in this row. */
  private lacksWeight = false;

  constructor(table: TableSample, columns: Columns, arcs: ArcList, delimiter: string, options: ReadOptions) {
    const { weight, reverseWeight, costs, ways, edgeId } = columns;
    const numeric = [weight, reverseWeight, costs?.forward, costs?.backward].filter((column) => column !== undefined);
    this.weights = new WeightReader(
      numeric.flatMap((column) => table.cells(column)),
      delimiter,
      options,
    );
    this.edgeIds = edgeId === undefined ? undefined : new EdgeIdList();
    const cells = table.rows.find(({ cells }) => cells.some(isWktLine))?.cells ?? [];
    this.shapeColumn = cells.findLastIndex(isWktLine);
    this.shapes = this.shapeColumn < 0 ? undefined : new ShapeList();
    this.table = table;
    this.columns = columns;
    this.arcs = arcs;
    this.options = options;
    this.ways = ways && new WayReader(ways, table);
    this.waysBack = ways?.dialect.twinShare ? new WaysBack(arcs.name) : undefined;
  }

  add(row: Row, tail: number, head: number): void {
    const { arcs, waysBack, shapes } = this;
    const { weight, reverseWeight } = this.columns;
    const undirected = this.options.undirected === true;
    const ways = this.waysOf(row);
    const there = ways & FORWARD ? this.weightOf(row, weight) : NO_ARC;
    // Told to read every row both ways, it needs a reverse weight that nobody named only if there is no other.
    const needsBack = ways & BACKWARD && !(undirected && there !== NO_ARC && this.options.reverseWeight === undefined);
    const back = needsBack ? this.weightOf(row, reverseWeight ?? weight) : NO_ARC;
    const open = (there === NO_ARC ? CLOSED : FORWARD) | (back === NO_ARC ? CLOSED : BACKWARD);
    if (open !== CLOSED || !this.lacksWeight) this.tally[open]++;
    if (this.lacksWeight && this.skipped.count++ === 0) this.skipped.firstLine = row.line;
    this.lacksWeight = false;
    const edgeId = this.edgeIdOf(row);
    const edge = this.rowCount++;
    if (shapes && this.shapeColumn < row.width) shapes.set(edge, row.text(this.shapeColumn), row.line);
    if (there !== NO_ARC) arcs.addEdge(tail, head, there, undirected);
    shapes?.label(2 * edge, arcs.count);
    if (back !== NO_ARC && (tail !== head || back !== there)) {
      if (waysBack && there !== NO_ARC) waysBack.add(head, tail, back, edgeId, shapes && edge);
      else arcs.addEdge(head, tail, back, undirected);
    }
    shapes?.label(2 * edge + 1, arcs.count);
    if (edgeId !== undefined) this.edgeIds?.label(edgeId, arcs.count);
  }

  /** The weight that a row has in `column`, which is infinite for no arc. */
  weightOf(row: Row, column: number | undefined): number {
    if (column === undefined) return 1;
    const quick = row.quickWeight(column, this.weights.mark === "point");
    if (quick >= 0) return quick;
    const { weight, reverseWeight, costs } = this.columns;
    const text = row.text(column);
    const isCost = reverseWeight !== undefined || (costs !== undefined && column !== weight);
    // An empty cost leaves a row as it would be without any: it leads forwards only.
    if (isCost && column !== weight && isBlank(text)) return column === costs?.forward ? 1 : NO_ARC;
    if (this.options.skipMissing && isNoNumber(text)) {
      this.lacksWeight = true;
      return NO_ARC;
    }
    const value = this.weights.read(text, isCost);
    if (typeof value === "number") return value;
    throw row.error(`${value} (${this.table.place(column)})${this.remedyFor(text, row)}`);
  }

  private remedyFor(weight: string, { line }: Row): string {
    if (isNoNumber(weight)) return skipAdvice();
    if (isNegative(weight))
      return `; if it closes the way, as in pgRouting, remove the row, or name the costs of the way back with ${option("reverseWeight")}`;
    return line === this.table.firstRowLine ? `; see ${option("weight")} and ${option("unweighted")}` : "";
  }

  /** Adds the arcs that were kept aside, and says what was done. */
  finish(): void {
    const { table, options, tally } = this;
    const { ways, weight, reverseWeight, costs } = this.columns;
    noticeSkipped(this.skipped, options);
    if (ways && this.waysBack && !this.ways?.hasSeenValue) {
      options.notify(`${table.label(ways.column)} is empty, so every row is one arc; see ${option("undirected")}`);
      noticeClosedRows(tally[CLOSED], options);
      return;
    }
    const twins = this.addWaysBack();
    const pair = costs ? [costs.forward, costs.backward] : reverseWeight === undefined ? [] : [weight, reverseWeight];
    const followed = [ways?.dialect.isPlain ? undefined : ways?.column, ...pair].filter((each) => each !== undefined);
    if (followed.length === 0) {
      noticeClosedRows(tally[CLOSED], options);
      return;
    }
    const labels = followed.map((column) => table.label(column)).join(" and ");
    const remedy = `${option("direction", false)} reads every row as one arc`;
    if (options.undirected && options.reverseWeight === undefined) {
      const use = `only where a row has no other weight; name it with ${option("reverseWeight")} to use both`;
      options.notify(`every row leads both ways, and ${table.label(followed[1])} counts ${use}`);
    } else if (twins > 0) {
      const lacking = (this.waysBack?.count ?? 0) - twins;
      const others =
        lacking > 0 ? `, and is added only for the ${formatCount(lacking)} that lack one` : ", so none is added";
      options.notify(
        `where ${labels} says both ways, the way back has a row of its own${others}; see ${option("direction")}`,
      );
    } else {
      const counts = [BOTH_WAYS, FORWARD, BACKWARD, CLOSED].map((each) => formatCount(tally[each]));
      const rows = `${counts[0]} both ways, ${counts[1]} forwards, ${counts[2]} backwards and ${counts[3]} closed`;
      const named = options.direction || options.directionValues || options.reverseWeight;
      options.notify(`the rows' directions follow ${labels}: ${rows}${named ? "" : `; ${remedy}`}`);
    }
  }

  /** Returns how many were left out, because the table lists them itself. */
  private addWaysBack(): number {
    const { waysBack, arcs } = this;
    if (!waysBack || waysBack.count === 0) return 0;
    const twins = waysBack.countTwins();
    const twinShare = this.columns.ways?.dialect.twinShare ?? 1;
    if (twinShare === ANY_TWIN && twins > 0) return waysBack.count;
    const listsBothWays = twins > 0 && twins >= twinShare * waysBack.count;
    waysBack.visitAll((tail, head, weight, index) => {
      if (listsBothWays && waysBack.hasTwin(tail, head)) return;
      arcs.add(tail, head, weight);
      this.edgeIds?.label(waysBack.edgeIdAt(index), arcs.count);
      this.shapes?.label(2 * waysBack.edges[index] + 1, arcs.count);
    });
    return listsBothWays ? twins : 0;
  }

  private waysOf(row: Row): number {
    const { reverseWeight, costs } = this.columns;
    if (costs) return this.openWays(row, costs);
    if (!this.ways) return reverseWeight === undefined ? FORWARD : BOTH_WAYS;
    const ways = this.ways.read((column) => row.text(column));
    if (typeof ways === "number") return ways;
    throw row.error(ways);
  }

  private openWays(row: Row, { forward, backward }: CostColumns): number {
    const isOpen = (cost: number) => cost !== NO_ARC && cost !== PROHIBITIVE_COST;
    return (
      (isOpen(this.weightOf(row, forward)) ? FORWARD : CLOSED) |
      (isOpen(this.weightOf(row, backward)) ? BACKWARD : CLOSED)
    );
  }

  private edgeIdOf(row: Row): string | undefined {
    const { edgeId } = this.columns;
    if (edgeId === undefined) return undefined;
    if (row.isEmpty(edgeId)) throw row.error(`the edge's id in ${this.table.place(edgeId)} is missing`);
    return row.id(edgeId);
  }
}
