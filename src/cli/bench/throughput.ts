import { optionError } from "../../errors/check.js";
import { counted, formatCount } from "../../errors/text.js";
import { PHASES } from "../../experiments/plots/scaling.js";
import { measureThroughput, type ThroughputRow } from "../../experiments/throughput.js";
import type { Flags } from "../arguments/flags.js";
import type { Terminal } from "../terminal/terminal.js";
import { prepareReport } from "./report.js";
import { doublingThreads, readElementCells, readRepeat, readWorkload } from "./sweep-flags.js";
import type { Column, Table } from "./table.js";

const LEAST_SECONDS = 0.001;
const MOST_SECONDS = 600;

const millions = (rate: number): string => (rate / 1e6).toFixed(2);

const table: Table<ThroughputRow> = {
  caption: ({ workload, prefill, repeat, seconds }) => [
    ["workload", `${workload}, prefill ${formatCount(prefill)}, mean of ${counted(repeat, "run")} of ${seconds} s`],
  ],
  lines: (row) => [
    [
      ["million ops/s", 13, millions(row.operationsPerSecond)],
      ["min", 7, millions(row.minOperationsPerSecond)],
      ["max", 7, millions(row.maxOperationsPerSecond)],
      ...(row.workload === "fill-drain" ? PHASES : []).map(
        ({ name, rate }): Column => [name, 10, millions(Number(row[rate]))],
      ),
      ["failed deletions", 16, formatCount(row.failedDeletions)],
    ],
  ],
};

export async function benchThroughput(flags: Flags, terminal: Terminal): Promise<void> {
  const cells = readElementCells(flags, { queue: ["heap", "locked"], threads: doublingThreads() });
  const seconds = flags.number("seconds") ?? 3;
  if (seconds < LEAST_SECONDS || seconds > MOST_SECONDS) {
    throw optionError(`--seconds must be from ${LEAST_SECONDS} to ${MOST_SECONDS}, not ${seconds}`);
  }
  const plan = { ...readWorkload(flags), seconds, repeat: readRepeat(flags) };
  const report = await prepareReport(flags, [], terminal);
  await report({
    cases: cells,
    describeJob: () => ["bench throughput", cells, plan],
    measure: (todo, job) => measureThroughput(todo, plan, job),
    table,
  });
}
