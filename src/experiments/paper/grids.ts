/* The figures that stand below a plot on the page. No cell holds a user's text. */
import { formatCount } from "../../errors/text.js";
import { distinct, lacksCpus, seriesNamer, threadsOf } from "../plots/labels.js";
import { byTitle } from "../plots/panels.js";
import { PHASES } from "../plots/scaling.js";
import type { Measure, QualityRow } from "../quality.js";
import { type BenchRow, rowsOf } from "../rows.js";
import type { SsspRow } from "../sssp.js";
import { isPlainChoice } from "../sweep.js";
import type { ThroughputRow } from "../throughput.js";

/** The headings, and then the lines. */
export type Grid = readonly (readonly string[])[];

type Column = readonly [heading: string, show: (row: QualityRow) => string];

const millions = (rate: number): string => (rate / 1e6).toFixed(2);

export const rateWithRange = (row: ThroughputRow): string =>
  `${millions(row.operationsPerSecond)} (${millions(row.minOperationsPerSecond)}–${millions(row.maxOperationsPerSecond)})`;

/** A line for each series, and a column for each number of threads. */
function againstThreads<Row extends BenchRow>(rows: readonly Row[], unit: string, show: (row: Row) => string): Grid {
  const columns = distinct(rows.toSorted((a, b) => a.threads - b.threads).map(threadsOf));
  const lines = byTitle(rows, seriesNamer(rows)).map(([name, own]) => [
    name,
    ...columns.map((column) => own.flatMap((row) => (threadsOf(row) === column ? [show(row)] : [])).join(" ")),
  ]);
  return [[unit, ...columns], ...lines];
}

function qualityGrid(rows: readonly QualityRow[]): Grid {
  const nameOf = seriesNamer(rows);
  const inTheory = (row: QualityRow, mean: number | null): string => (isPlainChoice(row) && mean?.toFixed(1)) || "";
  const measured = (name: string, measure: Measure): Column[] => [
    [`${name}: mean`, (row) => row[`mean${measure}`].toFixed(1)],
    ["median", (row) => String(row[`median${measure}`])],
    ["99 %", (row) => String(row[`p99${measure}`])],
  ];
  const all: Column[] = [
    [threadsOf(rows[0]), nameOf],
    ...measured("rank error", "RankError"),
    ["exact mean", (row) => inTheory(row, row.longRunMean)],
    ["the paper's estimate", (row) => inTheory(row, row.estimatedMean)],
    ...measured("delay", "Delay"),
    ["failed deletions", (row) => (row.failedDeletions > 0 ? formatCount(row.failedDeletions) : "")],
  ];
  const columns = all.filter(([, show]) => rows.some((row) => show(row) !== ""));
  return [columns.map(([heading]) => heading), ...rows.map((row) => columns.map(([, show]) => show(row)))];
}

function throughputGrids(rows: readonly ThroughputRow[]): Grid[] {
  if (rows[0].workload !== "fill-drain") return [againstThreads(rows, "million operations a second", rateWithRange)];
  return PHASES.map(({ name, rate }) =>
    againstThreads(rows, `million ${name} a second`, (row) => millions(Number(row[rate]))),
  );
}

/** The times, and the ratios at the most threads that had a CPU each. */
function ssspGrid(rows: readonly SsspRow[]): Grid {
  const [headings, ...lines] = againstThreads(rows, "median time in ms", (row) => row.solveMs.toFixed(1));
  const widest = rows.reduce((best, row) => (row.threads > best.threads && !lacksCpus(row) ? row : best));
  const nameOf = seriesNamer(rows);
  const ratiosOf = (name: string): string[] => {
    const row = rows.find((other) => nameOf(other) === name && other.threads === widest.threads);
    if (!row) return ["", "", ""];
    return [row.speedUp.toFixed(2), row.selfSpeedUp?.toFixed(2) ?? "", `${(100 * row.extraWork).toFixed(1)} %`];
  };
  const ratios = [`${threadsOf(widest)}: speed-up over sequential`, "over itself on 1 thread", "extra work"];
  return [[...headings, ...ratios], ...lines.map((line) => [...line, ...ratiosOf(line[0])])];
}

/** The usual grids for the rows of one bench. */
export function gridsOf(rows: readonly BenchRow[]): Grid[] {
  const { bench } = rows[0];
  if (bench === "throughput") return throughputGrids(rowsOf(bench, rows));
  return [bench === "quality" ? qualityGrid(rowsOf(bench, rows)) : ssspGrid(rowsOf(bench, rows))];
}
