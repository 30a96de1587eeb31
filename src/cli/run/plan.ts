import { checkInteger, optionError } from "../../errors/check.js";
import type { Graph } from "../../graph/graph.js";
import type { TableFormat } from "../../report/table-format.js";
import type { CheckpointOptions } from "../../shards/checkpoint.js";
import { type Flags, toggle, valued } from "../arguments/flags.js";
import { inputsOf } from "../arguments/inputs.js";
import { GRAPH_FLAGS } from "../arguments/open-graph.js";
import { type Output, outputFlags, readOutputFlags, STANDARD_OUTPUT, TABLE_FORMATS } from "../arguments/output.js";
import { readShardFlags, SHARD_FLAGS } from "../arguments/shard-flags.js";
import { readSearchPlan, SEARCH_FLAGS, type SearchPlan, SOLVER_FLAGS } from "../arguments/solver-flags.js";
import { type Problem, prepareProblems, SOURCE_FLAGS } from "../arguments/sources.js";
import type { Terminal } from "../terminal/terminal.js";
import { MAP_FLAGS, type MapMaker, readMapFlags } from "./map.js";

export const RUN_FLAGS = {
  "What to solve": {
    ...SOURCE_FLAGS,
    nearest: toggle("Search from all the sources at once, and find the nearest source for each node"),
    target: valued("Stop at this node, and show the route to it", "ID"),
    reverse: toggle("Find the distances to the source instead of from it"),
    repeat: valued("Solve each source this many times, to time it (default 1)", "N"),
    ...SEARCH_FLAGS,
  },
  ...SOLVER_FLAGS,
  Output: {
    json: toggle("Print one JSON object a line, one for each solve"),
    ...outputFlags("each node's distance, and the node before it on its path,", TABLE_FORMATS),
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
  readonly repeat: number;
  readonly json: boolean;
  readonly checkpoint: CheckpointOptions;
  readonly table?: Output<TableFormat>;
  readonly map?: MapMaker;
}

async function readTableFlags(flags: Flags, inputs: readonly string[]): Promise<RunPlan["table"]> {
  if (flags.text("output") === STANDARD_OUTPUT && flags.isOn("json")) {
    throw optionError("--output - and --json both print; for a table in JSON, give --output-format jsonl");
  }
  if (flags.has("output")) return readOutputFlags(flags, TABLE_FORMATS, inputs);
  if (flags.has("output-format")) throw optionError("--output-format needs --output");
  return undefined;
}

export async function readRunPlan(flags: Flags, terminal: Terminal): Promise<RunPlan> {
  const repeat = checkInteger("--repeat", flags.count("repeat") ?? 1, 1, MOST_REPEATS);
  // Repeats are there to time one solve, so they do not run side by side unless asked to.
  const search = readSearchPlan(flags, terminal, repeat > 1 ? "within" : undefined);
  const inputs = inputsOf(flags, "sources", "queries", "coordinates");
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
  return {
    ...search,
    hasSourceList: listFlag !== undefined && !nearest,
    nearest,
    reverse: flags.isOn("reverse") ?? false,
    target: flags.text("target"),
    repeat,
    json: flags.isOn("json") ?? false,
    checkpoint: await readShardFlags(flags, inputs),
    table: await readTableFlags(flags, inputs),
    map: await readMapFlags(flags, inputs, terminal),
    problemsOn: await prepareProblems(flags, search.solver.seed, terminal),
  };
}
