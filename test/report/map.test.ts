import { decode } from "fast-png";
import { expect, it } from "vitest";
import { coordinatesOf } from "../../src/graph/geometry.js";
import { BACKGROUND, BY_DISTANCE, distanceColour, REGION_COLOURS, ROUTE, TEXT } from "../../src/report/map/colours.js";
import { LEGEND_HEIGHT } from "../../src/report/map/marks.js";
import { fitProjection } from "../../src/report/map/projection.js";
import { drawMap, projectionOf } from "../../src/report/map.js";
import { graphOf } from "../helpers/graphs.js";

const coordinatesAt = (places, origin) =>
  coordinatesOf(
    Float64Array.from(places, ([x]) => x),
    Float64Array.from(places, ([, y]) => y),
    origin,
  );

/** Draws a path through the places from the first, and decodes the picture. */
function drawPath(places, distances, route = undefined, more = {}) {
  const { sources = [0], nearestAt = () => 0, names = [], limit = 0, unit, ...parts } = more;
  const arcs = places.slice(1).map((_, tail) => [tail, tail + 1, 1]);
  const graph = graphOf(places.length, arcs).with({ coordinates: coordinatesAt(places), ...parts });
  const catchment = {
    graph,
    sources,
    limit,
    reverse: false,
    distanceAt: (node) => distances[node],
    sourceAt: nearestAt,
  };
  const input = {
    catchment,
    unit,
    names: sources.map((_, at) => names[at] ?? ""),
    route: route?.flatMap((node) => places[node]),
  };
  const { width, height, data, palette } = decode(drawMap(input));
  const projection = projectionOf(input);
  const [column, row] = [(node) => projection.column(places[node][0]), (node) => projection.row(places[node][1])];
  const between = (from, to) =>
    palette[data[Math.round((row(from) + row(to)) / 2) * width + Math.round((column(from) + column(to)) / 2)]];
  const legendStart = (height - LEGEND_HEIGHT) * width;
  return {
    between,
    metresPerPixel: projection.metresPerPixel,
    picture: Buffer.from(data).toString("latin1"),
    colourAt: (x, y) => palette[data[Math.round(projection.row(y)) * width + Math.round(projection.column(x))]],
    at: (node) => between(node, node),
    mapColours: [...new Set(data.subarray(0, legendStart))].map((entry) => palette[entry]),
    legend: data.subarray(legendStart).join(),
  };
}

const isGrey = (colour) => Math.max(...colour) - Math.min(...colour) < 10 && colour[0] > 50;
const luminance = ([red, green, blue]) => 0.21 * red ** 2.2 + 0.72 * green ** 2.2 + 0.07 * blue ** 2.2;
const ZIGZAG = [0, 1, 2, 3, 4].map((step) => [2 * step, step % 2]);

it("colours nodes and arcs by distance, and what was not reached in grey", () => {
  const map = drawPath([...ZIGZAG.slice(0, 3), [3, 0.2], [1, 0.2]], [0, 10, 40, Infinity, Infinity]);
  expect([map.at(0), map.at(1), map.at(2)]).toEqual([TEXT, distanceColour(0.25), distanceColour(1)]);
  expect(luminance(map.between(0, 1))).toBeGreaterThan(luminance(map.between(1, 2)));
  expect([map.between(0, 1), map.between(1, 2), map.between(2, 3), map.between(3, 4)].map(isGrey)).toEqual([
    false,
    false,
    true,
    true,
  ]);
  expect(map.between(0, 2)).toEqual(BACKGROUND);
});

it("draws the route and its end, and nothing beyond it", () => {
  const map = drawPath(ZIGZAG, [0, 1, 2, 3, 4], [0, 1, 2]);
  expect([map.at(0), map.between(0, 1), map.between(1, 2), map.at(2)]).toEqual([TEXT, ROUTE, ROUTE, ROUTE]);
  expect(map.between(2, 3)).not.toEqual(ROUTE);
});

it("colours regions by their source, with no colour in between", () => {
  const nearestAt = (node) => [0, 0, 1, 1, 1][node];
  const map = drawPath(ZIGZAG, [0, 1, 2, 1, 0], undefined, { sources: [0, 4], nearestAt });
  expect([0, 1, 2, 3, 4].map(map.at)).toEqual([TEXT, REGION_COLOURS[0], REGION_COLOURS[1], REGION_COLOURS[1], TEXT]);
});

it("gives neighbouring regions different colours, also where there are more regions than colours", () => {
  const order = [1, 13, 25, ...Array.from({ length: 30 }, (_, place) => place).filter((place) => place % 12 !== 1)];
  const places = order.map((_, node) => [node, node % 2]);
  const map = drawPath(places, Array(30).fill(1), undefined, {
    sources: Array(30).fill(29),
    nearestAt: (node) => order[node],
  });
  for (let node = 1; node < 28; node++) expect(map.at(node)).not.toEqual(map.at(node - 1));
});

it("zooms to what was reached, and cuts the colour at the limit", () => {
  const places = [
    [9, 47],
    [9.01, 47.01],
    [9.02, 47],
    [12, 48],
  ];
  const map = drawPath(places, [0, 1, Infinity, Infinity], undefined, { limit: 1.5 });
  expect(map.between(0, 1)[0]).toBeGreaterThan(map.between(0, 1)[2] + 30);
  expect(map.metresPerPixel).toBeLessThan(2);
  const [before, after] = [0.48, 0.52].map((share) => map.colourAt(9.01 + share / 100, 47.01 - share / 100));
  expect([before, after].map(([red, , blue]) => blue > red + 30)).toEqual([true, false]);
  expect(after).not.toEqual(BACKGROUND);
});

it("draws an edge along its bends", () => {
  const [x, y, metres] = [9.005, 47.005, 1].map((value) => Float64Array.of(value));
  const shapes = { ofArc: Int32Array.of(0), firstBend: Int32Array.of(0, 1), x, y, metres };
  const map = drawPath(
    [
      [9, 47],
      [9.01, 47],
    ],
    [0, 1],
    undefined,
    { shapes },
  );
  expect(map.colourAt(9.0025, 47.0025)).not.toEqual(BACKGROUND);
  expect(map.between(0, 1)).toEqual(BACKGROUND);
});

it("writes the sources' names and the credit, in any script", () => {
  const pictureOf = (more) => drawPath(ZIGZAG, [0, 1, 2, 3, 4], undefined, more).picture;
  const choices = [{}, { names: ["Łódź"] }, { names: ["東京"] }, { credit: "© OpenStreetMap contributors" }];
  const pictures = choices.map(pictureOf);
  expect(new Set(pictures).size).toBe(4);
  expect(pictures[1] === pictureOf({ names: ["LODZ"] })).toBe(true);
  expect(pictures[1] === pictureOf({ names: ['="Łódź"!'] })).toBe(true);
});

it("names the unit in the legend", () => {
  const legends = [undefined, "min", "km"].map((unit) => drawPath(ZIGZAG, [0, 1, 2, 3, 4], undefined, { unit }).legend);
  expect(new Set(legends).size).toBe(3);
});

it("smooths a slanted arc with several shades", () => {
  const { mapColours } = drawPath(
    [
      [0, 0],
      [7, 1],
    ],
    [0, 0],
  );
  expect(mapColours.filter(([red, , blue]) => red > blue + 10).length).toBeGreaterThanOrEqual(4);
});

it("has a colour scale that darkens all the way, in a palette of one byte", () => {
  const steps = Array.from({ length: 21 }, (_, step) => luminance(distanceColour(step / 20)));
  expect(steps.every((value, step) => step === 0 || value < steps[step - 1])).toBe(true);
  expect(BY_DISTANCE.palette.length).toBeLessThanOrEqual(256);
});

it("writes the greatest distance in the legend, of any size", () => {
  const greatest = [0, 5e-324, 0.00125, 0.5, 1234567, 987654320, 2 ** 53, Number.MAX_VALUE];
  const legends = greatest.map((distance) => drawPath(ZIGZAG.slice(0, 2), [0, distance]).legend);
  expect(new Set(legends).size).toBe(greatest.length);
});

it.each([
  ["a degree each way at 60° north", [10e6, 59.5e6], [11e6, 60.5e6], 0.5],
  ["a degree each way at 60° south", [-70e6, -60.5e6], [-69e6, -59.5e6], 0.5],
  ["the same in degrees", [10, 59.5], [11, 60.5], 0.5],
  ["a degree across the 180th meridian", [179.5, 59.5], [-179.5, 60.5], 0.5],
  ["a small plane", [0, 0], [300, 100], 3],
  ["metres on a national grid", [500_000, 5_400_000], [520_000, 5_410_000], 2],
  ["numbers too large for degrees", [0, 1e8], [1e8, 2e8], 1],
  ["large fractions", [0.5, 6e7], [1e6 + 0.5, 6.1e7], 1],
])("keeps the shape of %s, with north up", (_, southWest, northEast, aspect) => {
  const coordinates = coordinatesAt([southWest, northEast]);
  const { x, y } = coordinates;
  const { column, row } = fitProjection((visit) => x.forEach((_, node) => void visit(x[node], y[node])), coordinates);
  expect((column(x[1]) - column(x[0])) / (row(y[0]) - row(y[1]))).toBeCloseTo(aspect, 1);
});

it.each([
  ["one node", [[5, 5]]],
  [
    "nodes in one place",
    [
      [1, 1],
      [1, 1],
    ],
  ],
  [
    "a horizontal line",
    [
      [0, 3],
      [9, 3],
    ],
  ],
  [
    "a vertical line",
    [
      [3, 0],
      [3, 9],
    ],
  ],
  [
    "the widest coordinates",
    [
      [-1.7e308, -1.7e308],
      [1.7e308, 1e307],
    ],
  ],
  [
    "the narrowest coordinates",
    [
      [0, 0],
      [1e-320, 0],
    ],
  ],
  [
    "a node without coordinates",
    [
      [0, 0],
      [Number.NaN, Number.NaN],
      [4, 1],
    ],
  ],
])("shows the source of %s", (_, places) => {
  const nodes = [...places.keys()];
  expect(drawPath(places, nodes, nodes).at(0)).toEqual(TEXT);
});

it("leaves the map empty if no node has coordinates", () => {
  expect(drawPath([[Number.NaN, Number.NaN]], [0]).mapColours).toEqual([BACKGROUND]);
});

it("shows arcs far shorter than a pixel", () => {
  const places = Array.from({ length: 50_000 }, (_, node) => [node, 0]);
  expect(drawPath(places, [...places.keys()]).at(25_600)).not.toEqual(BACKGROUND);
});
