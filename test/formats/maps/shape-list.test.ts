import { expect, test } from "vitest";
import { scratchFile } from "../../helpers/scratch.js";
import { linesOf, placesOf, read } from "../helpers.js";

test("a table's lines place its nodes, whichever way each line runs", async () => {
  const text = `u,v,osmid,length,oneway,geometry
a,b,1,5,False,"LINESTRING (2 0, 1 1, 0 0)"
b,c,2,5,True,"SRID=4326;MULTILINESTRING Z ((2 0 9, 3 1 9), (4 0 9, 4 1 9))"
b,c,3,5,True,
d,c,4,5,True," LineString  (4 1,5 5) "
d,c,5,5,True,"LINESTRING (5 5, 4"\n`;
  const loaded = await read("edges.csv", text);
  expect(placesOf(loaded)).toBe("0,0 2,0 4,1 5,5");
  expect(linesOf(loaded.graph)).toEqual([
    "0 0 1 1 2 0",
    "2 0 3 1 4 0 4 1",
    "2 0 4 1",
    "2 0 1 1 0 0",
    "5 5 4 1",
    "5 5 4 1",
  ]);
  expect([loaded.graph.credit, loaded.notices]).toEqual([
    expect.stringContaining("OpenStreetMap"),
    expect.stringMatching(/line 6: the geometry is no sound LINESTRING/),
  ]);
});

test("a file of coordinates completes the edges that have no line", async () => {
  const text = 'u,v,length,wkt\na,b,5,"LINESTRING (0 1000, 3 1004, 6 1000)"\nb,c,5,\n';
  const coordinates = scratchFile("nodes.csv", "id,x,y\na,0,1000\nb,6,1000\nc,6,1002\n");
  expect([...(await read("edges.csv", text)).graph.shapes.metres]).toEqual([10, Number.NaN]);
  expect([...(await read("edges.csv", text, { coordinates })).graph.shapes.metres]).toEqual([10, 2]);
});

test.each([
  ["0 0, 1 1, 2 0", ["0 0 2 0", "0 0 1 1 2 0", "2 0 0 0", "2 0 1 1 0 0"]],
  ["500000 0, 500001 1, 500002 0", ["0 0 2 0", "0 0 2 0", "2 0 0 0", "2 0 0 0"]],
])("GraphML's geometry %s counts if it is in the system of the nodes", async (points, lines) => {
  const node = (id, x) => `<node id="${id}"><data key="x">${x}</data><data key="y">0</data></node>`;
  const edges = `<edge source="a" target="b"/><edge source="b" target="a"><data key="geometry">LINESTRING (${points})</data></edge>`;
  const text = `<graphml><graph edgedefault="undirected">${node("a", 0)}${node("b", 2)}${edges}</graph></graphml>`;
  expect(linesOf((await read("g.graphml", text)).graph)).toEqual(lines);
});
