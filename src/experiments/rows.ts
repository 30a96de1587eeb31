import { createReadStream } from "node:fs";
import { buffer } from "node:stream/consumers";
import { fileError, inputError } from "../errors/errors.js";
import { formatBytes } from "../errors/text.js";
import { STICKY_RULES } from "../queue/settings.js";
import { QUEUE_KINDS } from "../sssp/options.js";
import { WORKLOADS } from "./measuring/workload.js";
import type { QualityRow } from "./quality.js";
import type { SsspRow } from "./sssp.js";
import type { ThroughputRow } from "./throughput.js";

export type BenchRow = ThroughputRow | QualityRow | SsspRow;

export const rowsOf = <Bench extends BenchRow["bench"]>(bench: Bench, rows: readonly BenchRow[]) =>
  rows.filter((row): row is Extract<BenchRow, { bench: Bench }> => row.bench === bench);

const LARGEST_FILE = 64e6;

type Checks = Readonly<Record<string, (value: unknown) => boolean>>;

const isText = (value: unknown): boolean => typeof value === "string";
const isAmount = (value: unknown): boolean => Number.isFinite(value) && Number(value) >= 0;
const isPoint = (value: unknown): boolean => Array.isArray(value) && value.length === 2 && value.every(isAmount);
const isTail = (value: unknown): boolean => Array.isArray(value) && value.every(isPoint);
const optional = (isValid: Checks[string]) => (value: unknown) => value === undefined || isValid(value);
const oneOf = (choices: readonly unknown[]) => (value: unknown) => choices.includes(value);
const isAmountOrNull = (value: unknown): boolean => value === null || isAmount(value);
const amounts = (...names: string[]): Checks => Object.fromEntries(names.map((name) => [name, isAmount]));

/** The fields that the plots and the page use. Rows of older releases lack the optional ones. */
const COMMON_FIELDS: Checks = {
  queue: oneOf(QUEUE_KINDS),
  machine: isText,
  nodeVersion: isText,
  ...amounts("threads", "queueFactor", "stickiness", "bufferSize", "mergeSize", "seed"),
  relaxation: optional(isAmount),
  stickyRule: optional(oneOf(STICKY_RULES)),
  workload: optional(oneOf(WORKLOADS)),
};
const OWN_FIELDS: Readonly<Record<BenchRow["bench"], Checks>> = {
  throughput: {
    insertionsPerSecond: optional(isAmountOrNull),
    deletionsPerSecond: optional(isAmountOrNull),
    ...amounts(
      "prefill",
      "seconds",
      "repeat",
      "operationsPerSecond",
      "minOperationsPerSecond",
      "maxOperationsPerSecond",
    ),
  },
  quality: {
    rankErrorTail: isTail,
    delayTail: isTail,
    simulate: (value) => typeof value === "boolean",
    ...amounts("prefill", "deletions", "failedDeletions"),
    ...amounts(...["mean", "median", "p99"].flatMap((figure) => [`${figure}RankError`, `${figure}Delay`])),
  },
  sssp: {
    graph: isText,
    source: isText,
    extraWork: Number.isFinite,
    selfSpeedUp: optional(isAmount),
    sources: optional(isAmount),
    ...amounts("nodes", "arcs", "repeat", "solveMs", "minSolveMs", "maxSolveMs", "sequentialMs", "speedUp"),
  },
};

function parseBenchRow(file: string, line: number, text: string): BenchRow {
  const refusal = (cause: string): Error => inputError(file, line, `this is not a row of bench --json: ${cause}`);
  let row: BenchRow;
  try {
    row = Object(JSON.parse(text));
  } catch {
    throw refusal("it is not JSON");
  }
  if (!Object.keys(OWN_FIELDS).includes(row.bench)) throw refusal("it names no bench");
  for (const [name, isValid] of Object.entries({ ...COMMON_FIELDS, ...OWN_FIELDS[row.bench] })) {
    if (!isValid(Reflect.get(row, name))) throw refusal(`its ${name} is missing or wrong`);
  }
  return row;
}

/** Checks a line of JSON, and adds it to the rows of one plot. */
export function addBenchRow(rows: BenchRow[], file: string, line: number, text: string): void {
  const row = parseBenchRow(file, line, text);
  rows.push(row);
  if (row.bench === rows[0].bench) return;
  throw inputError(file, line, `one plot cannot show both bench ${rows[0].bench} and bench ${row.bench}`);
}

/** The rows in files of JSON lines. There is at least one in each, and all come from the same bench. */
export async function readBenchRows(files: readonly string[], signal: AbortSignal): Promise<BenchRow[]> {
  const rows: BenchRow[] = [];
  for (const file of files) {
    const bytes = await buffer(createReadStream(file, { end: LARGEST_FILE, signal })).catch((error: unknown) =>
      Promise.reject(fileError("read", file, error)),
    );
    if (bytes.length > LARGEST_FILE) throw inputError(file, undefined, `it is over ${formatBytes(LARGEST_FILE)} long`);
    const countBefore = rows.length;
    for (const [index, text] of bytes.toString().split("\n").entries()) {
      if (text.trim() !== "") addBenchRow(rows, file, index + 1, text.trim());
    }
    if (rows.length === countBefore) throw inputError(file, undefined, "there are no rows to plot");
  }
  return rows;
}
