import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { readCoordinates } from "../../../src/formats/companions/coordinates.js";
import { scratchFile } from "../../helpers/scratch.js";
import { expectRefusal, read } from "../helpers.js";

async function load(text, graphText = "p sp 2 0\n") {
  const notices = [];
  const { graph } = await read("g", graphText);
  const { x, y } = await readCoordinates(scratchFile("places", text), graph, {
    onNotice: (line) => notices.push(line),
  });
  return { x: [...x], y: [...y], notices: notices.join("\n") };
}

const PLACES = { x: [0.5, -73], y: [-1000, 41] };
const DIMACS = "c two\np aux sp co 2\nv 2 -73 41\nv 1 0.5 -1e3\n";

test.each([
  DIMACS,
  gzipSync(DIMACS),
  "id,x,y\n2,-73,41\n1,0.5,-1e3\n",
  "Latitude;Longitude;name;node_id\n41;-73;a;2\n-1000;0,5;b;1\n",
  ",osmid,y,x\n0,2,41,-73\n1,1,-1000,0.5\n1,1,-1000,0.5\n",
  "Node\tX\tY\t;\n1\t0.5\t-1000\t;\n2\t-73\t41\t;\n",
  "id,x,y\n1.0,0.5,-1000\n2.000e+00,-73,41\n",
  "node X Y ;\n1 0.5 -1000 ;\n2 -73 41 ;\n",
  Buffer.from("\ufeffid\tx_coord\ty_coord\r\n1\t0.5\t-1000\r\n2\t-73\t41\r\n", "utf16le"),
])("coordinates %# are put in the order of the nodes", async (text) => {
  expect(await load(text)).toEqual({ ...PLACES, notices: "" });
});

test("the order is that of the graph, not of the ids", async () => {
  expect((await load(DIMACS, "2 1 7\n")).x).toEqual([-73, 0.5]);
});

test("a table without a header has x before y, and a notice says so", async () => {
  expect(await load("1,0.5,-1000\n2,-73,41\n")).toEqual({
    ...PLACES,
    notices: expect.stringMatching(/id, x .* and y/),
  });
});

test("a title above the header is skipped", async () => {
  const text = "Survey,,\nid,x,y\n1,0.5,-1000\n2,-73,41\n";
  expect(await load(text)).toEqual({ ...PLACES, notices: expect.stringMatching(/above line 2 is taken for a title/) });
});

test("a long table may have other nodes, and lack some", async () => {
  const strangers = Array.from({ length: 150 }, (_, row) => `${row + 10},0,0\n`).join("");
  const { x, notices } = await load(`id,x,y\n1,,\n${strangers}2,3,4\n`);
  expect(x).toEqual([Number.NaN, 3]);
  expect(notices).toMatch(/line 3: .* no node "10", .* 149 more\n.*1 of the nodes, first 1, have no coordinates/);
});

test.each([
  ["p sp co 3\n", /line 1: the coordinates are for 3 nodes/],
  ["v 1 0 0\n", /the node 2 has no coordinates/],
  ["v 1 0 0\nv 1 0 0\n", /line 2: .*already/],
  ["v 3 0 0\n", /line 1: .*no node "3"/],
  ["v 1 0 east\n", /"east" is not a number/],
  ["p sp 2 0\n", /expected coordinates/],
  ["id,a,b\n1,0,0\n", /line 1: expected columns called x and y/],
  ["x,y\n1,2\n", /line 1: the table needs a column of node ids/],
  ["id,x,y\n1,0,0\n1,0,1\n", /line 3: .*already has other/],
  ["id,x,y\n1,0,east\n", /line 2: the coordinate "east"/],
  ["id,x,y\n1,0,5,3,5\n", /line 2: expected 3 cells/],
  ["id,x,y\n7,0,0\n", /line 2: .* no node "7"/],
  ["id,x,y\n", /gives no node its coordinates/],
])("refuses %j", (text, pattern) => expectRefusal(load(text), pattern));
