import { type Arena, PADDED_WORDS } from "../support/arena.js";
import type { Bank, BankShape } from "./bank.js";
import { type Entries, privateEntries, sharedEntries, strideFor } from "./entries.js";
import { layOutHeaps } from "./heap.js";

/** The most entries that one pop takes. */
export const BATCH_SIZE = 256;

const RING_LEVELS = 1024;
const SLOT_MASK = RING_LEVELS - 1;
/** The ring reaches this far below its lowest entry, for what a slower thread still has to push. */
const LEVELS_BEHIND = 128;
const CHUNK_BITS = 6;
const CHUNK = 1 << CHUNK_BITS;
/** A queue's first chunk is never used, so that 0 can mean no chunk and no place. */
const NONE = 0;

/** A queue's words: two for each slot of the ring, then the rest. */
const FRONT = 0;
const BACK = RING_LEVELS;
const RING_SIZE = 2 * RING_LEVELS;
const BASE_SLOT = RING_SIZE + 1;
/** How many levels above the base the lowest entry of the ring is. */
const LOWEST = RING_SIZE + 2;
const FREE_CHUNK = RING_SIZE + 3;
const USED_CHUNKS = RING_SIZE + 4;
const WORDS = strideFor(USED_CHUNKS + 1);

/** A queue's doubles. */
const WIDTH = 0;
const BASE_LEVEL = 1;
const DOUBLES = PADDED_WORDS / 2;

export interface BucketBank extends Bank {
  /** This thread's own arrays, which `popBatch` fills. */
  readonly batch: Entries;
  /** Only while the queues are empty. A power of two keeps the levels free of rounding. */
  setWidth(width: number): void;
  /** Takes the entries `from` up to `to`. An empty ring moves to `nearKey`, which should be about their smallest. */
  pushBatch(queue: number, entries: Entries, from: number, to: number, nearKey: number): void;
  /** Moves entries of the lowest level into `batch`, and returns how many. Only for a queue that is not empty. */
  popBatch(queue: number): number;
}

/**
 * Queues that order entries by level, which is floor(key / width), so `minKey` is up to a width too low. A ring covers
 * a sliding window of levels, each a first-in, first-out list of 64-entry chunks. Entries outside the window wait in a
 * heap, so any keys work with any width.
 *
 *     FRONT + slot ─┐                                     BACK + slot ───┐
 *         chunks  | k k k k k k | ─next─> | k k k k k k | ─next─> | k k . . . . |
 */
export function layOutBuckets(arena: Arena, shape: BankShape): BucketBank {
  const { count, keyType, capacity } = shape;
  // The last chunk of every level may be nearly empty.
  const chunksEach = strideFor(1 + Math.min(capacity, Math.ceil(capacity / CHUNK) + RING_LEVELS));
  const words = arena.int32(count * WORDS);
  const doubles = arena.float64(count * DOUBLES);
  const nextChunk = arena.int32(count * chunksEach);
  const { keys: chunkKeys, values: chunkValues } = sharedEntries(arena, keyType, count * chunksEach * CHUNK);
  const outliers = layOutHeaps(arena, shape);
  const batch = privateEntries(keyType, BATCH_SIZE);
  const { keys: batchKeys, values: batchValues } = batch;

  const levelOf = (queue: number, key: number): number => Math.floor(key / doubles[queue * DOUBLES + WIDTH]);

  const lowestRingLevel = (queue: number): number =>
    words[queue * WORDS + RING_SIZE] > 0
      ? doubles[queue * DOUBLES + BASE_LEVEL] + words[queue * WORDS + LOWEST]
      : Infinity;

  /** Gives the level a new last chunk, and returns its first place. */
  const addChunk = (queue: number, slot: number): number => {
    const own = queue * WORDS;
    let chunk = words[own + FREE_CHUNK];
    if (chunk === NONE) chunk = queue * chunksEach + ++words[own + USED_CHUNKS];
    else words[own + FREE_CHUNK] = nextChunk[chunk];
    const back = words[own + BACK + slot];
    if (back === NONE) words[own + FRONT + slot] = chunk << CHUNK_BITS;
    else nextChunk[(back - 1) >> CHUNK_BITS] = chunk;
    return chunk << CHUNK_BITS;
  };

  /** Finds the next level with entries, and slides the window after the one just emptied. */
  const advance = (queue: number): void => {
    const own = queue * WORDS;
    const baseSlot = words[own + BASE_SLOT];
    let lowest = words[own + LOWEST];
    const slide = Math.max(0, lowest - LEVELS_BEHIND);
    while (words[own + BACK + ((baseSlot + lowest) & SLOT_MASK)] === NONE) lowest++;
    words[own + LOWEST] = lowest - slide;
    words[own + BASE_SLOT] = (baseSlot + slide) & SLOT_MASK;
    doubles[queue * DOUBLES + BASE_LEVEL] += slide;
  };

  const popFromRing = (queue: number): number => {
    const own = queue * WORDS;
    const slot = (words[own + BASE_SLOT] + words[own + LOWEST]) & SLOT_MASK;
    const back = words[own + BACK + slot];
    let front = words[own + FRONT + slot];
    let taken = 0;
    // Chunks are taken whole, so the front is always the start of one.
    while (front !== NONE && taken + CHUNK <= BATCH_SIZE) {
      const chunk = front >> CHUNK_BITS;
      const isLast = (back - 1) >> CHUNK_BITS === chunk;
      for (let place = front, end = isLast ? back : front + CHUNK; place < end; place++) {
        batchKeys[taken] = chunkKeys[place];
        batchValues[taken++] = chunkValues[place];
      }
      front = isLast ? NONE : nextChunk[chunk] << CHUNK_BITS;
      nextChunk[chunk] = words[own + FREE_CHUNK];
      words[own + FREE_CHUNK] = chunk;
    }
    words[own + FRONT + slot] = front;
    words[own + RING_SIZE] -= taken;
    if (front === NONE) {
      words[own + BACK + slot] = NONE;
      if (words[own + RING_SIZE] > 0) advance(queue);
    }
    return taken;
  };

  const popOutliers = (queue: number, level: number): number => {
    let taken = 0;
    do {
      batchKeys[taken] = outliers.minKey(queue);
      batchValues[taken++] = outliers.pop(queue);
    } while (taken < BATCH_SIZE && outliers.size(queue) > 0 && levelOf(queue, outliers.minKey(queue)) === level);
    return taken;
  };

  const pushBatch = (queue: number, { keys, values }: Entries, from: number, to: number, nearKey: number): void => {
    const own = queue * WORDS;
    if (words[own + RING_SIZE] === 0) {
      doubles[queue * DOUBLES + BASE_LEVEL] = levelOf(queue, nearKey) - LEVELS_BEHIND;
      words[own + LOWEST] = RING_LEVELS;
    }
    const levelsPerKey = 1 / doubles[queue * DOUBLES + WIDTH];
    const baseLevel = doubles[queue * DOUBLES + BASE_LEVEL];
    const baseSlot = words[own + BASE_SLOT];
    let lowest = words[own + LOWEST];
    let added = to - from;
    for (let index = from; index < to; index++) {
      const key = keys[index];
      const aboveBase = key * levelsPerKey - baseLevel;
      if (!(aboveBase >= 0 && aboveBase < RING_LEVELS)) {
        outliers.push(queue, key, values[index]);
        added--;
        continue;
      }
      const level = aboveBase | 0;
      if (level < lowest) lowest = level;
      const slot = (baseSlot + level) & SLOT_MASK;
      let place = words[own + BACK + slot];
      if ((place & (CHUNK - 1)) === 0) place = addChunk(queue, slot);
      chunkKeys[place] = key;
      chunkValues[place] = values[index];
      words[own + BACK + slot] = place + 1;
    }
    words[own + LOWEST] = lowest;
    words[own + RING_SIZE] += added;
  };

  return {
    batch,
    pushBatch,
    popBatch(queue) {
      if (outliers.size(queue) === 0) return popFromRing(queue);
      const level = levelOf(queue, outliers.minKey(queue));
      return level > lowestRingLevel(queue) ? popFromRing(queue) : popOutliers(queue, level);
    },
    size: (queue) => words[queue * WORDS + RING_SIZE] + outliers.size(queue),
    minKey(queue) {
      const inRing = lowestRingLevel(queue) * doubles[queue * DOUBLES + WIDTH];
      return outliers.size(queue) > 0 ? Math.min(inRing, outliers.minKey(queue)) : inRing;
    },
    clear(queue) {
      words.fill(0, queue * WORDS + BACK, (queue + 1) * WORDS);
      outliers.clear(queue);
    },
    setWidth(width) {
      for (let queue = 0; queue < count; queue++) doubles[queue * DOUBLES + WIDTH] = width;
    },
  };
}
