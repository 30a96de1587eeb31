import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { layOutElementQueues } from "../../src/queue/element-handle.js";
import { layOutBuffered } from "../../src/queue/heaps/buffered.js";
import { layOutMainHeaps, PrivateHeap } from "../../src/queue/heaps/heap.js";
import { queueSettings } from "../../src/queue/settings.js";
import { Arena, PADDED_WORDS } from "../../src/threads/arena.js";

const SEEDED = { seed: 2021, numRuns: 60 };
const CAPACITY = 300;
const ascending = (a, b) => a - b;

const build = (layOut) => layOut(new Arena(Arena.allocate(layOut)));

const KEYS = {
  int32: fc.oneof(fc.integer({ min: 0, max: 20 }), fc.integer({ min: -(2 ** 31), max: 2 ** 31 - 1 })),
  float64: fc.oneof(fc.integer({ min: 0, max: 20 }), fc.double({ min: 0, max: 1e300, noNaN: true })),
};

/** Pushes and pops on two neighbouring queues. A null key is a pop. */
const operations = (keyType) =>
  fc.array(fc.tuple(fc.nat(1), fc.option(KEYS[keyType], { freq: 3 })), { maxLength: 1500, size: "max" });

/** Runs the operations, and then empties both queues, beside a sorted list of keys for each. */
function checkAgainstModel(queues, steps, afterEach = () => {}) {
  const models = [[], []];
  const keyOfValue = new Map();
  const drain = [0, 1].flatMap((queue) => Array(CAPACITY).fill([queue, null]));
  for (const [value, [queue, key]] of [...steps, ...drain].entries()) {
    const model = models[queue];
    if (key !== null && model.length < CAPACITY) {
      queues.push(queue, key, value);
      keyOfValue.set(value, key);
      model.push(key);
      model.sort(ascending);
    } else if (model.length > 0) {
      const minKey = queues.minKey(queue);
      const popped = queues.pop(queue);
      if (minKey !== model.shift() || keyOfValue.get(popped) !== minKey) throw new Error(`wrong pop at step ${value}`);
      keyOfValue.delete(popped);
    }
    if (queues.size(queue) !== model.length) throw new Error(`wrong size at step ${value}`);
    afterEach(queue, model);
  }
  expect(keyOfValue.size).toBe(0);
}

describe.each(["int32", "float64"])("with %s keys", (keyType) => {
  test.each([
    ["heap", { bufferSize: 0 }],
    ["heap", { bufferSize: 1 }],
    ["heap", { bufferSize: 5 }],
    ["heap", {}],
    ["merging-heap", { mergeSize: 1 }],
    ["merging-heap", { mergeSize: 3, bufferSize: 7 }],
    ["merging-heap", {}],
  ])("a %s queue with %j behaves as a sorted list", (kind, tuning) => {
    const plan = { ...queueSettings(kind, 1, { ...tuning, queueFactor: 2 }), keyType, capacity: 2 * CAPACITY };
    const check = (steps) => checkAgainstModel(build((arena) => layOutElementQueues(arena, plan)).queues, steps);
    fc.assert(fc.property(operations(keyType), check), SEEDED);
  });

  test("a private heap behaves as a sorted list while it grows", () => {
    const check = (steps) => {
      const heaps = [new PrivateHeap(keyType, 1), new PrivateHeap(keyType, 0)];
      const call =
        (method) =>
        (queue, ...rest) =>
          heaps[queue][method](...rest);
      const size = (queue) => heaps[queue].size;
      checkAgainstModel({ size, minKey: call("minKey"), push: call("push"), pop: call("pop") }, steps);
    };
    fc.assert(fc.property(operations(keyType), check), SEEDED);
  });
});

test("the deletion buffer is sorted, holds the smallest entries, and is empty only when the queue is", () => {
  const check = (bufferSize, steps) => {
    const shape = { count: 2, keyType: "int32", capacity: CAPACITY };
    let buffers = { keys: [] };
    const states = new Int32Array(2 * PADDED_WORDS);
    const queues = build((arena) => {
      return layOutBuffered(arena, shape, bufferSize, states, (entries) => {
        buffers = entries;
        return layOutMainHeaps(arena, shape, entries);
      });
    });
    const ringLength = 2 ** Math.ceil(Math.log2(bufferSize));
    checkAgainstModel(queues, steps, (queue, model) => {
      const [, waiting, start, count] = states.subarray(queue * PADDED_WORDS);
      const first = (queue * buffers.keys.length) / 2;
      const ring = Array.from({ length: count }, (_, index) => buffers.keys[first + ((start + index) % ringLength)]);
      const holds = String(ring) === String(model.slice(0, count)) && count > 0 === model.length > 0;
      if (!holds || count > bufferSize || waiting > bufferSize) throw new Error(`the ring holds ${ring}`);
    });
  };
  fc.assert(fc.property(fc.integer({ min: 1, max: 17 }), operations("int32"), check), SEEDED);
});
