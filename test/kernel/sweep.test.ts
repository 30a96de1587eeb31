import { describe, expect, test } from "vitest";
import { generateRhg, shortestPaths } from "../../src/index.js";
import { arcsOf, graphOf } from "../helpers/graphs.js";

const NODES = 4000;
const rhg = await generateRhg({ nodes: NODES, degree: 10 });
const ARCS = arcsOf(rhg).map(([tail, head, weight]) => [tail - 1, head - 1, weight]);

const reweighted = (weightOf) =>
  graphOf(
    NODES,
    ARCS.map(([tail, head, weight]) => [tail, head, weightOf(weight, tail, head)]),
  );

/** The stats of a search that must give sequential Dijkstra's distances, bit for bit. */
async function solveExactly(graph, source, { target, maxDistance, ...options }) {
  const [expected, found] = await Promise.all(
    [{ queue: "sequential" }, options].map((each) => shortestPaths(graph, source, { target, maxDistance, ...each })),
  );
  expect(found.distances()).toEqual(expected.distances());
  expect(found.stats.checksum).toBe(expected.stats.checksum);
  return found.stats;
}

describe.each(["wasm", "js"])("in the %s build", (kernel) => {
  test.each([
    ["whole weights", (weight) => weight, "int32"],
    ["fractions", (weight) => weight / 7, "float64"],
    ["unit weights", () => 1, "int32"],
    ["some zero weights", (weight) => (weight % 200 === 0 ? 0 : weight), "int32"],
    ["distances past 32 bits", (weight) => 700 * weight, "float64"],
  ])("a graph with hubs and %s is swept, exactly", async (_weights, weightOf, distanceType) => {
    const graph = reweighted(weightOf);
    for (const [source, threads] of [[0], [1234], [77, 2]]) {
      const stats = await solveExactly(graph, source, { kernel, threads });
      expect(stats).toMatchObject({ kernel, distanceType });
      expect(stats.swept).toBeGreaterThan(NODES / 4);
      expect(stats.extracted + stats.swept).toBeGreaterThanOrEqual(stats.reached);
    }
  });

  test("a swept node passes on an offer that is better by a rounding step alone", async () => {
    // 0.9 - 0.2 is 0.7, and yet 0.7 + 0.2 is less than 0.9. The scale puts these nodes last, and rounds alike.
    const [end, middle, start] = [NODES, NODES + 1, NODES + 2];
    const edges = [
      [0, start, 0.35],
      [start, middle, 0.35],
      [middle, end, 0.2],
      [0, end, 0.9],
    ];
    const detour = edges.flatMap(([from, to, weight]) => [
      [from, to, weight * 2 ** 40],
      [to, from, weight * 2 ** 40],
    ]);
    expect((await solveExactly(graphOf(NODES + 3, [...ARCS, ...detour]), 0, { kernel })).swept).toBeGreaterThan(0);
  });

  const [[tail, head]] = ARCS.slice(-1);
  const changingOne = (change) => (weight, from, to) => (from === tail && to === head ? change(weight) : weight);
  test.each([
    ["one arc has no reverse", () => graphOf(NODES, ARCS.slice(0, -1))],
    ["one arc is there twice", () => graphOf(NODES, [...ARCS, ARCS[0]])],
    ["one weight differs from its reverse's", () => reweighted(changingOne((weight) => weight - 1))],
    ["one weight differs in its last bit", () => reweighted(changingOne((weight) => weight * (1 + 2 ** -52)))],
    ["one-way arcs form a ring", () => graphOf(NODES, [...ARCS, [5, 6, 1], [6, 7, 1], [7, 5, 1]])],
  ])("there is no sweep if %s", async (_flaw, build) => {
    expect(await solveExactly(build(), 0, { kernel })).toMatchObject({ swept: 0 });
  });
});

test.each([{ sweep: false }, { target: 2000 }, { maxDistance: 1e7 }, { queue: "heap" }, { queue: "capq" }])(
  "there is no sweep with %j",
  async (options) => {
    const { swept, extracted, reached } = await solveExactly(rhg, 1, options);
    expect(swept).toBe(0);
    expect(extracted).toBeGreaterThanOrEqual(reached);
  },
);
