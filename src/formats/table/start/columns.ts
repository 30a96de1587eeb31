/** Decides what each column of a table means. */

import { optionError } from "../../../errors/check.js";
import { option } from "../../../errors/option-names.js";
import { usualSpelling } from "../../../graph/ids/integer-ids.js";
import { noticeUnitWeights, type ReadOptions } from "../../read-options.js";
import { chooseWeight, isWeightName, listNames } from "../column-names.js";
import { looksNumeric } from "../decimal-mark.js";
import { chooseDirection, type DirectionColumns, findCosts } from "../direction/columns.js";
import { isAboutDirection } from "../direction/unused.js";
import { type Ends, findEnds, pairNames } from "../end-names.js";
import type { TableSample } from "./sample.js";

/** Places from 0. */
export interface Columns extends DirectionColumns {
  readonly from: number;
  readonly to: number;
  readonly weight: number | undefined;
  readonly edgeId: number | undefined;
}

/** Names that differ only in a number, a letter or a word for the side, as station1 and station2 do. */
const SIDES = [
  [/^(.+)0$/, /^(.+)1$/],
  [/^(.+)1$/, /^(.+)2$/],
  [/^(.+)a$/, /^(.+)b$/],
  [/^(.*)i$/, /^(.*)j$/],
  [/^(?:from|source|src|origin|start)(.+)$/, /^(?:to|target|dst|destination|end)(.+)$/],
  [/^(.+)(?:from|source|src|origin|start)$/, /^(.+?)(?:to|target|dst|destination|end)$/],
];
/** With the names that R and others give to any columns. */
const MEASURE = /^([vxyz]|col(umn)?|field|unnamed).?$|lat(itude)?.?$|lon(g|gitude)?.?$|lng|time|date|year|coord/;

/** Such names may stand over anything, so the columns must hold ids, and have some in common. */
function guessEnds(table: TableSample, taken: readonly unknown[]): Ends[] {
  const holdsIds = (column: number) =>
    !taken.includes(column) &&
    !MEASURE.test(table.plainNames[column]) &&
    !isWeightName(table.plainNames[column].replace(/\d$/, "")) &&
    table.cells(column).every((cell) => !looksNumeric(cell) || Number.isInteger(Number(cell)));
  return SIDES.flatMap(([tail, head]) => pairNames(table.names ?? [], tail, head)).filter(({ from, to }) => {
    const tails = new Set(table.cells(from).map(usualSpelling));
    return (
      holdsIds(from) &&
      holdsIds(to) &&
      (table.rows.length < 3 || table.cells(to).some((id) => tails.has(usualSpelling(id))))
    );
  });
}

function chooseEnds(table: TableSample, options: ReadOptions, taken: readonly unknown[]): Ends {
  const given = { from: table.find("from", options.from), to: table.find("to", options.to) };
  const { names, count } = table;
  const free = [0, 1, 2, 3, 4, 5].filter((place) => place < count && ![given.from, given.to, ...taken].includes(place));
  const pairs = names ? findEnds(names) : [];
  const byPlace = !names || (count === 2 && !names.some(isWeightName));
  const matching = pairs.filter(({ from, to }) => from === given.from || to === given.to);
  const isOpen = !byPlace && given.from === undefined && given.to === undefined;
  const pair = matching.at(0) ?? pairs.at(0) ?? (isOpen ? guessEnds(table, taken).at(0) : undefined);
  const from = given.from ?? pair?.from ?? (byPlace ? free.shift() : undefined);
  const to = given.to ?? pair?.to ?? (byPlace ? free.shift() : undefined);
  if (from === undefined || to === undefined) {
    const columns = names ? listNames(names) : `the ${count} columns`;
    const index = names?.[0] === "" ? ", and mind that column 1 has no name, like an index" : "";
    throw table.error(
      `cannot tell which of ${columns} are the ends of an arc; give ${option("from")} and ${option("to")}${index}`,
    );
  }
  const givenCount = [given.from, given.to].filter((place) => place !== undefined).length;
  const isGuess = givenCount === 0 ? names && pairs.length !== 1 : givenCount === 1 && matching.length !== 1;
  if (isGuess) {
    options.notify(
      `arcs lead from ${table.label(from)} to ${table.label(to)}; see ${option("from")} and ${option("to")}`,
    );
  }
  return { from, to };
}

function chooseUnnamedWeight(table: TableSample, spare: readonly number[], options: ReadOptions): number | undefined {
  const isIndex = spare[0] === 0 && table.countsRows(0);
  if (isIndex) options.notify(`column 1 counts the rows, so it is taken for an index; see ${option("weight")}`);
  // A delimiter at the end of every row makes no column.
  const used = spare.slice(isIndex ? 1 : 0).filter((column) => column === 2 || table.cells(column).length > 0);
  if (used.length === 0) {
    noticeUnitWeights(options);
    return undefined;
  }
  const numeric = used.filter((column) => table.cells(column).some(looksNumeric));
  if (numeric.length > 1) {
    const columns = numeric.slice(0, 20).map((column) => column + 1);
    throw table.error(
      `the weight could be column ${columns.join(" or ")}; choose with ${option("weight")}, or give ${option("unweighted", true)}`,
    );
  }
  const column = numeric.at(0) ?? used[0];
  const passed =
    used[0] === 2 && column > 2 ? ", and column 3 is no part of an id, since an id with a delimiter needs quotes" : "";
  if (table.count > 3) options.notify(`the weight is column ${column + 1}${passed}; see ${option("weight")}`);
  return column;
}

function chooseNamedWeight(table: TableSample, spare: readonly number[], options: ReadOptions): number | undefined {
  const candidates = spare
    .filter((column) => !isAboutDirection(table, column))
    .map((column) => ({
      column,
      name: table.names?.[column] ?? "",
      hasNumbers: table.cells(column).some(looksNumeric),
    }));
  // pgRouting's tables have lengths too, but its costs are what it routes by.
  const cost = findCosts(table, spare)?.forward;
  const alternatives = candidates.filter(({ column, name }) => column !== cost && isWeightName(name));
  if (cost === undefined || alternatives.length === 0 || options.reverseWeight !== undefined)
    return chooseWeight(table.file, table.line, candidates, options)?.column;
  const others = listNames(alternatives.map(({ name }) => name));
  options.notify(`the weight is ${table.label(cost)}; ${option("weight")} can choose from ${others}`);
  return cost;
}

function requireDistinct(table: TableSample, columns: Readonly<Record<string, number | undefined>>): void {
  const chosen = Object.entries(columns).filter(([, column]) => column !== undefined);
  for (const [name, column] of chosen) {
    const [other] = chosen.find((each) => each[1] === column) ?? [name];
    if (other !== name) throw optionError(`${table.file}: ${option(other)} and ${option(name)} need a column each`);
  }
}

export function chooseColumns(table: TableSample, options: ReadOptions): Columns {
  let weight = table.find("weight", options.weight);
  const edgeId = table.find("edgeId", options.edgeId);
  const reverseWeight = table.find("reverseWeight", options.reverseWeight);
  const direction = table.find("direction", options.direction || undefined);
  const taken = [weight, edgeId, reverseWeight, direction];
  const { from, to } = chooseEnds(table, options, taken);
  // One column may serve both ways, and an edge may go by any of its cells.
  requireDistinct(table, { from, to, weight: weight ?? reverseWeight, direction });
  requireDistinct(table, { from, to, reverseWeight, direction });
  const spare = Array.from({ length: table.count }, (_, column) => column).filter(
    (column) => column !== from && column !== to && !taken.includes(column),
  );
  if (weight === undefined && !options.unweighted)
    weight = (table.names ? chooseNamedWeight : chooseUnnamedWeight)(table, spare, options);
  if (weight === undefined && reverseWeight !== undefined)
    throw table.error(`${option("reverseWeight")} needs a weight for the way there too; give ${option("weight")}`);
  const given = { from, weight, reverseWeight };
  return { from, to, weight, edgeId, ...chooseDirection(table, given, spare, options) };
}
