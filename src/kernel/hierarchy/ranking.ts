/* Gives the chosen nodes their ranks, and sets their edges aside for the hierarchy, with the neighbours by origin. */
import { liveDegreeOf } from "./choice.js";
import {
  CHOSEN_EDGES,
  CHOSEN_NODES,
  DEGREE_COUNTS,
  END_EDGE,
  FATE,
  FIRST_EDGE,
  KEPT_NODES,
  NEIGHBOUR,
  ORIGIN,
} from "./layout.js";
import { type Int, setWord, word } from "./machine.js";
import { arcsOn, degreeLimit, edgeWords, recordOf, scratchAt } from "./working-graph.js";

/** The next rank and the next edge for nodes of one degree. */
function cursorOf(degree: Int): Int {
  return scratchAt + DEGREE_COUNTS + 2 * degree;
}

/** Within a chunk the ranks go by degree, so that a sweep's loops over edges end where the processor expects it. */
function placeCursors(from: Int, to: Int, chunk: Int, byDegree: boolean): void {
  for (let degree: Int = 0; degree <= degreeLimit; degree++) setWord(cursorOf(degree), 0);
  for (let node = from; node < to && byDegree; node++) {
    if (word(recordOf(node) + FATE) >= 0) continue;
    const cursor = cursorOf(liveDegreeOf(recordOf(node)));
    setWord(cursor, word(cursor) + 1);
  }
  let rank = word(chunk + CHOSEN_NODES);
  let edge = word(chunk + CHOSEN_EDGES);
  for (let degree: Int = 0; degree <= degreeLimit; degree++) {
    const count = word(cursorOf(degree));
    setWord(cursorOf(degree), rank);
    setWord(cursorOf(degree) + 1, edge);
    rank += count;
    edge += count * degree;
  }
}

/** The round's edges go to `asideAt`, where `firstAside` is the number of the first. The others get their new numbers. */
export function rankNodes(
  from: Int,
  to: Int,
  chunk: Int,
  ranksAt: Int,
  firstEdgesAt: Int,
  asideAt: Int,
  firstAside: Int,
  byDegree: boolean,
): void {
  let kept = word(chunk + KEPT_NODES);
  placeCursors(from, to, chunk, byDegree);
  for (let node = from; node < to; node++) {
    const record = recordOf(node);
    if (word(record + FATE) >= 0) {
      setWord(record + FATE, kept++);
      continue;
    }
    const degree = liveDegreeOf(record);
    const cursor = cursorOf(byDegree ? degree : 0);
    const rank = word(cursor);
    let aside = asideAt + (word(cursor + 1) - firstAside) * edgeWords;
    setWord(record + FATE, ~rank);
    setWord(ranksAt + word(record + ORIGIN), rank);
    setWord(firstEdgesAt + rank, word(cursor + 1));
    setWord(cursor, rank + 1);
    setWord(cursor + 1, word(cursor + 1) + degree);
    for (let edge = word(record + FIRST_EDGE); edge < word(record + END_EDGE); edge += edgeWords) {
      if (arcsOn(edge) === 0) continue;
      for (let field: Int = 1; field < edgeWords; field++) setWord(aside + field, word(edge + field));
      setWord(aside + NEIGHBOUR, word(recordOf(word(edge + NEIGHBOUR)) + ORIGIN));
      aside += edgeWords;
    }
  }
}
