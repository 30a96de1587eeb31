import type { Command } from "./arguments/command.js";
import { inputsOf } from "./arguments/inputs.js";
import { GRAPH_ARGUMENT, GRAPH_FLAGS, openGraph } from "./arguments/open-graph.js";
import { OUTPUT_FORMAT_FLAG, prepareToSave } from "./arguments/save-graph.js";

export const convertCommand: Command = {
  usage: "convert <in> <out>",
  summary: "Write a graph in another format",
  positionals: {
    in: GRAPH_ARGUMENT,
    out: "The file to write: .gr (DIMACS), .csv, .tsv, .json (graphology) or .mqg (a binary snapshot), compressed if .gz follows",
  },
  flags: { Output: OUTPUT_FORMAT_FLAG, ...GRAPH_FLAGS },
  examples: [
    ["convert usa.gr usa.mqg", "Make a snapshot, which loads many times as fast"],
    ["convert links.csv links.gr.gz --weight length", "Turn a table into gzipped DIMACS"],
  ],
  async run(flags, terminal) {
    const input = flags.required("in");
    const save = await prepareToSave(flags.required("out"), inputsOf(flags, "in"), flags, terminal);
    await save((await openGraph(input, flags, terminal)).graph);
  },
};
