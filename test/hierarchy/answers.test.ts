// Every kind of question, with an index and without.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { coreSizeOf, usableHierarchy } from "../../dist/graph/hierarchy.js";
import { contract } from "../../dist/hierarchy/contraction/contract.js";
import { buildIndex, createSolver, generateRhg, loadGraph, shortestPaths } from "../../dist/index.js";
import { Random } from "../../dist/random/random.js";
import { buildShape, SHAPES } from "../../scripts/benchmark/shapes.mjs";
import { compareAnswers } from "../../scripts/soak/index.mjs";
import { bothWays, gridTown } from "../helpers/globe.js";
import { randomGraph } from "../helpers/random-graphs.js";
import { hasReferenceData, referenceFile } from "../helpers/reference-data.js";

function shapeOf(nodeCount, arcs) {
  const draw = (_, add) => {
    for (const arc of arcs) add(...arc);
    return nodeCount;
  };
  return buildShape("g", draw, nodeCount);
}

const indexOf = async (graph, options) => graph.with({ hierarchy: await contract(graph, { threads: 0, ...options }) });

/** A grid in which some streets are one-way, or have another weight back. */
function town(side, weightOf, oneWayShare = 0) {
  const random = new Random(3);
  const arcs = gridTown(side).edges.flatMap(([tail, head]) => {
    const [there, back] = bothWays([[tail, head, weightOf(random)]]);
    return random.fraction() >= oneWayShare ? [there, back] : random.below(2) ? [back] : [there, [head, tail, 7]];
  });
  return shapeOf(side * side, arcs);
}

test("small graphs of every kind, with zones and with cores", async () => {
  const kinds = fc.record({
    isSymmetric: fc.boolean(),
    zones: fc.constantFrom(0, 0, 1, 9),
    mostRounds: fc.constantFrom(undefined, undefined, 1, 3),
  });
  const property = fc.asyncProperty(randomGraph, kinds, async ({ nodeCount, arcs, source }, kind) => {
    const made = shapeOf(nodeCount, kind.isSymmetric ? bothWays(arcs) : arcs);
    const graph = made.with({ zoneCount: Math.min(kind.zones, nodeCount) });
    await compareAnswers(graph, await indexOf(graph, kind), new Random(source), {}, 1);
  });
  await fc.assert(property, { seed: 19, numRuns: 80 });
});

const whole = (random) => random.below(100);
const fractions = (random) => random.below(100) / 7;

test.each([
  ["two-way streets, on 2 threads", () => town(90, whole), {}, { threads: 2 }],
  ["one-way streets and zones", () => town(70, whole, 0.2).with({ zoneCount: 40 }), {}, {}],
  ["fractions", () => town(70, fractions, 0.2), {}, {}],
  ["fractions in JavaScript", () => town(40, fractions), { kernel: "js" }, { kernel: "js" }],
  ["a core, on 3 threads", () => town(70, whole, 0.2), { mostRounds: 4 }, { threads: 3 }],
  ["sums of distances past 2^53", () => town(12, (random) => 2 ** 45 + random.below(9)), {}, {}],
  ["shortcuts past 32 bits", () => town(40, (random) => random.below(2 ** 28)), {}, {}],
])("a town with %s", async (_, make, building, solving) => {
  const graph = make();
  const indexed = await indexOf(graph, building);
  expect([indexed.hierarchy.nodeCount > 0, coreSizeOf(indexed.hierarchy) > 0]).toEqual([
    true,
    "mostRounds" in building,
  ]);
  await compareAnswers(graph, indexed, new Random(1), solving, 1);
});

test("distances past 32 bits, from an index whose own weights are within them", async () => {
  const graph = shapeOf(
    20,
    Array.from({ length: 19 }, (_, tail) => [tail, tail + 1, 2 ** 27]),
  );
  const indexed = await indexOf(graph, { mostRounds: 1 });
  expect(indexed.hierarchy.keyType).toBe("int32");
  const solver = await createSolver(indexed);
  const found = [(await solver.route(1, 20)).distance, ...(await solver.matrix([1], [20])).values];
  expect([...found, (await solver.solve(1)).distanceTo(20)]).toEqual(Array(3).fill(19 * 2 ** 27));
  await solver.close();
});

test("of many sources, those whose distances pass 32 bits go to the plain search", async () => {
  const spokes = [1, 2, 3].map((head) => [0, head, 2 ** 28]);
  const indexed = await indexOf(shapeOf(4, spokes), {});
  // With so heavy an arc, a distance of 2^28 is too near the limit.
  const solver = await createSolver(indexed.with({ hierarchy: { ...indexed.hierarchy, heaviest: 2 ** 31 - 9 } }));
  const found = [];
  for await (const { stats } of solver.solveMany([2, 1, 3])) found.push([stats.indexed, stats.maxDistance]);
  await solver.close();
  expect(found).toEqual([
    [true, 0],
    [false, 2 ** 28],
    [true, 0],
  ]);
});

test("behind a heavy arc, a path of fractions takes no detours that are each within rounding", async () => {
  const steps = Array.from({ length: 98 }, (_, at) => [
    [at + 1, at + 2, 0.125],
    [at + 1, at + 3, 0.375],
  ]).flat();
  const result = await shortestPaths(await buildIndex(shapeOf(101, [[0, 1, 1e12], ...steps])), 1);
  expect([result.stats.indexed, result.pathTo(100).length]).toEqual([true, 100]);
});

test("a whole distance past 2^53 is an error, as without an index", async () => {
  const solver = await createSolver(
    await buildIndex(shapeOf(4, bothWays([0, 1, 2].map((at) => [at, at + 1, 2 ** 52])))),
  );
  for (const asked of [() => solver.solve(1), () => solver.route(1, 4), () => solver.matrix([1], [4])]) {
    await expect(asked()).rejects.toThrow("exceeds 2^53");
  }
  await solver.close();
});

test.each(Object.keys(SHAPES))("the hostile shape %s", async (name) => {
  const graph = buildShape(name, SHAPES[name], 1000);
  await compareAnswers(graph, await buildIndex(graph), new Random(2), {}, 1);
});

test("a small rhg is contracted, and a larger one is left as it is", async () => {
  const small = await generateRhg({ nodes: 1024, threads: 1 });
  await compareAnswers(small, await buildIndex(small), new Random(4), {}, 1);
  const dense = await buildIndex(await generateRhg({ nodes: 8192, degree: 200, threads: 1 }), { threads: 1 });
  expect(usableHierarchy(dense)).toBeUndefined();
  expect((await shortestPaths(dense, 1, { verify: true })).stats.indexed).toBe(false);
});

const closeTo = (values) => Array.from(values, (value) => (value < Infinity ? expect.closeTo(value, 8) : value));

async function comparePlaces(graph, indexed, places) {
  const [plain, solver] = [await createSolver(graph), await createSolver(indexed)];
  const table = await plain.matrix(places);
  expect([...(await solver.matrix(places)).values]).toEqual(closeTo(table.values));
  for (const reverse of [false, true]) {
    const [found, expected] = await Promise.all([solver, plain].map((own) => own.solve(places[0], { reverse })));
    expect(places.map((place) => found.distanceTo(place))).toEqual(
      closeTo(places.map((to) => expected.distanceTo(to))),
    );
  }
  for (const to of places) {
    const expected = await plain.route(places[1], to);
    expect(await solver.route(places[1], to)).toEqual({ ...expected, distance: closeTo([expected.distance])[0] });
  }
  await Promise.all([plain.close(), solver.close()]);
}

test.each([
  ["whole weights", 1, undefined],
  ["whole weights and a core", 1, 2],
  ["fractions and a core", 7, 2],
])("places, with %s", async (_, divisor, mostRounds) => {
  const random = new Random(6);
  const { csr } = town(8, () => (1 + random.below(9999)) / divisor, 0.2);
  const graph = town(8, whole).with({ csr, coordinates: gridTown(8).graph.coordinates });
  const places = Array.from({ length: 9 }, () => ({ lon: 10 + random.fraction() / 150, lat: random.fraction() / 150 }));
  await comparePlaces(graph, await indexOf(graph, { mostRounds }), places);
});

describe.skipIf(!hasReferenceData)("real files", () => {
  test.each(["roads/USA-road-t.NY.gr.gz", "formats/Anaheim_net.tntp"])("%s", async (name) => {
    const graph = await loadGraph(referenceFile(name));
    const indexed = await buildIndex(graph);
    expect(coreSizeOf(usableHierarchy(indexed))).toBe(0);
    await compareAnswers(graph, indexed, new Random(7), {}, 1);
  });

  test("places on a map", async () => {
    const graph = await loadGraph(referenceFile("maps/liechtenstein.osm.pbf"));
    const places = Array.from({ length: 8 }, (_, at) => ({ lon: 9.51 + at / 400, lat: 47.1 + at / 70 }));
    await comparePlaces(graph, await buildIndex(graph), places);
  });
});
