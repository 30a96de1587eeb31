/* Lists of nodes or places, and of pairs. They are read before the graph, which may take long, and understood with its help. */
import { getHeapStatistics } from "node:v8";
import { inputError, MqssspError } from "../../errors/errors.js";
import { formatBytes, formatCount, quote } from "../../errors/text.js";
import { withInput } from "../../files/input.js";
import type { Graph } from "../../graph/graph.js";
import { usualSpelling } from "../../graph/ids/integer-ids.js";
import type { NamedPlace } from "../../places/location.js";
import { isAxisName } from "./axis-columns.js";
import { isDimacsList, parseDimacsList, QUERIES, SOURCES } from "./dimacs-lists.js";
import { findIdColumns, isKnownName, namesNodes, type Role } from "./id-columns.js";
import { findPlaces } from "./places.js";
import {
  BLANKS,
  type CompanionOptions,
  findDelimiter,
  forEachLine,
  heapBytesOf,
  idOfText,
  isComment,
  openText,
  type Row,
  splitAtBlanks,
  splitRows,
} from "./rows.js";
import { findSheet } from "./sheet.js";

/** The lists are kept on the JavaScript heap. */
const MAX_LIST_LINES = 5_000_000;

/** The empty columns of a spreadsheet's export. */
const TRAILING_DELIMITERS = /(?<![,;\s])[,;\s]+$/;

const RESPELLED = ", but one that looks the same and has its accents in another Unicode form";

/** A node's id, or a place. */
export type Entry = string | NamedPlace;

export class NodeList {
  readonly name: string;
  private readonly lines: readonly string[];
  private readonly options: CompanionOptions;

  private constructor(name: string, lines: readonly string[], options: CompanionOptions) {
    this.name = name;
    this.lines = lines;
    this.options = options;
  }

  static read(path: string, options: CompanionOptions = {}): Promise<NodeList> {
    return withInput(path, { signal: options.signal }, async (input) => {
      const lines: string[] = [];
      let [filled, heapBytes] = [0, 0];
      const heapLimit = getHeapStatistics().heap_size_limit;
      await forEachLine(await openText(input, options), (text) => {
        lines.push(text);
        if (text !== "") filled++;
        heapBytes += heapBytesOf(text);
        const isLong = filled > MAX_LIST_LINES || lines.length > 4 * MAX_LIST_LINES;
        if (!isLong && heapBytes < heapLimit) return;
        const limit = isLong
          ? `the limit of ${formatCount(MAX_LIST_LINES)} lines`
          : `the limit of Node's heap, ${formatBytes(heapLimit)}, at line ${lines.length}; keep only its ids, or split it`;
        throw new MqssspError("LIMIT_EXCEEDED", `${input.name}: the list is past ${limit}`);
      });
      return new NodeList(input.name, lines, options);
    });
  }

  /** The entries of a DIMACS .ss file, of a file with one id a line, or of a table. */
  nodes(graph: Graph, role: Role = "source"): Entry[] {
    const { name, lines } = this;
    if (isDimacsList(lines, SOURCES)) return this.idsIn(parseDimacsList(name, lines, SOURCES), [0], graph)[0];
    const whole = lines.flatMap((padded, index) => {
      const text = padded.replace(TRAILING_DELIMITERS, "").trim();
      return text === "" || isComment(text) ? [] : [{ line: index + 1, cells: [idOfText(text)] }];
    });
    const known = whole.map(({ cells }) => cells[0]).filter((id) => graph.hasNode(id));
    if (known.length === whole.length) return known;
    if (/^\{\s*("|$)/.test(whole[0].cells[0])) {
      const remedy = "for points in GeoJSON, ogr2ogr -lco GEOMETRY=AS_XY places.csv FILE makes one";
      throw inputError(name, whole[0].line, `a list is plain text or a table, not JSON; ${remedy}`);
    }
    // An id may hold a delimiter, as "Paris, Texas" does. One such line shows that the file has no columns.
    const delimiter =
      findDelimiter(lines) ??
      (splitAtBlanks(whole[0].cells[0], 100).filter(isAxisName).length > 1 ? BLANKS : undefined);
    const hasColumns =
      delimiter !== undefined && !lines.some((text) => text.includes(delimiter) && graph.hasNode(text.trim()));
    const rows = hasColumns ? splitRows(name, lines, delimiter) : whole;
    if (rows.length === 1 && rows[0].cells.filter((cell) => graph.hasNode(cell)).length > 1) {
      throw inputError(name, rows[0].line, "the only row has several nodes; list one a line, or add a header");
    }
    return this.columnsOf(rows, [role], graph)[0];
  }

  /** The sources and the targets of a DIMACS .p2p file, or of a table. */
  pairs(graph: Graph): Entry[][] {
    const { name, lines } = this;
    if (isDimacsList(lines, QUERIES)) return this.idsIn(parseDimacsList(name, lines, QUERIES), [0, 1], graph);
    return this.columnsOf(splitRows(name, lines, findDelimiter(lines) ?? BLANKS), ["source", "target"], graph);
  }

  private columnsOf(rows: readonly Row[], roles: readonly Role[], graph: Graph): Entry[][] {
    const { name } = this;
    const notify = (message: string): void => this.options.onNotice?.(`${name}: ${message}`);
    const sheet = findSheet(rows, graph, (cell) => isKnownName(cell) || isAxisName(cell), notify);
    const { ends, unused } = findPlaces({ name, sheet, graph, notify }, roles);
    const guessed = ends.includes(undefined) ? findIdColumns(sheet, roles, graph, notify) : [];
    const columns = ends.flatMap((end, at) => (Array.isArray(end) ? [] : (end ?? guessed[at])));
    // Few people know the ids of a map's nodes, so a column such as "id" is more likely to number the rows.
    const isVague = (column: number, at: number): boolean => !namesNodes(sheet.header?.cells[column] ?? "", roles[at]);
    const mayMeanPlaces = graph.unit && guessed.some(isVague) && sheet.body[0]?.cells.length > roles.length;
    const forPlaces = mayMeanPlaces ? "places need columns such as lon and lat" : "";
    const advice = sheet.header ? "" : `; if this line is a header, it needs ${roles.map(quote).join(" and ")} in it`;
    const ids = this.idsIn(sheet.body, columns, graph, advice, unused ?? forPlaces);
    if (unused) notify(`the rows are read as node ids, and ${unused}`);
    else if (forPlaces) notify(`the rows are read as ids of the map's nodes; ${forPlaces}`);
    return ends.map((end) => (Array.isArray(end) ? end : (ids.shift() as string[])));
  }

  /** The cells of each of the columns, which must all be nodes. */
  private idsIn(
    rows: readonly Row[],
    columns: readonly number[],
    graph: Graph,
    firstRowAdvice = "",
    unused = "",
  ): string[][] {
    const idIn = ({ line, cells }: Row, column: number): string => {
      const cell = cells.at(column);
      const id = cell === undefined || graph.hasNode(cell) ? cell : usualSpelling(cell);
      if (id !== undefined && graph.hasNode(id)) return id;
      if (unused) throw inputError(this.name, line, `the row names no node, and ${unused}`);
      if (!cell) throw inputError(this.name, line, `the id in column ${column + 1} is missing`);
      const isRespelled = ["NFC", "NFD"].some((form) => graph.hasNode(cell.normalize(form)));
      const advice = line === rows[0].line && /^\p{L}/u.test(cell) ? firstRowAdvice : "";
      throw inputError(this.name, line, `${graph.name} has no node ${quote(cell)}${isRespelled ? RESPELLED : advice}`);
    };
    const ids = columns.map((): string[] => []);
    for (const row of rows) for (const [at, column] of columns.entries()) ids[at].push(idIn(row, column));
    return ids;
  }
}
