/* Decides whether the rows of a list are nodes or places, and reads the places. */
import { inputError } from "../../errors/errors.js";
import { quote } from "../../errors/text.js";
import type { Coordinates } from "../../graph/geometry.js";
import type { Graph } from "../../graph/graph.js";
import { lacksDegrees, type NamedPlace } from "../../places/location.js";
import { listNames } from "../table/column-names.js";
import { looksNumeric } from "../table/decimal-mark.js";
import {
  type Axes,
  cellsAt,
  coordinateOf,
  findAxes,
  isAxisName,
  listAxes,
  namesOfRows,
  ROWS_SAMPLED,
} from "./axis-columns.js";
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
const BOX_MARGIN = 0.01;
const TWO_DECIMALS = /(-?\d{1,3}\.\d{1,20})[,;\s]{1,3}(-?\d{1,3}\.\d+)/;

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

/** Whether one of the points is in the box around the nodes, either way round. */
function isAmongNodes({ x, y }: Coordinates, points: readonly number[][]): boolean {
  const [spansX, spansY] = [x, y].map((values) => {
    const known = values.filter((value) => !Number.isNaN(value));
    const least = known.reduce((found, value) => Math.min(found, value), Infinity);
    const most = known.reduce((found, value) => Math.max(found, value), -Infinity);
    return (value: number): boolean => value >= least - BOX_MARGIN && value <= most + BOX_MARGIN;
  });
  return points.some(([one, other]) => (spansX(one) && spansY(other)) || (spansX(other) && spansY(one)));
}

/** Columns that have no name, or one that we do not know, may hold places all the same, even both numbers in one. */
function checkUnnamedAxes(list: List, roles: readonly Role[]): void {
  const { name, sheet, graph, notify } = list;
  if (!graph.coordinates?.isDegrees || sheet.body.length === 0) return;
  const sample = sheet.body.slice(0, ROWS_SAMPLED);
  for (const column of columnsOf(sheet)) {
    const axes = [column, column + 1] as const;
    const filled = sample.map(({ cells }) => cells).filter((cells) => cells[column]);
    const joined = filled.map((cells) => TWO_DECIMALS.exec(cells[column])?.slice(1).map(Number));
    const points = filled.map((cells, row) => joined[row] ?? pointOf(cells, axes));
    const areFractions = points.flat().every(Number.isFinite) && !points.flat().every(Number.isInteger);
    if (!areFractions || !isAmongNodes(graph.coordinates, points)) continue;
    if ((findNodesAt(list, axes) ?? findNodesAt(list, [column + 1, column])) !== undefined) return;
    const header = roles.length === 1 ? ["lon", "lat"] : ["from_lon", "from_lat", "to_lon", "to_lat"];
    const where = joined[0] ? `the cells of column ${column + 1}` : `columns ${column + 1} and ${column + 2}`;
    const doubt = `${where} look like coordinates`;
    const remedy = `to use them, give the file columns that a header calls ${listNames(header)}`;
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

/** A column of nodes that cannot be so by chance, as row numbers can: its name says so, or its ids are words. */
function findNodeColumn({ sheet, graph }: List, role: Role): number | undefined {
  const isMeant = (column: number): boolean =>
    namesNodes(sheet.header?.cells[column] ?? "", role) || !looksNumeric(sheet.body[0].cells[column] ?? "");
  return columnsOf(sheet).find(
    (column) => isMeant(column) && sheet.body.every(({ cells }) => graph.hasNode(cells[column] ?? "")),
  );
}

/** Beside places, the other end of a trip is not guessed: any column of numbers might pass for nodes. */
function findOtherEnd(list: List, role: Role): number {
  const { header } = list.sheet;
  const named = header?.cells.findIndex((cell) => namesNodes(cell, role)) ?? -1;
  const column = findNodeColumn(list, role) ?? named;
  if (column >= 0) return column;
  const axes = listNames(["lon", "lat"].map((axis) => `${role === "source" ? "from" : "to"}_${axis}`));
  const cause = `the header names no ${role}; it needs ${axes} for places, or ${quote(role)} for nodes`;
  throw inputError(list.name, header?.line, cause);
}

/** Whether trips start with two nodes, while only one end has coordinates and nothing is named as the other. */
function startsWithNodes(list: List, lacking: Role | undefined): boolean {
  const { sheet, graph } = list;
  if (!lacking || graph.unit || findNodeColumn(list, lacking) !== undefined) return false;
  if (sheet.header?.cells.slice(0, 2).some((cell) => isAxisName(cell) || /^[xy]$/i.test(cell))) return false;
  return sheet.body.every(({ cells }) => [0, 1].every((column) => graph.hasNode(cells[column] ?? "")));
}

/** Why a list's coordinates say nothing of the graph, if they do not. On a map, they must. */
function findMismatch({ sheet, graph }: List, axes: Axes, hasNodes: boolean): string | undefined {
  const { coordinates, unit } = graph;
  if (unit) return undefined;
  if (!coordinates?.isDegrees) return lacksDegrees(graph);
  const sample = sheet.body.slice(0, ROWS_SAMPLED).map(({ cells }) => pointOf(cells, axes));
  // Small numbers pass for degrees, but may be those of a drawing.
  const mayBeIds = hasNodes || coordinates.isDrawing;
  return mayBeIds && !isAmongNodes(coordinates, sample) ? `they lie nowhere near those of ${graph.name}` : undefined;
}

export function findPlaces(list: List, roles: readonly Role[]): Found {
  const { sheet, graph, notify } = list;
  const listed = listAxes(sheet);
  const { found, isGuess } = findAxes(listed, roles);
  if (found.every((axes) => !axes)) checkUnnamedAxes(list, roles);
  const label = (columns: readonly number[]): string =>
    listNames([...new Set(columns)].map((column) => sheet.header?.cells[column] ?? ""));
  const lacking = roles.find((_, end) => !found[end]);
  const notices = new Set<string>();
  let unused: string | undefined;
  const ends = found.map((pair, end) => {
    if (!pair || sheet.body.length === 0) return undefined;
    const { axes } = pair;
    const nodes = findNodesAt(list, axes);
    if (nodes !== undefined) return nodes;
    const named = findNodeColumn(list, roles[end]);
    const mismatch =
      findMismatch(list, axes, named !== undefined) ?? (startsWithNodes(list, lacking) && "only one end has any");
    if (mismatch) {
      unused = `the list's coordinates are not used, since ${mismatch}`;
      return undefined;
    }
    if (isGuess) notices.add(`the ${roles[end]}s are the places in the columns ${label(axes)}`);
    if (named !== undefined && !graph.unit) {
      notices.add(`the places in ${label(axes)} are used, since the nodes in ${label([named])} lie elsewhere`);
    }
    return readPlaces(list, axes, namesOfRows(sheet, roles[end], roles.length > 1, pair.stem, listed));
  });
  for (const notice of notices) notify(notice);
  if (!ends.some(Array.isArray)) return { ends, unused };
  return { ends: ends.map((end, at) => end ?? findOtherEnd(list, roles[at])), unused };
}
