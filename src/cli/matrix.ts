import { optionError } from "../errors/check.js";
import { counted, rounded } from "../errors/text.js";
import type { Graph } from "../graph/graph.js";
import { type MatrixRow, matrixTable, storedRow } from "../report/matrix-table.js";
import { inChunks } from "../report/table-format.js";
import { graphFingerprint } from "../shards/shard.js";
import { isBetterBackwards } from "../sssp/questions/matrix.js";
import { locationsOf } from "../sssp/stops.js";
import type { Command } from "./arguments/command.js";
import { type Flags, toggle, valued } from "./arguments/flags.js";
import { jobWithIndexHint } from "./arguments/index-hint.js";
import { inputsOf, noticeIfEmpty, readList } from "./arguments/inputs.js";
import { GRAPH_ARGUMENT, GRAPH_FLAGS, openGraph } from "./arguments/open-graph.js";
import { JSON_FLAG, outputFlags, readOutputFlags, TABLE_FORMATS, writeOutput } from "./arguments/output.js";
import { readShardFlags, SHARD_FLAGS, startCheckpoint } from "./arguments/shard-flags.js";
import { readSearchPlan, SEARCH_FLAGS, SOLVER_FLAGS, withSolver } from "./arguments/solver-flags.js";
import { type Entry, placesInJob, stopsOf } from "./arguments/stops.js";
import type { Terminal } from "./terminal/terminal.js";

/** Reads the lists before the graph is loaded, and returns the function that gives their entries on that graph. */
async function prepareLists(flags: Flags, terminal: Terminal): Promise<(graph: Graph) => [Entry[], Entry[]]> {
  const [sourceFile, targetFile] = [flags.text("sources"), flags.text("targets")];
  if (sourceFile === undefined) throw optionError("matrix needs --sources, a file that lists nodes or places");
  const sourceList = await readList(sourceFile, flags, terminal);
  const targetList = targetFile === undefined ? undefined : await readList(targetFile, flags, terminal);
  return (graph) => {
    const sources = noticeIfEmpty(sourceList, sourceList.nodes(graph, "source"), terminal);
    return [sources, targetList ? noticeIfEmpty(targetList, targetList.nodes(graph, "target"), terminal) : sources];
  };
}

async function readMatrixPlan(flags: Flags, terminal: Terminal) {
  const inputs = inputsOf(flags, "sources", "targets");
  const wide = flags.isOn("wide") ?? false;
  // Rows that a rerun skips would be missing from the table.
  flags.refuseTogether("results", "output");
  const output = await readOutputFlags(flags, TABLE_FORMATS, inputs);
  if (wide && output.format === "jsonl") throw optionError("--wide is for CSV and TSV; JSON has a line for each pair");
  return {
    ...readSearchPlan(flags, terminal),
    ...{ wide, output },
    checkpoint: await readShardFlags(flags, inputs),
    listsOn: await prepareLists(flags, terminal),
  };
}

export const matrixCommand: Command = {
  usage: "matrix <graph>",
  summary: "Make a table of the distances from many sources to many targets",
  positionals: { graph: GRAPH_ARGUMENT },
  flags: {
    "What to solve": {
      sources: valued(
        "The nodes or places to start from: one id a line, a table, or a DIMACS .ss file (required)",
        "FILE",
      ),
      targets: valued("Those to go to, in the same form (default: the sources)", "FILE"),
      ...SEARCH_FLAGS,
    },
    Output: {
      wide: toggle("Give each source one row with a column for each target, instead of a row for each pair"),
      ...outputFlags("the table", TABLE_FORMATS),
      ...JSON_FLAG,
    },
    ...SOLVER_FLAGS,
    ...SHARD_FLAGS,
    ...GRAPH_FLAGS,
  },
  common: ["sources", "targets", "wide", "output", "weight", "undirected", "max-distance"],
  examples: [
    [
      "matrix graphs/sample.osm --sources graphs/sample-shops.csv --targets graphs/sample-homes.csv",
      "Print the driving times between places",
    ],
    ["matrix roads.csv --sources towns.txt --wide", "Print the distances between all towns, as in a road atlas"],
    ["matrix usa.mqg --sources homes.csv --targets clinics.csv --output trips.csv.gz", "Write a row for each pair"],
    [
      "matrix usa.mqg --sources towns.txt --shard 2/8 --results 2.jsonl",
      "Do the second of eight parts, for mqsssp merge to join",
    ],
  ],
  async run(flags, terminal) {
    const plan = await readMatrixPlan(flags, terminal);
    const { graph } = await openGraph(flags.required("graph"), flags, terminal, plan.solver);
    const [sourceList, targetList] = plan.listsOn(graph);
    const starts = await stopsOf(graph, sourceList, plan, terminal);
    const ends = targetList === sourceList ? starts : await stopsOf(graph, targetList, plan, terminal);
    const [sources, targets] = [starts, ends].map((stops) => stops.map(({ label }) => label));
    const { wide, output } = plan;
    const { digits } = output;
    const describeJob = (): unknown => [
      ...["matrix", graphFingerprint(graph), sources, targets, wide, plan.solve],
      ...placesInJob([sourceList[0], targetList[0]], [...starts, ...ends]),
      ...(digits === undefined ? [] : [digits]),
    ];
    const checkpoint = await startCheckpoint(sources.length, describeJob, plan.checkpoint, terminal);
    const { todo } = checkpoint;
    const [from, to] = [starts, ends].map(locationsOf);
    // The whole job decides the direction, since sums of fractions depend on their order.
    const question = { sources: todo.map((index) => from[index]), targets: to, reverse: isBetterBackwards(from, to) };
    const found = withSolver(graph, plan, question.reverse ? to.length : todo.length, (solver) =>
      solver.matrixRows(question, { ...plan.solve, ...jobWithIndexHint(graph, plan, terminal) }),
    );
    async function* rows(): AsyncGenerator<MatrixRow & { index: number }> {
      let done = 0;
      for await (const exact of found) {
        const distances = digits === undefined ? exact : exact.map((distance) => rounded(distance, digits));
        yield { index: todo[done], source: sources[todo[done++]], distances };
      }
    }

    const { shard, results } = plan.checkpoint;
    const printsForMerge = shard !== undefined && flags.isOn("json") && !flags.has("output");
    if (results === undefined && !printsForMerge) {
      if (shard) terminal.notify("this table has only the shard's sources; for rows that merge joins, give --results");
      return writeOutput(
        output.path,
        inChunks(matrixTable(rows(), { format: output.format, targets, wide })),
        terminal,
      );
    }
    for await (const { index, ...row } of rows()) {
      const recorded = checkpoint.record(index, storedRow(row, index === 0 ? { targets, wide } : undefined));
      if (flags.isOn("json")) await terminal.print(JSON.stringify(recorded));
    }
    if (results) terminal.notify(`added ${counted(todo.length, "source")} to ${results}; mqsssp merge makes the table`);
  },
};
