/* Makes the next working graph from this one: without the chosen nodes, and with their shortcuts. */
import { END_EDGE, FATE, FIRST_EDGE, LEVEL, MIDDLE, NEIGHBOUR, ORIGIN, PRIORITY } from "./layout.js";
import { type Int, type Key, key, setWord, UNREACHED, word } from "./machine.js";
import { addArcs, finishNode, finishWriting, reserve, startMeasuring, startNode, startWriting } from "./merging.js";
import { directed } from "./sizes.js";
import { arcsOn, degreeOf, edgeWords, middleIn, recordOf, rowOf, weightIn, weightOut } from "./working-graph.js";

/** The length of the shortcut that leads in by one of a node's edges and out by another, if it is needed. */
function shortcutOver(record: Int, degree: Int, from: Int, to: Int): Key {
  if (((word(rowOf(record, degree, from) + (to >> 5)) >> (to & 31)) & 1) === 0) return UNREACHED;
  const first = word(record + FIRST_EDGE);
  const length = key(first + from * edgeWords + weightIn) + key(first + to * edgeWords + weightOut);
  return length < UNREACHED ? length : UNREACHED;
}

/** Counts the edges that a node gains from a chosen neighbour, and with `write` adds them. */
function inherit(node: Int, record: Int, write: boolean): Int {
  const first = word(record + FIRST_EDGE);
  const degree = degreeOf(record);
  const middle = -word(record + FATE);
  let own: Int = 0;
  let count: Int = 0;
  while (word(first + own * edgeWords + NEIGHBOUR) !== node) own++;
  for (let place: Int = 0; place < degree; place++) {
    if (place === own) continue;
    const other = word(first + place * edgeWords + NEIGHBOUR);
    let out = directed !== 0 || node < other ? shortcutOver(record, degree, own, place) : UNREACHED;
    let back = directed !== 0 || node > other ? shortcutOver(record, degree, place, own) : UNREACHED;
    if (out === UNREACHED && back === UNREACHED) continue;
    if (directed === 0 && node < other) back = out;
    if (directed === 0) out = back;
    if (write) addArcs(word(recordOf(other) + FATE), out, middle, back, middle);
    count++;
  }
  return count;
}

/** The priorities have served, so each node that stays keeps the count of its next edges there. */
export function measureNext(from: Int, to: Int, chunk: Int): void {
  startMeasuring(chunk);
  for (let node = from; node < to; node++) {
    const record = recordOf(node);
    if (word(record + FATE) < 0) continue;
    let edges: Int = 0;
    for (let edge = word(record + FIRST_EDGE); edge < word(record + END_EDGE); edge += edgeWords) {
      if (arcsOn(edge) === 0) continue;
      const other = recordOf(word(edge + NEIGHBOUR));
      edges += word(other + FATE) < 0 ? inherit(node, other, false) : 1;
    }
    setWord(record + PRIORITY, edges);
    reserve(chunk, edges);
  }
}

/** Returns the heaviest weight. */
export function writeNext(from: Int, to: Int, chunk: Int): Key {
  startWriting(chunk);
  for (let node = from; node < to; node++) {
    const record = recordOf(node);
    if (word(record + FATE) < 0) continue;
    const first = word(record + FIRST_EDGE);
    const end = word(record + END_EDGE);
    let level = word(record + LEVEL);
    startNode(word(record + PRIORITY));
    // The old edges come first, so that no shortcut replaces an arc that is as short.
    for (let edge = first; edge < end; edge += edgeWords) {
      const fate = word(recordOf(word(edge + NEIGHBOUR)) + FATE);
      if (fate < 0 || arcsOn(edge) === 0) continue;
      addArcs(fate, key(edge + weightOut), word(edge + MIDDLE), key(edge + weightIn), word(edge + middleIn));
    }
    for (let edge = first; edge < end; edge += edgeWords) {
      const other = recordOf(word(edge + NEIGHBOUR));
      if (word(other + FATE) >= 0 || arcsOn(edge) === 0) continue;
      inherit(node, other, true);
      if (word(other + LEVEL) >= level) level = word(other + LEVEL) + 1;
    }
    finishNode(word(record + FATE), word(record + ORIGIN), level);
  }
  return finishWriting(chunk);
}
