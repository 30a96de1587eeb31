import { checkInteger, optionError } from "../../errors/check.js";
import { inputError } from "../../errors/errors.js";
import type { NodeList } from "../../formats/companions/lists.js";
import type { Graph } from "../../graph/graph.js";
import { Random } from "../../random/random.js";
import type { Terminal } from "../terminal/terminal.js";
import { type Flags, valued } from "./flags.js";
import { readList } from "./inputs.js";
import { type Entry, entryOfFlag } from "./stops.js";

export interface Problem {
  readonly source: Entry;
  readonly target?: Entry;
}

export const SOURCE_FLAGS = {
  source: valued("The id of the node to start from, or a place as LON,LAT (default: the first node)", "ID"),
  sources: valued("Search from each node or place in this file: one id a line, a table, or a DIMACS .ss file", "FILE"),
  "random-sources": valued("Search from each of this many random nodes", "N"),
  queries: valued("Time a search for each source and target in this file: a table, or a DIMACS .p2p file", "FILE"),
};

/** The swaps of the shuffle are kept in a `Map`. */
const MOST_RANDOM_SOURCES = 5_000_000;
/** Apart from the streams of the threads, which count from 0. */
const SOURCE_STREAM = -1;

/** The start of a Fisher-Yates shuffle, which stores only the places that it has changed. */
function randomProblems(graph: Graph, count: number, seed: number): Problem[] {
  checkInteger(`--random-sources on ${graph.name}`, count, 1, graph.nodeCount);
  const random = new Random(seed, SOURCE_STREAM);
  const moved = new Map<number, number>();
  return Array.from({ length: count }, (_, place) => {
    const other = place + random.below(graph.nodeCount - place);
    const node = moved.get(other) ?? other;
    moved.set(other, moved.get(place) ?? place);
    return { source: graph.idAt(node) };
  });
}

function listedProblems(list: NodeList, arePairs: boolean, graph: Graph): Problem[] {
  const [sources, targets] = arePairs ? list.pairs(graph) : [list.nodes(graph)];
  if (sources.length === 0)
    throw inputError(list.name, undefined, `the file lists no ${arePairs ? "queries" : "sources"}`);
  return sources.map((source, place) => (targets ? { source, target: targets[place] } : { source }));
}

/** Reads what it can before the graph is loaded, and returns the function that lists the problems on that graph. */
export async function prepareProblems(
  flags: Flags,
  seed: number,
  terminal: Terminal,
): Promise<(graph: Graph) => Problem[]> {
  flags.refuseTogether(...Object.keys(SOURCE_FLAGS));
  flags.refuseTogether("queries", "target");
  const file = flags.text("sources") ?? flags.text("queries");
  if (file !== undefined) {
    const arePairs = flags.has("queries") || /\.p2p(\.gz)?$/i.test(file);
    if (arePairs && flags.isOn("nearest"))
      throw optionError(`--nearest needs a list of sources, and ${file} has pairs`);
    const list = await readList(file, flags, terminal);
    return (graph) => listedProblems(list, arePairs, graph);
  }
  const count = flags.count("random-sources");
  if (count !== undefined) {
    checkInteger("--random-sources", count, 1, MOST_RANDOM_SOURCES);
    return (graph) => randomProblems(graph, count, seed);
  }
  const source = flags.text("source");
  return (graph) => {
    if (graph.nodeCount === 0) throw inputError(graph.name, undefined, "the graph has no nodes");
    return [{ source: source === undefined ? graph.idAt(0) : entryOfFlag(graph, "source", source) }];
  };
}
