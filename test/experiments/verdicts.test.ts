/* Verdicts on made-up rows, so that nothing here depends on what a machine measures. */
import { expect, test } from "vitest";
import { FIGURES } from "../../src/experiments/paper/figures.js";
import { pageOf } from "../../src/experiments/paper/page.js";
import { SIZES } from "../../src/experiments/paper/sizes.js";
import { judge, verdictOfAll } from "../../src/experiments/paper/verdicts.js";
import { cellsOf, optionalSettings } from "../../src/experiments/sweep.js";

const camelCase = (flag) => flag.replace(/-./g, (dash) => dash[1].toUpperCase());
const LISTS = ["queue", "threads", "queue-factor", "stickiness", "buffer-size", "sticky-rule"];

/** The rows that a part has on a machine, with the figures that `figuresOf` gives for each cell. */
function rowsOn(cpus, part, figuresOf) {
  const job = part.job({ size: SIZES.full, cpus, threads: [1, 2, 16, 32, 64], roads: ["usa", "ger"] });
  if (!job) return [];
  const lists = LISTS.filter((flag) => flag in job.flags).map((flag) => [camelCase(flag), [job.flags[flag]].flat()]);
  const common = { bench: part.bench, machine: `a, CPUs: ${cpus}, b`, simulate: job.flags.simulate ?? false };
  return cellsOf(Object.fromEntries(lists)).map((cell) => ({
    ...{ ...common, ...cell, ...optionalSettings(cell) },
    ...figuresOf(cell),
  }));
}

function verdictsOn(cpus, label, figuresOf) {
  const { parts, findings } = FIGURES.find((figure) => figure.label === label);
  const rowsOfPart = (name) =>
    rowsOn(
      cpus,
      parts.find((part) => part.name === name),
      figuresOf,
    );
  return findings.map((finding) => judge(finding, rowsOfPart));
}

const LETTERS = { reproduced: "+", "not reproduced": "-", "not testable on this machine": "?" };
const lettersOf = (verdicts) => verdicts.map(({ outcome }) => LETTERS[outcome]).join("");

const plainQuality = (scale) => (cell) => {
  const queues = cell.queueFactor * cell.threads;
  const errors = {
    medianRankError: 0.4 * queues * scale,
    p99RankError: 4 * queues,
    meanRankError: 0.8 * queues * scale,
  };
  return { ...errors, estimatedMean: queues / 2, longRunMean: (5 * queues) / 6 };
};
const quality = (means, tails) => (cell) => ({
  meanRankError: cell.queue === "heap" ? 200 * cell.stickiness : means[cell.queue],
  medianRankError: 10,
  medianDelay: 5,
  p99RankError: 100,
  p99Delay: tails[cell.queue],
});
const scaling = (rates) => (cell) => ({ operationsPerSecond: rates[cell.queue]?.(cell.threads) ?? cell.threads });
const solves = (times, extra) => (cell) => ({
  solveMs: times[cell.queue] ?? 100 / Math.min(cell.threads, times.lastGain ?? 16),
  extraWork: extra[cell.queue] ?? 0,
});
const same = () => 1;

/** For each figure: rows as the paper describes them, rows to the contrary, and which findings 64 and 2 CPUs can test. */
const CASES = {
  "Figure 5": [plainQuality(1), plainQuality(3), "++", "++"],
  "Figure 6": [
    ({ bufferSize }) => ({ operationsPerSecond: bufferSize === 0 || bufferSize === 1024 ? 1 : 2 }),
    ({ bufferSize }) => ({ operationsPerSecond: bufferSize === 16 ? 1 : 2 }),
    "+++?",
    "+++?",
  ],
  "Table 1": [
    ({ queueFactor: c, stickiness: s }) => ({ meanRankError: 52 * c * s, operationsPerSecond: c + s }),
    ({ queueFactor: c, stickiness: s }) => ({ meanRankError: 52 * c, operationsPerSecond: 100 - c - s }),
    "+++",
    "+++",
  ],
  "Figure 7": [
    ({ mergeSize }) => ({ meanRankError: 5, operationsPerSecond: 100 + mergeSize }),
    ({ mergeSize }) => ({ meanRankError: 5 + mergeSize, operationsPerSecond: 100 - mergeSize }),
    "++",
    "++",
  ],
  "Figure 8": [
    quality({ linden: 1, spraylist: 900, "k-lsm": 300, capq: 800 }, { "k-lsm": 900, spraylist: 20 }),
    quality({ linden: 90, spraylist: 900, "k-lsm": 60, capq: 9000 }, { "k-lsm": 20, spraylist: 900 }),
    "+++++",
    "++++?",
  ],
  "Figure 9": [
    scaling({ capq: (threads) => Math.min(threads, 32), linden: same, spraylist: same }),
    scaling({ capq: (threads) => (threads > 32 ? 100 : 1), "k-lsm": same }),
    "++++",
    "+??+",
  ],
  "Figure 10": [
    solves({ linden: 500, "k-lsm": 90, capq: 80 }, { "k-lsm": 0.5 }),
    solves({ linden: 1, "k-lsm": 90, capq: 80, lastGain: 64 }, { capq: 0.5 }),
    "++++",
    "+++?",
  ],
  "Figure 11": [solves({ "k-lsm": 90 }, { capq: 0.1 }), solves({ "k-lsm": 1 }, { heap: 0.1 }), "+++", "+++"],
};

test.each(Object.entries(CASES))(
  "the findings of %s follow the rows both ways",
  (label, [like, unlike, large, small]) => {
    for (const [cpus, letters] of [
      [64, large],
      [2, small],
    ]) {
      const [agreeing, contrary] = [like, unlike].map((figuresOf) => verdictsOn(cpus, label, figuresOf));
      expect([agreeing, contrary].map(lettersOf)).toEqual([letters, letters.replaceAll("+", "-")]);
      expect([agreeing, contrary].map((verdicts) => verdictOfAll(verdicts).outcome)).toEqual([
        "reproduced",
        "not reproduced",
      ]);
      for (const { reason } of [...agreeing, ...contrary]) expect(reason).not.toMatch(/NaN|undefined|Infinity/);
    }
  },
);

test("a reason gives the figure and the bound, or what the machine lacks", () => {
  const [capq, overtaken] = verdictsOn(2, "Figure 9", CASES["Figure 9"][1]).map(({ reason }) => reason);
  expect(capq).toBe(
    "On 2 threads, CAPQ has 0.50 times the throughput of the fastest MultiQueue; the test asks for at least 0.75.",
  );
  expect(overtaken).toBe("That takes 33 or more threads with a CPU each, and the rows have at most 2.");
});

test("a reason adds the figures that could make a reader judge otherwise", () => {
  const reasonsOf = (label) => verdictsOn(2, label, CASES[label][0]).map(({ reason }) => reason);
  expect(reasonsOf("Figure 8")[2]).toMatch(/ 9\.00 times .* medians.* 0\.50\.$/);
  expect(reasonsOf("Figure 9")[3]).toMatch(/ 1\.00 times .* MultiQueue.* 2\.00\.$/);
});

test("a finding about some numbers of threads says which the rows have instead", () => {
  const { parts, findings } = FIGURES.find(({ label }) => label === "Figure 9");
  const rows = rowsOn(64, parts[0], CASES["Figure 9"][0]).filter(({ threads }) => threads !== 16);
  expect(judge(findings[2], () => rows).reason).toMatch(/12 to 24 threads.* the rows have 1, 2, 32, 64\.$/);
  expect(judge(findings[3], () => rows.filter(({ threads }) => threads > 1))).toEqual({
    outcome: "not measured",
    reason: "No row has queue linden and threads 1.",
  });
});

test("the throughput beside the paper's Table 1 names a sticky rule that is not the default", () => {
  const [, part] = FIGURES.find(({ label }) => label === "Table 1").parts;
  const headingFor = (stickyRule) => part.grids(rowsOn(2, part, () => ({ stickyRule })))[0][0].at(-1);
  expect(["paper", "swap"].map(headingFor)).toEqual(["ours, 2 threads", "ours, 2 threads, swapping"]);
});

test("one CPU can test no timing, and no rows give no verdict", () => {
  expect(verdictOfAll(verdictsOn(1, "Figure 10", CASES["Figure 10"][0])).outcome).toBe("not testable on this machine");
  expect(pageOf(new Map())).not.toMatch(/\| (not )?reproduced/);
});
