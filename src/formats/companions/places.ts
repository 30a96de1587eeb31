/* Decides whether the rows of a list are nodes or places, and reads the places. */
import { inputError } from "../../errors/errors.js";
import { quote } from "../../errors/text.js";
import type { Coordinates } from "../../graph/geometry.js";
import type { Graph } from "../../graph/graph.js";
import { lacksDegrees, type NamedPlace } from "../../places/location.js";
import { listNames } from "../table/column-names.js";
import { type Axes, cellsAt, coordinateOf, findAxes, namesOfRows } from "./axis-columns.js";
import { namesNodes, type Role } from "./id-columns.js";
import type { Sheet } from "./sheet.js";

export interface List {
  readonly name: string;
  readonly sheet: Sheet;
  readonly graph: Graph;
  readonly notify: (message: string) => void;
}

/** A node lies at a row's coordinates if neither is off by more: about 10 m, as four decimals are. */
const SAME_PLACE = { degrees: 1e-4, plane: 1 };
const MILLIONTHS = 1e6;
const ROWS_SAMPLED = 100;

const pointOf = (cells: readonly string[], axes: Axes): number[] => cellsAt(cells, axes).map(coordinateOf);

const columnsOf = ({ header, body }: Sheet): number[] => [...((header ?? body.at(0))?.cells.keys() ?? [])];

/** The column, if there is one, whose nodes all lie at the coordinates beside them. */
function findNodesAt({ sheet, graph }: List, axes: Axes): number | undefined {
  if (!graph.coordinates) return undefined;
  const { x, y, isDegrees } = graph.coordinates;
  const tolerance = isDegrees ? SAME_PLACE.degrees : SAME_PLACE.plane;
  const liesAt = (node: number, [east, north]: number[]): boolean =>
    [1, MILLIONTHS].some(
      (unit) => Math.max(Math.abs(x[node] - east / unit), Math.abs(y[node] - north / unit)) <= tolerance,
    );
  return columnsOf(sheet).find(
    (column) =>
      !axes.includes(column) &&
      sheet.body.every(({ cells }) => liesAt(graph.ids.indexOf(cells[column] ?? ""), pointOf(cells, axes))),
  );
}

function readPlaces({ name, sheet }: List, axes: Axes, names: readonly string[]): NamedPlace[] {
  const width = columnsOf(sheet).length;
  return sheet.body.map(({ line, cells }, row) => {
    if (cells.slice(width).some((cell) => cell !== "")) {
      const remedy = "put quotes around a name or a number that has a comma";
      throw inputError(name, line, `the row has ${cells.length} cells, and the header ${width}; ${remedy}`);
    }
    const [lon, lat] = cellsAt(cells, axes).map((cell, axis) => {
      const value = coordinateOf(cell);
      if (Number.isFinite(value)) return value;
      const fault = cell === "" ? "is missing" : `${quote(cell)} is not a number of degrees, such as -9.52`;
      throw inputError(name, line, `the ${axis === 0 ? "longitude" : "latitude"} ${fault}`);
    });
    return { lon, lat, name: names[row], origin: `${name}: line ${line}` };
  });
}

function isAmongNodes({ x, y }: Coordinates, points: readonly number[][]): boolean {
  const spans = (values: Float64Array, value: number): boolean =>
    values.some((other) => other <= value + 0.01) && values.some((other) => other >= value - 0.01);
  return points.some(([one, other]) => (spans(x, one) && spans(y, other)) || (spans(x, other) && spans(y, one)));
}

/** Columns that have no name, or one that we do not know, may hold places all the same. */
function checkUnnamedAxes(list: List, roles: readonly Role[]): void {
  const { name, sheet, graph, notify } = list;
  if (!graph.coordinates?.isDegrees || sheet.body.length === 0) return;
  const sample = sheet.body.slice(0, ROWS_SAMPLED);
  for (const column of columnsOf(sheet)) {
    const axes = [column, column + 1] as const;
    const points = sample.map(({ cells }) => pointOf(cells, axes));
    const areFractions = points.flat().every(Number.isFinite) && !points.flat().every(Number.isInteger);
    if (!areFractions || !isAmongNodes(graph.coordinates, points.slice(0, 3))) continue;
    if ((findNodesAt(list, axes) ?? findNodesAt(list, [column + 1, column])) !== undefined) return;
    const header = roles.length === 1 ? ["lon", "lat"] : ["from_lon", "from_lat", "to_lon", "to_lat"];
    const doubt = `columns ${column + 1} and ${column + 2} look like coordinates`;
    const remedy = `to use them, give the file a header that calls them ${listNames(header)}`;
    if (graph.shapes || graph.unit) throw inputError(name, sample[0].line, `${doubt}; ${remedy}`);
    notify(`${doubt}, and are not used; ${remedy}`);
    return;
  }
}

interface Found {
  /** For each role: its places, or the column of the nodes that lie at them, or nothing if its ids are to be used. */
  readonly ends: (NamedPlace[] | number | undefined)[];
  /** Says so, and why, if the list has coordinates that are of no use. */
  readonly unused: string | undefined;
}

export function findPlaces(list: List, roles: readonly Role[]): Found {
  const { sheet, graph, notify } = list;
  const { axes: found, isGuess } = findAxes(sheet, roles);
  if (found.every((axes) => !axes)) checkUnnamedAxes(list, roles);
  const label = (columns: readonly number[]): string =>
    listNames([...new Set(columns)].map((column) => sheet.header?.cells[column] ?? ""));
  const notices = new Set<string>();
  let unused: string | undefined;
  const ends = found.map((axes, end) => {
    if (!axes || sheet.body.length === 0) return undefined;
    const nodes = findNodesAt(list, axes);
    if (nodes !== undefined) return nodes;
    const lack = lacksDegrees(graph);
    const named = columnsOf(sheet).find(
      (column) =>
        namesNodes(sheet.header?.cells[column] ?? "", roles[end]) &&
        sheet.body.every(({ cells }) => graph.hasNode(cells[column] ?? "")),
    );
    const areDegrees = sheet.body.every(({ cells }) => pointOf(cells, axes).every((value) => Math.abs(value) <= 180));
    if (lack || (named !== undefined && !areDegrees && !graph.unit)) {
      unused = `the list's coordinates are not used, since ${lack ?? "they are not degrees"}`;
      return undefined;
    }
    if (isGuess) notices.add(`the ${roles[end]}s are the places in the columns ${label(axes)}`);
    if (named !== undefined && !graph.unit) {
      notices.add(`the places in ${label(axes)} are used, since the nodes in ${label([named])} lie elsewhere`);
    }
    return readPlaces(list, axes, namesOfRows(sheet, roles[end], roles.length > 1, axes));
  });
  for (const notice of notices) notify(notice);
  return { ends, unused };
}
