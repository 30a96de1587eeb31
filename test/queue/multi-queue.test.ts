import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { describe, expect, test } from "vitest";
import { MultiQueue } from "../../src/queue/index.js";

const KINDS = ["heap", "merging-heap", "locked"];
const MAX = 2 ** 32 - 1;

function drain(handle) {
  const entries = [];
  for (let entry = handle.tryPop(); entry; entry = handle.tryPop()) entries.push(entry);
  return entries;
}

function startWorkers(script, queue, timesPopped, count = queue.threads) {
  const exits = Array.from({ length: count }, (_, thread) => {
    const workerData = { buffer: queue.buffer, thread, timesPopped };
    return once(new Worker(new URL(script, import.meta.url), { workerData }), "exit");
  });
  return Promise.all(exits);
}

describe.each(KINDS)("the %s kind", (kind) => {
  test.each([2, 3, 8])("gives every pushed entry exactly once to %i real threads", async (threads) => {
    const timesPopped = new Int32Array(new SharedArrayBuffer(4 * 200_000));
    const queue = MultiQueue.create({ queue: kind, threads, capacity: timesPopped.length, stickiness: threads });
    queue.handle(0).push(0, 0);
    await startWorkers("tree-worker.mjs", queue, timesPopped);
    expect(timesPopped.findIndex((times) => times !== 1)).toBe(-1);
  });

  test("keeps the whole unsigned range of keys and values, in order where there is one queue", () => {
    const handle = MultiQueue.create({ queue: kind, threads: 1, queueFactor: 1 }).handle(0);
    const keys = [0, 1, 2 ** 31 - 1, 2 ** 31, MAX - 1, MAX];
    for (const key of keys.toReversed()) handle.push(key, MAX - key);
    expect(drain(handle)).toEqual(keys.map((key) => ({ key, value: MAX - key })));
  });

  test("fills to its capacity however sticky it is, then says that it is full, and loses nothing", () => {
    const handle = MultiQueue.create({ queue: kind, threads: 2, capacity: 1000, stickiness: 5000 }).handle(1);
    const values = [...Array(1000).keys()];
    expect(values.every((value) => handle.tryPush(value % 7, value))).toBe(true);
    expect(handle.tryPush(0, 0)).toBe(false);
    expect(() => handle.push(0, 0)).toThrow(/full at 1,000 entries/);
    expect(
      drain(handle)
        .map(({ value }) => value)
        .sort((a, b) => a - b),
    ).toEqual(values);
  });
});

test("a queue is not called full while other threads move its last free place about", async () => {
  const queue = MultiQueue.create({ threads: 2, capacity: 8, stickiness: 1 });
  for (let value = 0; value < 8; value++) queue.handle(0).push(0, value);
  await startWorkers("juggling-worker.mjs", queue);
  expect(drain(queue.handle(0))).toHaveLength(8);
});

test("one seed gives one order, and another seed another", () => {
  const order = (seed) => {
    const handle = MultiQueue.create({ threads: 4, seed }).handle(2);
    for (let key = 0; key < 200; key++) handle.push(key, key);
    return drain(handle);
  };
  expect(order(7)).toEqual(order(7));
  expect(order(7)).not.toEqual(order(8));
});

test("stop releases the threads that wait for one that never comes, and clear starts afresh", async () => {
  const timesPopped = new Int32Array(new SharedArrayBuffer(4));
  const queue = MultiQueue.create({ threads: 3 });
  const exits = startWorkers("tree-worker.mjs", queue, timesPopped, 2);
  queue.stop();
  await exits;
  queue.handle(2).push(1, 1);
  expect(queue.handle(2).pop()).toBeUndefined();
  queue.clear();
  queue.handle(2).push(2, 2);
  expect([queue.handle(2).pop(), queue.handle(2).tryPop()]).toEqual([{ key: 2, value: 2 }, undefined]);
});

test.each([
  [() => MultiQueue.create({ threads: 0 }), /threads must be a whole number from 1/],
  [() => MultiQueue.create({ threads: 1, queue: "bucket" }), /queue must be one of heap, merging-heap, locked/],
  [() => MultiQueue.create({ threads: 1, stickyness: 2 }), /unknown option "stickyness"/],
  [() => MultiQueue.create({ threads: 1024, queueFactor: 16 }), /queueFactor × threads must be at most/],
  [() => MultiQueue.create({ threads: 2 }).handle(2), /thread must be a whole number from 0 to 1, not 2/],
  [() => MultiQueue.create({ threads: 1 }).handle(0).push(-1, 0), /key must be/],
  [
    () =>
      MultiQueue.create({ threads: 1 })
        .handle(0)
        .push(0, 2 ** 32),
    /value must be/,
  ],
  [() => MultiQueue.create({ threads: 1 }).handle(0).push(0.5, 0), /key must be/],
  [() => MultiQueue.attach(new SharedArrayBuffer(4096)), /made by MultiQueue.create/],
])("a mistake is named: %#", (mistake, message) => {
  expect(mistake).toThrow(message);
});
