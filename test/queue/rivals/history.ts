import { layOutConcurrentQueue } from "../../../src/queue/concurrent-queue.js";
import { ELEMENT_KINDS, queueSettings } from "../../../src/queue/settings.js";
import { Arena } from "../../../src/threads/arena.js";

/** No queue may count on zeroed memory. The pattern is odd, as are marks, flags and the versions of live items. */
export const DIRT = 0x5b5b5b5b;

/** Every kind, and the MultiQueue under its other sticky rules: a name, the kind and its settings. */
export const VARIANTS = [
  ...ELEMENT_KINDS.map((kind) => [kind, kind, {}]),
  ...["original", "swap"].map((stickyRule) => [`heap under the rule ${stickyRule}`, "heap", { stickyRule }]),
];

export function createQueue(kind, settings, layOut = layOutConcurrentQueue) {
  const { threads, keyType = "int32", capacity, ...tuning } = settings;
  const plan = { ...queueSettings(kind, threads, tuning), keyType, capacity };
  const buffer = Arena.allocate((arena) => layOut(arena, plan));
  new Int32Array(buffer).fill(DIRT);
  const queue = layOut(new Arena(buffer), plan);
  queue.clear();
  return { plan, buffer, queue };
}

/** What `work` in workload.mjs needs. */
export function createSetup({ plan, buffer }, workload) {
  return { plan, buffer, clock: new Int32Array(new SharedArrayBuffer(8)), ...workload };
}

/** The most smaller entries that a deletion may skip. */
export function rankBoundOf({ kind, relaxation, threads }) {
  if (kind === "linden" || kind === "locked") return 0;
  return kind === "k-lsm" ? relaxation * (threads + 1) : Infinity;
}

/**
 * Throws unless every entry came out once and unchanged. Returns the largest rank error. An entry counts as skipped by
 * a pop if it is smaller, or the pop failed, and it was in the queue from before the pop's start until after its end.
 */
export function checkHistory(logs) {
  const entries = new Map(logs.flatMap((log) => log.pushes).map((push) => [push.value, push]));
  const pops = logs.flatMap((log) => log.pops).sort((a, b) => a.start - b.start);
  for (const { key, value, start } of pops) {
    if (value === undefined) continue;
    const entry = entries.get(value);
    if (entry?.key !== key) throw new Error(`wrong entry: ${key}, ${value}`);
    if (entry.poppedFrom !== undefined) throw new Error(`twice: ${key}, ${value}`);
    entry.poppedFrom = start;
  }
  const waiting = [...entries.values()].sort((a, b) => b.end - a.end);
  const lost = waiting.filter((entry) => entry.poppedFrom === undefined);
  if (lost.length > 0) throw new Error(`lost: ${lost.length} entries`);

  const present = new Set();
  let largest = 0;
  for (const { key = Infinity, start, end } of pops) {
    while (waiting.at(-1)?.end < start) present.add(waiting.pop());
    let skipped = 0;
    for (const entry of present) {
      if (entry.poppedFrom <= start) present.delete(entry);
      else if (entry.key < key && entry.poppedFrom > end) skipped++;
    }
    largest = Math.max(largest, skipped);
  }
  return largest;
}
