import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { expectRefusal, jsonRows, mqsssp } from "../helpers/cli.js";
import { scratchFile, scratchFolder } from "../helpers/scratch.js";

/** A road along the equator, west of Greenwich, with nodes every 0.01°, or 1,112 m. */
const road = () => [
  scratchFile("g.gr", "p sp 3 4\na 1 2 10\na 2 1 10\na 2 3 10\na 3 2 10\n"),
  "--coordinates",
  scratchFile("g.co", "p aux sp co 3\nv 1 -70020000 0\nv 2 -70010000 0\nv 3 -70000000 0\n"),
];
const shops = () => scratchFile("shops.csv", "id,name,lon,lat\n3,West,-70.0175,0.001\n1,=East,-70,0\n");

test("a matrix between places has their names, is split and merged, and says which is off the map", async () => {
  const homes = scratchFile("homes.csv", "name,lat,lon\nNear,0,-70.0162\nFar,0.01,-70\n");
  const args = ["matrix", ...road(), "--sources", shops(), "--targets", homes, "--wide", "--digits", 1];
  const results = join(scratchFolder(), "rows.jsonl");
  const [direct] = await Promise.all([mqsssp(args), mqsssp([...args, "--snap-within", 1200, "--results", results])]);
  expect(direct.stdout).toBe("source,Near,Far\nWest,1.3,Infinity\n'=East,16.2,Infinity\n");
  expect(direct.stderr).toMatch(/homes.csv: line 3: "Far" is more than 1,000 m from any road/);
  const merged = await mqsssp(["merge", results, "--output", "-"]);
  expect(merged.stdout).toBe("source,Near,Far\nWest,1.3,17.5\n'=East,16.2,0\n");
});

test("run names the nearest place, for nodes and for targets", async () => {
  const args = ["run", ...road(), "--sources", shops(), "--nearest", "--digits", 2, "--verify"];
  const homes = scratchFile("homes.csv", "lon,lat\n-70.009,0\n-70.008,0\n");
  const [nodes, targets] = await Promise.all([
    mqsssp([...args, "--output", "-"]),
    jsonRows([...args, "--targets", homes]),
  ]);
  expect(nodes.stdout).toBe("node,distance,parent,nearest\n1,2.5,,West\n2,7.5,,West\n3,0,,'=East\n");
  expect(targets).toEqual([
    { target: "1", distance: 8.5, nearest: "West" },
    { target: "2", distance: 8, nearest: "=East" },
  ]);
});

test("the report on several places has room for their names, and rounds their distances", async () => {
  const shops = scratchFile("shops.csv", "name,lon,lat\nThe shop in the west,-70.0176,0\nEast,-70,0\n");
  const { stdout } = await mqsssp(["run", ...road(), "--sources", shops, "--digits", 0]);
  expect(stdout).toMatch(/^ {14}source .*\nThe shop in the west .* 18 +\S+\n {16}East /m);
});

test("a route between places has metres, from run and from routes", async () => {
  const pairs = scratchFile("pairs.csv", "trip,from_lon,from_lat,to_lon,to_lat\nt,-70.015,0,-70.005,0\n");
  const [[row], { stdout }] = await Promise.all([
    jsonRows(["run", ...road(), "--source", "-70.015,0", "--target", "-70.005,0", "--digits", 0]),
    mqsssp(["routes", ...road(), "--pairs", pairs, "--digits", 0, "--output-format", "geojson"]),
  ]);
  expect(row).toMatchObject({ source: "-70.015,0", distance: 10, metres: 1112, path: ["2"] });
  expect(JSON.parse(stdout).features).toEqual([
    {
      type: "Feature",
      properties: { source: "t", target: "t", distance: 10, metres: 1112 },
      geometry: {
        type: "LineString",
        coordinates: [
          [-70.015, 0],
          [-70.01, 0],
          [-70.005, 0],
        ],
      },
    },
  ]);
});

test("each source of a list gets its own areas, with the map's credit", async () => {
  const path = join(scratchFolder(), "areas.geojson");
  await jsonRows([
    "run",
    "graphs/sample.osm",
    "--sources",
    "graphs/sample-shops.csv",
    "--areas",
    "60,30.5",
    "--digits",
    0,
    "--output",
    path,
  ]);
  const { attribution, features } = JSON.parse(readFileSync(path, "utf8"));
  expect(attribution).toMatch(/OpenStreetMap/);
  expect(features.map(({ properties: { source, limit }, geometry }) => `${source} ${limit} ${geometry.type}`)).toEqual(
    ["West Shop 30.5", "West Shop 60", "East Shop 30.5", "East Shop 60"].map((name) => `${name} MultiPolygon`),
  );
});

test.each([
  [["--source", "47.14,9.52"], 1, /--source: longitude and latitude seem to be swapped/],
  [["--target", "9,52,47,14"], 1, /--target: the map has no node "9,52,47,14"; give a place as longitude and latitude/],
  [["--areas", "60", "--output", "-"], 2, /--areas needs a .geojson --output/],
  [
    ["--areas", "60", "--max-distance", "30", "--output", "-", "--output-format", "geojson"],
    2,
    /within any --max-distance/,
  ],
])("run refuses %j", (args, status, message) => expectRefusal(["run", "graphs/sample.osm", ...args], status, message));
