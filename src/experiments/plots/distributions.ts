import { estimatedMean, estimatedShare, longRunMean, queueCountOf } from "../quality/theory.js";
import type { QualityRow } from "../quality.js";
import { isPlainChoice } from "../sweep.js";
import { distinct, type PanelSetting, seriesNamer, threadsOf, workloadIn } from "./labels.js";
import { byTitle, type Chart, PANEL_SIZE, panelTitle, seriesColour, settingsIn, splitIfCrowded } from "./panels.js";

const SMALLEST_SHARE = 1e-6;
const LINES = ["measured", "the paper's estimate (for s = 1)", "the exact mean in the long run"];
const DASHES = [
  [1, 0],
  [5, 3],
  [1.5, 2],
];
const MEASURES = [
  {
    tail: "rankErrorTail",
    x: "rank error (smaller entries skipped)",
    y: "share of deletions with at least this error",
  },
  { tail: "delayTail", x: "delay (larger entries deleted first)", y: "share of entries with at least this delay" },
] as const;

export function simulationNotes(rows: readonly QualityRow[]): string[] {
  const simulated = rows.filter((row) => row.simulate);
  if (simulated.length === 0) return [];
  const capq = simulated.some((row) => row.queue === "capq") ? ", so CAPQ stays exact" : "";
  return [`Simulated: the threads take turns on one CPU and never meet at a lock${capq}`];
}

/** Says why a row has no line to be seen. */
function missingLines(rows: readonly QualityRow[], nameOf: (row: QualityRow) => string): string[] {
  const alike = byTitle(rows, (row) => JSON.stringify([row.rankErrorTail, row.delayTail]));
  return alike.flatMap(([, own]) => {
    const names = distinct(own.map(nameOf));
    if (own[0].rankErrorTail.length === 0) return [`No line, since every error is 0: ${names.join("; ")}`];
    return names.length > 1 ? [`One line, since they are equal: ${names.join("; ")}`] : [];
  });
}

/** For each number of threads, the tails of the rank errors and of the delays beside the paper's geometric estimate. */
export function qualityChart(
  rows: readonly QualityRow[],
  panelsBy: readonly PanelSetting[] = splitIfCrowded(rows, "stickiness"),
): Chart {
  const nameOf = seriesNamer(rows, panelsBy);
  const bounds = rows.flatMap((row) => [...row.rankErrorTail, ...row.delayTail].map(([bound]) => bound));
  const lastDecade = Math.ceil(Math.log10(bounds.reduce((most, bound) => Math.max(most, bound), 10)));
  const decades = Array.from({ length: lastDecade + 1 }, (_, power) => 10 ** power);
  const xAxis = {
    scale: { type: "log" as const, domain: [1, 10 ** lastDecade] },
    axis: { values: decades, format: "~s" },
  };
  const yAxis = { scale: { type: "log" as const, domain: [SMALLEST_SHARE, 1] }, axis: { tickCount: 6, format: "~%" } };
  const showsMeans = rows.length > 1 && rows.every(isPlainChoice);
  const lines = { domain: LINES.slice(0, showsMeans ? 3 : 2), range: DASHES };
  const dashes = { scale: lines, ...(!rows.some(isPlainChoice) && { legend: null }) };
  const color = { ...seriesColour(rows.map(nameOf)), legend: { symbolStrokeWidth: 4 } };
  const strokeDash = { field: "line", type: "nominal", title: null, ...dashes } as const;

  const pointsOf = (row: QualityRow, [bound, share]: readonly [number, number]) => {
    const measured = { series: nameOf(row), line: LINES[0], bound, share };
    if (!isPlainChoice(row)) return [measured];
    return [measured, { ...measured, line: LINES[1], share: estimatedShare(Number(queueCountOf(row)), bound) }];
  };
  const panel = (own: readonly QualityRow[], { tail, x, y }: (typeof MEASURES)[number]) => {
    const points = own.flatMap((row) => row[tail].flatMap((point) => pointsOf(row, point)));
    return {
      ...PANEL_SIZE,
      data: { values: points.filter(({ share }) => share >= SMALLEST_SHARE) },
      mark: "line",
      encoding: {
        x: { field: "bound", type: "quantitative", title: x, ...xAxis },
        y: { field: "share", type: "quantitative", title: y, ...yAxis },
        color,
        strokeDash,
      },
    } as const;
  };

  /** The measured means as points, beside both theories. */
  const meansPanel = (own: readonly QualityRow[]) => {
    const points = own.map((row) => ({
      series: nameOf(row),
      queues: Number(queueCountOf(row)),
      mean: row.meanRankError,
    }));
    const theories = [1, ...points.map(({ queues }) => queues)].flatMap((queues) => [
      { line: LINES[1], queues, mean: estimatedMean(queues) },
      { line: LINES[2], queues, mean: longRunMean(queues) },
    ]);
    const x = { field: "queues", type: "quantitative", title: "queues in all (c × threads)" } as const;
    const y = { field: "mean", type: "quantitative", title: "mean rank error" } as const;
    const layer = [
      { data: { values: theories }, mark: { type: "line" as const, color: "#444" }, encoding: { x, y, strokeDash } },
      { data: { values: points }, mark: { type: "circle" as const, size: 70, opacity: 1 }, encoding: { x, y, color } },
    ];
    return { ...PANEL_SIZE, layer };
  };

  const titleOf = (row: QualityRow): string =>
    [threadsOf(row), ...workloadIn(row, rows), ...settingsIn(row, panelsBy)].join(", ");
  const vconcat = byTitle(rows, titleOf).map(([title, own]) => {
    return {
      title: { ...panelTitle(title, missingLines(own, nameOf)), frame: "bounds" as const },
      hconcat: [...MEASURES.map((measure) => panel(own, measure)), ...(showsMeans ? [meansPanel(own)] : [])],
    };
  });
  return { spec: { vconcat }, notes: simulationNotes(rows) };
}
