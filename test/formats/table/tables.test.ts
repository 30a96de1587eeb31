import { describe, expect, test } from "vitest";
import { expectRefusal, read } from "../helpers.js";

const CLEAN = "from,to,cost\nZürich,Œting’s,1.5\nŒting’s,007,100000\n";
const ARCS = [
  ["Zürich", "Œting’s", 1.5],
  ["Œting’s", "007", 100000],
];
const ONE_ARC = [["a", "b", 2]];

describe("a CSV file as people save it", () => {
  test.each([
    ["a byte-order mark", `\ufeff${CLEAN}`],
    ["UTF-16LE", Buffer.from(`\ufeff${CLEAN}`, "utf16le")],
    ["UTF-16BE without a mark", Buffer.from(CLEAN, "utf16le").swap16()],
    ["Windows-1252", Buffer.from(CLEAN.replaceAll("Œ", "\x8c").replaceAll("’", "\x92"), "latin1")],
    ["CR LF", CLEAN.replaceAll("\n", "\r\n")],
    ["CR and no final line end", CLEAN.trimEnd().replaceAll("\n", "\r")],
    ["semicolons and decimal commas", CLEAN.replaceAll(",", ";").replace("1.5", "1,5").replace("100000", "100.000")],
    ["Excel's sep line", `sep=|\n${CLEAN.replaceAll(",", "|")}`],
    ["tabs", CLEAN.replaceAll(",", "\t")],
    ["quotes and padding", CLEAN.replace(/[^,\n]+/g, ' "$&" ')],
    ["empty rows", `\n,,\n${CLEAN.replaceAll("\n", "\n\n , ,\n")}`],
    ["a title", `Roads, 5" map; 2024\n\nExported today,,\n${CLEAN}`],
    ["comments", `# made by hand\n${CLEAN}# the end\n`],
    ["an exponent", CLEAN.replace("100000", "1e+05")],
    ["a delimiter at each end of line", CLEAN.replaceAll("\n", ",\n")],
    ["a repeated header", CLEAN.replace("\nŒ", "\nfrom,to,cost\nŒ")],
    ["no header", CLEAN.replace("from,to,cost\n", "")],
  ])("with %s, under any name", async (_, content) => {
    expect((await read("g.csv", content)).arcs).toEqual(ARCS);
    expect((await read("g", content)).arcs).toEqual(ARCS);
  });

  test("in a code page is mentioned, and can be named", async () => {
    const content = Buffer.from("from,to,cost\n\xa3\xf3d\x9f,b,1\n", "latin1");
    expect((await read("g.csv", content)).notices).toMatch(/Windows-1252.*the option encoding/);
    expect((await read("g.csv", content, { encoding: "windows-1250" })).ids).toEqual(["Łódź", "b"]);
  });

  test("in two encodings is refused", () =>
    expectRefusal(
      read("g.csv", Buffer.concat([Buffer.from(CLEAN), Buffer.from("\xe9,b,1\n", "latin1")])),
      /line 4: .*mixes/,
    ));

  test("with 1.234 between semicolons needs --decimal, unless another weight decides", async () => {
    const text = "from;to;cost\na;b;1.234\n";
    await expectRefusal(read("g.csv", text), /line 2: .*1\.234.*decimal: "point"/);
    expect((await read("g.csv", text, { decimal: "comma" })).arcs[0][2]).toBe(1234);
    expect((await read("g.csv", `${text}b;c;0.5\n`)).arcs[0][2]).toBe(1.234);
    expect((await read("g.csv", `${text}b;c;0,5\n`)).notices).toMatch(/1.234 is read as 1234/);
  });
});

describe("ids", () => {
  const IDS = [
    "7",
    "007",
    "7.0",
    "constructor",
    "__proto__",
    "9007199254740993",
    "9007199254740992",
    "18446744073709551615",
    "-1",
  ];

  test.each([
    ["g.csv", ","],
    ["g.wel", " "],
  ])("in %s are names, spelled as they are", async (name, delimiter) => {
    const { ids } = await read(name, IDS.map((id) => ["5", id, "1"].join(delimiter)).join("\n"));
    expect(ids).toEqual(["5", ...IDS]);
  });

  test("that are all integers rise after the first, with no phantom nodes", async () => {
    const { ids, arcs } = await read("g.el", "30 5000000000\n4 30\n30 0\n");
    expect(ids).toEqual(["30", "0", "4", "5000000000"]);
    expect(arcs).toEqual([
      ["30", "5000000000", 1],
      ["30", "0", 1],
      ["4", "30", 1],
    ]);
  });

  test("with an invisible character are mentioned", async () => {
    expect((await read("g.csv", "u,v,w\nNew York,New\u00a0York,1\n")).notices).toMatch(/no-break space/);
  });
});

describe("columns", () => {
  test.each([
    "Source,Target,WEIGHT\na,b,2",
    "length (m),V,U\n2,b,a",
    "link_id,from_node_id,to_node_id,Cost,name\n9,a,b,2,High Street",
    "from_stop_id,to_stop_id,from_time,to_time,duration\na,b,8:00,8:02,2",
    "dest,orig,w\nb,a,2",
    "o_zone_id,d_zone_id,length\na,b,2",
    "FNODE_,TNODE_,LENGTH\na,b,2",
    ",u,v,key,length\n0,a,b,0,2",
  ])("are found in %j without a notice", async (text) => {
    expect(await read("g.csv", text)).toMatchObject({ arcs: ONE_ARC, notices: "" });
  });

  test("are paired by name where only one end is given", async () => {
    const text = "source,target,from,to,w\nx,y,a,b,2\n";
    expect(await read("g.csv", text, { from: "from" })).toMatchObject({ arcs: ONE_ARC, notices: "" });
  });

  test("may be named by a number", async () => {
    expect((await read("g.csv", "from,to,2019,2020\na,b,1,2\n", { weight: "2020" })).arcs).toEqual(ONE_ARC);
  });

  test("can be chosen by name or by number", async () => {
    const text = "x,Y,km,hours\nb,a,1,2\n";
    expect((await read("g.csv", text, { from: "y", to: "x", weight: "Hours" })).arcs).toEqual(ONE_ARC);
    expect((await read("g.csv", text, { from: 2, to: "1", weight: 4, header: true })).arcs).toEqual(ONE_ARC);
  });

  test.each([
    ["from,to\na,b\n", {}, /no weights/],
    ["from,to,time,price\na,b,00:05:00,$5\n", {}, /no weights.*"time", "price" are not used/],
    ["source,target,from,dest_x,w\nx,b,a,y,1\n", { from: "from" }, /arcs lead from "from" to "target"/],
    ["source,target,to,w\na,x,b,1\n", { to: "to" }, /arcs lead from "source" to "to"/],
    ["from,to,w,one_way_street\na,b,1,yes\n", {}, /"one_way_street" is not used/],
    [
      "from,to,w,BIDIR,both_directions,symmetric\na,b,1,1,0,true\n",
      {},
      /"BIDIR", "both_directions", "symmetric" are not/,
    ],
    ["from,to,w,directed,oneway\na,b,1,1,no\n", {}, /"oneway" is not used: every row follows "directed"/],
    ["from,to,length,lanes\na,b,1,2\n", {}, /the weight is "length".*"lanes"/],
    ["from,to,cost\na,b,1\nc,,\n", {}, /line 3: .*only a tail/],
    ["person,friend\na,b\n", { header: true }, /from "person" to "friend"/],
  ])("%j gets a notice", async (text, options, notice) => {
    expect(await read("g.csv", text, options)).toMatchObject({
      arcs: [["a", "b", 1]],
      notices: expect.stringMatching(notice),
    });
  });

  test.each(["directed\na,b,2,TRUE\nb,c,3,0", "Type\na,b,2,Directed\nb,c,3,Undirected"])(
    "honour the direction in %j",
    async (rest) => {
      expect((await read("g.csv", `from,to,weight,${rest}`)).arcs).toEqual([...ONE_ARC, ["b", "c", 3], ["c", "b", 3]]);
    },
  );

  test.each([
    [
      "from,to,cost,length\na,b,1,2\n",
      {},
      /line 1: the weight could be "cost", "length"; choose with the option weight/,
    ],
    ["from,to,ftime\na,b,1\n", {}, /the weight could be "ftime"/],
    ["from,to,one_way_fare\na,b,12\n", {}, /the weight could be "one_way_fare"/],
    ["1,2,3,4\n", {}, /column 3 or 4; choose with the option weight/],
    [
      "from,to,cost\na,b,1\n",
      { weight: "time" },
      /the option weight "time" is not a column; the columns are "from", "to", "cost"/,
    ],
    ["from,to,w,w\na,b,1,2\n", { weight: "w" }, /several columns/],
    ["x,y,z\na,b,1\n", {}, /give the option from and the option to/],
    ["from,cost\na,1\n", {}, /give the option from and the option to/],
    ["person,friend\na,b\n", {}, /header: true or header: false/],
    ["from,to,cost\n", {}, /no rows/],
    ["from,to,cost\na,b,1\nb,c,\n", {}, /line 3: the weight is missing/],
    ["from,to,cost\na,b,NA\n", {}, /line 2: the weight "NA" is not a number/],
    ['from,to,cost\r\n"a\r\na",b,1\r\nb,c,-2\r\n', {}, /line 4: the weight -2 is negative/],
    ["from,to,cost\na,b,9007199254740993\n", {}, /too large/],
    ["from,to,cost\na,b,1\na,b,1,5\n", {}, /line 3: line 1 has 3 fields, but this one has 4/],
    ['from,to,cost\na,b,1\n"#b",c\n', {}, /line 3: the weight is missing/],
    ["from,to,cost\na,,1\n", {}, /line 2: the head in column "to" is missing/],
    ["from;to;cost\na;b;0,5\na;b;0.5\n", {}, /line 3: .*decimal comma/],
    ['from,to,cost\na,b,1\n"b,c,1\nc,d,1\n', {}, /line 3: a quote is opened and never closed/],
    ['from,to,cost\na,b,1\nb,c"d,1\n', {}, /line 3: a field with a quote/],
    ["from,to,cost,directed\na,b,1,maybe\n", {}, /line 2: "maybe"/],
  ])("refuse %j", (text, options, pattern) => expectRefusal(read("g.csv", text, options), pattern));

  test("name the line of a fault far into the file", async () => {
    const rows = "a,b,1\n".repeat(200_000);
    await expectRefusal(read("g.csv", `title\nfrom,to,cost\n${rows}a,b,x\n${rows}`), /line 200003: /);
    await expectRefusal(read("g.csv", `title\nfrom,to,cost\n${rows}a,b",1\n${rows}`), /line 200003: /);
  });
});

describe("an edge list", () => {
  const BOTH_WAYS = [
    ["1", "2", 1],
    ["2", "1", 1],
  ];

  test.each([
    ["SNAP", "# Directed graph\r\n# FromNodeId\tToNodeId\r\n1\t2\r\n", [["1", "2", 1]]],
    ["undirected SNAP", "# Undirected graph: x.txt\n1\t2\n", BOTH_WAYS],
    ["names in a comment", "# src dst time weight\n1 2 99 5\n", [["1", "2", 5]]],
    ["KONECT with times", "% asym posweighted\n% 1 2 2\n1 2  0.5 1100000000\n", [["1", "2", 0.5]]],
    ["unweighted KONECT", "% sym unweighted\n1 2 3 1100000000\n", BOTH_WAYS],
    ["R's quotes", '"from" "to" "weight"\n"New York" "b" 2\n', [["New York", "b", 2]]],
    [
      "nodes called source and target",
      "source target 5\nsource b 1\n",
      [
        ["source", "target", 5],
        ["source", "b", 1],
      ],
    ],
    ["decimal commas and a remark", "1 2 0,5 # short\n", [["1", "2", 0.5]]],
    [
      "nodes called u and v",
      "u v\nv s\n",
      [
        ["u", "v", 1],
        ["v", "s", 1],
      ],
    ],
    [
      "nodes called c, p and a",
      "c p 1\np a 2\na c 3\n",
      [
        ["c", "p", 1],
        ["p", "a", 2],
        ["a", "c", 3],
      ],
    ],
  ])("in the style of %s", async (_, text, arcs) => expect((await read("g.txt", text)).arcs).toEqual(arcs));

  test.each([
    ["1 2 3\n2 3\n3 4 5\n", /line 2: the weight is missing/],
    ["1 2\n2 3 4\n3 4\n", /line 2: line 1 has 2 fields/],
    ["a b\nb c 3\nc d 4\n", /line 1: the weight is missing/],
    ["1 2 x\n", /line 1: the weight "x" is not a number/],
    ["1 2\n2 3\0\0\n", /line 2: .*control character/],
    ['1 2\n"2 3\n', /line 2: a quote/],
    ["% bip unweighted\n1 1\n", /bipartite/],
  ])("refuses %j", (text, pattern) => expectRefusal(read("g.txt", text), pattern));
});

describe.each(["g.txt", "g.tsv", "g.csv"])("comments above the rows of %s", (name) => {
  test.each([
    ["# Undirected graph: x.txt\nA\tB\nC\tB\n", ["AB1", "BA1", "BC1", "CB1"]],
    ["# Undirected graph: x, y\nA,B\nC,B\n", ["AB1", "BA1", "BC1", "CB1"]],
    ["# Undirected graph\n# FromNodeId\tToNodeId\nA\tB\n", ["AB1", "BA1"]],
    ["% sym unweighted\n1\t2\n3\t2\n", ["121", "211", "231", "321"]],
    ["% sym\n1\t2\t5\n", ["125", "215"]],
    ["% asym unweighted\n1\t2\t5\n", ["121"]],
    ["% asym posweighted\n1\t2\t5\t99\n", ["125"]],
    ["# src dst time weight\n1\t2\t99\t5\n", ["125"]],
  ])("are heeded in %j", async (text, arcs) => {
    expect((await read(name, text)).arcs.map((arc) => arc.join("")).sort()).toEqual(arcs);
  });

  test("refuse a bipartite graph", () => expectRefusal(read(name, "% bip\n1\t1\n"), /line 1: a bipartite/));
});

describe("ids that look doubled or damaged", () => {
  test.each([
    ["2", "2.0", /"2.0" and "2" .*decimal zero/],
    ["\u00e9", "e\u0301", /Unicode form/],
    ["B", "B ", /"B " and "B" .*padding/],
    ["5", "1.23457E+11", /"1.23457E\+11" .*spreadsheet/],
    ["2.5", "3.0", /^$/],
  ])("stay as %j and %j, with at most one notice", async (tail, head, notice) => {
    const { ids, notices } = await read("g.csv", `from,to,cost\n"${tail}","${head}",1\n`);
    expect(ids).toEqual([tail, head]);
    expect(notices.split("\n")).toEqual([expect.stringMatching(notice)]);
  });
});

test.each([
  ["#B,C,1", 2, /line 3: .*like a comment/],
  ["# note, x, 2", 2, /line 3: .*like a comment/],
  ['"#B",C,1', 2, /^$/],
  ["# note", 1, /^$/],
])("%j among the rows of a CSV file is never an arc by surprise", async (row, arcCount, notice) => {
  const { arcs, notices } = await read("g.csv", `#from,to,cost\nA,B,1\n${row}\n`);
  expect([arcs.length, notices]).toEqual([arcCount, expect.stringMatching(notice)]);
});

test("grouped thousands are not put down to a decimal point", async () => {
  const { notices } = await read("g.csv", 'from,to,cost\na,b,"1,234"\nb,c,"2,345,678"\n');
  expect(notices).toMatch(/1,234 is read as 1234, since other weights suggest that a comma groups thousands/);
});

test("a tail without its empty fields is refused, since the file may be cut off", () =>
  expectRefusal(read("g.csv", "from,to,cost\nA,C,1\nB\n"), /line 3: line 1 has 3 fields, but this one has 1/));
