/* Finds the columns of node ids in a list. The graph helps: it knows which cells are nodes. */
import { quote } from "../../errors/text.js";
import type { Graph } from "../../graph/graph.js";
import { plainName } from "../table/column-names.js";
import { END_NAMES, findEnds, ID_WORD as ID, PLACE_WORD as PLACE } from "../table/end-names.js";
import type { Sheet } from "./sheet.js";

/** What the nodes of a column are to the question. */
export type Role = "source" | "target" | "node";

const NAMES: Record<Role, RegExp> = {
  ...END_NAMES,
  node: new RegExp(`(node|vertex)${ID}?s?$|^(vertices|osmid)$|^(nearest|closest|snapped)(osm|${PLACE})?${ID}$`),
};

/** Such a column may hold nodes, but it may as well number or describe the rows. */
const VAGUE_NAME = new RegExp(`^(${PLACE}${ID}?|${ID}|label|facilities|cities)s?$`);
/** A column without a name is the row index of pandas or R. */
const ROW_NUMBER_NAME = /^(index|unnamed0|(pair|trip|route|query|od|row)?(id|no|number)?)$/;

const ROWS_SAMPLED = 1000;

export const isKnownName = (cell: string): boolean =>
  [...Object.values(NAMES), VAGUE_NAME].some((pattern) => plainName(cell).length > 1 && pattern.test(plainName(cell)));

/** Whether a column's name says that it holds the nodes of this role. */
export const namesNodes = (cell: string, role: Role): boolean =>
  NAMES[role].test(plainName(cell)) || NAMES.node.test(plainName(cell));

const sampleOf = ({ body }: Sheet, column: number): string[] =>
  body.slice(0, ROWS_SAMPLED).map(({ cells }) => cells[column] ?? "");

/** Of the columns with such a name, the first that holds a node, or else the first. */
function findNamed(sheet: Sheet, pattern: RegExp, graph: Graph): number | undefined {
  const names = sheet.header?.cells ?? [];
  const named = [...names.keys()].filter((column) => pattern.test(plainName(names[column])));
  return named.find((column) => sampleOf(sheet, column).some((cell) => graph.hasNode(cell))) ?? named.at(0);
}

function columnsByName(sheet: Sheet, roles: readonly Role[], graph: Graph): number[] | undefined {
  const columns = roles.map(
    (role) =>
      findNamed(sheet, NAMES[role], graph) ?? (roles.length === 1 ? findNamed(sheet, NAMES.node, graph) : undefined),
  );
  if (columns.every((column) => column !== undefined)) return columns;
  const [ends] = roles.length === 2 ? findEnds(sheet.header?.cells ?? []) : [];
  return ends && [ends.from, ends.to];
}

function guessColumns(sheet: Sheet, roles: readonly Role[], graph: Graph): number[] {
  const count = roles.length;
  const vague = count === 1 ? findNamed(sheet, VAGUE_NAME, graph) : undefined;
  if (vague !== undefined) return [vague];
  const names = sheet.header?.cells ?? [];
  const columns = [...names.keys()].filter((column) => !ROW_NUMBER_NAME.test(plainName(names[column])));
  // Where only one end has its name, it keeps its part, and the first other column is the other end.
  const named = roles.map((role) => findNamed(sheet, NAMES[role], graph));
  const others = [...columns, ...names.keys()].filter((column) => !named.includes(column));
  if (named.some((column) => column !== undefined) && others.length > 0)
    return named.map((column) => column ?? others[0]);
  return columns.length >= count ? columns.slice(0, count) : Array.from({ length: count }, (_, column) => column);
}

/** The column for each role. `notify` hears of a guess if another column could have been meant. */
export function findIdColumns(
  sheet: Sheet,
  roles: readonly Role[],
  graph: Graph,
  notify: (message: string) => void,
): number[] {
  const named = columnsByName(sheet, roles, graph);
  if (named) return named;
  const columns = guessColumns(sheet, roles, graph);
  const { header, body } = sheet;
  const label = (column: number): string =>
    `column ${header?.cells[column] ? quote(header.cells[column]) : column + 1}`;
  const alternative = body
    .at(0)
    ?.cells.findIndex(
      (_, column) =>
        !columns.includes(column) &&
        header?.cells[column] !== "" &&
        sampleOf(sheet, column).every((cell) => graph.hasNode(cell)),
    );
  if (alternative !== undefined && alternative >= 0) {
    const remedy = `to choose, give the file a header with ${roles.map(quote).join(" and ")}`;
    notify(
      `the ids are read from ${columns.map(label).join(" and ")}, but ${label(alternative)} holds nodes too; ${remedy}`,
    );
  } else if (header && header.cells[0] !== "" && !header.cells.some(isKnownName)) {
    notify(`line ${header.line} is taken for a header, and skipped`);
  }
  return columns;
}
