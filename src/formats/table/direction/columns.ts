/** Finds the columns that say which ways a table's rows lead, by the tables of dialects. */

import { optionError } from "../../../errors/check.js";
import { option } from "../../../errors/option-names.js";
import { quote } from "../../../errors/text.js";
import type { ReadOptions } from "../../read-options.js";
import { isWeightName } from "../column-names.js";
import { looksNumeric } from "../decimal-mark.js";
import type { TableSample } from "../start/sample.js";
import { COST_PAIRS, DIALECTS, type Dialect, ONE_WAY, TWO_WAY, WEIGHT_PAIRS, type WeightPair } from "./dialects.js";
import { looksLikeDirection, noticeUnusedDirections } from "./unused.js";
import { shareKnown, spellingOf, type WayColumn } from "./ways.js";

export interface CostColumns {
  readonly forward: number;
  readonly backward: number;
}

export interface DirectionColumns {
  readonly ways?: WayColumn;
  /** The weights of the way back. With them, a negative weight means no arc. */
  readonly reverseWeight?: number;
  /** Costs that are not the weights, but still show which ways are open. */
  readonly costs?: CostColumns;
}

interface GivenColumns {
  readonly from: number;
  readonly weight: number | undefined;
  readonly reverseWeight: number | undefined;
}

/** The first of `columns` that one of the `pairs` makes of `name`, and that has numbers if anything. */
function findWayBack(table: TableSample, name: string, pairs: readonly WeightPair[], columns: readonly number[]) {
  const names = pairs.filter(([there]) => there.test(name)).map(([there, back]) => name.replace(there, back));
  return columns.find((column) => {
    if (!names.includes(table.plainNames[column])) return false;
    return table.values(column).length === 0 || table.values(column).some(looksNumeric);
  });
}

/** pgRouting's `cost` and `reverse_cost`. */
export function findCosts(table: TableSample, columns: readonly number[]): CostColumns | undefined {
  const forward = columns.find((at) => table.plainNames[at] === "cost" && table.values(at).some(looksNumeric));
  const backward = findWayBack(table, "cost", COST_PAIRS, columns);
  return forward === undefined || backward === undefined ? undefined : { forward, backward };
}

function fits(table: TableSample, ways: WayColumn, from: number | undefined): boolean {
  const { name, holds, tail, beside, leastKnown = 1 } = ways.dialect;
  return (
    name.test(table.plainNames[ways.column] ?? "") &&
    (!holds || table.cells(ways.column).some((cell) => holds.test(cell))) &&
    (!tail || tail.test(table.plainNames[from ?? -1] ?? "")) &&
    (!beside || table.columnsCalled(beside[0]).length >= beside[1]) &&
    shareKnown(table, ways) >= leastKnown
  );
}

/** The user's words say which column is meant, unless they fit several. */
function findOwnWays(table: TableSample, dialect: Dialect, columns: readonly number[]): WayColumn {
  const fitting = columns.filter(
    (column) => table.values(column).length > 0 && shareKnown(table, { column, dialect }) === 1,
  );
  const likely = (fitting.length > 0 ? fitting : columns).filter((column) => looksLikeDirection(table, column));
  const found = fitting.length === 1 ? fitting : likely;
  if (found.length === 1) return { column: found[0], dialect };
  const cause = fitting.length > 1 ? `fit ${table.labels(fitting)}` : "fit no column";
  throw table.error(`the words of ${option("directionValues")} ${cause}; name it with ${option("direction")}`);
}

/** The column of directions that the user named, or else that one of the `spare` ones which is in a known dialect. */
export function findWays(
  table: TableSample,
  options: ReadOptions,
  spare: readonly number[] = [...table.plainNames.keys()],
  from?: number,
): WayColumn | undefined {
  if (options.direction === false) return undefined;
  const column = table.find("direction", options.direction);
  if (options.directionValues) {
    const vocabulary = options.directionValues.map((words, at) => (words === "" && at !== 2 ? undefined : words));
    const words = vocabulary.flatMap((each) => [...new Set(each?.split("|").map(spellingOf))]);
    const twice = words.find((word, at) => words.indexOf(word) < at);
    if (twice !== undefined) throw optionError(`${option("directionValues")} gives ${quote(twice)} two meanings`);
    const dialect = { name: /^/, vocabularies: [vocabulary] };
    return column === undefined ? findOwnWays(table, dialect, spare) : { column, dialect };
  }
  const candidates = column !== undefined ? [column] : table.names ? spare : [];
  const known = DIALECTS.flatMap((dialect) => candidates.map((column) => ({ column, dialect }))).find((ways) =>
    fits(table, ways, from),
  );
  if (column === undefined) return known;
  const dialect = TWO_WAY.name.test(table.plainNames[column] ?? "") ? TWO_WAY : (known?.dialect ?? ONE_WAY);
  // A column that the user names is taken at its word, whatever other rows the table has.
  const vocabularies = dialect.isPlain || dialect === TWO_WAY ? [] : ONE_WAY.vocabularies;
  return {
    column,
    dialect: { ...dialect, vocabularies: [...dialect.vocabularies, ...vocabularies], twinShare: undefined },
  };
}

function findDirection(table: TableSample, given: GivenColumns, spare: readonly number[], options: ReadOptions) {
  const ways = findWays(table, options, spare, given.from);
  const named = options.direction || options.directionValues ? ways : undefined;
  const name = table.plainNames[given.weight ?? -1];
  const wayBack = (pairs: readonly WeightPair[], of = name) => (of ? findWayBack(table, of, pairs, spare) : undefined);
  const isOnlyWeight =
    isWeightName(name ?? "") && !spare.some((at) => at !== given.weight && isWeightName(table.plainNames[at]));
  const reverseCost = wayBack(COST_PAIRS) ?? (isOnlyWeight ? wayBack(COST_PAIRS, "cost") : undefined);
  const reverseWeight = given.reverseWeight ?? reverseCost ?? wayBack(WEIGHT_PAIRS);
  if (reverseWeight === undefined) {
    const costs = named ? undefined : findCosts(table, spare);
    return costs ? { costs } : { ways };
  }
  // As in pgRouting, costs for both ways decide alone.
  const isCost =
    given.reverseWeight === undefined
      ? reverseCost !== undefined
      : /^r(everse|cost)/.test(table.plainNames[reverseWeight]);
  const beside = isCost ? named : ways;
  return { ways: beside && { ...beside, dialect: { ...beside.dialect, twinShare: undefined } }, reverseWeight };
}

export function chooseDirection(
  table: TableSample,
  given: GivenColumns,
  spare: readonly number[],
  options: ReadOptions,
): DirectionColumns {
  if (options.direction === false) return { reverseWeight: given.reverseWeight };
  const found: DirectionColumns = findDirection(table, given, spare, options);
  const { ways, reverseWeight, costs } = found;
  const used = [ways?.column, reverseWeight, costs?.backward, costs?.forward].filter((column) => column !== undefined);
  const unused = spare.filter((column) => !used.includes(column) && column !== given.weight);
  const reading = used.length === 0 ? "is one arc from its tail to its head" : `follows ${table.label(used[0])}`;
  noticeUnusedDirections(table, unused, given.weight, reading, options);
  if (!options.undirected) return found;
  const overridden = ways?.column ?? costs?.backward;
  if (overridden !== undefined) options.notify(`${option("undirected")} overrides the ${table.place(overridden)}`);
  return { reverseWeight };
}
