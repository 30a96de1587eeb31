import { resolve } from "node:path";
import { optionError } from "../../errors/check.js";
import { type BenchRow, readBenchRows } from "../../experiments/rows.js";
import { fieldOf } from "../../report/row-table.js";
import type { Row as StoredFields } from "../../shards/results-file.js";
import type { JobOptions } from "../../threads/progress.js";
import type { Flags } from "../arguments/flags.js";
import { readShardFlags, startCheckpoint } from "../arguments/shard-flags.js";
import type { Terminal } from "../terminal/terminal.js";
import { preparePlot } from "./plot.js";
import { type Table, tableFormatter } from "./table.js";

export interface Bench<Case, Row extends BenchRow> {
  /** One for each row of the whole job. */
  readonly cases: readonly Case[];
  /** All that the rows depend on. */
  describeJob(): unknown;
  /** Yields a row for each of these cases, in their order. */
  measure(cases: readonly Case[], job: JobOptions): AsyncIterable<Row>;
  readonly table: Table<Row>;
}

function csvLines(fields: StoredFields, isFirst: boolean): string[] {
  return [...(isFirst ? [Object.keys(fields).join(",")] : []), Object.values(fields).map(fieldOf).join(",")];
}

/** Checks the output flags before the long work, and returns the function that runs a bench and reports its rows. */
export async function prepareReport(flags: Flags, inputs: readonly string[], terminal: Terminal) {
  const [isJson, isCsv] = [flags.isOn("json"), flags.isOn("csv")];
  if (isJson) flags.refuseTogether("json", "csv");
  const plot = flags.text("plot");
  const checkpointOptions = await readShardFlags(flags, inputs);
  const { shard, results } = checkpointOptions;
  if (plot && shard) throw optionError("a shard has only some of the rows; merge the shards, then use bench plot");
  if (plot && results && resolve(plot) === resolve(results)) throw optionError("--plot and --results name one file");
  const draw = plot === undefined ? undefined : await preparePlot(plot, inputs, terminal);

  return async <Case, Row extends BenchRow>({ cases, describeJob, measure, table }: Bench<Case, Row>) => {
    const checkpoint = await startCheckpoint(cases.length, describeJob, checkpointOptions, terminal);
    const todo = checkpoint.todo.map((index) => cases[index]);
    const tableLines = tableFormatter(table);
    const rows: Row[] = [];
    const job: JobOptions = {
      signal: terminal.signal,
      onProgress: ({ stage, ...amount }) =>
        terminal.showProgress({ stage: `${rows.length} of ${todo.length} rows done; ${stage}`, ...amount }),
    };
    for await (const row of measure(todo, job)) {
      const fields = checkpoint.record(checkpoint.todo[rows.length], Object.fromEntries(Object.entries(row)));
      rows.push(row);
      if (isJson) await terminal.print(JSON.stringify(fields));
      else await terminal.print(...(isCsv ? csvLines(fields, rows.length === 1) : tableLines(row)));
    }
    // The file also has the rows of earlier runs.
    await draw?.(results === undefined ? rows : await readBenchRows([results], terminal.signal));
  };
}
