/* The Markdown page that puts each plot beside what the paper found. All that it says of our results is computed. */
import { distinct, problemOf, provenanceOf } from "../plots/labels.js";
import { type BenchRow, rowsOf } from "../rows.js";
import { ADDITIONS } from "./additions.js";
import { FIGURES } from "./figures.js";
import { type Grid, gridsOf } from "./grids.js";
import type { Figure, Part } from "./parts.js";
import { judge, Undecided, type Verdict, verdictOfAll } from "./verdicts.js";

export interface PartResult {
  /** At least one. */
  readonly rows: readonly BenchRow[];
  /** How many rows the part has when it is finished. */
  readonly rowCount: number;
  readonly hasPlot: boolean;
}

const INTRODUCTION = `# The MultiQueue paper, repeated

\`mqsssp bench paper\` wrote this page from the data files beside it. It follows the evaluation in Williams, Sanders and
Dementiev, _Engineering MultiQueues: Fast Relaxed Concurrent Priority Queues_ (ESA 2021), which ran C++ on 64 cores.
Its queues started with 10^6 keys, and ran for 3 s or for 10^7 deletions; the line below each table gives our workload.
What the paper found is taken from its text and its Table 1, and not from its plots.

A MultiQueue has c queues for each thread, and a thread keeps the queues that it chose for s operations in a row. Each
queue has two buffers of b entries. The k of k-LSM is about how many entries it may skip for each thread. The
_rank error_ of a deletion is the number of smaller entries that it skipped, and the _delay_ of an entry is the number
of larger ones that were deleted before it. Both count the same skips, so their means hardly differ; the median and the
99th percentile (99 %) tell them apart. _Simulated_ threads take turns on one CPU. With more threads than CPUs, a
run shows the scheduler and not how a queue scales. _Extra work_ is the repeated visits of a search, as a share of the
nodes that it reached.

## Verdicts

Each finding of the paper has a test, which is applied to the rows on this page. The tests and their bounds are ours. A
figure is _reproduced_ if all its findings that can be tested here pass, and _not reproduced_ if one fails. Timings are
tested on the most threads that had a CPU each. So a failure says that the finding does not hold here, in JavaScript and
at this size and number of threads, and not that the paper is wrong. A figure close to its bound may fall either way in
another run.`;

const SINCE_THE_PAPER = `# Since the paper

The paper's authors now also measure what follows (github.com/marvinwilliams/multiqueue_experiments). The paper has none
of it, so there are no verdicts.`;

/** Names of graphs and machines stay text. */
const asText = (text: string): string => text.replace(/[\\`*_[\]<>|&!#~$]/g, "\\$&");

/** Padded, so that it can be read as plain text too. Text stands on the left, and figures on the right. */
function tableOf(grid: Grid, textColumns = 1): string {
  const widths = grid[0].map((_, column) => Math.max(...grid.map((cells) => cells[column].length)));
  const pad = (cell: string, column: number, fill = " "): string =>
    column < textColumns ? cell.padEnd(widths[column], fill) : cell.padStart(widths[column], fill);
  const [headings, ...lines] = grid.map((cells) => cells.map((cell, column) => pad(cell, column)));
  const rule = widths.map((_, column) => pad(":", column, "-"));
  return [headings, rule, ...lines].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

function paragraphsOf({ name, title, grids = gridsOf }: Part, { rows, rowCount, hasPlot }: PartResult): string[] {
  const facts = [...distinct(rowsOf("sssp", rows).map(problemOf)), ...provenanceOf(rows)].map(asText);
  return [
    ...(rows.length < rowCount ? [`**Unfinished:** ${rows.length} of ${rowCount} rows are measured.`] : []),
    hasPlot ? `![${title}](${name}.svg)` : "The plot needs `npm install vega@6 vega-lite@6`, and then `--redraw`.",
    ...grids(rows).map((grid) => tableOf(grid)),
    `From [${name}.jsonl](${name}.jsonl): ${facts.join(". ")}.`,
  ];
}

type Results = ReadonlyMap<Part, PartResult>;

function verdictsOf({ findings, parts }: Figure, results: Results): Verdict[] {
  const rowsOfPart = (name: string): readonly BenchRow[] => {
    const [result] = parts.flatMap((part) => (part.name === name && results.get(part)) || []);
    if (result && result.rows.length >= result.rowCount) return result.rows;
    throw new Undecided(`The rows of ${name} are ${result ? "unfinished" : "missing"}.`, "not measured");
  };
  return findings.map((finding) => judge(finding, rowsOfPart));
}

function headlineOf(figure: Figure, results: Results): string {
  const { outcome } = verdictOfAll(verdictsOf(figure, results));
  const isStandIn = [...results].some(([part, { rows }]) => figure.parts.includes(part) && part.isStandIn?.(rows));
  return isStandIn && outcome.endsWith("reproduced") ? `${outcome}, on a stand-in graph` : outcome;
}

function summaryOf(results: Results): string {
  const lines = FIGURES.map((figure) => {
    const { reason } = verdictOfAll(verdictsOf(figure, results));
    return [`${figure.label}: ${figure.topic}`, headlineOf(figure, results), reason];
  });
  return tableOf([["figure", "verdict", "its findings"], ...lines], 3);
}

function verdictParagraphs(figure: Figure, results: Results): string[] {
  const verdicts = verdictsOf(figure, results);
  if (verdicts.length === 0) return [];
  const items = verdicts.map(
    ({ outcome, reason }, at) => `- ${figure.findings[at].claim}\n  **Here: ${outcome}.** ${reason}`,
  );
  return [`**Verdict: ${headlineOf(figure, results)}.** The paper found:`, items.join("\n")];
}

function sectionOf(figure: Figure, results: Results): string[] {
  const { label, topic, note, parts } = figure;
  const ours = parts.flatMap((part) => {
    const result = results.get(part);
    return result ? paragraphsOf(part, result) : [];
  });
  const isMissing = parts.length > 0 && ours.length === 0;
  return [
    `## ${label}: ${topic}`,
    ...(isMissing
      ? ["**Not measured here.**"]
      : [...verdictParagraphs(figure, results), ...(note ? [note] : []), ...ours]),
  ];
}

export function pageOf(results: Results): string {
  const [papers, ours] = [FIGURES, ADDITIONS].map((figures) => figures.flatMap((figure) => sectionOf(figure, results)));
  return `${[INTRODUCTION, summaryOf(results), ...papers, SINCE_THE_PAPER, ...ours].join("\n\n")}\n`;
}
