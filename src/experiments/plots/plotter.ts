import { type BenchRow, rowsOf } from "../rows.js";
import { qualityChart } from "./distributions.js";
import { glossaryOf, type PanelSetting, provenanceOf } from "./labels.js";
import { loadOptional } from "./optional.js";
import type { Chart } from "./panels.js";
import { ssspChart, throughputChart } from "./scaling.js";

const TITLES = { throughput: "Throughput", quality: "Rank error and delay", sssp: "Shortest paths" };
/** Of the font's size. Without a canvas, vega guesses 0.8, which leaves a plot with wide, empty margins. */
const LETTER_WIDTH = 0.6;

/** The usual chart for the rows of one bench. */
export function chartOf(rows: readonly BenchRow[], panelsBy?: readonly PanelSetting[]): Chart {
  const { bench } = rows[0];
  if (bench === "throughput") return throughputChart(rowsOf(bench, rows), panelsBy);
  return bench === "quality" ? qualityChart(rowsOf(bench, rows), panelsBy) : ssspChart(rowsOf(bench, rows));
}

/** Draws the rows of one bench as SVG. */
export type Plotter = (rows: readonly BenchRow[], title?: string, chart?: Chart) => Promise<string>;

export async function loadPlotter(): Promise<Plotter> {
  const load = () => Promise.all([import("vega"), import("vega-lite")]);
  const [vega, vegaLite] = await loadOptional("plots", ["vega@6", "vega-lite@6"], load);
  Reflect.get(vega, "textMetrics").width = ({ fontSize = 11 }, text: unknown) =>
    LETTER_WIDTH * fontSize * String(text ?? "").length;
  return (rows, text = TITLES[rows[0].bench], { spec, notes } = chartOf(rows)) => {
    const subtitle = [...provenanceOf(rows), ...glossaryOf(rows), ...notes];
    const title = { text, subtitle, anchor: "start", offset: 14, fontSize: 15, subtitleColor: "#444" } as const;
    const config = {
      legend: { labelLimit: 0, labelFontSize: 11, symbolOpacity: 1, symbolLimit: 0 },
      axis: { gridColor: "#eee" },
    };
    const view = new vega.View(vega.parse(vegaLite.compile({ ...spec, title, config }).spec), { renderer: "none" });
    return view.toSVG();
  };
}
