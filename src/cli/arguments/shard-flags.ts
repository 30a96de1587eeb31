import { stat } from "node:fs/promises";
import { optionError } from "../../errors/check.js";
import { counted, quote } from "../../errors/text.js";
import { checkOutputFile } from "../../files/output-file.js";
import { type Checkpoint, type CheckpointOptions, openCheckpoint } from "../../shards/checkpoint.js";
import { formatShard, parseShard } from "../../shards/shard.js";
import type { Terminal } from "../terminal/terminal.js";
import { type Flags, valued } from "./flags.js";

/** To spread into a command's `flags`. */
export const SHARD_FLAGS = {
  "Splitting a job": {
    shard: valued("Do only part I of N, as in 2/8; mqsssp merge joins the parts", "I/N"),
    results: valued("Add each finished result to this JSON lines file; the same command again resumes from it", "FILE"),
  },
};

async function checkResultsFile(path: string, inputs: readonly string[]): Promise<void> {
  const existing = await stat(path).catch(() => undefined);
  // A rerun reads the file first, and on a pipe or a terminal it would wait for ever.
  if (path === "" || path === "-" || existing?.isFile() === false) {
    throw optionError(`--results needs a file that it can read again, not ${quote(path)}; --json prints the rows`);
  }
  await checkOutputFile(path, inputs);
}

/** Checks the flags before the long work. `inputs` are the files that the results must not overwrite. */
export async function readShardFlags(flags: Flags, inputs: readonly string[]): Promise<CheckpointOptions> {
  const options = { shard: flags.parsed("shard", parseShard), results: flags.text("results") };
  if (options.results !== undefined) await checkResultsFile(options.results, inputs);
  return options;
}

/** Opens the checkpoint, and tells the user what it skips. */
export async function startCheckpoint(
  rowCount: number,
  describeJob: () => unknown,
  options: CheckpointOptions,
  terminal: Terminal,
): Promise<Checkpoint> {
  const checkpoint = await openCheckpoint(rowCount, describeJob, options, terminal.signal);
  if (options.results !== undefined) terminal.outlivesReader = true;
  if (checkpoint.skipped > 0)
    terminal.notify(`skipping ${counted(checkpoint.skipped, "finished row")} in ${options.results}`);
  if (options.shard && options.shard.index > rowCount) {
    terminal.notify(`shard ${formatShard(options.shard)} has nothing to do: the job has ${counted(rowCount, "row")}`);
  }
  return checkpoint;
}
