/* Chooses the nodes of a round: those that matter less than all their neighbours. No two of them are neighbours. */
import {
  BYPASSED,
  CHOSEN_EDGES,
  CHOSEN_NODES,
  END_EDGE,
  FATE,
  FIRST_EDGE,
  KEPT_NODES,
  LEVEL,
  MIDDLE,
  NEIGHBOUR,
  ORIGIN,
  PRIORITY,
} from "./layout.js";
import {
  bitCount,
  type Int,
  key,
  oneIf,
  type Real,
  setKey,
  setWord,
  times,
  truncate,
  UNREACHED,
  word,
} from "./machine.js";
import { directed } from "./sizes.js";
import {
  arcsOn,
  degreeOf,
  edgeWords,
  isCandidate,
  middleIn,
  recordOf,
  rowOf,
  rowWords,
  weightIn,
  weightOut,
} from "./working-graph.js";

const NEVER: Int = 0x7fffffff;

/** A priority grows with the shortcuts for each arc that goes, and with the level, which spreads the work evenly. */
const PER_GROWTH: Real = 1000;
const PER_LEVEL: Int = 150;

function priorityOf(record: Int): Int {
  const degree = degreeOf(record);
  let added: Int = 0;
  let removed: Int = 0;
  for (let place: Int = 0, edge = word(record + FIRST_EDGE); place < degree; place++, edge += edgeWords) {
    removed += arcsOn(edge);
    if (key(edge + weightIn) === UNREACHED) continue;
    const row = rowOf(record, degree, place);
    for (let at = row; at < row + rowWords(degree); at++) added += bitCount(word(at)) << (1 - directed);
  }
  const growth: Real = removed === 0 ? 0 : (added as Real) / (removed as Real);
  return truncate(PER_GROWTH * growth) + PER_LEVEL * word(record + LEVEL);
}

/** Drops the arcs that were bypassed, and gives each node its priority. */
export function rateNodes(from: Int, to: Int): void {
  for (let node = from; node < to; node++) {
    const record = recordOf(node);
    for (let edge = word(record + FIRST_EDGE); edge < word(record + END_EDGE); edge += edgeWords) {
      if (word(edge + MIDDLE) === BYPASSED) setKey(edge + weightOut, UNREACHED);
      if (word(edge + middleIn) === BYPASSED) setKey(edge + weightIn, UNREACHED);
    }
    setWord(record + PRIORITY, isCandidate(record) ? priorityOf(record) : NEVER);
  }
}

/** Breaks ties as if at random, so that a chain of like nodes loses many at once. No two nodes get the same number. */
function lotOf(record: Int): Int {
  const mixed = times(word(record + ORIGIN), 0x2c1b3c6d);
  return times(mixed ^ (mixed >>> 15), 0x297a2d39);
}

function isLeast(record: Int): boolean {
  const priority = word(record + PRIORITY);
  if (priority === NEVER) return false;
  for (let edge = word(record + FIRST_EDGE); edge < word(record + END_EDGE); edge += edgeWords) {
    const other = recordOf(word(edge + NEIGHBOUR));
    const rival = word(other + PRIORITY);
    if (rival > priority || arcsOn(edge) === 0) continue;
    if (rival < priority || lotOf(other) < lotOf(record)) return false;
  }
  return true;
}

export function liveDegreeOf(record: Int): Int {
  let degree: Int = 0;
  for (let edge = word(record + FIRST_EDGE); edge < word(record + END_EDGE); edge += edgeWords) {
    degree += oneIf(arcsOn(edge) > 0);
  }
  return degree;
}

/** With `all`, the nodes that are left become the core. */
export function chooseNodes(from: Int, to: Int, chunk: Int, all: boolean): void {
  let nodes: Int = 0;
  let edges: Int = 0;
  for (let node = from; node < to; node++) {
    const record = recordOf(node);
    const isChosen = all || isLeast(record);
    setWord(record + FATE, -oneIf(isChosen));
    if (!isChosen) continue;
    nodes++;
    edges += liveDegreeOf(record);
  }
  setWord(chunk + CHOSEN_NODES, nodes);
  setWord(chunk + CHOSEN_EDGES, edges);
  setWord(chunk + KEPT_NODES, to - from - nodes);
}
