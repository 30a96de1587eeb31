import { describe, expect, test } from "vitest";
import { requireSameDistances } from "../../src/experiments/sssp.js";
import { cellsOf } from "../../src/experiments/sweep.js";
import { generateRhg } from "../../src/generate/rhg.js";
import { createSolver } from "../../src/sssp/solver.js";
import { jsonRows } from "../helpers/cli.js";

const bench = (words) => jsonRows(["bench", ...words.split(" ")]);
const settingsOf = (row) => [row.queue, row.threads, row.queueFactor, row.stickiness, row.bufferSize].join(" ");
const PROVENANCE = { machine: expect.stringContaining(process.arch), nodeVersion: process.versions.node };

describe("a sweep", () => {
  test("has each real setting once", () => {
    const sweep = {
      queue: ["sequential", "locked", "bucket"],
      threads: [1, 2],
      queueFactor: [3, 3],
      bufferSize: [4, 8],
    };
    expect(cellsOf(sweep).map(settingsOf)).toEqual([
      "sequential 1 0 0 0",
      "locked 1 0 0 0",
      "locked 2 0 0 0",
      "bucket 1 3 1 0",
      "bucket 2 3 1 0",
    ]);
  });

  test("gives heaps the paper's pairs if it names neither c nor s", () => {
    const pairs = cellsOf({ queue: ["heap"], threads: [2] }).map((cell) => `${cell.queueFactor},${cell.stickiness}`);
    expect(pairs).toEqual(["4,1", "4,4", "8,8", "16,8"]);
  });
});

describe("bench quality", () => {
  test("is within 7 % of the paper at p = 64 without stickiness", async () => {
    const paper = { 2: [103.1, 103.1], 4: [202.6, 202.6], 8: [405.3, 405.1], 16: [811.7, 810.9] };
    const size = "--prefill 1e5 --deletions 5e5";
    const rows = await bench(`quality --simulate --threads 64 --stickiness 1 --queue-factor 2,4,8,16 ${size}`);
    expect(rows.map((row) => row.queueFactor)).toEqual([2, 4, 8, 16]);
    for (const row of rows) {
      const [rankError, delay] = paper[row.queueFactor];
      const queues = 64 * row.queueFactor;
      expect(Math.abs(row.meanRankError / rankError - 1)).toBeLessThan(0.07);
      expect(Math.abs(row.meanDelay / delay - 1)).toBeLessThan(0.07);
      expect(row.estimatedMean).toBe(queues / 2);
      expect(row.longRunMean).toBeCloseTo((5 * queues) / 6 - 1 + 1 / (6 * queues));
    }
  });

  test("measures 0 for an exact queue on one thread, also when it runs empty", async () => {
    const rows = await bench(
      "quality --queue locked,heap,merging-heap --threads 1 --queue-factor 1 --prefill 10 --deletions 20000 --seed 5",
    );
    expect(rows).toHaveLength(3);
    for (const row of rows) {
      expect(row).toMatchObject({
        ...PROVENANCE,
        seed: 5,
        meanRankError: 0,
        maxRankError: 0,
        meanDelay: 0,
        maxDelay: 0,
      });
      expect(row.failedDeletions).toBeGreaterThan(0);
    }
  });

  test("replays real threads: what the deletions skip is what the entries wait", async () => {
    const [row] = await bench("quality --threads 4 --stickiness 4 --prefill 20000 --deletions 1e5");
    expect(row).toMatchObject({ threads: 4, simulate: false });
    expect(row.meanDelay).toBeGreaterThan(0);
    // The entries that are still queued at the end have the rest of the delay.
    expect(row.meanDelay * (row.deletions - row.failedDeletions)).toBeLessThan(
      1.001 * row.meanRankError * row.deletions,
    );
  });
});

test("bench throughput runs every kind on every number of threads", async () => {
  const size = "--prefill 1000 --seconds 0.01 --repeat 2";
  const rows = await bench(`throughput --queue heap,merging-heap,locked --threads 1,3 --stickiness 2 ${size}`);
  expect(rows.map(settingsOf)).toEqual([
    "heap 1 4 2 16",
    "heap 3 4 2 16",
    "merging-heap 1 4 2 16",
    "merging-heap 3 4 2 16",
    "locked 1 0 0 0",
    "locked 3 0 0 0",
  ]);
  for (const row of rows) {
    expect(row).toMatchObject({ ...PROVENANCE, seed: 1, prefill: 1000, seconds: 0.01, repeat: 2 });
    expect(row.operations).toBeGreaterThan(row.failedDeletions);
    expect(row.operationsPerSecond).toBe(Math.round((row.minOperationsPerSecond + row.maxOperationsPerSecond) / 2));
  }
});

describe("bench sssp", () => {
  test("agrees with run, and compares every kind with sequential", async () => {
    const kinds = "sequential,bucket,heap,merging-heap,locked";
    const rows = await bench(`sssp rhg:3000 --queue ${kinds} --threads 2 --stickiness 8 --source 7 --repeat 3`);
    const [{ graph, nodes, arcs, source, reached, maxDistance, checksum }] = await jsonRows(
      "run rhg:3000 --source 7".split(" "),
    );
    expect(rows.map((row) => row.queue).join()).toBe(kinds);
    expect(rows[0]).toMatchObject({ threads: 1, speedUp: 1, extraWork: 0, extracted: reached });
    for (const row of rows) {
      expect(row).toMatchObject({ ...PROVENANCE, graph, nodes, arcs, source, reached, maxDistance, checksum });
      expect(row.solveMs).toBeGreaterThanOrEqual(row.minSolveMs);
      expect(row.solveMs).toBeLessThanOrEqual(row.maxSolveMs);
      expect(row.speedUp / (rows[0].solveMs / row.solveMs)).toBeCloseTo(1, 3);
      expect(row.extraWork).toBeCloseTo(row.extracted / reached - 1, 3);
    }
  });

  test("rejects a result that differs from the proven one", async () => {
    const solver = await createSolver(await generateRhg({ nodes: 500, threads: 1 }));
    const [proven, other] = [await solver.solve(1), await solver.solve(2)];
    await solver.close();
    expect(() => requireSameDistances(other, proven)).toThrow(
      /verification failed on rhg:500: .* node 1 distance .*, not 0/,
    );
  });
});
