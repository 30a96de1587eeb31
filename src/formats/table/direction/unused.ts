/** For the dialects that nobody listed: an unused column that looks like a direction or a way back gets a notice. */

import { option } from "../../../errors/option-names.js";
import type { ReadOptions } from "../../read-options.js";
import { listNames, plainName } from "../column-names.js";
import { isBlank, isNegative, looksNumeric } from "../decimal-mark.js";
import type { TableSample } from "../start/sample.js";
import { TWO_WAY } from "./dialects.js";
import { spellingOf } from "./ways.js";

const DIRECTION_NAME =
  /^(is)?(oneway|twoway|bothways|dir|direction|dirflag|bidirectional|(un)?directed|reverse.*|rcost)$/;
/** These may also be part of a weight's name, as in "one_way_fare". */
const DIRECTION_PART = new RegExp(`(one|1)way|direction|directed|revers[ei]|${TWO_WAY.name.source}`);
/** A word of a name, in several languages. */
const DIRECTION_WORD =
  /^((uni)?dir[en]?(c(?!tor).*|z.*)?|.*dir|ways?|ow|flow|orientation|duplex|(via)?sens[oe]?|sentido|.*ri(ch|k)t.*|retning|.*suunta|.*kierun.*|sm[eě]ry?|einbahn.*|направ.*|.*(方向|통행|通行).*|.*(for|back)wards?|[fb]wd?|ab|ba|ft|tf)$/;
/** These tell by themselves, unlike yes and no. */
const DIRECTION_VALUE =
  /^(ft|tf|ab|ba|-1|[fb]wd?|<?[-=]*>|<=*|[→←↔]|with|pos(itive)?|neg(ative)?)$|(one|two|[12])way|both(?!\p{L})|both(way|dir)|[bu]n?idir|direction|(for|back)ward|revers|against|opposite/u;
/** Whatever the two directions are called, one such word beside them tells. */
const BOTH_VALUE = /^(bi|either|duplex|beide|begge|båda|dob(le|bel)|doppio|dupl[ao]|amb[ao]s|оба|双向|雙向)$/;
const BACK_WORD =
  /^(r|b|ba|tf|back(wards?)?|bwd?|ret(urn|our)?|rev|opp(osite)?|inv(erse)?|contra|(zu)?r(ü|ue)ck.*|vuelta)$/;
const OPPOSITES = ["down up", "downhill uphill", "in out", "inbound outbound", "nb sb", "eb wb", "neg pos", "f t"];

/** Forwards, backwards, both ways and closed, with some to spare for other spellings. */
const MOST_DIRECTIONS = 8;

/** "AB_TravelTime2" has the words ab, travel, time and 2. */
const wordsOf = (table: TableSample, column: number): string[] =>
  (table.names?.[column].slice(0, 200).match(/\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+|\p{Lo}+|\d+/gu) ?? []).map((word) =>
    word.toLowerCase(),
  );

/** So surely that the column is no candidate for the weight. */
export function isAboutDirection(table: TableSample, column: number): boolean {
  const name = table.plainNames[column] ?? "";
  const isFlag = (cell: string) => !looksNumeric(cell) || /^-?[012](\.0)?$/.test(cell);
  if (DIRECTION_NAME.test(name) || table.cells(column).some((cell) => /^(un)?directed$/i.test(cell))) return true;
  return DIRECTION_PART.test(name) && table.cells(column).every(isFlag);
}

/** Three values of which one means both ways, or two are each other backwards (NS and SN) or make the third (+, - and +-). */
function areThreeWays(values: readonly string[]): boolean {
  if (values.length !== 3) return false;
  if (values.some((value) => BOTH_VALUE.test(value))) return true;
  // With an A, the B is a grade or a class.
  if (values.includes("b") && /^[b-z]{3}$/.test(values.join("")) && !values.includes("c")) return true;
  const backwards = (value: string) => [...value].reverse().join("");
  const areOpposite = (one: string, other: string) =>
    one !== other && (one === backwards(other) || values.includes(one + other));
  return values.some((one) => values.some((other) => areOpposite(one, other)));
}

export function looksLikeDirection(table: TableSample, column: number): boolean {
  if (isAboutDirection(table, column)) return true;
  const words = wordsOf(table, column);
  const values = [...new Set(table.values(column).map(spellingOf))];
  const numbers = values.filter(looksNumeric);
  // Numbers stand for directions only if they are small and whole.
  if (numbers.some((value) => !/^-?\d$/.test(value)) || values.length === 0) return false;
  if (words.some((word) => /(for|back)wards?$/.test(word))) return true;
  if (values.length > MOST_DIRECTIONS) return false;
  if (words.some((word) => DIRECTION_WORD.test(word))) return true;
  if (words.some((word) => /^(layer|level)$/.test(word)) || numbers.some((value) => Math.abs(Number(value)) > 2))
    return false;
  if (values.includes("b") && /^[bfnrt]{2,}$/.test(values.join(""))) return true;
  if (areThreeWays(values)) return true;
  return 3 * values.filter((value) => DIRECTION_VALUE.test(value)).length >= values.length;
}

/** By its name beside the weight's, or because it repeats the weight but for the ways that it closes. */
function looksLikeWayBack(table: TableSample, column: number, weight: number | undefined): boolean {
  if (!table.values(column).some(looksNumeric)) return false;
  const words = wordsOf(table, column);
  const weightWords = weight === undefined ? [] : wordsOf(table, weight);
  const back = words.filter((word) => !weightWords.includes(word));
  const there = weightWords.filter((word) => !words.includes(word));
  const sharesWord = back.length < words.length;
  if (back.some((word) => BACK_WORD.test(word) && (sharesWord || word.length > 1))) return true;
  if (weight === undefined) return false;
  const [name, weightName] = [table.plainNames[column] ?? "", table.plainNames[weight] ?? ""];
  // The same letters in another order, as in time_12 and time_21.
  const letters = (text: string) => [...text].sort().join("");
  if (name !== "" && letters(name) === letters(weightName)) return true;
  if (name.includes(weightName) && /^(r|rev|back|tofrom)$/.test(name.replace(weightName, ""))) return true;
  if (OPPOSITES.includes([...back, ...there].sort().join(" "))) return true;
  const isClosed = (cell: string) =>
    isBlank(cell) || isNegative(cell) || /^(0|inf.*|9{4,}|10{6,}|1e.*)(\.0)?$/i.test(cell);
  const differing = table.rows.filter(({ cells }) => cells[column] !== cells[weight]);
  const closing = differing.filter(({ cells }) => isClosed(cells[column] ?? "") || isClosed(cells[weight] ?? ""));
  const isRepeated = 4 * differing.length <= 3 * table.rows.length && new Set(table.values(weight)).size > 2;
  return isRepeated && differing.length > 0 && 2 * closing.length >= differing.length;
}

/** For the formats in which an edge has attributes. OSMnx's are about the street, and its edges are arcs already. */
export function noticeDirectionAttributes(names: readonly string[], { notify, undirected, weight }: ReadOptions): void {
  const unused = names.filter((name) => name !== weight && DIRECTION_NAME.test(plainName(name)));
  if (unused.length === 0 || undirected || names.includes("osmid")) return;
  notify(`the edges' ${listNames(unused)} does not change which way they lead; for that, save them as a table`);
}

/** `reading` ends the sentence "every row …". */
export function noticeUnusedDirections(
  table: TableSample,
  unused: readonly number[],
  weight: number | undefined,
  reading: string,
  options: ReadOptions,
): void {
  const candidates = unused.filter(
    (column) => looksLikeDirection(table, column) || looksLikeWayBack(table, column, weight),
  );
  if (candidates.length === 0) return;
  const subject = `${table.labels(candidates)} ${candidates.length > 1 ? "are" : "is"}`;
  const remedies = `${option("direction")} with ${option("directionValues")}, ${option("reverseWeight")} and ${option("undirected")}`;
  options.notify(`${subject} not used: every row ${options.undirected ? "leads both ways" : reading}; see ${remedies}`);
}
