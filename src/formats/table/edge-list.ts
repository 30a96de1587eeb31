import { option } from "../../errors/option-names.js";
import type { Graph } from "../../graph/graph.js";
import type { ReadOptions } from "../read-options.js";
import type { TextInput } from "../text/text-input.js";
import { CommentMarks } from "./delimiters.js";
import { isNetworkxList } from "./detect-table.js";
import { sampleBlankRows, scanBlankRows } from "./rows/blank-rows.js";
import { readTable, type TableDialect } from "./table.js";

/** One arc a line with blanks between the fields, as in SNAP, KONECT, GAP, LDBC and NetworkX. */
export async function readEdgeList(input: TextInput, options: ReadOptions): Promise<Graph> {
  const choosesColumns = options.from !== undefined || options.to !== undefined;
  if (!choosesColumns && isNetworkxList(input))
    return (await import("./lists/networkx.js")).readNetworkxList(input, options);
  const marks = new CommentMarks(input.sample);
  const dialect: TableDialect = {
    delimiter: " ",
    isCsv: false,
    widthAdvice: `if the file is no edge list, give ${option("format")}, such as tsv or metis; an id that has blanks or starts with # or % needs quotes`,
    scan: (reader) => scanBlankRows(input, reader, marks).then(() => marks.notice(options)),
  };
  return readTable(input, sampleBlankRows(input, marks), dialect, options);
}
