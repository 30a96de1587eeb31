import { copyFileSync, readdirSync, readFileSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { ADDITIONS } from "../../src/experiments/paper/additions.js";
import { FIGURES } from "../../src/experiments/paper/figures.js";
import { pageOf } from "../../src/experiments/paper/page.js";
import { SIZES } from "../../src/experiments/paper/sizes.js";
import { expectRefusal, mqsssp, parseLines, ROOT } from "../helpers/cli.js";
import { scratchFolder } from "../helpers/scratch.js";
import { withoutVega } from "./without-vega.js";

const PARTS = FIGURES.flatMap(({ parts }) => parts);
const read = (...path) => readFileSync(join(...path), "utf8");
const trial = (folder, only) => [..."bench paper --size trial --threads 1 --only".split(" "), only, "--output", folder];

async function succeed(args, options) {
  const outcome = await mqsssp(args, options);
  expect(outcome.status, outcome.stderr).toBe(0);
  return outcome;
}

test("a large machine runs the paper's workloads on real threads, and a small one simulates 64", () => {
  const jobsOn = (cpus) => {
    const setup = { size: SIZES.full, cpus, threads: [1, cpus], roads: ["usa", "ger"] };
    return Object.fromEntries(PARTS.map((part) => [part.name, part.job(setup)]));
  };
  const [large, small] = [jobsOn(128), jobsOn(16)];
  const simulated = (jobs) => Object.keys(jobs).filter((name) => jobs[name]?.flags.simulate);
  expect(simulated(large)).toEqual([]);
  expect(simulated(small)).toEqual(["figure-5-64-threads", "table-1", "figure-7-quality", "figure-8"]);
  expect(large["table-1"].flags).toMatchObject({ threads: 64, prefill: 1e6, deletions: 1e7 });
  expect(large["figure-9"].flags).toMatchObject({ threads: [1, 128], prefill: 1e6, seconds: 3, repeat: 5 });
  expect([10, 11, 13, 14].map((number) => large[`figure-${number}`].graph)).toEqual([
    "usa",
    "rhg:2^20",
    "ger",
    "rhg:2^22",
  ]);
});

test("a run that was cut short without vega is resumed, and then has its plots and its page", async () => {
  const folder = join(scratchFolder(), "new");
  const file = join(folder, "figure-5-8-threads.jsonl");
  const { stderr } = await succeed(trial(folder, "figure-5"), withoutVega());
  expect(stderr).toMatch(/no plots yet/);
  expect(readdirSync(folder)).toEqual(["figure-5-64-threads.jsonl", "figure-5-8-threads.jsonl", "results.md"]);
  const whole = read(file);
  truncateSync(file, whole.length - 100);
  await succeed(["bench", "paper", "--redraw", "--output", folder]);
  expect(read(folder, "results.md")).toMatch(/Verdict: not measured[^#]*3 of 4 rows/);

  expect((await succeed(trial(folder, "figure-5"))).stderr).toMatch(/skipping 3 finished.*\n.*skipping 4 finished/);
  expect(parseLines(read(file)).slice(0, 3)).toEqual(parseLines(whole).slice(0, 3));
  const page = read(folder, "results.md");
  expect(page).toMatch(/## Figure 5.*\n\n\*\*Verdict: (not )?reproduced[^#]*!\[.*\]\(figure-5-8-threads.svg\)/);
  for (const row of parseLines(read(file))) {
    const [errors, delays] = ["RankError", "Delay"].map((name) => [
      row[`mean${name}`].toFixed(1),
      row[`median${name}`],
      row[`p99${name}`],
    ]);
    const theory = [row.longRunMean, row.estimatedMean].map((mean) => mean.toFixed(1));
    expect(page).toMatch(new RegExp([...errors, ...theory, ...delays].join(" \\| +")));
  }
  expect(page).not.toContain("Unfinished");
  expect(read(folder, "figure-5-8-threads.svg")).toContain(">the exact mean in the long run<");
  expect(read(folder, "figure-5-8-threads.svg")).toContain("<svg");

  const otherSize = await mqsssp(["bench", "paper", "--only", "figure-5", "--output", folder]);
  expect(otherSize).toMatchObject({ status: 1, stderr: expect.stringMatching(/8-threads.jsonl.* other settings/) });
  expect(read(folder, "results.md")).toBe(page);
});

test("--sticky-rule reaches the figures that have stickiness and do not compare the rules", async () => {
  const folder = scratchFolder();
  await succeed([...trial(folder, "figure-7"), "--sticky-rule", "swap"], withoutVega());
  const rows = ["figure-7.jsonl", "figure-7-quality.jsonl"].flatMap((name) => parseLines(read(folder, name)));
  expect(new Set(rows.map((row) => row.stickyRule))).toEqual(new Set(["swap"]));
});

test.concurrent.each([
  ["--only figure-4", 2, /--only must be one of figure-5, /],
  ["--only figure-13 graphs/sample.gr", 2, /Figure 13 needs a road graph/],
  ["no-such.gr", 1, /cannot read no-such.gr/],
  ["--redraw --output no-such-folder", 1, /no rows to draw/],
])("bench paper %s is refused", (words, status, message) =>
  expectRefusal(["bench", "paper", ...words.split(" ")], status, message),
);

describe("the published results", () => {
  const OUT = join(ROOT, "out");

  function copyOfRows() {
    const folder = scratchFolder();
    for (const name of readdirSync(OUT)) if (name.endsWith(".jsonl")) copyFileSync(join(OUT, name), join(folder, name));
    return folder;
  }

  test("are whole, and the page and the plots follow from the rows", async () => {
    const folder = copyOfRows();
    await succeed(["bench", "paper", "--redraw", "--output", folder]);
    const page = read(OUT, "results.md");
    expect(read(folder, "results.md")).toBe(page);
    for (const { name } of [...PARTS, ...ADDITIONS.flatMap(({ parts }) => parts)])
      expect(page).toContain(`(${name}.svg)`);
    expect(page).not.toMatch(/Unfinished|Not measured|undefined|NaN/);
    for (const name of readdirSync(folder).filter((file) => file.endsWith(".svg"))) {
      const [drawn, published] = [folder, OUT].map((place) => read(place, name).match(/aria-label="[^"]*"/g));
      expect(drawn, name).toEqual(published);
    }
  });

  test("show a graph's name as text", () => {
    const [row] = parseLines(read(OUT, "figure-10.jsonl"));
    const part = PARTS.find(({ name }) => name === "figure-10");
    const result = { rows: [{ ...row, graph: "folder/<b>|[a](b)\n# c" }], rowCount: 1, hasPlot: true };
    expect(pageOf(new Map([[part, result]]))).toContain(String.raw`: \<b\>\|\[a\](b)\\u000a\# c`);
  });
});
