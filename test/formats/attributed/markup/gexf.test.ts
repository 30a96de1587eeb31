import { expect, test } from "vitest";
import { expectRefusal, placesOf, read, spelled } from "../../helpers.js";

const NODES = '<nodes><node id="a"/><node id="b"/></nodes>';
const gexf = (edges, { graph = 'defaultedgetype="directed"', attributes = "", nodes = NODES } = {}) =>
  `<gexf><graph ${graph}><attributes class="edge">${attributes}</attributes>${nodes}<edges>${edges}</edges></graph></gexf>`;
const edge = (rest = "", values = "") => `<edge source="a" target="b" ${rest}><attvalues>${values}</attvalues></edge>`;

test.each([
  ["a graph as undirected by default", gexf(edge('weight="2"'), { graph: "" }), "a>b:2 b>a:2"],
  ["a mutual edge", gexf(edge('type="mutual"')), "a>b:1 b>a:1"],
  ["a missing weight as 1", gexf(edge() + edge('weight="3"') + edge()), "a>b:1 a>b:3 a>b:1"],
  [
    "Gephi's attribute for the weight",
    gexf(edge('weight="1"', '<attvalue for="w" value="5"/>'), { attributes: '<attribute id="w" title="Weight"/>' }),
    "a>b:5",
  ],
  [
    "nodes within nodes",
    gexf(edge(), { nodes: '<nodes><node id="a"><nodes><node id="b"/></nodes></node></nodes>' }),
    "a>b:1",
  ],
])("reads %s", async (_, text, arcs) => expect(spelled(await read("g", text))).toBe(arcs));

test("takes the format's own weight, or a named attribute with its default", async () => {
  const attributes = '<attribute id="0" title="length"><default>9</default></attribute>';
  const text = gexf(edge('weight="2"', '<attvalue for="0" value="7"/>') + edge('weight="3"'), { attributes });
  const own = await read("g", text);
  expect([spelled(own), own.notices]).toEqual(["a>b:2 a>b:3", expect.stringMatching(/can choose from "length"/)]);
  expect(spelled(await read("g", text, { weight: "length" }))).toBe("a>b:7 a>b:9");
});

test("reads positions, and mentions labels and time", async () => {
  const node = (id, x) => `<node id="${id}" label="Stop ${id}"><viz:position x="${x}" y="1"/></node>`;
  const loaded = await read(
    "g",
    gexf(edge('start="2001"'), { nodes: `<nodes>${node("a", 2)}${node("b", 3)}</nodes>` }),
  );
  expect(placesOf(loaded)).toBe("2,1 3,1");
  expect(loaded.notices).toMatch(/changes over time.*label "Stop a" is the node "a"/s);
});

test.each([
  [gexf(edge("", '<attvalue for="weight" value="1" end="5"/><attvalue for="weight" value="2"/>')), /different weights/],
  ['<gexf><graph defaultedgetype="sideways"/></gexf>', /directed, undirected or mutual/],
  [gexf(edge('weight="NaN"')), /not a number/],
  ["<gexf><meta/></gexf>", /<graph> is missing/],
])("refuses %s", (text, pattern) => expectRefusal(read("g", text), pattern));

test("reads a mixed graph, a number in an edge's tag, and the format's own weight where no edge has one", async () => {
  const mixed = gexf(edge('type="directed" length="3"') + edge('length="4"'), { graph: 'defaultedgetype="mixed"' });
  expect(spelled(await read("g", mixed))).toBe("a>b:3 a>b:4 b>a:4");
  expect(spelled(await read("g", gexf(edge()), { weight: "weight" }))).toBe("a>b:1");
});

test("says which of an edge's two weights counts", async () => {
  const noticesFor = async (own) =>
    (await read("g", gexf(edge(`weight="${own}"`, '<attvalue for="weight" value="5"/>')))).notices;
  expect([await noticesFor("3"), await noticesFor("5.0")]).toEqual([expect.stringMatching(/<attvalue> counts/), ""]);
});
