import { expect, test } from "vitest";
import { createSolver } from "../../src/index.js";
import { areaFeatures, streetFeatures } from "../../src/report/catchment.js";
import { lineGeometry } from "../../src/report/geojson.js";
import { bothWays, globeGraph, gridTown } from "../helpers/globe.js";

const placeAt = (name, lon, lat) => ({ lon, lat, toString: () => name });

async function featuresOf(find, graph, sources, options) {
  const solver = await createSolver(graph);
  const result = await solver.nearest(sources, options).finally(() => solver.close());
  return [...find(result)].map(({ properties, geometry }) => ({ ...properties, ...JSON.parse(geometry) }));
}

/** On a road along the equator, as "source: from to" in thousandths of a degree, and then the two distances. */
async function streetsOf(arcs, sources, options, nodeCount = 4) {
  const graph = globeGraph(
    Array.from({ length: nodeCount }, (_, step) => [step / 1000, 0]),
    arcs,
  );
  const streets = await featuresOf(streetFeatures, graph, sources, options);
  const numbers = ({ coordinates, start, distance }) => [...coordinates.map(([lon]) => 1000 * lon), start, distance];
  return streets
    .map(
      (street) =>
        `${street.nearest}: ${numbers(street)
          .map((value) => +value.toFixed(4))
          .join(" ")}`,
    )
    .sort();
}

const ROAD = [
  [0, 1, 10],
  [1, 2, 10],
  [2, 3, 10],
];

test("streets are cut at the limit, also where the search reaches no node", async () => {
  expect(await streetsOf(bothWays(ROAD), [0], { maxDistance: 15 })).toEqual(["0: 0 1 0 10", "0: 1 1.5 10 15"]);
  expect(await streetsOf(bothWays(ROAD), [0], { maxDistance: 10 })).toEqual(["0: 0 1 0 10"]);
  const middle = [placeAt("A", 0.0015, 0)];
  expect(await streetsOf(bothWays(ROAD), middle, { maxDistance: 2 })).toEqual(["A: 1.5 1.3 0 2", "A: 1.5 1.7 0 2"]);
});

// Among many nodes, the few that were reached are listed.
test.each([4, 100])("one-way streets are reached one way, and in reverse the other, among %d nodes", async (count) => {
  const middle = [placeAt("A", 0.0015, 0)];
  expect(await streetsOf(ROAD, middle, { maxDistance: 7 }, count)).toEqual(["A: 1.5 2 0 5", "A: 2 2.2 5 7"]);
  expect(await streetsOf(ROAD, middle, { maxDistance: 7, reverse: true }, count)).toEqual([
    "A: 1 0.8 5 7",
    "A: 1.5 1 0 5",
  ]);
});

test("a street is found from its higher end, where the reached nodes are listed", async () =>
  expect(await streetsOf(bothWays(ROAD), [3], { maxDistance: 5 }, 100)).toEqual(["3: 3 2.5 0 5"]));

test("sources share a street at the point that both reach together", async () => {
  const uphill = [
    [0, 1, 30],
    [1, 0, 10],
  ];
  expect(await streetsOf(uphill, [0, 1])).toEqual(["0: 0 0.25 0 7.5", "1: 1 0.25 0 7.5"]);
  expect(await streetsOf(bothWays(ROAD.slice(0, 1)), [placeAt("A", 0.0008, 0), placeAt("B", 0.0002, 0)])).toEqual([
    "A: 0.8 0.5 0 3",
    "A: 0.8 1 0 2",
    "B: 0.2 0 0 2",
    "B: 0.2 0.5 0 3",
  ]);
});

test.each([
  [
    [170, 0, -170, 10],
    [
      [
        [170, 0],
        [180, 5],
      ],
      [
        [-180, 5],
        [-170, 10],
      ],
    ],
  ],
  [
    [-179, 0, -180, 1, 179, 2],
    [
      [
        [-179, 0],
        [-180, 1],
      ],
      [
        [180, 1],
        [179, 2],
      ],
    ],
  ],
  [
    [179, 0, -180, 1],
    [
      [179, 0],
      [180, 1],
    ],
  ],
  [
    [180, 0, -179, 1],
    [
      [-180, 0],
      [-179, 1],
    ],
  ],
])("the line %j is cut at the 180th meridian", (line, coordinates) =>
  expect(JSON.parse(lineGeometry(line)).coordinates).toEqual(coordinates),
);

const sidesOf = (ring) => ring.slice(1).map((point, at) => [ring[at], point]);
const areaOf = (ring) => sidesOf(ring).reduce((sum, [[x1, y1], [x2, y2]]) => sum + ((x1 - x2) * (y1 + y2)) / 2, 0);

function contains({ coordinates }, [x, y]) {
  const isCrossed = ([[x1, y1], [x2, y2]]) => y1 > y !== y2 > y && x < x1 + ((y - y1) * (x2 - x1)) / (y2 - y1);
  return coordinates.flat().flatMap(sidesOf).filter(isCrossed).length % 2 === 1;
}

function expectSound({ coordinates }) {
  const rings = coordinates.flat();
  expect(rings.map((ring) => ring.at(-1))).toEqual(rings.map((ring) => ring[0]));
  expect(coordinates.flatMap((polygon) => polygon.filter((ring, at) => areaOf(ring) > 0 !== (at === 0)))).toEqual([]);
  const points = rings.flatMap((ring) => ring.slice(1));
  expect(new Set(points.map(String)).size).toBe(points.length);
  expect(rings.flatMap(sidesOf).filter(([[x1], [x2]]) => Math.abs(x1 - x2) > 1 || Math.abs(x1) > 180)).toEqual([]);
}

test.each([10, 179.9965])(
  "from longitude %d, an area holds just the nodes within its limit that are its source's",
  async (west) => {
    const { graph, points } = gridTown(8, west, -17);
    const steps = (one, other) => Math.abs((one % 8) - (other % 8)) + Math.abs((one >> 3) - (other >> 3));
    const areas = await featuresOf((result) => areaFeatures(result, [15, 45]), graph, [10, 29], { maxDistance: 45 });
    expect(areas.map(({ source, limit }) => `${source} ${limit}`)).toEqual(["10 15", "10 45", "29 15", "29 45"]);
    for (const area of areas) {
      expectSound(area);
      const [own, other] = area.source === "10" ? [10, 29] : [29, 10];
      const expected = points.map(
        (_, node) => 10 * steps(own, node) <= area.limit && steps(own, node) < steps(other, node),
      );
      expect(points.map((point) => contains(area, point))).toEqual(expected);
    }
  },
);

test("a ring road gives an area with a hole, and a place off the map none", async () => {
  const corners = [
    [0, 0],
    [0.01, 0],
    [0.01, 0.01],
    [0, 0.01],
  ];
  const graph = globeGraph(corners, bothWays(corners.map((_, node) => [node, (node + 1) % 4, 1])));
  const [ring, none] = await featuresOf((result) => areaFeatures(result, [2]), graph, [0, placeAt("far", 5, 5)]);
  expectSound(ring);
  expect(ring.coordinates.map((polygon) => polygon.length)).toEqual([2]);
  expect([0.0004, 0.0005].map((gap) => contains(ring, [0.005, -gap]))).toEqual([true, false]);
  expect(none).toEqual({ source: "far", limit: 2 });
});
