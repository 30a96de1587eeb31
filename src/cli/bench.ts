/* Only the help is here. The commands load on demand, so that they add nothing to the start of the others. */
import { ELEMENT_KINDS } from "../queue/settings.js";
import type { Command, CommandGroup } from "./arguments/command.js";
import { toggle, valued } from "./arguments/flags.js";
import { GRAPH_FLAGS } from "./arguments/open-graph.js";
import { SHARD_FLAGS } from "./arguments/shard-flags.js";
import { SOLVER_FLAGS } from "./arguments/solver-flags.js";
import { SOURCE_FLAGS } from "./arguments/sources.js";

const DOUBLING_THREADS = "1, 2, 4 and so on, up to the available CPUs";
const WORKLOAD_FLAGS = {
  workload: valued(
    "uniform inserts or deletes at random (the default), monotonic deletes a key and inserts a larger one, and fill-drain inserts all and then deletes all",
    "NAME",
  ),
  prefill: valued("How many entries are in the queue at the start (default 1e6)", "N"),
};
const SEED_FLAG = { seed: valued("Seeds the keys, the operations and the queues (default 1)", "N") };
const { kernel, sweep, "sticky-rule": stickyRule } = SOLVER_FLAGS["How to solve it"];
const QUEUES_ALONE = ELEMENT_KINDS.join(", ");

const sweepFlags = (kinds: string, defaultThreads: string) => ({
  "Settings to compare (lists such as 1,2,4 give a row for each combination)": {
    threads: valued(`How many threads (default: ${defaultThreads})`, "LIST"),
    queue: valued(`The kinds of priority queue: ${kinds}`, "LIST"),
    "queue-factor": valued(
      "A MultiQueue consists of this many small queues for each thread; c in reports. Without this flag and --stickiness, heaps run the paper's four settings",
      "LIST",
    ),
    stickiness: valued(
      "For how many operations in a row a thread keeps the small queues that it chose; s in reports",
      "LIST",
    ),
    "buffer-size": valued(
      "How many entries fit in each of a heap's two buffers; b in reports; 0 turns them off (default 16)",
      "LIST",
    ),
    "merge-size": valued("How many entries merging-heap moves as one group (default: the buffer size)", "LIST"),
    relaxation: valued("About how many smaller entries k-lsm may skip for each thread (default 256,1024)", "LIST"),
    "sticky-rule": { ...stickyRule, placeholder: "LIST" },
  },
  Output: {
    json: toggle("Print one JSON object a line, one for each row"),
    csv: toggle("Print the rows as CSV"),
    plot: valued("Also draw the rows in this .svg or .png file; needs optional packages, which it names", "FILE"),
  },
  ...SHARD_FLAGS,
});

const paperCommand: Command = {
  usage: "paper [roads..]",
  summary: "Repeat every figure and table of the paper, and write the data, the plots and a page",
  positionals: {
    roads:
      "The road networks of the USA and of Germany, or other graphs in their place. A figure whose graph is not given is left out",
  },
  flags: {
    "The experiments": {
      size: valued(
        "small takes under ten minutes (the default), full is the paper's size and takes hours, and trial only checks that everything runs",
        "NAME",
      ),
      only: valued("Measure only these figures and tables, as in figure-5,table-1", "LIST"),
      threads: valued(`The thread counts to compare (default: ${DOUBLING_THREADS}, and at least to 4)`, "LIST"),
      "sticky-rule": stickyRule,
    },
    Output: {
      output: valued("Where the files go; the same command again resumes there (default paper-results)", "FOLDER"),
      redraw: toggle("Measure nothing, and make the plots and the page from the data in the folder"),
    },
  },
  examples: [
    ["bench paper USA-road-t.NY.gr.gz", "Repeat the paper at a small size"],
    ["bench paper usa.mqg ger.mqg --size full --output full", "Repeat it at its own size"],
  ],
  run: async (flags, terminal) => (await import("./bench/paper.js")).benchPaper(flags, terminal),
};

const throughputCommand: Command = {
  usage: "throughput",
  summary: "Measure how many random insertions and deletions a queue does in a second",
  flags: {
    "The workload": {
      ...WORKLOAD_FLAGS,
      seconds: valued("How long each run lasts (default 3)", "X"),
      repeat: valued("How many runs each row is the mean of (default 5)", "N"),
      ...SEED_FLAG,
    },
    ...sweepFlags(`${QUEUES_ALONE} (default heap,locked)`, DOUBLING_THREADS),
  },
  examples: [
    ["bench throughput --seconds 0.5 --repeat 1", "Take a quick look at the paper's settings"],
    ["bench throughput --stickiness 4 --buffer-size 0,16 --csv", "See what the buffers bring"],
  ],
  run: async (flags, terminal) => (await import("./bench/throughput.js")).benchThroughput(flags, terminal),
};

const qualityCommand: Command = {
  usage: "quality",
  summary:
    "Measure how far a queue strays from the exact order: how many smaller entries a deletion skips (rank error), and how often an entry is skipped (delay)",
  flags: {
    "The workload": {
      ...WORKLOAD_FLAGS,
      deletions: valued("How many deletions all threads make together (default 1e7; for fill-drain the prefill)", "N"),
      simulate: toggle("Let the threads take turns on one CPU, which gives the same figures on any machine"),
      ...SEED_FLAG,
    },
    ...sweepFlags(`${QUEUES_ALONE} (default heap)`, "the available CPUs; 64 with --simulate"),
  },
  examples: [
    ["bench quality --simulate --stickiness 1 --queue-factor 2,4", "Repeat two settings of the paper's Table 1"],
    ["bench quality --deletions 1e6 --plot quality.svg", "Draw the distributions on real threads"],
  ],
  run: async (flags, terminal) => (await import("./bench/quality.js")).benchQuality(flags, terminal),
};

const ssspCommand: Command = {
  usage: "sssp <graphs..>",
  summary: "Time the shortest-path search with each queue, beside Dijkstra's algorithm on one thread",
  positionals: { graphs: "Graph files, or generated graphs such as rhg:2^20" },
  flags: {
    "The workload": {
      source: SOURCE_FLAGS.source,
      sources: SOURCE_FLAGS.sources,
      "random-sources": SOURCE_FLAGS["random-sources"],
      repeat: valued("How many timed solves from each source a row is the median of (default 5)", "N"),
      seed: valued("Seeds the queues, the random sources and a generated graph (default 1)", "N"),
    },
    "The bucket search": { kernel, sweep },
    ...sweepFlags(`bucket, ${QUEUES_ALONE}, sequential (default sequential,bucket,heap)`, DOUBLING_THREADS),
    ...GRAPH_FLAGS,
  },
  examples: [
    ["bench sssp rhg:2^18 --threads 1,2 --plot sssp.svg", "Compare the queues on a generated graph"],
    [
      "bench sssp usa.mqg ger.mqg --random-sources 10 --shard 1/4 --results 1.jsonl",
      "Do the first of four parts of a comparison",
    ],
  ],
  run: async (flags, terminal) => (await import("./bench/sssp.js")).benchSssp(flags, terminal),
};

const plotCommand: Command = {
  usage: "plot <files..>",
  summary: "Draw the saved results of a bench command",
  positionals: { files: "JSON lines from --json, --results or mqsssp merge" },
  flags: { Output: { plot: { ...valued("The .svg or .png file to write", "FILE"), demandOption: true } } },
  examples: [["bench plot all.jsonl --plot all.svg", "Draw the rows of merged shards"]],
  run: async (flags, terminal) => (await import("./bench/plot.js")).benchPlot(flags, terminal),
};

const commands = [paperCommand, throughputCommand, qualityCommand, ssspCommand, plotCommand];

export const benchCommands: CommandGroup = {
  usage: "bench",
  summary: "Repeat the experiments of the MultiQueue paper",
  commands,
  examples: commands.map(({ examples }) => examples[0]),
};
