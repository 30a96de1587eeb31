/* The charts of timed rows, whose points have error bars. */
import type { TopLevelSpec } from "vega-lite";
import { spreadOf } from "../measuring/statistics.js";
import type { SsspRow } from "../sssp.js";
import type { ThroughputRow } from "../throughput.js";
import { distinct, lacksCpus, type PanelSetting, problemOf, seriesNamer, threadsOf, workloadIn } from "./labels.js";
import { byTitle, type Chart, PANEL_SIZE, panelTitle, seriesColour, settingsIn, splitIfCrowded } from "./panels.js";

type Panel = Extract<TopLevelSpec, { layer: unknown }>;
type Row = SsspRow | ThroughputRow;

interface Measured {
  readonly value: number;
  /** The ends of the point's error bar, if it has one. */
  readonly least?: number;
  readonly most?: number;
}

interface Axis {
  readonly title: string;
  readonly scale: { type?: "log"; zero?: boolean; nice?: boolean; padding?: number; domain?: number[] };
  /** The height of a dashed line. */
  readonly baseline?: number;
}

const RUNS = ["a CPU for each thread", "more threads than CPUs"];

const HORIZONTAL_TITLES = { threads: "threads", stickiness: "stickiness s (operations)" };
/** The share of a column's width over which its series stand side by side, so that no error bar hides another. */
const SPREAD = 0.5;

/** 1, 2 and 5 times the powers of ten. Vega drops those outside the axis. */
const LOG_TICKS = Array.from({ length: 10 }, (_, power) =>
  [1, 2, 5].map((digit) => (digit * 10 ** power) / 100),
).flat();

/** From tick to tick, so that even a narrow range has two labels. */
function logScale(values: readonly number[]): Axis["scale"] {
  const { least, most } = spreadOf(values);
  const domain = [LOG_TICKS.findLast((tick) => tick < least) ?? least, LOG_TICKS.find((tick) => tick > most) ?? most];
  return { type: "log", nice: false, domain };
}

/** Returns the function that draws a panel of some of these rows, with a column for each value of `setting`. */
function panelMaker<Kind extends Row>(
  all: readonly Kind[],
  nameOf: (row: Row) => string,
  setting: keyof typeof HORIZONTAL_TITLES = "threads",
) {
  const color = seriesColour(all.map(nameOf));
  const series = color.scale.domain;
  const columns = distinct(all.map((row) => row[setting])).sort((a, b) => a - b);
  const placeOf = (row: Row): number =>
    columns.indexOf(row[setting]) + SPREAD * ((series.indexOf(nameOf(row)) + 0.5) / series.length - 0.5);
  const x = {
    field: "place",
    type: "quantitative" as const,
    title: HORIZONTAL_TITLES[setting],
    scale: { domain: [-0.5, columns.length - 0.5], nice: false, zero: false },
    axis: { values: [...columns.keys()], labelExpr: `${JSON.stringify(columns)}[datum.value]`, grid: false },
  };
  const shape = {
    field: "run",
    type: "nominal",
    title: null,
    scale: { domain: RUNS, range: ["circle", "triangle-down"] },
    legend: all.some(lacksCpus) ? { symbolFillColor: "gray" } : null,
  } as const;
  const shades = columns.flatMap((column, place) =>
    all.every((row) => row[setting] !== column || lacksCpus(row)) ? [{ place: place - 0.5, end: place + 0.5 }] : [],
  );

  return (rows: readonly Kind[], measure: (row: Kind) => Measured, { title, scale, baseline }: Axis): Panel => {
    const values = rows.map((row) => ({
      series: nameOf(row),
      place: placeOf(row),
      run: RUNS[Number(lacksCpus(row))],
      ...measure(row),
    }));
    const ticks =
      scale.type === "log" ? { values: LOG_TICKS, labelExpr: "format(datum.value, ',~f')" } : { tickCount: 7 };
    const y = { field: "value", type: "quantitative", title, scale, axis: ticks } as const;
    const layer: Panel["layer"] = [
      {
        data: { values: shades },
        mark: { type: "rect", color: "#000", opacity: 0.06 },
        encoding: { x, x2: { field: "end" } },
      },
      { mark: { type: "line", strokeWidth: 1.5, opacity: 0.6 }, encoding: { x, y, color } },
      {
        mark: { type: "rule", strokeWidth: 1.5 },
        encoding: { x, y: { ...y, field: "least" }, y2: { field: "most" }, color },
      },
      { mark: { type: "point", filled: true, opacity: 1, size: 40 }, encoding: { x, y, color, shape } },
    ];
    if (baseline !== undefined) {
      const mark = { type: "rule" as const, strokeDash: [5, 4] };
      layer.push({ data: { values: [{ value: baseline }] }, mark, encoding: { y } });
    }
    return { ...PANEL_SIZE, data: { values }, layer };
  };
}

const shadingNote = (rows: readonly Row[]): string[] =>
  rows.some(lacksCpus) ? ["Shaded: more threads than CPUs, which shows the scheduler and not how a queue scales"] : [];

const RATE_AXIS = { title: "million operations a second", scale: { zero: true } };
const LONE_PANEL_SIZE = { width: 560, height: 340 };

/** Of the workload `fill-drain`. */
export const PHASES = [
  { name: "insertions", rate: "insertionsPerSecond" },
  { name: "deletions", rate: "deletionsPerSecond" },
] as const;

const ratesOf = (row: ThroughputRow): Measured => ({
  value: row.operationsPerSecond / 1e6,
  least: row.minOperationsPerSecond / 1e6,
  most: row.maxOperationsPerSecond / 1e6,
});

export function throughputChart(
  rows: readonly ThroughputRow[],
  panelsBy: readonly PanelSetting[] = splitIfCrowded(rows, "queueFactor"),
): Chart {
  const draw = panelMaker(rows, seriesNamer(rows, panelsBy));
  const titleOf = (row: ThroughputRow): string => [...workloadIn(row, rows), ...settingsIn(row, panelsBy)].join(", ");
  const concat = byTitle(rows, titleOf).flatMap(([title, own]) => {
    if (own[0].workload !== "fill-drain") {
      return { ...draw(own, ratesOf, RATE_AXIS), ...(title ? { title: panelTitle(title) } : LONE_PANEL_SIZE) };
    }
    return PHASES.map(({ name, rate }) => ({
      ...draw(own, (row) => ({ value: Number(row[rate]) / 1e6 }), RATE_AXIS),
      title: panelTitle(title ? `${title}: ${name}` : name),
    }));
  });
  return { spec: { concat, columns: 2, resolve: { scale: { y: "shared" } } }, notes: shadingNote(rows) };
}

/** Throughput against stickiness, with a panel for each number of threads. */
export function stickinessChart(rows: readonly ThroughputRow[]): Chart {
  const draw = panelMaker(rows, seriesNamer(rows, ["stickiness"]), "stickiness");
  const vconcat = byTitle(rows, threadsOf).map(([title, own]) => ({
    ...draw(own, ratesOf, RATE_AXIS),
    ...LONE_PANEL_SIZE,
    title: panelTitle(title),
  }));
  return { spec: { vconcat }, notes: shadingNote(rows) };
}

/** For each graph: the time, the work, and the speed-up over one thread where the rows have it. */
export function ssspChart(rows: readonly SsspRow[]): Chart {
  // Files of one name in two folders get a panel each, as do two lists of sources.
  const problemKey = (row: SsspRow): string => JSON.stringify([row.graph, row.source, problemOf(row)]);
  // Sequential Dijkstra is the dashed line, and has points only where there is nothing else to show.
  const isAlone = (row: SsspRow): boolean =>
    rows.every((other) => other.queue === "sequential" || problemKey(other) !== problemKey(row));
  const shown = rows.filter((row) => row.queue !== "sequential" || isAlone(row));
  const draw = panelMaker(shown, seriesNamer(rows));
  const vconcat = byTitle(shown, problemKey).map(([, own]) => {
    const concat = [
      draw(own, (row) => ({ value: row.solveMs, least: row.minSolveMs, most: row.maxSolveMs }), {
        title: "time (ms, logarithmic)",
        scale: logScale(own.flatMap((row) => [row.minSolveMs, row.maxSolveMs, row.sequentialMs])),
        baseline: spreadOf(own.map((row) => row.sequentialMs)).median,
      }),
      draw(own, (row) => ({ value: 1 + row.extraWork }), {
        title: "nodes relaxed ÷ nodes reached",
        scale: { zero: false, padding: 12, nice: false },
        baseline: 1,
      }),
    ];
    const scaled = own.filter((row) => row.selfSpeedUp !== undefined);
    const speedUp = { title: "speed-up over the same queue on 1 thread", scale: { zero: true } };
    if (scaled.length > 0) concat.push(draw(scaled, (row) => ({ value: Number(row.selfSpeedUp) }), speedUp));
    return { title: { ...panelTitle(problemOf(own[0])), frame: "bounds" as const }, concat, columns: 2 };
  });
  return { spec: { vconcat }, notes: ["Dashed: sequential Dijkstra", ...shadingNote(rows)] };
}
