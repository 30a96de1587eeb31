// The built kernel's own locks and compare-exchange, under every interleaving of their accesses, plain ones included.
import { describe, expect, test } from "vitest";
import {
  AWAITS_HORIZON,
  CONTROL_WORDS,
  FIRST_SHIFT,
  FIRST_WIDTH,
  HORIZON,
  LOCK_WORDS,
  LOWEST_BUCKET,
  SCALE,
  SHIFT_BITS,
} from "../../src/kernel/layout.js";
import { Arena } from "../../src/threads/arena.js";
import { importDetector } from "../helpers/detector.js";
import { exploreInterleavings, step } from "../helpers/interleavings.js";
import { importPatched } from "../helpers/patched.js";

const SIZES = { threads: 2, queueFactor: 1, buckets: 1, levels: 1, headerWords: 8, statesAt: 200, stateWords: 8 };
const [FILLED, EMPTY] = [0, SIZES.levels];

/** An array in the model's memory, from the word `first` on, whose plain accesses are steps too. */
const modelArray = (first) =>
  new Proxy(
    { byteOffset: 4 * first, BYTES_PER_ELEMENT: 4, buffer: new ArrayBuffer(4 * first) },
    {
      get: (array, name) => array[name] ?? step((memory) => memory[first + Number(name)] ?? 0),
      set: (_array, name, value) => step((memory) => Reflect.set(memory, first + Number(name), value)),
    },
  );

const [WORDS, DISTANCES, REALS] = [1000, 2000, 3000];
const lockWord = (queue) => WORDS + CONTROL_WORDS + queue * SIZES.headerWords + LOCK_WORDS;
const lowestBucket = (queue) => WORDS + SIZES.statesAt + queue * SIZES.stateWords + LOWEST_BUCKET;

async function kernelIn({ offerWork, sizes }, ...sabotage) {
  const { instantiate } = await importPatched("kernel/linked.js", ...sabotage);
  const arrays = {
    words: modelArray(WORDS),
    distances: modelArray(DISTANCES),
    reals: modelArray(REALS),
    weights: new Int32Array(),
    touched: [1],
  };
  return instantiate({ ...arrays, offerWork }, { ...SIZES, ...sizes });
}

/** The first entry's children go to the queues in `pushes`. A queue's entries are a count, changed under its lock. */
async function exploreTermination(pushes, ...sabotage) {
  const kernel = await kernelIn({ offerWork: () => detector.offerWork() }, ...sabotage);
  const queues = { count: 2, holdsEntries: kernel.holdsEntries };
  const detector = new (await importDetector())(new Arena(new SharedArrayBuffer(1024)), queues, 2, 0);
  const change = (queue, amount) =>
    step((memory) => {
      const before = memory[`queue${queue}`] ?? 0;
      memory[`queue${queue}`] = Math.max(0, before + amount);
      memory[lowestBucket(queue)] = before + amount > 0 ? FILLED : EMPTY;
      if (amount > 0 || before === 0) return undefined;
      return memory.popped++ === 0 ? pushes : [];
    });
  const acts = {
    lockForPop({ queue }) {
      if (kernel.tryLock(queue)) return { next: "pop", queue };
      return queue === 0 ? { next: "lockForPop", queue: 1 } : { next: "idle" };
    },
    pop: ({ queue }) => ({ next: "unlock", queue, held: change(queue, -1) }),
    unlock({ queue, held }) {
      kernel.unlock(queue);
      if (held) return held.length > 0 ? { next: "lockForPush", held } : { next: "lockForPop", queue: 0 };
      return queue === 0 ? { next: "lockForPop", queue: 1 } : { next: "idle" };
    },
    lockForPush: ({ held }) => ({ next: kernel.tryLock(held[0]) ? "push" : "lockForPush", held }),
    push({ held: [queue, ...held] }) {
      change(queue, 1);
      return { next: "unlock", queue, held };
    },
    idle: (_local, thread) => (detector.awaitWork(thread) ? { next: "lockForPop", queue: 0 } : undefined),
  };
  const check = (memory, states) => {
    const locked = states.map(({ local }) =>
      local?.next === "push" ? local.held[0] : local?.next === "pop" && local.queue,
    );
    if (locked[0] !== false && locked[0] === locked[1]) throw new Error("two threads hold one lock");
    if (states.some(({ local }) => !local) && memory.popped < 1 + pushes.length) throw new Error("stopped early");
    const isResting = ({ local, record, sleepsOn }) =>
      sleepsOn !== undefined || (local?.next === "lockForPop" && record.length === 0);
    const hasSleeper = states.some(({ sleepsOn }) => sleepsOn !== undefined);
    if (memory.queue0 + memory.queue1 > 0 && hasSleeper && states.every(isResting)) throw new Error("missed wake-up");
  };
  const memory = { queue0: 1, queue1: 0, popped: 0, [lowestBucket(1)]: EMPTY, [lockWord(1)]: EMPTY << 1 };
  const act = (local, thread) => acts[local.next](local, thread);
  return exploreInterleavings({ memory, locals: [{ next: "idle" }, { next: "idle" }], act, check });
}

describe("the kernel's locks with the real detector", () => {
  test("admit one thread, stop only when done, and miss no wake-up", async () => {
    expect(await exploreTermination([1])).toBeGreaterThan(500);
  });

  test.each([
    ["nobody is woken", ["wasEmpty && lowest < levels", "false"], /missed wake-up/],
    ["the level is not published", ["lowest << 1)", "levels << 1)"], /stopped early|missed wake-up/],
    ["a taken lock is taken again", ["word(at) & ~LOCKED", "word(at)"], /two threads hold one lock/],
  ])("are caught if %s", async (_fault, sabotage, message) => {
    await expect(exploreTermination([1], sabotage)).rejects.toThrow(message);
  });
});

describe("three threads that lower one distance", () => {
  async function exploreLowering(...sabotage) {
    const { lower } = await kernelIn({}, ...sabotage);
    const check = (memory, states) => {
      if (states.every(({ local }) => !local) && memory[DISTANCES] !== 3) throw new Error("a lower distance was lost");
    };
    return exploreInterleavings({
      memory: { [DISTANCES]: 9 },
      locals: [7, 3, 5],
      act: (key) => void lower(0, key),
      check,
    });
  }

  test("leave the smallest", async () => {
    expect(await exploreLowering()).toBeGreaterThan(20);
  });

  test("are caught if one gives up after a lost race", async () => {
    const sabotage = ["if (!swapDistance(node, seen, key))", "if (!swapDistance(node, seen, key) && false)"];
    await expect(exploreLowering(sabotage)).rejects.toThrow(/was lost/);
  });
});

describe("two threads that set the horizon", () => {
  async function exploreHorizons(...sabotage) {
    const { setHorizonIfDue } = await kernelIn({ sizes: { threads: 1, buckets: 64 } }, ...sabotage);
    const act = (local) => {
      if (local.isDone) {
        return void step((memory) => {
          const horizon = memory[REALS + HORIZON];
          memory.used ??= horizon;
          if (memory.used !== horizon) throw new Error("offers were left out by two horizons");
        });
      }
      setHorizonIfDue(local.level);
      return { isDone: true };
    };
    const memory = { [WORDS + AWAITS_HORIZON]: 1, [REALS + FIRST_WIDTH]: 2 ** FIRST_SHIFT };
    return exploreInterleavings({ memory, locals: [{ level: 3 }, { level: 5 }], act, check: () => {} });
  }

  test("agree on one", async () => {
    expect(await exploreHorizons()).toBeGreaterThan(20);
  });

  test("are caught if both may succeed", async () => {
    await expect(exploreHorizons(["!swapWord(AWAITS_HORIZON, 1, 0)", "false"])).rejects.toThrow(/two horizons/);
  });
});

describe("threads that narrow and widen the buckets at once", () => {
  async function exploreScales(...sabotage) {
    const { changeWidth } = await kernelIn({ sizes: { buckets: 4096 } }, ...sabotage);
    const act = (doublings) =>
      changeWidth(
        step((memory) => memory[WORDS + SCALE]),
        doublings,
      );
    // Entries beyond the end of the phase are not looked at again, so that end must never move back out.
    const check = (memory) => {
      const narrowest = (memory[WORDS + SCALE] >> SHIFT_BITS) % 2 ** SHIFT_BITS;
      if (narrowest > memory.narrowest) throw new Error("the phase grew longer");
      memory.narrowest = narrowest;
    };
    const memory = { [WORDS + SCALE]: (FIRST_SHIFT << SHIFT_BITS) | FIRST_SHIFT };
    return exploreInterleavings({ memory, locals: [-2, 1, -1], act, check });
  }

  test("never lengthen the phase", async () => {
    expect(await exploreScales()).toBeGreaterThan(20);
  });

  test("are caught if one overwrites another's change", async () => {
    await expect(exploreScales(["swapWord(SCALE, seen,", "storeWord(SCALE,"])).rejects.toThrow(/grew longer/);
  });

  test("stop at a width of 2^30, past which the shift of a 32-bit key would wrap", async () => {
    const { startPhase, changeWidth, shiftOf } = await kernelIn({ sizes: { threads: 1, buckets: 4096 } });
    const first = (FIRST_SHIFT << SHIFT_BITS) | FIRST_SHIFT;
    const widths = new Set();
    const act = () => {
      startPhase();
      changeWidth(first, 8);
    };
    const check = (memory) => widths.add(28 + shiftOf(memory[WORDS + SCALE]) - FIRST_SHIFT);
    const memory = { [WORDS + SCALE]: first, [REALS + FIRST_WIDTH]: 2 ** 28 };
    await exploreInterleavings({ memory, locals: [{}], act, check });
    expect(Math.max(...widths)).toBe(30);
  });
});
