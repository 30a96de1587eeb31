/*
 * The sweep for any graph, in three passes with a barrier after each. The first marks the open nodes, a bit for each.
 * In the second, the final nodes relax their arcs to open nodes. Those bits fit in a core's cache where the distances
 * do not, and the arcs are read in the order of memory. The third queues the open nodes that have been reached.
 *
 * A thread clears the mark of a node that it has made final, in a copy that is its own unless the threads are many.
 * Plain writes are safe there, since a race can only bring back a mark, which costs one needless look at a distance.
 */
import {
  ARCS_SCANNED,
  BASE,
  BATCH_ARCS,
  HAS_OPEN_NODES,
  LIGHTEST_WEIGHT,
  MARK_WORD_NODES,
  PUSHED,
  SWEEP_HORIZON,
  SWEPT,
} from "../layout.js";
import {
  after,
  between,
  distanceOf,
  firstOut,
  headOf,
  type Int,
  type Key,
  keyAt,
  lesser,
  log2Of,
  moveEntry,
  nodeAt,
  oneIf,
  type Place,
  type Real,
  real,
  setEntry,
  setWord,
  toKey,
  UNREACHED,
  weightOf,
  word,
} from "../machine/machine.js";
import { pushEntries } from "../queue/pushing.js";
import { markCopies, marksAt, markWords } from "../sizes.js";
import { addToCounter, ownOffers, thread } from "../thread.js";
import { finalLimit } from "./horizon.js";
import { writeOffers } from "./relaxation.js";

const WORD_BITS = 5;
const PIECE_ARCS = BATCH_ARCS >> 1;

/** No offer of the sweep is smaller. Nodes below it are final and relax their arcs; all others are queued again. */
function leastOffer(): Key {
  const limit = real(SWEEP_HORIZON) < (UNREACHED as Real) ? finalLimit() : UNREACHED;
  return lesser(toKey(real(BASE)) + toKey(real(LIGHTEST_WEIGHT)), limit);
}

function markAt(marks: Int, node: Int): Int {
  return (word(marks + (node >> WORD_BITS)) >>> (node & (MARK_WORD_NODES - 1))) & 1;
}

export function markOpen(from: Int, to: Int): void {
  const base = toKey(real(BASE));
  const limit = leastOffer();
  let open = 0;
  let unsettled = 0;
  for (let first = from; first < to; first += MARK_WORD_NODES) {
    const count = to - first < MARK_WORD_NODES ? to - first : MARK_WORD_NODES;
    let marks = 0;
    for (let bit = 0; bit < count; bit++) {
      const distance = distanceOf(first + bit);
      marks |= oneIf(distance >= limit) << bit;
      open += oneIf(distance >= limit);
      unsettled += oneIf(distance >= base);
    }
    for (let copy = 0; copy <= markCopies; copy++) setWord(marksAt + copy * markWords + (first >> WORD_BITS), marks);
  }
  if (open > 0 && word(HAS_OPEN_NODES) === 0) setWord(HAS_OPEN_NODES, 1);
  addToCounter(SWEPT, (unsettled - open) as Real);
}

/** The marks of the heads of four arcs, as four bits. */
function fourMarks(marks: Int, arc: Int): Int {
  const first = markAt(marks, headOf(arc)) | (markAt(marks, headOf(arc + 1)) << 1);
  return first | (markAt(marks, headOf(arc + 2)) << 2) | (markAt(marks, headOf(arc + 3)) << 3);
}

/** Gathers the marks of many arcs first, and then visits only the marked, since those are mostly few. */
function listOffersToOpen(marks: Int, firstArc: Int, endArc: Int, key: Key, place: Place): Place {
  let end = place;
  for (let first = firstArc; first < endArc; first += 32) {
    const count = endArc - first < 32 ? endArc - first : 32;
    let marked = 0;
    let done = 0;
    for (; done + 4 <= count; done += 4) marked |= fourMarks(marks, first + done) << done;
    for (; done < count; done++) marked |= markAt(marks, headOf(first + done)) << done;
    for (; marked !== 0; marked &= marked - 1) {
      const arc = first + log2Of(marked & -marked);
      // The JavaScript build would store a larger sum as a negative one.
      setEntry(end, lesser(key + weightOf(arc), UNREACHED), headOf(arc));
      end = after(end, 1);
    }
  }
  return end;
}

function writeAndUnmark(marks: Int, offersEnd: Place): void {
  const limit = leastOffer();
  for (let place = ownOffers; place < offersEnd; place = after(place, 1)) {
    const at = marks + (nodeAt(place) >> WORD_BITS);
    setWord(at, word(at) & ~(oneIf(keyAt(place) <= limit) << (nodeAt(place) & (MARK_WORD_NODES - 1))));
  }
  writeOffers(offersEnd);
}

export function pushToOpen(from: Int, to: Int): void {
  if (word(HAS_OPEN_NODES) === 0) return;
  const ownMarks = marksAt + (1 + (thread % markCopies)) * markWords;
  // Nodes below the base have relaxed their arcs, unless a horizon made them leave some out.
  const least: Key = real(SWEEP_HORIZON) < (UNREACHED as Real) ? 0 : toKey(real(BASE));
  let end = ownOffers;
  let arcs = 0;
  for (let node = from; node < to; node++) {
    const key = distanceOf(node);
    if ((markAt(marksAt, node) | oneIf(key < least)) !== 0) continue;
    const endArc = firstOut(node + 1);
    arcs += endArc - firstOut(node);
    for (let arc = firstOut(node); arc < endArc; arc += PIECE_ARCS) {
      end = listOffersToOpen(ownMarks, arc, endArc - arc < PIECE_ARCS ? endArc : arc + PIECE_ARCS, key, end);
      if (between(ownOffers, end) < PIECE_ARCS) continue;
      writeAndUnmark(ownMarks, end);
      end = ownOffers;
    }
  }
  writeAndUnmark(ownMarks, end);
  addToCounter(ARCS_SCANNED, arcs as Real);
}

function improvesNeighbour(node: Int): boolean {
  const key = distanceOf(node);
  const endArc = firstOut(node + 1);
  for (let arc = firstOut(node); arc < endArc; arc++) if (key + weightOf(arc) < distanceOf(headOf(arc))) return true;
  return false;
}

/** Beyond a horizon, most arcs lead back to final nodes. Returns where the entries that have something to offer end. */
function dropUseless(listEnd: Place): Place {
  let end = ownOffers;
  let arcs = 0;
  for (let place = end; place < listEnd; place = after(place, 1)) {
    const node = nodeAt(place);
    const isUseful = oneIf(improvesNeighbour(node));
    arcs += firstOut(node + 1) - firstOut(node);
    moveEntry(place, end);
    end = after(end, isUseful);
  }
  addToCounter(SWEPT, between(end, listEnd) as Real);
  addToCounter(ARCS_SCANNED, arcs as Real);
  return end;
}

export function queueOpen(from: Int, to: Int): void {
  let end = ownOffers;
  for (let node = from; node < to; node++) {
    setEntry(end, distanceOf(node), node);
    end = after(end, markAt(marksAt, node) & oneIf(distanceOf(node) !== UNREACHED));
  }
  if (real(SWEEP_HORIZON) < (UNREACHED as Real)) end = dropUseless(end);
  pushEntries(ownOffers, end, 0);
  addToCounter(PUSHED, between(ownOffers, end) as Real);
}
