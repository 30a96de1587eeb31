import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { afterAll, expect, test } from "vitest";
import { checkHistory, createQueue, createSetup, rankBoundOf, VARIANTS } from "./history.js";

const workers = Array.from({ length: 4 }, () => new Worker(new URL("worker.mjs", import.meta.url)));
afterAll(() => Promise.all(workers.map((worker) => worker.terminate())));

async function runOnThreads(setup) {
  const replies = workers.slice(0, setup.plan.threads).map((worker, thread) => {
    worker.postMessage({ setup, thread });
    return once(worker, "message");
  });
  return (await Promise.all(replies)).flat();
}

const WORKLOADS = [
  { threads: 2, keyType: "int32", keyShape: "spread" },
  { threads: 4, keyType: "float64", keyShape: "rising" },
  { threads: 3, keyType: "int32", keyShape: "few" },
];

test.each(VARIANTS)(
  "on real threads %s loses nothing, gives nothing twice, and keeps its rank bound",
  async (_name, kind, tuning) => {
    for (const { keyShape, ...settings } of WORKLOADS) {
      const workload = { keyShape, prefill: 100, operations: 5000 };
      const setup = createSetup(
        createQueue(kind, { ...settings, ...tuning, relaxation: 16, capacity: 2 ** 16 }),
        workload,
      );
      expect(checkHistory(await runOnThreads(setup))).toBeLessThanOrEqual(rankBoundOf(setup.plan));
    }
  },
);
