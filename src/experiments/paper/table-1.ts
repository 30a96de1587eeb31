/* The paper's Table 1, which was measured on 64 real threads, and our rows beside it. */
import { formatCount } from "../../errors/text.js";
import { simulationNotes } from "../plots/distributions.js";
import { distinct, equation, ruleOf, threadsOf } from "../plots/labels.js";
import { type Chart, PANEL_SIZE, panelTitle, seriesColour } from "../plots/panels.js";
import type { QualityRow } from "../quality.js";
import type { Cell } from "../sweep.js";
import type { ThroughputRow } from "../throughput.js";
import { type Grid, rateWithRange } from "./grids.js";

export const QUEUE_FACTORS = [2, 4, 8, 16];
export const STICKINESSES = [1, 4, 8, 16, 64];
/** The readings of the paper's stickiness. */
export const TABLE_RULES = ["paper", "original"] as const;
type Rule = (typeof TABLE_RULES)[number];

/** A row for each queue factor, and a column for each stickiness. */
const PUBLISHED = {
  meanRankError: [
    [103.1, 413.2, 900.2, 1853.8, 7443.5],
    [202.6, 814.2, 1685.4, 3334.9, 13349.6],
    [405.3, 1598.6, 3284.9, 6608.4, 26207.6],
    [811.7, 3216.8, 6415.2, 12814.4, 50854.5],
  ],
  meanDelay: [
    [103.1, 412.5, 896.0, 1827.6, 7183.2],
    [202.6, 812.6, 1678.0, 3303.4, 12870.9],
    [405.1, 1592.2, 3259.5, 6511.9, 24902.0],
    [810.9, 3196.1, 6338.3, 12547.8, 47695.3],
  ],
  millionOperations: [
    [126, 216, 272, 323, 412],
    [187, 327, 405, 440, 535],
    [223, 409, 488, 498, 580],
    [244, 462, 542, 529, 603],
  ],
};

/** NaN for a cell that the paper does not have. */
const published = (figure: keyof typeof PUBLISHED, { queueFactor, stickiness }: Cell): number =>
  PUBLISHED[figure][QUEUE_FACTORS.indexOf(queueFactor)]?.[STICKINESSES.indexOf(stickiness)] ?? Number.NaN;

/** Without stickiness the rules are one and the same, so one row serves both. */
const follows = (row: QualityRow, rule: Rule): boolean => row.stickyRule === rule || row.stickiness === 1;

const ratioToPublished = (row: QualityRow): number => row.meanRankError / published("meanRankError", row);

export const ratiosToPublished = (rows: readonly QualityRow[], rule: Rule): number[] =>
  rows.filter((row) => follows(row, rule)).map(ratioToPublished);

export function qualityBesidePaper(rows: readonly QualityRow[]): Grid {
  const figures = ["meanRankError", "meanDelay"] as const;
  const compared = (cell: Cell, figure: (typeof figures)[number], rule: Rule): string => {
    const ours = rows.find(
      (row) => row.queueFactor === cell.queueFactor && row.stickiness === cell.stickiness && follows(row, rule),
    )?.[figure];
    return ours === undefined ? "" : `${ours.toFixed(1)} (${(ours / published(figure, cell)).toFixed(2)})`;
  };
  const headings = ["rank error", "delay"].flatMap((name) => [
    `mean ${name}, published`,
    ...TABLE_RULES.map((rule) => `rule \`${rule}\` (ratio)`),
  ]);
  const lines = rows
    .filter((row) => row.stickyRule === "paper")
    .map((cell) => [
      `c = ${cell.queueFactor}, s = ${cell.stickiness}`,
      ...figures.flatMap((figure) => [
        published(figure, cell).toFixed(1),
        ...TABLE_RULES.map((rule) => compared(cell, figure, rule)),
      ]),
    ]);
  return [[threadsOf(rows[0]), ...headings], ...lines];
}

export const throughputBesidePaper = (rows: readonly ThroughputRow[]): Grid => [
  ["million operations a second", "published, 64 threads", ["ours", threadsOf(rows[0]), ...ruleOf(rows[0])].join(", ")],
  ...rows.map((row) => [
    `c = ${row.queueFactor}, s = ${row.stickiness}`,
    formatCount(published("millionOperations", row)),
    rateWithRange(row),
  ]),
];

const RULE_TITLES: Readonly<Record<Rule, string>> = {
  paper: "Sticky rule “paper”: both queues are kept",
  original: "Sticky rule “original”: a winner replaces the first",
};

/** For each rule, our mean rank error as a multiple of the published one. */
export function ratioChart(rows: readonly QualityRow[]): Chart {
  const nameOf = (row: QualityRow): string => equation("queueFactor", row);
  const y = { field: "ratio", type: "quantitative", title: "our mean rank error ÷ the published one" } as const;
  const x = {
    field: "stickiness",
    type: "ordinal",
    title: "stickiness s (operations)",
    axis: { labelAngle: 0 },
  } as const;
  const concat = TABLE_RULES.map((rule) => {
    const values = rows
      .filter((row) => follows(row, rule))
      .map((row) => ({
        series: nameOf(row),
        stickiness: row.stickiness,
        ratio: ratioToPublished(row),
      }));
    const layer = [
      { mark: { type: "line" as const, point: true }, encoding: { x, y, color: seriesColour(rows.map(nameOf)) } },
      { data: { values: [{ ratio: 1 }] }, mark: { type: "rule" as const, strokeDash: [5, 4] }, encoding: { y } },
    ];
    return { ...PANEL_SIZE, title: panelTitle(RULE_TITLES[rule]), data: { values }, layer };
  });
  const threads = `Ours are from ${distinct(rows.map(threadsOf)).join(" and ")}, the paper's (dashed) from 64 real ones`;
  return { spec: { concat, resolve: { scale: { y: "shared" } } }, notes: [threads, ...simulationNotes(rows)] };
}
