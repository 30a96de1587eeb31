import { optionError } from "../errors/check.js";
import { checkOutputFile } from "../files/output-file.js";
import { matrixTable, restoredRows, storedLayoutOf } from "../report/matrix-table.js";
import { rowTable } from "../report/row-table.js";
import { inChunks } from "../report/table-format.js";
import { mergeShards } from "../shards/merge.js";
import type { Command } from "./arguments/command.js";
import { outputFlags, readOutputFlags, STANDARD_OUTPUT, TABLE_FORMATS, writeOutput } from "./arguments/output.js";

const ROWS_PER_WRITE = 256;

function* chunksOf(lines: Iterable<string>): Generator<string> {
  const chunk: string[] = [];
  for (const line of lines) if (chunk.push(`${line}\n`) === ROWS_PER_WRITE) yield chunk.splice(0).join("");
  yield chunk.join("");
}

export const mergeCommand: Command = {
  usage: "merge <files..>",
  summary: "Join the parts of a job that was split with --shard, and check that all are there",
  positionals: { files: "The files that the parts wrote with --results" },
  flags: { Output: outputFlags("the joined rows", TABLE_FORMATS) },
  examples: [
    ["merge part-1.jsonl part-2.jsonl --output all.jsonl", "Join two parts of a run or a bench as JSON lines"],
    ["merge part-1.jsonl part-2.jsonl --output table.csv", "Join two parts of any job into a table"],
  ],
  async run(flags, terminal) {
    const files = flags.texts("files");
    // yargs demands a file, and then drops a lone "-".
    if (files.length === 0) throw optionError("merge reads files, not standard input");
    const path = flags.text("output") ?? STANDARD_OUTPUT;
    if (path !== STANDARD_OUTPUT) await checkOutputFile(path, files);
    const rows = await mergeShards(files, terminal.signal);
    const layout = storedLayoutOf(rows[0]);
    if (layout) {
      const { format } = await readOutputFlags(flags, TABLE_FORMATS, files);
      const table = matrixTable(restoredRows(rows, layout), {
        ...layout,
        format,
        wide: layout.wide && format !== "jsonl",
      });
      return writeOutput(path, inChunks(table), terminal);
    }
    // These rows are JSON lines unless a table is asked for.
    const asksForTable = flags.has("output-format") || /\.(csv|tsv)(\.gz)?$/i.test(path);
    const format = asksForTable ? (await readOutputFlags(flags, TABLE_FORMATS, files)).format : "jsonl";
    const lines = format === "jsonl" ? rows : rowTable(rows, format === "csv" ? "," : "\t");
    await writeOutput(path, chunksOf(lines), terminal);
  },
};
