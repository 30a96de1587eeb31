import { describe, expect, test } from "vitest";
import { zipOf } from "../helpers/zip.js";
import { expectRefusal, read, spelled } from "./helpers.js";

const graphml = (nodes, edges) =>
  `<graphml><key id="n" for="node" attr.name="name"/><key id="w" for="edge" attr.name="weight"/>
  <graph edgedefault="directed">${nodes}${edges}</graph></graphml>`;
const node = (id, name) => `<node id="${id}"><data key="n">${name}</data></node>`;
const edge = (weight) => `<edge source="1" target="2"><data key="w">${weight}</data></edge>`;
const nodeLink = (nodes, links) => JSON.stringify({ directed: true, nodes, links });
const LINK = { source: 1, target: 2, weight: 5 };

describe("the node 1 that is called 2, and the node 2 that is called 1", () => {
  test.each([
    ["name", graphml(node(1, 2) + node(2, 1), edge(5))],
    [
      "name",
      nodeLink(
        [
          { id: 1, name: "2" },
          { id: 2, name: "1" },
        ],
        [LINK],
      ),
    ],
    [
      "label",
      nodeLink(
        [
          { id: 1, data: { label: 2 } },
          { id: 2, data: { label: 1 } },
        ],
        [LINK],
      ),
    ],
    ["label", '*Vertices 2\n1 "2"\n2 "1"\n*Arcs\n1 2 5\n'],
    [
      "label",
      'graph [ directed 1 node [ id 1 label "2" ] node [ id 2 label "1" ] edge [ source 1 target 2 weight 5 ] ]',
    ],
    [
      "label",
      '<gexf><graph defaultedgetype="directed"><node id="1" label="2"/><node id="2" label="1"/><edge source="1" target="2" weight="5"/></graph></gexf>',
    ],
  ])("get a notice, and go by their %s if asked: %#", async (nodeId, text) => {
    const [plain, named] = [await read("g", text), await read("g", text, { nodeId })];
    expect([spelled(plain), spelled(named), named.notices]).toEqual(["1>2:5", "2>1:5", ""]);
    expect(plain.notices).toContain(`the id "2" means another node; to change that, give nodeId: "${nodeId}"`);
  });

  test.each([
    [node(1, "x") + node(2, "x"), "name", /nodes "1" and "2" are both called "x"/],
    [`${node(1, "x")}<node id="2"/>`, "name", /the node "2" lacks it/],
    [node(1, "x") + node(2, "y"), "title", /no such attribute; they have "name"/],
  ])("need a name each, unlike in %s", (nodes, nodeId, pattern) =>
    expectRefusal(read("g", graphml(nodes, edge(5)), { nodeId }), pattern),
  );

  test("may have any attribute in place of an id", async () => {
    const text = nodeLink([{ stop: "b" }, { stop: "a" }], [{ source: "a", target: "b", weight: 5 }]);
    expect(spelled(await read("g", text, { nodeId: "stop" }))).toBe("a>b:5");
  });
});

describe("whole numbers that were written as floats", () => {
  test.each(["3.0", "3.000000", "3.000000000000000000e+00", "3e+00"])("are found as 3 in %s", async (id) => {
    const { graph, notices } = await read("g.txt", `x ${id} 1\n3.5 x 1\n`);
    expect([graph.idAt(graph.indexOf(3)), graph.hasNode(4), notices]).toEqual([id, false, ""]);
  });

  test.each([
    ["1,2e+05,1\n200000,3,2\n", "1>200000:1 200000>3:2"],
    ['1,"1,5e+07",1\n15000000,3,2\n', "1>15000000:1 15000000>3:2"],
    ["1,2.0,1\n2,3.0,2\n", "1>2:1 2>3.0:2"],
    ["1,2.0,1\n2,3,2\n", "1>2.0:1 2>3:2"],
  ])("in %j give %s, with a notice", async (rows, arcs) => {
    const loaded = await read("g.csv", `from,to,w\n${rows}`);
    expect([spelled(loaded), loaded.notices]).toEqual([arcs, expect.stringMatching(/one node|two nodes/)]);
  });
});

test.each([
  ["g.txt", "a|1 b|2 4\nb|2 c|3 5\n", "a|1>b|2:4 b|2>c|3:5"],
  ["g.txt", "0,0 0,1\n0,1 1,1\n", "0,0>0,1:1 0,1>1,1:1"],
  ["g.txt", "0,0 0,1 2\n0,0 1,0 3\n", "0,0>0,1:2 0,0>1,0:3"],
  ["g.txt", "a;x b 2\nb c;y 3\n", "a;x>b:2 b>c;y:3"],
  ["g.txt", "a,New York,5\nNew York,b,6\n", "a>New York:5 New York>b:6"],
  ["g.txt", "St Paul|Route 66\nSt Paul|New York\n", "St Paul>Route 66:1 St Paul>New York:1"],
  ["g.txt", "Gate 1,Gate 2\nGate 1,Gate 3\n", "Gate 1>Gate 2:1 Gate 1>Gate 3:1"],
  ["g.txt", "gi|1|x gi|2|x 0.5\ngi|1|x gi|3|x 2\n", "gi|1|x>gi|2|x:0.5 gi|1|x>gi|3|x:2"],
  ["g.csv", "a;1,b;2,3\na;1,c;2,4\n", "a;1>b;2:3 a;1>c;2:4"],
  ["g.csv", "#a,#b,1\n#b,#c,2\n", "#a>#b:1 #b>#c:2"],
  ["g.txt", "a,#b,{'weight': 2}\n#b,c,{'weight': 3}\n", "a>#b:2 #b>c:3"],
  ["g.txt", "Lee, K;Roy, P;{'weight': 2}\n", "Lee, K>Roy, P:2"],
  ["g.txt", "origin end 7\na b 1\n", "origin>end:7 a>b:1"],
  ["g.csv", "sp|P1,sp|P2,3\nsp|P2,sp|P3,4\n", "sp|P1>sp|P2:3 sp|P2>sp|P3:4"],
  ["g.tsv", "a,1\tb,2\t3\nb,2\tc,3\t4\n", "a,1>b,2:3 b,2>c,3:4"],
  ["g.txt", "#tags\n#a b 1\nb #c 2 #note\n# remark\n#c d 3\n", "#a>b:1 b>#c:2 #c>d:3"],
  ["g.txt", "#a #b\n#b #c\n", "#a>#b:1 #b>#c:1"],
  ["g.txt", "#from #to\n1 2\n2 3\n", "1>2:1 2>3:1"],
  ["g.txt", "#a #b {'weight': 2}\n#b #c {'weight': 3}\n", "#a>#b:2 #b>#c:3"],
  ["g.adjlist", "#make.py\n# GMT Mon\n# \na #b c\n#b c\nc\n", "a>#b:1 a>c:1 #b>c:1"],
  ["g.adjlist", "a,%b\n%b,c\nc\n", "a>%b:1 %b>c:1"],
  ["g.adjlist", "0,0 0,1 1,0\n0,1 1,0\n1,0\n", "0,0>0,1:1 0,0>1,0:1 0,1>1,0:1"],
  ["g.sif", "a\tpp\t#b\n#b\tpp\tc\n", "a>#b:1 #b>c:1"],
])("the other rows of %s show what belongs to an id in %j", async (name, text, arcs) => {
  expect(spelled(await read(name, text))).toBe(arcs);
});

test.each([
  ["g.txt", "1 2 3\n#2 3 4\n", "1>2:3", /line 2: "#2" is taken for .* comment/],
  ["g.txt", "#a b\nb c\n", "b>c:1", /line 1: "#a" is taken for .* comment/],
  ["g.adjlist", "#a b c\nb c\nc\n", "b>c:1", /line 1: "#a" is taken for .* comment/],
  ["g.txt", "a #b\n#to do\n", "a>#b:1 #to>do:1", /"#b" is read as an id/],
  ["g.txt", "a|x 1\na|y 2\n", "a>x 1:1 a>y 2:1", /blanks are read as parts of the ids/],
  ["g.txt", "a|x,1\na|y,2\n", "a>x,1:1 a>y,2:1", /"\|" parts the fields, though "," could too/],
])("where the rows of %s leave a doubt in %j, a notice says so", async (name, text, arcs, notice) => {
  const loaded = await read(name, text);
  expect([spelled(loaded), loaded.notices]).toEqual([arcs, expect.stringMatching(notice)]);
});

describe("an edge without a weight", () => {
  const gap = (weight) =>
    nodeLink(
      [{ id: 1 }, { id: 2 }],
      [
        { source: 1, target: 2, length: 5 },
        { source: 2, target: 1, length: weight },
      ],
    );

  test.each([
    "from,to,w\n1,2,5\n2,1,\n",
    "2,1,NaN\n1,2,5\n",
    "from,to,w\n1,2,5\n2,1,#N/A\n2,1,-nan\n",
    "from,to,w\n1,2,5\n2,1,missing\n2,1,.\n",
    "from;to;w;oneway\n1;2;5;yes\n2;1;NULL;no\n",
    "1 2 5\n2 1 \n1 2 NA\n",
    "1 2 {'weight': 5}\n2 1 {'weight': nan}\n",
    "1 2 {'length': 5}\n2 1 {}\n",
    "from,to,w\n1,2,5\n2,1,-\n2,1,?\n",
    "from,to,w\n1,2,5\n2,1,[NULL]\n2,1,undefined\n",
    "2\t1\t\n1\t2\t5\n",
    "%%MatrixMarket matrix coordinate real general\n2 2 3\n1 2 5\n2 1 nan\n2 2\n",
    "*Vertices 2\n*Arcs\n1 2 5\n2 1 NA\n2 2 weight None\n",
    "<NUMBER OF NODES> 2\n<NUMBER OF LINKS> 3\n1\t2\t9\t9\t5\t1\t;\n2\t1\t9\t9\tNaN\t1\t;\n2\t1\t9\t9\t\t1\t;\n",
    gap(null),
    gap(undefined),
    graphml(node(1, 1) + node(2, 2), edge(5) + edge("NaN")),
    JSON.stringify([LINK, { source: 2, target: 1 }]),
  ])("is refused in %j, or left out and counted", async (text) => {
    await expectRefusal(read("g", text), /line \d.*skipMissing/);
    const loaded = await read("g", text, { skipMissing: true });
    expect([spelled(loaded), loaded.notices]).toEqual([
      "1>2:5",
      expect.stringMatching(/line \d: [12] edge.* left out/),
    ]);
  });

  test("in Pajek counts 1 unless it is to be left out, and not all may be", async () => {
    const text = "*Vertices 2\n*Arcs\n2 1\n";
    expect(spelled(await read("g", `${text}1 2 5\n`))).toBe("1>2:5 2>1:1");
    expect(spelled(await read("g", `${text}1 2 5\n`, { skipMissing: true }))).toBe("1>2:5");
    expect(spelled(await read("g", `${text}1 2 1 km 7\n`, { skipMissing: true, weight: "km" }))).toBe("1>2:7");
    expect(spelled(await read("g", `${text}1 2 NA\n`, { skipMissing: true, unweighted: true }))).toBe("1>2:1 2>1:1");
    await expectRefusal(read("g", text, { skipMissing: true }), /would leave out all/);
  });

  test.each(["-1", "five"])("is not one with the weight %s", (weight) =>
    expectRefusal(read("g.csv", `u,v,w\na,b,${weight}\n`, { skipMissing: true }), /line 2: the weight/),
  );
});

test.each([
  ["psql", " u | v | w \n---+---+---\n 1 | 2 | 5\n 2 | 3 | 1.5\n(2 rows)\n\n"],
  ["psql -A", "u|v|w\n1|2|5\n2|3|1.5\n(2 rows)\n"],
  [
    "MySQL",
    "+---+---+-----+\n| u | v | w   |\n+---+---+-----+\n| 1 | 2 | 5   |\n| 2 | 3 | 1.5 |\n+---+---+-----+\n2 rows in set (0.00 sec)\n",
  ],
  ["Markdown", "| u | v | w |\n|:--|:-:|--:|\n| 1 | 2 | 5 |\n| 2 | 3 | 1.5 |\n"],
  ["SQLite", "source  target  w\n------  ------  ---\n1       2       5\n2       3       1.5\n"],
  ["psql with timing", "u|v|w\n1|2|5\n2|3|1.5\n(2 rows)\n\nTime: 0.512 ms\n"],
  ["SQL Server", "u v w\n--- --- ---\n1 2 5\n2 3 1.5\n\n(2 rows affected)\n"],
  ["reStructuredText", "=== === ===\nu v w\n=== === ===\n1 2 5\n2 3 1.5\n=== === ===\n"],
  ["JSON with bare nodes", '{"directed":true,"nodes":[1,2,3],"edges":[[1,2,5],[2,3,{"weight":1.5}]]}'],
  ["C", "1 2 0x1.4p+2\n2 3 0x1.8p0\n"],
  ["NumPy", "u,v,w\n1,2,np.int64(5)\n2,3,np.float64(1.5)\n"],
  ["STRING", "protein1 protein2 weight\n1 2 5\n2 3 1.5\n"],
  ["a bike scheme", "start_time,end_time,start_dock,end_dock,duration\n8:00,8:05,1,2,5\n8:05,8:07,2,3,1.5\n"],
  [
    "Neo4j",
    '{"start":{"id":"1"},"end":{"id":"2"},"properties":{"cost":5}}\n{"start":{"id":"2"},"end":{"id":"3"},"properties":{"cost":1.5}}',
  ],
  ["a sheet as JSON", '[["target", "source", "cost"], [2, 1, 5], [3, 2, 1.5]]'],
  ["a sheet with short rows", '[["from", "to", "cost", "note"], [1, 2, 5], [2, 3, 1.5, "new"]]'],
  ["a psql session", "db=# table e;\nu|v|w\n1|2|5\n2|3|1.5\n(2 rows)\n\ndb=# \n"],
  [
    "TNTP with an empty column",
    "<NUMBER OF NODES> 3\n~\tinit\tterm\tcapacity\tlength\tfftt\tb\t;\n\t1\t2\t\t9\t5\t1\t;\n\t2\t3\t\t9\t1.5\t1\t;\n",
  ],
  ["attributes as compact JSON", '1 2 {"weight":5}\n2 3 {"weight":1.5}\n'],
  ["JSON lists", "[[1, 2, 5], [2, 3, 1.5]]"],
  ["NetworkX's edges", '[[1, 2, {"weight": 5}], [2, 3, {"weight": 1.5}]]'],
  ["JSON Lines", '{"from":1,"to":2,"cost":5}\r\n{"to":3,"from":2,"cost":1.5}\r\n'],
  [
    "pgRouting as JSON",
    '[\n{"source":1,"target":2,"cost":5,"reverse_cost":-1},\n{"source":3,"target":2,"cost":-1,"reverse_cost":1.5}]',
  ],
  ["vis-network", '{"directed":true,"edges":[{"from":1,"to":2,"length":5},{"from":2,"to":3,"length":1.5}]}'],
])("the edges of %s are read", async (_, text) => {
  expect(spelled(await read("g", text))).toBe("1>2:5 2>3:1.5");
});

test.each([
  ["(0, 1)\n(0, 2)\n", /punctuation.*"\(0" and "1\)"/],
  ["(0,0) 1\n(0,1) 1\n(1,1) 2\n", /punctuation.*"\(0" and "0\) 1"/],
  ["a b: 2\nb c: 3\n", /punctuation.*"a" and "b:"/],
  ["source target\n0 1\n... ...\n8 9\n", /left out in printing, as line 3 shows/],
  ["[[[0, 1], 2], [[1, 2], 3]]", /pairs of ends/],
  ['[{"id":"a","next":["b","c"]},{"id":"b","next":["c"]}]', /neighbours of a node/],
  ["[[0, 1, 2], [1, 0, 3], [2, 3, 0]]", /rows of a matrix/],
  ["[[0, 1, 2, 3, 4], [1, 2, 3, 4, 0]]", /columns of a table/],
])("%j is refused as a list of edges, unless the ends are named", async (text, pattern) => {
  await expectRefusal(read("g", text), pattern);
  expect((await read("g", text, { from: 1, to: 2, unweighted: true })).arcs.length).toBeGreaterThan(1);
});

const TNTP_TOP = "<NUMBER OF NODES> 3\n~\tinit\tterm\tcapacity\tlength\tfftt\tb\tpower\t;\n";

test.each([
  ["€\t$\t1.1\n$\t¥\t150\n", "€>$:1.1 $>¥:150"],
  ["fe80::1 2001:db8:1:: 5\nfe80::1 2001:db8:2:: 3\n", "fe80::1>2001:db8:1:::5 fe80::1>2001:db8:2:::3"],
  ["[I\t[J\t5\n[J\t[B\t3\n", "[I>[J:5 [J>[B:3"],
  ["(0, 0)\t1\n(0, 0)\t2\n2\t(1, 1)\n", "(0, 0)>1:1 (0, 0)>2:1 2>(1, 1):1"],
  ["user-1 101\nuser-1 102\n", "user-1>101:1 user-1>102:1"],
  ["wait ...\n... ...\n... what\n", "wait>...:1 ...>...:1 ...>what:1"],
  ["from:a to:b 3\nto:b from:c 4\n", "from:a>to:b:3 to:b>from:c:4"],
  ["source|target|3\ntarget|a|4\n", "source>target:3 target>a:4"],
  ["from|to\nto|be\n", "to>be:1"],
  ["graph LR\nLR b\n", "graph>LR:1 LR>b:1"],
  ["1,2\n#a,b,c\n#d,e,f\n#g,h,i\n2,3\n", "1>2:1 2>3:1"],
  ["ann bob\ncy 2\ndee nil\n", "ann>bob:1 cy>2:1 dee>nil:1"],
  ['*Vertices 2\n*Arcs\n1 2 missing 1\n2 1 l "weight" % a label\n', "1>2:1 2>1:1"],
  [`${TNTP_TOP}\t1\t2\t100\t\t9\t5\t1\t;\n\t2\t3\t100000000\t9\t1.5\t1\t;\n`, "1>2:5 2>3:1.5"],
  [`${TNTP_TOP}\t1\t\t2\t100\t9\t5\t1\t;\n\t2\t\t3\t100\t9\t1.5\t1\t;\n`, "1>2:5 2>3:1.5"],
])("%j is a graph, whatever else it resembles", async (text, arcs) => {
  const graph = await read("g", text);
  expect(spelled(graph)).toBe(arcs);
  expect(graph.notices).not.toMatch(/seems/);
});

test("one long list among short ones does not make them all long", () =>
  expectRefusal(
    read("g", JSON.stringify([Array(999).fill(1), ...Array(999).fill([1, 2])])),
    /too few fields in common/,
  ));

test("an object's id is no weight", () =>
  expectRefusal(read("g", '[{"from":1,"to":2,"cost":{"id":7,"value":100}}]'), /the weight "\{…\}" is not a number/));

test("empty cells after a first row without a weight make no column", async () => {
  expect(spelled(await read("g.csv", "1,2\n2,3,\n3,4,\n"))).toBe("1>2:1 2>3:1 3>4:1");
});

test.each([
  ["a->b 2\nb->c 3\n", /column 1 seems to hold both ends/],
  ["(0, 0)\t1\n(0, 1)\t1\n", /column 1 seems to hold both ends/],
  ["srv C: 5\nsrv D: 3\n", /punctuation.*"srv" and "C:"/],
  ["a-b 2\nb-c 3\n", /column 1 seems to hold both ends/],
  ["u,v,w\n1,NA,3\nNA,4,4\n", /"NA" is read as a node/],
  ["New York  San Jose  3\nSan Jose  El Paso  4\n", /column 3 is no part of an id/],
  ["a b {'weight': 2, 'two_way': True}\n", /"two_way" does not change which way/],
  [JSON.stringify({ directed: true, edges: [{ ...LINK, oneway: false }] }), /"oneway" does not change which way/],
])("what may be misread in %j gets a notice", async (text, notice) => {
  expect((await read("g", text)).notices).toMatch(notice);
});

test("OSMnx's oneway gets none, since each of its edges is an arc", async () => {
  const text = JSON.stringify({ directed: true, edges: [{ ...LINK, oneway: false, osmid: 7 }] });
  expect((await read("g", text)).notices).toBe("");
});

test("ends that are objects without a name do not become one node", () =>
  expectRefusal(read("g", '[{"from":{"x":1},"to":{"x":2}}]'), /an object without an "id"/));

test("a decimal comma between the ends is no delimiter", async () => {
  expect(spelled(await read("g", "1;2,5;3\n4;0,5;6\n", { from: 1, to: 3, weight: 2 }))).toBe("1>3:2.5 4>6:0.5");
});

test("a count of rows is no arc, even if it has the table's width", async () => {
  expect(spelled(await read("g", "source target\n1 2\n(1 row)\n"))).toBe("1>2:1");
});

test("the key of a multigraph's edge is not taken for its weight", () =>
  expectRefusal(read("g", "[[1, 2, 0, 5], [2, 3, 0, 1.5]]"), /the weight could be "item 3", "item 4"/));

test("words for directions may differ in a sign alone", async () => {
  const loaded = await read("g", "u,v,w,go\na,b,1,+\nb,c,2,-\nc,d,3,+-\n", { directionValues: ["+", "-", "+-"] });
  expect(spelled(loaded)).toBe("a>b:1 c>b:2 c>d:3 d>c:3");
});

test.each(["RIJRICHTNG", "lengthback", "length_to_from"])("the unused column %s gets a notice", async (name) => {
  const { notices } = await read("g", `u,v,length,${name}\na,b,1,3\nb,c,2,4\n`, { weight: "length" });
  expect(notices).toContain(`"${name}" is not used`);
});

test("a field that only late records have is never passed over in silence", async () => {
  const records = (last) =>
    JSON.stringify([...Array(4000).fill({ source: 1, target: 2 }), { source: 2, target: 3, ...last }]);
  await expectRefusal(read("g.json", records({ weight: 2 })), /"weight" is no field of the first edges/);
  expect((await read("g.json", records({ oneway: "no" }))).notices).toMatch(/"oneway" is no field/);
});

test.each([
  ["// made by a script\n# 1\nstrict digraph G {\n1 -> 2\n}\n", /DOT.*gv2gml/],
  ['digraph "a, b" {\n1 -> 2\n}\n', /DOT.*gv2gml/],
  ["┌───┬───┐\n│ u │ v │\n│ int32 │ int32 │\n├───┼───┤\n│ 1 │ 2 │\n", /DuckDB.*CSV/],
  ["  (0, 1)\t2.5\n  (0, 2)\t1e-05\n  :\t:\n  (9, 8)\t3\n", /SciPy.*mmwrite/],
  [
    "<Compressed Sparse Row sparse array of dtype 'int64'\n\twith 1 stored elements and shape (2, 2)>\n  Coords\tValues\n  (0, 1)\t2\n",
    /SciPy.*mmwrite/,
  ],
  ["   (1,2)       2.5000\n\n   (2,1)       3.0000\n", /MATLAB.*Matrix Market/],
  [Buffer.from("\x80\x04\x95\x10", "latin1"), /pickle.*GraphML/],
  ["graph LR\n  a -->|2| b\n", /Mermaid.*rows/],
  ["-[ RECORD 1 ]\nu | 1\nv | 2\n", /one field on each line.*CSV/],
  ["source|1\ntarget|2\n\nsource|2\ntarget|3\n", /one field on each line.*CSV/],
  ["edges:\n  - from: 1\n    to: 2\n", /YAML.*JSON/],
  ["LEDA.GRAPH\nvoid\n", /LEDA.*GraphML/],
  [Buffer.from("PAR1\x15\x04"), /Parquet.*to_csv/],
  [Buffer.from("\0\0\x27\x0a\0\0", "latin1"), /shapefile.*ogr2ogr/],
  [zipOf({ "roads.shp": "x", "roads.dbf": "y" }), /shapefile.*ogr2ogr/],
  [zipOf({ "indices.npy": "x", "data.npy": "y" }), /\.npz.*mmwrite/],
  [Buffer.from("SQLite format 3\0\x10"), /GeoPackage.*ogr2ogr/],
])("the refusal of format %# names it and a way to convert it", (content, pattern) =>
  expectRefusal(read("g", content), pattern),
);
