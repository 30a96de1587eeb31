import { option } from "../../errors/option-names.js";
import { quote } from "../../errors/text.js";
import type { Graph } from "../../graph/graph.js";
import type { ReadOptions } from "../read-options.js";
import type { TextInput } from "../text/text-input.js";
import { findDialect } from "./csv-dialect.js";
import { CsvComments } from "./rows/csv-comments.js";
import { scanCsvRows } from "./rows/csv-rows.js";
import { readTable, type TableDialect } from "./table.js";

export function readCsv(input: TextInput, given: ReadOptions): Promise<Graph> {
  const { delimiter, rows, rival } = findDialect(input.sample, given);
  if (rival)
    given.notify(`${quote(delimiter)} parts the fields, though ${quote(rival)} could too; see ${option("delimiter")}`);
  const widthAdvice = `the delimiter is ${delimiter === "\t" ? "a tab" : quote(delimiter)} (see ${option("delimiter")}), and a field that holds one needs quotes`;
  const scan: TableDialect["scan"] = async (reader, { header, body }, options) => {
    const comments = new CsvComments((header ?? body[0]).cells.length, header);
    await scanCsvRows(input, delimiter, reader, { comments });
    comments.notice(options);
  };
  return readTable(input, rows, { delimiter, isCsv: true, widthAdvice, scan }, given);
}

export function readTsv(input: TextInput, options: ReadOptions): Promise<Graph> {
  return readCsv(input, { ...options, delimiter: "\t" });
}
