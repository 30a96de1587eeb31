/* How the findings pick rows and compare them. */
import { distinct, lacksCpus, threadsOf } from "../plots/labels.js";
import type { BenchRow } from "../rows.js";
import type { Cell } from "../sweep.js";
import { Undecided } from "./verdicts.js";

/** At least one. */
export function matching<Row extends BenchRow>(rows: readonly Row[], ...choices: Partial<Cell>[]): Row[] {
  const fits = (row: Row, settings: Partial<Cell>): boolean =>
    Object.entries(settings).every(([name, value]) => Reflect.get(row, name) === value);
  const found = rows.filter((row) => choices.some((settings) => fits(row, settings)));
  if (found.length > 0) return found;
  const wanted = Object.entries(choices[0]).flatMap(([name, value]) => (value ? [`${name} ${value}`] : []));
  throw new Undecided(`No row has ${wanted.join(" and ")}.`, "not measured");
}

/** The rows with the most threads, from `least` to `most`, that had a CPU each. */
export function onMostThreads<Row extends BenchRow>(rows: readonly Row[], least = 2, most = Infinity): Row[] {
  const counts = distinct(rows.filter((row) => !lacksCpus(row)).map((row) => row.threads));
  const threads = Math.max(0, ...counts.filter((count) => count <= most));
  if (threads >= least) return matching(rows, { threads });
  const needed = most === Infinity ? `${least} or more` : `${least} to ${most}`;
  const had = counts.some((count) => count > most) ? counts.join(", ") : `at most ${threads}`;
  throw new Undecided(`That takes ${needed} threads with a CPU each, and the rows have ${had}.`);
}

/** As in "On 2 threads". */
export const on = (rows: readonly BenchRow[]): string => `On ${threadsOf(rows[0])}`;

/** Two figures of 0 are equal too. */
export const ratio = (above: number, below: number): number => (above === below ? 1 : above / below);

/** For each row with the settings `above`, its figure divided by that of the row that differs only by `below`. */
export function ratios<Row extends BenchRow>(
  rows: readonly Row[],
  figureOf: (row: Row) => number,
  above: Partial<Cell>,
  below: Partial<Cell>,
): number[] {
  return matching(rows, above).map((row) => {
    const { queue, threads, queueFactor, stickiness, relaxation } = row;
    const [other] = matching(rows, { queue, threads, queueFactor, stickiness, relaxation, ...below });
    return ratio(figureOf(row), figureOf(other));
  });
}
