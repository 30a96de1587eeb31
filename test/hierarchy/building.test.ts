// Building an index, and keeping it in a snapshot.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { arraysOf } from "../../dist/graph/hierarchy.js";
import { contract } from "../../dist/hierarchy/contraction/contract.js";
import { buildIndex, createSolver, fromEdges, loadGraph, saveGraph, shortestPaths } from "../../dist/index.js";
import { buildShape, SHAPES } from "../../scripts/benchmark/shapes.mjs";
import { scratchFolder } from "../helpers/scratch.js";

const grid = (size) => buildShape("grid", SHAPES["grid with closed roads"], size).withWeights((_, __, w) => w % 1000);

async function snapshotOf(graph) {
  const path = join(scratchFolder(), "g.mqg");
  await saveGraph(graph, path);
  return { path, bytes: readFileSync(path) };
}

test("the index is the same for any number of threads, and in both builds", async () => {
  const graph = grid(10_000).withWeights((from, to, weight) => ((from + 3 * to) % 11 === 0 ? Infinity : weight));
  const bytesWith = async (options) =>
    (await snapshotOf(graph.with({ hierarchy: await contract(graph, options) }))).bytes;
  const expected = await bytesWith({ threads: 0 });
  for (const options of [{ threads: 3 }, { threads: 0, kernel: "js" }]) {
    expect(expected.equals(await bytesWith(options))).toBe(true);
  }
});

test("one arc without its reverse makes the index directed", async () => {
  const graph = grid(100);
  const changed = graph.withWeights((from, to, weight) => (from === 55 && to === 56 ? weight + 1 : weight));
  const built = [await buildIndex(graph), await buildIndex(changed)];
  expect(built.map(({ hierarchy }) => hierarchy.isDirected)).toEqual([false, true]);
});

test("building reports its progress, and stops at the round in which it is aborted", async () => {
  const graph = grid(2500);
  const done = [];
  await buildIndex(graph, { onProgress: (progress) => done.push(progress.done / progress.total) });
  expect([done[0], done.at(-1), done.length > 10]).toEqual([0, 1, true]);
  const stopper = new AbortController();
  let reports = 0;
  const onProgress = () => ++reports === 2 && stopper.abort(new Error("enough"));
  await expect(buildIndex(graph, { threads: 2, signal: stopper.signal, onProgress })).rejects.toThrow("enough");
  expect(reports).toBe(2);
});

test("a graph without nodes or without arcs can be indexed", async () => {
  expect((await buildIndex(fromEdges({ from: [], to: [] }))).nodeCount).toBe(0);
  const { stats } = await shortestPaths(await buildIndex(grid(9).withWeights(() => Infinity)), 5, { verify: true });
  expect(stats).toMatchObject({ indexed: true, reached: 1 });
});

test("a snapshot keeps the index, and the graph that was given stays as it was", async () => {
  const graph = grid(2500);
  const before = (await snapshotOf(graph)).bytes;
  const indexed = await buildIndex(graph);
  const { path, bytes } = await snapshotOf(indexed);
  const loaded = await loadGraph(path);
  expect([before[8], bytes[8], bytes.equals((await snapshotOf(loaded)).bytes)]).toEqual([1, 3, true]);
  const { stats } = await shortestPaths(loaded, 1, { verify: true });
  expect(stats).toMatchObject({ indexed: true, checksum: (await shortestPaths(graph, 1)).stats.checksum });
  for (const plain of [graph, indexed.withWeights((_, __, weight) => weight)]) {
    expect(before.equals((await snapshotOf(plain)).bytes)).toBe(true);
  }
});

test("a change to any byte of an index, or a cut in it, is refused", async () => {
  const { path, bytes } = await snapshotOf(await buildIndex(grid(4)));
  for (let at = 60; at < bytes.length; at++) {
    for (const damaged of [bytes.with(at, bytes[at] ^ (1 << (at % 8))), bytes.subarray(0, at)]) {
      writeFileSync(path, damaged);
      await expect(loadGraph(path)).rejects.toMatchObject({ code: "INVALID_INPUT" });
    }
  }
});

test.each([
  ["rankOf", [1, 1]],
  ["firstEdge", [0, 999]],
  ["upper", [0]],
  ["upper", [25]],
  ["weight", [-1]],
  ["halves", [9999]],
])("an index whose %s starts with %j is refused even under a right checksum", async (part, values) => {
  const indexed = await buildIndex(grid(25));
  arraysOf(indexed.hierarchy)[part].set(values);
  await expect(loadGraph((await snapshotOf(indexed)).path)).rejects.toThrow("values that no graph can have");
});

test("wrong halves give no route that ends elsewhere, and verifying catches one that is no path", async () => {
  const line = fromEdges({ from: [0, 1, 2, 3, 4], to: [1, 2, 3, 4, 5] });
  const solverWith = async (change) => {
    const indexed = await buildIndex(line);
    const { halves } = arraysOf(indexed.hierarchy);
    for (let at = 0; at < halves.length; at += 2) if (halves[at + 1] !== ~0) change(halves.subarray(at, at + 2));
    return createSolver(indexed);
  };
  const [cut, swapped] = [await solverWith((pair) => pair.fill(~0)), await solverWith((pair) => pair.reverse())];
  expect((await cut.route(0, 5)).path).toEqual([0, 1, 2, 3, 4, 5]);
  const routes = swapped.routes({ sources: [0], targets: [5] }, { withPath: true, verify: true });
  await expect(routes.next()).rejects.toMatchObject({ code: "VERIFICATION_FAILED" });
  await Promise.all([cut.close(), swapped.close()]);
});

test.each([1, 7])("verifying catches a wrong index, with weights divided by %i", async (divisor) => {
  const indexed = await buildIndex(grid(25).withWeights((_, __, weight) => weight / divisor));
  const { weight } = arraysOf(indexed.hierarchy);
  weight.set(weight.map((length) => (divisor === 1 ? length - 1 : length * (1 + 1e-11))));
  const solver = await createSolver(indexed);
  const failure = { code: "VERIFICATION_FAILED" };
  await expect(solver.solve(1, { verify: true })).rejects.toMatchObject(failure);
  await expect(solver.matrix([1], [25], { verify: true })).rejects.toMatchObject(failure);
  await expect(solver.routes({ sources: [0], targets: [24] }, { verify: true }).next()).rejects.toMatchObject(failure);
  await solver.close();
});
