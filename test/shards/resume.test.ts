import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { expectRefusal, jsonRows, mqsssp, parseLines } from "../helpers/cli.js";
import { scratchFile, scratchFolder } from "../helpers/scratch.js";
import { JOB, rowsOf, runShard, textOf, withoutTimings } from "./job.js";

const SHARD = [...JOB, "--shard", "1/3"];

/** The three lines of the finished shard, with their line feeds. */
let lines: string[];
beforeAll(async () => {
  lines = (await jsonRows(SHARD)).map((row) => `${JSON.stringify(row)}\n`);
});

async function expectUntouched(args, content, message) {
  const file = scratchFile("results.jsonl", content);
  await expectRefusal([...args, "--results", file], 1, message);
  expect(textOf(file)).toBe(content);
}

test.each([
  ["in its stamp", 12],
  ["just before its line feed", -1],
])("a rerun keeps the finished row, and redoes one that was cut %s", async (_, end) => {
  const file = scratchFile("results.jsonl", lines[0] + lines[1].slice(0, end));
  const { status, stdout, stderr } = await mqsssp([...SHARD, "--results", file, "--json"]);
  expect({ status, stderr }).toEqual({ status: 0, stderr: `mqsssp: skipping 1 finished row in ${file}\n` });
  expect(textOf(file)).toBe(lines[0] + stdout);
  expect(withoutTimings(rowsOf(file))).toEqual(withoutTimings(parseLines(lines.join(""))));
});

test("a rerun starts again if the first row was cut", async () => {
  const file = scratchFile("results.jsonl", lines[0].slice(0, 120));
  await jsonRows([...SHARD, "--results", file]);
  expect(rowsOf(file).map(({ row }) => row)).toEqual([1, 4, 7]);
});

test("a finished shard stays as it is, also with other threads and the graph as a snapshot elsewhere", async () => {
  const file = scratchFile("results.jsonl", lines.join(""));
  const snapshot = join(scratchFolder(), "copy.mqg");
  await mqsssp(["convert", "graphs/sample.gr", snapshot]);
  const rerun = ["run", snapshot, "--random-sources", 7, "--threads", 2, "--shard", "1/3", "--results", file];
  expect(await jsonRows(rerun)).toEqual([]);
  expect(textOf(file)).toBe(lines.join(""));
});

test("--results resumes a job that is not split", async () => {
  const file = scratchFile("results.jsonl", "");
  expect(await jsonRows([...JOB, "--results", file])).toHaveLength(7);
  expect(await jsonRows([...JOB, "--results", file])).toEqual([]);
});

const ANOTHER_JOB = /line 1: this row belongs to a job with another graph or other settings/;

test.each([
  ["other sources", [...SHARD, "--seed", 2], ANOTHER_JOB],
  ["another queue", [...SHARD, "--queue", "heap"], ANOTHER_JOB],
  ["more arcs", [...SHARD, "--undirected"], ANOTHER_JOB],
  ["another shard", [...JOB, "--shard", "2/3"], /line 1: this row belongs to shard 1\/3, not 2\/3/],
])("the results of a job with %s are refused and left untouched", (_, args, message) =>
  expectUntouched(args, lines[0] + lines[1].slice(0, 120), message),
);

test("another job's only row is not taken for a cut one when it lacks its line feed", () =>
  expectUntouched([...SHARD, "--seed", 2], lines[0].trim(), /line 1: this row belongs to another job or shard/));

test("a graph that differs only in which node has which name is another job", async () => {
  const jobOn = (arcs) => ["run", scratchFile("roads.csv", `from,to,weight\n${arcs}`), "--source", "a"];
  const file = await runShard("1/1", jobOn("a,b,1\nb,c,2\n"));
  await expectUntouched(jobOn("b,a,1\na,c,2\n"), textOf(file), ANOTHER_JOB);
});

test.each([
  ["notes", "Remember the milk"],
  ["JSON lines", '{"source":"1","checksum":"7"}\n'],
  ["JSON that starts like a row", '{"job":"plumber","name":"Ada"}'],
])("a user's own file of %s is refused and left untouched", (_, content) =>
  expectUntouched(SHARD, content, /results\.jsonl: line 1: this is not a row from --results/),
);

test("--results may not name an input", async () => {
  const sources = scratchFile("sources.txt", "1\n2\n");
  await expectRefusal(["run", "graphs/sample.gr", "--sources", sources, "--results", sources], 2, /would overwrite/);
  expect(textOf(sources)).toBe("1\n2\n");
});

test.each([
  ["standard output", () => "-", 2, /--results needs a file that it can read again/],
  ["no name", () => "", 2, /--results needs a file that it can read again/],
  ["a folder", scratchFolder, 2, /--results needs a file that it can read again/],
  ["a missing folder", () => join(scratchFolder(), "missing", "results.jsonl"), 1, /cannot write .*no such file/],
])("%s as --results is refused before the graph is opened", (_, path, status, message) =>
  expectRefusal(["run", "absent.gr", "--results", path()], status, message),
);
