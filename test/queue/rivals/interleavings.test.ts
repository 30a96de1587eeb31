import { describe, expect, test } from "vitest";
import { SKIPLIST } from "../../../src/queue/rivals/skiplist.js";
import { RIVAL_KINDS, STICKY_RULES } from "../../../src/queue/settings.js";
import { PADDED_WORDS } from "../../../src/threads/arena.js";
import { checkHistory, createQueue, createSetup, rankBoundOf } from "./history.js";
import { importStepwise, interleave } from "./stepwise.js";

/** Set MQSSSP_SEEDS to search for longer. */
const SEEDS = Number(process.env.MQSSSP_SEEDS ?? 21);

/** Smaller constants, so that a few hundred operations cut prefixes, split and join leaves, and reuse every cell. */
const SHRUNK = [
  ["DEFAULT_SPINS = 1000", "DEFAULT_SPINS = 2"],
  ["LARGEST_BATCH_WORDS = 2048", "LARGEST_BATCH_WORDS = 1"],
  ["BATCHES_BEFORE_WAITING = 32", "BATCHES_BEFORE_WAITING = 400"],
  ["LONGEST_PREFIX = 32", "LONGEST_PREFIX = 2"],
  ["LARGEST_CLASS = 16", "LARGEST_CLASS = 4"],
  ["MOST_ENTRIES = 90", "MOST_ENTRIES = 4"],
  ["LEVELS = 18", "LEVELS = 4"],
  ["SPLIT_ABOVE = 1000", "SPLIT_ABOVE = 200"],
  ["JOIN_BELOW = -1000", "JOIN_BELOW = -3"],
  ["BATCH = 64", "BATCH = 3"],
  ["DELETIONS_PER_STEAL = 8", "DELETIONS_PER_STEAL = 2"],
];
const EAGER_BUFFERS = [
  ["DELETION_THRESHOLD = 1000", "DELETION_THRESHOLD = 5"],
  ["INSERTION_THRESHOLD = 100", "INSERTION_THRESHOLD = 1"],
  ["LARGEST_HEAP = 500", "LARGEST_HEAP = 5"],
];
const NO_BUFFERS = [
  ["DELETION_THRESHOLD = 1000", "DELETION_THRESHOLD = Infinity"],
  ["INSERTION_THRESHOLD = 100", "INSERTION_THRESHOLD = Infinity"],
];

/** A link to a freed node seldom does harm in so short a run, so each node is looked for as it is freed. */
const FREEING = "words[older[place] + NEXT_CELL] =";
const AUDITED = [FREEING, `globalThis.requireUnlinked(words, older[place]); ${FREEING}`];
globalThis.requireUnlinked = (words, freed) => {
  const { HEAD, TAIL, LINKS, MARK } = SKIPLIST;
  for (let level = 0; level < 32; level++) {
    for (let node = HEAD, steps = 0; node !== TAIL; node = words[node + LINKS + level] & ~MARK) {
      if (node === freed || steps++ > words.length) throw new Error(`a freed node or a circle on level ${level}`);
    }
  }
};

/** Two threads that swap wrongly lose no entry, but they lose a queue from the permutation. */
const CLEARING = "for (let slot = 0; slot < slots; slot++)";
const EXPOSED = [CLEARING, `globalThis.permutation = permutation; ${CLEARING}`];
function requirePermutation({ queueFactor, threads }) {
  const slots = globalThis.permutation.filter((_, word) => word % PADDED_WORDS === 0).sort();
  expect([...slots]).toEqual([...Array(queueFactor * threads).keys()]);
}

/** `name` is a rival, or a sticky rule of the MultiQueue. */
async function explore(name, patches, seeds, boundOf = rankBoundOf) {
  const [kind, stickyRule] = STICKY_RULES.includes(name) ? ["heap", name] : [name];
  const all = [...SHRUNK, EXPOSED, ...patches, ...(kind === "linden" || kind === "spraylist" ? [AUDITED] : [])];
  const { work, layOutConcurrentQueue } = await importStepwise(new URL("workload.mjs", import.meta.url), all);
  const finish = (generator) => interleave([generator], 0)[0];
  const layOut = (arena, plan) => {
    const queue = finish(layOutConcurrentQueue(arena, plan));
    return { clear: () => finish(queue.clear()) };
  };
  for (let seed = 1; seed <= seeds; seed++) {
    const threads = 2 + (seed % 3);
    const multiQueue = { stickyRule, queueFactor: 2 + (seed % 2), stickiness: 1 + (seed % 4), bufferSize: 0 };
    const settings = { ...multiQueue, threads, seed, capacity: 256, relaxation: [1, 2, 4, 7][(seed >> 1) % 4] };
    const setup = createSetup(createQueue(kind, { ...settings, keyType: seed % 2 ? "int32" : "float64" }, layOut), {
      keyShape: ["spread", "rising", "spread", "few", "spread"][seed % 5],
      prefill: (seed % 7) * 3,
      operations: 60,
    });
    try {
      const generators = Array.from({ length: threads }, (_, thread) => work(setup, thread));
      const skipped = checkHistory(interleave(generators, seed));
      if (skipped > boundOf(setup.plan)) throw new Error(`rank error: ${skipped}`);
      if (stickyRule === "swap") requirePermutation(setup.plan);
    } catch (cause) {
      throw new Error(`seed ${seed}: ${cause.message}`, { cause });
    }
  }
}

describe("under seeded interleavings nothing is lost or given twice, the rank bound holds, and the run ends", () => {
  test.each(RIVAL_KINDS)("%s", (kind) => explore(kind, EAGER_BUFFERS, SEEDS));
  test.each(STICKY_RULES)("heap under the rule %s", (rule) => explore(rule, [], SEEDS));
  test("capq is exact while its buffers are off", () => explore("capq", NO_BUFFERS, SEEDS, () => 0));
});

describe("the same interleavings catch a queue broken on purpose", () => {
  test.each([
    ["linden", "cells are reused at once", "epochs.awaitNotedClosed();", "", ["epochs.haveNotedClosed()", "true"]],
    ["linden", "a node is linked to the last deleted one", "after[level] === lastDeleted", "false"],
    ["spraylist", "a lost claim counts", "STATE, DELETED) & DELETED", "STATE, DELETED) & 0"],
    ["spraylist", "the deleter does not wait for the inserter", "if (height === 1)", "if (true)"],
    ["k-lsm", "there are too many candidates", "(shape.relaxation + 1)", "(shape.relaxation + 30)"],
    ["k-lsm", "a lost race to publish counts", "CURRENT, old, directory) === old", "CURRENT, old, directory) >= 0"],
    ["capq", "a leaf that has left the tree stays valid", "words[cell + VALID] = 0;", ""],
    ["smq", "a lost race for a buffer counts", "(version + 1) | 0) === version", "(version + 1) | 0) >= 0"],
    ["smq", "the owner refills a buffer that is on offer", "if (!isOffered(version))\n            offer", "offer"],
    ["swap", "a lost race for a slot counts", "taken, given) !== taken", "taken, given) === -2"],
    ["swap", "a slot is not marked while it is swapped", "slot * WORDS, SWAPPING)", "slot * WORDS, queueIn(slot))"],
  ])("%s: %s", async (kind, _name, original, replacement, ...more) => {
    await expect(explore(kind, [[original, replacement], ...more], 300)).rejects.toThrow(/^seed \d+: /);
  });
});
