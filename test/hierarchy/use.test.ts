// Who uses an index, and what they are told.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { jobWithIndexHint } from "../../dist/cli/arguments/index-hint.js";
import { arraysOf } from "../../dist/graph/hierarchy.js";
import { contract } from "../../dist/hierarchy/contraction/contract.js";
import { buildIndex, createSolver, fromEdges, saveGraph, shortestPaths } from "../../dist/index.js";
import { collect } from "../../dist/sssp/questions/collect.js";
import { buildShape, SHAPES } from "../../scripts/benchmark/shapes.mjs";
import { expectRefusal, jsonRows, MAIN, mqsssp } from "../helpers/cli.js";
import { scratchFolder } from "../helpers/scratch.js";

const grid = (size) => buildShape("grid", SHAPES["grid with closed roads"], size).withWeights((_, __, w) => w % 1000);
const graph = grid(2500);
const indexed = await buildIndex(graph);
const ids = Array.from({ length: 2500 }, (_, at) => 1 + ((at * 769) % 2500));

/** All its distances are 0, which shows whether it was asked. */
const useless = await buildIndex(graph);
arraysOf(useless.hierarchy).weight.fill(0);

test.each([
  [{}, true],
  [{ index: false }, false],
  [{ queue: "heap" }, false],
  [{ queue: "sequential" }, false],
])("with the options %j, using the index is %s", async (options, isUsed) => {
  const solver = await createSolver(useless, options);
  const [result, route, table] = [await solver.solve(1), await solver.route(1, 99), await solver.matrix([1], [99])];
  await solver.close();
  const expected = isUsed ? 0 : (await shortestPaths(graph, 1)).distanceTo(99);
  expect([result.stats.indexed, result.distanceTo(99), route.distance, ...table.values]).toEqual([
    isUsed,
    ...Array(3).fill(expected),
  ]);
});

test("the counts say what was extracted and what was swept", async () => {
  const { stats } = await shortestPaths(indexed, 1);
  expect([stats.reached, stats.swept, stats.extracted > 0 && stats.extracted < 250]).toEqual([2500, 2500, true]);
  expect((await shortestPaths(indexed, 1, { target: 2 })).stats).toMatchObject({ indexed: false, swept: 0 });
  expect((await shortestPaths(graph, 1)).stats).not.toHaveProperty("indexed");
});

test("workers answer a long table, many routes and many sources as the calling thread does", async () => {
  const [alone, together] = [await createSolver(indexed), await createSolver(indexed, { threads: 2 })];
  const answersOf = async (solver) => {
    const all = [
      Buffer.from((await solver.matrix(ids.slice(0, 1100), ids.slice(0, 300))).values.buffer).toString("hex"),
    ];
    const sources = [...ids, ...ids].map((id) => id - 1);
    for await (const trips of solver.routes({ sources, targets: sources.toReversed() }, { withPath: true })) {
      all.push(trips.map((trip) => `${trip.distance} ${trip.nodes}`));
    }
    for await (const { stats } of solver.solveMany(ids.slice(0, 19), { verify: true })) all.push(stats.checksum);
    return all.join();
  };
  const expected = await answersOf(alone);
  // The workers are up by the second time.
  for (let time = 0; time < 2; time++) expect((await answersOf(together)) === expected).toBe(true);
  await Promise.all([alone.close(), together.close()]);
});

test("many sources share their sweeps, and a table is right between two such calls", async () => {
  const solver = await createSolver(indexed);
  const expected = await shortestPaths(graph, 9);
  for (const targetsOnly of [true, false]) {
    const queries = [6, 7, 8].map((source) => ({ sources: [source], targets: [], maxDistance: Infinity, targetsOnly }));
    const [first, , last] = await collect(solver.searchEach(queries, {}));
    const { checksum } = expected.stats;
    expect(last.stats).toMatchObject({
      indexed: true,
      reached: 2500,
      swept: 2500,
      checksum,
      solveMs: first.stats.solveMs,
    });
    expect(Object.keys(last.stats)).toEqual(Object.keys((await solver.solve(9)).stats));
    expect(last.stored.values.length).toBe(targetsOnly ? 0 : 2500);
  }
  const rows = solver.matrixRows({ sources: Array(300).fill(8), targets: [99], reverse: false }, {});
  await rows.next();
  await collect(solver.solveMany([1, 2, 3]));
  expect([...(await collect(rows)).at(-1)]).toEqual([expected.distanceTo(100)]);
  await solver.close();
});

test("a search that will reach few nodes of a large graph is not swept", async () => {
  const from = Array.from({ length: 20_000 }, (_, node) => node);
  const solver = await createSolver(
    await buildIndex(fromEdges({ from, to: from.map((node) => node + 1) }), { threads: 1 }),
  );
  const usesIndex = async (sources, reverse) =>
    (await collect(solver.solveMany(sources, { reverse }))).map(({ stats }) => stats.indexed);
  expect([await usesIndex([9]), await usesIndex([9], true), await usesIndex([19_000], true)].flat()).toEqual([
    true,
    false,
    true,
  ]);
  expect(await usesIndex([9, 19_000, 19_001, 19_002])).toEqual([true, false, false, false]);
  expect(await usesIndex([9, 10, 11, 19_002])).toEqual([true, true, true, true]);
  await solver.close();
});

test("an abort stops many sources", async () => {
  const solver = await createSolver(indexed);
  const stopper = new AbortController();
  const results = solver.solveMany(ids, { signal: stopper.signal });
  await results.next();
  stopper.abort(new Error("enough"));
  await expect(results.next()).rejects.toThrow("enough");
  await solver.close();
});

test("an abort stops a table, and leaves the solver fit", async () => {
  const solver = await createSolver(indexed);
  const stopper = new AbortController();
  let rows = 0;
  const onProgress = () => ++rows === 1 && stopper.abort(new Error("enough"));
  await expect(solver.matrix(ids, ids, { signal: stopper.signal, onProgress })).rejects.toThrow("enough");
  expect(rows).toBe(1);
  await expect(solver.matrix([1], [2], { parallel: "x" })).rejects.toMatchObject({ code: "INVALID_OPTION" });
  await expect(solver.route(1, 2, { signal: stopper.signal })).rejects.toThrow("enough");
  await solver.matrix([1, 7], [9, 2500], { verify: true });
  await solver.close();
  await expect(solver.route(1, 2)).rejects.toMatchObject({ code: "CLOSED" });
});

test("a row of routes lets the event loop turn", async () => {
  const solver = await createSolver(indexed);
  await solver.route(1, 2);
  const turn = vi.fn();
  setImmediate(turn);
  for (const id of ids.slice(0, 300)) await solver.route(1, id);
  expect(turn).toHaveBeenCalled();
  await solver.close();
});

test("closing lets a route through a core finish", async () => {
  const solver = await createSolver(graph.with({ hierarchy: await contract(graph, { threads: 0, mostRounds: 2 }) }));
  const [route] = await Promise.all([solver.route(1, 2500), solver.close()]);
  expect(route.distance).toBe((await shortestPaths(graph, 1)).distanceTo(2500));
});

test("the command writes a snapshot whose index run and routes use", async () => {
  const out = join(scratchFolder(), "towns.mqg");
  await expectRefusal(["index", "graphs/sample.csv", `${out}.gr`], 2, /must end in \.mqg/);
  expect((await mqsssp(["index", "graphs/sample.csv", out])).stderr).toMatch(/built the index in/);
  const [[row], [plain]] = [await jsonRows(["run", out]), await jsonRows(["run", out, "--no-index"])];
  expect([row.indexed, plain.indexed, row.checksum]).toEqual([true, false, plain.checksum]);
  expect((await mqsssp(["run", out])).stdout).toMatch(/^index +used$/m);
  const routes = (file) => jsonRows(["routes", file, "--pairs", "graphs/sample-trips.csv", "--path"]);
  expect(await routes(out)).toEqual(await routes("graphs/sample.csv"));
});

test("bench never uses an index", async () => {
  const path = join(scratchFolder(), "g.mqg");
  await saveGraph(useless, path);
  const rows = await jsonRows(["bench", "sssp", path, "--queue", "bucket", "--threads", "1", "--repeat", "1"]);
  expect(rows[0].extracted).toBeGreaterThanOrEqual(2500);
});

test.each([
  ["a long job", graph, {}, 100, 1],
  ["a short job", graph, {}, 5, 0],
  ["a graph with an index", indexed, {}, 100, 0],
  ["a chosen queue", graph, { queue: "heap" }, 100, 0],
  ["a verified job", graph, { verify: true }, 100, 0],
])(
  "for %s, the hint to build an index comes as often as it should",
  (_, searched, { verify, ...solver }, msEach, count) => {
    const [now, notify] = [vi.spyOn(performance, "now"), vi.fn()];
    onTestFinished(() => now.mockRestore());
    const { onProgress } = jobWithIndexHint(
      searched,
      { solver, solve: { verify } },
      { job: { onProgress() {} }, notify },
    );
    for (let done = 1; done <= 1000; done++) {
      now.mockReturnValue(60_000 + done * msEach);
      onProgress({ stage: "solving", done, total: 1000 });
    }
    expect(notify.mock.calls).toEqual(Array(count).fill([expect.stringMatching(/99\.40 s more.*mqsssp index/)]));
  },
);

test.each([
  ["matrix", "--sources"],
  ["routes", "--pairs"],
])("a long %s gives that hint", async (command, flag) => {
  const cwd = scratchFolder();
  await saveGraph(buildShape("grid", SHAPES["unit grid"], 250_000), join(cwd, "g.mqg"));
  const rows = Array.from({ length: 30_000 }, (_, at) => (command === "matrix" ? at + 1 : `${at + 1},250000`));
  writeFileSync(join(cwd, "list.csv"), rows.join("\n"));
  const args = [MAIN, command, "g.mqg", flag, "list.csv", "--threads", "1"];
  const child = spawn(process.execPath, args, { cwd, stdio: ["ignore", "ignore", "pipe"] });
  const [notice] = await once(child.stderr, "data");
  child.kill();
  await once(child, "close");
  expect(String(notice)).toContain("mqsssp index GRAPH OUT.mqg");
});
