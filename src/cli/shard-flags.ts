import { type Ledger, type LedgerOptions, openLedger } from "../shards/ledger.js";
import { parseShard } from "../shards/shard.js";
import { checkOutputFile } from "../support/output-file.js";
import { formatCount } from "../support/text.js";
import { type Flags, valued } from "./flags.js";
import type { Terminal } from "./terminal.js";

/** To spread into a command's `flags`. */
export const SHARD_FLAGS = {
  "Splitting a job": {
    shard: valued("Do only part I of N, as in 2/8; mqsssp merge joins the parts"),
    results: valued("Add each finished row to this JSON lines file, and skip the rows that it has already"),
  },
};

/** Checks the flags before the long work. `inputs` are the files that the results must not overwrite. */
export async function readShardFlags(flags: Flags, inputs: readonly string[]): Promise<LedgerOptions> {
  const options = { shard: flags.parsed("shard", parseShard), results: flags.text("results") };
  if (options.results !== undefined) await checkOutputFile(options.results, inputs);
  return options;
}

/** Opens the ledger, and tells the user what it skips. */
export async function startLedger(
  rowCount: number,
  describeJob: () => unknown,
  options: LedgerOptions,
  terminal: Terminal,
): Promise<Ledger> {
  const ledger = await openLedger(rowCount, describeJob, options);
  if (options.results !== undefined) terminal.outlivesReader = true;
  if (ledger.skipped > 0)
    terminal.notify(`skipping the ${formatCount(ledger.skipped)} finished rows in ${options.results}`);
  return ledger;
}
