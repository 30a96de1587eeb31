// Only a graph of 4 MiB or more lies in a WebAssembly memory, so these files declare a million nodes.
import { writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { withInput } from "../../../../src/files/input.js";
import { loadGraph } from "../../../../src/formats/load.js";
import { readInPlace } from "../../../../src/formats/numbered/dimacs/in-place.js";
import { DimacsParser } from "../../../../src/formats/numbered/dimacs/parser.js";
import { readInRanges } from "../../../../src/formats/numbered/dimacs/reader.js";
import { checkCount, LineScanner } from "../../../../src/formats/text/line-scanner.js";
import { RowReader } from "../../../../src/formats/text/rows/row-reader.js";
import { startKernel } from "../../../../src/formats/text/rows/scratch.js";
import { TextInput } from "../../../../src/formats/text/text-input.js";
import { BlockLists } from "../../../../src/graph/construction/block-lists.js";
import { buildCsr } from "../../../../src/graph/construction/builder.js";
import { csrBytes } from "../../../../src/graph/csr.js";
import { Random } from "../../../../src/random/random.js";
import { LinearMemory, linearMemoryOf } from "../../../../src/threads/linear-memory.js";
import { scratchFile } from "../../../helpers/scratch.js";

const NODES = 1_100_000;

const random = new Random(3);
const upTo = (most) => random.below(Math.min(most, 10 ** (1 + random.below(8))));
const usualLines = (count, lastTail = NODES) =>
  Array.from({ length: count }, () => `a ${1 + upTo(lastTail)} ${1 + upTo(NODES)} ${upTo(1e8)}`);

const textOf = (lines, end = "\n") => [`p sp ${NODES} ${lines.length}`, ...lines].join(end);
const withText = (path, read) => withInput(path, {}, async (input) => read(await TextInput.open(input)));
const inRanges = (path, { threads = 1, rangeBytes = 2 ** 20, ...job } = {}) =>
  withText(path, (input) => readInRanges(input, job, { threads, rangeBytes }));

function headerOf(text) {
  const parser = new DimacsParser(new LineScanner("g.gr"), false);
  parser.parseHeader(Buffer.from(`${/p sp \d+ \d+/.exec(Buffer.from(text))}\n`));
  return parser;
}

function csrOf({ scanner, problem, arcLines, arcs }) {
  checkCount(scanner.name, problem, arcLines);
  return buildCsr(arcs, NODES);
}

/** As a large stream is read. */
const inPlace = (path, text) =>
  withText(path, async (input) => {
    const parser = new DimacsParser(new LineScanner(input.name), false);
    const blocks = input.blocks({ linesRead: () => parser.scanner.line });
    return (await readInPlace(blocks, parser, headerOf(text), { threads: 1 })) ?? csrOf(parser);
  });

const bytesOf = ({ memory, nodeCount, arcCount }) =>
  Buffer.from(memory.buffer, 0, csrBytes(nodeCount, arcCount, memory.weightType));

/** Against the parser without any hot loop. Returns false if the reader of ranges gave up. */
async function expectAsStreamed(text, options) {
  const path = scratchFile("g.gr", text);
  const outcomeOf = (reading) => reading.then(bytesOf, ({ message }) => Buffer.from(message));
  const parser = new DimacsParser(new LineScanner(path), false);
  const general = withText(path, async (input) => {
    await parser.scanner.scan(input, () => parser.readLine());
    return csrOf(parser);
  });
  const expected = await outcomeOf(general);
  const found = await outcomeOf(inPlace(path, text));
  expect(found.equals(expected), found.toString("latin1", 0, 200)).toBe(true);
  const ranged = await inRanges(path, options);
  if (ranged) expect(bytesOf(ranged).equals(expected)).toBe(true);
  return ranged !== undefined;
}

const expectUsual = async (text, options) => expect(await expectAsStreamed(text, options)).toBe(true);

test.each(["countTails", "read"])("%s takes the usual lines, and stops at the first other", (loop) => {
  const lines = [...usualLines(500), "a 00000001 00000002 99999999\r", "a 1 2 3", "a\t1 2 3", "a 1 2 3"];
  const reader = new RowReader(headerOf(textOf(lines)).form, startKernel(1), 0);
  const text = reader.text.subarray(0, reader.text.write(`${lines.join("\n")}\n`));
  expect(reader[loop](text).toString()).toBe("a\t1 2 3\na 1 2 3\n");
});

test.each([
  ["\n", 1],
  ["\r\n", 3],
  ["\r", 1],
])("reads like the parser, with the line end %j on %d threads", (end, threads) =>
  expectUsual(textOf(usualLines(30_000), end), { threads, rangeBytes: 300_000 / threads }),
);

test("reads like the parser where the host refuses WebAssembly its memory", () => {
  const refusal = vi.spyOn(LinearMemory, "tryCreate").mockReturnValue(undefined);
  onTestFinished(() => refusal.mockRestore());
  return expectUsual(textOf(usualLines(3000)));
});

test("sorts a block that is too large for its scratch memory", () => expectUsual(textOf(usualLines(2 ** 19 + 1, 100))));

test.each(
  [
    ...["a 0 1 1", "a 1 0 1", `a ${NODES} ${NODES} 0`, `a ${NODES + 1} 1 1`, `a 1 ${NODES + 1} 1`, "a 4294967297 1 1"],
    ...["a 100000001 1 1", "a 1 100000001 1", "a 1 1 123456789", "a 1 1 2147483648", "a 1 1 0.5", "a 1 1 -1"],
    ...["a 1 1", "a 1 1 ", "a  1 1", "a 1  1", "a 1,1 1", "a 1 1,1", "a 1 1 1 1", "a 1 1 1:", "a 1 1 /1", "a 1 1 1°"],
    ...["a 1 1 1\ra 2 2 2", "A 1 1 1", "c 1 1 1", "", `a 1 1 ${"0".repeat(40)}7`, `a 1 1 1${" ".repeat(300_000)}`],
  ].map((line) => [line.slice(0, 30), line]),
)("gives the parser's graph or error for %j", (_, line) => expectAsStreamed(textOf(usualLines(40).with(20, line))));

test("gives the parser's graph or error for any changed byte", () => {
  const text = Buffer.from(textOf(usualLines(6)));
  const place = fc.integer({ min: text.indexOf("\n") + 1, max: text.length - 1 });
  const byte = fc.oneof(fc.constantFrom(...Buffer.from("\r\n\t 09/:a.")), fc.integer({ min: 1, max: 127 }));
  const property = fc.asyncProperty(place, byte, async (at, value) => {
    await expectAsStreamed(text.with(at, value));
  });
  return fc.assert(property, { numRuns: 40 });
});

test("gives up on a file that changes between the count and the parse", async () => {
  const [before, after] = ["a 1 1000000 5", "a 1000000 1 5"].map((line) => textOf(Array(99).fill(line)));
  const path = scratchFile("g.gr", after);
  expect(await inRanges(path, { onProgress: () => writeFileSync(path, before) })).toBeUndefined();
});

test.each([
  ["a late fraction", (lines) => textOf(lines.with(-9, "a 1 2 0.5"))],
  ["a late fraction after a comment", (lines) => textOf(lines).replace(/\na.*$/, "\nc\na 1 2 0.5")],
  ["a late fault", (lines) => textOf(lines.with(-9, "a 1 2 x"))],
  ["an arc too many", (lines) => `${textOf(lines)}\na 1 2 3`],
  ["an arc too few", (lines) => textOf(lines.with(-9, "c"))],
])("gives the parser's graph or error for %s", (_, spoil) => expectAsStreamed(spoil(usualLines(30_000))));

test("reads a large gzipped file in place", async () => {
  const text = textOf(usualLines(2 ** 18, 50_000));
  const finish = vi.spyOn(BlockLists.prototype, "finish");
  onTestFinished(() => finish.mockRestore());
  const { csr } = await loadGraph(scratchFile("g.gr.gz", gzipSync(text, { level: 1 })));
  expect(finish).toHaveBeenCalledOnce();
  expect(bytesOf(csr).equals(bytesOf(await inRanges(scratchFile("g.gr", text))))).toBe(true);
});

test("leaves the memory that it borrowed to the graph's solver", async () => {
  const linear = linearMemoryOf((await inRanges(scratchFile("g.gr", textOf(usualLines(10))))).memory);
  const size = linear.wasm.buffer.byteLength;
  expect(linear.tryTake(2 ** 22)).toBeLessThan(size);
  expect(linear.wasm.buffer.byteLength).toBe(size);
});
