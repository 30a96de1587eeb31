import { optionError } from "../errors/check.js";
import { featureCollection } from "../report/geojson.js";
import { type NamedTrip, routeFeature, routeTable } from "../report/route-table.js";
import { inChunks } from "../report/table-format.js";
import { locationsOf } from "../sssp/stops.js";
import type { Command } from "./arguments/command.js";
import { toggle, valued } from "./arguments/flags.js";
import { jobWithIndexHint } from "./arguments/index-hint.js";
import { inputsOf, noticeIfEmpty, readList, requireDegrees } from "./arguments/inputs.js";
import { GRAPH_ARGUMENT, GRAPH_FLAGS, openGraph } from "./arguments/open-graph.js";
import { FEATURE_FORMATS, JSON_FLAG, outputFlags, readOutputFlags, writeOutput } from "./arguments/output.js";
import { readSearchPlan, SEARCH_FLAGS, SOLVER_FLAGS, withSolver } from "./arguments/solver-flags.js";
import { isPlaceEntry, stopsOf } from "./arguments/stops.js";

export const routesCommand: Command = {
  usage: "routes <graph>",
  summary: "Find the distance, and the route, for each of a list of pairs",
  positionals: { graph: GRAPH_ARGUMENT },
  flags: {
    "What to solve": {
      pairs: valued(
        "The trips, with a source and a target in each row, as nodes or places: a table, or a DIMACS .p2p file (required)",
        "FILE",
      ),
      ...SEARCH_FLAGS,
    },
    Output: {
      path: toggle("Add the nodes along each route, and its edge ids if the graph has any"),
      ...outputFlags("the routes", FEATURE_FORMATS),
      ...JSON_FLAG,
    },
    ...SOLVER_FLAGS,
    ...GRAPH_FLAGS,
  },
  common: ["pairs", "path", "output", "weight", "undirected", "edge-id"],
  examples: [
    ["routes roads.csv --pairs trips.csv", "Print the distance of each trip"],
    ["routes roads.csv --edge-id link_id --pairs trips.csv --path", "Add the nodes and links along the way"],
    [
      "routes roads.csv --pairs trips.csv --coordinates nodes.csv --output trips.geojson",
      "Make lines for a map viewer",
    ],
  ],
  async run(flags, terminal) {
    const plan = readSearchPlan(flags, terminal);
    const pairFile = flags.text("pairs");
    if (pairFile === undefined)
      throw optionError("routes needs --pairs, a file with a source and a target in each row");
    const { path, format, digits } = await readOutputFlags(flags, FEATURE_FORMATS, inputsOf(flags, "pairs"));
    const list = await readList(pairFile, flags, terminal);

    const { graph } = await openGraph(flags.required("graph"), flags, terminal, plan.solver);
    if (format === "geojson") requireDegrees(graph, flags);
    const [from, to] = list.pairs(graph);
    noticeIfEmpty(list, from, terminal);
    const [starts, ends] = [await stopsOf(graph, from, plan, terminal), await stopsOf(graph, to, plan, terminal)];
    const [sources, targets] = [starts, ends].map(locationsOf);
    const withMetres = graph.unit !== undefined || [from[0], to[0]].some(isPlaceEntry);
    const layout = { graph, withMetres, withPath: flags.isOn("path") ?? false };
    const job = jobWithIndexHint(graph, plan, terminal);
    const options = { ...plan.solve, ...job, withPath: layout.withPath || withMetres || format === "geojson" };
    const found = withSolver(graph, plan, new Set(sources).size, (solver) =>
      solver.routes({ sources, targets }, options),
    );
    async function* trips(): AsyncGenerator<NamedTrip[]> {
      let done = 0;
      for await (const batch of found) {
        yield batch.map((trip) => ({ trip, source: starts[done].label, target: ends[done++].label }));
      }
    }
    async function* features() {
      for await (const batch of trips()) for (const trip of batch) yield routeFeature(trip, layout);
    }
    const texts =
      format === "geojson"
        ? featureCollection(features(), graph.credit, digits)
        : routeTable(trips(), layout, { format, digits });
    await writeOutput(path, inChunks(texts), terminal);
  },
};
