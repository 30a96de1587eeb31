import { totalmem } from "node:os";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { cellsAt, coordinateOf } from "../../src/formats/companions/axis-columns.js";
import { readCoordinates } from "../../src/formats/companions/coordinates.js";
import { MAIN, runNode } from "../helpers/cli.js";
import { graphOf } from "../helpers/graphs.js";
import { scratchFile } from "../helpers/scratch.js";
import { expectRefusal, read, spelled } from "./helpers.js";

const expectLimit = (promise, pattern) => expectRefusal(promise, pattern, "LIMIT_EXCEEDED");
const COMMAS = ",".repeat(200_000);

test("a list that would fill the heap is refused", async () => {
  const megabyte = gzipSync(`${"1".padEnd(999)}\n`.repeat(1000));
  const list = scratchFile("list.gz", Buffer.concat(Array(1500).fill(megabyte)));
  const { status, stderr } = await runNode([
    "--max-old-space-size=128",
    MAIN,
    "run",
    "graphs/sample.gr",
    "--sources",
    list,
  ]);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/list.gz: the list is past the limit of Node's heap/)]);
});

test("an endless row is refused", async () => {
  await expectLimit(read("g.csv", `u,v,w\n1,2,3\n${COMMAS}\n`), /line 3: .*limit of 65,536 fields/);
  await expectLimit(read("g.csv", `u,v,w\n"1\n1",2,3\n${COMMAS}\n`), /line 4: .*65,536 fields/);
  await expectLimit(readCoordinates(scratchFile("xy", `id,x,y\n1,2,3${COMMAS}\n`), graphOf(2, [])), /line 2: .*65,536/);
});

test("open tags count together, and so do the names of attributes", async () => {
  const long = "x".repeat(1_500_000);
  await expectLimit(read("g.graphml", `<graphml>${`<a b="${long}">`.repeat(3)}`), /open ones .* 4 MiB/);
  await expectLimit(read("g.graphml", `<graphml>${`<key id="${long}"/>`.repeat(2)}`), /4 MiB of names/);
});

test.skipIf(totalmem() > 28e9)("a header is refused if the machine cannot set aside a search's memory", () =>
  expectLimit(read("g.gr", `p sp ${Math.ceil(totalmem() / 28)} 1\na 1 2 3\n`), /g\.gr: line 1: .*needs about/),
);

test("a long cell is soon found to be no coordinate", () => {
  const blanks = " ".repeat(2_000_000);
  for (const cell of [`1${blanks}2`, `POINT${blanks}x`, `POINT (1 ${"2".repeat(2_000_000)}`])
    expect(cellsAt([cell], [0, 0]).map(coordinateOf)).toEqual([Number.NaN, Number.NaN]);
});

// With a pattern that backtracks, none of these would ever end.
test.each([
  [`${"#".repeat(200)}\n0 2\n0 0\n`, { format: "adjacency-matrix" }, "1>2:2"],
  [`a:${" ".repeat(2_000_000)}b\nb${" ".repeat(2_000_000)}:\n`, { format: "adjacency-list", delimiter: "," }, "a>b:1"],
  [`u,v,cost,reverse_cost\na,b,2,-${"0".repeat(2_000_000)}\n`, {}, "a>b:2 b>a:0"],
])("a long run of one character is read in case %#", async (text, options, arcs) => {
  expect(spelled(await read("g", text, options))).toBe(arcs);
});
