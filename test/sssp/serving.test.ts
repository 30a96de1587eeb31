// What a server needs of a solver: overlapping routes, deadlines, swapping, and errors that it can pass on.
import { setImmediate } from "node:timers/promises";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { buildShape, SHAPES } from "../../scripts/benchmark/shapes.mjs";
import { createSolver, fromEdges, generateRhg, loadGraph } from "../../src/index.js";
import { PathTree } from "../../src/sssp/result/tree.js";
import { PathFinder } from "../../src/sssp/search/paths.js";
import { WorkerGroup } from "../../src/sssp/worker-group.js";
import { linearMemoryOf } from "../../src/threads/linear-memory.js";
import { ThreadPool } from "../../src/threads/pool.js";

const grid = buildShape("grid", SHAPES["grid with closed roads"], 10_000);
const nodes = Array.from({ length: 40 }, (_, place) => grid.idAt(place * 211));

async function solverOf(graph, options) {
  const solver = await createSolver(graph, options);
  onTestFinished(() => solver.close());
  return solver;
}

function spyOn(object, method) {
  const spy = vi.spyOn(object, method);
  onTestFinished(() => spy.mockRestore());
  return spy;
}

test("overlapping routes run side by side, and their workers find the paths that solve gives", async () => {
  const solver = await solverOf(grid, { threads: 2 });
  const targets = nodes.slice(-6);
  const all = await solver.solve(nodes[0]);
  const expected = targets.map((target) => ({ distance: all.distanceTo(target), path: all.pathTo(target) }));
  const onThisThread = [spyOn(PathFinder.prototype, "find"), spyOn(PathTree.prototype, "branchOf")];
  const { search } = WorkerGroup.prototype;
  const [threadsUsed, running] = [[], { now: 0, most: 0 }];
  spyOn(WorkerGroup.prototype, "search").mockImplementation(function (...query) {
    threadsUsed.push(this.threads);
    running.most = Math.max(running.most, ++running.now);
    return search.apply(this, query).finally(() => running.now--);
  });
  expect(await Promise.all(targets.map((target) => solver.route(nodes[0], target)))).toEqual(expected);
  expect(await solver.route(nodes[0], targets[0])).toEqual(expected[0]);
  expect([threadsUsed, running.most]).toEqual([[1, 1, 1, 1, 1, 1, 2], 2]);
  for (const spy of onThisThread) expect(spy).not.toHaveBeenCalled();
});

test("a route gets in between the searches of a table, and an aborted one leaves the others alone", async () => {
  const solver = await solverOf(grid, { threads: 2 });
  let rows = 0;
  const table = solver.matrix(nodes, nodes, { onProgress: () => rows++ });
  const late = expect(solver.route(nodes[0], nodes[9], { signal: AbortSignal.abort("late") })).rejects.toBe("late");
  const { distance } = await solver.route(nodes[0], nodes[0]);
  expect(rows).toBeLessThan(nodes.length);
  await late;
  expect((await table).distance(nodes[0], nodes[0])).toBe(distance);
});

test("leaving a list early stops the searches that were begun ahead", async () => {
  const solver = await solverOf(grid);
  const search = spyOn(WorkerGroup.prototype, "search");
  for await (const _result of solver.solveMany(nodes)) break;
  await solver.close();
  expect(search.mock.settledResults.map(({ type }) => type)).toEqual(["fulfilled", "rejected"]);
});

describe("close", () => {
  test("waits for a search on one thread, though the other is free", async () => {
    const solver = await solverOf(grid, { threads: 2 });
    const { search } = WorkerGroup.prototype;
    let resume = () => {};
    spyOn(WorkerGroup.prototype, "search").mockImplementationOnce(async function (...query) {
      await new Promise((resolve) => {
        resume = resolve;
      });
      return search.apply(this, query);
    });
    const [held, other] = [solver.route(nodes[0], nodes[0]), solver.route(nodes[1], nodes[1])];
    await other;
    const stop = spyOn(WorkerGroup.prototype, "stop");
    const closing = solver.close();
    await setImmediate();
    const stoppedEarly = stop.mock.calls.length;
    resume();
    expect([stoppedEarly, (await held).distance, await closing]).toEqual([0, 0, undefined]);
  });

  test("with drain lets tables, lists and routes finish, and refuses new calls", async () => {
    const solver = await solverOf(grid);
    const list = async () => {
      let count = 0;
      for await (const _result of solver.solveMany(nodes)) count++;
      return count;
    };
    const calls = Promise.all([solver.matrix(nodes), list(), solver.route(nodes[0], nodes[1])]);
    const ended = vi.fn();
    const closing = solver.close({ drain: true }).then(ended);
    await expect(solver.route(nodes[0], nodes[1])).rejects.toMatchObject({ code: "CLOSED" });
    await expect(solver.solve(nodes[0])).rejects.toMatchObject({ code: "CLOSED" });
    expect(ended).not.toHaveBeenCalled();
    const [table, count, route] = await calls;
    expect([count, table.distance(nodes[0], nodes[1])]).toEqual([nodes.length, route.distance]);
    await closing;
  });

  test.each(["across", "within"])("without drain ends a table %s, also after one with it", async (parallel) => {
    const solver = await solverOf(grid);
    const table = expect(solver.matrix(nodes, nodes, { parallel })).rejects.toMatchObject({ code: "CLOSED" });
    const route = solver.route(nodes[0], nodes[0]);
    await Promise.all([solver.close({ drain: true }), solver.close(), table]);
    expect(await route).toEqual({ distance: 0, path: [nodes[0]] });
  });

  test("is called by await using, and ends the workers", async () => {
    const close = spyOn(ThreadPool.prototype, "close");
    const solver = await createSolver(grid, { threads: 1 });
    {
      await using inScope = solver;
      await inScope.solve(nodes[0]);
    }
    expect(close).toHaveBeenCalledOnce();
    await expect(solver.solve(nodes[0])).rejects.toMatchObject({ code: "CLOSED" });
    await expect(solver.close("SIGTERM")).resolves.toBeUndefined();
  });
});

test("a createSolver that fails gives back its memory", async () => {
  const graph = await generateRhg({ nodes: 40_000, threads: 1 });
  const { wasm } = linearMemoryOf(graph.csr.memory);
  spyOn(ThreadPool.prototype, "run").mockRejectedValue(new Error("no threads"));
  const sizes = new Set();
  for (let round = 0; round < 3; round++) {
    await expect(createSolver(graph, { threads: 2 })).rejects.toThrow("no threads");
    sizes.add(wasm.buffer.byteLength);
  }
  expect(sizes.size).toBe(1);
});

test("an error about a node does not show the graph's path", async () => {
  const solver = await solverOf(await loadGraph("graphs/sample.csv"));
  const near = await solver.solve("Ashford", { target: "Brook End" });
  const mistakes = [
    () => solver.route("Ashford", "Atlantis"),
    () => solver.route("Ashford", { lon: 9, lat: 47 }),
    () => solver.matrix(["Atlantis"]),
    async () => near.pathTo("Foxhollow"),
    async () => near.edgePathTo("Brook End"),
    async () => near.graph.idAt(99),
  ];
  for (const mistake of mistakes) await expect(mistake()).rejects.toThrow(/^(?!.*sample)/);
});

test.each([
  [[0.3, 0.2, 0.1], 0.6],
  [[0.1, 0.2, 0.3], Infinity],
])("a backward table agrees with solve on whether %j is within 0.6", async (weights, distance) => {
  const sources = Array.from({ length: 12 }, (_, place) => `s${place}`);
  const weight = [...sources.map(() => weights[0]), ...weights.slice(1)];
  const solver = await solverOf(
    fromEdges({ from: [...sources, "a", "b"], to: [...sources.map(() => "a"), "b", "t"], weight }),
  );
  const table = await solver.matrix([...sources, "a"], ["t", "a"], { maxDistance: 0.6 });
  expect((await solver.solve("s0", { maxDistance: 0.6 })).distanceTo("t")).toBe(distance);
  expect([...table.values]).toEqual([...sources.flatMap(() => [distance, weights[0]]), weights[1] + weights[2], 0]);
});
