import { checkInteger } from "../../errors/check.js";
import { counted, formatCount } from "../../errors/text.js";
import type { Tail } from "../../experiments/measuring/statistics.js";
import { type Measure, measureQuality, type QualityRow } from "../../experiments/quality.js";
import { availableCpus } from "../../threads/cpus.js";
import type { Flags } from "../arguments/flags.js";
import type { Terminal } from "../terminal/terminal.js";
import { prepareReport } from "./report.js";
import { readElementCells, readWorkload } from "./sweep-flags.js";
import type { Column, Table } from "./table.js";

const MOST_DELETIONS = 400_000_000;
const PAPER_THREADS = 64;
const BOUNDS_SHOWN = [10, 100, 1000];

function measureColumns(row: QualityRow, measure: Measure, label: string, tail: Tail): Column[] {
  const shares = new Map(tail);
  return [
    ["", 10, label],
    ["mean", 7, row[`mean${measure}`].toFixed(1)],
    ["cp/2", 6, row.estimatedMean?.toFixed(1) ?? "-"],
    ["exact", 6, (measure === "RankError" && row.longRunMean?.toFixed(1)) || "-"],
    ["median", 6, String(row[`median${measure}`])],
    ["90 %", 6, String(row[`p90${measure}`])],
    ["99 %", 6, String(row[`p99${measure}`])],
    ["max", 7, String(row[`max${measure}`])],
    ...BOUNDS_SHOWN.map((bound): Column => [`≥ ${bound}`, 6, `${(100 * (shares.get(bound) ?? 0)).toFixed(1)} %`]),
  ];
}

const table: Table<QualityRow> = {
  caption: ({ workload, prefill, deletions, simulate }) => [
    ["workload", `${workload}, prefill ${formatCount(prefill)}, ${counted(deletions, "deletion")}`],
    ["threads", simulate ? "simulated: the handles take turns on one thread" : "real"],
    ["theory", "for s = 1: the paper's estimate cp/2 of the mean, and the exact mean in the long run"],
  ],
  lines: (row) => [
    measureColumns(row, "RankError", "rank error", row.rankErrorTail),
    measureColumns(row, "Delay", "delay", row.delayTail),
  ],
};

export async function benchQuality(flags: Flags, terminal: Terminal): Promise<void> {
  const simulate = flags.isOn("simulate") ?? false;
  const cpus = availableCpus();
  const cells = readElementCells(flags, { queue: ["heap"], threads: [simulate ? PAPER_THREADS : cpus] });
  const workload = readWorkload(flags);
  // A drain ends when the prefill is gone.
  const [usual, most] =
    workload.workload === "fill-drain" ? [workload.prefill, workload.prefill] : [1e7, MOST_DELETIONS];
  const deletions = checkInteger("--deletions", flags.count("deletions") ?? usual, 1, most);
  const plan = { ...workload, deletions, simulate };
  const report = await prepareReport(flags, [], terminal);
  if (!simulate && cells.some((cell) => cell.threads > cpus)) {
    terminal.notify(`with more threads than the ${counted(cpus, "CPU")}, this measures the scheduler; try --simulate`);
  }
  if (simulate && cells.some((cell) => cell.queue === "capq")) {
    terminal.notify("capq relaxes its order only when threads meet at a lock, so a simulation finds it exact");
  }
  await report({
    cases: cells,
    describeJob: () => ["bench quality", cells, plan],
    measure: (todo, job) => measureQuality(todo, plan, job),
    table,
  });
}
