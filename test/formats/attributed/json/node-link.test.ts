import { expect, test } from "vitest";
import { expectRefusal, placesOf, read, spelled } from "../../helpers.js";

const nodes = (field, ...ids) => ids.map((id) => ({ [field]: id }));
const link = (source, target, rest = {}) => ({ source, target, ...rest });
const directed = (nodes, links, rest = {}) => ({ directed: true, nodes, links, ...rest });

test.each([
  [
    "fields in any order",
    { edges: [link("b", "a", { key: 0, weight: 2 })], nodes: nodes("id", "a", "b"), directed: true },
    "b>a:2",
  ],
  ["numbers as ids where they all are", directed(nodes("id", 1, 0), [link(1, 0)]), "1>0:1"],
  ["numbers as places in old NetworkX", directed(nodes("id", 1, 0), [link(1, 0)], { graph: [] }), "0>1:1"],
  ["numbers as places where the ids are text", directed(nodes("id", "1", "0"), [link(1, 0)]), "0>1:1"],
  ["tuples as ids", directed(nodes("id", [0, 0], [0, 1]), [link([0, 0], [0, 1])]), "[0,0]>[0,1]:1"],
  ["D3's names, linked by place", { nodes: nodes("name", "a", "b"), links: [link(1, 0)] }, "a>b:1 b>a:1"],
  ["D3's names, linked by name", directed(nodes("name", "a", "b"), [link("b", "a")]), "b>a:1"],
  ["places where names repeat", directed(nodes("name", "a", "a"), [link(1, 0)]), "1>0:1"],
  ["places where nodes have no names", directed([{}, {}], [link(1, 0)]), "1>0:1"],
  [
    "ends that a simulation has replaced",
    directed(nodes("id", "a", "b"), [link({ id: "b", index: 1 }, { id: "a" })]),
    "b>a:1",
  ],
  ["links without nodes", { directed: true, links: [link("a", "b")] }, "a>b:1"],
  ["an edge's own direction", directed(nodes("id", "a", "b"), [link("a", "b", { directed: false })]), "a>b:1 b>a:1"],
])("reads %s", async (_, graph, arcs) => expect(spelled(await read("g", JSON.stringify(graph)))).toBe(arcs));

test("reads Python's long integers, NaN and Infinity", async () => {
  const links = [2, "Infinity"].map(
    (weight) => `{"source":9007199254740993,"target":1,"lanes":NaN,"weight":${weight}}`,
  );
  const text = `{"directed":true,"nodes":[{"id":9007199254740993},{"id":1}],"links":[${links}]}`;
  expect(spelled(await read("g", text))).toBe("9007199254740993>1:2");
});

test("says what it assumed of D3's JSON, and finds coordinates", async () => {
  const graph = {
    nodes: [
      { id: "a", x: 1, y: 2 },
      { id: "b", pos: [3, 4] },
    ],
    links: [link(0, 1, { value: 5 })],
  };
  const loaded = await read("g", JSON.stringify(graph));
  expect(loaded.notices).toMatch(/places in the list.*both ways.*choose from "value"/s);
  expect(placesOf(loaded)).toBe("1,2 3,4");
});

test.each([
  [directed(nodes("id", "a"), [link(0, 1)]), /not among the nodes/],
  [directed(nodes("name", "a", "a"), [link("a", "a")]), /needs an "id" of its own/],
  [directed([{ id: "a" }, {}], []), /node number 2 has no "id"/],
  [directed(nodes("id", "a"), ["a"]), /must be an object or a list/],
  [directed(nodes("id", "a"), [link("a", "a")], { edges: [link("a", "a")] }), /second list/],
  [directed(nodes("id", "a"), [link("a", "a", { weight: [1] })]), /is a list/],
  [directed(nodes("id", "a"), [link("a", "a", { weight: null })]), /weight is missing/],
  [directed(nodes("id", null), []), /the id null/],
  [directed([], [], { directed: "yes" }), /true or false/],
  [{ osm3s: {}, elements: [] }, /Overpass.*out:xml/],
  [{ nodes: [], adjacency: [] }, /node_link_data/],
  [{ source: { 0: 3 }, target: { 0: 1 } }, /no graph.*orient="records"/],
])("refuses %j", (graph, pattern) => expectRefusal(read("g", JSON.stringify(graph)), pattern));

test("an edge's direction may be a number or text, and means nothing to graphology", async () => {
  const arcs = async (graph) => spelled(await read("g", JSON.stringify(graph)));
  const links = [link("a", "b", { directed: 0 }), link("a", "a", { directed: "true" })];
  expect(await arcs(directed(nodes("id", "a", "b"), links))).toBe("a>b:1 a>a:1 b>a:1");
  const edges = [link("a", "b", { directed: false, attributes: { weight: 2 } })];
  expect(await arcs({ edges, nodes: nodes("key", "a", "b") })).toBe("a>b:2");
});
