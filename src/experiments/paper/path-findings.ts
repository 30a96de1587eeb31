/* What the paper's text says of its shortest-path runs, and a test for each. The bounds are ours. */
import { rowsOf } from "../rows.js";
import type { SsspRow } from "../sssp.js";
import { matching, on, onMostThreads } from "./comparisons.js";
import type { Evidence, Finding } from "./verdicts.js";

const HEAP = { queue: "heap" } as const;
const LINDEN = { queue: "linden" } as const;
const K_LSM = { queue: "k-lsm" } as const;
const CAPQ = { queue: "capq" } as const;

const fastest = (rows: readonly SsspRow[]): number => Math.min(...rows.map((row) => row.solveMs));
const slowest = (rows: readonly SsspRow[]): number => Math.max(...rows.map((row) => row.solveMs));
const percentsRepeated = (rows: readonly SsspRow[]): number[] => rows.map((row) => 100 * row.extraWork);

/** `test` gets the rows with the most threads, of which there must be `leastThreads`, and then all rows. */
type Test = (rows: SsspRow[], all: SsspRow[]) => Evidence;

const finding = (part: string, claim: string, test: Test, leastThreads?: number): Finding => ({
  claim,
  test(rowsOfPart) {
    const all = rowsOf("sssp", rowsOfPart(part));
    return test(onMostThreads(all, leastThreads), all);
  },
});

export const roadFindings = (part: string): Finding[] => [
  finding(part, "The MultiQueue is fastest.", (rows) => ({
    values: [fastest(matching(rows, HEAP)) / fastest(matching(rows, LINDEN, K_LSM, CAPQ))],
    most: 1,
    says: (range) => `${on(rows)}, its best setting takes ${range} times as long as the fastest of the paper's rivals`,
  })),
  finding(part, "Every relaxed queue is considerably faster than Lindén–Jonsson.", (rows) => ({
    values: [fastest(matching(rows, LINDEN)) / slowest(matching(rows, HEAP, K_LSM, CAPQ))],
    least: 1.25,
    says: (range) => `${on(rows)}, Lindén–Jonsson takes ${range} times as long as the slowest of them`,
  })),
  finding(part, "k-LSM with k = 1024 relaxes many more nodes than CAPQ.", (rows) => ({
    values: [(1 + matching(rows, { relaxation: 1024 })[0].extraWork) / (1 + matching(rows, CAPQ)[0].extraWork)],
    least: 1.1,
    says: (range) => `${on(rows)}, it relaxes ${range} times as many`,
  })),
  finding(
    part,
    "Little is gained past 16 threads.",
    (rows, all) => ({
      values: [fastest(matching(all, { ...HEAP, threads: 16 })) / fastest(matching(rows, HEAP))],
      most: 1.5,
      says: (range) => `${on(rows)}, the best MultiQueue is ${range} times as fast as on 16`,
    }),
    32,
  ),
];

export const hyperbolicFindings = (part: string): Finding[] => [
  finding(part, "CAPQ relaxes some nodes more than once.", (rows) => ({
    values: percentsRepeated(matching(rows, CAPQ)),
    least: 1,
    says: (range) => `${on(rows)}, its extra work in percent is ${range}`,
  })),
  finding(part, "No other queue does.", (rows) => ({
    values: percentsRepeated(matching(rows, HEAP, LINDEN, K_LSM)),
    most: 1,
    says: (range) => `${on(rows)}, their extra work in percent is ${range}`,
  })),
  finding(part, "With either k, k-LSM is noticeably slower than CAPQ and the MultiQueue.", (rows) => ({
    values: [fastest(matching(rows, K_LSM)) / slowest(matching(rows, HEAP, CAPQ))],
    least: 1.1,
    says: (range) => `${on(rows)}, the faster k-LSM takes ${range} times as long as the slowest of these`,
  })),
];
