/* The JSON rows of `run` and `bench` as CSV or TSV. */
import { csvField } from "../formats/table/csv-field.js";

/** A list stays JSON. */
export function fieldOf(value: unknown): string {
  if (value === null || value === undefined) return "";
  if (typeof value === "string") return csvField(value);
  return typeof value === "object" ? csvField(JSON.stringify(value)) : String(value);
}

/** The lines of a table with a column for every field that any row has, since a job may span releases. */
export function* rowTable(jsonRows: readonly string[], delimiter: string): Generator<string> {
  const names = new Set<string>();
  for (const json of jsonRows) for (const name of Object.keys(JSON.parse(json))) names.add(name);
  const columns = [...names];
  yield columns.map(csvField).join(delimiter);
  for (const json of jsonRows) {
    const fields = new Map(Object.entries(JSON.parse(json)));
    yield columns.map((name) => fieldOf(fields.get(name))).join(delimiter);
  }
}
