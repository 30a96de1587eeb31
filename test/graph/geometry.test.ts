import { expect, test } from "vitest";
import { loadGraph } from "../../src/formats/load.js";
import { arcMetres, arcPoints, metresBetween, withCoordinates } from "../../src/graph/geometry.js";
import { bentGraph, plane } from "../helpers/bent-graph.js";
import { scratchFile } from "../helpers/scratch.js";

function linesOf(graph) {
  const { firstOut } = graph.csr;
  return Array.from({ length: graph.arcCount }, (_, arc) => {
    const tail = firstOut.findLastIndex((first) => first <= arc);
    return `${arcPoints(graph, tail, arc).join(" ")}: ${arcMetres(graph, tail, arc)}`;
  });
}

const [STRAIGHT, THERE, BACK] = ["0 0 9 0: 9", "0 0 3 4 6 4 9 0: 13", "9 0 6 4 3 4 0 0: 13"];

test("each arc finds its own shape, in its own direction, also in derived graphs", () => {
  expect(linesOf(bentGraph())).toEqual([STRAIGHT, THERE, BACK]);
  expect(linesOf(bentGraph().reversed())).toEqual([THERE, "9 0 0 0: 9", BACK]);
  const closed = bentGraph().withWeights((_from, _to, weight) => (weight === 1 ? Infinity : 1));
  expect([linesOf(closed), closed.unit, closed.credit]).toEqual([[THERE, BACK], undefined, "someone"]);
});

test("new coordinates keep the shapes only if the nodes stay where they were", () => {
  expect(linesOf(withCoordinates(bentGraph(), plane([0, 9], [0, 0])))[1]).toBe(THERE);
  expect(linesOf(withCoordinates(bentGraph(), plane([0, 20], [0, 0])))[1]).toBe("0 0 20 0: 20");
});

test("a degree of a great circle has 111,195 metres, across the 180th meridian too", () => {
  expect(metresBetween(9, 47, 9, 48, true)).toBeCloseTo(111_195.08, 2);
  expect(metresBetween(179.5, 0, -179.5, 0, true)).toBeCloseTo(111_195.08, 2);
  expect(metresBetween(0, 60, 180, 60, true)).toBeCloseTo(60 * 111_195.08, 0);
});

test.each([
  ["p aux sp co 2\nv 1 9500000 47100000\nv 2 9600000 4720000\n", [9.5, 9.6], true],
  ["id,lon,lat\n1,9.5,47.1\n2,9.6,47.2\n", [9.5, 9.6], true],
  ["id,x,y\n1,500000,5400000\n2,500100,5400000\n", [500000, 500100], false],
])("loadGraph takes the coordinates %j", async (text, x, isDegrees) => {
  const options = { coordinates: scratchFile("nodes", text) };
  const { coordinates } = await loadGraph(scratchFile("g.gr", "p sp 2 1\na 1 2 3\n"), options);
  expect([[...coordinates.x], coordinates.isDegrees]).toEqual([x, isDegrees]);
});
