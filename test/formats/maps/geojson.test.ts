import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { edgeIdsOf } from "../../helpers/edge-ids.js";
import { expectRefusal, linesOf, placesOf, read, rounded, spelled } from "../helpers.js";

/** "0 0,1 0" is a line of a thousandth of a degree, which is 111.2 m. */
const positions = (text) => text.split(",").map((point) => point.split(" ").map((value) => value / 1000));
const feature = (geometry, properties = {}) => ({ type: "Feature", properties, geometry });
const line = (text, properties) => feature({ type: "LineString", coordinates: positions(text) }, properties);
const collection = (features, more) => JSON.stringify({ type: "FeatureCollection", ...more, features }, null, 1);
const load = (features, options, more) => read("lines", collection(features, more), options);

const TEE = [line("0 0,1 0,2 0,2 1"), line("1.00001 0 35,1 1 36")];
const TEE_ARCS = "1>2:111 2>1:111 2>3:222 2>4:111 3>2:222 4>2:111";

test.each([
  ["a collection", collection(TEE)],
  ["a layer called edges", collection(TEE, { name: "edges", links: [] })],
  ["gzip", gzipSync(collection(TEE))],
  ["sorted keys", JSON.stringify({ features: TEE, type: "FeatureCollection" })],
  ["a list", JSON.stringify(TEE)],
  ["a feature on each line", TEE.map((each) => `${JSON.stringify(each)}\r\n`).join("")],
  ["a sequence", TEE.map((each) => `\x1e${JSON.stringify(each)}\n`).join("")],
  [
    "one feature",
    JSON.stringify(feature({ type: "GeometryCollection", geometries: TEE.map((each) => each.geometry) })),
  ],
  [
    "a geometry",
    JSON.stringify({ type: "MultiLineString", coordinates: TEE.map((each) => each.geometry.coordinates) }),
  ],
])("lines in %s join where they share a point, at any height", async (_, content) => {
  const loaded = await read("lines.json", content);
  expect([rounded(loaded), loaded.notices, loaded.graph.unit]).toEqual([TEE_ARCS, "", "metres"]);
  expect(linesOf(loaded.graph)[4]).toBe("0.002 0.001 0.002 0 0.001 0");
});

test("lines that merely cross do not join, and other geometries are skipped", async () => {
  const others = [feature({ type: "Point", coordinates: [0, 0] }), feature(null)];
  const loaded = await load([line("0 0,2 0"), line("1 -1,1 1"), ...others]);
  expect(rounded(loaded)).toBe("1>2:222 2>1:222 3>4:222 4>3:222");
  expect(loaded.notices).toMatch(/skipped: 1 Point, 1 without a geometry$/);
});

test.each([
  [{ oneway: true }, "1>2"],
  [{ ONEWAY: "TF" }, "2>1"],
  [{ oneway: null }, "1>2 2>1"],
  [{ highway: "motorway" }, "1>2"],
  [{ junction: "roundabout" }, "1>2"],
  [{ highway: "motorway", oneway: "no" }, "1>2 2>1"],
  [{ highway: "road", oneway: "yes;no" }, "1>2 2>1"],
  [{ highway: "road", oneway: "reversible" }, ""],
  [{ oneway: "reversible" }, ""],
  [{ tags: { highway: "road", oneway: "-1" } }, "2>1"],
  [{ oneway: "no", tags: { oneway: "yes" } }, "1>2 2>1"],
  [{ highway: "road", other_tags: '"bus:oneway"=>"no","oneway"=>"yes"' }, "1>2"],
  [{ highway: "road", other_tags: '"junction"=>"roundabout"' }, "1>2"],
  [{ cost: -1, reverse_cost: 4 }, "2>1"],
])("the properties %j give the directions", async (properties, arcs) => {
  expect(spelled(await load([line("0 0,1 0", properties)])).replace(/:\S+/g, "")).toBe(arcs);
});

test("a direction counts even if it first comes after many features with many other properties", async () => {
  const many = Array.from({ length: 400 }, (_, at) => line(`${at} 1,${at} 2`, { [`tag${at}`]: "x" }));
  expect((await load([...many, line("0 0,1 0", { oneway: "yes" })])).arcs).toHaveLength(801);
});

test("a river among roads is used, with a notice", async () => {
  const { arcs, notices } = await load([line("0 0,1 0", { highway: "road" }), line("1 0,2 0", { waterway: "river" })]);
  expect([arcs.length, notices]).toEqual([4, expect.stringMatching(/even those without "highway": 1/)]);
});

test("a property is shared out by length, and names the edges", async () => {
  const features = [
    line("0 0,1 0,4 0", { time: 8, back: 4, id: "a" }),
    line("1 0,1 1", { time: 0.7, back: -1, id: "b" }),
  ];
  const loaded = await load(features, { weight: "time", reverseWeight: "back", edgeId: "id" });
  expect([rounded(loaded), loaded.arcs[3][2], loaded.graph.unit]).toEqual([
    "1>2:2 2>1:1 2>3:6 2>4:1 3>2:3",
    0.7,
    undefined,
  ]);
  expect(edgeIdsOf(loaded.graph).join("")).toBe("aaaba");
});

test("the weight length is a property only if most lines have it", async () => {
  const lines = (...lengths) => lengths.map((length, at) => line(`${at} 0,${at + 1} 0`, { length, oneway: "yes" }));
  expect(rounded(await load(lines(7, 8), { weight: "length" }))).toBe("1>2:7 2>3:8");
  expect(rounded(await load(lines(7, null, null), { weight: "length" }))).toBe("1>2:111 2>3:111 3>4:111");
});

test("projected coordinates are never taken for degrees, and Web Mercator is undone", async () => {
  const crs = (code) => ({ crs: { type: "name", properties: { name: `urn:ogc:def:crs:EPSG::${code}` } } });
  const metres = (...coordinates) => [feature({ type: "LineString", coordinates })];
  for (const [east, more] of [[500_000], [0, crs(32632)]]) {
    const loaded = await load(metres([east, 0], [east + 30, 40]), {}, more);
    expect([spelled(loaded), loaded.graph.coordinates.isDegrees]).toEqual(["1>2:50 2>1:50", false]);
    expect(loaded.notices).toMatch(/lengths are in their unit/);
  }
  const oslo = await load(metres([0, 8399737.89], [1000, 8399737.89]), {}, crs(3857));
  expect([rounded(oslo), placesOf(oslo)]).toEqual(["1>2:499 2>1:499", "0,60 0.0089832,60"]);
});

test("a line that was cut at the 180th meridian is whole again", async () => {
  expect(rounded(await load([line("179999 0,180000 0"), line("-180000 0,-179999 0")]))).toBe(
    "1>2:111 2>1:111 2>3:111 3>2:111",
  );
});

test("features that name their ends are rows with a shape", async () => {
  const features = (more) => [line("0 0,1 0,1 1", { u: 7, v: 3, ...more }), line("1 1,2 1", { u: 3, v: 5, ...more })];
  const loaded = await load(features({ length: 4.5 }));
  expect([spelled(loaded), linesOf(loaded.graph)[0]]).toEqual(["7>3:4.5 3>5:4.5", "0 0 0.001 0 0.001 0.001"]);
  expect(rounded(await load(features({ oneway: false })))).toBe("7>3:222 3>5:111 3>7:222 5>3:111");
});

test("names that do not follow the lines are not their ends", async () => {
  const loaded = await load([line("0 0,1 0", { from: 1, to: 9 }), line("5 0,6 0", { from: 1, to: 15 })]);
  expect([loaded.ids, loaded.notices]).toEqual([[1, 2, 3, 4], expect.stringMatching(/if "from" and "to" name/)]);
});

test("a graph whose attributes hold GeoJSON stays a graph", async () => {
  const json = {
    graph: line("0 0,1 0"),
    directed: true,
    nodes: [{ id: "a" }],
    links: [{ source: "a", target: "a", weight: 2 }],
  };
  expect(spelled(await read("g.json", JSON.stringify(json)))).toBe("a>a:2");
});

test.each([
  [collection([feature({ type: "Polygon", coordinates: [] })]), {}, /no lines .*, only 1 Polygon/],
  [collection([line("0 0,0 0")]), {}, /two different points/],
  [collection([TEE[0], line("0 0,1")]), {}, /line 29: each position .* two numbers/],
  [collection([feature({ type: "Linestring" })]), {}, /line 4: .*not "Linestring"/],
  [collection(TEE).slice(0, -3), {}, /cut off/],
  [collection([line("0 0,1 0", { time: -2 })]), { weight: "time" }, /line 4: the weight -2 is negative/],
  [collection([line("0 0,1 0", { time: 2 })]), { weight: "minutes" }, /"minutes" is not a column/],
])("refuses %#", (content, options, pattern) => expectRefusal(read("g.geojson", content, options), pattern));
