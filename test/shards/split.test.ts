import { expect, test } from "vitest";
import { expectRefusal, jsonRows, mqsssp, parseLines } from "../helpers/cli.js";
import { JOB, rowsOf, runShard, runShards, textOf, withoutTimings } from "./job.js";

test("rows are dealt out in turn, and merge into those of a single run", async () => {
  const [whole, parts] = await Promise.all([jsonRows(JOB), runShards(3)]);
  const places = parts.map((file) => rowsOf(file).map(({ row }) => row));
  expect(places).toEqual([
    [1, 4, 7],
    [2, 5],
    [3, 6],
  ]);
  const { stdout } = await mqsssp(["merge", ...parts.toReversed()]);
  expect(withoutTimings(parseLines(stdout))).toEqual(withoutTimings(whole));
});

test("--json prints the rows that another process writes to --results", async () => {
  const [printed, file] = await Promise.all([jsonRows([...JOB, "--shard", "2/3"]), runShard("2/3")]);
  expect(printed).toHaveLength(2);
  expect(withoutTimings(printed)).toEqual(withoutTimings(rowsOf(file)));
});

test("with more shards than rows, a spare shard says so and leaves an empty file that merges", async () => {
  const job = ["run", "graphs/sample.gr", "--source", 3, "--repeat", 2];
  const parts = await runShards(3, job);
  expect(textOf(parts[2])).toBe("");
  const [merged, spare] = await Promise.all([mqsssp(["merge", ...parts]), mqsssp([...job, "--shard", "3/3"])]);
  expect(parseLines(merged.stdout).map(({ source }) => source)).toEqual(["3", "3"]);
  expect(spare).toEqual({ status: 0, stdout: "", stderr: "mqsssp: shard 3/3 has nothing to do: the job has 2 rows\n" });
});

test.concurrent.each(["0/3", "4/3", "2"])("--shard %s is wrong usage", (shard) =>
  expectRefusal([...JOB, "--shard", shard], 2, /--shard must be I\/N with I from 1 to N/),
);
