/* The words on a plot, which must be enough for a reader who has seen neither the docs nor the paper. */
import { formatCount, printable } from "../../errors/text.js";
import type { QueueKind } from "../../sssp/options.js";
import { cpusOf } from "../measuring/machine.js";
import type { BenchRow } from "../rows.js";
import type { SsspRow } from "../sssp.js";
import type { Cell } from "../sweep.js";

export const distinct = <Value>(values: readonly Value[]): Value[] => [...new Set(values)];

const QUEUE_NAMES: Readonly<Record<QueueKind, string>> = {
  bucket: "bucket MultiQueue",
  heap: "MultiQueue",
  "merging-heap": "merging MultiQueue",
  locked: "one locked heap",
  linden: "Lindén–Jonsson",
  spraylist: "SprayList",
  "k-lsm": "k-LSM",
  capq: "CAPQ",
  smq: "Stealing MultiQueue",
  sequential: "sequential Dijkstra",
};

const RULE_NAMES = { paper: [], original: ["original sticky rule"], swap: ["swapping"] };

const SYMBOLS = {
  queueFactor: ["c", "queues for each thread"],
  stickiness: ["s", "operations in a row on the same queues"],
  bufferSize: ["b", "entries in a queue's buffers"],
  relaxation: ["k", "about how many entries for each thread k-LSM may skip"],
} as const;

/** The settings that every MultiQueue has, by which rows can be dealt out to panels. */
export type PanelSetting = "queueFactor" | "stickiness";

export const equation = (setting: keyof typeof SYMBOLS, cell: Cell): string =>
  `${SYMBOLS[setting][0]} = ${cell[setting]}`;

/** How a bucket search departed from its defaults. */
function searchOf({ queue, kernel, sweep }: Cell & Pick<SsspRow, "kernel" | "sweep">): string[] {
  if (queue !== "bucket") return [];
  return [...(kernel === "js" ? ["in JavaScript"] : []), ...(sweep === false ? ["no sweep"] : [])];
}

/** Names a row's line. Sizes appear only where they tell lines apart, and what the panel's title says is left out. */
export function seriesNamer(rows: readonly Cell[], inPanelTitle: readonly PanelSetting[] = []): (row: Cell) => string {
  const kindsThatVary = (size: "bufferSize" | "mergeSize"): string[] =>
    distinct(rows.map((row) => row.queue)).filter(
      (kind) => distinct(rows.filter((row) => row.queue === kind).map((row) => row[size])).length > 1,
    );
  const withBufferSize = kindsThatVary("bufferSize");
  const withMergeSize = kindsThatVary("mergeSize");
  const named = (["queueFactor", "stickiness", "relaxation"] as const).filter(
    (setting) => !inPanelTitle.some((told) => told === setting),
  );
  return (row) =>
    [
      QUEUE_NAMES[row.queue],
      ...named.filter((setting) => row[setting]).map((setting) => equation(setting, row)),
      ...(withBufferSize.includes(row.queue) ? [equation("bufferSize", row)] : []),
      ...(withMergeSize.includes(row.queue) ? [`nodes of ${row.mergeSize}`] : []),
      ...searchOf(row),
      ...RULE_NAMES[row.stickyRule ?? "paper"],
    ].join(", ");
}

/** Spells out the symbols that the names of these rows use. */
export function glossaryOf(rows: readonly Cell[]): string[] {
  const names = distinct(rows.map(seriesNamer(rows))).join();
  return Object.values(SYMBOLS).flatMap(([symbol, meaning]) =>
    names.includes(` ${symbol} = `) ? [`${symbol}: ${meaning}`] : [],
  );
}

const isSimulated = (row: BenchRow): boolean => row.bench === "quality" && row.simulate;

export const lacksCpus = (row: BenchRow): boolean => !isSimulated(row) && row.threads > cpusOf(row);

const counted = (count: number, thing: string): string => `${formatCount(count)} ${thing}${count === 1 ? "" : "s"}`;

/** As in "64 simulated threads". */
export function threadsOf(row: BenchRow): string {
  if (isSimulated(row)) return counted(row.threads, "simulated thread");
  return counted(row.threads, "thread") + (lacksCpus(row) ? ` on only ${counted(cpusOf(row), "CPU")}` : "");
}

function workloadOf(row: BenchRow): string {
  if (row.bench === "sssp") return `Median and range of ${counted(row.repeat, "solve")}`;
  const prefill = `on a queue that starts with ${counted(row.prefill, "random key")}`;
  if (row.bench === "quality") return `${counted(row.deletions, "deletion")} among random insertions, ${prefill}`;
  return `Mean and range of ${counted(row.repeat, "run")} of ${row.seconds} s, inserting and deleting ${prefill}`;
}

/** How and where the rows were measured. */
export const provenanceOf = (rows: readonly BenchRow[]): string[] => [
  ...distinct(rows.map(workloadOf)),
  ...distinct(rows.map((row) => printable(`${row.machine}, Node ${row.nodeVersion}, seed ${row.seed}`))),
];

export const problemOf = (row: SsspRow): string =>
  printable(`${row.graph} (${counted(row.nodes, "node")}, ${counted(row.arcs, "arc")}), from node ${row.source}`);
