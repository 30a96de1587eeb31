/*
 * A thread's own log-structured merge tree: a stack of blocks, each of a smaller size class than the one below. Only
 * the owner writes it, but a thread that has run dry may spy on it, and so come to share its items.
 *
 * As in the original, the thread remembers one candidate for its next deletion. That is usually its minimum. But an
 * insertion that finds the candidate taken only forgets it, and the next insertion puts its own item there, however
 * large. That item hides the smaller ones until it is taken or a smaller one is inserted, which causes the long delays.
 *
 *     an area:   | words in use | unused | candidate | largest block | … | smallest block | room || scratch || spied block |
 */
import { PADDED_WORDS } from "../../../threads/arena.js";
import type { Allocator } from "../cells.js";
import { type Blocks, sizeClassOf } from "./blocks.js";

const NONE = 0;
const WORDS_IN_USE = 0;
const CANDIDATE = 2;
const STACK = CANDIDATE + 4;
/** Block 0 is the spied one, and the stack starts at block 1. */
const SPIED = 0;
const BOTTOM = 1;
const MOST_BLOCKS = 32;

export interface LocalShape {
  /** A block with this many references must go to the shared tree. It is a power of two. */
  readonly handOverAt: number;
  /** The first word of thread 0's area, which is zeroed before a run as all are. */
  readonly firstArea: number;
}

/** The stack holds fewer than 2 · handOverAt live references, behind at most as many that are used up. */
const partWords = (handOverAt: number, stride: number): number => 4 * handOverAt * stride;

export const areaWords = (handOverAt: number, stride: number): number =>
  STACK + 3 * partWords(handOverAt, stride) + PADDED_WORDS;

export interface LocalLsm {
  start(thread: number): void;
  /** First hands a block that has grown too large to `tryHandOver`. False if the memory is used up. */
  tryInsert(key: number, value: number): boolean;
  /** A reference to the candidate, or 0 if the thread has no live item. */
  peek(): number;
  /** Only while `peek` finds nothing. Copies the largest block of another thread, and says whether it held anything. */
  trySpy(victim: number): boolean;
}

export function createLocalLsm(
  words: Int32Array,
  blocks: Blocks,
  allocator: Allocator,
  { handOverAt, firstArea }: LocalShape,
  tryHandOver: (first: number, end: number) => boolean,
): LocalLsm {
  const { stride, keyAt, isAlive, copy, merge, tryCreate, tryCopyForeign } = blocks;
  const part = partWords(handOverAt, stride);
  const areaOf = (thread: number): number => firstArea + thread * areaWords(handOverAt, stride);
  const firsts = new Int32Array(MOST_BLOCKS);
  const ends = new Int32Array(MOST_BLOCKS);
  const own = { area: 0, top: SPIED, candidate: NONE };

  const countOf = (block: number): number => ((ends[block] - firsts[block]) / stride) | 0;
  const baseOf = (block: number): number => (block === BOTTOM ? own.area + STACK : ends[block - 1]);

  const mergeTopTwo = (): void => {
    const lower = --own.top;
    const scratch = own.area + STACK + part;
    const scratchEnd = merge(firsts[lower], ends[lower], NONE, NONE, scratch);
    firsts[lower] = baseOf(lower);
    ends[lower] = merge(scratch, scratchEnd, firsts[lower + 1], ends[lower + 1], firsts[lower]);
  };

  const smallestFront = (): number => {
    let best = -1;
    for (let block = SPIED; block <= own.top; block++) {
      if (firsts[block] < ends[block] && (best < 0 || keyAt(firsts[block]) < keyAt(firsts[best]))) best = block;
    }
    return best;
  };

  /** Makes a copy, since merges move the references. */
  const remember = (reference: number): number => {
    own.candidate = own.area + CANDIDATE;
    copy(reference, own.candidate);
    return own.candidate;
  };

  return {
    start(thread) {
      own.candidate = NONE;
      own.area = areaOf(thread);
      own.top = SPIED;
      ends[SPIED] = firsts[SPIED];
    },
    tryInsert(key, value) {
      if (own.top === BOTTOM && countOf(BOTTOM) >= handOverAt) {
        if (!tryHandOver(firsts[BOTTOM], ends[BOTTOM])) return false;
        own.top = SPIED;
      }
      const reference = baseOf(own.top + 1);
      if (!tryCreate(allocator, reference, key, value)) return false;
      if (own.candidate === NONE || key < keyAt(own.candidate)) remember(reference);
      else if (!isAlive(own.candidate)) own.candidate = NONE;
      own.top++;
      firsts[own.top] = reference;
      ends[own.top] = reference + stride;
      while (own.top > BOTTOM && sizeClassOf(countOf(own.top)) >= sizeClassOf(countOf(own.top - 1))) mergeTopTwo();
      words[own.area + WORDS_IN_USE] = ends[own.top] - baseOf(BOTTOM);
      return true;
    },
    peek() {
      if (own.candidate !== NONE && isAlive(own.candidate)) return own.candidate;
      own.candidate = NONE;
      for (let block = smallestFront(); block >= 0; block = smallestFront()) {
        if (isAlive(firsts[block])) return remember(firsts[block]);
        firsts[block] += stride;
      }
      if (own.top !== SPIED) words[own.area + WORDS_IN_USE] = 0;
      own.top = SPIED;
      return NONE;
    },
    trySpy(victim) {
      const stack = areaOf(victim) + STACK;
      const stackEnd = stack + words[areaOf(victim) + WORDS_IN_USE];
      const first = own.area + STACK + 2 * part;
      let end = first;
      for (let from = stack; from < stackEnd; from += stride) {
        if (!tryCopyForeign(from, end)) continue;
        // Where the keys fall, the next block has begun.
        if (end > first && keyAt(end) < keyAt(end - stride)) break;
        end += stride;
      }
      firsts[SPIED] = first;
      ends[SPIED] = end;
      return end > first;
    },
  };
}
