import type { SolveResult } from "../sssp/result/result.js";
import type { Stop } from "../sssp/stops.js";
import type { TableLayout } from "./distance-table.js";
import { SPELLINGS, spellRow } from "./table-format.js";

/** For each search, a row for each of the targets. */
export async function* targetTable(
  results: AsyncIterable<SolveResult>,
  targets: readonly Stop[],
  { format, digits, withSource, withNearest }: TableLayout,
): AsyncGenerator<string> {
  yield SPELLINGS[format].header([
    ...(withSource ? ["source"] : []),
    "target",
    "distance",
    ...(withNearest ? ["nearest"] : []),
  ]);
  for await (const result of results) {
    for (const { label, location } of targets) {
      const fields = {
        ...(withSource && { source: String(result.source) }),
        ...{ target: String(label), distance: result.arrivalAt(location).distance },
        ...(withNearest && { nearest: result.nearestStop(location)?.label.toString() ?? null }),
      };
      yield spellRow(fields, format, digits);
    }
  }
}
