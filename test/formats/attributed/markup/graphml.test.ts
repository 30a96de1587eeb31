import { expect, test } from "vitest";
import { expectRefusal, placesOf, read, spelled } from "../../helpers.js";

const key = (id, name, rest = "", domain = "edge") =>
  `<key id="${id}" for="${domain}" attr.name="${name}">${rest}</key>`;
const data = (values) =>
  Object.entries(values)
    .map(([id, value]) => `<data key="${id}">${value}</data>`)
    .join("");
const edge = ([source, target], values = {}, rest = "") =>
  `\n<edge source="${source}" target="${target}" ${rest}>${data(values)}</edge>`;
const NODES = '<node id="a"/><node id="b"/><node id="c"/>';
const graphml = (keys, body, graph = 'edgedefault="directed"') =>
  `<graphml>${keys}<graph ${graph}>${body}</graph></graphml>`;
const weighted = (...edges) => graphml(key("w", "weight"), NODES + edges.join(""));

test.each([
  [
    "a key's default, also one for all elements",
    graphml(key("w", "weight", "<default>4</default>", "all"), NODES + edge("ab") + edge("bc", { w: 2 })),
    "a>b:4 b>c:2",
  ],
  [
    "NetworkX's two keys for whole and fractional weights",
    graphml(key("d0", "weight") + key("d1", "weight"), NODES + edge("ab", { d0: 1 }) + edge("bc", { d1: 0.5 })),
    "a>b:1 b>c:0.5",
  ],
  ["an edge's own direction", weighted(edge("ab", { w: 1 }, 'directed="false"')), "a>b:1 b>a:1"],
  ["an infinite weight as no arc", weighted(edge("ab", { w: "INF" }), edge("bc", { w: 2 })), "b>c:2"],
  ["an edge without a weight", weighted(edge("ab"), edge("bc", { w: 5 })), "a>b:1 b>c:5"],
  ["a node that is not declared", graphml("", edge("xa") + NODES + edge("ax")), "a>x:1 x>a:1"],
  ["a weight in the tag", weighted(edge("ab", {}, 'id="7" weight="3"')), "a>b:3"],
  [
    "a nested graph with a direction of its own",
    graphml("", `<node id="g"><graph edgedefault="undirected">${NODES}${edge("ab")}</graph></node>${edge("bc")}`),
    "a>b:1 b>a:1 b>c:1",
  ],
])("reads %s", async (_, text, arcs) => expect(spelled(await read("g", text))).toBe(arcs));

test("keeps the nodes in the order of their declarations, though edges come first", async () => {
  const loaded = await read("g", graphml("", edge("cb") + NODES));
  expect([loaded.ids, spelled(loaded)]).toEqual([["a", "b", "c"], "c>b:1"]);
});

test("lists the candidates for the weight, and takes the one that is named", async () => {
  const keys = key("0", "length") + key("1", "travel_time") + key("2", "Lanes");
  const text = graphml(keys, NODES + edge("ab", { 0: 5, 1: 7, 2: 2 }, 'id="e1"'));
  await expectRefusal(read("g", text), /could be "length", "travel_time", "Lanes"/);
  await expectRefusal(read("g", text, { weight: "toll" }), /"toll" is not an attribute .*"length"/);
  expect(spelled(await read("g", text, { weight: "lanes" }))).toBe("a>b:2");
  expect(spelled(await read("g", text, { unweighted: true, undirected: true }))).toBe("a>b:1 b>a:1");
  const { edgeIds } = (await read("g", text, { weight: "length", edgeId: "id" })).graph;
  expect(edgeIds.names.idAt(edgeIds.ofArc[0])).toBe("e1");
});

test("prefers the attribute that is spelled exactly as asked, wherever it comes", async () => {
  const text = graphml("", NODES + edge("ab", { Cost: 1, cost: 2, COST: 3 }));
  expect(spelled(await read("g", text, { weight: "cost" }))).toBe("a>b:2");
});

test.each([
  [graphml(key("s", "speed"), NODES + edge("ab", { s: 50 })), /weight 1; .* can choose from "speed"/],
  [graphml("", NODES + edge("ab", { d: "<y:Edge><y:EdgeLabel>5</y:EdgeLabel></y:Edge>" })), /choose from "label"/],
  [graphml("", NODES + edge("ab"), ""), /does not say if the graph is directed/],
  [weighted(edge("ab"), edge("bc", { w: 5 })), /without a weight counts 1, which goes for 1 of 2/],
  [weighted(edge("ax")), /added: 1 in all, starting with "x"/],
  [weighted(edge("ab", { w: "Infinity" })), /1 edge is left out/],
])("says what it assumed of %s", async (text, notice) => expect((await read("g", text)).notices).toMatch(notice));

test.each([
  [{ x: 1, y: 2 }, { x: 3, y: 4 }, "1,2 3,4 NaN,NaN"],
  [{ x: 1, y: 2, lon: 5, lat: 6 }, { x: 3, y: 4, lon: 7, lat: 8 }, "5,6 7,8 NaN,NaN"],
  [{ d: '<y:Shape><y:Geometry x="1" y="2"/></y:Shape>' }, { x: 3, y: 4 }, "1,2 3,4 NaN,NaN"],
  [{ x: 0, y: 0 }, { x: 0, y: 0 }, undefined],
])("finds the coordinates in %j", async (first, second, places) => {
  const nodes = `<node id="a">${data(first)}</node><node id="b">${data(second)}</node><node id="c"/>`;
  expect(placesOf(await read("g", graphml("", nodes)))).toBe(places);
});

test.each([
  [
    graphml("", NODES + edge("ab") + edge("bc", { length: 1 })),
    /line 2: the edge from "a" to "b": the weight is missing/,
  ],
  [weighted(edge("ab", { w: 1 }), edge("bc", { w: "1,5" })), /line 3: .*"1,5" is not a number/],
  [weighted(edge("ab", { w: -2 })), /negative/],
  [weighted(edge("ab", { w: 1 }, 'weight="2"')), /several different weights/],
  [graphml(key("w", "weight", "<default>x</default>"), NODES + edge("ab")), /not a number \(the default/],
  [weighted('<edge source="a"/>'), /edge number 1 has no target/],
  [weighted('<node id="a"/>'), /"a" is declared twice/],
  [weighted(edge("ab", {}, 'directed="maybe"')), /true or false/],
  [weighted("<hyperedge/>"), /hyperedge/],
  [weighted('<locator href="more.graphml"/>'), /another file/],
  [weighted("</graph><graph>"), /second graph/],
  [graphml("", NODES, 'edgedefault="both"'), /edgedefault must be/],
  ["<graphml></graphml>", /<graph> is missing/],
])("refuses %s", (text, pattern) => expectRefusal(read("g", text), pattern));

test("knows a key by a plain name, and does not take a wrapped weight for a missing one", async () => {
  const file = (value) =>
    `<graphml><key id="d" for="edge" name="weight"/><graph edgedefault="directed">${NODES}${edge("ab", { d: value })}</graph></graphml>`;
  expect(spelled(await read("g", file(4)))).toBe("a>b:4");
  await expectRefusal(read("g", file("<double>4</double>")), /line 2: .*not a number/);
});
