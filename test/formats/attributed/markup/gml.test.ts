import { expect, test } from "vitest";
import { expectRefusal, placesOf, read, spelled } from "../../helpers.js";

const gml = (rest) => `graph [ node [ id 1 ] node [ id 2 ]\n${rest} ]`;

test.each([
  [
    "a creator, comments and brackets on lines of their own",
    `# note\nCreator "x [y]"\nVersion 1\ngraph\n[\nnode\n[\nid 1\n]\nedge [source 1 target 1] # ]\n]`,
    "1>1:1",
  ],
  ["a direction that comes last", gml("edge [ source 1 target 2 weight 1.E-01 ] directed 1"), "1>2:0.1"],
  ["a string over several lines", gml('edge [ label "a ]\n# b" source 2 target 1 length "4" ]'), "1>2:4 2>1:4"],
  ["past a drawing's own numbers", gml("directed 1 edge [ source 1 target 2 graphics [ width 9 weight 3 ] ]"), "1>2:1"],
  ["NetworkX's infinity", gml("edge [ source 1 target 2 weight +INF ]"), ""],
])("reads %s", async (_, text, arcs) => expect(spelled(await read("g", text))).toBe(arcs));

test("offers a value as the weight, but does not take it unasked", async () => {
  const text = gml("directed 1 edge [ id 5 source 1 target 2 value 8 ]");
  expect((await read("g", text)).notices).toMatch(/weight 1; the option weight can choose from "value"$/);
  expect(spelled(await read("g", text, { weight: "value" }))).toBe("1>2:8");
});

test("finds coordinates, and says that labels are not ids", async () => {
  const loaded = await read(
    "g",
    'graph [ node [ id 0 label "1" graphics [ x 1 y 2 ] ] node [ id 1 graphics [ x 3 y 4 ] ] ]',
  );
  expect([placesOf(loaded), loaded.notices]).toEqual(["1,2 3,4", expect.stringMatching(/"1" is the node "0"/)]);
});

test.each([
  [gml("edge [ source 1 target 2"), /line 2: .*cut off/],
  [gml('label "a\nb" edge [ source 1 target ]'), /line 3: the key "target" has no value/],
  [gml("edge [ source 1 2 ]"), /expected a key .*not "2"/],
  [gml('label "x'), /never closed/],
  [gml("]"), /closes no list/],
  [gml("edge [ source 1 target 3 ]"), /line 2: .*not among the nodes/],
  [gml("edge [ source 1 target 2 source 2 ]"), /more than one source/],
  [gml("edge [ source 1 target 2 weight 1 weight 2 ]"), /different weights/],
  [gml("directed 2"), /0 or 1/],
  [gml("] graph ["), /second graph/],
])("refuses %j", (text, pattern) => expectRefusal(read("g.gml", text), pattern));

test("limits nesting", () => expectRefusal(read("g", gml("a [ ".repeat(1000))), /1,000 levels/, "LIMIT_EXCEEDED"));

test("reads ids as integers, keys in any case, and entities as their characters", async () => {
  expect(spelled(await read("g", gml("Edge [ Source +1 TARGET 02 Directed 1 ]")))).toBe("1>2:1");
  const ids = ["Z&#252;rich", "&#x41;&amp;lt;", "&#55296;&#9999999;&x;", "01"];
  const { ids: found } = await read("g", `graph [ ${ids.map((id) => `node [ id "${id}" ]`).join(" ")} ]`);
  expect(found).toEqual(["Zürich", "A&lt;", ids[2], "01"]);
});

test("does not lose an edge within an edge", () =>
  expectRefusal(read("g", gml("edge [ source 1 target 2 edge [ source 2 target 1 ] ]")), /the edge has another/));
