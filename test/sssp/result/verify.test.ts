import { expect, test } from "vitest";
import { Distances } from "../../../src/sssp/result/distances.js";
import { verifyDistances } from "../../../src/sssp/result/verify.js";
import { graphOf } from "../../helpers/graphs.js";

// Nodes 2 and 3 form a cycle of weight zero, and so do the unreachable 4 and 5.
const graph = graphOf(6, [
  [0, 1, 4],
  [1, 2, 3],
  [0, 2, 9],
  [2, 3, 0],
  [3, 2, 0],
  [4, 5, 0],
  [5, 4, 0],
]);
const listed = (values) => new Distances(6, Float64Array.from(values), Int32Array.from(values.keys()));
const verify = (distances, bound = Infinity) => verifyDistances(graph, { sources: [0] }, listed(distances), bound);

test("every source must be at 0, and no path may pass through a zone", () => {
  expect(() => verifyDistances(graph, { sources: [0, 2] }, listed([0, 4, 0, 0]), Infinity)).not.toThrow();
  expect(() => verifyDistances(graph, { sources: [0, 2] }, listed([0, 4, 7, 7]), Infinity)).toThrow(
    /node 2 .* it is the source/,
  );
  const zoned = graph.with({ zoneCount: 2 });
  expect(() => verifyDistances(zoned, { sources: [0] }, listed([0, 4, 9, 9]), Infinity)).not.toThrow();
  expect(() => verifyDistances(zoned, { sources: [0] }, listed([0, 4, 7, 7]), Infinity)).toThrow(
    /node 2 has distance 7, but no path/,
  );
});

test("right distances pass, also those of a search that stopped early", () => {
  expect(() => verify([0, 4, 7, 7])).not.toThrow();
  expect(() => verify([0, 4], 6)).not.toThrow();
});

test.each([
  ["a source that is not at 0", [1, 5, 8, 8], /node 0 has distance 1, but it is the source/],
  ["a distance that is too large", [0, 4, 9, 9], /node 2 has distance 9, but the arc from 1 gives 7/],
  ["a reachable node left out", [0, 4, 7], /node 3 has distance Infinity/],
  ["a cycle that vouches for its own small distance", [0, 4, 5, 5], /node 2 has distance 5, but no path/],
  ["an unreachable cycle with a distance", [0, 4, 7, 7, 1, 1], /node 4 has distance 1, but no path/],
  ["a distance that is no number", [0, 4, 7, Number.NaN], /node 3 has distance NaN/],
])("%s fails", (_fault, distances, message) => {
  expect(() => verify(distances)).toThrow(message);
});
