import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { withInput } from "../../../../src/files/input.js";
import { loadGraph } from "../../../../src/formats/load.js";
import { readInRanges } from "../../../../src/formats/numbered/dimacs/reader.js";
import { TextInput } from "../../../../src/formats/text/text-input.js";
import { Random } from "../../../../src/random/random.js";
import { graphOf } from "../../../helpers/graphs.js";
import { scratchFile } from "../../../helpers/scratch.js";
import { expectRefusal, read } from "../../helpers.js";

const NODES = 40_000;

function randomArcs(count) {
  const random = new Random(7);
  return Array.from({ length: count }, () => [
    random.below(NODES),
    random.below(NODES),
    random.below(10 ** (1 + random.below(9))),
  ]);
}

const linesOf = (arcs) => [
  `p sp ${NODES} ${arcs.length}`,
  ...arcs.map(([tail, head, weight]) => `a ${tail + 1} ${head + 1} ${weight}`),
];

function expectSameBytes(csr, expected) {
  expect(csr.memory.weightType).toBe(expected.memory.weightType);
  expect(Buffer.from(csr.memory.buffer).equals(Buffer.from(expected.memory.buffer))).toBe(true);
}

function inRanges(text, { threads = 1, rangeBytes = 5000, ...options } = {}) {
  return withInput(scratchFile("g.gr", text), {}, async (input) =>
    readInRanges(await TextInput.open(input), options, { threads, rangeBytes }),
  );
}

describe("a small file", () => {
  test("keeps parallel arcs, loops and the order within a tail, with comments anywhere", async () => {
    const { arcs, ids } = await read(
      "g.gr",
      "c top\np sp 4 4\na 2 1 9\nc middle\n\n  a\t1  1 0 \na 2 1 4\na 1 3 1e+05",
    );
    expect(arcs).toEqual([
      [1, 1, 0],
      [1, 3, 100000],
      [2, 1, 9],
      [2, 1, 4],
    ]);
    expect(ids).toEqual([1, 2, 3, 4]);
  });

  test("without a problem line has only the nodes that it mentions, the first one first", async () => {
    const { ids, graph } = await read("g", "a 7 0 1\na 5000000000 7 2\na 3 0 1\n");
    expect(ids).toEqual([7, 0, 3, 5000000000]);
    expect([7, 0, 3, 5000000000, 1, "07"].map((id) => graph.hasNode(id))).toEqual([
      true,
      true,
      true,
      true,
      false,
      false,
    ]);
  });

  test.each([2 ** 31 - 1, 2 ** 31, 2 ** 53 - 1, 0.1, 123456.789012345, 5e-324])(
    "keeps the weight %d",
    async (weight) => {
      const { arcs } = await read("g.gr", `p sp 2 2\na 1 2 3\na 2 1 ${weight}\n`);
      expect(arcs).toEqual([
        [1, 2, 3],
        [2, 1, weight],
      ]);
    },
  );

  test.each([
    ["p sp 2 1\na 1 2\n", /line 2: the weight is missing/],
    ["p sp 2 1\na 1 2 3 4\n", /line 2: unexpected "4"/],
    ["p sp 2 1\na 0 2 3\n", /line 2: the tail 0 is out of range/],
    ["p sp 2 1\na 1 2.0 3\n", /line 2: the head "2.0" is not a whole number/],
    ["p sp 2 1\r\n\r\na 1 2 -3\r\n", /line 3: the weight -3 is negative/],
    ["p sp 2 1\ra 1 2 0x10\r", /line 2: the weight "0x10" is not a number/],
    ["p sp 2 1\na 1 2 9007199254740993\n", /line 2: the weight 9007199254740993 is too large/],
    ["p sp 2 2\na 1 2 3\n", /line 1: the header declares 2 arcs, but the file has 1; is it cut off/],
    ["p sp 2 0\na 1 2 3\n", /declares 0 arcs, but the file has 1/],
    ["p sp 2 1\np sp 2 1\n", /line 2: a second problem line/],
    ["a 1 2 3\np sp 2 1\n", /line 2: the problem line must come before/],
    ["p aux sp co 2\nv 1 2 3\n", /line 1: this file holds coordinates/],
    ["p max 2 1\n", /line 1: .*"max"/],
    ["c nothing else\n", /no problem line and no arcs/],
  ])("refuses %j", (text, pattern) => expectRefusal(read("g.gr", text), pattern));
});

describe("a long file", () => {
  const arcs = randomArcs(6000);
  const expected = graphOf(NODES, arcs).csr;

  test.each(["\n", "\r\n", "\r"])(
    "gives the same bytes streamed, gzipped and in ranges, with the line end %j",
    async (end) => {
      const text = linesOf(arcs).join(end);
      expectSameBytes((await loadGraph(scratchFile("g.gr", text))).csr, expected);
      expectSameBytes((await loadGraph(scratchFile("g.gr.gz", gzipSync(text)))).csr, expected);
      expectSameBytes(await inRanges(text), expected);
    },
  );

  test.each([2, 3, 8])("gives the same bytes on %d threads", async (threads) => {
    expectSameBytes(await inRanges(linesOf(arcs).join("\n"), { threads, rangeBytes: 1000 * threads }), expected);
  });

  test("in ranges, copes with one fraction, a long comment, and --undirected", async () => {
    const changed = arcs.with(3000, [5, 6, 0.5]);
    const text = linesOf(changed)
      .toSpliced(2000, 0, `c ${"x".repeat(600_000)}`)
      .join("\n");
    expectSameBytes(await inRanges(text), graphOf(NODES, changed).csr);
    const mirrored = changed.flatMap(([u, v, w]) =>
      u === v
        ? [[u, v, w]]
        : [
            [u, v, w],
            [v, u, w],
          ],
    );
    expectSameBytes(await inRanges(text, { undirected: true }), graphOf(NODES, mirrored).csr);
  });

  test.each([
    ["a 1 2 -1", /negative/],
    ["a 1 40001 1", /out of range/],
    ["a 4294967297 1 1", /out of range/],
    ["a 1 2 3x", /not a number/],
    ["a  2 3", /missing/],
    ["b 1 2 3", /expected an arc/],
  ])("names the line of the first fault, %j, however it is read", async (line, cause) => {
    const text = linesOf(arcs).with(4321, line).with(5500, "nonsense").join("\r\n");
    const pattern = new RegExp(`g.gr: line 4322: .*${cause.source}`);
    await expectRefusal(read("g.gr", text), pattern);
    expect(await inRanges(text)).toBeUndefined();
    await expectRefusal(read("g.gr", `${text}\nc ${"x".repeat(2 ** 21)}`), pattern);
  });

  test("in ranges, notices a wrong count", async () =>
    expect(await inRanges(linesOf(arcs).slice(0, -1).join("\n"))).toBeUndefined());

  test.each([1, 2])("in ranges on %d threads, stops when aborted", async (threads) => {
    const controller = new AbortController();
    const options = { threads, signal: controller.signal, onProgress: () => controller.abort(new Error("enough")) };
    await expect(inRanges(linesOf(arcs).join("\n"), options)).rejects.toThrow("enough");
  });

  test("is read in ranges by loadGraph once it is large", async () => {
    const padded = linesOf(arcs).map((line) => `${line}\nc ${"x".repeat(400)}\n`);
    const stages = new Set();
    const graph = await loadGraph(scratchFile("g.gr", padded.join("")), {
      threads: 2,
      onProgress: ({ stage }) => stages.add(stage),
    });
    expect(stages).toContain("counting arcs");
    expectSameBytes(graph.csr, expected);
  });
});
