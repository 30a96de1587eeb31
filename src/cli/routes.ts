import { optionError } from "../errors/check.js";
import { inputError } from "../errors/errors.js";
import type { Coordinates } from "../graph/geometry.js";
import type { Graph } from "../graph/graph.js";
import { routeFeatures, routeTable } from "../report/route-table.js";
import { inChunks } from "../report/table-format.js";
import type { Command } from "./arguments/command.js";
import { type Flags, toggle, valued } from "./arguments/flags.js";
import { COORDINATES_FLAG, inputsOf, noticeIfEmpty, prepareCoordinates, readList } from "./arguments/inputs.js";
import { GRAPH_ARGUMENT, GRAPH_FLAGS, openGraph } from "./arguments/open-graph.js";
import { JSON_FLAG, outputFlags, readOutputFlags, TABLE_FORMATS, writeOutput } from "./arguments/output.js";
import { readSearchPlan, SEARCH_FLAGS, SOLVER_FLAGS, withSolver } from "./arguments/solver-flags.js";
import type { Terminal } from "./terminal/terminal.js";

const ROUTE_FORMATS = [...TABLE_FORMATS, "geojson"] as const;

async function preparePlaces(flags: Flags, terminal: Terminal): Promise<(graph: Graph) => Promise<Coordinates>> {
  const coordinatesOf = await prepareCoordinates("GeoJSON", flags, terminal);
  return async (graph) => {
    const coordinates = await coordinatesOf(graph);
    if (coordinates.isDegrees) return coordinates;
    const cause = "GeoJSON needs longitudes and latitudes, and these coordinates are out of their range";
    throw inputError(flags.text("coordinates") ?? graph.name, undefined, `${cause}; give --coordinates in WGS 84`);
  };
}

export const routesCommand: Command = {
  usage: "routes <graph>",
  summary: "Find the distance, and the route, for each of a list of pairs",
  positionals: { graph: GRAPH_ARGUMENT },
  flags: {
    "What to solve": {
      pairs: valued(
        "The trips, with a source and a target in each row: a table, or a DIMACS .p2p file (required)",
        "FILE",
      ),
      ...SEARCH_FLAGS,
    },
    Output: {
      path: toggle("Add the nodes along each route, and its edge ids if the graph has any"),
      ...outputFlags("the routes", ROUTE_FORMATS),
      ...JSON_FLAG,
      ...COORDINATES_FLAG,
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
    const { path, format } = await readOutputFlags(flags, ROUTE_FORMATS, inputsOf(flags, "pairs", "coordinates"));
    if (format !== "geojson" && flags.has("coordinates")) throw optionError("--coordinates needs a .geojson --output");
    const placesOf = await preparePlaces(flags, terminal);
    const list = await readList(pairFile, flags, terminal);

    const { graph } = await openGraph(flags.required("graph"), flags, terminal, plan.solver);
    const [sources, targets] = list.pairs(graph).map((ids) => ids.map((id) => graph.indexOf(id)));
    noticeIfEmpty(list, sources, terminal);
    const layout = { graph, withPath: flags.isOn("path") ?? false };
    const options = { ...plan.solve, ...terminal.job, withPath: layout.withPath || format === "geojson" };
    const routes = withSolver(graph, plan, new Set(sources).size, (solver) =>
      solver.routes({ sources, targets }, options),
    );
    const texts =
      format === "geojson" ? routeFeatures(routes, layout, await placesOf(graph)) : routeTable(routes, layout, format);
    await writeOutput(path, inChunks(texts), terminal);
  },
};
