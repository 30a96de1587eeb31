/*
 * The sequential queues of the MultiQueue (after Zhang, Posluns and Jeffrey, SPAA 2024). Each bucket is a first-in,
 * first-out list of 64-entry chunks. Only the holder of a queue's lock calls these, so all accesses are plain.
 *
 *            front ─┐                                                 back ───┐
 *         chunks  | . e e e e e | ─next─> | e e e e e e | ─next─> | e e e e . . |
 *
 * A queue reuses its own chunks, and takes new ones from a store that all share and that each phase starts afresh.
 */
import {
  BUCKET_ENDS,
  CHUNK_BITS,
  FILLED_BUCKETS,
  FREE_CHUNK,
  HALT_REASON,
  LOWEST_BUCKET,
  OUT_OF_ROOM,
  PUSHED,
  QUEUE_SCALE,
  SCALE,
  SCALE_CHANGE,
  STALE,
  USED_CHUNKS,
} from "../layout.js";
import {
  addToWord,
  after,
  between,
  distanceOf,
  type Int,
  keyAt,
  moveEntries,
  moveEntry,
  nodeAt,
  oneIf,
  type Place,
  placeOf,
  type Real,
  setEntry,
  setWord,
  word,
} from "../machine/machine.js";
import { buckets, firstChunk, firstSpareChunk, levels, nextChunksAt, statesAt, stateWords } from "../sizes.js";
import { addToCounter, ownBatch, ownOffers } from "../thread.js";
import { bucketAt, bucketOf, bucketShiftOf, useScale } from "./levels.js";

const CHUNK_MASK = (1 << CHUNK_BITS) - 1;
/** The chunks come after the threads' own entries, so 0 can mean no chunk and no place. */
const NO_CHUNK = 0;
const FRONT = 0;
const BACK = 1;

function stateOf(queue: Int): Int {
  return statesAt + queue * stateWords;
}

function endsOf(state: Int, bucket: Int): Int {
  return state + BUCKET_ENDS + 2 * bucket;
}

/** `levels` if no bucket has entries, whatever waits beyond them. */
export function lowestLevelOf(queue: Int): Int {
  const bucket = word(stateOf(queue) + LOWEST_BUCKET);
  return bucket < buckets ? bucket << bucketShiftOf(scaleOf(queue)) : levels;
}

export function scaleOf(queue: Int): Int {
  return word(stateOf(queue) + QUEUE_SCALE);
}

function freeChunk(state: Int, chunk: Int): void {
  setWord(nextChunksAt + chunk, word(state + FREE_CHUNK));
  setWord(state + FREE_CHUNK, chunk);
}

function takeChunk(state: Int): Int {
  const free = word(state + FREE_CHUNK);
  if (free !== NO_CHUNK) {
    setWord(state + FREE_CHUNK, word(nextChunksAt + free));
    return free;
  }
  const chunk = firstChunk + addToWord(USED_CHUNKS, 1);
  const left = firstSpareChunk - chunk;
  if (left <= 0) setWord(HALT_REASON, OUT_OF_ROOM);
  // Whenever the last quarter of the room has halved, all queues are to drop their stale entries.
  else if (left <= (firstSpareChunk - firstChunk) >> 2 && (left & (left - 1)) === 0) addToWord(SCALE, SCALE_CHANGE);
  return chunk;
}

/** Gives the bucket a new last chunk, and returns its first place. */
function addChunk(state: Int, bucket: Int): Int {
  const chunk = takeChunk(state);
  const ends = endsOf(state, bucket);
  const back = word(ends + BACK);
  if (back !== NO_CHUNK) {
    setWord(nextChunksAt + ((back - 1) >> CHUNK_BITS), chunk);
  } else {
    setWord(ends + FRONT, chunk << CHUNK_BITS);
    setWord(state + FILLED_BUCKETS, word(state + FILLED_BUCKETS) + oneIf(bucket < buckets));
    if (bucket < word(state + LOWEST_BUCKET)) setWord(state + LOWEST_BUCKET, bucket);
  }
  return chunk << CHUNK_BITS;
}

/** Adds the entries from `from` up to `to`, and returns how many fell in the bucket of `nearLevel` or below. */
export function scatter(queue: Int, from: Place, to: Place, nearLevel: Int): Int {
  const state = stateOf(queue);
  const backs = endsOf(state, 0) + BACK;
  useScale(scaleOf(queue));
  const nearBucket = bucketAt(nearLevel);
  let near = 0;
  for (let place = from; place < to; place = after(place, 1)) {
    const bucket = bucketOf(keyAt(place));
    let index = word(backs + 2 * bucket);
    if ((index & CHUNK_MASK) === 0) index = addChunk(state, bucket);
    moveEntry(place, placeOf(index));
    setWord(backs + 2 * bucket, index + 1);
    near += oneIf(bucket <= nearBucket);
  }
  return near;
}

function closeBucket(state: Int, bucket: Int): void {
  setWord(endsOf(state, bucket) + BACK, NO_CHUNK);
  if (bucket === buckets) return;
  const filled = word(state + FILLED_BUCKETS) - 1;
  let next = filled === 0 ? buckets : bucket + 1;
  while (next < buckets && word(endsOf(state, next) + BACK) === NO_CHUNK) next++;
  setWord(state + FILLED_BUCKETS, filled);
  setWord(state + LOWEST_BUCKET, next);
}

/** Moves entries of the lowest bucket, or else of those beyond, to the places `to` up to `limit`. Returns their end. */
export function gather(queue: Int, to: Place, limit: Place): Place {
  const state = stateOf(queue);
  const bucket = word(state + LOWEST_BUCKET);
  const ends = endsOf(state, bucket);
  const back = word(ends + BACK);
  let front = word(ends + FRONT);
  let end = to;
  while (back !== NO_CHUNK && end < limit) {
    const chunk = front >> CHUNK_BITS;
    const isLast = chunk === (back - 1) >> CHUNK_BITS;
    const chunkEnd = isLast ? back : (chunk + 1) << CHUNK_BITS;
    const count = chunkEnd - front <= between(end, limit) ? chunkEnd - front : between(end, limit);
    moveEntries(placeOf(front), count, end);
    front += count;
    end = after(end, count);
    if (front < chunkEnd) break;
    front = word(nextChunksAt + chunk) << CHUNK_BITS;
    freeChunk(state, chunk);
    if (isLast) {
      closeBucket(state, bucket);
      break;
    }
  }
  setWord(ends + FRONT, front);
  return end;
}

/** Forgets all entries. Their chunks stay out of use until the next phase. */
export function dropEntries(queue: Int): void {
  const state = stateOf(queue);
  while (word(state + FILLED_BUCKETS) > 0) closeBucket(state, word(state + LOWEST_BUCKET));
  closeBucket(state, buckets);
  setWord(state + LOWEST_BUCKET, buckets);
  setWord(state + FREE_CHUNK, NO_CHUNK);
  setWord(state + QUEUE_SCALE, word(SCALE));
}

/** About how many entries wait beyond the phase. */
export function countBeyond(queue: Int): Int {
  const ends = endsOf(stateOf(queue), buckets);
  if (word(ends + BACK) === NO_CHUNK) return 0;
  const last = (word(ends + BACK) - 1) >> CHUNK_BITS;
  let chunks = 1;
  for (let chunk = word(ends + FRONT) >> CHUNK_BITS; chunk !== last; chunk = word(nextChunksAt + chunk)) chunks++;
  return chunks << CHUNK_BITS;
}

/** Adds the entries of a list of chunks that are not stale, and frees each chunk as soon as it is read. */
function refileList(queue: Int, first: Int, back: Int): void {
  for (let front = first; ; ) {
    const chunk = front >> CHUNK_BITS;
    const isLast = chunk === (back - 1) >> CHUNK_BITS;
    const from = placeOf(front);
    const to = placeOf(isLast ? back : (chunk + 1) << CHUNK_BITS);
    let end = ownBatch;
    for (let place = from; place < to; place = after(place, 1)) {
      const isLive = oneIf(keyAt(place) <= distanceOf(nodeAt(place)));
      moveEntry(place, end);
      end = after(end, isLive);
    }
    addToCounter(STALE, (between(from, to) - between(ownBatch, end)) as Real);
    addToCounter(PUSHED, between(ownBatch, end) as Real);
    front = word(nextChunksAt + chunk) << CHUNK_BITS;
    freeChunk(stateOf(queue), chunk);
    scatter(queue, ownBatch, end, 0);
    if (isLast) return;
  }
}

/** Files the entries anew under the present scale, less the stale ones. The thread must have no batch in hand. */
export function refile(queue: Int): void {
  const state = stateOf(queue);
  // The buckets' ends are set aside in the room of the offers.
  let lists = ownOffers;
  for (let bucket = -1; bucket < buckets; closeBucket(state, bucket)) {
    bucket = word(state + LOWEST_BUCKET);
    setEntry(lists, 0, word(endsOf(state, bucket) + FRONT));
    setEntry(after(lists, 1), 0, word(endsOf(state, bucket) + BACK));
    if (nodeAt(after(lists, 1)) !== NO_CHUNK) lists = after(lists, 2);
  }
  setWord(state + QUEUE_SCALE, word(SCALE));
  for (let list = ownOffers; list < lists; list = after(list, 2))
    refileList(queue, nodeAt(list), nodeAt(after(list, 1)));
}
