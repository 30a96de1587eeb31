// Counts the cache lines that pass between cores in each operation of a queue. It is a model, and needs no quiet machine.
import { layOutConcurrentQueue } from "../../dist/queue/concurrent-queue.js";
import { BUFFER_START_IN_LINE } from "../../dist/queue/entries.js";
import { ELEMENT_KINDS, queueSettings } from "../../dist/queue/settings.js";
import { Random } from "../../dist/random/random.js";
import { Arena } from "../../dist/threads/arena.js";
import { printTable } from "./measure.mjs";

const LINE_BYTES = 64;
/** About as a search has them on a road network of some million nodes. */
const ENTRIES = 5000;
const GROUP = 32;
const PAIRS = 40_000;

const QUEUES = [
  ["heap", { stickiness: 1 }],
  ["heap", {}],
  ["heap", { queueFactor: 16, stickiness: 8 }],
  ["heap", { stickiness: 64 }],
  ...ELEMENT_KINDS.filter((kind) => kind !== "heap").map((kind) => [kind, {}]),
];

/** Caches without a limit. A line passes when a core reads what another has written, or writes what another holds. */
class Caches {
  core = 0;
  passed = 0;
  holders = new Map();

  access(address, isWrite) {
    const line = Math.floor((BUFFER_START_IN_LINE + address) / LINE_BYTES);
    const own = 1n << BigInt(this.core);
    const holders = this.holders.get(line) ?? own;
    if (isWrite ? holders !== own : (holders & own) === 0n) this.passed++;
    this.holders.set(line, isWrite ? own : holders | own);
  }
}

/** Runs `work` in a world whose shared arrays and atomic operations report to `caches`. */
function whileWatching(caches, work) {
  const real = { Int32Array, Float64Array, Atomics };
  const note = (array, index, isWrite) => caches.access(array.byteOffset + index * array.BYTES_PER_ELEMENT, isWrite);
  const watch = (array) =>
    new Proxy(array, {
      get(_, name) {
        if (name === "unwatched") return array;
        if (name === "subarray") return (...range) => watch(array.subarray(...range));
        if (array[name] instanceof Function) return array[name].bind(array);
        if (Number(name) >= 0) note(array, Number(name), false);
        return array[name];
      },
      set(_, index, value) {
        note(array, Number(index), true);
        return Reflect.set(array, index, value);
      },
    });
  const watchShared = (type) =>
    new Proxy(type, {
      construct: (_, parts) => (parts[0] instanceof SharedArrayBuffer ? watch(new type(...parts)) : new type(...parts)),
    });
  const watchAtomic =
    (_, name) =>
    ({ unwatched }, index, ...operands) => {
      note(unwatched, index, name !== "load");
      return real.Atomics[name](unwatched, index, ...operands);
    };
  Object.assign(globalThis, {
    Int32Array: watchShared(Int32Array),
    Float64Array: watchShared(Float64Array),
    Atomics: new Proxy({}, { get: watchAtomic }),
  });
  try {
    return work();
  } finally {
    Object.assign(globalThis, real);
  }
}

/** Each thread pops a group and then pushes as many larger keys. They take random turns of one operation. */
function countFor(settings, caches) {
  const plan = { ...settings, keyType: "int32", capacity: 2 * ENTRIES };
  const queue = layOutConcurrentQueue(new Arena(Arena.allocate((arena) => layOutConcurrentQueue(arena, plan))), plan);
  const random = new Random(1);
  const threads = Array.from({ length: plan.threads }, () => ({ handle: queue.createHandle(), step: 0 }));
  queue.clear();
  for (const [thread, { handle }] of threads.entries()) handle.start(thread);
  for (let entry = 0; entry < ENTRIES; entry++) threads[0].handle.tryPush(random.below(ENTRIES), entry);
  const passed = { pop: 0, push: 0 };
  for (let operation = 0; operation < 2 * PAIRS; operation++) {
    caches.core = random.below(plan.threads);
    caches.passed = 0;
    const thread = threads[caches.core];
    const isPop = thread.step++ % (2 * GROUP) < GROUP;
    if (isPop) thread.handle.tryPop();
    else thread.handle.tryPush(thread.handle.popped.key + random.below(2 * ENTRIES), operation);
    passed[isPop ? "pop" : "push"] += caches.passed;
  }
  return { "lines a pop": (passed.pop / PAIRS).toFixed(2), "lines a push": (passed.push / PAIRS).toFixed(2) };
}

export function benchmarkCacheLines(_files, { threads }) {
  printTable(
    QUEUES.map(([kind, tuning]) => {
      const settings = queueSettings(kind, threads, tuning);
      const name = settings.stickiness ? `${kind}, c = ${settings.queueFactor}, s = ${settings.stickiness}` : kind;
      const caches = new Caches();
      return { queue: name, ...whileWatching(caches, () => countFor(settings, caches)) };
    }),
  );
}
