import { optionError } from "../errors/check.js";
import { formatCount, printable } from "../errors/text.js";
import type { Graph } from "../graph/graph.js";
import { coreSizeOf, usableHierarchy } from "../graph/hierarchy.js";
import { buildIndex } from "../hierarchy/build-index.js";
import type { Command } from "./arguments/command.js";
import { valued } from "./arguments/flags.js";
import { GRAPH_ARGUMENT, GRAPH_FLAGS, openGraph } from "./arguments/open-graph.js";
import { prepareToSave } from "./arguments/save-graph.js";
import { formatDuration } from "./terminal/layout.js";

function describeCore(graph: Graph): string {
  const hierarchy = usableHierarchy(graph);
  if (!hierarchy) return "; contraction does not pay on this graph, so it is searched as before";
  const size = coreSizeOf(hierarchy);
  return size === 0 ? "" : `; a core of ${formatCount(size)} nodes is left, which searches must still cross`;
}

export const indexCommand: Command = {
  usage: "index <graph> <out>",
  summary: "Write a snapshot with an index, which makes routes and tables on roads far faster",
  positionals: { graph: GRAPH_ARGUMENT, out: "The snapshot to write, whose name ends in .mqg or .mqg.gz" },
  flags: {
    "How to build it": {
      threads: valued("How many threads to use; the index is the same for any number (default: one for each CPU)", "N"),
    },
    ...GRAPH_FLAGS,
  },
  examples: [
    ["index usa.gr usa.mqg", "Index a road network; run, routes and matrix then use the index in usa.mqg"],
    ["index links.csv links.mqg --weight minutes", "Index a table for one of its weights"],
  ],
  async run(flags, terminal) {
    const [input, output, threads] = [flags.required("graph"), flags.required("out"), flags.count("threads")];
    if (!/\.mqg(\.gz)?$/i.test(output)) {
      throw optionError(`only a snapshot keeps an index, so the name ${printable(output)} must end in .mqg or .mqg.gz`);
    }
    const save = await prepareToSave(output, [input], flags, terminal);
    const { graph } = await openGraph(input, flags, terminal, { threads });
    const startedAt = performance.now();
    const indexed = await buildIndex(graph, { threads, ...terminal.job });
    terminal.notify(`built the index in ${formatDuration(performance.now() - startedAt)}${describeCore(indexed)}`);
    await save(indexed);
  },
};
