/** A JSON list of edges, or one edge a line, is a table: its records are the rows, and their fields the columns. */

import { inputError } from "../../../errors/errors.js";
import { option } from "../../../errors/option-names.js";
import { quote } from "../../../errors/text.js";
import type { Graph } from "../../../graph/graph.js";
import type { ReadOptions } from "../../read-options.js";
import { isWeightName } from "../../table/column-names.js";
import { looksNumeric } from "../../table/decimal-mark.js";
import { noticeOneWay } from "../../table/lists/named-graph.js";
import { Row } from "../../table/rows/row.js";
import { findNamedHeader, type SampleRow } from "../../table/start/header.js";
import { readTable, type TableDialect } from "../../table/table.js";
import { scanTokens } from "../../text/pieces.js";
import type { TextInput } from "../../text/text-input.js";
import { Branch, type TreeReader, type Value } from "../tree.js";
import { edgeRecord } from "./edge-record.js";
import { JsonTokenizer } from "./tokenizer.js";

const AN_OBJECT = "{…}";
const MOST_CELLS_PER_BYTE = 16;

/** A tuple of Python is spelled as in [0,1]. */
export function textOf(value: Value): string {
  if (!(value instanceof Branch)) return value === null ? "" : String(value);
  return value.isList ? `[${value.values.map(textOf)}]` : AN_OBJECT;
}

/** The fields of an object within a record count as its own. */
function fieldsOf(given: Branch, fields = new Map<string, string>()): Map<string, string> {
  const record = edgeRecord(given);
  for (const [at, value] of record.values.entries()) {
    const name = record.names[at];
    if (/^(attributes|data|properties)$/.test(name) && value instanceof Branch && !value.isList)
      fieldsOf(value, fields);
    // Neo4j and D3 give an end as the node itself.
    else if (value instanceof Branch && !value.isList && !isWeightName(name))
      fields.set(name, textOf(value.get("id") ?? value.get("name") ?? value));
    else fields.set(name, textOf(value));
  }
  return fields;
}

function tokenize(input: TextInput, take: (fields: Map<string, string>, line: number) => void): JsonTokenizer {
  const depth = /^\s*\[\s*[[{]/.test(input.sample) ? 2 : 1;
  const reader: TreeReader = {
    treat: (path) => (path.length < depth ? "enter" : "keep"),
    take: (_path, value, line) => {
      if (value instanceof Branch) return take(fieldsOf(value), line);
      throw inputError(input.name, line, `each edge must be an object or a list, not ${quote(value)}`);
    },
  };
  return new JsonTokenizer(input.name, reader, depth === 1);
}

/** Lists may also be a matrix, the columns of a table, [[tail, head], weight] or [node, neighbours]. */
function refuseOtherLists(file: string, names: readonly string[], rows: readonly SampleRow[]): void {
  const isWide = names.includes("item 5") && rows.length <= names.length;
  const isSquare = rows.length === names.length && rows.every(({ cells }, row) => cells[row] === "0");
  const isMatrix = (isWide || isSquare) && rows.length > 1 && rows.every(({ cells }) => cells.every(looksNumeric));
  const holdsLists = (column: number) => rows.every(({ cells }) => cells[column].startsWith("["));
  const hasNoList = (column: number) => !rows.some(({ cells }) => cells[column].startsWith("["));
  const isNested = names.length === 2 && rows.length > 1 && [0, 1].some((at) => holdsLists(at) && hasNoList(1 - at));
  if (!isNested && !(isMatrix && names.length > 2)) return;
  const seems = isNested
    ? "pairs of ends, or the neighbours of a node"
    : "the rows of a matrix, or the columns of a table";
  const remedy = `save each edge as [tail, head, weight], or give ${option("from")} and ${option("to")} if they are edges`;
  throw inputError(file, rows[0].line, `the lists look like ${seems}; ${remedy}`);
}

export async function readRecords(input: TextInput, options: ReadOptions): Promise<Graph> {
  const first: { fields: Map<string, string>; line: number }[] = [];
  tokenize(input, (fields, line) => first.push({ fields, line })).scan(input.sample.replaceAll("\r", " "), false);
  const names = new Set(first.flatMap(({ fields }) => [...fields.keys()]));
  // Each row gets a cell for every name, which would take quadratic time.
  if (names.size * first.length > MOST_CELLS_PER_BYTE * input.sample.length)
    throw inputError(input.name, undefined, "the records have too few fields in common to be a list of edges");
  // A spreadsheet's rows start with its header, and may lack their last cells.
  const listed = first.map(({ fields, line }) => ({ line, cells: [...fields.values()] }));
  const hasHeader =
    /^\s*\[\s*\[/.test(input.sample) &&
    (options.header ?? (/^\s*\[\s*\[\s*"\w\w/.test(input.sample) && findNamedHeader(listed, options) === 0));
  const cellsOf = (fields: Map<string, string>) =>
    hasHeader
      ? Object.assign(
          listed[0].cells.map(() => ""),
          [...fields.values()],
        )
      : Array.from(names, (name) => fields.get(name) ?? "");
  const rows: SampleRow[] = first.map(({ fields, line }) => ({ line, cells: cellsOf(fields) }));
  if (options.from === undefined && options.to === undefined) refuseOtherLists(input.name, [...names], rows);
  let hasLateField = false;
  const meetLateField = (name: string, line: number) => {
    const cause = `${quote(name)} is no field of the first edges, which set the columns`;
    if (isWeightName(name) && options.weight === undefined && !options.unweighted)
      throw inputError(input.name, line, cause);
    if (!hasLateField) options.notify(`line ${line}: ${cause}, so it is not used, nor is any other such field`);
    hasLateField = true;
  };
  const scan: TableDialect["scan"] = (reader) => {
    const row = new Row(input.name, false);
    const add = (fields: Map<string, string>, line: number) => {
      for (const name of fields.keys()) if (!hasHeader && !names.has(name)) meetLateField(name, line);
      row.spell(cellsOf(fields), line);
      reader.add(row);
    };
    return scanTokens(input, options, tokenize(input, add));
  };
  const header = { line: rows.at(0)?.line ?? 1, cells: [...names] };
  const dialect = { isCsv: false, widthAdvice: "each cell needs a name in the header", scan };
  const graph = await readTable(input, hasHeader ? rows : [header, ...rows], dialect, {
    ...options,
    header: hasHeader ? options.header : true,
    decimal: "point",
  });
  if (graph.hasNode(AN_OBJECT))
    throw inputError(input.name, undefined, 'an end of an edge is an object without an "id" or a "name"');
  if (graph.arcCount > 0 && options.direction === undefined) noticeOneWay(options);
  return graph;
}
