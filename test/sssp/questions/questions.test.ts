// Every kind of question is compared with single-source runs of the reference, on graphs with and without zones.
import fc from "fast-check";
import { expect, test } from "vitest";
import { createSolver, fromEdges, shortestPaths } from "../../../src/index.js";
import { isBetterBackwards } from "../../../src/sssp/questions/matrix.js";
import { describeTrip } from "../../../src/sssp/result/route.js";
import { graphOf } from "../../helpers/graphs.js";
import { referenceDistances } from "../../helpers/reference-dijkstra.js";

/** Quarters add up exactly in any order, so both directions and all ties can be compared exactly. */
const WEIGHTS = [fc.nat(2), fc.nat(1000), fc.nat(12).map((quarters) => quarters / 4), fc.constantFrom(1, 2 ** 31 - 1)];

const randomCase = fc.tuple(fc.integer({ min: 1, max: 30 }), fc.constantFrom(...WEIGHTS)).chain(([n, weight]) => {
  const node = fc.nat(n - 1);
  return fc.record({
    nodeCount: fc.constant(n),
    arcs: fc.array(fc.tuple(node, node, weight), { maxLength: 4 * n, size: "max" }),
    zoneCount: fc.oneof(fc.constant(0), fc.nat(n >> 1)),
    sources: fc.array(node, { minLength: 1, maxLength: 5 }),
    targets: fc.array(node, { minLength: 1, maxLength: 5 }),
    maxDistance: fc.oneof(fc.constant(Infinity), weight),
    verify: fc.boolean(),
    queue: fc.constantFrom("bucket", "bucket", "heap", "sequential"),
  });
});

/** Each arc's edge id is its place in the sorted list. */
function prepare({ nodeCount, arcs: listed, zoneCount, maxDistance }) {
  const arcs = listed.toSorted((a, b) => a[0] - b[0]);
  const edgeIds = { names: { count: arcs.length, idAt: String }, ofArc: Int32Array.from(arcs.keys()) };
  const table = Array.from({ length: nodeCount }, (_, source) => {
    const usable = arcs.filter(([tail]) => tail >= zoneCount || tail === source);
    return referenceDistances(nodeCount, usable, source).map((value) => (value <= maxDistance ? value : Infinity));
  });
  const expectRoute = (from, to, path, edges) => {
    if (table[from][to] === Infinity) return expect([path, edges]).toEqual([null, null]);
    const steps = edges.map((id) => arcs[id]);
    expect([from, ...steps.map(([, head]) => head)]).toEqual(path);
    expect([...steps.map(([tail]) => tail), to]).toEqual(path);
    expect(steps.reduce((sum, [, , weight]) => sum + weight, 0)).toBe(table[from][to]);
    expect(path.slice(1, -1).filter((node) => node < zoneCount)).toEqual([]);
  };
  return { graph: graphOf(nodeCount, arcs).with({ zoneCount, edgeIds }), table, expectRoute };
}

function forRandomCases(check) {
  const property = fc.asyncProperty(randomCase, async (given) => {
    const prepared = prepare(given);
    const solver = await createSolver(prepared.graph, { queue: given.queue });
    const options = { maxDistance: given.maxDistance, verify: given.verify };
    await check({ ...given, ...prepared, solver, options }).finally(() => solver.close());
  });
  return fc.assert(property, { numRuns: Number(process.env.MQSSSP_CASES ?? 60) });
}

async function collect(items) {
  const all = [];
  for await (const item of items) all.push(item);
  return all;
}

test.each([false, true])("the nearest source, its distance and its route are right, with reverse: %s", (reverse) =>
  forRandomCases(async ({ solver, sources, targets, table, options, expectRoute }) => {
    const ends = (source, node) => (reverse ? [node, source] : [source, node]);
    const expectAnswer = (result, listed, node) => {
      const offers = listed.map((source) => ends(source, node)).map(([from, to]) => table[from][to]);
      const least = Math.min(...offers);
      const nearest = listed[offers.indexOf(least)];
      expect([result.distanceTo(node), result.nearestTo(node)]).toEqual([least, least < Infinity ? nearest : null]);
      expectRoute(...ends(nearest, node), result.pathTo(node), result.edgePathTo(node));
    };
    const [together, alone, stopped] = await Promise.all([
      solver.nearest(sources, { ...options, reverse }),
      solver.solve(sources[0], { ...options, reverse }),
      solver.nearest(sources, { ...options, reverse, target: targets[0] }),
    ]);
    for (const node of table.keys()) {
      expectAnswer(together, sources, node);
      expectAnswer(alone, [sources[0]], node);
    }
    expectAnswer(stopped, sources, targets[0]);
    const reached = [...together.distances()].filter(Number.isFinite);
    expect(Number(together.stats.checksum)).toBe(reached.reduce((sum, value) => sum + value));
  }),
);

test("a matrix is right from either side", () =>
  forRandomCases(async ({ solver, sources, targets, table, options }) => {
    const expected = sources.map((source) => Float64Array.from(targets, (target) => table[source][target]));
    for (const reverse of [false, true]) {
      expect(await collect(solver.matrixRows({ sources, targets, reverse }, options))).toEqual(expected);
    }
  }));

test("routes come in the order of their pairs, with one search for each source", () =>
  forRandomCases(async ({ graph, solver, sources, targets, table, options, expectRoute }) => {
    const pairs = targets.flatMap((target) => sources.map((source) => [source, target]));
    const lists = { sources: pairs.map(([source]) => source), targets: pairs.map(([, target]) => target) };
    for (const withPath of [false, true]) {
      const progress = [];
      const batches = await collect(
        solver.routes(lists, { ...options, withPath, onProgress: (step) => progress.push(step) }),
      );
      const routes = batches.flat();
      expect(routes).toMatchObject(
        pairs.map(([source, target]) => ({ from: source, to: target, distance: table[source][target] })),
      );
      expect(progress).toHaveLength(new Set(sources).size);
      for (const trip of withPath ? routes : []) {
        const { path, edges } = describeTrip(graph, trip);
        expectRoute(trip.from, trip.to, path, edges);
      }
    }
  }));

test("on two threads, a matrix of tenths agrees with single solves, and goes backwards for few targets", async () => {
  const nodeCount = 3000;
  const from = Array.from({ length: 3 * nodeCount }, (_, edge) => edge % nodeCount);
  const to = from.map((_, edge) => (edge * edge + 7 * (edge % 11)) % nodeCount);
  const graph = fromEdges({ from, to, weight: from.map((_, edge) => (edge % 97) / 10) });
  const solver = await createSolver(graph, { threads: 2 });
  const many = Array.from({ length: 20 }, (_, place) => 131 * place);
  const few = [to[5], to[900]];
  expect([isBetterBackwards(many, few), isBetterBackwards(many, many)]).toEqual([true, false]);
  const [square, narrow] = await Promise.all([solver.matrix(many), solver.matrix(many, few)]);
  for await (const result of solver.solveMany(many)) {
    const { source } = result;
    expect(many.map((target) => square.distance(source, target))).toEqual(many.map((id) => result.distanceTo(id)));
    for (const target of few) expect(narrow.distance(source, String(target))).toBeCloseTo(result.distanceTo(target), 9);
  }
  expect([narrow.sources, narrow.targets, narrow.values[3]]).toEqual([many, few, narrow.distance(many[1], few[1])]);
  await solver.close();
});

test("a small search of a large graph has its paths and its nearest sources", async () => {
  const from = Int32Array.from({ length: 100_000 }, (_, node) => node);
  const solver = await createSolver(fromEdges({ from, to: from.map((node) => node + 1), undirected: true }));
  const result = await solver.nearest([5004, 5000], { maxDistance: 3, verify: true });
  await solver.close();
  expect(result.reachedNodes).toHaveLength(11);
  expect([5002, 5001, 9].map((node) => result.nearestTo(node))).toEqual([5004, 5000, null]);
  expect([result.pathTo(4998), result.parentOf(9)]).toEqual([[5000, 4999, 4998], null]);
});

test("empty and wrong lists", async () => {
  const graph = fromEdges({ from: ["a"], to: ["b"] });
  expect((await shortestPaths(graph, "b", { reverse: true })).pathTo("a")).toEqual(["a", "b"]);
  const solver = await createSolver(graph);
  for (const lists of [[[]], [["a"], []], [[], ["a"]]]) expect((await solver.matrix(...lists)).values).toHaveLength(0);
  await expect(solver.nearest([])).rejects.toThrow(/at least one source/);
  await expect(solver.nearest("ab")).rejects.toThrow(/must be a list/);
  await expect(solver.matrix(["a"], ["c"])).rejects.toMatchObject({ code: "UNKNOWN_NODE" });
  await expect(solver.matrix(["a"], { verify: true })).rejects.toThrow(/targets must be a list/);
  await expect(solver.matrix(["a"], ["b"], { signal: AbortSignal.abort("stop") })).rejects.toBe("stop");
  const table = await solver.matrix(["a"], ["b"]);
  expect(() => table.distance("b", "b")).toThrow(/"b" is not among the sources/);
  await solver.close();
  await expect(solver.matrix([])).rejects.toMatchObject({ code: "CLOSED" });
});
