import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { NodeList } from "../../../src/formats/companions/lists.js";
import { fromEdges } from "../../../src/index.js";
import { graphOf } from "../../helpers/graphs.js";
import { scratchFile } from "../../helpers/scratch.js";
import { expectRefusal } from "../helpers.js";

const NUMBERED = graphOf(50, []);
const NAMES = [
  "A",
  "B",
  "c",
  "Zürich",
  "Łódź",
  "New York",
  "Paris",
  "Paris, Texas",
  "007",
  'a,"b"',
  "a,",
  "=x",
  "#tag",
];
const NAMED = fromEdges({ from: NAMES, to: NAMES });

async function read(ask, content, options = {}) {
  const notices = [];
  const list = await NodeList.read(scratchFile("list", content), {
    ...options,
    onNotice: (text) => notices.push(text),
  });
  return { ids: ask(list), notices: notices.join("\n") };
}

const nodesOf = (graph, content, options) => read((list) => list.nodes(graph), content, options);
const pairsOf = (graph, content) => read((list) => list.pairs(graph), content);

test.each([
  "c two\np aux sp ss 2\ns 5\r\n\ns 3",
  "5\n3",
  "5,\n,\n3;\n",
  "id\n5\n3\n",
  "# depots\nNode ID\r\n5\r\n3\r\n",
  '\ufeff"source"\n"5"\n"3"\n',
  "id,node\n1,5\n2,3\n",
  "name;nearest_node;beds\nNorth, old;5;10\nSouth;3;20\n",
  "target\tsource\n1\t5\n2\t3\n",
  'name,id\n"two\nlines",5\n5" pipe,3\n',
  "node,2025\n5,99\n3,98\n",
  "5,North\n3,South\n",
  ",0\n0,5\n1,3\n",
  '"","x"\n"1",5\n"2",3\n',
  "sep=;\nid;note\n5;x\n3;y\n",
])("the numbers of %j are read without a word", async (text) => {
  expect(await nodesOf(NUMBERED, text)).toEqual({ ids: ["5", "3"], notices: "" });
});

test.each([
  ['\ufeff# towns\nc\n New York \n\n007\n"a,""b"""\n\'=x\n#tag\n', ["c", "New York", "007", 'a,"b"', "=x", "#tag"]],
  ['A,\n,\n"a,",,\nB;\n', ["A", "a,", "B"]],
  ["Paris, Texas\nA\nA\n", ["Paris, Texas", "A", "A"]],
  ["depot\nParis, Texas\n", ["Paris, Texas"]],
  ['id,name\n1,"Paris, Texas"\n2,B\n', ["Paris, Texas", "B"]],
  ["Lager,Plätze\nA,10\nB,20\n", ["A", "B"]],
  ["", []],
  ["source\n", []],
])("the names of %j are found", async (text, ids) => {
  expect((await nodesOf(NAMED, text)).ids).toEqual(ids);
});

test.each([
  ["UTF-16", Buffer.from("\ufeffid\tnote\nZürich\tx\n", "utf16le"), undefined, "Zürich"],
  ["Windows-1252", Buffer.from("id\nZürich\n", "latin1"), undefined, "Zürich"],
  ["the graph's encoding", Buffer.from("\xa3\xf3d\x9f\n", "latin1"), "windows-1250", "Łódź"],
  ["UTF-8 beside a graph in another encoding", "Łódź\n", "windows-1250", "Łódź"],
  ["gzip", gzipSync("Zürich\n"), undefined, "Zürich"],
])("a list may be in %s", async (_, bytes, encoding, id) => {
  expect((await nodesOf(NAMED, bytes, { encoding })).ids).toEqual([id]);
});

test("targets come from their own column", async () => {
  const { ids } = await read((list) => list.nodes(NUMBERED, "target"), "origin,destination\n1,5\n");
  expect(ids).toEqual(["5"]);
});

test.each([
  [nodesOf, "5,1\n3,2\n", /read from column 1, but column 2 holds nodes too/],
  [nodesOf, "Depots in May,\n\nid,name\n5,a\n", /^[^\n]*the text above line 3 is taken for a title, and skipped$/],
  [nodesOf, "Knoten\n5\n3\n", /line 1 is taken for a header/],
  [pairsOf, "1,5,3\n2,4,4\n", /column 1 and column 2, but column 3 holds nodes too; .* "source" and "target"/],
])("%o mentions its guess about %j", async (reader, text, pattern) => {
  expect((await reader(NUMBERED, text)).notices).toMatch(pattern);
});

test.each([
  "p aux sp p2p 2\nq 5 3\nq 4 4\n",
  "q 5 3\nq 4 4\n",
  "5 3\n4  4\n",
  "5,3\n4,4",
  "source target\n5 3\n4 4\n",
  "trip\tto\tfrom\n1\t3\t5\n2\t4\t4\n",
  "o_zone_id,d_zone_id,volume\n5,3,1\n4,4,2\n",
  "origin_name,origin_node,destination_node\nx,5,3\ny,4,4\n",
  ",a,b\n0,5,3\n1,4,4\n",
])("the pairs of %j are read without a word", async (text) => {
  const ids = [
    ["5", "4"],
    ["3", "4"],
  ];
  expect(await pairsOf(NUMBERED, text)).toEqual({ ids, notices: "" });
});

test.each(['q A "New York"\n', 'A "New York"\n', "A,New York\n", "u,v\nA,New York\n"])(
  "%j has an id with a blank",
  async (text) => {
    expect((await pairsOf(NAMED, text)).ids).toEqual([["A"], ["New York"]]);
  },
);

test.each([
  [nodesOf, NUMBERED, "p aux sp ss 2\ns 1\n", /2 sources, but the file has 1/],
  [nodesOf, NUMBERED, "p aux sp p2p 1\nq 1 2\n", /line 1: expected "s SOURCE"/],
  [nodesOf, NUMBERED, 'name,node\n"a\nb",1\n\nc,99\n', /line 5: .* no node "99"/],
  [nodesOf, NUMBERED, "node,id\n99,1\n", /line 2: .* no node "99"/],
  [nodesOf, NUMBERED, "99\n1\n", /line 1: .* no node "99"$/],
  [nodesOf, NUMBERED, "1,2,3\n", /line 1: the only row has several nodes/],
  [nodesOf, NUMBERED, "id,name\n1,a\n,b\n", /line 3: the id in column 1 is missing/],
  [nodesOf, NUMBERED, 'id,name\n1,"a\n2,b\n', /line 2: a quote is opened/],
  [nodesOf, NAMED, "Pariss\nA\n", /line 1: .* no node "Pariss"; if this line is a header/],
  [nodesOf, NAMED, "Pariss,Paris\nA,B\n", /line 1: .* no node "Pariss"/],
  [nodesOf, NAMED, "Paris, Texas\nParis, Txas\n", /line 2: .* no node "Paris, Txas"/],
  [nodesOf, NAMED, "Zu\u0308rich\n", /another Unicode form/],
  [pairsOf, NAMED, "Pariss,New York\nA,B\n", /line 1: .* no node "Pariss"/],
  [pairsOf, NUMBERED, "q 1 2\nq 1\n", /line 2: expected "q SOURCE TARGET"/],
  [pairsOf, NUMBERED, "1,2\n3\n", /line 2: the id in column 2 is missing/],
])("%o refuses list %#", (reader, graph, text, pattern) => expectRefusal(reader(graph, text), pattern));

test.each([
  "dest,home\n4,3",
  "dest,orig\n4,3",
  "b_node,a_node\n4,3",
  "work,origin\n4,3",
  "node_to,node_from\n4,3",
  "to_osmid,from_osmid\n4,3",
  "trip,home,work\n1,3,4",
])("does not swap or shift the ends of %j", async (text) =>
  expect((await NodeList.read(scratchFile("list", text))).pairs(NUMBERED)).toEqual([["3"], ["4"]]),
);

test("takes ids that were saved as floats", async () => {
  expect((await nodesOf(NUMBERED, "3.0\n1e+01\n")).ids).toEqual(["3", "10"]);
  await expect(nodesOf(NUMBERED, "3.5\n")).rejects.toThrow(/line 1: .* no node "3.5"/);
});
