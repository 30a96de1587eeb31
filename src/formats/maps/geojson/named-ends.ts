/* Features that name their ends, as OSMnx's do with u and v, are the rows of a table with a shape. */
import { setImmediate } from "node:timers/promises";
import { option } from "../../../errors/option-names.js";
import { quote } from "../../../errors/text.js";
import type { Graph } from "../../../graph/graph.js";
import type { ReadOptions } from "../../read-options.js";
import { isWeightName, plainName } from "../../table/column-names.js";
import { type Ends, findEnds } from "../../table/end-names.js";
import { Row } from "../../table/rows/row.js";
import { readTable, type TableDialect } from "../../table/table.js";
import type { TextInput } from "../../text/text-input.js";
import { GAP, LINES_PER_STEP, UNITS_PER_DEGREE } from "../network.js";
import type { LineGeometry } from "./line-geometry.js";
import type { PropertyTable } from "./properties.js";

const LINES_COMPARED = 10_000;

/** Whether names and the ends of lines mostly go together. "from" and "to" may as well be house numbers or dates. */
function followGeometry(properties: PropertyTable, { firstPoint, points }: LineGeometry, ends: Ends): boolean {
  const pointsOf = new Map<string, number[]>();
  let agreement = 0;
  for (let line = 0; line < Math.min(properties.count, LINES_COMPARED); line++) {
    const { cells } = properties.rowAt(line);
    const own = [points[firstPoint[line]], points[firstPoint[line + 1] - 2]];
    for (const name of [cells[ends.from], cells[ends.to]]) {
      const earlier = pointsOf.get(name);
      if (earlier) agreement += earlier.some((point) => own.includes(point)) ? 1 : -1;
      else pointsOf.set(name, own);
    }
  }
  return agreement > 0;
}

export function hasNamedEnds(properties: PropertyTable, geometry: LineGeometry, options: ReadOptions): boolean {
  if (options.from !== undefined || options.to !== undefined) return true;
  const { names, filled, count } = properties;
  const ends = findEnds(names).at(0);
  if (!ends || 2 * Math.min(filled[ends.from], filled[ends.to]) <= count) return false;
  if (/^[uv]$|^target|node/.test(plainName(names[ends.to])) || followGeometry(properties, geometry, ends)) return true;
  const pair = `${quote(names[ends.from])} and ${quote(names[ends.to])}`;
  options.notify(`lines join where they meet; if ${pair} name their nodes, give ${option("from")} and ${option("to")}`);
  return false;
}

function wktOf({ firstPoint, points, x, y }: LineGeometry, line: number): string {
  const own = [...points.subarray(firstPoint[line], firstPoint[line + 1])].filter((point) => point !== GAP);
  if (own.length === 1) own.push(own[0]);
  return `LINESTRING (${own.map((point) => `${x[point] / UNITS_PER_DEGREE} ${y[point] / UNITS_PER_DEGREE}`)})`;
}

export async function readNamedEnds(
  input: TextInput,
  properties: PropertyTable,
  geometry: LineGeometry,
  options: ReadOptions,
): Promise<Graph> {
  const { names } = properties;
  const lacksWeight = options.weight === undefined && !options.unweighted && !names.some(isWeightName);
  const isMeasured = lacksWeight || (options.weight === "length" && properties.lacksLengths());
  const length = isMeasured ? properties.columnOf("length") : undefined;
  const shape = properties.columnOf("geometry");
  const rowAt = (feature: number) => {
    const row = properties.rowAt(feature);
    if (length !== undefined) row.cells[length] = String(geometry.metresOf(feature));
    row.cells[shape] = wktOf(geometry, feature);
    return row;
  };
  const scan: TableDialect["scan"] = async (reader) => {
    const row = new Row(input.name, false);
    for (let feature = 0; feature < properties.count; feature++) {
      const { cells, line } = rowAt(feature);
      row.spell(cells, line);
      reader.add(row);
      if (feature % LINES_PER_STEP === 0) await setImmediate().then(() => options.signal?.throwIfAborted());
    }
  };
  const { header, body } = properties.sample(rowAt);
  const dialect = { isCsv: false, widthAdvice: "", scan };
  const graph = await readTable(input, [header, ...body], dialect, { ...options, header: true, decimal: "point" });
  return graph.with({ unit: isMeasured && geometry.isDegrees ? "metres" : undefined });
}
