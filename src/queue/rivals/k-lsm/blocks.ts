/*
 * A block is a sorted run of references to items. Several blocks may refer to one item, since taking it is a
 * compare-exchange that raises its version, after which every reference to it is dead.
 *
 *     an item:       | key (2 words) | value | version, odd while it is in the queue |
 *     a reference:   | key (1 or 2 words) | item | the item's version when it was inserted |
 */
import type { Allocator, Cells } from "../cells.js";

const NONE = 0;
const VALUE = 2;
const VERSION = 3;
export const ITEM_WORDS = 4;
export const ITEM_CLASS = 0;

/** The least c such that a block of 2^c places holds `count` references. */
export const sizeClassOf = (count: number): number => (count === 0 ? -1 : 32 - Math.clz32(count - 1));

/** References are named by their first word, and runs of them by two such words. */
export interface Blocks {
  /** The words of a reference. */
  readonly stride: number;
  keyAt(reference: number): number;
  /** A plain read is safe: versions only rise, so at worst a dead reference seems alive, and taking it fails. */
  isAlive(reference: number): boolean;
  copy(from: number, to: number): void;
  /** Merges two runs without their dead references, and returns the end. It may overwrite what it has read. */
  merge(left: number, leftEnd: number, right: number, rightEnd: number, to: number): number;
  /** Puts an entry in a new item and refers to that. False if the memory is used up. */
  tryCreate(allocator: Allocator, reference: number, key: number, value: number): boolean;
  /** Copies a reference that its owner may be overwriting. False unless that gave a whole one to a live item. */
  tryCopyForeign(from: number, to: number): boolean;
  tryTake(allocator: Allocator, reference: number, popped: { key: number; value: number }): boolean;
}

export function createBlocks({ words, keys, keyShift }: Cells): Blocks {
  const itemAt = 1 << keyShift;
  const versionAt = itemAt + 1;
  const stride = itemAt + 2;

  const keyAt = (reference: number): number => keys[reference >> keyShift];
  const isAlive = (reference: number): boolean =>
    words[words[reference + itemAt] + VERSION] === words[reference + versionAt];

  const write = (reference: number, key: number, item: number, version: number): void => {
    keys[reference >> keyShift] = key;
    words[reference + itemAt] = item;
    words[reference + versionAt] = version;
  };

  const copy = (from: number, to: number): void =>
    write(to, keyAt(from), words[from + itemAt], words[from + versionAt]);

  const append = (from: number, to: number): number => {
    if (!isAlive(from)) return to;
    copy(from, to);
    return to + stride;
  };

  return {
    stride,
    keyAt,
    isAlive,
    copy,
    merge(leftStart, leftEnd, rightStart, rightEnd, start) {
      let left = leftStart;
      let right = rightStart;
      let to = start;
      while (left < leftEnd && right < rightEnd) {
        // Arithmetic instead of a branch, since the outcome is a coin toss.
        const rightMask = 0 - +(keyAt(right) < keyAt(left));
        to = append(left + ((right - left) & rightMask), to);
        left += stride & ~rightMask;
        right += stride & rightMask;
      }
      for (; left < leftEnd; left += stride) to = append(left, to);
      for (; right < rightEnd; right += stride) to = append(right, to);
      return to;
    },
    tryCreate(allocator, reference, key, value) {
      const item = allocator.take(ITEM_CLASS, ITEM_WORDS);
      if (item === NONE) return false;
      const version = (words[item + VERSION] + 1) | 1;
      keys[item >> keyShift] = key;
      words[item + VALUE] = value;
      Atomics.exchange(words, item + VERSION, version);
      write(reference, key, item, version);
      return true;
    },
    tryCopyForeign(from, to) {
      const item = words[from + itemAt];
      const version = words[from + versionAt];
      if ((version & 1) === 0 || Atomics.load(words, item + VERSION) !== version) return false;
      write(to, keys[item >> keyShift], item, version);
      return true;
    },
    tryTake(allocator, reference, popped) {
      const item = words[reference + itemAt];
      const version = words[reference + versionAt];
      if (Atomics.compareExchange(words, item + VERSION, version, (version + 1) | 0) !== version) return false;
      popped.key = keyAt(reference);
      popped.value = words[item + VALUE];
      allocator.retire(item, ITEM_CLASS, ITEM_WORDS);
      return true;
    },
  };
}
