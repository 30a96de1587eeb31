/* What `run --output` writes: rows for all nodes or for some targets, or else streets, areas or routes. */
import { optionError } from "../../errors/check.js";
import { parseNumber, quote } from "../../errors/text.js";
import type { Graph } from "../../graph/graph.js";
import type { NodeId } from "../../graph/ids/node-ids.js";
import type { Feature } from "../../report/geojson.js";
import type { SolveResult } from "../../sssp/result/result.js";
import type { Stop } from "../../sssp/stops.js";
import type { ThreadPool } from "../../threads/pool.js";
import { type Flags, valued } from "../arguments/flags.js";
import { FEATURE_FORMATS, type Output, outputFlags, readOutputFlags, STANDARD_OUTPUT } from "../arguments/output.js";

export const RESULT_FLAGS = {
  ...outputFlags("each node's distance and the node before it on its path, or the streets reached,", FEATURE_FORMATS),
  areas: valued("In GeoJSON, write the outline of what lies within each of these distances, as in 300,600", "LIST"),
};

export interface ResultPlan extends Output<(typeof FEATURE_FORMATS)[number]> {
  /** In rising order. */
  readonly areas: readonly number[] | undefined;
}

function readAreas(flags: Flags): number[] | undefined {
  const limits = flags.list("areas", (text) => {
    const limit = parseNumber(text);
    if (limit > 0 && limit <= (flags.number("max-distance") ?? Number.MAX_VALUE)) return limit;
    throw optionError(`--areas needs distances above 0 and within any --max-distance, not ${quote(text)}`);
  });
  return limits && [...new Set(limits)].sort((one, other) => one - other);
}

/** Undefined if only the report is wanted. The rows of `--targets` are printed unless they go to a file. */
export async function readResultFlags(flags: Flags, inputs: readonly string[]): Promise<ResultPlan | undefined> {
  const hasTargets = flags.has("targets");
  if (flags.text("output") === STANDARD_OUTPUT && flags.isOn("json") && !hasTargets) {
    throw optionError("--output - and --json both print; for a table in JSON, give --output-format jsonl");
  }
  const output = hasTargets || flags.has("output") ? await readOutputFlags(flags, FEATURE_FORMATS, inputs) : undefined;
  if (!output && flags.has("output-format")) throw optionError("--output-format needs --output");
  const isGeoJson = output?.format === "geojson";
  if (flags.has("areas") && !isGeoJson) throw optionError("--areas needs a .geojson --output");
  if (hasTargets && isGeoJson) throw optionError("--targets gives a table; for lines in GeoJSON, use mqsssp routes");
  for (const flag of ["target", "queries"]) flags.refuseTogether("areas", flag);
  return output && { ...output, areas: readAreas(flags) };
}

export interface Layout {
  readonly graph: Graph;
  readonly targets: readonly Stop<NodeId>[] | undefined;
  readonly withSource: boolean;
  readonly withNearest: boolean;
}

async function* featuresOf(results: AsyncIterable<SolveResult>, { areas }: ResultPlan, { graph }: Layout) {
  const { areaFeatures, streetFeatures } = await import("../../report/catchment.js");
  const { routeFeature } = await import("../../report/route-table.js");
  const routeTo = (result: SolveResult, { label, location }: Stop): Feature => {
    const names = [result.nearestStop(location)?.label ?? result.source, label].map(String);
    const [source, target] = result.ends.reverse ? names.reverse() : names;
    return routeFeature(
      { trip: result.tripTo(location), source, target },
      { graph, withPath: false, withMetres: true },
    );
  };
  for await (const result of results) {
    const [target] = result.ends.targets;
    yield* target ? [routeTo(result, target)] : areas ? areaFeatures(result, areas) : streetFeatures(result);
  }
}

/** `pool` gives the workers of the solver, which may help with a result before the next is asked for. */
export async function* textsOf(
  results: AsyncIterable<SolveResult>,
  plan: ResultPlan,
  layout: Layout,
  pool: () => ThreadPool | undefined,
): AsyncGenerator<string | Uint8Array> {
  const { format, digits } = plan;
  const { inChunks } = await import("../../report/table-format.js");
  if (format === "geojson") {
    const { featureCollection } = await import("../../report/geojson.js");
    // An area's only number is its limit, which stays as it was given.
    const features = featuresOf(results, plan, layout);
    return yield* inChunks(featureCollection(features, layout.graph.credit, plan.areas ? undefined : digits));
  }
  const { targets, withSource, withNearest } = layout;
  const columns = { format, digits, withSource, withNearest };
  if (targets) {
    const { targetTable } = await import("../../report/target-table.js");
    return yield* inChunks(targetTable(results, targets, columns));
  }
  const { distanceTable } = await import("../../report/distance-table.js");
  yield* distanceTable(results, columns, pool);
}
