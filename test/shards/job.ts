import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { mqsssp, parseLines } from "../helpers/cli.js";
import { scratchFolder } from "../helpers/scratch.js";

/** Seven rows, each from a source of its own. */
export const JOB = ["run", "graphs/sample.gr", "--random-sources", 7, "--threads", 1];

export const textOf = (file) => readFileSync(file, "utf8");
export const rowsOf = (file) => parseLines(textOf(file));
export const withoutTimings = (rows) => rows.map(({ loadMs, prepareMs, solveMs, ...rest }) => rest);

/** Runs one shard, and returns its results file. */
export async function runShard(shard, job = JOB) {
  const file = join(scratchFolder(), `part-${shard.replace("/", "-of-")}.jsonl`);
  const { status, stderr } = await mqsssp([...job, "--shard", shard, "--results", file]);
  expect(status, stderr).toBe(0);
  return file;
}

export const runShards = (count, job = JOB) =>
  Promise.all(Array.from({ length: count }, (_, index) => runShard(`${index + 1}/${count}`, job)));
