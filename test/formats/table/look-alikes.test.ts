import { describe, expect, test } from "vitest";
import { expectRefusal, read } from "../helpers.js";

const spelled = ({ arcs }) =>
  arcs
    .map((arc) => arc.join(" "))
    .sort()
    .join(", ");
const MATRIX = { format: "adjacency-matrix" };
const LIST = { format: "adjacency-list" };

describe("what only looks like an edge list", () => {
  const longBody = Array.from({ length: 9000 }, (_, row) => `${(row % 977) + 1} ${(row % 991) + 1} 1.5\n`).join("");

  test.each([
    [",A,B,C\nA,0,2,9\nB,0,0,3\nC,1,0,0\n", {}, /line 1: .*matrix.*"adjacency-matrix"/],
    [",A,B\nA,0,2\nB,1,0\n", { unweighted: true }, /"adjacency-matrix"/],
    ['"A" "B"\n"A" 0 2\n"B" 1 0\n', {}, /"adjacency-matrix"/],
    ["Distances\nkm;A;B;C\nA;-;2;9\nB;2;-;3\nC;9;3;-\n", {}, /line 2: .*"adjacency-matrix"/],
    [",0,1,2\n0,0,1,1\n1,1,0,0\n2,1,0,0\n", {}, /"adjacency-matrix"/],
    ["0 1 0 1\n1 0 1 0\n0 1 0 0\n1 0 0 0\n", {}, /"adjacency-matrix"/],
    ["A,B,C\n0,1,2\n1,0,3\n2,3,0\n", {}, /"adjacency-matrix"/],
    ["4 4 3\n1 2 3\n2 3 1.5\n1 3 8\n", {}, /line 1: .*Matrix Market file without its banner/],
    ["% a comment\n4 4 3\n1 2\n2 3\n1 3\n", {}, /banner/],
    [`1000 1000 9000\n${longBody}`, {}, /line 1: .*banner/],
    ["4 3\n1 2 3\n2 3 1\n1 3 8\n", {}, /count of 4 nodes and 3 edges/],
    ["0: 1 2\n1: 2 3\n", {}, /"adjacency-list"/],
    ["0 1 2 3\n1 4\n2 4 5\n", {}, /"adjacency-list"/],
    ["a b c\nb c d\n", {}, /"adjacency-list"/],
    ["a,b,c\nb,c,\nc,,\n", {}, /"adjacency-list"/],
    ["g1\tpd\tg2\ng2\tpd\tg3\n", { unweighted: true }, /"pd", as in SIF/],
    ["1 pp 2\n2 pp 3\n", {}, /SIF/],
    ["1 -> 2\n2 -> 3\n", {}, /"sif"/],
    ["a knows b\nb likes c\nc knows a\n", { unweighted: true }, /SIF/],
    ["0,a,b,2.5\n1,b,c,4\n2,a,c,9\n", {}, /index.*from: 2 and to: 3/],
    ["0,a,b\n1,b,c\n", { unweighted: true }, /index/],
    ["e1 1 2\ne2 2 3\ne3 1 3\ne4 3 1\n", {}, /id of the edge/],
    ["0 0 1 2.5\n1 1 2 4\n2 0 3 1.5\n3 2 4 3\n4 3 2 8\n", {}, /from: 2 and to: 3/],
    [",0,1,2\n0,1,2,6\n1,2,3,2\n2,1,3,11\n3,3,4,5\n", {}, /the option from.*index/],
    ['"V1","V2"\n"1",5,7\n"2",7,9\n', {}, /the option from.*index/],
    ["V1 V2\n1 5 7\n2 7 9\n", {}, /the option from.*index/],
    ["from to w\n1 a b 2\n2 b c 3\n", {}, /add a name for it to the header/],
  ])("is refused in case %#", (text, options, pattern) => expectRefusal(read("g.txt", text, options), pattern));

  test("is refused as a .mtx file without its banner", () =>
    expectRefusal(
      read("g.mtx", "2 2 1\n1 2 3\n"),
      /line 1: the Matrix Market banner is missing or damaged; the first line must be/,
    ));

  test.each([
    ["0 1 2\n1 3 4\n2 4 5\n", {}, 3, /index.*"adjacency-list"/],
    ["0,1,2,2.5\n1,2,3,4.0\n2,1,3,9.0\n", { weight: 4 }, 3, /index/],
    ["0 1 2\n1 0 3\n2 3 0\n", {}, 3, /"adjacency-matrix"/],
    ["4 3\n1 2\n2 3\n3 4\n", {}, 4, /count of 4 nodes/],
    ["0,1,2\n5,6,1.5\n5,7,2.0\n", {}, 3, /pandas/],
    ["4 4 2\n1 2 3\n2 3 1\n", { header: false }, 3, /^$/],
    ["e1 1 2\ne2 2 3\ne3 1 3\ne4 3 1\n", { from: 1, to: 2 }, 4, /^$/],
    [`1000 1000 9001\n${longBody}`, {}, 9001, /^$/],
    ["Two roads\n1 2 5\n2 3 7\n", {}, 2, /title/],
    ["1 2 5\n2 3 7\n3 4 1\n", {}, 3, /^$/],
    ["1,2,3\n2,3,9\n3,1,5\n1,3,8\n", {}, 4, /^$/],
    ["ann rome 3\nbob rome 5\ncy oslo 4\n", {}, 3, /^$/],
  ])("or may be one is read as such in case %#", async (text, options, arcCount, notice) => {
    expect(await read("g.txt", text, options)).toMatchObject({
      graph: { arcCount },
      notices: expect.stringMatching(notice),
    });
  });

  test.each([
    ['"from" "to" "w"\n"1" "a" "b" 2\n"2" "b" "c" 3\n', {}, "a b 2, b c 3"],
    ["0,1,2\na,b,2\nb,c,3\n", { from: 1, to: 2, weight: 3 }, "a b 2, b c 3"],
    [",0,1,2\n0,5,6,2\n1,6,7,3\n", { from: 2, to: 3, weight: 4 }, "5 6 2, 6 7 3"],
    ["0,1,2\n0,1,2\n", { header: true, from: 1, to: 2, weight: 3 }, "0 1 2"],
    ["0,5,6\n1,6,7\n2,5,7\n", { from: 2, to: 3 }, "5 6 1, 5 7 1, 6 7 1"],
    ["0,5,6,2\n1,6,7,3\n2,5,7,9\n", { from: 2, to: 3 }, "5 6 2, 5 7 9, 6 7 3"],
  ])("has no arc from the index or the header of %j", async (text, options, arcs) => {
    expect(spelled(await read("g.txt", text, options))).toBe(arcs);
  });
});

describe("an adjacency list", () => {
  test.each([
    ["g.adjlist", "a b c\nb c\nc\nd\n", {}],
    ["g.txt", "#save.py\n# GMT Mon Jan  5 10:00:00 2026\n# \na b c\nb c\nc\nd\n", {}],
    ["g.adjlist", "a,b,c\r\nb,c,\r\nc,,\r\nd,,\r\n", {}],
    ["g.txt", "a: b c\nb: c\nc:\nd:\n", LIST],
    ["g.txt", "a: b, c\nb: c\nc:\nd:\n", LIST],
    ["g.txt", "a -> b c\nb -> c\nd ->\n", LIST],
    ["g.sif", "a pp b c\nb pd c\nd\n", {}],
    ["g.sif", "a\tbinds to\tb\tc\nb\t-1\tc\nd\n", {}],
  ])("is read from %s: %j", async (name, text, options) => {
    const result = await read(name, text, options);
    expect([spelled(result), result.ids]).toEqual(["a b 1, a c 1, b c 1", ["a", "b", "c", "d"]]);
    expect(result.notices).toMatch(/undirected: true/);
  });

  test("may have a hub, and be undirected", async () => {
    const hub = Array.from({ length: 20_001 }, (_, node) => node).join(" ");
    expect((await read("g.adjlist", hub, { undirected: true })).graph.arcCount).toBe(40_000);
  });

  test.each([
    ["g.adjlist", "a 2\nb {'weight': 3}\nc {}\nb 0\nc 0\n", /multiline/],
    ["g.adjlist", "a 2\nb\nc\nd 1\ne\n", /multiline/],
    ["g.adjlist", "1 2,5 3,7\n2 3,1\n", /"2,5" looks like more/],
    ["g.adjlist", "a b:5 c:7\n", /"b:5" looks like more/],
    ["g.sif", "a pp b\nb c\n", /line 2: no node follows the interaction "c"/],
    ["g.sif", "# nothing\n", /no nodes/],
  ])("is refused in %s: %j", (name, text, pattern) => expectRefusal(read(name, text), pattern));
});

describe("an adjacency matrix", () => {
  test.each([
    [",A,B,C\nA,0,2,9\nB,0,0,3.5\nC,0,0,0\n", "ABC"],
    ["km;A;B;C\nC;-;-;-\nA;;2;9\nB;NA;Inf;3,5\n", "ABC"],
    ["\tA\tB\tC\nA\t0\t2\t9\nB\t\t\t3.5\nC\t\t\t\n", "ABC"],
    ['"A" "B" "C"\n"A" 0 2 9\n"B" 0 0 3.5\n"C" 0 0 0\n', "ABC"],
    [",A,B,C,\nA,0,2,9,\nB,0,0,3.5,\nC,0,0,0,\n", "ABC"],
    ["A,B,C\n0,2,9\n0,0,3.5\n0,0,0\n", "ABC"],
    ["A 0 2 9\nB 0 0 3.5\nC 0 0 0\n", "ABC"],
    [",0,1,2\n0,0,2,9\n1,0,0,3.5\n2,0,0,0\n", "012"],
    ['"","V1","V2","V3"\n"V1",0,2,9\n"V2",0,0,3.5\n"V3",0,0,0\n', ["V1", "V2", "V3"]],
    ["0.0e+00 2.0e+00 9.0e+00\n0 0 3.5\n0 0 0\n", "123"],
  ])("is read from %j", async (text, [a, b, c]) => {
    expect(spelled(await read("g", text, MATRIX))).toBe(`${a} ${b} 2, ${a} ${c} 9, ${b} ${c} 3.5`);
  });

  test.each([
    ["0 1 2\n1 0 3\n", /square.*2 by 3/],
    ["0 1\n1 0\n1 1\n", /line 3: .*square/],
    [",A,B\nA,0,1\nC,1,0\n", /line 3: no column is called "C"/],
    [",A,B\nA,0,1\nA,1,0\n", /line 3: the name "A" is there twice/],
    [",A,B\nA,0,1\nB,1\n", /line 3: the matrix has 2 columns/],
    [",A,B\nA,0,-1\nB,1,0\n", /line 2: the weight -1 is negative/],
  ])("is refused in %j", (text, pattern) => expectRefusal(read("g", text, MATRIX), pattern));
});

describe("NetworkX's edge list", () => {
  test.each([
    ["a b {'weight': 2.5}\nb c {'color': 'red, {dark}', 'weight': 4}\n", {}, "a b 2.5, b c 4", /undirected: true/],
    ["# made today\r\n0 1 {}\r\n1 2 {}\r\n", {}, "0 1 1, 1 2 1", /no weights/],
    ["a b {'weight': np.float64(1e-05)}\nb c {'weight': inf}\n", {}, "a b 0.00001", /infinite/],
    [`a b {'name': "O'Hare", 'more': {'weight': 9}, 'via': [1, (2, 3)], 'weight': '7'}\n`, {}, "a b 7", /directed/],
    ["a b {}\nb c {'weight': 3}\n", {}, "a b 1, b c 3", /line 1: this edge has no "weight"/],
    ["a b {'length': 5, 'time': 2}\n", { weight: "time", undirected: true }, "a b 2, b a 2", /^$/],
    ["a b {'weight': -5}\n", { unweighted: true }, "a b 1", /directed/],
    ["(0, 0) (0, 1) {'weight': 2}\n", {}, "(0, 0) (0, 1) 2", /directed/],
    ["New York,Boston,{'weight': 2, 'x': 'y'}\n", {}, "New York Boston 2", /directed/],
    ["New York\tSan Jose\t{'weight': 2}\n", {}, "New York San Jose 2", /directed/],
  ])("%j with %j", async (text, options, arcs, notice) => {
    const result = await read("g.txt", text, options);
    expect([spelled(result), result.notices]).toEqual([arcs, expect.stringMatching(notice)]);
  });

  test.each([
    ["a b {'time': 2, 'toll': 3}\n", {}, /could be "time", "toll"/],
    ["a b {'weight': 2}\nb c {'weight': 1, 'cost': 3}\n", {}, /could be "weight", "cost"/],
    ["a b {'weight': 2}\n", { weight: "km" }, /"km" is not an attribute; the edges have "weight"/],
    ["a b {'length': 2}\nb c {}\n", {}, /line 2: the weight is missing/],
    ["a b {'weight': 2}\nb c {'weight': None}\n", {}, /line 2: the weight "None" is not a number/],
    ["a b {'weight': 2}\nb c {'weight': 1\n", {}, /line 2: .*no Python dictionary/],
    ["New York Boston {'weight': 2}\n", {}, /line 1: expected two nodes/],
  ])("is refused in %j", (text, options, pattern) => expectRefusal(read("g.txt", text, options), pattern));
});

describe.each([
  ["g.csv", "start,end\nend,x\n"],
  ["g.json", '[["start","end"],["end","x"]]'],
])("a header that may be the first arc of %s", (name, text) => {
  test("gets a notice if one of its names is a node", async () => {
    const result = await read(name, text);
    expect([spelled(result), result.notices]).toEqual([
      "end x 1",
      expect.stringMatching(/line 1 .*"end" is also a node/),
    ]);
  });

  test.each([
    [false, "end x 1, start end 1"],
    [true, "end x 1"],
  ])("is settled by header: %s", async (header, arcs) => {
    const result = await read(name, text, { header });
    expect([spelled(result), result.notices]).toEqual([arcs, expect.not.stringContaining("also a node")]);
  });
});

test("the option header holds for a JSON list of lists, whatever its names", async () => {
  expect(spelled(await read("g.json", '[["p","q"],["x","y"]]', { header: true, from: 1, to: 2 }))).toBe("x y 1");
});
