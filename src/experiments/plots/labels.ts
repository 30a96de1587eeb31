/* The words on a plot, which must be enough for a reader who has seen neither the docs nor the paper. */
import { counted, printable } from "../../errors/text.js";
import type { QueueKind } from "../../sssp/options.js";
import { hasKernel } from "../../sssp/search/methods.js";
import { cpusOf } from "../measuring/machine.js";
import type { QualityRow } from "../quality.js";
import type { BenchRow } from "../rows.js";
import type { SsspRow } from "../sssp.js";
import type { Cell } from "../sweep.js";
import type { ThroughputRow } from "../throughput.js";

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

/** Empty for the default. */
export const ruleOf = ({ stickyRule = "paper" }: Cell): string[] => RULE_NAMES[stickyRule];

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
  if (!hasKernel(queue)) return [];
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
      ...ruleOf(row),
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

/** As in "64 simulated threads". */
export function threadsOf(row: BenchRow): string {
  if (isSimulated(row)) return counted(row.threads, "simulated thread");
  return counted(row.threads, "thread") + (lacksCpus(row) ? ` on only ${counted(cpusOf(row), "CPU")}` : "");
}

const BETWEEN_DELETIONS = {
  uniform: " among random insertions",
  monotonic: ", each followed by the insertion of a larger key",
  "fill-drain": " without insertions",
};

const hasOneSource = ({ sources = 1 }: SsspRow): boolean => sources === 1;

function workloadOf(row: BenchRow): string {
  if (row.bench === "sssp") {
    if (hasOneSource(row)) return `Median and range of ${counted(row.repeat, "solve")}`;
    return `Median and range of ${counted(row.repeat, "round")}, each the mean of one solve from every source`;
  }
  const keys = counted(row.prefill, "random key");
  const queue = `on a queue that starts with ${keys}`;
  const workload = row.workload ?? "uniform";
  if (row.bench === "quality") return `${counted(row.deletions, "deletion")}${BETWEEN_DELETIONS[workload]}, ${queue}`;
  const runs = `${counted(row.repeat, "run")} of ${row.seconds} s`;
  if (workload === "fill-drain") return `Mean of ${runs}, inserting ${keys} and then deleting them all`;
  const steps = workload === "uniform" ? "inserting and deleting" : "deleting a key and inserting a larger one";
  return `Mean and range of ${runs}, ${steps} ${queue}`;
}

/** How and where the rows were measured. */
export const provenanceOf = (rows: readonly BenchRow[]): string[] => [
  ...distinct(rows.map(workloadOf)),
  ...distinct(rows.map((row) => printable(`${row.machine}, Node ${row.nodeVersion}, seed ${row.seed}`))),
];

/** For a panel's title. It is empty unless the rows come from several workloads. */
export function workloadIn(row: QualityRow | ThroughputRow, rows: readonly (typeof row)[]): string[] {
  const nameOf = ({ workload = "uniform" }: typeof row): string => `${workload} workload`;
  return rows.some((other) => nameOf(other) !== nameOf(row)) ? [nameOf(row)] : [];
}

export const sourcesOf = (row: SsspRow): string =>
  hasOneSource(row) ? `node ${row.source}` : counted(Number(row.sources), "source");

/** Without the graph's folders, which say nothing to the reader of a plot. */
export function problemOf(row: SsspRow): string {
  const size = `${counted(row.nodes, "node")}, ${counted(row.arcs, "arc")}`;
  return printable(`${row.graph.split(/[\\/]/).at(-1)} (${size}), from ${sourcesOf(row)}`);
}
