import { checkInteger, optionError } from "../../errors/check.js";
import type { Graph } from "../../graph/graph.js";
import type { CheckpointOptions } from "../../shards/checkpoint.js";
import { type Flags, toggle, valued } from "../arguments/flags.js";
import { inputsOf, noticeIfEmpty, readList } from "../arguments/inputs.js";
import { GRAPH_FLAGS } from "../arguments/open-graph.js";
import { readDigits } from "../arguments/output.js";
import { readShardFlags, SHARD_FLAGS } from "../arguments/shard-flags.js";
import { readSearchPlan, SEARCH_FLAGS, type SearchPlan, SOLVER_FLAGS } from "../arguments/solver-flags.js";
import { type Problem, prepareProblems, SOURCE_FLAGS } from "../arguments/sources.js";
import type { Entry } from "../arguments/stops.js";
import type { Terminal } from "../terminal/terminal.js";
import { MAP_FLAGS, type MapMaker, readMapFlags } from "./map.js";
import { RESULT_FLAGS, type ResultPlan, readResultFlags } from "./results.js";

export const RUN_FLAGS = {
  "What to solve": {
    ...SOURCE_FLAGS,
    nearest: toggle("Search from all the sources at once, and find the nearest source for each node"),
    target: valued("Stop at this node, or at a place as LON,LAT, and show the route to it", "ID"),
    targets: valued("Give a row for each node or place in this file, instead of one for each node", "FILE"),
    reverse: toggle("Find the distances to the source instead of from it"),
    repeat: valued("Solve each source this many times, to time it (default 1)", "N"),
    ...SEARCH_FLAGS,
  },
  ...SOLVER_FLAGS,
  Output: {
    json: toggle("Print one JSON object a line, one for each solve"),
    ...RESULT_FLAGS,
    ...MAP_FLAGS,
  },
  ...SHARD_FLAGS,
  ...GRAPH_FLAGS,
};

const MOST_REPEATS = 1_000_000;

/** The flags of `run`, checked as far as they can be without the graph. */
export interface RunPlan extends SearchPlan {
  readonly problemsOn: (graph: Graph) => Problem[];
  /** Whether the sources of a list are each solved by themselves. */
  readonly hasSourceList: boolean;
  readonly nearest: boolean;
  readonly reverse: boolean;
  readonly target: string | undefined;
  readonly targetsOn?: (graph: Graph) => Entry[];
  readonly digits: number | undefined;
  readonly repeat: number;
  readonly json: boolean;
  readonly checkpoint: CheckpointOptions;
  readonly output?: ResultPlan;
  readonly map?: MapMaker;
}

async function prepareTargets(flags: Flags, terminal: Terminal): Promise<RunPlan["targetsOn"]> {
  const path = flags.text("targets");
  if (path === undefined) return undefined;
  for (const flag of ["target", "queries", "results"]) flags.refuseTogether("targets", flag);
  const list = await readList(path, flags, terminal);
  return (graph) => noticeIfEmpty(list, list.nodes(graph, "target"), terminal);
}

export async function readRunPlan(flags: Flags, terminal: Terminal): Promise<RunPlan> {
  const repeat = checkInteger("--repeat", flags.count("repeat") ?? 1, 1, MOST_REPEATS);
  // Repeats are there to time one solve, so they do not run side by side unless asked to.
  const search = readSearchPlan(flags, terminal, repeat > 1 ? "within" : undefined);
  const inputs = inputsOf(flags, "sources", "queries", "targets");
  const nearest = flags.isOn("nearest") ?? false;
  const listFlag = ["sources", "random-sources", "queries"].find((name) => flags.has(name));
  if (nearest && (!listFlag || listFlag === "queries"))
    throw optionError("--nearest needs --sources or --random-sources");
  if (listFlag && !nearest && flags.has("map")) {
    throw optionError(`give --${listFlag} or --map, not both; a map of several sources needs --nearest`);
  }
  // Rows that a rerun skips would be missing from these files.
  flags.refuseTogether("results", "output");
  flags.refuseTogether("results", "map");
  const output = await readResultFlags(flags, inputs);
  return {
    ...search,
    solve: { ...search.solve, maxDistance: search.solve.maxDistance ?? output?.areas?.at(-1) },
    hasSourceList: listFlag !== undefined && !nearest,
    nearest,
    reverse: flags.isOn("reverse") ?? false,
    target: flags.text("target"),
    repeat,
    json: flags.isOn("json") ?? false,
    checkpoint: await readShardFlags(flags, inputs),
    output,
    digits: readDigits(flags),
    targetsOn: await prepareTargets(flags, terminal),
    map: await readMapFlags(flags, inputs, terminal),
    problemsOn: await prepareProblems(flags, search.solver.seed, terminal),
  };
}
