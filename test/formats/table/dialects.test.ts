import { describe, expect, test } from "vitest";
import { reachHint } from "../../../src/cli/run/reach-hint.js";
import { mqsssp } from "../../helpers/cli.js";
import { scratchFile } from "../../helpers/scratch.js";
import { expectRefusal, read } from "../helpers.js";

/** Rows are parted by slashes, and the arcs come back as in "ab1 ba2". */
async function readRows(rows, options = {}) {
  const { arcs, notices } = await read("g.csv", `${rows.replaceAll(" / ", "\n")}\n`, options);
  return {
    arcs: arcs
      .map((arc) => arc.join(""))
      .sort()
      .join(" "),
    notices,
  };
}

/** A row forwards, one backwards and one both ways, with these values in the last column. */
const threeWays = (header, [forwards, backwards, both]) =>
  `${header} / a,b,1,${forwards} / b,c,2,${backwards} / c,d,3,${both}`;
const THREE_WAYS = "ab1 cb2 cd3 dc3";

test.each([
  ["DIR_TRAVEL", ["F", "T", "B"]],
  ["TrafDir", ["W", "A", "T"]],
  ["TRAFDIR", ["FT", "TF", "TW"]],
  ["directionality", ["in direction", "in opposite direction", "both directions"]],
  ["TRAFFICDIR", ["Same direction", "Opposite direction", "Both directions"]],
])("the dialect of %s is known", async (name, values) => {
  expect((await readRows(threeWays(`from,to,length,${name}`, values))).arcs).toBe(THREE_WAYS);
});

test.each([
  ["time_fwd,time_bwd", "time_fwd"],
  ["COST_FT,COST_TF", "COST_FT"],
  ["from_to_s,to_from_s", "from_to_s"],
])("%s are a pair of weights", async (names, weight) => {
  expect((await readRows(`u,v,${names} / a,b,1,2 / b,c,3,-1`, { weight })).arcs).toBe("ab1 ba2 bc3");
});

test("a roundabout or a motorway leads one way unless its row says otherwise", async () => {
  const rows = "u,v,w,oneway,junction,highway / a,b,1,,circular, / b,c,2,no,roundabout, / c,d,3,,,motorway / d,e,4,,,";
  expect((await readRows(rows)).arcs).toBe("ab1 bc2 cb2 cd3 de4 ed4");
});

test("a 2 means both ways only in a table of osm2pgrouting", () =>
  expectRefusal(readRows(threeWays("u,v,w,one_way", [1, 2, 0])), /line 3: "2" .*directionValues/));

test("OSMnx's undirected edges get their ways back without u and v too, and its directed ones do not", async () => {
  const header = "osmid,oneway,reversed,length,from,to";
  const crescent = `${header} / 1,False,False,1,a,b / 2,False,True,2,b,a / 3,False,False,3,b,c`;
  expect((await readRows(crescent)).arcs).toBe("ab1 ab2 ba1 ba2 bc3 cb3");
  expect((await readRows(`${header} / 1,False,False,1,a,b / 1,False,True,2,b,a`)).arcs).toBe("ab1 ba2");
});

describe("a dialect that nobody listed", () => {
  test.each([
    ["SENS", ["Direct", "Inverse", "Double"]],
    ["Fahrtrichtung", [1, 2, 3]],
    ["rijrichting", ["H", "T", "B"]],
    ["TRAVEL_DIR", ["P", "N", "X"]],
    ["FlowDirCode", [1, 2, 0]],
    ["code", ["FT", "TF", "BOTH"]],
    ["code", ["F", "R", "B"]],
    ["code", [1, -1, 0]],
    ["traffic", ["one-way", "one-way against", "two-way"]],
    ["go", ["+", "-", "+-"]],
    ["code", ["NS", "SN", "X"]],
    ["travel", ["I", "D", "B"]],
    ["Verkehr", ["hin", "gegen", "beide"]],
    ["通行方向", [1, 2, 0]],
    ["arrow", ["->", "<-", "<->"]],
  ])("in %s with %j gets a notice, and is read with its values", async (name, values) => {
    const rows = threeWays(`from,to,length,${name}`, values);
    const notice = new RegExp(`"${name}" is not used.*directionValues`);
    expect(await readRows(rows)).toEqual({ arcs: "ab1 bc2 cd3", notices: expect.stringMatching(notice) });
    const directionValues = values.map(String);
    expect((await readRows(rows, { direction: name, directionValues })).arcs).toBe(THREE_WAYS);
    expect((await readRows(rows, { directionValues: directionValues.join(), weight: "length" })).arcs).toBe(THREE_WAYS);
  });

  test.each([
    ["time,time_back", "time"],
    ["minutes,ReturnMinutes", "minutes"],
    ["time_12,time_21", "time_12"],
    ["t_up,t_down", "t_up"],
    ["BA_Time,AB_Time", "BA_Time"],
    ["F_COST,T_COST", "F_COST"],
    ["zeit,zeit_rueck", "zeit"],
  ])("with the weights %s gets a notice", async (names, weight) => {
    const { notices } = await readRows(`u,v,${names} / a,b,10,20`, { weight });
    expect(notices).toMatch(new RegExp(`"${names.split(",")[1]}" is not used.*reverseWeight`));
  });

  test("gets a notice if a column repeats the weight but for closed ways, with or without a header", async () => {
    const rows = "a,b,10,10 / b,c,25,99999 / c,a,40,40";
    expect((await readRows(`u,v,c1,c2 / ${rows}`, { weight: "c1" })).notices).toMatch(/"c2" is not used/);
    expect((await readRows(rows, { weight: 3 })).notices).toMatch(/column 4 is not used/);
  });

  test.each([
    ["name", ["High Street", "Mill Way", "Back Lane"]],
    ["street", ["Bothwell Road", "Oak Street", "Elm Street"]],
    ["director", ["Lee", "Roy", "Kim"]],
    ["grade", ["A", "B", "F"]],
    ["class", ["A", "B", "C"]],
    ["bridge", ["T", "F", "F"]],
    ["layer", [0, -1, 1]],
    ["lanes", [1, 2, 2]],
    ["flow", [120, 80, 300]],
    ["km", [1, 2, 3]],
  ])("is not seen in %s with %j", async (name, values) => {
    expect((await readRows(threeWays(`from,to,length,${name}`, values), { weight: "length" })).notices).toBe("");
  });
});

describe("the user's values for directions", () => {
  const ROWS = 'u,v,w,go / a,b,1,hin / b,c,2,"zu, ganz" / c,d,3, / d,e,4,HIN2';

  test("may close a row, be empty, have a comma or be several", async () => {
    expect((await readRows(ROWS, { directionValues: 'hin|hin2,,,"zu, ganz"' })).arcs).toBe("ab1 cd3 dc3 de4");
  });

  test("count for more than a known dialect", async () => {
    expect((await readRows(threeWays("u,v,w,oneway", [0, 1, -1]), { directionValues: "0,1,-1" })).arcs).toBe(
      THREE_WAYS,
    );
  });

  test("must cover every row", () =>
    expectRefusal(readRows(ROWS, { direction: "go", directionValues: "hin,her,beide" }), /line 3: "zu, ganz"/));

  test("must fit a column", () => expectRefusal(readRows(ROWS, { directionValues: "x,y,z" }), /fit no column/));

  test.each([
    { directionValues: "a,b" },
    { directionValues: "a,A,b" },
    { directionValues: [1, 2, 3] },
    { directionValues: "a,b,c", direction: false },
  ])("are refused as %j", (options) => expectRefusal(readRows(ROWS, options), /directionValues/, "INVALID_OPTION"));
});

describe("a search that reaches little of a table's graph", () => {
  const INWARDS = "from,to,w\nb,a,1\nc,b,1\nd,c,1\ne,c,1\nf,c,1\nx,y,1\n";

  test("gets a hint only if the rows connect far more", async () => {
    const { graph } = await read("g.csv", INWARDS);
    expect(reachHint(graph, [graph.indexOf("b")], 2)).toMatch(/reached 2 of the 6 nodes .* --undirected/);
    expect(reachHint(graph, [graph.indexOf("x")], 2)).toBeUndefined();
  });

  test.each([
    [["--source", "a", "--target", "c"], /reached 1 of the 6 nodes .*--direction-values/],
    [["--source", "a", "--max-distance", "9"], /^$/],
  ])("with %j says %s", async (flags, stderr) => {
    expect((await mqsssp(["run", scratchFile("g.csv", INWARDS), ...flags])).stderr).toMatch(stderr);
  });
});
