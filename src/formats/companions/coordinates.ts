import { inputError } from "../../errors/errors.js";
import { formatCount, quote } from "../../errors/text.js";
import { withInput } from "../../files/input.js";
import { type Coordinates, coordinatesOf } from "../../graph/geometry.js";
import type { Graph } from "../../graph/graph.js";
import { usualSpelling } from "../../graph/ids/integer-ids.js";
import { requireMemory } from "../../threads/memory.js";
import { listNames, plainName } from "../table/column-names.js";
import { LINE_END, type TextInput } from "../text/text-input.js";
import { coordinateOf } from "./axis-columns.js";
import { isDimacsCoordinates, readDimacsCoordinates } from "./dimacs-coordinates.js";
import { findIdColumns } from "./id-columns.js";
import { type CompanionOptions, forEachRow, openText, type Row } from "./rows.js";
import { findSheet } from "./sheet.js";

/** The usual names for x and y, the most telling first. */
const AXIS_NAMES = [
  [/^(node|stop)?(lon|lng|long|longitude)$/, /^(node|stop)?(lat|latitude)$/],
  [/^(node|point|pos|coord)?x(coord|coordinate)?$/, /^(node|point|pos|coord)?y(coord|coordinate)?$/],
  [/^east(ing)?$/, /^north(ing)?$/],
];

/** The columns are chosen from so many rows. */
const ROWS_SAMPLED = 100;

const NO_VALUE = /^(|na|nan|null)$/i;

interface Columns {
  readonly id: number;
  readonly axes: readonly number[];
  /** That of the header, or 0. */
  readonly headerLine: number;
  readonly width: number;
}

function findAxes(names: readonly string[]): number[] | undefined {
  const columnOf = (axis: RegExp): number => names.findIndex((name) => axis.test(plainName(name)));
  return AXIS_NAMES.map((pair) => pair.map(columnOf)).find((pair) => !pair.includes(-1));
}

function chooseColumns(name: string, sample: Row[], graph: Graph, notify: (message: string) => void): Columns {
  const isAxis = (cell: string): boolean => AXIS_NAMES.flat().some((axis) => axis.test(plainName(cell)));
  const { header, body } = findSheet(sample, graph, isAxis, notify);
  const first = header ?? body[0];
  const { cells, line } = first;
  const width = cells.length;
  if (!Number.isNaN(coordinateOf(cells[1] ?? "")) || (graph.hasNode(cells[0]) && /^-?\d/.test(cells[1] ?? "0"))) {
    notify("the file has no header, so its columns are read as id, x (longitude) and y (latitude)");
    return { id: 0, axes: [1, 2], headerLine: 0, width };
  }
  const axes = findAxes(cells);
  if (!axes) throw inputError(name, line, `expected columns called x and y, or lon and lat, not ${listNames(cells)}`);
  const withoutAxes = (row: Row): Row => ({
    ...row,
    cells: row.cells.map((cell, at) => (axes.includes(at) ? "" : cell)),
  });
  const below = body.filter((row) => row !== first).map(withoutAxes);
  const [id] = findIdColumns({ header: withoutAxes(first), body: below }, ["node"], graph, notify);
  if (axes.includes(id)) throw inputError(name, line, 'the table needs a column of node ids, such as "id"');
  return { id, axes, headerLine: line, width };
}

/** A table of nodes often lists some that no edge mentions, and lacks others. Both get a notice. */
async function readTable(
  input: TextInput,
  graph: Graph,
  { x, y }: Pick<Coordinates, "x" | "y">,
  options: CompanionOptions,
) {
  const { name } = input;
  const notify = (message: string): void => options.onNotice?.(`${name}: ${message}`);
  const unknownIds = { count: 0, line: 0, cause: "" };
  const place = ({ line, cells }: Row, { id, axes, headerLine, width }: Columns): void => {
    if (line <= headerLine) return;
    if (cells.length <= Math.max(id, ...axes) || cells.slice(width).some((cell) => !/^;?$/.test(cell))) {
      throw inputError(
        name,
        line,
        `expected ${Math.max(width, 3)} cells with an id, x and y, but found ${cells.length}`,
      );
    }
    if (axes.every((axis) => NO_VALUE.test(cells[axis]))) return;
    const [east, north] = axes.map((axis) => {
      const value = coordinateOf(cells[axis]);
      if (Number.isFinite(value)) return value;
      throw inputError(name, line, `the coordinate ${quote(cells[axis])} is not a number`);
    });
    let node = graph.ids.indexOf(cells[id]);
    if (node < 0) node = graph.ids.indexOf(usualSpelling(cells[id]));
    if (node < 0) {
      if (unknownIds.count++ === 0)
        Object.assign(unknownIds, { line, cause: `${graph.name} has no node ${quote(cells[id])}` });
    } else if (Number.isNaN(x[node])) [x[node], y[node]] = [east, north];
    else if (x[node] !== east || y[node] !== north) {
      throw inputError(name, line, `the node ${quote(cells[id])} already has other coordinates`);
    }
  };

  const sample: Row[] = [];
  let columns: Columns | undefined;
  const placeSample = (): void => {
    columns = chooseColumns(name, sample, graph, notify);
    for (const row of sample) place(row, columns);
  };
  await forEachRow(input, (row) => {
    if (columns) place(row, columns);
    else if (sample.push(row) === ROWS_SAMPLED) placeSample();
  });
  if (!columns && sample.length > 0) placeSample();

  const missing = x.reduce((count, value) => count + (Number.isNaN(value) ? 1 : 0), 0);
  if (missing === graph.nodeCount) {
    throw inputError(name, unknownIds.line || undefined, unknownIds.cause || "the file gives no node its coordinates");
  }
  if (unknownIds.count > 0) {
    const others = unknownIds.count > 1 ? `, as are ${formatCount(unknownIds.count - 1)} more` : "";
    notify(`line ${unknownIds.line}: ${unknownIds.cause}, so the row is skipped${others}`);
  }
  if (missing > 0) {
    const first = quote(graph.idAt(x.findIndex(Number.isNaN)));
    notify(`${formatCount(missing)} of the nodes, first ${first}, have no coordinates and are not drawn`);
  }
}

/** Reads a DIMACS .co file, or a table with an id, x and y in each row. */
export function readCoordinates(path: string, graph: Graph, options: CompanionOptions = {}): Promise<Coordinates> {
  return withInput(path, options, async (bytes) => {
    requireMemory(16 * graph.nodeCount, bytes.name);
    const [x, y] = [0, 1].map(() => new Float64Array(graph.nodeCount).fill(Number.NaN));
    const input = await openText(bytes, options);
    const isDimacs = isDimacsCoordinates(input.sample.split(LINE_END));
    await (isDimacs ? readDimacsCoordinates(input, graph, { x, y }) : readTable(input, graph, { x, y }, options));
    return coordinatesOf(x, y, { isDimacs });
  });
}
