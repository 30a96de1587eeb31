/*
 * Makes the first working graph from the arcs by tail and, if the graph is directed, the arcs by head. Each list is
 * three arrays, whose addresses stand at `listsAt`: the first arc of each node, the other ends, and the weights.
 */
import { NO_MIDDLE } from "./layout.js";
import { type Int, KEY_SHIFT, type Key, key, oneIf, UNREACHED, word } from "./machine.js";
import { addArcs, finishNode, finishWriting, reserve, startMeasuring, startNode, startWriting } from "./merging.js";
import { directed } from "./sizes.js";

const LONGEST_SCAN: Int = 16;

function firstArcOf(list: Int, node: Int): Int {
  return word(word(list) + node);
}

function otherEndOf(list: Int, arc: Int): Int {
  return word(word(list + 1) + arc);
}

/** Exact on a road, whose two arcs share an edge. */
function mostEdgesOf(listsAt: Int, node: Int): Int {
  const first = firstArcOf(listsAt, node);
  const end = firstArcOf(listsAt, node + 1);
  let edges = end - first;
  if (directed === 0) return edges;
  for (let back = firstArcOf(listsAt + 3, node); back < firstArcOf(listsAt + 3, node + 1); back++) {
    let arc = end - first > LONGEST_SCAN ? end : first;
    while (arc < end && otherEndOf(listsAt, arc) !== otherEndOf(listsAt + 3, back)) arc++;
    edges += oneIf(arc === end);
  }
  return edges;
}

export function measureFirst(from: Int, to: Int, chunk: Int, listsAt: Int): void {
  startMeasuring(chunk);
  for (let node = from; node < to; node++) reserve(chunk, mostEdgesOf(listsAt, node));
}

/** Returns the heaviest weight. */
export function writeFirst(from: Int, to: Int, chunk: Int, listsAt: Int): Key {
  startWriting(chunk);
  for (let node = from; node < to; node++) {
    startNode(mostEdgesOf(listsAt, node));
    for (let list = listsAt; list <= listsAt + 3 * directed; list += 3) {
      for (let arc = firstArcOf(list, node); arc < firstArcOf(list, node + 1); arc++) {
        if (otherEndOf(list, arc) === node) continue;
        const weight = key(word(list + 2) + (arc << KEY_SHIFT));
        const out = list === listsAt ? weight : UNREACHED;
        addArcs(otherEndOf(list, arc), out, NO_MIDDLE, list === listsAt + 3 * directed ? weight : UNREACHED, NO_MIDDLE);
      }
    }
    finishNode(node, node, 0);
  }
  return finishWriting(chunk);
}
