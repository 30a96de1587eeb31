import { expect, test } from "vitest";
import { describeGraph } from "../../src/graph/describe.js";
import { graphOf } from "../helpers/graphs.js";

test("counts what a graph has", () => {
  expect(
    describeGraph(
      graphOf(4, [
        [0, 1, 2],
        [0, 2, 0],
        [0, 1, 4.5],
        [1, 1, 1.5],
      ]),
    ),
  ).toEqual({
    graph: "test graph",
    nodes: 4,
    arcs: 4,
    firstNode: 0,
    integerWeights: false,
    minWeight: 0,
    meanWeight: 2,
    maxWeight: 4.5,
    zeroWeightArcs: 1,
    minOutDegree: 0,
    meanOutDegree: 1,
    maxOutDegree: 3,
    maxInDegree: 3,
    isolatedNodes: 1,
    loops: 1,
    parallelArcs: 1,
    memoryBytes: 68,
  });
});

test("an empty graph has no extremes", () => {
  expect(describeGraph(graphOf(0, []))).toMatchObject({ firstNode: null, minWeight: null, meanOutDegree: null });
});
