// A program that was written against a release must keep working, so names may be added here but never removed.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import * as library from "../../src/index.js";
import * as queueLibrary from "../../src/queue/index.js";
import { jsonRows, mqsssp } from "../helpers/cli.js";

const [first, second] = ["", "894b185/"].map((folder) =>
  JSON.parse(readFileSync(new URL(`../fixtures/released/${folder}interface.json`, import.meta.url), "utf8")),
);

const expectMembers = (object, names) => expect(names.split(" ").filter((name) => !(name in object))).toEqual([]);

test.each([first, second])("both entries keep the exports of release %$", (released) => {
  expect(Object.keys(library)).toEqual(expect.arrayContaining(released.exports["."]));
  expect(Object.keys(queueLibrary)).toEqual(expect.arrayContaining(released.exports["./queue"]));
});

test("graphs, solvers and results keep their members and options", async () => {
  const job = { signal: new AbortController().signal, onProgress() {} };
  const columns = { from: 1, to: 2, weight: 3, header: true, delimiter: ",", decimal: "point", encoding: "utf-8" };
  const reading = { format: "csv", unweighted: false, undirected: false, threads: 1, onNotice() {} };
  const graph = await library.loadGraph("graphs/sample.csv", { ...columns, ...reading, ...job });
  const tuning = { queueFactor: 2, stickiness: 2, bufferSize: 4, mergeSize: 2, seed: 3 };
  const solver = await library.createSolver(graph, { threads: 1, queue: "merging-heap", ...tuning });
  const result = await solver.solve("Ashford", {
    target: "Eastwick",
    maxDistance: 99,
    verify: true,
    signal: job.signal,
  });
  await solver.close();
  expectMembers(graph, "name nodeCount arcCount hasNode indexOf idAt");
  expectMembers(solver, "solve solveMany close");
  expectMembers(result, "source target stats distanceTo pathTo edgePathTo parentOf distances");
  expectMembers(result.stats, "queue threads threadsPerSource distanceType prepareMs solveMs extracted stale");
  expect(result.stats).toMatchObject({ ...tuning, reached: 4, maxDistance: 35, checksum: "68", verified: true });
});

test("arrays, new weights, tables, nearest sources and searches in reverse keep their members and options", async () => {
  const reading = { edgeId: "link", direction: false, weight: "weight", reverseWeight: "weight" };
  const table = await library.loadGraph("test/fixtures/released/894b185/edge-ids.csv", reading);
  expect((await library.shortestPaths(table, "Cas", { reverse: true })).edgePathTo("Ash")).toEqual(["a 1", "b"]);
  const edges = library.fromEdges({ from: [1, 2], to: [2, 3], weight: [4, 5], undirected: true });
  const graph = edges.withWeights((from, to, weight) => (from < to ? weight : 2 * weight));
  const solver = await library.createSolver(graph, { queue: "k-lsm", relaxation: 4, kernel: "js", sweep: false });
  const options = { maxDistance: 17, parallel: "within", verify: true, signal: undefined, onProgress() {} };
  const matrix = await solver.matrix([1, 3], [2, 1], options);
  const nearest = await solver.nearest([1, 3], { reverse: true });
  await solver.close();
  expect(matrix).toMatchObject({ sources: [1, 3], targets: [2, 1], values: Float64Array.of(4, 0, 10, Infinity) });
  expect([matrix.distance(3, 2), nearest.nearestTo(2), nearest.source]).toEqual([10, 3, 1]);
  expect(nearest.stats).toMatchObject({ relaxation: 4, kernel: "js", swept: 0 });
});

test("the queue keeps its members", () => {
  const queue = queueLibrary.MultiQueue.create({ threads: 1, capacity: 8, queue: "heap", keyType: "float64" });
  expectMembers(queueLibrary.MultiQueue.attach(queue.buffer), "buffer threads handle stop clear approximateSize");
  expectMembers(queue.handle(0), "push tryPush pop tryPop pushMany tryPushMany popMany tryPopMany leave");
});

test.concurrent.each(Object.entries(second.flags))("%s keeps its flags", async (command, flags) => {
  const { stdout } = await mqsssp([...command.split(" "), "--help"]);
  const listed = [...stdout.matchAll(/^ {2,6}(?:-\w, )?--([a-z-]+)/gm)].map(([, name]) => name);
  expect(listed).toEqual(expect.arrayContaining(`${flags} ${first.flags[command] ?? flags}`.split(" ")));
});

test("info keeps its JSON fields", async () => {
  expect(await jsonRows(["info", "graphs/sample.gr"])).toMatchObject([first.info]);
});

test.concurrent.each(Object.entries(second.rows))("%s keeps its JSON fields", async (command, rows) => {
  expect(await jsonRows(command.split(" "))).toMatchObject(rows);
});
