import { mergeShards } from "../shards/merge.js";
import { checkOutputFile, writeOutputFile } from "../support/output-file.js";
import type { Command } from "./command.js";
import { valued } from "./flags.js";

export const mergeCommand: Command = {
  usage: "merge <files..>",
  summary: "Join the rows of a job's shards, and name any that are missing, duplicate or mismatched",
  positionals: { files: "The shards' --results files" },
  flags: { Output: { output: valued("Write the JSON lines here instead of printing them") } },
  examples: [["merge part-1.jsonl part-2.jsonl --output all.jsonl", "Join two shards"]],
  async run(flags, terminal) {
    const files = flags.texts("files");
    const output = flags.text("output");
    if (output !== undefined) await checkOutputFile(output, files);
    const lines = (await mergeShards(files)).map((row) => `${JSON.stringify(row)}\n`);
    if (output !== undefined) await writeOutputFile(output, lines, terminal.signal);
    else for (const line of lines) await terminal.write(line);
  },
};
