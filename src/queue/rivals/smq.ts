/*
 * After Postnikova, Koval, Nadiradze and Alistarh, "Multi-Queues Can Be State-of-the-Art Priority Schedulers" (PPoPP
 * 2022): the Stealing MultiQueue.
 *
 * A thread keeps its entries in a private heap, and offers the best of them in a sorted buffer. Whoever makes the
 * buffer's odd version even has taken it whole. Only the owner writes it, and only while the version is even, so a thief
 * may read it plainly: if it changed meanwhile, the thief's compare-exchange fails.
 *
 *     a buffer:   | version | count | keys (2 words each) | values | padding |
 */
import type { Arena } from "../../threads/arena.js";
import { privateEntries, strideFor } from "../entries.js";
import { PrivateHeap } from "../heaps/heap.js";
import type { QueuePlan } from "../queue-set.js";
import { type Cells, layOutCells } from "./cells.js";
import type { Operations, Rival, ThreadContext } from "./rival.js";

const BATCH = 64;
const DELETIONS_PER_STEAL = 8;

const VERSION = 0;
const COUNT = 1;
const KEYS = 2;
const VALUES = KEYS + 2 * BATCH;
const BUFFER_WORDS = strideFor(VALUES + BATCH);

const isOffered = (version: number): boolean => (version & 1) === 1;

function createOperations(cells: Cells, { threads, keyType, capacity }: QueuePlan, context: ThreadContext): Operations {
  const { words, keys, keyShift } = cells;
  const { random, popped, offerWork } = context;
  const heap = new PrivateHeap(keyType, BATCH);
  const stolen = privateEntries(keyType, BATCH);
  const own = { thread: 0, buffer: 0, firstKey: 0, nextStolen: 0, stolenCount: 0 };

  const firstKeyOf = (buffer: number): number => (buffer + KEYS) >> keyShift;
  const versionOf = (buffer: number): number => Atomics.load(words, buffer + VERSION);
  const tryTake = (buffer: number, version: number): boolean =>
    Atomics.compareExchange(words, buffer + VERSION, version, (version + 1) | 0) === version;

  const moveInBuffer = (from: number, to: number): void => {
    keys[own.firstKey + to] = keys[own.firstKey + from];
    words[own.buffer + VALUES + to] = words[own.buffer + VALUES + from];
  };

  /** Offers the best entries of the heap and of the first `kept` in the thread's own buffer, which is not on offer. */
  const offer = (kept: number): void => {
    const { buffer, firstKey } = own;
    let count = kept;
    while (heap.size > 0 && (count < BATCH || heap.minKey() < keys[firstKey + BATCH - 1])) {
      const key = heap.minKey();
      const value = heap.pop();
      if (count === BATCH) heap.push(keys[firstKey + --count], words[buffer + VALUES + count]);
      let hole = count++;
      for (; hole > 0 && keys[firstKey + hole - 1] > key; hole--) moveInBuffer(hole - 1, hole);
      keys[firstKey + hole] = key;
      words[buffer + VALUES + hole] = value;
    }
    if (count === 0) return;
    words[buffer + COUNT] = count;
    Atomics.add(words, buffer + VERSION, 1);
    offerWork();
  };

  const offerIfTaken = (): void => {
    if (!isOffered(versionOf(own.buffer))) offer(0);
  };

  const popStolen = (): true => {
    popped.key = stolen.keys[own.nextStolen];
    popped.value = stolen.values[own.nextStolen++];
    return true;
  };

  /** Takes the buffer of the thread `step` places on, if it starts below `limit`, and gives its first entry. */
  const trySteal = (step: number, limit: number): boolean => {
    const buffer = ((own.thread + step) % threads) * BUFFER_WORDS;
    const firstKey = firstKeyOf(buffer);
    const version = versionOf(buffer);
    if (!isOffered(version) || keys[firstKey] >= limit) return false;
    const count = words[buffer + COUNT];
    for (let place = 0; place < count; place++) {
      stolen.keys[place] = keys[firstKey + place];
      stolen.values[place] = words[buffer + VALUES + place];
    }
    if (!tryTake(buffer, version)) return false;
    own.nextStolen = 0;
    own.stolenCount = count;
    return popStolen();
  };

  const tryStealBetter = (): boolean => {
    offerIfTaken();
    return trySteal(1 + random.below(threads - 1), isOffered(versionOf(own.buffer)) ? keys[own.firstKey] : Infinity);
  };

  const tryStealAny = (): boolean => {
    const first = random.below(threads - 1);
    for (let step = 0; step < threads - 1; step++) {
      if (trySteal(1 + ((first + step) % (threads - 1)), Infinity)) return true;
    }
    return false;
  };

  /** Gives the smaller front of the heap and the buffer. The owner takes its buffer as a thief would. */
  const tryPopOwn = (): boolean => {
    const { buffer, firstKey } = own;
    const version = versionOf(buffer);
    if (isOffered(version) && (heap.size === 0 || keys[firstKey] < heap.minKey()) && tryTake(buffer, version)) {
      popped.key = keys[firstKey];
      popped.value = words[buffer + VALUES];
      const kept = words[buffer + COUNT] - 1;
      for (let place = 0; place < kept; place++) moveInBuffer(place + 1, place);
      offer(kept);
      return true;
    }
    if (heap.size === 0) return false;
    popped.key = heap.minKey();
    popped.value = heap.pop();
    if (!isOffered(version)) offer(0);
    return true;
  };

  return {
    start(thread) {
      const buffer = thread * BUFFER_WORDS;
      heap.size = 0;
      Object.assign(own, { thread, buffer, firstKey: firstKeyOf(buffer), nextStolen: 0, stolenCount: 0 });
    },
    tryInsert(key, value) {
      if (heap.size >= capacity) return false;
      heap.push(key, value);
      offerIfTaken();
      return true;
    },
    tryDelete() {
      if (own.nextStolen < own.stolenCount) {
        offerIfTaken();
        return popStolen();
      }
      const wantsToSteal = threads > 1 && random.below(DELETIONS_PER_STEAL) === 0;
      return (wantsToSteal && tryStealBetter()) || tryPopOwn() || tryStealAny();
    },
    seesEntries() {
      for (let thread = 0; thread < threads; thread++) if (isOffered(versionOf(thread * BUFFER_WORDS))) return true;
      return false;
    },
  };
}

export function layOutStealingQueue(arena: Arena, plan: QueuePlan): Rival {
  // The heaps are private, so nothing but the buffers is shared.
  const onlyBuffers = {
    fixedWords: plan.threads * BUFFER_WORDS,
    classCount: 0,
    wordsPerEntry: 0,
    wordsPerOperation: 0,
  };
  const cells = layOutCells(arena, { ...plan, capacity: 0 }, onlyBuffers);
  return { cells, createOperations: (context) => createOperations(cells, plan, context) };
}
