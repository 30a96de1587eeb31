import { expect, test } from "vitest";
import { expectRefusal, placesOf, read, spelled } from "../helpers.js";

test.each([
  ["lists", "% x\n*Network y\n*vertices 3\n*Arcslist\n1 2 3\n*edgeslist\n2 3\n", "1>2:1 1>3:1 2>3:1 3>2:1"],
  ["parameters, with a value or without", '*Vertices 2\n*Arcs\n1 2 4 c Blue\n2 1 w 3 l "x"\n', "1>2:4 2>1:1"],
  ["a matrix", "*Vertices 2\n*Matrix\n0 2.5\n0.000\n1\n", "1>2:2.5 2>2:1"],
  ["a two-mode matrix", "*Vertices 3 1\n*Matrix\n0 4\n", "1>3:4 3>1:4"],
  ["relations", '*Vertices 2\n*Arcs :1 "likes"\n1 2 3\n*Arcs\n2: 2 1 4\n', "1>2:3 2>1:4"],
  ["a project", "*Network n\n*Vertices 2\n*Arcs\n1 2\n*Partition p\n*Vertices 2\n7\n7\n", "1>2:1"],
])("reads %s", async (_, text, arcs) => expect(spelled(await read("g", text))).toBe(arcs));

test("takes a parameter as the weight", async () => {
  const text = '*Vertices 2\n*Arcs\n1 2 1.0 l "km 9" km 7\n';
  expect(spelled(await read("g", text, { weight: "km" }))).toBe("1>2:7");
  await expectRefusal(read("g", text, { weight: "miles" }), /line 3: the link has no parameter "miles"/);
});

test("finds coordinates, and says what it assumed", async () => {
  const loaded = await read(
    "g",
    '*Vertices 3\n1 "Old Mill" 0.1 0.2 0.5\n3 x ic red 0.3 0.4 box\n*Arcs :1\n1 2 5\n*Arcs :2\n2 3\n',
  );
  expect(placesOf(loaded)).toBe("0.1,0.2 NaN,NaN 0.3,0.4");
  expect(loaded.graph.coordinates.isDrawing).toBe(true);
  expect(loaded.notices).toMatch(/1 of 2.*several relations.*"Old Mill" is the node 1/s);
});

test("an edge list stays one under Pajek's extension", async () => {
  expect(spelled(await read("g.net", "a b 2\n"))).toBe("a>b:2");
});

test.each([
  ["*Vertices 2\n*Arcs\n0 1\n", /line 3: .*0 is out of range/],
  ["*Vertices 2\n*Arcs\n1 2 1,5\n", /"1,5" is not a number/],
  ["*Vertices 2\n*Arcs\n1 2 NaN\n", /not a number/],
  ["*Vertices 2\n*Edges\n1 2 -1\n", /negative/],
  ["*Vertices 2\n*Matrix\n0 1\n1\n*Arcs\n", /line 2: .*4 values in this matrix, but the file has 3/],
  ["*Vertices 2\n*Arks\n", /not "\*arks"/],
  ["*Vertices 2\n*Network b\n", /second network/],
  ["*Arcs\n1 2\n", /must come before/],
])("refuses %j", (text, pattern) => expectRefusal(read("g.net", text), pattern));

test("does not pass over numbers or links without a word", async () => {
  const named = await read("g", "*Vertices 2\n*Arcs\n1 2 c Blue weight 5\n2 1 3 w 2 km 7\n");
  expect([spelled(named), named.notices]).toEqual(["1>2:5 2>1:3", expect.stringMatching(/numbers under "km"/)]);
  expect((await read("g", "*Vertices 2\n*Arcs\n1 2 3 w 2 % km 7\n")).notices).toBe("");
  expect((await read("g", "*Vertices 3\n1 2 5\n")).notices).toMatch(/no line such as \*Arcs/);
});
