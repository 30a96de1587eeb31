/*
 * Turns a route through the hierarchy into one through the graph. The route is a linked list of pieces, and a shortcut's
 * piece is split in two until all are steps. They are split breadth first, so that their cache misses overlap.
 */
import { distanceOn, visitedAt, visitedEnd } from "./climb.js";
import { clearBit, lowBitsAt, setBit } from "./frontier.js";
import { type Int, KEY_SHIFT, oneIf, setWord, stored, storedKey, word } from "./machine.js";
import { coreStart, firstArcOn, firstEdgeOf, halvesAt, upperAt, weightsOn } from "./stored-hierarchy.js";

/** A piece has the complement of a step, or twice an arc plus 1 if it leads up; and the address of the next piece. */
const CONTENT: Int = 0;
const NEXT_PIECE: Int = 1;
const NO_PIECE: Int = 0;

let piecesAt: Int = 0;
let piecesEnd: Int = 0;
let piecesLimit: Int = 0;
let firstPiece: Int = 0;
let lastPiece: Int = 0;

/** The room holds the pieces in its first two thirds, and in the last third those to be split, and then the nodes. */
export function startPath(roomAt: Int, mostPieces: Int): void {
  piecesAt = roomAt;
  piecesEnd = roomAt;
  piecesLimit = roomAt + 2 * mostPieces;
  firstPiece = NO_PIECE;
}

function addPiece(side: Int, edge: Int): void {
  if (piecesEnd === piecesLimit) return;
  const piece = piecesEnd;
  piecesEnd += 2;
  setWord(piece + CONTENT, 2 * (firstArcOn(side) + edge) + 1 - side);
  setWord(piece + NEXT_PIECE, side === 0 ? firstPiece : NO_PIECE);
  if (firstPiece !== NO_PIECE && side === 1) setWord(lastPiece + NEXT_PIECE, piece);
  if (firstPiece === NO_PIECE || side === 1) lastPiece = piece;
  if (firstPiece === NO_PIECE || side === 0) firstPiece = piece;
}

function edgeBetween(node: Int, upper: Int): Int {
  const end = firstEdgeOf(node + 1);
  for (let edge = firstEdgeOf(node); edge < end; edge++) if (stored(upperAt + edge) === upper) return edge;
  return -1;
}

/** Puts an arc of the core before the path. */
export function addCoreArc(tail: Int, head: Int): void {
  addPiece(0, edgeBetween(tail, head));
}

/** Puts the way by which side 0 climbed to `top` before the path, or that of side 1 after it. Returns its seed. */
export function addClimb(side: Int, top: Int): Int {
  let node = top;
  for (let at = visitedEnd - 1; at >= visitedAt; at--) {
    const lower = word(at);
    if (lower >= node || lower >= coreStart || distanceOn(side, lower) > distanceOn(side, node)) continue;
    const edge = edgeBetween(lower, node);
    if (edge < 0) continue;
    if (distanceOn(side, lower) + storedKey(weightsOn(side) + (edge << KEY_SHIFT)) !== distanceOn(side, node)) continue;
    addPiece(side, edge);
    node = lower;
  }
  return node;
}

function splitPieces(): void {
  const limit = piecesLimit;
  const halves = halvesAt;
  let free = piecesEnd;
  let end = limit;
  for (let piece = piecesAt; piece < free; piece += 2) setWord(end++, piece);
  for (let at = limit; at < end && free < limit; at++, free += 2) {
    const piece = word(at);
    const content = word(piece + CONTENT);
    // Either way, the first half leads down to the middle, and the second up from it.
    const down = stored(halves + (content ^ 1));
    const up = stored(halves + content);
    setWord(free + CONTENT, up + ((up + 1) & ~(up >> 31)));
    setWord(free + NEXT_PIECE, word(piece + NEXT_PIECE));
    setWord(piece + CONTENT, down + (down & ~(down >> 31)));
    setWord(piece + NEXT_PIECE, free);
    setWord(end, piece);
    end += oneIf(down >= 0);
    setWord(end, free);
    end += oneIf(up >= 0);
  }
  piecesEnd = free;
}

/**
 * Lists the nodes from `start` on, after the pieces, and returns their number, or 0 if there was no room. Arcs that weigh
 * nothing can make a route come back to a node, and such a loop is cut out.
 */
export function finishPath(start: Int, nodeCount: Int): Int {
  splitPieces();
  if (piecesEnd === piecesLimit) return 0;
  const seen = lowBitsAt;
  let end = piecesLimit;
  let node = start;
  setWord(end++, node);
  setBit(seen, node);
  for (let piece = firstPiece; piece !== NO_PIECE; piece = word(piece + NEXT_PIECE)) {
    node ^= ~word(piece + CONTENT);
    // Only a damaged hierarchy leads out of the graph.
    if (node >= nodeCount) node = start;
    while ((word(seen + (node >> 5)) & (1 << (node & 31))) !== 0) clearBit(seen, word(--end));
    setWord(end++, node);
    setBit(seen, node);
  }
  for (let at = piecesLimit; at < end; at++) setWord(seen + (word(at) >> 5), 0);
  return end - piecesLimit;
}
