// The threads' table must be the plain writer's, byte for byte.
import { afterAll, expect, test } from "vitest";
import { Graph } from "../../src/graph/graph.js";
import { IntegerIds } from "../../src/graph/ids/integer-ids.js";
import { NumberedIds } from "../../src/graph/ids/node-ids.js";
import { buildIndex, shortestPaths } from "../../src/index.js";
import { Random } from "../../src/random/random.js";
import { tableRows } from "../../src/report/distance-table.js";
import { ThreadedTable } from "../../src/report/threaded-table.js";
import { ThreadPool } from "../../src/threads/pool.js";
import { TaskRunner } from "../../src/threads/runner.js";
import { graphOf } from "../helpers/graphs.js";

const pool = new ThreadPool(2);
afterAll(() => pool.close());

/** Few weights make many ties between parents, and two arcs a node leave some nodes unreached. */
function randomGraph(nodes, weights, ids = new NumberedIds(nodes), more = {}) {
  const random = new Random(5);
  const arcs = Array.from({ length: 2 * nodes }, (_, arc) => [
    arc >> 1,
    random.below(nodes),
    weights[random.below(weights.length)],
  ]);
  return new Graph({ name: "g", csr: graphOf(nodes, arcs).csr, ids, ...more });
}

const withGaps = (count) =>
  new IntegerIds(
    Float64Array.from({ length: count }, (_, at) => 7 ** 7 * at),
    "string",
  );

test.each([
  ["ties, on workers", () => randomGraph(70_000, [1, 2]), { format: "csv" }, {}, pool],
  ["several windows", () => randomGraph(270_000, [999]), { format: "tsv", withSource: true }],
  ["zero weights and zones", () => randomGraph(5000, [0, 0, 7], undefined, { zoneCount: 50 }), { format: "jsonl" }],
  [
    "fractions and large ids",
    () => randomGraph(5000, [0.1, 1e-9, 3], withGaps(5000)),
    { format: "jsonl", withSource: true },
  ],
  ["rounding and long distances", () => randomGraph(5000, [0.125, 2 ** 31]), { format: "csv", digits: 2 }],
  ["an index of fractions", () => buildIndex(randomGraph(500, [0.1, 0.7, 1.3])), { format: "csv" }],
  ["a limit", () => randomGraph(5000, [1, 2], new NumberedIds(5000, 0)), { format: "csv" }, { maxDistance: 17 }],
])("the threads spell the same table with %s", async (...row) => {
  const [, makeGraph, layout, options, workers] = row;
  const graph = await makeGraph();
  const table = ThreadedTable.tryCreate(graph, layout);
  // The second result finds the memory as the first left it.
  for (const source of graph.nodeCount > 1e5 ? [1] : [1, 60]) {
    const result = await shortestPaths(graph, graph.idAt(source), { threads: 1, ...options });
    expect(result.reachedNodes).toBeUndefined();
    let text = "";
    for await (const chunk of table.rows(result, TaskRunner.borrow(workers, {}))) {
      // A writer takes its time, and the next window is spelled meanwhile.
      for (let turn = 0; turn < 5; turn++) await new Promise(setImmediate);
      text += Buffer.from(chunk);
    }
    expect(text === [...tableRows(result, layout)].join("")).toBe(true);
  }
});
