/* Features that do not name their ends. Their properties give directions and weights as a table's columns do. */
import { setImmediate } from "node:timers/promises";
import { inputError } from "../../../errors/errors.js";
import { option } from "../../../errors/option-names.js";
import { ARC_FIELDS, ArcList, TAIL, WEIGHT } from "../../../graph/construction/arc-list.js";
import type { Graph } from "../../../graph/graph.js";
import { NumberedIds } from "../../../graph/ids/node-ids.js";
import { TextIds } from "../../../graph/ids/text-ids.js";
import type { ReadOptions } from "../../read-options.js";
import { chooseDirection, findWays } from "../../table/direction/columns.js";
import { ONE_WAY } from "../../table/direction/dialects.js";
import { RowArcs } from "../../table/direction/row-arcs.js";
import { spellingOf } from "../../table/direction/ways.js";
import { Row } from "../../table/rows/row.js";
import type { Columns } from "../../table/start/columns.js";
import { TableSample } from "../../table/start/sample.js";
import { joinLines, LINES_PER_STEP } from "../network.js";
import type { LineGeometry } from "./line-geometry.js";
import type { PropertyTable } from "./properties.js";

const KNOWN_ONEWAY = new Set(ONE_WAY.vocabularies.flat().flatMap((words) => words?.split("|")));

/**
 * OpenStreetMap's tags differ from a table's columns: a roundabout leads one way even if no feature has `oneway`,
 * an unknown value leads both ways, and a reversible road is closed.
 */
function taggedRows(name: string, properties: PropertyTable, options: ReadOptions) {
  const { names } = properties;
  const plainRow = (feature: number) => ({ ...properties.rowAt(feature), isClosed: false });
  const isTold = options.direction !== undefined || options.directionValues !== undefined || options.undirected;
  const isTagged = names.includes("highway") || names.includes("junction");
  if (isTold || !(isTagged || names.includes("oneway"))) return plainRow;
  const hasOtherColumn =
    !names.includes("oneway") && findWays(new TableSample(name, properties.sample(plainRow)), options);
  if (hasOtherColumn) return plainRow;
  const oneway = properties.columnOf("oneway");
  return (feature: number) => {
    const row = plainRow(feature);
    row.isClosed = row.cells[oneway] === "reversible";
    if (isTagged && !KNOWN_ONEWAY.has(spellingOf(row.cells[oneway]))) row.cells[oneway] = "no";
    return row;
  };
}

/** With the options by which the rows are to be read: both ways, unless a column says. */
function chooseColumns(table: TableSample, given: ReadOptions): { columns: Columns; options: ReadOptions } {
  const weight = table.find("weight", given.weight);
  const reverseWeight = table.find("reverseWeight", given.reverseWeight);
  if (weight === undefined && reverseWeight !== undefined) {
    throw table.error(`${option("reverseWeight")} needs a weight for the way there too; give ${option("weight")}`);
  }
  const spare = [...table.plainNames.keys()].filter((column) => column !== weight && column !== reverseWeight);
  const choose = (options: ReadOptions) => chooseDirection(table, { from: -1, weight, reverseWeight }, spare, options);
  const isDirected = Object.values(choose({ ...given, notify: () => undefined })).some((found) => found !== undefined);
  const options = isDirected || given.direction === false ? given : { ...given, undirected: true };
  // Beside OpenStreetMap's oneway, a dozen tags on lanes and signs look like directions, and are worth no notice.
  const isSettled = table.names?.includes("highway") && table.values(table.names.indexOf("oneway")).length > 0;
  const { ways, ...found } = choose(isSettled ? { ...options, notify: () => undefined } : options);
  // Two lines with the same ends are two roads, and never the two directions of one.
  const own = ways && { ...ways, dialect: { ...ways.dialect, twinShare: undefined } };
  return { columns: { from: -1, to: -1, edgeId: undefined, weight, ...found, ways: own }, options };
}

/** Each line's weight forwards and then backwards, from arcs between ends that are numbered in the same way. */
function weightsOfLines(arcs: ArcList, lineCount: number): Float64Array {
  const weights = new Float64Array(2 * lineCount).fill(Infinity);
  for (const { fields, count, wideWeights } of arcs.batches) {
    for (let arc = 0, at = 0; arc < count; arc++, at += ARC_FIELDS) {
      weights[fields[at + TAIL]] = Math.min(weights[fields[at + TAIL]], wideWeights?.[arc] ?? fields[at + WEIGHT]);
    }
  }
  return weights;
}

export async function joinFeatures(
  name: string,
  properties: PropertyTable,
  geometry: LineGeometry,
  given: ReadOptions,
): Promise<Graph> {
  const rowAt = taggedRows(name, properties, given);
  const table = new TableSample(name, properties.sample(rowAt));
  const isMeasured = given.weight === "length" && properties.lacksLengths();
  const { columns, options } = chooseColumns(table, isMeasured ? { ...given, weight: undefined } : given);
  const edgeId = table.find("edgeId", options.edgeId);
  const lineIds = { names: new TextIds(), ofLine: new Int32Array(properties.count) };
  const arcs = new ArcList(name);
  const rowArcs = new RowArcs(table, columns, arcs, ",", { ...options, decimal: "point" });
  const row = new Row(name, false);
  for (let feature = 0; feature < properties.count; feature++) {
    const { cells, line, isClosed } = rowAt(feature);
    row.spell(cells, line);
    if (!isClosed) rowArcs.add(row, 2 * feature, 2 * feature + 1);
    if (edgeId !== undefined) {
      if (row.isEmpty(edgeId)) throw row.error(`the edge's id in ${table.place(edgeId)} is missing`);
      lineIds.ofLine[feature] = lineIds.names.add(cells[edgeId]);
    }
    if (feature % LINES_PER_STEP === 0) await setImmediate().then(() => options.signal?.throwIfAborted());
  }
  rowArcs.finish();

  const weights = weightsOfLines(arcs, properties.count);
  const totals =
    columns.weight === undefined
      ? undefined
      : new Float64Array(properties.count).map((_, line) => geometry.metresOf(line));
  const weightOf = (line: number, metres: number, isBackward: boolean): number => {
    const weight = weights[2 * line + Number(isBackward)];
    if (weight === Infinity || options.unweighted) return weight;
    return totals ? weight * (metres / totals[line] || 0) : metres;
  };
  const idsOf = ({ length }: Int32Array) => new NumberedIds(length);
  const lines = { ...geometry, weightOf, idsOf, lineIds: edgeId === undefined ? undefined : lineIds };
  const graph = await joinLines(name, lines, options);
  if (graph.nodeCount === 0) throw inputError(name, undefined, "no line of the GeoJSON has two different points");
  if (totals || options.unweighted) return graph;
  if (geometry.isDegrees) return graph.with({ unit: "metres" });
  options.notify("the coordinates are no longitudes and latitudes, so the lengths are in their unit");
  return graph;
}
