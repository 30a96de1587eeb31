/** Formats in which a row names a node and then any number of its neighbours: adjacency lists and Cytoscape's SIF. */

import { inputError } from "../../../errors/errors.js";
import { option } from "../../../errors/option-names.js";
import { quote } from "../../../errors/text.js";
import { ArcList } from "../../../graph/construction/arc-list.js";
import type { Graph } from "../../../graph/graph.js";
import { IdCollector } from "../../../graph/ids/id-collector.js";
import { noticeUnitWeights, type ReadOptions } from "../../read-options.js";
import type { TextInput } from "../../text/text-input.js";
import { CommentMarks, DELIMITERS, likenessToEdges, splitLines } from "../delimiters.js";
import { firstRows } from "../detect-table.js";
import { scanBlankRows } from "../rows/blank-rows.js";
import { CsvComments } from "../rows/csv-comments.js";
import { scanCsvRows } from "../rows/csv-rows.js";
import type { Row } from "../rows/row.js";
import { buildNamedGraph, noticeOneWay } from "./named-graph.js";

/** Reads the start of a row: the index of its node, and the column in which the neighbours begin. */
type StartReader = (row: Row, ids: IdCollector) => { tail: number; column: number };

async function readNeighbours(
  input: TextInput,
  delimiter: string | undefined,
  readStart: StartReader,
  options: ReadOptions,
): Promise<Graph> {
  const arcs = new ArcList(input.name);
  const ids = new IdCollector();
  const add = (row: Row) => {
    if (row.isEmpty(0)) throw row.error("the row's own node is missing");
    const { tail, column } = readStart(row, ids);
    for (let next = column; next < row.width; next++) {
      if (!row.isEmpty(next)) arcs.addEdge(tail, row.node(next, ids), 1, options.undirected === true);
    }
  };
  const reader = { firstLine: 1, mostFields: Number.POSITIVE_INFINITY, add };
  const marks = new CommentMarks(input.sample, Number.POSITIVE_INFINITY, delimiter);
  const comments = new CsvComments(0, undefined, marks);
  await (delimiter ? scanCsvRows(input, delimiter, reader, { comments }) : scanBlankRows(input, reader, marks));
  marks.notice(options);
  noticeUnitWeights(options);
  noticeOneWay(options);
  return buildNamedGraph(arcs, ids, options);
}

/** Whether the lines go "NODE COUNT" and then so many neighbours, one a line. */
function isMultiline(lines: readonly string[]): boolean {
  // A plain list may look so by chance. In it each node has one line, and what seem to be counts are nodes.
  const rows = splitLines(lines);
  const nodes = new Set(rows.map(([node]) => node));
  if (nodes.size === rows.length && rows.every(([, next]) => next === undefined || nodes.has(next))) return false;
  let hasNeighbours = false;
  for (let at = 0; at < lines.length; ) {
    const count = Number(/^\S+\s+(\d+)$/.exec(lines[at])?.[1]);
    const neighbours = lines.slice(at + 1, at + 1 + count);
    if (!(count >= 0) || !neighbours.every((line) => /^\S+(\s+\{.*)?$/.test(line))) return false;
    if (neighbours.some((line) => line.includes("{"))) return true;
    hasNeighbours ||= count > 0 && neighbours.length === count && at > 0;
    at += 1 + count;
  }
  return hasNeighbours;
}

/** Weights among the neighbours would pass for nodes. */
function refuseOtherLists({ name }: TextInput, lines: readonly string[], delimiter: string | undefined): void {
  const refuse = (cause: string) => inputError(name, undefined, `${cause}; save the graph as an edge list`);
  if (isMultiline(lines)) throw refuse("this is NetworkX's multiline adjacency list, with a neighbour on each line");
  const split = splitLines(lines, delimiter);
  const isWeighted = (cell: string) => /[:,=(]\s*[\d.]+\)?$|[{[]/.test(cell);
  const neighbours = split.flatMap((cells) => cells.slice(1)).filter((cell) => cell !== "");
  if (
    neighbours.length > 0 &&
    neighbours.some(isWeighted) &&
    !split.some(([node]) => isWeighted(node.replace(/:\s.*/, "")))
  )
    throw refuse(`an adjacency list holds only nodes, but ${quote(neighbours.find(isWeighted))} looks like more`);
}

/** Undefined for blanks. In "1 2,5 3,7" the commas are no delimiters: they belong to the neighbours. */
function findDelimiter(lines: readonly string[]): string | undefined {
  const marks = DELIMITERS.filter((mark) => lines.some((line) => line.includes(mark)));
  if (marks[0] === "\t") return "\t";
  if (lines.some((line) => /^\d+ +\d+,\d/.test(line))) return undefined;
  const likeness = (mark: string | undefined) =>
    likenessToEdges(splitLines(lines, mark).map((cells) => cells.slice(0, 2)));
  const hasColon = lines.every((line) => /:(\s|$)|\s->/.test(line));
  const best = marks.sort((one, other) => likeness(other) - likeness(one)).at(0);
  return hasColon || likeness(best) >= likeness(undefined) ? best : undefined;
}

/** "NODE NEIGHBOUR…" as NetworkX's write_adjlist has it, perhaps with a colon or an arrow after the node. */
export function readAdjacencyList(input: TextInput, options: ReadOptions): Promise<Graph> {
  const lines = firstRows(input, new CommentMarks(input.sample, Number.POSITIVE_INFINITY));
  const delimiter = options.delimiter ?? findDelimiter(lines);
  refuseOtherLists(input, lines, delimiter);
  const mark = [/(?<!\s)\s*:(?:\s+|$)/, /(?<!\s)\s+->(?:\s+|$)/].find((each) => lines.every((line) => each.test(line)));
  const readStart: StartReader = (row, ids) => {
    if (!mark) return { tail: row.node(0, ids), column: 1 };
    const [node, neighbour] = row.text(0).split(mark);
    const tail = ids.add(node);
    if (neighbour === undefined) return { tail, column: row.width > 1 && /^(:|->)$/.test(row.text(1)) ? 2 : 1 };
    // In "a: b, c" the first cell holds a neighbour too.
    row.starts[0] = row.ends[0] - Buffer.byteLength(neighbour);
    return { tail, column: 0 };
  };
  return readNeighbours(input, delimiter, readStart, options);
}

/** "NODE INTERACTION NEIGHBOUR…". If the file has tabs, they alone part the fields. */
export function readSif(input: TextInput, options: ReadOptions): Promise<Graph> {
  const readStart: StartReader = (row, ids) => {
    if (row.width > 1 && !row.isEmpty(1) && (row.width === 2 || row.isEmpty(2))) {
      const form = `expected "NODE INTERACTION NODE…", or a node alone; for two nodes, give ${option("format", "edge-list")}`;
      throw row.error(`no node follows the interaction ${quote(row.text(1))}; ${form}`);
    }
    return { tail: row.node(0, ids), column: 2 };
  };
  return readNeighbours(
    input,
    options.delimiter ?? (input.sample.includes("\t") ? "\t" : undefined),
    readStart,
    options,
  );
}
