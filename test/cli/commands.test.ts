import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { expectRefusal, jsonRows, mqsssp } from "../helpers/cli.js";
import { scratchFile, scratchFolder } from "../helpers/scratch.js";

const SAMPLE = "graphs/sample.gr";

test("a generated file, its snapshot and its name on the command line are one graph", async () => {
  const [text, snapshot] = ["g.gr", "g.mqg"].map((name) => join(scratchFolder(), name));
  await mqsssp(["generate", "rhg", "--nodes", "2^11", "--degree", 8, "--seed", 3, "--output", text]);
  await mqsssp(["convert", text, snapshot]);
  expect(readFileSync(text, "utf8")).toMatch(/^c .*nodes=2048 degree=8 gamma=2.3 seed=3/);
  const runs = await Promise.all(
    [text, snapshot, "rhg:2^11,degree=8"].map((graph) => jsonRows(["run", graph, "--seed", 3])),
  );
  expect(new Set(runs.map(([{ arcs, checksum }]) => `${arcs} ${checksum}`)).size).toBe(1);
});

test("help before a command's name shows that command's help", async () => {
  expect(await mqsssp(["help", "run"])).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^mqsssp run <graph>/),
  });
});

test("info describes a graph, as text and as JSON", async () => {
  const graph = scratchFile("g.csv", "u,v,cost\nx,y,2\nx,y,0.5\ny,y,0\n");
  const facts = { nodes: 2, arcs: 3, firstNode: "x", loops: 1, parallelArcs: 1, maxWeight: 2, maxOutDegree: 2 };
  expect(await jsonRows(["info", graph])).toMatchObject([{ ...facts, connectedParts: 2, largestParts: [1, 1] }]);
  expect((await mqsssp(["info", "graphs/sample.osm"])).stdout).toMatch(
    /in seconds;.*parts +2; nodes in each: 24, 2\n/s,
  );
  expect((await mqsssp(["info", graph])).stdout).toMatch(/^weights +0 to 2, mean 0.833333; fractional, 1 zero$/m);
});

test.each([
  [[], /name a command/],
  [["rnu"], /Did you mean run/],
  [["run"], /run needs <graph>, as in: mqsssp run USA-road/],
  [["bench", "plot"], /plot needs <\w+\.*>, as in: mqsssp bench plot /],
  [["run", SAMPLE, "--threads", "1,2"], /takes one value here.* mqsssp bench sssp GRAPH --threads 1,2/],
  [["run", SAMPLE, "--thread", 2], /Unknown argument: thread/],
  [["run", SAMPLE, "--threads"], /following: threads/],
  [["run", SAMPLE, "--threads", "abc"], /--threads must be a whole number/],
  [["run", SAMPLE, "--threads", 1, "--threads", 2], /--threads is given more than once/],
  [["run", "absent.gr", "--queue-factor", 0], /--queue-factor must be a whole number from 1/],
  [["run", SAMPLE, "--undirected=yes"], /--undirected takes no value/],
  [["run", SAMPLE, "--nearest"], /--nearest needs --sources/],
  [["matrix", SAMPLE], /matrix needs --sources/],
  [["run", SAMPLE, "--queue", "stack"], /--queue must be one of/],
  [["run", SAMPLE, "--max-distance=-1"], /--max-distance must be 0 or more/],
  [["run", SAMPLE, "--source", 1, "--random-sources", 2], /--source or --random-sources, not both/],
  [["run", SAMPLE, "--random-sources", 99], /from 1 to 8, not 99/],
  [["run", SAMPLE, "--map", "m.png"], /--map needs --coordinates/],
  [["run", SAMPLE, "--output", "d.xlsx"], /end it in .csv, .tsv, .jsonl or .geojson/],
  [["run", "rhg:100", "--undirected"], /is for reading a file/],
  [["generate", "rhg", "--nodes", 100, "--gamma", 2, "--output", "g.gr"], /--gamma must be greater than 2/],
])("%j is wrong usage", (args, message) => expectRefusal(args, 2, message));

test.each([
  [["run", "absent.gr"], /cannot read absent.gr: no such file/],
  [["run", SAMPLE, "--source", 99], /has no node "99"; its first node is 1/],
  [["run", SAMPLE, "--target", "01"], /has no node "01"/],
])("%j is bad input", (args, message) => expectRefusal(args, 1, message));
