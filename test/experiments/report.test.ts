import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { parse } from "csv-parse/sync";
import { decode } from "fast-png";
import { describe, expect, test } from "vitest";
import { expectRefusal, jsonRows, MAIN, mqsssp, parseLines } from "../helpers/cli.js";
import { scratchFile, scratchFolder } from "../helpers/scratch.js";
import { withoutVega } from "./without-vega.js";

const words = (text) => ["bench", ...text.split(" ")];
const QUALITY = words("quality --simulate --threads 4 --stickiness 1,2,4 --prefill 1000 --deletions 3000");
const THROUGHPUT = words("throughput --queue locked --threads 1,2 --prefill 100 --seconds 0.01 --repeat 1");
const SSSP = words("sssp graphs/sample.gr --queue sequential,heap --stickiness 1 --threads 1,2 --repeat 1");

async function succeed(args) {
  const { status, stdout, stderr } = await mqsssp(args);
  expect(status, stderr).toBe(0);
  return stdout;
}

test("the table, the CSV and the JSON tell the same", async () => {
  const [rows, csv, table] = await Promise.all([jsonRows(QUALITY), succeed([...QUALITY, "--csv"]), succeed(QUALITY)]);
  const asText = (value) => (Array.isArray(value) ? JSON.stringify(value) : String(value));
  expect(parse(csv)).toEqual([Object.keys(rows[0]), ...rows.map((row) => Object.values(row).map(asText))]);
  expect(table).toContain(`${rows[0].machine}, Node ${process.versions.node}`);
  for (const row of rows) expect(table).toMatch(new RegExp(`rank error +${row.meanRankError.toFixed(1)} +8.0 +12.3`));
});

describe("shards", () => {
  async function mergedAndPlotted(args) {
    const folder = scratchFolder();
    const [first, second, merged, plot] = ["1.jsonl", "2.jsonl", "all.jsonl", "all.svg"].map((name) =>
      join(folder, name),
    );
    await Promise.all(
      [first, second].map((file, at) => succeed([...args, "--shard", `${at + 1}/2`, "--results", file])),
    );
    await succeed(["merge", first, second, "--output", merged]);
    await succeed(["bench", "plot", merged, "--plot", plot]);
    return { rows: parseLines(readFileSync(merged, "utf8")), svg: readFileSync(plot, "utf8"), shards: [first, second] };
  }

  test("of a simulation merge into a single run's rows", async () => {
    const [{ rows, svg, shards }, single] = await Promise.all([mergedAndPlotted(QUALITY), jsonRows(QUALITY)]);
    expect(rows).toEqual(single);
    const tables = [
      ["merge", ...shards, "--output-format", "csv"],
      [...QUALITY, "--csv"],
    ];
    const [merged, direct] = await Promise.all(tables.map(succeed));
    expect(merged).toBe(direct);
    expect(svg).toContain(">4 simulated threads<");
  });

  test("of bench throughput merge", async () => {
    const { rows, svg } = await mergedAndPlotted(THROUGHPUT);
    expect(rows.map((row) => row.threads)).toEqual([1, 2]);
    expect(svg).toContain(">million operations a second<");
  });

  test("of bench sssp each have their own baseline", async () => {
    const { rows, svg } = await mergedAndPlotted(SSSP);
    expect(rows.map((row) => `${row.queue} ${row.threads}`)).toEqual(["sequential 1", "heap 1", "heap 2"]);
    for (const row of rows) {
      expect(row.speedUp / (row.sequentialMs / row.solveMs)).toBeCloseTo(1, 3);
      expect(row.sequentialExtracted).toBe(row.reached);
    }
    expect(svg).toContain(">nodes relaxed ÷ nodes reached<");
  });

  test("a rerun skips finished rows and still plots them, and other settings are refused", async () => {
    const folder = scratchFolder();
    const args = [...QUALITY, "--results", join(folder, "rows.jsonl")];
    expect(await jsonRows(args)).toHaveLength(3);
    expect(await jsonRows([...args, "--plot", join(folder, "all.svg")])).toEqual([]);
    expect(readFileSync(join(folder, "all.svg"), "utf8")).toContain(">MultiQueue, c = 4, s = 4<");
    await expectRefusal([...args, "--seed", 2], 1, /other settings/);
  });
});

describe("plots", () => {
  test("escape a graph's name, and leave out its folders", async () => {
    const [row] = await jsonRows(SSSP);
    const rows = scratchFile("rows.jsonl", JSON.stringify({ ...row, graph: `/home/me/<script>"a"&'b'\u0007` }));
    await succeed(["bench", "plot", rows, "--plot", `${rows}.svg`]);
    const svg = readFileSync(`${rows}.svg`, "utf8");
    expect(svg).toContain(`>&lt;script&gt;"a"&amp;'b'\\u0007 (8 nodes, 19 arcs), from node 1<`);
    expect(svg).not.toContain("<script");
  });

  test("can be PNG, with their lettering", async () => {
    const png = join(scratchFolder(), "a.png");
    await succeed(["bench", "plot", "test/fixtures/released/bench-throughput.jsonl", "--plot", png]);
    const { width, data, channels } = decode(readFileSync(png));
    // The title stands alone in the top lines.
    const top = data.subarray(0, 40 * width * channels);
    expect([top[0], top.filter((value) => value < 64).length > 500]).toEqual([255, true]);
  });

  test("alone need vega, and say so before the work", async () => {
    const [options, plot] = [withoutVega(), join(scratchFolder(), "a.svg")];
    const [plain, plotted] = await Promise.all([
      mqsssp(QUALITY, options),
      mqsssp([...QUALITY, "--plot", plot], options),
    ]);
    expect(plain.status).toBe(0);
    expect(plotted).toEqual({
      status: 1,
      stdout: "",
      stderr: expect.stringMatching(/npm install vega@6 vega-lite@6\n$/),
    });
  });

  test.each([
    ["", /no rows to plot/],
    ["p sp 1 0", /line 1: .* not JSON/],
    ['{"bench":"constructor"}', /names no bench/],
    ['\n{"bench":"sssp","queue":"heap"}', /line 2: .* its machine is missing/],
  ])("refuse the rows %j", async (content, message) => {
    const rows = scratchFile("rows.jsonl", content);
    await expectRefusal(["bench", "plot", rows, "--plot", `${rows}.svg`], 1, message);
    expect(readdirSync(dirname(rows))).toEqual(["rows.jsonl"]);
  });
});

test.concurrent.each([
  ["throughput --queue heap,bucket", 2, /only bench sssp measures it/],
  ["throughput --threads 1,,2", 2, /--threads must be a whole number/],
  ["throughput --seconds 0", 2, /--seconds must be from/],
  ["throughput --json --csv", 2, /--json or --csv/],
  ["throughput --plot a.pdf", 2, /ends in .svg or .png/],
  ["throughput --workload monotonic --prefill 0", 2, /--prefill must be/],
  ["throughput --sticky-rule swap --queue-factor 1", 2, /swap .* --queue-factor must be at least 2/],
  ["quality --workload fill-drain --prefill 10 --deletions 11", 2, /--deletions must be/],
  ["quality --workload monotonic --threads 1 --queue locked --prefill 1 --deletions 1e4", 1, /keys have outgrown/],
  ["throughput --plot no-such-folder/a.svg", 1, /no such file or folder/],
  ["quality --stickiness 4,0", 2, /--stickiness must be/],
  ["quality --sticky-rule first", 2, /--sticky-rule must be one of paper, original, swap/],
  ["quality --deletions 0", 2, /--deletions must be/],
  ["quality --shard 1/2 --plot a.svg", 2, /use bench plot/],
  ["sssp graphs/sample.gr no-such.gr", 1, /cannot read no-such.gr/],
  ["sssp graphs/sample.osm --source 9.52,47.14", 2, /no pairs or places/],
  ["sssp graphs/sample.gr --source 999", 1, /999/],
])("bench %s is refused before any row", (text, status, message) => expectRefusal(words(text), status, message));

test.skipIf(process.platform === "win32")(
  "Ctrl-C ends a sweep, keeps its finished rows and draws nothing",
  async () => {
    const folder = scratchFolder();
    const stickiness = Array.from({ length: 500 }, (_, index) => index + 1).join();
    const sweep = `quality --threads 2 --stickiness ${stickiness} --prefill 100 --deletions 1e5`;
    const child = spawn(process.execPath, [MAIN, ...words(`${sweep} --results rows.jsonl --plot a.svg`)], {
      cwd: folder,
    });
    await once(child.stdout, "data");
    child.kill("SIGINT");
    expect(await once(child, "exit")).toEqual([130, null]);
    expect(readdirSync(folder)).toEqual(["rows.jsonl"]);
    expect(parseLines(readFileSync(join(folder, "rows.jsonl"), "utf8"))[0]).toMatchObject({ row: 1, rowCount: 500 });
  },
);
