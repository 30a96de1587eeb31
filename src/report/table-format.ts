/* How the rows of any table of results are spelled. */
import { rounded } from "../errors/text.js";
import { csvField } from "../formats/table/csv-field.js";
import type { NodeId } from "../graph/ids/node-ids.js";

export type TableFormat = "csv" | "tsv" | "jsonl";

/** A row is its columns, each as its `lead` and its value, and then `end`. */
export interface Spelling {
  header(columns: readonly string[]): string;
  /** What stands before a column's value. */
  lead(column: string, isFirst?: boolean): string;
  id(id: NodeId): string;
  distance(distance: number): string;
  list(ids: readonly NodeId[]): string;
  /** In place of an id or a list that does not exist. */
  readonly nothing: string;
  readonly end: string;
}

/** An id in a list is in quotes if it could not be told from its neighbours otherwise. */
const listItem = (id: NodeId): string =>
  typeof id === "string" && /[\s"]|^$/.test(id) ? `"${id.replaceAll('"', '""')}"` : String(id);

const delimited = (delimiter: string): Spelling => ({
  header: (columns) => `${columns.map(csvField).join(delimiter)}\n`,
  lead: (_, isFirst) => (isFirst ? "" : delimiter),
  id: (id) => (typeof id === "number" ? String(id) : csvField(id)),
  distance: String,
  list: (ids) => (ids.length === 0 ? "" : csvField(ids.map(listItem).join(" "))),
  nothing: "",
  end: "\n",
});

export const SPELLINGS: Record<TableFormat, Spelling> = {
  csv: delimited(","),
  tsv: delimited("\t"),
  jsonl: {
    header: () => "",
    lead: (column, isFirst) => `${isFirst ? "{" : ","}"${column}":`,
    id: (id) => (typeof id === "number" ? `"${id}"` : JSON.stringify(id)),
    distance: (distance) => (distance === Infinity ? "null" : String(distance)),
    list: (ids) => JSON.stringify(ids.map(String)),
    nothing: "null",
    end: "}\n",
  },
};

/** A row of a short table. Ids and names are text, a distance is a number, and null is what does not exist. */
export type Fields = Record<string, string | number | readonly NodeId[] | null>;

export function spellRow(fields: Fields, format: TableFormat, digits?: number): string {
  const { lead, id, distance, list, nothing, end } = SPELLINGS[format];
  const spell = (value: Fields[string]): string => {
    if (typeof value === "number") return Number.isNaN(value) ? nothing : distance(rounded(value, digits));
    return value === null ? nothing : typeof value === "string" ? id(value) : list(value);
  };
  return Object.keys(fields).reduce((row, name, at) => row + lead(name, at === 0) + spell(fields[name]), "") + end;
}

const CHUNK_CHARACTERS = 2 ** 16;
const LONGEST_WAIT_MS = 200;

/** Joins short texts, since each write costs a turn of the event loop. Texts that come slowly are not held back. */
export async function* inChunks(texts: AsyncIterable<string>): AsyncGenerator<string> {
  let chunk = "";
  let sentAt = performance.now();
  for await (const text of texts) {
    chunk += text;
    if (chunk.length < CHUNK_CHARACTERS && performance.now() - sentAt < LONGEST_WAIT_MS) continue;
    yield chunk;
    chunk = "";
    sentAt = performance.now();
  }
  yield chunk;
}
