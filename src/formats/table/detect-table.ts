/** Tells apart the formats that are nothing but rows, and so have no mark of their own. */

import { option } from "../../errors/option-names.js";
import { parsesAsMetis } from "../numbered/metis.js";
import type { ReadOptions } from "../read-options.js";
import { LINE_END, type TextInput } from "../text/text-input.js";
import { looksNumeric } from "./decimal-mark.js";
import { CLEAR_LEAD, CommentMarks, DELIMITERS, isDecoration, likenessToEdges, splitLines } from "./delimiters.js";

const SAMPLE_LINES = 200;

/** Two nodes and a Python dictionary, with blanks or a delimiter between them. */
const NETWORKX_ROW = new RegExp(
  String.raw`^([^{]*[^{,;|\s] |${DELIMITERS.map((mark) => `([^${mark}{"]+[${mark}]){2} ?`).join("|")})\{(u?['"][^'"]*['"]:.*)?\}$`,
);

/** The first lines that are neither empty nor comments. */
export function firstRows({ sample }: TextInput, marks = new CommentMarks(sample)): string[] {
  const rows = [];
  for (const [index, line] of sample.split(LINE_END).entries()) {
    const text = line.trim();
    if (text === "" || isDecoration([text]) || (/^[#%]/.test(text) && marks.startsComment(text, index + 1))) continue;
    if (rows.push(text) === SAMPLE_LINES) break;
  }
  return rows;
}

export const isNetworkxList = (input: TextInput): boolean => NETWORKX_ROW.test(firstRows(input).at(0) ?? "");

/** Whether a line is better split at a delimiter than at its blanks. */
function isDelimited(line: string): boolean {
  const unquoted = line.replace(/"[^"]*"/g, "q");
  const fields = unquoted.split(/\s+/);
  if (!/[,;|]/.test(unquoted)) return /\S\t+\S/.test(unquoted) && !fields.every(looksNumeric);
  // In "1 2 0,5" the comma is a decimal mark.
  return (
    fields.length < 3 ||
    !fields.every((field, column) => !/[,;|]/.test(field) || (column > 1 && /^\d+,\d+$/.test(field)))
  );
}

/** How much better blanks fit than any delimiter. In "0,0 0,1 2" they do, and the commas are part of the ids. */
function leadOfBlanks(lines: readonly string[]): number {
  const fit = (rows: readonly (readonly string[])[]) =>
    Number(rows[0].length > 1 && rows.every(({ length }) => length === rows[0].length)) +
    likenessToEdges(rows.map((cells) => cells.slice(0, 2)));
  const unquoted = lines.map((line) =>
    line.replace(/"[^"]*"/g, (field) => field.replace(/[\s,;|]/g, "_")).replace(/ [#%] .*/, ""),
  );
  const rows = splitLines(unquoted);
  if (rows.some(({ length }) => length !== rows[0].length || length < 2)) return -1;
  if (!rows.some(([tail, head]) => /[,;|]/.test(tail + head))) return -1;
  if (unquoted.some((line) => /\t|[,;|] | [,;|]/.test(line))) return -1;
  return fit(rows) - Math.max(...DELIMITERS.map((mark) => fit(splitLines(unquoted, mark))));
}

/** In a long file, only rows of different lengths tell METIS from an edge list. */
function looksLikeMetis({ sample, bytes: { complete } }: TextInput, lines: readonly string[]): boolean {
  const widths = new Set(lines.slice(1).map((line) => line.split(/\s+/).length));
  return (complete || widths.size > 1) && parsesAsMetis(sample, complete);
}

type TableFormat = "edge-list" | "csv" | "tsv";

/** `named` is the format that the file's name suggests. */
export function detectTable(
  input: TextInput,
  named: TableFormat | undefined,
  options: ReadOptions,
): TableFormat | "metis" {
  if (options.delimiter !== undefined) return "csv";
  if (isNetworkxList(input)) return "edge-list";
  const unmarked = firstRows(input);
  // In a table of hashtags, every row starts like a comment.
  const rows = unmarked.length > 0 ? unmarked : (input.sample.match(/^[#%][^\s#%].*/gm) ?? []);
  if (named === "tsv" && rows.some((row) => row.includes("\t"))) return "tsv";
  if ((named === "csv" || named === "tsv") && rows.some((row) => /[,;|\t]/.test(row))) return "csv";
  if (rows.length > 0 && 2 * rows.filter(isDelimited).length >= rows.length) {
    const lead = leadOfBlanks(rows);
    if (lead <= 0 && lead > -CLEAR_LEAD)
      options.notify(
        `blanks are read as parts of the ids; if they part the fields, give ${option("format", "edge-list")}`,
      );
    if (lead <= 0) return "csv";
    options.notify(
      `blanks part the fields, so that commas, semicolons and bars belong to the ids; see ${option("delimiter")}`,
    );
    return "edge-list";
  }
  if (named || !looksLikeMetis(input, rows)) return "edge-list";
  options.notify(`the file is read as METIS; if it is an edge list, give ${option("format", "edge-list")}`);
  return "metis";
}
