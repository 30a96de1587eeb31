/** What the columns of an arc's two ends are called, in a table of edges as in a list of sources or pairs. */

import { plainName } from "./column-names.js";

/** Places from 0. */
export interface Ends {
  readonly from: number;
  readonly to: number;
}

/** The first of these pairs that a table has counts. */
const USUAL_PAIRS = [
  ["source", "target"],
  ["from", "to"],
  ["u", "v"],
  ["tail", "head"],
  ["src", "dst"],
  ["src", "dest"],
  ["src", "tgt"],
  ["source", "destination"],
  ["source", "dest"],
  ["origin", "destination"],
  ["origin", "dest"],
  ["init", "term"],
  ["node1", "node2"],
  ["start", "end"],
  ["anode", "bnode"],
  ["fnode", "tnode"],
];
const USUAL_SUFFIXES = ["", "id", "node", "nodeid"];

export const PLACE_WORD =
  "(?:depot|site|facility|hospital|school|store|warehouse|customer|station|stop|zone|taz|city|town|place|location|airport|junction)";
export const ID_WORD = "(?:id|name|key|code|no|number)";

/** The groups are what stands before and after the word for the end. */
const endName = (words: string): RegExp =>
  new RegExp(`^((?:node|vertex)(?=..))?(?:${words})((?:node|vertex|osm|${PLACE_WORD})?${ID_WORD}?s?)$`);

/** For plain names, such as those of GTFS's from_stop_id and to_stop_id, but not of from_time and to_time. */
export const END_NAMES = {
  source: endName("source|src|from|origin|orig|start|tail|o|u|s"),
  target: endName("target|tgt|to|destination|dest|dst|end|head|d|v|t"),
};

/** Pairs the names in which `tail` and `head` find the same groups. */
export function pairNames(names: readonly string[], tail: RegExp, head: RegExp): Ends[] {
  const stemsOf = (side: RegExp) => names.map((name) => side.exec(plainName(name))?.slice(1).join());
  const heads = new Map([...stemsOf(head).entries()].reverse().map(([to, stem]) => [stem, to]));
  return stemsOf(tail).flatMap((stem, from) => {
    const to = stem === undefined ? undefined : heads.get(stem);
    return to === undefined ? [] : [{ from, to }];
  });
}

export function findUsualEnds(names: readonly string[]): Ends[] {
  const plain = names.map(plainName);
  return USUAL_PAIRS.flatMap(([from, to]) =>
    USUAL_SUFFIXES.map((suffix) => ({ from: plain.indexOf(from + suffix), to: plain.indexOf(to + suffix) })),
  ).filter(({ from, to }) => from >= 0 && to >= 0);
}

/** Every pair of columns that are named like an arc's ends, the most usual first. */
export function findEnds(names: readonly string[]): Ends[] {
  const usual = findUsualEnds(names);
  if (usual.length > 0) return usual;
  const pairs = pairNames(names, END_NAMES.source, END_NAMES.target);
  // Beside a better name, a column d is a distance and t a time.
  const spelledOut = pairs.filter(({ from, to }) => names[from].length > 1 && names[to].length > 1);
  return spelledOut.length > 0 ? spelledOut : pairs.filter(({ from, to }) => names[from].length === names[to].length);
}
