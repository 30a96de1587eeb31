/*
 * A thread's copy of the directory of the shared blocks. Each block has a row, whose pivot ends the block's share of the
 * candidates. The candidates are at most the k + 1 smallest references of all blocks, and a deletion takes any of them.
 *
 *     a directory:   | 2 unused words | serial number | number of rows | row | row | …
 *     a row:         | block | first reference that may be alive | pivot | end |
 *     a block:       | 2 unused words | size class | first reference that may be alive | reference | reference | …
 */
import type { Random } from "../../../random/random.js";
import type { KeyType } from "../../../threads/arena.js";
import { PrivateHeap } from "../../heaps/heap.js";
import type { Blocks } from "./blocks.js";

export const DIRECTORY = { SERIAL: 2, ROW_COUNT: 3, ROWS: 4 } as const;
export const ROW = { BLOCK: 0, FIRST: 1, PIVOT: 2, END: 3, ROW_WORDS: 4 } as const;
export const BLOCK_HEADER = { SIZE_CLASS: 2, FIRST_HINT: 3, REFERENCES: 4 } as const;
const { SERIAL, ROW_COUNT, ROWS } = DIRECTORY;
const { BLOCK, FIRST, PIVOT, END, ROW_WORDS } = ROW;
const { FIRST_HINT } = BLOCK_HEADER;
const NONE = 0;

export interface SharedShape {
  readonly relaxation: number;
  readonly keyType: KeyType;
  readonly mostBlocks: number;
  /** Blocks of this size class merge no further. */
  readonly largestClass: number;
}

export interface SharedView {
  readonly rows: Int32Array;
  /** Makes the view that of a directory, unless it is already. Its blocks may be read until the epoch closes. */
  follow(directory: number): void;
  /** For whoever starts a run, or rewrites the rows. */
  forget(): void;
  /** Moves a row's first reference past the dead ones. */
  skipDead(row: number): void;
  /** Chooses the pivots of rewritten rows, and writes these into a new directory. */
  writeTo(directory: number, rowCount: number, serial: number): void;
  /** A random live candidate, or 0 if the blocks hold nothing. It stays the same until it is taken or the rows change. */
  peek(random: Random): number;
}

export function createSharedView(words: Int32Array, blocks: Blocks, shape: SharedShape): SharedView {
  const { stride, keyAt, isAlive } = blocks;
  const rows = new Int32Array(shape.mostBlocks * ROW_WORDS);
  const fronts = new PrivateHeap(shape.keyType, shape.mostBlocks);
  // The original bisects the keys until it has from k / 2 to k + 1 candidates. This is the middle of that range.
  const mostCandidateWords = Math.ceil(0.75 * (shape.relaxation + 1)) * stride;
  const view = { isCurrent: false, serial: 0, rowsEnd: 0, candidateWords: 0, canWiden: false, candidate: NONE };

  const skipDead = (row: number): void => {
    // A plain access is safe: whatever a thread has written here, all references before it are dead for good.
    const hint = words[rows[row + BLOCK] + FIRST_HINT];
    let first = Math.max(hint, rows[row + FIRST]);
    while (first < rows[row + END] && !isAlive(first)) first += stride;
    if (first > hint) words[rows[row + BLOCK] + FIRST_HINT] = first;
    view.candidateWords -= Math.min(first, rows[row + PIVOT]) - rows[row + FIRST];
    rows[row + FIRST] = first;
    rows[row + PIVOT] = Math.max(first, rows[row + PIVOT]);
  };

  const widen = (): void => {
    fronts.size = 0;
    for (let row = 0; row < view.rowsEnd; row += ROW_WORDS) {
      if (rows[row + PIVOT] < rows[row + END]) fronts.push(keyAt(rows[row + PIVOT]), row);
    }
    while (fronts.size > 0 && view.candidateWords < mostCandidateWords) {
      const row = fronts.pop();
      const start = rows[row + PIVOT];
      const end = Math.min(rows[row + END], start + mostCandidateWords - view.candidateWords);
      let pivot = start + stride;
      while (pivot < end && (fronts.size === 0 || keyAt(pivot) <= fronts.minKey())) pivot += stride;
      rows[row + PIVOT] = pivot;
      view.candidateWords += pivot - start;
      if (pivot < rows[row + END]) fronts.push(keyAt(pivot), row);
    }
    view.canWiden = fronts.size > 0;
  };

  const draw = (random: Random): number => {
    for (;;) {
      if (view.canWiden && 2 * view.candidateWords < shape.relaxation * stride) widen();
      if (view.candidateWords === 0) return NONE;
      // The small blocks come last, and they hold the newest items, which tend to be the candidates.
      let row = view.rowsEnd - ROW_WORDS;
      let offset = stride * random.below((view.candidateWords / stride) | 0);
      for (; offset >= rows[row + PIVOT] - rows[row + FIRST]; row -= ROW_WORDS) {
        offset -= rows[row + PIVOT] - rows[row + FIRST];
      }
      if (isAlive(rows[row + FIRST] + offset)) return rows[row + FIRST] + offset;
      skipDead(row);
    }
  };

  return {
    rows,
    skipDead,
    follow(directory) {
      if (view.isCurrent && view.serial === words[directory + SERIAL]) return;
      view.isCurrent = true;
      view.serial = words[directory + SERIAL];
      view.rowsEnd = words[directory + ROW_COUNT] * ROW_WORDS;
      view.canWiden = true;
      view.candidate = NONE;
      view.candidateWords = 0;
      for (let word = 0; word < view.rowsEnd; word++) rows[word] = words[directory + ROWS + word];
      for (let row = 0; row < view.rowsEnd; row += ROW_WORDS) {
        view.candidateWords += rows[row + PIVOT] - rows[row + FIRST];
      }
    },
    forget() {
      view.isCurrent = false;
    },
    writeTo(directory, rowCount, serial) {
      view.rowsEnd = rowCount * ROW_WORDS;
      view.candidateWords = 0;
      for (let row = 0; row < view.rowsEnd; row += ROW_WORDS) rows[row + PIVOT] = rows[row + FIRST];
      widen();
      words[directory + SERIAL] = serial;
      words[directory + ROW_COUNT] = rowCount;
      for (let word = 0; word < view.rowsEnd; word++) words[directory + ROWS + word] = rows[word];
    },
    peek(random) {
      if (view.candidate === NONE || !isAlive(view.candidate)) view.candidate = draw(random);
      return view.candidate;
    },
  };
}
