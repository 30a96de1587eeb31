import type { TopLevelSpec } from "vega-lite";
import type { QualityRow } from "../quality.js";
import { estimatedShare, queueCountOf } from "../theory.js";
import { PANEL_SIZE, seriesColour, seriesNamer } from "./series.js";

const SMALLEST_SHARE = 1e-6;
const LINES = ["measured", "estimate for s=1"];

/** The tails of the rank errors and of the delays, each beside the paper's geometric estimate. */
export function qualityFigure(rows: readonly QualityRow[]): TopLevelSpec {
  const settingsOf = seriesNamer(rows);
  const nameOf = (row: QualityRow): string => `${settingsOf(row)} p=${row.threads}${row.simulate ? " simulated" : ""}`;
  const panel = (title: string, tail: "rankErrorTail" | "delayTail") => {
    const points = rows.flatMap((row) =>
      row[tail].flatMap(([bound, share]) => [
        { series: nameOf(row), line: LINES[0], bound, share },
        { series: nameOf(row), line: LINES[1], bound, share: estimatedShare(queueCountOf(row), bound) },
      ]),
    );
    const values = points.filter(({ share }) => share >= SMALLEST_SHARE);
    const largest = values.reduce((most, { bound }) => Math.max(most, bound), 10);
    return {
      ...PANEL_SIZE,
      data: { values },
      mark: "line",
      encoding: {
        x: { field: "bound", type: "quantitative", title, scale: { type: "log", domain: [1, largest] as number[] } },
        y: {
          field: "share",
          type: "quantitative",
          title: `share with at least this ${title}`,
          scale: { type: "log", domain: [SMALLEST_SHARE, 1] as number[] },
          axis: { tickCount: 6, format: "~e" },
        },
        color: seriesColour(rows.map(nameOf)),
        strokeDash: { field: "line", type: "nominal", title: null, scale: { domain: LINES } },
      },
    } as const;
  };
  return { hconcat: [panel("rank error", "rankErrorTail"), panel("delay", "delayTail")] };
}
