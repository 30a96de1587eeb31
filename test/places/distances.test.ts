// Places are checked against a graph in which they are nodes.
import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { metresBetween } from "../../src/graph/geometry.js";
import { createSolver, loadGraph, shortestPaths } from "../../src/index.js";
import { bothWays, globeGraph, gridTown } from "../helpers/globe.js";
import { hasReferenceData, referenceFile } from "../helpers/reference-data.js";
import { referenceDistances } from "../helpers/reference-dijkstra.js";

const { points, edges } = gridTown(3);
const weight = fc.oneof({ weight: 4, arbitrary: fc.integer({ min: 0, max: 30 }) }, fc.constant(Infinity));
const randomTown = fc.record({
  weights: fc.tuple(...edges.map(() => fc.tuple(weight, weight))),
  // On few edges, so that many share one.
  spots: fc.array(fc.tuple(fc.constantFrom(0, 1, 5, 11), fc.integer({ min: 0, max: 8 })), {
    minLength: 1,
    maxLength: 6,
  }),
  // No distance is at the limit, where rounding would decide.
  maxDistance: fc.constantFrom(Infinity, 5.3, 21.3),
  queue: fc.constantFrom("bucket", "heap", "sequential"),
});

/** Each edge is cut into eighths, and a spot is one of the cuts. */
function prepare({ weights, spots: all, maxDistance }) {
  const spots = all.filter(([edge]) => Math.min(...weights[edge]) < Infinity);
  const nodeAt = (edge, step) => (step % 8 === 0 ? edges[edge][step / 8] : points.length + 8 * edge + step);
  const arcsOf = (steps) =>
    weights.flatMap(([there, back], edge) =>
      Array.from({ length: steps }, (_, at) => [at, at + 1].map((step) => nodeAt(edge, (8 * step) / steps)))
        .flatMap(([from, to]) => [
          [from, to, there / steps],
          [to, from, back / steps],
        ])
        .filter((arc) => arc[2] < Infinity),
    );
  const table = spots
    .map((from) => referenceDistances(points.length + 8 * edges.length, arcsOf(8), nodeAt(...from)))
    .map((row) => spots.map((to) => row[nodeAt(...to)]));
  const places = spots.map(([edge, step]) => {
    const [from, to] = edges[edge].map((node) => points[node]);
    const [lon, lat] = from.map((start, axis) => start + ((to[axis] - start) * step) / 8);
    return { lon, lat };
  });
  const limited = table.map((row) => row.map((distance) => (distance > maxDistance ? Infinity : distance)));
  return { graph: globeGraph(points, arcsOf(1)), places, table, limited };
}

const close = (distance) => (distance === Infinity ? distance : expect.closeTo(distance, 5));
const lengthOf = (line) =>
  line.reduce((sum, point, at) => sum + metresBetween(...(line[at - 1] ?? point), ...point, true), 0);

test("every question gives places the distances that they would have as nodes", () =>
  fc.assert(
    fc.asyncProperty(randomTown, async (town) => {
      const { graph, places, table, limited } = prepare(town);
      fc.pre(places.length > 0);
      const { maxDistance, queue } = town;
      const solver = await createSolver(graph, { queue, snapWithin: 1 });
      const matrix = await solver.matrix(places, places, { maxDistance, verify: true });
      expect([...matrix.values]).toEqual(limited.flat().map(close));
      const [first] = places;
      for (const reverse of [false, true]) {
        const options = { maxDistance, reverse, verify: true };
        const between = (source, at) => (reverse ? limited[at][source] : limited[source][at]);
        const sources = places.slice(0, 2);
        const nearest = await solver.nearest(sources, options);
        for (const [at, place] of places.entries()) {
          const least = Math.min(...sources.map((_, source) => between(source, at)));
          expect(nearest.distanceTo(place)).toEqual(close(least));
          if (least === Infinity) expect(nearest.nearestTo(place)).toBeNull();
          else expect(between(sources.indexOf(nearest.nearestTo(place)), at)).toEqual(close(least));
          const stopped = await solver.solve(first, { ...options, target: place });
          expect(stopped.distanceTo(place)).toEqual(close(between(0, at)));
        }
      }
      for (const [at, place] of places.entries()) {
        const { distance, coordinates } = await solver.route(first, place);
        expect(distance).toEqual(close(table[0][at]));
        const ends = distance === Infinity ? null : [first, place].map(({ lon, lat }) => [close(lon), close(lat)]);
        expect(coordinates && [coordinates[0], coordinates.at(-1)]).toEqual(ends);
      }
      await solver.close();
    }),
    { numRuns: Number(process.env.MQSSSP_CASES ?? 40) },
  ));

test("many places and few targets are solved backwards, on two threads, with the same distances", async () => {
  const solver = await createSolver(gridTown(5).graph, { threads: 2 });
  const homes = Array.from({ length: 12 }, (_, step) => ({ lon: 10.0001 + step * 0.0003, lat: -0.00002 }));
  const shop = { lon: 10.00025, lat: 0 };
  const table = await solver.matrix(homes, [shop]);
  expect([...table.values]).toEqual(homes.map(({ lon }) => close(1e4 * Math.abs(lon - shop.lon))));
  expect(table.distance({ ...homes[3] }, shop)).toBe(table.values[3]);
  const results = [];
  for await (const result of solver.solveMany([shop, { source: 0, target: shop }])) results.push(result);
  expect(results.map(({ source, target }) => [source, target])).toEqual([
    [shop, undefined],
    [0, shop],
  ]);
  expect([results[0].distanceTo(0), results[0].pathTo(2), results[1].pathTo(shop)]).toEqual([close(2.5), [1, 2], [0]]);
  expect(Number(results[0].stats.checksum)).toBeCloseTo(results[0].distances().reduce((sum, value) => sum + value));
  expect(() => results[1].distanceTo(homes[11])).toThrow(/stopped at its target 10.00025,0 before/);
  await solver.close();
});

describe("snapping", () => {
  const town = gridTown(4);
  /** With a car park at nodes 16 and 17, east of the town. */
  const withCarPark = (lon, ...gates) =>
    globeGraph([...town.points, [lon, 0], [lon, 0.0002]], [...bothWays([...town.edges, [16, 17, 2]]), ...gates]);
  const distanceTo = async (graph, place, options) => (await shortestPaths(graph, 0, options)).distanceTo(place);

  test("passes over an island and a one-way dead end", async () => {
    expect(await distanceTo(withCarPark(10.004), { lon: 10.004, lat: 0.0001 })).toBeCloseTo(31);
    expect(await distanceTo(withCarPark(10.004, [3, 16, 10]), { lon: 10.0039, lat: 0 })).toBe(30);
    expect(await distanceTo(withCarPark(10.004, [3, 16, 10], [16, 3, 10]), { lon: 10.0039, lat: 0 })).toBeCloseTo(39);
  });

  test("takes an island if no other road is in range", async () => {
    const result = await shortestPaths(withCarPark(10.1), { lon: 10.1, lat: 0.00005 });
    expect([result.distanceTo(17), result.distanceTo(0)]).toEqual([close(1.5), Infinity]);
  });

  test("measures the range in metres, also far north", async () => {
    const [graph, place] = [gridTown(2, 10, 60).graph, { lon: 10.011, lat: 60 }];
    expect(await distanceTo(graph, place, { snapWithin: 560 })).toBe(10);
    expect(await distanceTo(graph, place, { snapWithin: 550 })).toBe(Infinity);
    expect((await shortestPaths(graph, { lon: 11, lat: 60 })).stats.reached).toBe(0);
  });

  test("finds an edge that crosses the 180th meridian, from both sides", async () => {
    const { graph } = gridTown(2, 179.9995);
    expect(await distanceTo(graph, { lon: 179.9998, lat: -0.0001 })).toBeCloseTo(3);
    expect(await distanceTo(graph, { lon: -179.9998, lat: -0.0001 })).toBeCloseTo(7);
  });

  test("follows the bends, and joins the two directions that OSMnx lists apart", async () => {
    const shapes = {
      ofArc: Int32Array.of(0, 2, 4),
      firstBend: Int32Array.of(0, 0, 2, 4),
      x: Float64Array.of(10, 10.001, 10.001, 10),
      y: Float64Array.of(0.001, 0.001, 0.001, 0.001),
      metres: Float64Array.of(111, 333, 333),
    };
    const graph = globeGraph(
      [
        [10, 0],
        [10.001, 0],
      ],
      [
        [0, 1, 1],
        [0, 1, 30],
        [1, 0, 60],
      ],
    ).with({ shapes });
    const solver = await createSolver(graph);
    const place = { lon: 10.0005, lat: 0.0012 };
    expect(await solver.route(0, place)).toEqual({
      distance: close(15),
      path: [0],
      coordinates: [
        [10, 0],
        [10, 0.001],
        [close(10.0005), 0.001],
      ],
    });
    expect((await solver.route(place, 0)).distance).toBeCloseTo(30);
    await solver.close();
  });

  test.each([
    [{ lon: 0.001, lat: 10.001 }, /swapped/],
    [{ lon: 500_000, lat: 5_400_000 }, /not a longitude and a latitude .* projected/],
    [{ lon: "10", lat: 0 }, /lon and lat as numbers/],
    [[10, 0], /or a place as \{ lon, lat \}, not an array$/],
    [{ longitude: 10, latitude: 0 }, /not an object with the keys "longitude, latitude"$/],
  ])("refuses %j", (place, message) => expect(shortestPaths(town.graph, place)).rejects.toThrow(message));

  test("refuses a graph whose coordinates are projected", () => {
    const graph = globeGraph(
      [
        [500_000, 5e6],
        [500_100, 5e6],
      ],
      [[0, 1, 1]],
    );
    return expect(shortestPaths(graph, { lon: 9, lat: 47 })).rejects.toThrow(/not longitudes and latitudes/);
  });
});

describe.skipIf(!hasReferenceData)("real maps", () => {
  const maps = ["liechtenstein.osm.pbf", "north-bayreuth.osm.pbf", "rnv.osm.pbf", "gothenburg.geojson.gz"];
  test.each(maps)(
    "the 100 trips on %s have the right lengths, and so have their lines",
    async (name) => {
      const graph = await loadGraph(referenceFile(`maps/${name}`), name.endsWith("pbf") ? { weight: "length" } : {});
      const solver = await createSolver(graph, { threads: 1 });
      const rows = readFileSync(referenceFile(`maps/${name.split(".")[0]}-trips.csv`), "utf8")
        .trim()
        .split("\n")
        .slice(1);
      expect(rows).toHaveLength(100);
      for (const [lon, lat, toLon, toLat, metres] of rows.map((row) => row.split(",").map(Number))) {
        const { distance, coordinates } = await solver.route({ lon, lat }, { lon: toLon, lat: toLat });
        expect([distance, lengthOf(coordinates)]).toEqual(Array(2).fill(expect.closeTo(metres, 0)));
      }
      await solver.close();
    },
    120_000,
  );
});
