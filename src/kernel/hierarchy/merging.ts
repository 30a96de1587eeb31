/* Writes a chunk of the next working graph. A node gets one edge for each neighbour, with the lightest arc each way. */
import {
  EDGE_WORDS,
  END_EDGE,
  FIRST_EDGE,
  KEPT_EDGES,
  LEVEL,
  MIDDLE,
  NEIGHBOUR,
  NODE_WORDS,
  ORIGIN,
  ROOM,
  ROWS,
  TABLE_WORDS,
} from "./layout.js";
import { greater, highestBit, type Int, type Key, key, setKey, setWord, times, UNREACHED, word } from "./machine.js";
import { edgeWords, middleIn, nextDegreeLimit, nextNodesAt, rowWords, weightIn, weightOut } from "./working-graph.js";

/** Up to this many edges are looked through. More are found in a hash table, which starts the chunk's room. */
const FEW_EDGES: Int = 8;

let tableAt: Int = 0;
let tableBits: Int = 0;
let firstWritten: Int = 0;
let edgeCursor: Int = 0;
let rowCursor: Int = 0;
let heaviest: Key = 0;

function tableBitsFor(edges: Int): Int {
  return edges <= FEW_EDGES ? 0 : highestBit(edges) + 2;
}

export function startMeasuring(chunk: Int): void {
  setWord(chunk + TABLE_WORDS, 0);
  setWord(chunk + EDGE_WORDS, 0);
  setWord(chunk + ROOM, 0);
}

/** Makes room for a node with at most so many edges. Until the host has seen it, ROOM counts only the rows. */
export function reserve(chunk: Int, edges: Int): void {
  const degree = edges < nextDegreeLimit ? edges : nextDegreeLimit;
  const tableWords: Int = 2 << tableBitsFor(edges);
  if (tableWords > word(chunk + TABLE_WORDS)) setWord(chunk + TABLE_WORDS, tableWords);
  setWord(chunk + EDGE_WORDS, word(chunk + EDGE_WORDS) + edges * edgeWords);
  setWord(chunk + ROOM, word(chunk + ROOM) + degree * rowWords(degree));
}

export function startWriting(chunk: Int): void {
  tableAt = word(chunk + ROOM);
  edgeCursor = tableAt + word(chunk + TABLE_WORDS);
  rowCursor = edgeCursor + word(chunk + EDGE_WORDS);
  heaviest = 0;
}

export function startNode(mostEdges: Int): void {
  firstWritten = edgeCursor;
  tableBits = tableBitsFor(mostEdges);
  if (tableBits > 0) for (let at = tableAt; at < tableAt + (1 << tableBits); at++) setWord(at, 0);
}

/** The edge to the neighbour, or the cursor if there is none yet. */
function edgeTo(neighbour: Int): Int {
  if (tableBits === 0) {
    let edge = firstWritten;
    while (edge < edgeCursor && word(edge + NEIGHBOUR) !== neighbour) edge += edgeWords;
    return edge;
  }
  let slot = times(neighbour, 0x2c1b3c6d) >>> (32 - tableBits);
  while (word(tableAt + slot) !== 0 && word(word(tableAt + slot) + NEIGHBOUR) !== neighbour) {
    slot = (slot + 1) & ((1 << tableBits) - 1);
  }
  if (word(tableAt + slot) === 0) setWord(tableAt + slot, edgeCursor);
  return word(tableAt + slot);
}

/** Of arcs that weigh the same, the first stays. */
export function addArcs(neighbour: Int, out: Key, outMiddle: Int, back: Key, backMiddle: Int): void {
  const edge = edgeTo(neighbour);
  const isNew = edge === edgeCursor;
  if (isNew) {
    setWord(edge + NEIGHBOUR, neighbour);
    edgeCursor += edgeWords;
  }
  if (isNew || back < key(edge + weightIn)) {
    setKey(edge + weightIn, back);
    setWord(edge + middleIn, backMiddle);
  }
  if (isNew || out < key(edge + weightOut)) {
    setKey(edge + weightOut, out);
    setWord(edge + MIDDLE, outMiddle);
  }
  heaviest = greater(heaviest, out < UNREACHED ? out : 0);
}

export function finishNode(node: Int, origin: Int, level: Int): void {
  const record = nextNodesAt + node * NODE_WORDS;
  const degree = ((edgeCursor - firstWritten) / edgeWords) | 0;
  setWord(record + FIRST_EDGE, firstWritten);
  setWord(record + END_EDGE, edgeCursor);
  setWord(record + ROWS, rowCursor);
  setWord(record + ORIGIN, origin);
  setWord(record + LEVEL, level);
  if (degree <= nextDegreeLimit) rowCursor += degree * rowWords(degree);
}

/** Returns the heaviest weight that was written. */
export function finishWriting(chunk: Int): Key {
  setWord(chunk + KEPT_EDGES, ((edgeCursor - tableAt - word(chunk + TABLE_WORDS)) / edgeWords) | 0);
  return heaviest;
}
