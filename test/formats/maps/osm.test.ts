import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { loadStored, Spool } from "../../../src/files/spool.js";
import { loadGraph } from "../../../src/formats/load.js";
import { PROFILES } from "../../../src/formats/maps/osm/profiles.js";
import { isClosedBarrier, speedsOf } from "../../../src/formats/maps/osm/rules.js";
import { edgeIdsOf } from "../../helpers/edge-ids.js";
import { osmPbf, osmXml, TOWN } from "../../helpers/osm.js";
import { hasReferenceData, referenceFile } from "../../helpers/reference-data.js";
import { expectRefusal, linesOf, read, rounded } from "../helpers.js";

const LENGTH = { weight: "length" };
const ROAD = { highway: "residential" };

test.each([
  ["XML", osmXml(TOWN)],
  ["gzipped XML", gzipSync(osmXml(TOWN))],
  ["PBF", osmPbf(TOWN)],
  ["gzipped PBF", gzipSync(osmPbf(TOWN))],
  ["raw blobs of plain nodes", osmPbf(TOWN, { packing: 1, isDense: false })],
  ["ways before nodes", osmPbf(TOWN, { waysFirst: true })],
  ["a granularity and offsets", osmPbf(TOWN, { granularity: 1000, offset: -5e9 })],
  ["ways that place their nodes", osmPbf(TOWN, { placesInWays: true, isDense: false })],
])("reads the town from %s", async (_, content) => {
  const loaded = await read("town", content, LENGTH);
  const { graph, notices } = loaded;
  expect(rounded(loaded)).toBe("1>3:222 3>1:222 3>5:111 5>3:111 5>6:111 8>9:111 10>11:111 5000000000>3:111");
  expect(linesOf(graph).slice(0, 2)).toEqual(["0 0 0.001 0 0.002 0", "0.002 0 0.001 0 0 0"]);
  expect(edgeIdsOf(graph).join(" ")).toBe("20 20 20 20 22 22 22 21");
  expect([graph.unit, graph.credit]).toEqual(["metres", "© OpenStreetMap contributors"]);
  expect(notices).toMatch(/lacks 1 node of its roads,.*\n.*turn restrictions, of which the map has 2$/);
});

test("the profile picks the roads and the times", async () => {
  const [car, foot] = await Promise.all(
    [{}, { profile: "foot" }].map((options) => read("t.osm", osmXml(TOWN), options)),
  );
  expect([rounded(car), car.graph.unit]).toEqual([expect.stringMatching(/^1>3:32 /), "seconds"]);
  expect(rounded(foot)).toMatch(/^1>2:80 2>1:80 2>3:80 2>12:179 .* 5>9:320 9>5:320 /);
  expect(foot.notices).not.toMatch(/restrictions/);
  expect(rounded(await read("t.osm", osmXml(TOWN), { ...LENGTH, undirected: true }))).toContain("6>5:111");
});

test.each([osmXml, osmPbf])("%o: negative ids, a loop, and a way that comes twice", async (spell) => {
  const nodes = [
    [-1, 0, 0],
    [-2, 0.001, 0],
    [3, 0.001, 0.001],
    [4, 0, 0.001],
  ];
  const ring = [-7, [-1, -2, 3, 4, -1], ROAD];
  const loaded = await read("map", spell({ nodes, ways: [ring, ring] }), LENGTH);
  expect([rounded(loaded), edgeIdsOf(loaded.graph)]).toEqual(["-1>-1:445 -1>-1:445", ["-7", "-7"]]);
  expect(linesOf(loaded.graph)[1]).toBe("0 0 0 0.001 0.001 0.001 0.001 0 0 0");
  expect(loaded.notices).toMatch(/repeats 1 road/);
});

test("passes over what an editor has deleted, and takes the places that Overpass puts into ways", async () => {
  const way = (id, more, end) =>
    `<way id='${id}' ${more}><nd ref='1' lon='0' lat='0'/><nd ref='${end}' lon='0' lat='0.00${end}'/><tag k='highway' v='road'/></way>`;
  const text = `<osm>${way(1, "action='delete'", 2)}${way(2, "visible='false'", 3)}${way(3, "action='modify'", 4)}</osm>`;
  expect(rounded(await read("map", text, LENGTH))).toBe("1>4:445 4>1:445");
});

const tagsOf = (text) => new Map(text.split(" ").map((tag) => tag.replaceAll("+", " ").split("=")));

test.each([
  ["car", "highway=motorway", [110, 0]],
  ["car", "highway=motorway oneway=no maxspeed=none", [130, 130]],
  ["car", "highway=motorway_link", [45, 45]],
  ["car", "highway=road junction=circular", [25, 0]],
  ["car", "highway=road oneway=reverse", [0, 25]],
  ["car", "highway=road oneway=alternating", [25, 25]],
  ["car", "highway=road oneway=reversible", undefined],
  ["car", "highway=road area=yes", undefined],
  ["car", "highway=track motorcar=yes", undefined],
  ["car", "highway=constructor", undefined],
  ["car", "route=ferry motorcar=yes", undefined],
  ["car", "highway=road access=private", undefined],
  ["car", "highway=road access=no motor_vehicle=forestry;+delivery", [25, 25]],
  ["car", "highway=road access=yes vehicle=no", undefined],
  ["car", "highway=road maxspeed=50+mph", [80.4672, 80.4672]],
  ["car", "highway=road maxspeed=DE:urban maxspeed:backward=DE:zone:30", [50, 30]],
  ["car", "highway=road maxspeed=60;40.5", [40.5, 40.5]],
  ["car", "highway=road maxspeed=signals maxspeed:forward=0", [25, 25]],
  ["bike", "highway=road oneway=yes maxspeed=70", [16, 0]],
  ["bike", "highway=road oneway=yes oneway:bicycle=no", [16, 16]],
  ["bike", "highway=road oneway=yes cycleway:left=opposite_lane", [16, 16]],
  ["bike", "highway=footway access=yes", undefined],
  ["bike", "highway=footway bicycle=designated", [10, 10]],
  ["bike", "highway=footway bicycle=dismount", [5, 5]],
  ["bike", "highway=road bicycle=optional_sidepath", [16, 16]],
  ["bike", "highway=road bicycle=use_sidepath", undefined],
  ["foot", "highway=cycleway foot=official", [5, 5]],
  ["car", "highway=road access=official", undefined],
  ["bike", "highway=trunk motorroad=yes", undefined],
  ["foot", "highway=steps oneway=yes vehicle=no", [2.5, 2.5]],
  ["foot", "highway=pedestrian area=yes oneway:foot=yes", [5, 0]],
  ["foot", "highway=motorway", undefined],
  ["foot", "highway=path foot=no", undefined],
])("the %s on %s", (profile, tags, speeds) => {
  expect(speedsOf(tagsOf(tags), PROFILES[profile])).toEqual(speeds);
});

test.each([
  ["car", "barrier=gate", false],
  ["car", "barrier=gate access=private", true],
  ["car", "barrier=bollard motor_vehicle=yes", false],
  ["car", "access=no", false],
  ["bike", "barrier=bollard", false],
  ["bike", "barrier=stile", true],
  ["foot", "barrier=stile", false],
])("whether the %s stops at %s", (profile, tags, stops) => {
  expect(isClosedBarrier(tagsOf(tags), PROFILES[profile])).toBe(stops);
});

test("the manual shows the speeds of the profiles", () => {
  const page = readFileSync(new URL("../../../docs/maps.md", import.meta.url), "utf8");
  const rows = /^\| `highway`.*?\n\n/ms
    .exec(page)[0]
    .trim()
    .split("\n")
    .slice(2)
    .map((row) => row.split("|").map((cell) => cell.trim()));
  for (const [at, { speeds, speedsIfAllowed }] of Object.values(PROFILES).entries()) {
    const shown = rows.flatMap((cells) =>
      cells[at + 2] ? cells[1].match(/\w+/g).map((kind) => `${kind} ${cells[at + 2]}`) : [],
    );
    const spell = (table, form) => Object.entries(table).map(([kind, speed]) => `${kind} ${form.replace("n", speed)}`);
    expect(shown.sort()).toEqual([...spell(speeds, "n"), ...spell(speedsIfAllowed, "(n)")].sort());
  }
});

test.each([
  [8000, [], /full block of ways, so it may be cut off/],
  [7999, [], /^$/],
  [8000, [{ type: "route" }], /^$/],
])("a PBF file that ends with %i ways and the relations %j", async (length, relations, notices) => {
  const ways = Array.from({ length }, (_, id) => [id, [1, 2], ROAD]);
  expect((await read("map.pbf", osmPbf({ ...TOWN, ways, relations }))).notices).toMatch(notices);
});

const PBF = osmPbf(TOWN);
const TWO_VERSIONS = { ...TOWN, ways: [TOWN.ways[0], [20, [1, 2], {}, 2]] };
const MOVED_NODE = { ...TOWN, nodes: [[2, 5, 5], ...TOWN.nodes] };

test.each([
  ["a cut", PBF.subarray(0, -1), /map.pbf: the PBF data is cut off in the block at byte \d+/],
  ["damage", PBF.with(-9, PBF.at(-9) ^ 1), /map.pbf: byte \d+: the PBF data is damaged/],
  ["zstd", osmPbf(TOWN, { packing: 7 }), /compressed with zstd, which is not supported; rewrite/],
  ["a feature", osmPbf(TOWN, { features: ["Wings"] }), /requires the feature "Wings"/],
  ["history", osmPbf(TOWN, { features: ["HistoricalInformation"] }), /history file.*osmium time-filter/],
  ["versions of a way", osmPbf(TWO_VERSIONS), /history file, with several versions of the way 20/],
  ["versions of a node", osmPbf(MOVED_NODE), /history file, with several versions of the node 2/],
  ["a node off the globe", osmPbf({ ...TOWN, nodes: [[1, 0, 91]] }), /node 1 lies outside/],
  ["other protocol buffers", Buffer.of(0x1a, 2, 0x78, 2), /not OpenStreetMap PBF/],
  ["no ways", osmPbf({ ...TOWN, ways: [] }), /has no ways, so it may be cut off/],
  ["no roads", osmPbf({ ...TOWN, ways: TOWN.ways.slice(3) }), /no road for profile: "car"/],
  ["no nodes", osmPbf({ ...TOWN, nodes: [] }), /lacks the nodes of its roads/],
])("refuses a PBF file with %s", (_, content, pattern) => expectRefusal(read("map.pbf", content), pattern));

test.each([
  [osmXml(TWO_VERSIONS), /line 15: this is a history file/],
  [osmXml(MOVED_NODE), /history file/],
  [osmXml(TOWN).slice(0, -8), /cut off/],
  ['<osm>\n<node id="1" lat="47,1" lon="9"/></osm>', /line 2: the node 1 has the lat "47,1"/],
  ['<osm>\n<way id="1"><nd ref="x"/></way></osm>', /line 2: the id "x" is no whole number/],
  ["<osm>\n<remark> runtime error: Query timed out </remark></osm>", /line 2: the map is incomplete.*timed out/],
])("refuses the XML %#", (content, pattern) => expectRefusal(read("map.osm", content), pattern));

test.each([
  [{ profile: "horse" }, /profile must be .*car/],
  [{ weight: "speed" }, /weight of a map must be .*time/],
])("refuses the options %j", (options, pattern) => expectRefusal(read("map", PBF, options), pattern, "INVALID_OPTION"));

test("a spool gives back what has gone to its file", async () => {
  const spool = new Spool();
  const pieces = [2 ** 25, 3, 5].map((length) => Buffer.alloc(length, length));
  const stored = [];
  for (const piece of pieces) stored.push(await spool.store(piece));
  expect(stored.map((each, at) => ["fd" in each, pieces[at].equals(loadStored(each))]).join(" ")).toBe(
    "false,true true,true true,true",
  );
  await spool.close();
});

test("workers read a large file as one thread does, and report its damage", async () => {
  const nodes = Array.from({ length: 50_000 }, (_, at) => [1000 + at, Math.sin(at), Math.cos(at)]);
  const ways = [[1, nodes.map(([id]) => id), ROAD]];
  const bytes = Buffer.concat([...Array(9).fill(osmPbf({ nodes, ways }, { packing: 1 })), PBF]);
  const [one, two] = await Promise.all([1, 2].map((threads) => read("map", bytes, { threads })));
  expect([bytes.length > 2 ** 22, one.arcs.length, two.arcs]).toEqual([true, 10, one.arcs]);
  await expectRefusal(read("map", bytes.with(-9, bytes.at(-9) ^ 1), { threads: 2 }), /byte [\d,]{9}: .*damaged/);
});

describe.skipIf(!hasReferenceData)("real maps", () => {
  test("both spellings of an extract give the same graph", async () => {
    const [pbf, xml] = await Promise.all(
      ["pbf", "gz"].map((end) => loadGraph(referenceFile(`maps/north-bayreuth.osm.${end}`))),
    );
    expect([pbf.nodeCount, pbf.arcCount]).toEqual([1161, 2476]);
    expect(linesOf(xml)).toEqual(linesOf(pbf));
  });
});
