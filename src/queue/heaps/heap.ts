/* 8-ary min-heaps. Counted from a heap's root, the children of place i are 8i + 1 to 8i + 8. */
import { type Arena, type KeyArray, type KeyType, PADDED_WORDS } from "../../threads/arena.js";
import { type Entries, privateEntries, sharedEntries, strideFor } from "../entries.js";
import type { MainQueues, QueuesShape, SequentialQueues } from "../sequential-queues.js";

const WORDS = PADDED_WORDS;
/** The word behind a heap's size. V8 would drop loads whose result is stored nowhere. */
const UNREAD = 1;
const LINE_PLACES = 16;
/** Of a larger heap, a batch needs too few lines to load them all. */
const MOST_PRELOADED_PER_POP = 256;
const ARITY_BITS = 3;
const ARITY = 1 << ARITY_BITS;

/** Which of two places has the smaller key. Arithmetic instead of a branch, since the outcome is a coin toss. */
const smaller = (keys: KeyArray, left: number, right: number): number =>
  (left + ((right - left) & (0 - +(keys[right] < keys[left])))) | 0;

const smallerOfPair = (keys: KeyArray, left: number): number => (left + +(keys[left + 1] < keys[left])) | 0;

const smallestOfFour = (keys: KeyArray, first: number): number =>
  smaller(keys, smallerOfPair(keys, first), smallerOfPair(keys, first + 2));

/** Adds an entry to the heap of `size` entries at `root`. */
const siftUp = (keys: KeyArray, values: Int32Array, root: number, size: number, key: number, value: number): void => {
  let hole = root + size;
  while (hole > root) {
    const parent = root + ((hole - root - 1) >> ARITY_BITS);
    if (keys[parent] <= key) break;
    keys[hole] = keys[parent];
    values[hole] = values[parent];
    hole = parent;
  }
  keys[hole] = key;
  values[hole] = value;
};

/** Replaces the root with the entry at `end`, the place that the heap is giving up. */
const siftDown = (keys: KeyArray, values: Int32Array, root: number, end: number): void => {
  const key = keys[end];
  let hole = root;
  for (let first = root + 1; first < end; first = root + (hole - root) * ARITY + 1) {
    let child = first;
    if (first + ARITY <= end) child = smaller(keys, smallestOfFour(keys, first), smallestOfFour(keys, first + 4));
    else for (let other = first + 1; other < end; other++) child = smaller(keys, child, other);
    if (key <= keys[child]) break;
    keys[hole] = keys[child];
    values[hole] = values[child];
    hole = child;
  }
  keys[hole] = key;
  values[hole] = values[end];
};

interface Heaps extends SequentialQueues {
  /** Other cores wrote many of the lines, and sifting would wait for them one by one. This asks for all at once. */
  preload(queue: number, pops: number): void;
}

export function layOutHeaps(arena: Arena, { count, keyType, capacity }: QueuesShape): Heaps {
  const stride = strideFor(capacity);
  const sizes = arena.int32(count * WORDS);
  // The eight children of a place then lie in one cache line.
  const { keys, values } = sharedEntries(arena, keyType, count * stride, 1);
  return {
    preload(queue, pops) {
      const root = queue * stride;
      const size = sizes[queue * WORDS];
      if (size > MOST_PRELOADED_PER_POP * pops) return;
      let sum = 0;
      for (let place = root; place < root + size; place += LINE_PLACES) sum ^= keys[place] ^ values[place];
      sizes[queue * WORDS + UNREAD] = sum;
    },
    size: (queue) => sizes[queue * WORDS],
    minKey: (queue) => keys[queue * stride],
    clear(queue) {
      sizes[queue * WORDS] = 0;
    },
    push(queue, key, value) {
      siftUp(keys, values, queue * stride, sizes[queue * WORDS]++, key, value);
    },
    pop(queue) {
      const root = queue * stride;
      const top = values[root];
      siftDown(keys, values, root, root + --sizes[queue * WORDS]);
      return top;
    },
  };
}

export function layOutMainHeaps(arena: Arena, shape: QueuesShape, { keys, values }: Entries): MainQueues {
  const { size, minKey, clear, push, pop, preload } = layOutHeaps(arena, shape);
  return {
    clear,
    pushBatch(queue, at, count) {
      for (let place = at; place < at + count; place++) push(queue, keys[place], values[place]);
    },
    popBatch(queue, at, most) {
      const count = Math.min(most, size(queue));
      preload(queue, count);
      for (let place = at; place < at + count; place++) {
        keys[place] = minKey(queue);
        values[place] = pop(queue);
      }
      return count;
    },
  };
}

/** A heap in one thread's own memory. It grows as it must, but is fastest if it never has to. */
export class PrivateHeap implements Entries {
  keys: KeyArray;
  values: Int32Array;
  /** May be lowered: the first places of a heap form a heap by themselves. */
  size = 0;
  private readonly keyType: KeyType;

  constructor(keyType: KeyType, capacity: number) {
    const { keys, values } = privateEntries(keyType, Math.max(1, capacity));
    this.keys = keys;
    this.values = values;
    this.keyType = keyType;
  }

  minKey(): number {
    return this.keys[0];
  }

  push(key: number, value: number): void {
    if (this.size === this.values.length) this.grow();
    siftUp(this.keys, this.values, 0, this.size++, key, value);
  }

  pop(): number {
    const top = this.values[0];
    siftDown(this.keys, this.values, 0, --this.size);
    return top;
  }

  private grow(): void {
    const { keys, values } = privateEntries(this.keyType, 2 * this.size);
    keys.set(this.keys);
    values.set(this.values);
    this.keys = keys;
    this.values = values;
  }
}
