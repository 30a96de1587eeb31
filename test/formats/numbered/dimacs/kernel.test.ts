// Only a graph of 4 MiB or more lies in a WebAssembly memory, so these files declare a million nodes.
import { writeFileSync } from "node:fs";
import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { withInput } from "../../../../src/files/input.js";
import { loadGraph } from "../../../../src/formats/load.js";
import { readInRanges } from "../../../../src/formats/numbered/dimacs/parallel.js";
import { findBody } from "../../../../src/formats/numbered/dimacs/reader.js";
import { openDesk, prepareSite } from "../../../../src/formats/numbered/dimacs/site.js";
import { TextInput } from "../../../../src/formats/text/text-input.js";
import { newBlockCounts } from "../../../../src/graph/construction/block-sort.js";
import { csrBytes, homeOf } from "../../../../src/graph/csr.js";
import { Random } from "../../../../src/random/random.js";
import { LinearMemory } from "../../../../src/threads/linear-memory.js";
import { scratchFile } from "../../../helpers/scratch.js";

const NODES = 1_100_000;

const random = new Random(3);
const upTo = (most) => random.below(Math.min(most, 10 ** (1 + random.below(8))));
const usualLines = (count, lastTail = NODES) =>
  Array.from({ length: count }, () => `a ${1 + upTo(lastTail)} ${1 + upTo(NODES)} ${upTo(1e8)}`);

const textOf = (lines, end = "\n") => [`p sp ${NODES} ${lines.length}`, ...lines].join(end);
const bodyOf = (path) => withInput(path, {}, async (input) => findBody(await TextInput.open(input), false));
const inRanges = async (path, { threads = 1, rangeBytes = 2 ** 20, ...job } = {}) =>
  readInRanges(await bodyOf(path), rangeBytes, threads, job);

const bytesOf = ({ memory, nodeCount, arcCount }) =>
  Buffer.from(memory.buffer, 0, csrBytes(nodeCount, arcCount, memory.weightType));

/** A small file is streamed, and never meets the kernel. */
async function expectAsStreamed(text, options) {
  const path = scratchFile("g.gr", text);
  const outcomeOf = (reading) => reading.then(bytesOf, ({ message }) => Buffer.from(message));
  const expected = await outcomeOf(loadGraph(path).then(({ csr }) => csr));
  const found = await outcomeOf(inRanges(path, options));
  expect(found.equals(expected), found.toString("latin1", 0, 200)).toBe(true);
}

test.each(["countLines", "placeLines"])("%s takes the usual lines, and stops at the first other", async (loop) => {
  const lines = [...usualLines(500), "a 00000001 00000002 99999999\r", "a 1 2 3", "a\t1 2 3", "a 1 2 3"];
  const { desks } = prepareSite(await bodyOf(scratchFile("g.gr", textOf(lines))), 1);
  const { text, takeUsual } = openDesk(desks, 0, loop, newBlockCounts(NODES));
  expect(takeUsual(text.subarray(0, text.write(`${lines.join("\n")}\n`))).toString()).toBe("a\t1 2 3\na 1 2 3\n");
});

test.each([
  ["\n", 1],
  ["\r\n", 3],
  ["\r", 1],
])("reads like the parser, with the line end %j on %d threads", (end, threads) =>
  expectAsStreamed(textOf(usualLines(30_000), end), { threads, rangeBytes: 300_000 / threads }),
);

test("reads like the parser where the host refuses WebAssembly its memory", () => {
  const refusal = vi.spyOn(LinearMemory, "tryCreate").mockReturnValue(undefined);
  onTestFinished(() => refusal.mockRestore());
  return expectAsStreamed(textOf(usualLines(3000)));
});

test("sorts a block that is too large for its scratch memory", () =>
  expectAsStreamed(textOf(usualLines(2 ** 19 + 1, 100))));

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
  const property = fc.asyncProperty(place, byte, (at, value) => expectAsStreamed(text.with(at, value)));
  return fc.assert(property, { numRuns: 40 });
});

test("reads a file anew that changes between the count and the parse", async () => {
  const [before, after] = ["a 1 1000000 5", "a 1000000 1 5"].map((line) => textOf(Array(99).fill(line)));
  const path = scratchFile("g.gr", after);
  const csr = await inRanges(path, { onProgress: () => writeFileSync(path, before) });
  expect(bytesOf(csr).equals(bytesOf((await loadGraph(path)).csr))).toBe(true);
});

test("leaves the memory that it borrowed to the graph's solver", async () => {
  const home = homeOf((await inRanges(scratchFile("g.gr", textOf(usualLines(10))))).memory);
  const size = home.wasm.buffer.byteLength;
  expect(home.tryTake(2 ** 22)).toBeLessThan(size);
  expect(home.wasm.buffer.byteLength).toBe(size);
});
