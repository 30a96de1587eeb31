/**
 * Files whose rows could pass for arcs, and are something else. Where the first rows leave no reasonable doubt, the
 * file is refused. Where they do, it is read as an edge list, with a notice.
 */

import { inputError } from "../../../errors/errors.js";
import { option } from "../../../errors/option-names.js";
import { formatCount, quote } from "../../../errors/text.js";
import type { ReadOptions } from "../../read-options.js";
import type { TextInput } from "../../text/text-input.js";
import { isBlank, looksNumeric } from "../decimal-mark.js";
import { countsFromZero, isComment, namesTheEnds, type SampleRow, type TableStart } from "./header.js";
import type { TableSample } from "./sample.js";

export interface LookAlike {
  /** What the file seems to be, and the remedy. */
  readonly advice: string;
  readonly isEvident?: boolean;
  /** By default the advice is given both in a notice and along with an error. */
  readonly isWorthNotice?: boolean;
  readonly explainsErrors?: boolean;
  /** It holds only if the table turns out to have this many rows. */
  readonly rowCount?: number;
}

/** Arrows, and the kinds of interaction that Cytoscape's manual names or that Pathway Commons writes. */
const RELATION = /^(<?[-=]+>?|[→↔]|p[pdrm]|rc|cr|gl|mp|interacts.*|controls.*|activat.*|inhibit.*|binds?)$/i;

const isWhole = (cell: string) => /^\d+$/.test(cell);
const isMatrixCell = (cell: string) => looksNumeric(cell) || isBlank(cell) || cell === "-";
const areDistinct = (cells: readonly string[]) => new Set(cells).size === cells.length;
const userChoseEnds = ({ from, to, format }: ReadOptions) =>
  from !== undefined || to !== undefined || format === "edge-list";
const giveEnds = (from: number, to: number) => `give ${option("from", from)} and ${option("to", to)}`;
const saveColumns = () => `save tail, head and weight with tabs between them, or ${giveEnds(1, 2)} to read it as it is`;
const giveMatrix = () => `give ${option("format", "adjacency-matrix")}`;

/** The share of `cells` that are among the `others`. */
function shareAmong(cells: readonly string[], others: readonly string[]): number {
  const known = new Set(others);
  return cells.filter((cell) => known.has(cell)).length / cells.length;
}

/** Whether the rows below `top` start with the names that it has, and go on with numbers. */
function labelsMatrix({ cells: top }: SampleRow, below: readonly SampleRow[], complete: boolean): boolean {
  const size = (below.at(0)?.cells.length ?? 0) - 1;
  const names = top.slice(top.length === size + 1 ? 1 : 0);
  const labels = new Set(names);
  if (size < 2 || labels.size !== size || (complete ? below.length !== size : below.length > size)) return false;
  // A few rows of an edge list may look so by chance.
  if (names.length < top.length && top[0] !== "" && names.some(looksNumeric) && (size < 3 || looksNumeric(top[0])))
    return false;
  return below.every(
    ({ cells }) => cells.length === size + 1 && labels.delete(cells[0]) && cells.slice(1).every(isMatrixCell),
  );
}

export function refuseMatrix({ name, bytes }: TextInput, sample: readonly SampleRow[], options: ReadOptions): void {
  const rows = sample.filter((row) => !isComment(row));
  const place = rows.findIndex(({ cells }) => cells.slice(1).some((cell) => cell !== ""));
  if (place < 0 || userChoseEnds(options) || namesTheEnds(rows[place].cells, options)) return;
  const top = rows[place];
  if (!labelsMatrix(top, rows.slice(place + 1), bytes.complete)) return;
  const remedy = `${giveMatrix()}, or if it is an edge list after all, ${option("from")} and ${option("to")}`;
  throw inputError(name, top.line, `the rows have the names of the columns, so this is a matrix; ${remedy}`);
}

/** A matrix without names, or with names on one side. */
function findSquare(table: TableSample, { header, body }: TableStart, complete: boolean): LookAlike | undefined {
  const size = body[0].cells.length - (body.every(({ cells }) => isMatrixCell(cells[0])) ? 0 : 1);
  const fits = complete ? body.length === size : body.length < size;
  if (
    size < 3 ||
    !fits ||
    !body.every(({ cells }) => cells.length === table.count && cells.slice(1).every(isMatrixCell))
  )
    return undefined;
  const hasNoLoops = !header && body.every(({ cells }, row) => Number(cells.at(row - size)) === 0);
  const advice = `the numbers form a square; if they are a matrix of weights, ${giveMatrix()}`;
  return hasNoLoops || size > 3 || header ? { advice, isWorthNotice: size > 3 || hasNoLoops } : undefined;
}

/** "NODES NODES ENTRIES" as in Matrix Market, or "NODES EDGES". */
function findSizeLine({ body: [first, ...rest] }: TableStart, complete: boolean): LookAlike | undefined {
  const { cells } = first;
  const [nodes, count] = [cells[0], cells.at(-1)].map(Number);
  const isSquare = cells.length === 3 && cells[0] === cells[1];
  if (!cells.every(isWhole) || !(isSquare || cells.length === 2) || rest.length < 2 || count < rest.length)
    return undefined;
  if (!rest.every((row) => row.cells.slice(0, 2).every((id) => isWhole(id) && Number(id) <= nodes))) return undefined;
  const seems = `line ${first.line} looks like a count of ${formatCount(nodes)} nodes and ${formatCount(count)} edges`;
  const advice = isSquare
    ? `${seems}, the size line of a Matrix Market file without its banner; put "%%MatrixMarket matrix coordinate real general" above it, or give ${option("header", false)} if it is an arc`
    : `${seems}; if it is no arc, remove it or put # before it`;
  // A long file's sample shows nothing of the count, and its first arc would fit by chance.
  const isLikely = count === rest.length || (rest.length > 100 && (isSquare || rest[0].cells.length !== 2));
  return isLikely || !complete || rest.length > 100
    ? { advice, isEvident: isSquare, rowCount: count + 1, explainsErrors: isLikely }
    : undefined;
}

function findAdjacencyList({ body }: TableStart): LookAlike | undefined {
  const advice = `if each row lists the neighbours of a node, give ${option("format", "adjacency-list")}`;
  if (body.every(({ cells }) => cells[0].endsWith(":") || cells[1] === ":"))
    return { advice: `the rows start with a node and a colon; ${advice}`, isEvident: true };
  const rows = body.filter((row) => !isComment(row));
  const widths = new Set(rows.map(({ cells }) => cells.filter((cell) => cell !== "").length));
  const isRagged = widths.size > 1 && areDistinct(rows.map(({ cells }) => cells[0]));
  return isRagged ? { advice, isWorthNotice: false } : undefined;
}

/** A word between the two nodes, as in SIF. */
function findRelation([first, middle, third]: readonly string[][]): LookAlike | undefined {
  if (middle.length === 0 || third.length === 0 || shareAmong(middle, [...first, ...third]) > 0) return undefined;
  const isNamed = middle.every((cell) => RELATION.test(cell));
  const isLinked = shareAmong(third, first) > 0 && !areDistinct(middle);
  const hasNames = !third.some(looksNumeric);
  if (!isNamed && !(isLinked && (hasNames || (first.every(isWhole) && !middle.some(looksNumeric))))) return undefined;
  const remedy = `if so, give ${option("format", "sif")}, and if not, ${giveEnds(1, 2)}`;
  const advice = `column 2 seems to hold no nodes but kinds of interaction, such as ${quote(middle[0])}, as in SIF; ${remedy}`;
  return { advice, isEvident: isNamed || hasNames };
}

/** An index or the id of the edge before the two nodes. */
function findIndex(table: TableSample, [first, second, third]: readonly string[][]): LookAlike | undefined {
  const hasNames = !second.some(looksNumeric) && !third.some(looksNumeric);
  if (third.length < 2 || !(hasNames || (second.every(isWhole) && third.every(isWhole)))) return undefined;
  const counts = table.countsRows(0);
  const isApart = shareAmong(first, second) === 0;
  const linked = shareAmong(third, second);
  const isPath = counts && first.slice(1).every((cell, row) => cell === second[row]);
  const isLinked = hasNames ? linked > 0 : linked >= 0.5;
  const isSuspect = hasNames
    ? isLinked || (isApart && first.every(isWhole) && areDistinct(first))
    : (counts && !isPath) ||
      (isLinked && (counts || isApart) && third.length > 2) ||
      (table.count > 3 && areDistinct(first));
  if (!isSuspect) return undefined;
  const isEvident = isApart && isLinked && areDistinct(first) && (hasNames || (counts && third.length > 3));
  const list =
    areDistinct(first) && !isApart ? `, or if the rows list neighbours, ${option("format", "adjacency-list")}` : "";
  const remedy = `if column 1 is an index or the id of the edge, ${giveEnds(2, 3)}${list}`;
  const advice = `columns 2 and 3 look like the nodes; ${remedy}; ${option("from", 1)} and ${option("to", 2)} confirm the first two`;
  return { advice, isEvident };
}

/** Printed tuples or keys, whose punctuation would become part of the ids. */
function findPunctuation({ body }: TableStart, [first, second]: readonly string[][]): LookAlike | undefined {
  if (second.length < 2) return undefined;
  const areTuples = body.every(
    ({ cells }) => /^[([]+[^()[\]]+$/.test(cells[0]) && cells.some((cell) => /^[^([]*[)\]]/.test(cell)),
  );
  const areKeys = second.every((cell) => /[^:][:;]$/.test(cell)) && !first.some((cell) => /[:;]$/.test(cell));
  if (!areTuples && !areKeys) return undefined;
  const advice = `punctuation seems to become part of the ids, as in ${quote(first[0])} and ${quote(second[0])}; ${saveColumns()}`;
  const bare = second.map((cell) => cell.slice(0, -1));
  return { advice, isEvident: areTuples || shareAmong(bare, first) > 0 };
}

/** As in "a->b 5". Such a first column may also hold ids, so this is never beyond doubt. */
function findJoinedEnds(table: TableSample, [first, second]: readonly string[][]): LookAlike | undefined {
  if (table.count !== 2 || first.length < 2 || !second.every(looksNumeric)) return undefined;
  const [tails, heads] = [1, 2].map((end) => first.flatMap((cell) => /^(\w+)[-:/]+(\w+)$/.exec(cell)?.[end] ?? []));
  const areLinked = tails.length === first.length && shareAmong(heads, tails) > 0;
  if (!areLinked && !first.every((cell) => /.(->|→).|^[([][^,]+,/.test(cell))) return undefined;
  return {
    advice: `column 1 seems to hold both ends, as in ${quote(first[0])}, and column 2 the weights; ${saveColumns()}`,
  };
}

/** pandas, NumPy and SciPy leave out the middle of what they print. Dots that have other neighbours are a node. */
function findElision({ body }: TableStart): LookAlike | undefined {
  const isMark = (cell: string) => /^(\.\.\.?|[…⋮:])$/.test(cell);
  const marked = body.filter(({ cells }) => cells.slice(0, 2).some(isMark));
  if (marked.length === 0 || !marked.every(({ cells }) => cells.every(isMark))) return undefined;
  const advice = `rows were left out in printing, as line ${marked[0].line} shows; save the whole table, as with to_csv`;
  return { advice, isEvident: true };
}

/** R's write.table gives each row a name, and no name to that column. */
function findRowNames(table: TableSample, { body }: TableStart): LookAlike | undefined {
  if (!body.every(({ cells }) => cells.length === table.count + 1)) return undefined;
  return { advice: "if each row starts with an index, add a name for it to the header", isWorthNotice: false };
}

function findColumnNumbers({ body }: TableStart): LookAlike | undefined {
  if (body[0].cells.length < 3 || body.length < 2 || !countsFromZero(body[0].cells)) return undefined;
  const remedy = `if it is pandas' numbers for the columns, give ${option("header", true)}, ${option("from")} and ${option("to")}`;
  return { advice: `line ${body[0].line} is read as an arc; ${remedy}`, explainsErrors: false };
}

/** The signs that the first two columns are not the ends of the arcs. */
function findOtherShapes(table: TableSample, start: TableStart, complete: boolean, options: ReadOptions) {
  if (start.header) return namesTheEnds(start.header.cells, options) ? [] : [findSquare(table, start, complete)];
  const columns = [0, 1, 2].map((column) => table.cells(column));
  const printout = findPunctuation(start, columns) ?? findJoinedEnds(table, columns);
  if (printout?.isEvident) return [printout];
  const isSettled = [options.weight, options.edgeId, options.direction].includes(3) || options.edgeId === 1;
  const list = (isSettled ? undefined : findRelation(columns)) ?? findAdjacencyList(start);
  return list
    ? [list]
    : [printout, findSquare(table, start, complete), isSettled ? undefined : findIndex(table, columns)];
}

/** `complete` says that the file ends within the sample. The likeliest comes first. */
export function findLookAlikes(
  table: TableSample,
  start: TableStart,
  { complete, isCsv }: { complete: boolean; isCsv: boolean },
  options: ReadOptions,
): LookAlike[] {
  if (start.body.length === 0) return [];
  const found = [];
  if (start.header) found.push(findRowNames(table, start));
  else if (options.header !== false)
    found.push(findSizeLine(start, complete), isCsv ? findColumnNumbers(start) : undefined);
  if (!userChoseEnds(options)) found.push(findElision(start), ...findOtherShapes(table, start, complete, options));
  return found.filter((each) => each !== undefined);
}
