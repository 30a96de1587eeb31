/* The title and the header of a list. They are found as a table's are, with the help of the graph, which knows its ids. */
import type { Graph } from "../../graph/graph.js";
import { TextIds } from "../../graph/ids/text-ids.js";
import { looksNumeric } from "../table/decimal-mark.js";
import { findEnds } from "../table/end-names.js";
import { belowTitle, findNamedRow, holdsNumbers, type SampleRow, type TableStart } from "../table/start/header.js";

export type Sheet = TableStart;

const ROWS_SAMPLED = 1000;

/** A mistyped id must not pass for a header, so a header has to show itself: by its names, or as words above numbers. */
function isHeader([{ cells }, ...below]: readonly SampleRow[], graph: Graph, isKnownName: (cell: string) => boolean) {
  const hasRowIndex = cells[0] === "" && below.every((row, place) => [place, place + 1].includes(Number(row.cells[0])));
  if (hasRowIndex && below.length > 0) return true;
  if (graph.hasNode(cells[0]) || (cells.some(looksNumeric) && !isKnownName(cells[0]))) return false;
  const showsItself = (cell: string, column: number): boolean =>
    isKnownName(cell) ||
    (/^[\p{L}_#]/u.test(cell) && holdsNumbers(below, column) && (column > 0 || !(graph.ids instanceof TextIds)));
  return findEnds(cells).length > 0 || cells.some((cell, column) => !graph.hasNode(cell) && showsItself(cell, column));
}

/** `isKnownName` says whether a cell is the name of a column that the caller looks for. */
export function findSheet(
  rows: readonly SampleRow[],
  graph: Graph,
  isKnownName: (cell: string) => boolean,
  notify: (message: string) => void,
): Sheet {
  const hasNode = ({ cells }: SampleRow): boolean => cells.some((cell) => graph.hasNode(cell));
  const namesColumns = (row: SampleRow): boolean => row.cells.some(isKnownName) && !hasNode(row);
  const table = belowTitle(rows, Math.max(0, findNamedRow(rows, namesColumns, hasNode)), notify);
  const hasHeader = table.length > 0 && isHeader(table.slice(0, ROWS_SAMPLED), graph, isKnownName);
  return hasHeader ? { header: table[0], body: table.slice(1) } : { header: undefined, body: table };
}
