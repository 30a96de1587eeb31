import { optionError } from "../../errors/check.js";
import { GRAPH_FORMATS, type LoadOptions, loadGraph } from "../../formats/load.js";
import { parseRhgSpec } from "../../generate/rhg-spec.js";
import type { Graph } from "../../graph/graph.js";
import type { Terminal } from "../terminal/terminal.js";
import { type Flags, type FlagTable, toggle, valued } from "./flags.js";
import { prepareCoordinates } from "./inputs.js";

export const GRAPH_ARGUMENT =
  "A graph file, - for standard input, or a generated graph such as rhg:2^20, a random hyperbolic graph of 2^20 nodes";

const READING_FLAGS: FlagTable = {
  format: valued(`The file's format, if it is not recognised: ${GRAPH_FORMATS.join(", ")}`, "NAME"),
  from: valued(
    "The column of the nodes at which the arcs (one-way edges) start. COL is a name, or a number from 1",
    "COL",
  ),
  to: valued("The column of the nodes at which arcs end", "COL"),
  weight: valued(
    "The column or attribute that holds the weights, such as lengths or times. For an OpenStreetMap extract: time in seconds (the default), or length in metres",
    "COL",
  ),
  profile: valued("Whose roads to take from an OpenStreetMap extract: car (the default), bike or foot", "NAME"),
  "reverse-weight": valued("The column of the weights for the way back; a negative weight then means no arc", "COL"),
  direction: valued(
    "The column that says which way a row leads: 1 or yes forwards, 0 or no both ways, -1 backwards. --no-direction reads every row as one arc",
    "COL",
  ),
  "direction-values": valued(
    "What that column holds for forwards, backwards, both ways and perhaps closed, as in FT,TF,B,N",
    "LIST",
  ),
  "node-id": valued("The attribute that names the nodes in place of their ids, such as name or label", "NAME"),
  "skip-missing": toggle("Leave out the edges whose weight is empty or NA, and count them"),
  "edge-id": valued("The column or attribute that holds the edges' ids, so that routes can list them", "COL"),
  unweighted: toggle("Give every arc the weight 1"),
  undirected: toggle("Let every edge lead both ways"),
  header: toggle("The first row names the columns; --no-header says that it does not"),
  delimiter: valued("The character between the fields of a CSV file, or tab", "CHAR"),
  decimal: valued("The decimal mark of the weights: point or comma", "MARK"),
  encoding: valued("The encoding of text without a byte-order mark, such as windows-1250", "NAME"),
};

/** To spread into a command's `flags`. */
export const GRAPH_FLAGS = {
  "Reading the graph": {
    ...READING_FLAGS,
    coordinates: valued(
      "The nodes' coordinates, if the graph's file has none: a table of id, x and y, or a DIMACS .co file",
      "FILE",
    ),
  },
};

function loadOptions(flags: Flags): LoadOptions {
  const column = (name: string) => flags.parsed(name, (text) => (/^\d+$/.test(text) ? Number(text) : text));
  return {
    // The reader checks these against its lists.
    format: flags.text("format") as LoadOptions["format"],
    decimal: flags.text("decimal") as LoadOptions["decimal"],
    profile: flags.text("profile") as LoadOptions["profile"],
    from: column("from"),
    to: column("to"),
    weight: column("weight"),
    reverseWeight: column("reverse-weight"),
    direction: flags.isNegated("direction") ? false : column("direction"),
    directionValues: flags.text("direction-values") as LoadOptions["directionValues"],
    nodeId: flags.text("node-id"),
    skipMissing: flags.isOn("skip-missing"),
    edgeId: column("edge-id"),
    unweighted: flags.isOn("unweighted"),
    undirected: flags.isOn("undirected"),
    header: flags.isOn("header"),
    delimiter: flags.text("delimiter"),
    encoding: flags.text("encoding"),
  };
}

export interface OpenedGraph {
  readonly graph: Graph;
  readonly loadMs: number;
}

/** Reads or generates the graph that an argument names. `seed` is for a generated graph that names none itself. */
export async function openGraph(
  name: string,
  flags: Flags,
  terminal: Terminal,
  { threads, seed }: { threads?: number; seed?: number } = {},
): Promise<OpenedGraph> {
  const addCoordinates = await prepareCoordinates(flags, terminal);
  const startedAt = performance.now();
  const request = parseRhgSpec(name);
  const readingFlag = Object.keys(READING_FLAGS).find((flag) => flags.has(flag));
  if (request && readingFlag) throw optionError(`--${readingFlag} is for reading a file, and ${name} is generated`);
  const job = { threads, ...terminal.job };
  const graph = request
    ? await (await import("../../generate/rhg.js")).generateRhg({ seed, ...request, ...job })
    : await loadGraph(name, { ...loadOptions(flags), ...job, onNotice: (message) => terminal.notify(message) });
  const loadMs = performance.now() - startedAt;
  return { graph: await addCoordinates(graph), loadMs };
}
