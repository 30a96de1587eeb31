import { appendFileSync, existsSync, truncateSync } from "node:fs";
import { fileError, inputError } from "../errors/errors.js";
import type { Row, StoredRow } from "./results-file.js";
import { fingerprint, formatShard, type Shard, shardOfRow, WHOLE } from "./shard.js";

export interface CheckpointOptions {
  readonly shard?: Shard;
  /** A JSON lines file that takes each row as it is finished. The rows already in it are not done again. */
  readonly results?: string;
}

export interface Checkpoint {
  /** The rows that this process has to do, as indices from 0 into the whole job, in order. */
  readonly todo: readonly number[];
  /** How many of the shard's rows an earlier process has finished. */
  readonly skipped: number;
  /** Stores a finished row, and returns it as it should be printed. */
  record(index: number, fields: Row): Row;
}

function writing(file: string, write: () => void): void {
  try {
    write();
  } catch (error) {
    throw fileError("write", file, error);
  }
}

/** The numbers of the rows that `file` has. It is changed only after all of it has proved to be this shard's. */
async function resume(file: string, job: string, shard: string, signal: AbortSignal): Promise<Set<number>> {
  const finished = new Set<number>();
  if (!existsSync(file)) return finished;
  const refusal = (line: number, owner: string): Error =>
    inputError(file, line, `this row belongs to ${owner}; write the new results elsewhere, or delete the old ones`);
  const takeRow = ({ line, stamp }: StoredRow): void => {
    if (stamp.job !== job) throw refusal(line, "a job with another graph or other settings");
    if (stamp.shard !== shard) throw refusal(line, `shard ${stamp.shard}, not ${shard}`);
    finished.add(stamp.row);
  };
  const { readResults } = await import("./results-file.js");
  const { bytes, cutRow } = await readResults(file, takeRow, signal);
  if (!cutRow) return finished;
  const ownStart = JSON.stringify({ job, shard }).slice(0, -1);
  if (!ownStart.startsWith(cutRow.text.slice(0, ownStart.length))) throw refusal(cutRow.line, "another job or shard");
  writing(file, () => truncateSync(file, bytes));
  return finished;
}

/** `describeJob` gives all that the rows depend on. It is called only if the job is split or can be resumed. */
export async function openCheckpoint(
  rowCount: number,
  describeJob: () => unknown,
  options: CheckpointOptions,
  signal: AbortSignal,
): Promise<Checkpoint> {
  const { shard = WHOLE, results } = options;
  const all = Array.from({ length: rowCount }, (_, index) => index);
  if (options.shard === undefined && results === undefined) return { todo: all, skipped: 0, record: (_, row) => row };
  const job = fingerprint([rowCount, describeJob()]);
  const finished = results === undefined ? new Set() : await resume(results, job, formatShard(shard), signal);
  const store = (text: string): void => {
    if (results !== undefined) writing(results, () => appendFileSync(results, text));
  };
  // A shard with no rows leaves a file too.
  store("");
  return {
    todo: all.filter((index) => shardOfRow(index + 1, shard.count).index === shard.index && !finished.has(index + 1)),
    skipped: finished.size,
    record(index, fields) {
      const row = { job, shard: formatShard(shard), row: index + 1, rowCount, ...fields };
      store(`${JSON.stringify(row)}\n`);
      return row;
    },
  };
}
