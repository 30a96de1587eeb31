import { type Arena, PADDED_WORDS } from "../../threads/arena.js";
import { type Entries, sharedEntries, strideFor } from "../entries.js";
import type { MainQueues, QueuesShape, SequentialQueues } from "../sequential-queues.js";

const WORDS = PADDED_WORDS;
/** A queue's four words in `states`. */
const SIZE = 0;
const INSERTION_COUNT = 1;
const RING_START = 2;
const RING_COUNT = 3;

/**
 * Main queues, each behind a sorted ring for deletions and an unsorted insertion buffer, so that most operations touch
 * only a few cache lines. Invariant: the ring holds the smallest entries of all three, and is empty only if all are.
 *
 *     buffers of one queue:  | ring, a power of two long | insertion buffer | padding |
 */
export function layOutBuffered(
  arena: Arena,
  { count, keyType }: QueuesShape,
  bufferSize: number,
  states: Int32Array,
  layOutMain: (buffers: Entries) => MainQueues,
): SequentialQueues {
  const ringLength = 1 << Math.ceil(Math.log2(bufferSize));
  const ringMask = ringLength - 1;
  const stride = strideFor(ringLength + bufferSize);
  const buffers = sharedEntries(arena, keyType, count * stride);
  const { keys, values } = buffers;
  const main = layOutMain(buffers);

  const append = (queue: number, key: number, value: number): void => {
    const state = queue * WORDS;
    const insertion = queue * stride + ringLength;
    if (states[state + INSERTION_COUNT] === bufferSize) {
      main.pushBatch(queue, insertion, bufferSize);
      states[state + INSERTION_COUNT] = 0;
    }
    const place = insertion + states[state + INSERTION_COUNT]++;
    keys[place] = key;
    values[place] = value;
  };

  const insertInRing = (queue: number, key: number, value: number): void => {
    const state = queue * WORDS;
    const ring = queue * stride;
    const start = states[state + RING_START];
    let hole = (start + states[state + RING_COUNT]++) & ringMask;
    while (hole !== start) {
      const before = (hole - 1) & ringMask;
      if (keys[ring + before] <= key) break;
      keys[ring + hole] = keys[ring + before];
      values[ring + hole] = values[ring + before];
      hole = before;
    }
    keys[ring + hole] = key;
    values[ring + hole] = value;
  };

  /** Refills from the main queue alone, then swaps in what is smaller: the main queue only ever sees whole batches. */
  const refill = (queue: number): void => {
    const state = queue * WORDS;
    const ring = queue * stride;
    const insertion = ring + ringLength;
    states[state + RING_START] = 0;
    states[state + RING_COUNT] = main.popBatch(queue, ring, bufferSize);
    let end = insertion + states[state + INSERTION_COUNT];
    // Room in the ring means that the main queue is empty, so any entry may fill it.
    while (end > insertion && states[state + RING_COUNT] < bufferSize) {
      end--;
      insertInRing(queue, keys[end], values[end]);
    }
    states[state + INSERTION_COUNT] = end - insertion;
    const last = ring + bufferSize - 1;
    for (let place = insertion; place < end; place++) {
      const key = keys[place];
      if (key >= keys[last]) continue;
      const value = values[place];
      keys[place] = keys[last];
      values[place] = values[last];
      states[state + RING_COUNT]--;
      insertInRing(queue, key, value);
    }
  };

  return {
    size: (queue) => states[queue * WORDS + SIZE],
    minKey: (queue) => keys[queue * stride + states[queue * WORDS + RING_START]],
    clear(queue) {
      states.fill(0, queue * WORDS, queue * WORDS + RING_COUNT + 1);
      main.clear(queue);
    },
    push(queue, key, value) {
      const state = queue * WORDS;
      const inRing = states[state + RING_COUNT];
      const last = queue * stride + ((states[state + RING_START] + inRing - 1) & ringMask);
      states[state + SIZE]++;
      if (inRing > 0 && key >= keys[last]) {
        append(queue, key, value);
        return;
      }
      if (inRing === bufferSize) {
        states[state + RING_COUNT]--;
        append(queue, keys[last], values[last]);
      }
      insertInRing(queue, key, value);
    },
    pop(queue) {
      const state = queue * WORDS;
      const start = states[state + RING_START];
      const value = values[queue * stride + start];
      states[state + SIZE]--;
      states[state + RING_START] = (start + 1) & ringMask;
      if (--states[state + RING_COUNT] === 0 && states[state + SIZE] > 0) refill(queue);
      return value;
    },
  };
}
