import { describe, expect, onTestFinished, test } from "vitest";
import { createSolver, shortestPaths } from "../../src/index.js";
import { graphOf } from "../helpers/graphs.js";

const SIZE = 500;
/** A one-way ring of unit arcs, and one node apart from it. */
const ring = graphOf(
  SIZE + 1,
  Array.from({ length: SIZE }, (_, node) => [node, (node + 1) % SIZE, 1]),
);
const sources = Array.from({ length: 20 }, (_, index) => 7 * index);
const toFirstNode = (source) => (SIZE - source) % SIZE;

async function solverOf(options) {
  const solver = await createSolver(ring, options);
  onTestFinished(() => solver.close());
  return solver;
}

async function collect(results) {
  const all = [];
  for await (const result of results) all.push(result);
  return all;
}

test("overlapping calls take turns, and each result outlives later solves and the solver", async () => {
  const solver = await solverOf({ threads: 3 });
  const many = collect(solver.solveMany(sources));
  const results = await Promise.all(sources.map((source) => solver.solve(source)));
  results.push(...(await many));
  await solver.close();
  expect(results.map((result) => result.distanceTo(0))).toEqual([...sources, ...sources].map(toFirstNode));
});

test("close lets accepted solves finish, and a later call is an error", async () => {
  const solver = await solverOf({ threads: 2 });
  const accepted = [solver.solve(1), solver.solve(2)];
  const closing = solver.close();
  await expect(solver.solve(1)).rejects.toMatchObject({ code: "CLOSED" });
  await expect(collect(solver.solveMany([1]))).rejects.toMatchObject({ code: "CLOSED" });
  await closing;
  expect((await Promise.all(accepted)).map((result) => result.distanceTo(3))).toEqual([2, 1]);
});

test("a call that is aborted while it waits leaves the others alone", async () => {
  const solver = await solverOf({ threads: 2 });
  const controller = new AbortController();
  const calls = [solver.solve(1), solver.solve(2, { signal: controller.signal }), solver.solve(3)];
  controller.abort("not needed");
  const outcomes = await Promise.allSettled(calls);
  expect(outcomes.map(({ value, reason }) => reason ?? value.distanceTo(4))).toEqual([3, "not needed", 1]);
});

test("a search on the calling thread lets the event loop deliver an abort", async () => {
  const solver = await solverOf();
  const controller = new AbortController();
  setImmediate(() => controller.abort("from outside"));
  await expect(collect(solver.solveMany(sources, { signal: controller.signal }))).rejects.toBe("from outside");
  expect((await solver.solve(1)).distanceTo(3)).toBe(2);
});

test.each([
  [{}, { queue: "bucket", threads: 1, queueFactor: 2, bufferSize: 0 }],
  [
    { threads: 3, queue: "heap", seed: 9 },
    { threads: 3, queueFactor: 4, stickiness: 4, bufferSize: 16, seed: 9 },
  ],
  [
    { queue: "merging-heap", mergeSize: 6, bufferSize: 8 },
    { mergeSize: 6, bufferSize: 12 },
  ],
  [
    { threads: 3, queue: "sequential" },
    { threads: 1, queueFactor: 0, extracted: SIZE },
  ],
])("with %j the stats say what really ran", async (options, expected) => {
  expect((await shortestPaths(ring, 0, options)).stats).toMatchObject(expected);
});

describe("solveMany", () => {
  test.each([
    [{ queue: "bucket" }, undefined, 1],
    [{ queue: "bucket" }, "within", 2],
    [{ queue: "heap" }, undefined, 2],
    [{ queue: "heap" }, "across", 1],
    [{ queue: "sequential" }, undefined, 1],
  ])("with %j and parallel: %s yields in order, with %i threads on a source", async (options, parallel, each) => {
    const solver = await solverOf({ ...options, threads: 2 });
    const results = await collect(solver.solveMany(sources, { parallel, verify: true }));
    expect(results.map((result) => [result.source, result.distanceTo(0)])).toEqual(
      sources.map((s) => [s, toFirstNode(s)]),
    );
    expect(results[0].stats).toMatchObject({ threads: 2, threadsPerSource: each });
  });

  test("takes a target for each source, and checks every id before it starts", async () => {
    const solver = await solverOf();
    const results = await collect(solver.solveMany([{ source: 1, target: 4 }, 2], { target: 3 }));
    expect(results.map((result) => result.pathTo(result.target))).toEqual([
      [1, 2, 3, 4],
      [2, 3],
    ]);
    await expect(solver.solveMany([1, "nowhere"]).next()).rejects.toMatchObject({ code: "UNKNOWN_NODE" });
  });

  test("allows a solve inside its loop, an early break and an abort", async () => {
    const solver = await solverOf({ threads: 2 });
    for await (const result of solver.solveMany(sources)) {
      expect((await solver.solve(result.source)).stats.checksum).toBe(result.stats.checksum);
      if (result.source === sources[2]) break;
    }
    const controller = new AbortController();
    const results = solver.solveMany(sources, { signal: controller.signal });
    await results.next();
    controller.abort("enough");
    await expect(results.next()).rejects.toBe("enough");
    expect(await collect(solver.solveMany(sources))).toHaveLength(sources.length);
  });
});

test("no path is Infinity and null, but beyond a target the result does not pretend to know", async () => {
  const full = await shortestPaths(ring, 0, { target: SIZE });
  expect([full.distanceTo(SIZE), full.pathTo(SIZE), full.pathTo(0)]).toEqual([Infinity, null, [0]]);
  expect((await shortestPaths(ring, 0, { maxDistance: 2.5 })).distanceTo(3)).toBe(Infinity);
  const early = await shortestPaths(ring, 0, { target: 2 });
  expect(early.stats.extracted).toBeLessThan(10);
  expect(() => early.distanceTo(3)).toThrow(/stopped at its target 2 before it reached 3/);
});

test.each([
  [() => createSolver({}), /needs a graph from loadGraph/],
  [() => createSolver(ring, { threads: 1025 }), /threads must be a whole number from 1 to 1,024/],
  [() => createSolver(ring, { threads: "2" }), /threads must be a number/],
  [() => createSolver(ring, { queue: "fibonacci" }), /queue must be one of bucket, heap/],
  [() => createSolver(ring, { thread: 2 }), /unknown option "thread"/],
  [() => shortestPaths(ring, 9999), /has no node 9999; its first node is 0/],
  [() => shortestPaths(ring, 2 ** 53), /give it as a string/],
  [async () => (await solverOf()).solveMany([{ source: 1, to: 2 }]).next(), /unknown option "to"/],
  [() => shortestPaths(ring, undefined), /the source must be a node id.*, not undefined$/],
  [() => shortestPaths(ring, 0, { maxDistance: Number.NaN }), /maxDistance must be 0 or more/],
  [() => shortestPaths(ring, 0, { getEdgeWeight: "minutes" }), /is for a graphology graph/],
  [async () => (await shortestPaths(ring, 0)).edgePathTo(1), /has no edge keys/],
  [async () => (await solverOf()).solveMany("12").next(), /the sources must be a list/],
])("a mistake is named: %#", async (mistake, message) => {
  await expect(mistake()).rejects.toThrow(message);
});
