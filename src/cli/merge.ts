import { optionError } from "../errors/check.js";
import { checkOutputFile } from "../files/output-file.js";
import { matrixTable, restoredRows, storedLayoutOf } from "../report/matrix-table.js";
import { inChunks } from "../report/table-format.js";
import { mergeShards } from "../shards/merge.js";
import type { Command } from "./arguments/command.js";
import { outputFlags, readOutputFlags, STANDARD_OUTPUT, TABLE_FORMATS, writeOutput } from "./arguments/output.js";

const ROWS_PER_WRITE = 256;

function* chunksOf(rows: readonly string[]): Generator<string> {
  for (let at = 0; at < rows.length; at += ROWS_PER_WRITE) yield `${rows.slice(at, at + ROWS_PER_WRITE).join("\n")}\n`;
}

export const mergeCommand: Command = {
  usage: "merge <files..>",
  summary: "Join the parts of a job that was split with --shard, and check that all are there",
  positionals: { files: "The files that the parts wrote with --results" },
  flags: { Output: outputFlags("the joined rows", TABLE_FORMATS) },
  examples: [
    ["merge part-1.jsonl part-2.jsonl --output all.jsonl", "Join two parts of a run or a bench, which give JSON lines"],
    ["merge part-1.jsonl part-2.jsonl --output table.csv", "Join two parts of a matrix into its table"],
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
    if (/\.(csv|tsv)(\.gz)?$/i.test(path) || (flags.text("output-format") ?? "jsonl") !== "jsonl") {
      throw optionError("merge writes JSON lines for all jobs but a matrix; end the name in .jsonl");
    }
    await writeOutput(path, chunksOf(rows), terminal);
  },
};
