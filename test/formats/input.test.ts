import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { loadGraph } from "../../src/formats/load.js";
import { builtUrl } from "../../src/threads/task.js";
import { arcsOf } from "../helpers/graphs.js";
import { scratchFile, scratchFolder } from "../helpers/scratch.js";
import { expectRefusal, read } from "./helpers.js";

const DIMACS = "p sp 2 1\na 1 2 3\n";
const LONG = `p sp 9 200000\n${Array.from({ length: 200_000 }, (_, arc) => `a 1 2 ${arc}\n`).join("")}`;

test("the two samples are the same graph", async () => {
  const sample = (name) => loadGraph(fileURLToPath(new URL(`../../graphs/${name}`, import.meta.url)));
  const [numbered, named] = await Promise.all([sample("sample.gr"), sample("sample.csv")]);
  expect(arcsOf(numbered).map(([tail, head, weight]) => [named.idAt(tail - 1), named.idAt(head - 1), weight])).toEqual(
    arcsOf(named),
  );
});

test.each([
  ["DIMACS", DIMACS, 1],
  ["gzipped DIMACS", gzipSync(LONG), 200_000],
  ["CSV", "from,to\na,b\nb,c\n", 2],
])("%s can come from standard input", (_, input, arcs) => {
  const script = `const { loadGraph } = await import("${builtUrl("formats/load.js")}"); console.log((await loadGraph("-")).arcCount);`;
  expect(Number(execFileSync(process.execPath, ["--input-type=module", "-e", script], { input }))).toBe(arcs);
});

describe("gzip", () => {
  const packed = gzipSync(LONG);

  test("is recognised under any name, and may have several members", async () => {
    expect((await read("g.csv", Buffer.concat([gzipSync("p sp 2 1\na 1"), gzipSync(" 2 3\n")]))).arcs).toEqual([
      [1, 2, 3],
    ]);
  });

  test.each([
    ["in its middle", packed.subarray(0, packed.length / 2), /g.gz: line \d{5,6}: the gzip data is cut off/],
    ["in its trailer", packed.subarray(0, -3), /line 200002: the gzip data is cut off/],
    ["though it is short", gzipSync(DIMACS).subarray(0, -3), /line 3: the gzip data is cut off/],
    ["in its header", packed.subarray(0, 5), /g.gz: the gzip data is cut off/],
  ])("is refused if cut off %s", (_, bytes, pattern) => expectRefusal(read("g.gz", bytes), pattern));

  test("is refused if its checksum is wrong", () =>
    expectRefusal(read("g.gz", packed.with(-6, packed.at(-6) ^ 1)), /gzip data is damaged/));
});

describe("limits", () => {
  test.each([
    ["g.gr", "p sp 2000000000 1\n", /line 1: .*limit of 1,000,000,000 nodes/],
    ["g.graph", "5 600000000\n", /limit of 1,000,000,000 arcs/],
    ["g.mtx", "%%MatrixMarket matrix coordinate real general\n2 2 99999999999\n", /line 2: .*limit/],
  ])("refuse the header of %s", (name, text, pattern) => expectRefusal(read(name, text), pattern, "LIMIT_EXCEEDED"));

  test.each([
    ["its graph", "p sp 20000000 60000000\n", /g\.gr: line 1: .*needs about 560.0 MB/],
    ["a search of its nodes", "p sp 50000000 1\na 1 2 3\n", /g\.gr: line 1: .*needs about 600.0 MB/],
  ])("refuse a header if the container has no room for %s", (_, text, pattern) => {
    const limit = vi.spyOn(process, "constrainedMemory").mockReturnValue(2 ** 29);
    onTestFinished(() => limit.mockRestore());
    return expectRefusal(read("g.gr", text), pattern, "LIMIT_EXCEEDED");
  });

  const megabyte = gzipSync("7".repeat(2 ** 20));
  test.each([
    ["g.gr.gz", DIMACS],
    ["g.csv.gz", "from,to\na,b\n"],
    ["g.el.gz", "1 2\n2 3\n"],
    ["g.json.gz", '{\n"nodes":\n'],
    ["g.gml.gz", "graph [\n\n"],
  ])("refuse a line of 4 GB in %s", (name, start) => {
    const endless = Buffer.concat([gzipSync(start), ...Array(4000).fill(megabyte)]);
    return expectRefusal(read(name, endless), /line 3: (the line|a value) is longer than the limit/, "LIMIT_EXCEEDED");
  });
});

test.each([
  ["", /is empty/],
  ["PK\x03\x04…", /zip archive/],
  ["<!DOCTYPE html>\n<p>Not found", /web page/],
  ["digraph G {\n a -> b\n}", /DOT/],
  ["version https://git-lfs.github.com/spec/v1\n", /Git LFS/],
  ["\x01\x02\x03 \x04", /not plain text/],
])("%j is refused for what it is", (content, pattern) => expectRefusal(read("g.gr", content), pattern));

test("a missing file and a folder are named", async () => {
  await expectRefusal(loadGraph(join(scratchFolder(), "none.gr")), /cannot read .*none.gr: no such file/, "FILE_ERROR");
  await expectRefusal(loadGraph(scratchFolder()), /it is a folder/, "FILE_ERROR");
});

test("--format overrides the name and the content", async () => {
  expect((await read("g.graph", "a 1 2 3\n", { format: "edge-list", from: 2, to: 3, weight: 4 })).arcs).toEqual([
    ["1", "2", 3],
  ]);
});

test.each([
  [{ weight: "cost" }, /the option weight does not apply to .*g.gr, which is read as dimacs/],
  [{ delimiter: ";" }, /the option delimiter does not apply/],
  [{ wieght: 1 }, /unknown option "wieght"/],
  [{ format: "xml" }, /the option format must be one of/],
  [{ from: 0 }, /the option from must be a whole number/],
  [{ weight: 3, unweighted: true }, /not both/],
  [{ encoding: "klingon" }, /the option encoding/],
  [{ delimiter: ";;" }, /the option delimiter must be one character/],
  [{ threads: 0 }, /threads/],
])("the options %j are refused", (options, pattern) =>
  expectRefusal(read("g.gr", DIMACS, options), pattern, "INVALID_OPTION"),
);

test.each([
  ["g.gr", LONG],
  ["g.gr.gz", gzipSync(LONG)],
  ["g.csv", "a,b,1\n".repeat(400_000)],
])("an abort stops the loading of %s with its reason", async (name, content) => {
  const controller = new AbortController();
  const reason = new Error("enough");
  const onProgress = ({ done, total }) => done === total && controller.abort(reason);
  await expect(loadGraph(scratchFile(name, content), { signal: controller.signal, onProgress })).rejects.toBe(reason);
});

test.each([
  ["g.tgf", "1 First\n2 Second\n#\n1 2\n", /Trivial Graph Format/],
  ["g.lgl", "# a\nb 2\n# b\nc 4\n", /LGL/],
  ["g", "nodedef>name VARCHAR,label VARCHAR\na,A\n", /GDF/],
  ["g", "dl n=3\nformat=nodelist1\ndata:\n1 2 3\n2 1 3\n", /UCINET/],
])("%s in another tool's format does not pass for an edge list", (name, text, pattern) =>
  expectRefusal(read(name, text), pattern),
);
