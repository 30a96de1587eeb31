import { readdirSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { expectRefusal, jsonRows, mqsssp, parseLines } from "../helpers/cli.js";
import { scratchFile, scratchFolder } from "../helpers/scratch.js";
import { JOB, rowsOf, runShard, textOf } from "./job.js";

/** What the three shards print. */
let printed: string[];
beforeAll(async () => {
  printed = await Promise.all(
    [1, 2, 3].map(async (i) => (await mqsssp([...JOB, "--shard", `${i}/3`, "--json"])).stdout),
  );
});

const filesWith = (contents) => contents.map((content, index) => scratchFile(`${index + 1}.jsonl`, content));

async function expectFaults(files, faults) {
  const folder = scratchFolder();
  expect(await mqsssp(["merge", ...files, "--output", join(folder, "all.jsonl")])).toEqual({
    status: 1,
    stdout: "",
    stderr: `mqsssp: the shards do not make a whole job:\n  ${faults.join("\n  ")}\n`,
  });
  expect(readdirSync(folder)).toEqual([]);
}

test("--output gets the rows in order and without stamps, also from files with Windows line ends", async () => {
  const output = join(scratchFolder(), "all.jsonl");
  const files = filesWith(printed.map((text) => text.replaceAll("\n", "\r\n")));
  expect(await mqsssp(["merge", ...files, "--output", output])).toEqual({ status: 0, stdout: "", stderr: "" });
  const inOrder = parseLines(printed.join("")).sort((a, b) => a.row - b.row);
  expect(rowsOf(output)).toEqual(inOrder.map(({ job, shard, row, rowCount, ...fields }) => fields));
});

test("--output - prints the rows", async () => {
  const { stdout } = await mqsssp(["merge", ...filesWith(printed), "--output", "-"], { cwd: scratchFolder() });
  expect(parseLines(stdout)).toHaveLength(7);
});

test("an absent shard and one that was cut short are named", () =>
  expectFaults(filesWith([printed[0].slice(0, -40), printed[2]]), [
    "missing: shard 2/3 lacks 2 rows, first row 2",
    "missing: shard 1/3 lacks 1 row, first row 7",
  ]));

test("a shard that is there twice is named", () => {
  const files = filesWith([...printed, printed[1]]);
  return expectFaults(files, [
    `duplicate: shard 2/3 has 2 rows twice, first row 2 in ${files[1]}, line 1, and ${files[3]}, line 1`,
  ]);
});

test("a shard of another job gets the blame, even if it comes first", async () => {
  const stranger = await runShard("2/3", [...JOB, "--seed", 2]);
  const files = filesWith([printed[0], printed[2]]);
  await expectFaults(
    [stranger, ...files],
    [
      `mismatched: ${stranger}, line 1, comes from another graph or other settings than ${files[0]}`,
      "missing: shard 2/3 lacks 2 rows, first row 2",
    ],
  );
});

test("a shard of another split is named", async () => {
  const stranger = await runShard("2/4");
  const files = filesWith(printed);
  await expectFaults(
    [...files, stranger],
    [`mismatched: ${stranger}, line 1, is shard 2/4, but ${files[0]} is shard 1/3`],
  );
});

test("of many faults, twenty are named", async () => {
  const file = await runShard("1/30", [...JOB, "--repeat", 5]);
  await expectRefusal(["merge", file], 1, /job:\n( {2}missing: .*\n){20} {2}and 9 more\n$/);
});

test("rows from a run without --shard are refused", async () => {
  const [row] = await jsonRows(JOB);
  await expectRefusal(["merge", ...filesWith([`${JSON.stringify(row)}\n`])], 1, /1\.jsonl: line 1: this is not a row/);
});

test("a row with a damaged count is refused", () => {
  const damaged = printed[0].replaceAll('"rowCount":7', '"rowCount":10000001');
  return expectRefusal(["merge", ...filesWith([damaged])], 1, /1\.jsonl: line 1: this is not a row/);
});

test.each([
  ["a file that is absent", () => ["absent.jsonl"], 1, /cannot read absent\.jsonl: no such file/],
  ["only empty files", () => filesWith(["", ""]), 1, /there are no finished rows in .*1\.jsonl, .*2\.jsonl/],
  ["standard input", () => ["-"], 2, /merge reads files, not standard input/],
])("%s cannot be merged", (_, files, status, message) => expectRefusal(["merge", ...files()], status, message));

test("--output may not name a shard", async () => {
  const files = filesWith(printed);
  await expectRefusal(["merge", ...files, "--output", files[1]], 2, /would overwrite the input/);
  expect(textOf(files[1])).toBe(printed[1]);
});
