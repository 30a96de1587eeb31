import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { loadGraph } from "../../../src/formats/load.js";
import { saveGraph } from "../../../src/formats/save.js";
import { bentGraph } from "../../helpers/bent-graph.js";
import { arcsOf, graphOf } from "../../helpers/graphs.js";
import { scratchFolder } from "../../helpers/scratch.js";
import { expectRefusal, idsOf, read } from "../helpers.js";

const fixture = (kind) => fileURLToPath(new URL(`../../fixtures/version-1-${kind}.mqg`, import.meta.url));
const BYTES = readFileSync(fixture("text"));

/** These files are never written again: every release must open them as they are. */
test.each([
  [
    "numbered",
    [1, 2, 3],
    [
      [1, 2, 5],
      [2, 1, 0],
    ],
  ],
  [
    "integer-numbers",
    [7, 0, 5000000000],
    [
      [7, 0, 1],
      [5000000000, 7, 2],
    ],
  ],
  [
    "integer-strings",
    ["7", "0", "5000000000"],
    [
      ["7", "0", 1],
      ["5000000000", "7", 2],
    ],
  ],
  [
    "text",
    ["Zürich", "007", "7"],
    [
      ["Zürich", "007", 0.5],
      ["007", "7", 3000000000],
    ],
  ],
])("opens the version 1 file with %s ids", async (kind, ids, arcs) => {
  const graph = await loadGraph(fixture(kind));
  expect({ ids: idsOf(graph), arcs: arcsOf(graph) }).toEqual({ ids, arcs });
  expect(ids.map((id) => graph.indexOf(id))).toEqual([0, 1, 2]);
  const copy = join(scratchFolder(), "copy.mqg");
  await saveGraph(graph, copy);
  expect(readFileSync(copy)).toEqual(readFileSync(fixture(kind)));
});

async function snapshotOf(graph) {
  const path = join(scratchFolder(), "g.mqg");
  await saveGraph(graph, path);
  return readFileSync(path);
}

test("version 3 keeps the shapes, the unit, the credit and the kind of coordinates", async () => {
  const graph = bentGraph();
  const drawn = graph.with({ coordinates: { ...graph.coordinates, isDrawing: true } });
  for (const name of ["g.mqg", "g.mqg.gz"]) {
    const bytes = await snapshotOf(drawn);
    const { shapes, coordinates, unit, credit } = (await read(name, name === "g.mqg" ? bytes : gzipSync(bytes))).graph;
    expect([bytes[8], shapes, coordinates, unit, credit]).toEqual([
      3,
      graph.shapes,
      drawn.coordinates,
      "seconds",
      "someone",
    ]);
  }
  const plain = graphOf(2, []).with({ coordinates: { ...graph.coordinates, isDegrees: true } });
  expect((await snapshotOf(plain))[8]).toBe(2);
});

test.each([
  ["ofArc", [0, 2, 4]],
  ["firstBend", [0, 0, 3]],
  ["metres", [9, -1]],
])("refuses shapes whose %s is out of range", async (part, values) => {
  const graph = bentGraph();
  graph.shapes[part].set(values);
  await expectRefusal(read("g.mqg", await snapshotOf(graph)), /values that no graph can have/);
});

test.each([1, 3])("refuses a change to any byte of version %i, and a cut at any length", async (version) => {
  const bytes = version === 1 ? BYTES : await snapshotOf(bentGraph());
  for (let at = 0; at < bytes.length; at++) {
    await expectRefusal(read("g.mqg", bytes.with(at, bytes[at] ^ (1 << (at % 8)))), /g.mqg: .*snapshot/);
    await expectRefusal(read("g.mqg", bytes.subarray(0, at)), /g.mqg: .*(cut off|empty|not a snapshot)/);
    await expectRefusal(read("g.mqg.gz", gzipSync(bytes.subarray(0, at))), /cut off|empty|not a snapshot/);
  }
});

test.each([
  ["a newer version", BYTES.with(8, 4), /version 4, newer/],
  [
    "the other byte order",
    Buffer.concat([BYTES.subarray(0, 8), Buffer.from(BYTES.subarray(8, 40)).swap32()]),
    /byte order/,
  ],
  ["bytes past the end", Buffer.concat([BYTES, BYTES]), /past its end/],
])("refuses %s", (_, bytes, pattern) => expectRefusal(read("g", bytes), pattern));

test.each([
  ["a head out of range", 1, ({ head }) => head.set([2])],
  ["a negative weight", 1, ({ weight }) => weight.set([-1])],
  ["a weight that is no number", 0.5, ({ weight }) => weight.set([Number.NaN])],
  ["offsets that fall", 1, ({ firstOut }) => firstOut.set([0, 2, 1])],
  ["offsets past the arcs", 1, ({ firstOut }) => firstOut.set([0, 1, 2])],
])("refuses %s even under a right checksum", async (_, weight, spoil) => {
  const graph = graphOf(2, [[0, 1, weight]]);
  spoil(graph.csr);
  const path = join(scratchFolder(), "g.mqg");
  await saveGraph(graph, path);
  await expectRefusal(loadGraph(path), /values that no graph can have/);
});

test.each(["g.mqg", "g.mqg.gz"])("%s keeps a graph of many pieces", async (name) => {
  const graph = graphOf(4_000_000, [
    [0, 3_999_999, 1],
    [2_000_000, 5, 2],
  ]);
  const path = join(scratchFolder(), name);
  await saveGraph(graph, path);
  expect(arcsOf(await loadGraph(path))).toEqual(arcsOf(graph));
});
