import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { loadGraph, shortestPaths } from "../../src/index.js";
import { withoutVega } from "../experiments/without-vega.js";
import { mqsssp, parseLines } from "../helpers/cli.js";
import { arcsOf } from "../helpers/graphs.js";
import { scratchFile, scratchFolder } from "../helpers/scratch.js";

const stored = (name) => fileURLToPath(new URL(`../fixtures/released/${name}`, import.meta.url));
const rowsIn = (path) => parseLines(readFileSync(path, "utf8"));

test.each(["csv", "gr"])("the snapshot of sample.%s opens whole", async (ending) => {
  const paths = [stored(`sample-${ending}.mqg`), `graphs/sample.${ending}`];
  const [snapshot, original] = await Promise.all(paths.map((path) => loadGraph(path)));
  expect(arcsOf(snapshot)).toEqual(arcsOf(original));
});

test("snapshots of version 2 keep their edge ids, zones and coordinates", async () => {
  const sources = { "edge-ids": "csv", zones: "tntp", coordinates: "json" };
  const graphs = {};
  for (const [name, ending] of Object.entries(sources)) {
    graphs[name] = await loadGraph(stored(`894b185/${name}.mqg`));
    expect(arcsOf(graphs[name])).toEqual(arcsOf(await loadGraph(stored(`894b185/${name}.${ending}`))));
  }
  expect((await shortestPaths(graphs["edge-ids"], "Ash")).edgePathTo("Cas")).toEqual(["a 1", "b"]);
  expect((await shortestPaths(graphs.zones, 1)).pathTo(4)).toEqual([1, 3, 4]);
  const { x, y } = graphs.coordinates.coordinates;
  expect([...x, ...y]).toEqual([9.5, 9.6, Number.NaN, 47.1, 47.2, Number.NaN]);
});

test.each([
  [
    ["matrix-1-of-2", "matrix-2-of-2"],
    "source,target,distance\nAshford,Ashford,0\nAshford,Foxhollow,59\nFoxhollow,Ashford,61\nFoxhollow,Foxhollow,0\n",
  ],
  [["matrix-wide"], "source,Ashford,Foxhollow\nAshford,0,59\nFoxhollow,Infinity,0\n"],
])("%j is merged into its table", async (names, table) => {
  expect((await mqsssp(["merge", ...names.map((name) => stored(`894b185/${name}.jsonl`))])).stdout).toBe(table);
});

test("a folder of bench paper needs no measuring again, and gives its page", async () => {
  const folder = scratchFolder();
  cpSync(stored("894b185/paper"), folder, { recursive: true });
  const job = "bench paper graphs/sample.gr --size trial --threads 1 --only figure-5,figure-6,figure-10 --output";
  // The CPUs decide which parts are simulated.
  const env = { ...withoutVega().env, SLURM_CPUS_PER_TASK: "2" };
  const { status, stderr } = await mqsssp([...job.split(" "), folder], { env });
  expect(status, stderr).toBe(0);
  for (const name of readdirSync(stored("894b185/paper"))) {
    const rows = rowsIn(stored(`894b185/paper/${name}`));
    expect(rowsIn(join(folder, name)).slice(0, rows.length)).toEqual(rows);
    expect(stderr).toContain(`skipping ${rows.length} finished`);
  }
  const [{ meanRankError }] = rowsIn(stored("894b185/paper/figure-5-8-threads.jsonl"));
  expect(readFileSync(join(folder, "results.md"), "utf8")).toContain(` ${meanRankError.toFixed(1)} |`);
});

test("shards are merged with every field", async () => {
  const shards = [1, 2].map((index) => stored(`run-${index}-of-2.jsonl`));
  const rows = shards.flatMap(rowsIn).sort((a, b) => a.row - b.row);
  const { stdout } = await mqsssp(["merge", ...shards]);
  expect(parseLines(stdout)).toEqual(rows.map(({ job, shard, row, rowCount, ...fields }) => fields));
});

const DEPOTS = "graphs/sample.csv --sources graphs/sample-depots.csv";
const JOBS = {
  "run-1-of-2": "run graphs/sample.gr --random-sources 4 --threads 1 --verify --shard 1/2",
  "run-route": "run graphs/sample.csv --source Ashford --target Eastwick --queue heap --repeat 2",
  "bench-sssp": "bench sssp graphs/sample.gr --threads 1 --queue bucket,heap --stickiness 4 --repeat 1",
  "bench-throughput": "bench throughput --threads 1 --stickiness 4 --prefill 100 --seconds 0.01 --repeat 1",
  "bench-quality": "bench quality --simulate --threads 2 --stickiness 1,4 --prefill 100 --deletions 200",
  "894b185/matrix-1-of-2": `matrix ${DEPOTS} --shard 1/2`,
  "894b185/matrix-wide": `matrix ${DEPOTS} --wide --max-distance 60`,
  "894b185/run-nearest": `run ${DEPOTS} --nearest --reverse --target Eastwick --repeat 2`,
  "894b185/bench-sssp": "bench sssp graphs/sample.gr --threads 1 --queue bucket,k-lsm --stickiness 4 --repeat 1",
};

const typesOf = (row) => Object.fromEntries(Object.entries(row).map(([name, value]) => [name, typeof value]));

test.each(Object.entries(JOBS))(
  "an unfinished %s is resumed, and its new row has the old fields",
  async (name, job) => {
    const rows = rowsIn(stored(`${name}.jsonl`));
    const last = rows.pop();
    const path = scratchFile("results.jsonl", rows.map((row) => `${JSON.stringify(row)}\n`).join(""));
    const { status, stderr } = await mqsssp([...job.split(" "), "--results", path]);
    expect(status, stderr).toBe(0);
    const resumed = rowsIn(path);
    expect(resumed.slice(0, -1)).toEqual(rows);
    for (const field of ["job", "row", "queue", "seed", "checksum", "distances"]) {
      expect(resumed.at(-1)[field], field).toEqual(last[field]);
    }
    expect(typesOf(resumed.at(-1))).toMatchObject(typesOf(last));
  },
);
