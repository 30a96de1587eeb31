import { createReadStream } from "node:fs";
import { fileError, inputError } from "../support/errors.js";
import { MAX_LINE_BYTES } from "../support/limits.js";

export type Row = Readonly<Record<string, unknown>>;

/** The fields by which a shard's row is known. They come before the row's own, and merging takes them off again. */
export interface Stamp {
  /** The fingerprint of the whole job. */
  readonly job: string;
  /** As in "2/8". */
  readonly shard: string;
  /** The row's place in the whole job, from 1. */
  readonly row: number;
  readonly rowCount: number;
}

export interface StoredRow {
  readonly file: string;
  readonly line: number;
  readonly stamp: Stamp;
  readonly fields: Row;
}

const LINE_FEED = 10;
const ROW_START = '{"job":"';
const NOT_A_ROW = "this is not a row from --results, or from --shard with --json";

function parseRow(file: string, line: number, text: string): StoredRow {
  let parsed: unknown;
  try {
    parsed = JSON.parse(text);
  } catch {
    throw inputError(file, line, NOT_A_ROW);
  }
  const { job, shard, row, rowCount, ...fields } = Object(parsed);
  const hasPlace = Number.isInteger(row) && Number.isInteger(rowCount) && row >= 1 && row <= rowCount;
  if (!hasPlace || typeof job !== "string" || !/^\d+\/[1-9]\d*$/.test(shard)) throw inputError(file, line, NOT_A_ROW);
  return { file, line, stamp: { job, shard, row, rowCount }, fields };
}

/** Whether a last line without its line feed can be a row that a kill cut short. */
const isCutRow = (text: string): boolean => ROW_START.startsWith(text.slice(0, ROW_START.length));

/** Reads the finished rows. `bytes` is how much of the file they take: a row that was cut short is left out. */
export async function readResults(file: string): Promise<{ rows: StoredRow[]; bytes: number }> {
  const rows: StoredRow[] = [];
  let rest = Buffer.alloc(0);
  let bytes = 0;
  let line = 1;
  try {
    for await (const chunk of createReadStream(file, { highWaterMark: 2 ** 22 })) {
      rest = Buffer.concat([rest, chunk]);
      for (let end = rest.indexOf(LINE_FEED); end >= 0; end = rest.indexOf(LINE_FEED), line++) {
        const text = rest.toString("utf8", 0, end).trim();
        if (text !== "") rows.push(parseRow(file, line, text));
        bytes += end + 1;
        rest = rest.subarray(end + 1);
      }
      if (rest.length > MAX_LINE_BYTES) throw inputError(file, line, NOT_A_ROW);
    }
  } catch (error) {
    throw fileError("read", file, error);
  }
  const unfinished = rest.toString().trim();
  if (unfinished !== "" && !isCutRow(unfinished)) throw inputError(file, line, NOT_A_ROW);
  return { rows, bytes };
}
