/* What the paper's text says of its figures on the queue alone, and a test for each. The bounds are ours. */
import { byTitle } from "../plots/panels.js";
import { estimatedBound, queueCountOf } from "../quality/theory.js";
import type { QualityRow } from "../quality.js";
import { rowsOf } from "../rows.js";
import type { Cell } from "../sweep.js";
import type { ThroughputRow } from "../throughput.js";
import { matching, on, onMostThreads, ratio, ratios } from "./comparisons.js";
import { ratiosToPublished } from "./table-1.js";
import { type Evidence, type Finding, rangeOf, Undecided } from "./verdicts.js";

const rate = (row: ThroughputRow): number => row.operationsPerSecond;
const meanError = (row: QualityRow): number => row.meanRankError;
const best = (rows: readonly ThroughputRow[]): number => Math.max(...rows.map(rate));

const ofThroughput = (part: string, claim: string, test: (rows: ThroughputRow[]) => Evidence): Finding => ({
  claim,
  test: (rowsOfPart) => test(rowsOf("throughput", rowsOfPart(part))),
});

const ofQuality = (parts: string[], claim: string, test: (rows: QualityRow[]) => Evidence): Finding => ({
  claim,
  test: (rowsOfPart) =>
    test(
      rowsOf(
        "quality",
        parts.flatMap((part) => rowsOfPart(part)),
      ),
    ),
});

const untestable = (claim: string, reason: string): Finding => ({
  claim,
  test() {
    throw new Undecided(reason);
  },
});

/** Compares two settings on the most threads. `texts` name them. */
function speedRatio(
  all: readonly ThroughputRow[],
  [above, below]: readonly [Partial<Cell>, Partial<Cell>],
  texts: readonly [string, string],
): Pick<Evidence, "values" | "says"> {
  const rows = onMostThreads(all);
  return {
    values: ratios(rows, rate, above, below),
    says: (range) => `${on(rows)}, the throughput ${texts[0]} is ${range} times that ${texts[1]}`,
  };
}

const PLAIN_PARTS = ["figure-5-8-threads", "figure-5-64-threads"];

const overPrediction = (
  rows: readonly QualityRow[],
  figure: "medianRankError" | "p99RankError",
  share: number,
): number[] => rows.map((row) => ratio(row[figure], estimatedBound(Number(queueCountOf(row)), share)));

const theory = [
  ofQuality(PLAIN_PARTS, "The rank errors follow the predicted distribution, whatever c and the threads.", (rows) => ({
    values: overPrediction(rows, "medianRankError", 0.5),
    // The means in the paper's own Table 1 are 1.6 times its estimate.
    least: 0.6,
    most: 1.6,
    says: (range) => `The median is ${range} times the predicted one`,
    remark: `The 99th percentile, which is not tested, is ${rangeOf(overPrediction(rows, "p99RankError", 0.01))} times.`,
  })),
  ofQuality(PLAIN_PARTS, "They do not quite match it, and their mean lies above the estimate.", (rows) => ({
    values: rows.map((row) => ratio(row.meanRankError, Number(row.estimatedMean))),
    least: 1,
    most: 2,
    says: (range) => `The mean is ${range} times the estimate`,
    remark: `It is ${rangeOf(rows.map((row) => ratio(row.meanRankError, Number(row.longRunMean))))} times the exact mean.`,
  })),
];

const buffers = [
  ofThroughput("figure-6", "Buffers raise the throughput considerably.", (rows) => ({
    ...speedRatio(rows, [{ bufferSize: 16 }, { bufferSize: 0 }], ["with b = 16", "without buffers"]),
    least: 1.1,
  })),
  ofThroughput("figure-6", "Buffers that are too large lower it again.", (rows) => ({
    ...speedRatio(rows, [{ bufferSize: 1024 }, { bufferSize: 16 }], ["with b = 1024", "with b = 16"]),
    most: 0.9,
  })),
  ofThroughput("figure-6", "Sizes of 4, 8 and 16 hardly differ.", (all) => {
    const rows = matching(onMostThreads(all), { bufferSize: 4 }, { bufferSize: 8 }, { bufferSize: 16 });
    return {
      values: byTitle(rows, (row) => String(row.queueFactor)).map(([, own]) => best(own) / Math.min(...own.map(rate))),
      most: 1.15,
      says: (range) => `${on(rows)}, the fastest of the three is ${range} times as fast as the slowest`,
    };
  }),
  untestable(
    "With hyper-threading, a size of 4 gains most.",
    "Our threads are not pinned, so no row tells whether two shared a core.",
  ),
];

const stickiness = [
  ofQuality(["table-1"], "The mean rank errors are those of the table, and grow in step with c · s.", (rows) => ({
    values: ratiosToPublished(rows, "original"),
    least: 0.8,
    most: 1.25,
    says: (range) => `${on(rows)} under the rule \`original\`, ours are ${range} times the published ones`,
    remark: `Under the rule \`paper\` they are ${rangeOf(ratiosToPublished(rows, "paper"))} times.`,
  })),
  ofThroughput("table-1-throughput", "The throughput rises with s.", (rows) => ({
    ...speedRatio(rows, [{ stickiness: 64 }, { stickiness: 1 }], ["with s = 64", "with s = 1"]),
    least: 1.1,
  })),
  ofThroughput("table-1-throughput", "The throughput rises with c.", (rows) => ({
    ...speedRatio(rows, [{ queueFactor: 16 }, { queueFactor: 2 }], ["with c = 16", "with c = 2"]),
    least: 1,
  })),
];

const merging = [
  ofThroughput("figure-7", "At a high s, merging heaps are moderately faster than 8-ary ones.", (rows) => ({
    ...speedRatio(
      rows,
      [{ queue: "merging-heap", stickiness: 8 }, { queue: "heap" }],
      ["with merging heaps at s = 8", "with 8-ary heaps"],
    ),
    least: 1,
  })),
  ofQuality(["figure-7-quality"], "They do not change the quality.", (rows) => ({
    values: ratios(rows, meanError, { queue: "merging-heap" }, { queue: "heap" }),
    least: 0.9,
    most: 1.1,
    says: (range) => `${on(rows)}, their mean rank error is ${range} times that with 8-ary heaps`,
  })),
];

/** A simulation finds CAPQ exact, which says nothing about it. */
const relaxedRivals = (rows: readonly QualityRow[]): QualityRow[] =>
  matching(rows, { queue: "spraylist" }, { queue: "k-lsm" }, ...(rows[0].simulate ? [] : [{ queue: "capq" } as const]));

const multiQueueIn = (rows: readonly QualityRow[], stickiness: number): QualityRow =>
  matching(rows, { queue: "heap", queueFactor: 4, stickiness })[0];

/** The two means are equal by construction, so it is the tails that tell the measures apart. */
function tailsOf(all: readonly QualityRow[], queue: "k-lsm" | "spraylist"): Evidence {
  const rows = matching(all, { queue });
  const medians = rows.map((row) => ratio(row.medianDelay, row.medianRankError));
  return {
    values: rows.map((row) => ratio(row.p99Delay, row.p99RankError)),
    says: (range) => `${on(rows)}, the 99th percentile of its delay is ${range} times that of its rank error`,
    remark: `For the medians, which are not tested, the ratio is ${rangeOf(medians)}.`,
  };
}

const quality = [
  ofQuality(["figure-8"], "Lindén–Jonsson has by far the best quality.", (rows) => {
    const next = Math.min(...[...matching(rows, { queue: "heap" }), ...relaxedRivals(rows)].map(meanError));
    return {
      values: matching(rows, { queue: "linden" }).map((row) => ratio(row.meanRankError, next)),
      most: 0.5,
      says: (range) => `${on(rows)}, its mean rank error is ${range} times that of the best relaxed queue`,
    };
  }),
  ofQuality(["figure-8"], "With small c and s, the MultiQueue is more accurate than every other rival.", (rows) => ({
    values: [ratio(multiQueueIn(rows, 1).meanRankError, Math.min(...relaxedRivals(rows).map(meanError)))],
    most: 1,
    says: (range) => `${on(rows)}, its mean rank error at c = 4 and s = 1 is ${range} times that of the best of them`,
  })),
  ofQuality(["figure-8"], "k-LSM has a low rank error but a high delay.", (rows) => ({
    ...tailsOf(rows, "k-lsm"),
    least: 1.5,
  })),
  ofQuality(["figure-8"], "SprayList has a high rank error but a low delay.", (rows) => ({
    ...tailsOf(rows, "spraylist"),
    most: 0.67,
  })),
  ofQuality(["figure-8"], "CAPQ is about as accurate as the MultiQueue with c = 4 and s = 4.", (rows) => {
    if (rows[0].simulate)
      throw new Undecided(`That takes ${rows[0].threads} real threads, since simulated ones leave CAPQ exact.`);
    return {
      values: matching(rows, { queue: "capq" }).map((row) =>
        ratio(row.meanRankError, multiQueueIn(rows, 4).meanRankError),
      ),
      least: 0.5,
      most: 2,
      says: (range) => `${on(rows)}, its mean rank error is ${range} times that MultiQueue's`,
    };
  }),
];

function capqBesideMultiQueue(rows: readonly ThroughputRow[]): Pick<Evidence, "values" | "says"> {
  return {
    values: [best(matching(rows, { queue: "capq" })) / best(matching(rows, { queue: "heap" }))],
    says: (range) => `${on(rows)}, CAPQ has ${range} times the throughput of the fastest MultiQueue`,
  };
}

/** On the most threads from `least` to `most`. Where no queue gains from threads, the remark shows it. */
function speedUpOf(all: readonly ThroughputRow[], queues: Cell["queue"][], least: number, most: number): Evidence {
  const rows = onMostThreads(all, least, most);
  const speedUps = (queue: Cell["queue"]): number[] =>
    ratios(all, rate, { queue, threads: rows[0].threads }, { threads: 1 });
  return {
    values: queues.flatMap(speedUps),
    says: (range) => `${on(rows)}, the throughput is ${range} times that on 1 thread`,
    remark: `For the MultiQueue, the ratio is ${rangeOf(speedUps("heap"))}.`,
  };
}

const throughput = [
  ofThroughput("figure-9", "CAPQ is among the fastest on up to 32 threads.", (rows) => ({
    ...capqBesideMultiQueue(onMostThreads(rows, 2, 32)),
    least: 0.75,
  })),
  ofThroughput("figure-9", "On more threads, the MultiQueue overtakes it.", (rows) => ({
    ...capqBesideMultiQueue(onMostThreads(rows, 33)),
    most: 1,
  })),
  ofThroughput("figure-9", "k-LSM scales to about 16 threads.", (rows) => ({
    ...speedUpOf(rows, ["k-lsm"], 12, 24),
    least: 3,
  })),
  ofThroughput("figure-9", "Lindén–Jonsson and SprayList scale very poorly, even on few threads.", (rows) => ({
    ...speedUpOf(rows, ["linden", "spraylist"], 2, 8),
    most: 1.5,
  })),
];

const secondMachine = [
  untestable(
    "Nothing of its own: this figure of the appendix repeats Figure 10 on two processors with 76 cores in all.",
    "That takes a second machine.",
  ),
];

export const FINDINGS = { theory, buffers, stickiness, merging, quality, throughput, secondMachine };
