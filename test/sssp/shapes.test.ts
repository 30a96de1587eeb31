import { expect, test } from "vitest";
import { shortestPaths } from "../../dist/index.js";
import { buildShape, SHAPES } from "../../scripts/benchmark/shapes.mjs";

const CASES = Object.keys(SHAPES).flatMap((name) => [2000, 100_000].map((size) => [name, size]));

test.each(CASES)("on %s of size %i, the default extracts at most twice what Dijkstra does", async (name, size) => {
  const graph = buildShape(name, SHAPES[name], size);
  const exact = (await shortestPaths(graph, 1, { queue: "sequential" })).stats;
  expect(exact.extracted).toBe(exact.reached);
  for (const threads of [undefined, 2]) {
    const { checksum, extracted } = (await shortestPaths(graph, 1, { threads })).stats;
    expect(checksum).toBe(exact.checksum);
    expect(extracted).toBeLessThanOrEqual(2 * exact.extracted);
  }
});

test("an early stop drops a large frontier without popping it", async () => {
  const { stats } = await shortestPaths(buildShape("star", SHAPES.star, 50_000), 1, { maxDistance: 0 });
  expect(stats.reached).toBe(1);
  expect(stats.stale).toBeLessThan(1000);
});
