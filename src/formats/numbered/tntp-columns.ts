import { option } from "../../errors/option-names.js";
import { quote } from "../../errors/text.js";
import type { ReadOptions } from "../read-options.js";
import { findName, listNames, plainName } from "../table/column-names.js";
import type { LineScanner } from "../text/line-scanner.js";

/** The columns in their standard order, and the other ways in which files and users spell them. */
const STANDARD_COLUMNS: readonly (readonly [string, RegExp])[] = [
  ["init_node", /^(init(ial)?|tail|from|start|source|a)(node)?$/],
  ["term_node", /^(term(inal)?|head|to|end|target)(node)?$|^bnode$/],
  ["capacity", /^capacity$/],
  ["length", /^length$/],
  ["free_flow_time", /^(freeflow(travel)?time|fftt?|f?ftime)$/],
  ["b", /^b$/],
  ["power", /^power$/],
  ["speed", /^speed(limit)?$/],
  ["toll", /^toll$/],
  ["link_type", /^(link)?type$/],
];
const FREE_FLOW_TIME = 4;
/** The first column after the two ends. */
export const FIRST_VALUE = 2;

const standardPlace = (name: string) => STANDARD_COLUMNS.findIndex(([, pattern]) => pattern.test(plainName(name)));

/** The names in a comment, if it is the heading of the columns. */
export function parseHeading(comment: string): string[] | undefined {
  const text = comment.slice(0, 2000).replace(/^\s*~|;.*/g, "");
  // Without tabs, only the standard names and units in brackets can be told from two columns.
  const names = text.trim().includes("\t")
    ? text.split("\t")
    : (text.match(/(free flow time|speed limit|link type|[^\s(]+ node(?!\S)|[^\s(]+)( ?\([^()]*\))?/gi) ?? []);
  const heading = names.map((name) => name.trim()).filter((name) => name !== "");
  const places = heading.map(standardPlace);
  const startsWithEnds = heading.length > FIRST_VALUE && places[0] === 0 && places[1] === 1;
  // A sentence may mention a column or two, but does not consist of their names.
  const known = new Set(places.filter((place) => place >= 0));
  const isMostlyNames = known.has(FREE_FLOW_TIME) && known.size > 1 && heading.length - known.size <= FIRST_VALUE + 1;
  const hasValuesLast = places.findIndex((place) => place >= FIRST_VALUE) >= FIRST_VALUE;
  const endsInName = (places.at(-1) ?? -1) >= 0 || text.trim().includes("\t");
  return startsWithEnds || (isMostlyNames && hasValuesLast && endsInName) ? heading : undefined;
}

/** The ends are read from the first two columns, so a heading that has them elsewhere cannot be followed. */
export function checkEnds(scanner: LineScanner, heading: readonly string[] = []): void {
  const places = heading.map(standardPlace);
  for (const end of [0, 1]) {
    const place = places.indexOf(end);
    if (place < 0 || place === end) continue;
    const cause = `the heading has ${quote(heading[place])} in column ${place + 1}`;
    throw scanner.error(
      `${cause}, but a link must start with its init node and its term node; move these columns first`,
    );
  }
}

/** −1 if no column has this name, or stands where the standard has it. */
function placeOf(wanted: string, names: readonly string[]): number {
  const [exact] = findName(names, wanted);
  const standard = standardPlace(wanted);
  if (exact !== undefined || standard < 0) return exact ?? -1;
  const places = names.map(standardPlace);
  if (places.includes(standard)) return places.indexOf(standard);
  const isStandardSoFar = places.slice(0, standard).every((place, at) => place === at);
  return isStandardSoFar && standard > FIRST_VALUE && places[standard] < 0 ? standard : -1;
}

/** The place of the weights, for rows of `width` fields. */
export function chooseColumn(scanner: LineScanner, heading: string[] | undefined, width: number, options: ReadOptions) {
  const names = (heading ?? STANDARD_COLUMNS.map(([name]) => name)).slice(0, width);
  const { weight = STANDARD_COLUMNS[FREE_FLOW_TIME][0] } = options;
  const place = typeof weight === "number" ? weight - 1 : placeOf(weight, names);
  const others = listNames(names.filter((_, at) => at >= FIRST_VALUE && at !== place));
  if (place < FIRST_VALUE || place >= width) {
    const remedy =
      others === "" ? `give ${option("unweighted", true)}` : `${option("weight")} can choose from ${others}`;
    throw scanner.error(`the links have no column ${quote(weight)} for the weight; ${remedy}`);
  }
  if (heading && heading.length !== width && typeof weight === "string" && place !== standardPlace(weight)) {
    const cause = `the heading names ${heading.length} columns, but the link has ${width}`;
    throw scanner.error(`${cause}; give ${option("weight")} the number of a column`);
  }
  if (options.weight === undefined && others !== "") {
    options.notify(`the weight is ${quote(names[place])}; ${option("weight")} can choose from ${others}`);
  }
  return place;
}
