/* Finds the columns of a list that hold longitudes and latitudes, and the one that names its rows. */
import { parseNumber } from "../../errors/text.js";
import { plainName } from "../table/column-names.js";
import { looksNumeric } from "../table/decimal-mark.js";
import { END_NAMES, ID_WORD, PLACE_WORD } from "../table/end-names.js";
import type { Role } from "./id-columns.js";
import type { Sheet } from "./sheet.js";

/** The columns of x and y. They are one column if that holds points as well-known text. */
export type Axes = readonly [x: number, y: number];

const AFFIX = `(|node|point|pos|coord|coordinate|centroid|gps|${PLACE_WORD}|from|to|source|target|orig|origin|dest|destination|start|end|o|d|0|1|2|wgs84|wgs)`;

const END_WORDS = {
  source: /^(from|source|src|orig|start|pickup|begin)|(from|source|src|origin|start)$|^(o|s|a|u)$/,
  target: /^(to(?!wn|wer|ur)|target|tgt|dest|dst|end|dropoff)|(target|dest|destination|dst)$|^(d|t|b|v)$/,
};

/** The usual names of x and y, the most telling first. Two go together if the same words stand around them. */
const AXIS_NAMES = [
  [/^(.*?)(?:longt?itude|long|lon|lng|l(?:ä|ae)ngengrad)(.*)$/, /^(.*?)(?:latt?itude|lat|breitengrad)(.*)$/],
  ["x", "y"].map((axis) => new RegExp(`^${AFFIX}${axis}${AFFIX}$`)),
  [/^(.*)east(?:ing)?()$/, /^(.*)north(?:ing)?()$/],
];

export const ROWS_SAMPLED = 100;

const POINT = /^(?:SRID=\d+;)?POINT\s*(?:Z\s*)?\(\s*(\S+)\s+([^\s)]+)(?:\s[^)]*)?\)$/i;

const AXIS_NAME = new RegExp(`^${AFFIX}(lon|lng|long|longitude|lat|latitude)${AFFIX}$`);

export const isAxisName = (cell: string): boolean => AXIS_NAME.test(plainName(cell));

/** A coordinate has no thousands marks, so a comma is a decimal one. */
export const coordinateOf = (cell: string): number =>
  parseNumber(cell.trim().replace(",", ".").replace("−", "-").replace(/°$/, "").trimEnd());

/** The text of a row's x and y. */
export function cellsAt(cells: readonly string[], [x, y]: Axes): string[] {
  return (x === y && POINT.exec(cells[x] ?? "")?.slice(1)) || [cells[x] ?? "", cells[y] ?? ""];
}

interface NamedAxes {
  readonly axes: Axes;
  /** What stands around the name of the axis, such as "from". */
  readonly stem: string;
}

/** Where names repeat, as in "lon (from)" and "lon (to)" without their brackets, the second x goes with the second y. */
function pairAxes(names: readonly string[], patterns: readonly RegExp[]): NamedAxes[] {
  const [xStems, yStems] = patterns.map((axis) => names.map((name) => axis.exec(plainName(name))?.slice(1).join("")));
  return xStems.flatMap((stem, x) => {
    const y = stem === undefined ? -1 : yStems.indexOf(stem);
    if (y < 0) return [];
    yStems[y] = undefined;
    return { axes: [x, y], stem: stem || plainName(names[x].split(/[([]/, 2).at(1) ?? "") };
  });
}

/** By its stem, or by its number: the lower is the source, whether they are 0 and 1, 1 and 2, or none and 1. */
function endOf({ stem }: NamedAxes, listed: readonly NamedAxes[]): Role | undefined {
  const numbers = listed.map((pair) => (/^\d?$/.test(pair.stem) ? Number(pair.stem) : Number.NaN));
  if (listed.length === 2 && Math.abs(numbers[0] - numbers[1]) > 0)
    return Number(stem) === Math.min(...numbers) ? "source" : "target";
  return (["source", "target"] as const).find((end) => END_WORDS[end].test(stem));
}

/** Those with the most telling names. Others join them only if they are the other end of a trip. */
export function listAxes({ header, body }: Sheet): NamedAxes[] {
  const names = header?.cells ?? [];
  const sample = body.slice(0, ROWS_SAMPLED);
  const points = [...names.keys()]
    .filter((column) => sample.some(({ cells }) => POINT.test(cells[column] ?? "")))
    .map((column): NamedAxes => ({ axes: [column, column], stem: plainName(names[column]) }));
  const kinds = [...AXIS_NAMES.map((patterns) => pairAxes(names, patterns)), points];
  const [best = [], ...others] = kinds.filter(({ length }) => length > 0);
  const isTrip = (both: NamedAxes[]): boolean =>
    both.length === 2 && ["source", "target"].every((end) => both.some((pair) => endOf(pair, both) === end));
  const trips = others.flat().map((other) => [...best, other]);
  return trips.find(isTrip) ?? best;
}

/** For each role, its columns if it has any. `isGuess` if other columns could have been meant. */
export function findAxes(listed: readonly NamedAxes[], roles: readonly Role[]) {
  const named = roles.map((role) => listed.find((pair) => endOf(pair, listed) === role));
  const others = listed.filter((pair) => !roles.includes(endOf(pair, listed) as Role));
  if (roles.length === 1) others.sort((one, other) => +(other.stem === "") - +(one.stem === ""));
  const wanted = named.filter((pair) => !pair).length;
  // One pair of columns does not say which end of a trip it is.
  if (others.length < wanted) return { found: named, isGuess: false };
  return { found: named.map((pair) => pair ?? others.shift()), isGuess: wanted > 0 && listed.length > 1 };
}

const ROW_NAMES = [
  new RegExp(`^(${PLACE_WORD}|trip|route)?(name|label|title)$`),
  new RegExp(`^(${PLACE_WORD}|trip|route|pair)$`),
  new RegExp(`^(${PLACE_WORD}|trip|route|pair|od|f|object)?${ID_WORD}$`),
  /(name|id)$/,
];

const LABEL = new RegExp(`^${PLACE_WORD}?${ID_WORD}?$`);

/** Each row's name or id, or else its number. Names give way to ids if only those tell the rows apart. */
export function namesOfRows(
  { header, body }: Sheet,
  role: Role,
  isPair: boolean,
  stem: string,
  listed: readonly NamedAxes[],
): string[] {
  const isAxis = (column: number): boolean => listed.some(({ axes }) => axes.includes(column));
  const names = (header?.cells ?? []).map((name, column) => (isAxis(column) ? "" : plainName(name)));
  const matching = (pattern: RegExp): number[] => [...names.keys()].filter((column) => pattern.test(names[column]));
  const ofEnd = (end: Role): number[] =>
    end === "node" ? [] : matching(END_NAMES[end]).filter((column) => names[column].length > 1);
  // As depot and depot_name go with depot_lon.
  const ofStem = (word: string): number[] =>
    [...names.keys()].filter(
      (column) => word !== "" && names[column].includes(word) && LABEL.test(names[column].replace(word, "")),
    );
  const own = [...ofStem(stem), ...ofEnd(role)].sort(
    (one, other) => +names[other].includes("name") - +names[one].includes("name"),
  );
  const ofOtherEnd = [
    ...listed.flatMap((other) => (other.stem === stem ? [] : ofStem(other.stem))),
    ...(isPair ? ofEnd(role === "source" ? "target" : "source") : []),
  ];
  const ofRow = [...new Set(ROW_NAMES.flatMap(matching))].filter((column) => !ofOtherEnd.includes(column));
  const cellsOf = (column: number): string[] => body.map(({ cells }) => cells[column]).filter(Boolean);
  const distinctShare = (column: number, cells = cellsOf(column)): number => new Set(cells).size / cells.length;
  // A column whose values mostly repeat, such as "city" or "paid", describes the rows and does not name them.
  const mayName = (column: number): boolean => ROW_NAMES[0].test(names[column]) || distinctShare(column) > 0.5;
  const startsWithWords = !isPair && names[0] !== "" && !cellsOf(0).some(looksNumeric);
  // Many trips start at one depot. In a list, a column such as "source" may as well say where the data came from.
  const columns = isPair
    ? [...own, ...ofRow.filter(mayName)]
    : [...ofRow, ...own, ...(startsWithWords ? [0] : [])].filter(mayName);
  const best = isPair ? undefined : columns.find((column) => distinctShare(column) === 1);
  const order = best === undefined ? columns : [best, ...columns];
  return body.map(({ cells }, row) => order.map((column) => cells[column]).find(Boolean) ?? String(row + 1));
}
