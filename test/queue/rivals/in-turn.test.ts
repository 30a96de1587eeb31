/* Several handles that take turns on one thread, so that every result is certain. */
import { describe, expect, test } from "vitest";
import { privateEntries } from "../../../src/queue/entries.js";
import { RIVAL_KINDS } from "../../../src/queue/settings.js";
import { Random } from "../../../src/random/random.js";
import { createQueue, DIRT, VARIANTS } from "./history.js";

function startHandles(queue) {
  const handles = Array.from({ length: queue.plan.threads }, () => queue.createHandle());
  for (const [thread, handle] of handles.entries()) handle.start(thread);
  return handles;
}

function drain(handles) {
  const keys = [];
  for (const handle of handles) while (handle.tryPop()) keys.push(handle.popped.key);
  return keys;
}

/** The rank errors of the deletions, while the handles push and pop in turn on a queue of `size` entries. */
function rankErrorsOf(kind, settings, size) {
  const handles = startHandles(createQueue(kind, { ...settings, capacity: 2 * size }).queue);
  const random = new Random(7);
  const sorted = [];
  const errors = [];
  for (let step = 0; step < 3 * size; step++) {
    const handle = handles[random.below(handles.length)];
    if (step < size || step % 2 === 0) {
      const key = random.int32();
      if (!handle.tryPush(key, step)) throw new Error("the queue ran full");
      sorted.splice(sorted.findLastIndex((other) => other < key) + 1, 0, key);
    } else {
      if (!handle.tryPop()) throw new Error("a pop failed");
      errors.push(sorted.indexOf(handle.popped.key));
      sorted.splice(errors.at(-1), 1);
    }
  }
  return { largest: Math.max(...errors), mean: errors.reduce((sum, error) => sum + error) / errors.length };
}

describe("rank errors", () => {
  test.each([
    ["linden", 8],
    ["capq", 8],
    ["spraylist", 1],
    ["smq", 1],
  ])("%s with %i handles is exact", (kind, threads) => {
    expect(rankErrorsOf(kind, { threads }, 3000)).toEqual({ largest: 0, mean: 0 });
  });

  test.each([
    [1, 1],
    [5, 3],
    [100, 4],
    [256, 1],
    [256, 4],
  ])("k-lsm with k = %i and %i handles uses its relaxation, and skips at most k · (p + 1)", (relaxation, threads) => {
    const { largest } = rankErrorsOf("k-lsm", { threads, relaxation }, 3000);
    expect(largest).toBeLessThanOrEqual(relaxation * (threads + 1));
    expect(largest).toBeGreaterThan(relaxation / 4);
  });

  test("a spray reaches further with more threads, but stays within p · log³ p", () => {
    const [few, many] = [4, 32].map((threads) => rankErrorsOf("spraylist", { threads }, 5000));
    expect(few.mean).toBeGreaterThan(2);
    expect(many.mean).toBeGreaterThan(4 * few.mean);
    expect(many.largest).toBeLessThan(32 * 5 ** 3);
  });
});

test("a k-lsm thread finds the entries that are in another's own tree", () => {
  const [owner, spy] = startHandles(createQueue("k-lsm", { threads: 2, capacity: 100 }).queue);
  for (const key of [5, 3, 9, 1, 7]) owner.tryPush(key, 0);
  expect(drain([spy]).sort()).toEqual([1, 3, 5, 7, 9]);
  expect(drain([owner])).toEqual([]);
});

test("as in the original, a k-lsm thread that has forgotten its minimum takes its next entry for it", () => {
  const [handle] = startHandles(createQueue("k-lsm", { threads: 1, capacity: 100 }).queue);
  for (const key of [1, 2]) handle.tryPush(key, 0);
  handle.tryPop();
  for (const key of [8, 9]) handle.tryPush(key, 0);
  expect(drain([handle])).toEqual([9, 2, 8]);
});

describe("an smq thread", () => {
  const popKeys = (handle, count) => Array.from({ length: count }, () => handle.tryPop() && handle.popped.key);
  const range = (first, count) => Array.from({ length: count }, (_, index) => first + index);

  /** Each handle gets 200 keys from its first one on. Its pop leaves the next 64 on offer. */
  function filledFrom(...firstKeys) {
    const handles = startHandles(createQueue("smq", { threads: 2, capacity: 1000 }).queue);
    for (const [thread, first] of firstKeys.entries()) {
      for (const key of range(first, 200)) handles[thread].tryPush(key, 0);
      handles[thread].tryPop();
    }
    return handles;
  }

  test("that has nothing steals the 64 best entries of another, but none from its heap", () => {
    const [owner, thief] = filledFrom(0);
    expect(popKeys(thief, 65)).toEqual([...range(1, 64), false]);
    expect(drain([owner])).toEqual(range(65, 135));
  });

  test("steals now and then, and only what is better than its own", () => {
    const [ahead, behind] = filledFrom(0, 1000);
    const own = popKeys(ahead, 100);
    expect(own).toEqual(range(own[0], 100));
    expect(popKeys(behind, 100).filter((key) => key < 1000)).toHaveLength(Math.min(64, 199 - own.at(-1)));
  });
});

test("under the rule swap, a thread that sticks has its two queues to itself", () => {
  const settings = { threads: 4, queueFactor: 2, stickiness: 1000, stickyRule: "swap", capacity: 8000 };
  const handles = startHandles(createQueue("heap", settings).queue);
  for (const handle of handles) handle.tryPush(1000, -1);
  for (const [thread, handle] of handles.entries()) for (let key = 0; key < 50; key++) handle.tryPush(key, thread);
  for (const [thread, handle] of handles.entries()) {
    for (let key = 0; key < 50; key++) expect(handle.tryPop() && handle.popped).toEqual({ key, value: thread });
  }
});

test.each(VARIANTS)("in groups, %s takes the very entries that it takes one at a time", (_name, kind, tuning) => {
  // Where a spray lands depends on the nodes' heights, and so on when they are reused. With one thread it cannot miss.
  const threads = kind === "spraylist" ? 1 : 3;
  const [single, grouped] = [0, 1].map(
    () => createQueue(kind, { ...tuning, threads, capacity: 2000, relaxation: 8 }).queue,
  );
  const [toPush, popped] = [privateEntries("int32", 11), privateEntries("int32", 7)];
  const [handle] = startHandles(single);
  const groupHandle = grouped.createGroupHandle(toPush, popped);
  groupHandle.start(0);
  const random = new Random(5);
  for (let turn = 0; turn < 200; turn++) {
    toPush.keys.set(toPush.keys.map(() => random.int32()));
    for (const key of toPush.keys) handle.tryPush(key, 0);
    expect([groupHandle.pushGroup(11), groupHandle.popGroup()]).toEqual([11, 7]);
    expect(popped.keys).toEqual(popped.keys.map(() => handle.tryPop() && handle.popped.key));
  }
});

describe.each(RIVAL_KINDS)("%s", (kind) => {
  test.each([
    ["int32", 1],
    ["float64", 1000],
    ["int32", 20_000],
  ])("with %s keys holds its capacity of %i, refuses an entry when full, and loses none", (keyType, capacity) => {
    const handles = startHandles(createQueue(kind, { threads: 2, keyType, capacity }).queue);
    let count = 0;
    while (handles[count % 2].tryPush(count, 0)) count++;
    expect(count).toBeGreaterThanOrEqual(capacity);
    const keys = Int32Array.from(drain(handles)).sort();
    expect([keys.length, keys.every((key, index) => key === index)]).toEqual([count, true]);
    for (let key = 0; key < capacity; key++) if (!handles[0].tryPush(key, 0)) throw new Error(`full again at ${key}`);
  });

  test("starts afresh after a run that left entries behind", () => {
    const { queue } = createQueue(kind, { threads: 2, capacity: 5000 });
    const handles = startHandles(queue);
    for (let key = 0; key < 3000; key++) handles[key % 2].tryPush(key, 0);
    for (let step = 0; step < 1000; step++) handles[step % 2].tryPop();
    for (const [thread, handle] of handles.entries()) handle.start(thread);
    queue.clear();
    handles[0].tryPush(-4, 0);
    expect(drain(handles)).toEqual([-4]);
  });

  test("touches no more memory in a long run than in a short one, though one thread frees what another takes", () => {
    const { queue, buffer } = createQueue(kind, { threads: 2, capacity: 2 ** 17 });
    const [producer, consumer] = startHandles(queue);
    const random = new Random(3);
    let step = 0;
    const touchedAfter = (steps) => {
      for (; step < steps; step++) {
        if (!producer.tryPush(step + random.below(5000), step)) throw new Error("the queue ran full");
        if (step >= 5000) consumer.tryPop();
      }
      return new Int32Array(buffer).reduce((count, word) => count + (word !== DIRT), 0);
    };
    const early = touchedAfter(25_000);
    expect(touchedAfter(100_000)).toBeLessThan(1.25 * early);
  });
});
