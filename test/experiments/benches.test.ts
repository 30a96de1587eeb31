import { describe, expect, test } from "vitest";
import { requireSameDistances } from "../../src/experiments/sssp.js";
import { cellsOf } from "../../src/experiments/sweep.js";
import { generateRhg } from "../../src/generate/rhg.js";
import { ELEMENT_KINDS, STICKY_RULES } from "../../src/queue/settings.js";
import { createSolver } from "../../src/sssp/solver.js";
import { jsonRows } from "../helpers/cli.js";
import { scratchFile } from "../helpers/scratch.js";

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

  test("gives k-lsm the paper's two k unless it names its own, and no other kind has one", () => {
    const ks = (sweep) =>
      cellsOf({ queue: ["k-lsm", "linden"], threads: [2], ...sweep }).map((cell) => cell.relaxation);
    expect(ks({})).toEqual([256, 1024, undefined]);
    expect(ks({ relaxation: [4, 8] })).toEqual([4, 8, undefined]);
  });

  test("runs the sticky rules only where they differ", () => {
    const sweep = { queue: ["heap", "capq"], threads: [2], stickiness: [1, 4], stickyRule: STICKY_RULES };
    const rules = cellsOf(sweep).map((cell) => `${cell.queue} ${cell.stickiness} ${cell.stickyRule ?? "paper"}`);
    expect(rules).toEqual([
      "heap 1 paper",
      "heap 1 swap",
      "heap 4 paper",
      "heap 4 original",
      "heap 4 swap",
      "capq 0 paper",
    ]);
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

  test("is within 7 % of the paper's sticky settings under the original rule", async () => {
    const rows = await bench("quality --simulate --sticky-rule original --prefill 1e5 --deletions 1e6");
    expect(rows.map(settingsOf)).toEqual(["heap 64 4 1 16", "heap 64 4 4 16", "heap 64 8 8 16", "heap 64 16 8 16"]);
    for (const [index, paper] of [202.6, 814.2, 3284.9, 6415.2].entries()) {
      expect(rows[index].stickyRule).toBe("original");
      expect(Math.abs(rows[index].meanRankError / paper - 1)).toBeLessThan(0.07);
    }
  });

  test("measures the rivals, with k as chosen and no theory beside them", async () => {
    const size = "--threads 4 --prefill 5000 --deletions 10000";
    const rows = await bench(`quality --simulate --queue linden,spraylist,k-lsm,capq --relaxation 4,64 ${size}`);
    const [linden, spraylist, narrow, wide, capq] = rows;
    expect(rows.map((row) => row.relaxation)).toEqual([0, 0, 4, 64, 0]);
    expect([linden.maxRankError, capq.maxRankError]).toEqual([0, 0]);
    expect(spraylist.meanRankError).toBeGreaterThan(1);
    expect(narrow.maxRankError).toBeLessThanOrEqual(4 * 5);
    expect(wide.maxRankError).toBeGreaterThan(4 * 5);
    for (const row of rows) expect(row).toMatchObject({ estimatedMean: null, longRunMean: null });
  });

  test("is within 20 % of the original k-LSM, Stealing MultiQueue and swapping", async () => {
    // Their median rank error and 99th percentile of delay, as in docs/rivals.md.
    const originals = [
      [58, 609],
      [110, 1054],
      [9380, 65_458],
      [185, 1665],
    ];
    const rows = await bench(
      "quality --simulate --queue k-lsm,smq,heap --stickiness 4 --sticky-rule swap --prefill 2e5 --deletions 2e5",
    );
    expect(rows).toHaveLength(4);
    for (const [index, [median, longDelay]] of originals.entries()) {
      expect(Math.abs(rows[index].medianRankError / median - 1)).toBeLessThan(0.2);
      expect(Math.abs(rows[index].p99Delay / longDelay - 1)).toBeLessThan(0.2);
    }
  });

  test("meets the exact long-run mean in the monotonic workload, and drains without a failure", async () => {
    const job = "quality --simulate --threads 8 --queue heap,linden --stickiness 1 --prefill 3e4 --workload";
    const [rising, drained] = await Promise.all([
      bench(`${job} monotonic --deletions 2e5`),
      bench(`${job} fill-drain`),
    ]);
    expect(Math.abs(rising[0].meanRankError / rising[0].longRunMean - 1)).toBeLessThan(0.1);
    expect(rising[1]).toMatchObject({ workload: "monotonic", maxRankError: 0, failedDeletions: 0 });
    expect(drained[0]).toMatchObject({ workload: "fill-drain", deletions: 3e4, failedDeletions: 0 });
    // Every entry comes out, so each skip is counted once by either measure.
    expect(drained[0].meanDelay).toBe(drained[0].meanRankError);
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
  const rows = await bench(`throughput --queue ${ELEMENT_KINDS} --threads 1,2 --stickiness 2 --relaxation 8 ${size}`);
  const expected = ELEMENT_KINDS.flatMap((kind) => [`${kind} 1`, `${kind} 2`]);
  expect(rows.map((row) => `${row.queue} ${row.threads}`)).toEqual(expected);
  for (const row of rows) {
    expect(row).toMatchObject({ ...PROVENANCE, seed: 1, prefill: 1000, seconds: 0.01, repeat: 2 });
    expect(row.operations).toBeGreaterThan(row.failedDeletions);
    expect(row.operationsPerSecond).toBe(Math.round((row.minOperationsPerSecond + row.maxOperationsPerSecond) / 2));
  }
});

describe("bench throughput", () => {
  const job = `throughput --queue ${ELEMENT_KINDS} --threads 2 --stickiness 2 --relaxation 8 --sticky-rule swap --repeat 1`;

  test("drains from every kind just what it filled in, and times the phases apart", async () => {
    const rows = await bench(`${job} --workload fill-drain --prefill 10007 --seconds 0.001`);
    expect(rows.map((row) => row.queue)).toEqual(ELEMENT_KINDS);
    expect(rows[0]).toMatchObject({ workload: "fill-drain", stickyRule: "swap" });
    for (const { operations, operationsPerSecond, insertionsPerSecond, deletionsPerSecond } of rows) {
      expect(operations % (2 * 10007)).toBe(0);
      expect((operationsPerSecond * (1 / insertionsPerSecond + 1 / deletionsPerSecond)) / 2).toBeCloseTo(1, 3);
    }
  });

  test("runs every kind in the monotonic workload, with hardly more entries than threads", async () => {
    const rows = await bench(`${job} --workload monotonic --prefill 3 --seconds 0.02`);
    expect(rows.map((row) => row.queue)).toEqual(ELEMENT_KINDS);
    for (const row of rows) expect([row.operations > 0, row.insertionsPerSecond]).toEqual([true, null]);
  });
});

describe("bench sssp", () => {
  test("averages over the sources that run would take, under the sticky rule that it is given", async () => {
    const settings = "rhg:2000 --queue heap --stickiness 4 --sticky-rule swap --threads 1";
    const runs = await jsonRows(`run ${settings} --random-sources 3`.split(" "));
    const list = scratchFile("sources.txt", runs.map((run) => `${run.source}\n`).join(""));
    const benches = [
      ["--random-sources", 3],
      ["--sources", list],
    ];
    const meanOf = (name) => Math.round(runs.reduce((sum, run) => sum + run[name], 0) / 3);
    expect(runs[0].stickyRule).toBe("swap");
    for (const sources of benches) {
      const [row] = await jsonRows([...`bench sssp ${settings} --repeat 2`.split(" "), ...sources]);
      expect(row).toMatchObject({ sources: 3, source: runs[0].source, checksum: runs[0].checksum, stickyRule: "swap" });
      expect(row).toMatchObject({ reached: meanOf("reached"), extracted: meanOf("extracted"), stale: meanOf("stale") });
    }
  });

  test("agrees with run, and compares every kind with sequential", async () => {
    const kinds = `sequential,bucket,${ELEMENT_KINDS}`;
    const rows = await bench(
      `sssp rhg:3000 --queue ${kinds} --threads 2 --stickiness 8 --relaxation 8 --source 7 --repeat 3`,
    );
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
      expect(row.selfSpeedUp / (row.oneThreadMs / row.solveMs)).toBeCloseTo(1, 3);
      expect(row.extraWork).toBeCloseTo((row.extracted + row.swept) / reached - 1, 3);
      expect(Object.keys(row)).toEqual(Object.keys(rows[0]));
    }
  });

  test("compares a queue with its own run on one thread, and counts swept nodes as work", async () => {
    const job = "sssp rhg:2^16 --queue bucket --threads 1,2 --repeat 1";
    const [[alone, shared], [plain]] = await Promise.all([bench(job), bench(`${job} --kernel js --no-sweep`)]);
    expect(alone).toMatchObject({ oneThreadMs: alone.solveMs, selfSpeedUp: 1, kernel: "wasm", sweep: true });
    expect(shared.oneThreadMs).toBe(alone.solveMs);
    expect(alone.swept).toBeGreaterThan(0);
    expect(alone.extraWork).toBeGreaterThanOrEqual(0);
    expect(plain).toMatchObject({ kernel: "js", sweep: false, swept: 0 });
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
