import { checkInteger } from "../errors/check.js";
import type { Graph } from "../graph/graph.js";
import type { TableLayout } from "../report/distance-table.js";
import type { Checkpoint } from "../shards/checkpoint.js";
import { graphFingerprint } from "../shards/shard.js";
import { solverSettings } from "../sssp/options.js";
import { queryOf } from "../sssp/query.js";
import type { SolveResult } from "../sssp/result/result.js";
import type { Solver } from "../sssp/solver.js";
import type { Command } from "./arguments/command.js";
import { GRAPH_ARGUMENT, type OpenedGraph, openGraph } from "./arguments/open-graph.js";
import { STANDARD_OUTPUT, writeOutput } from "./arguments/output.js";
import { startCheckpoint } from "./arguments/shard-flags.js";
import { withSolver } from "./arguments/solver-flags.js";
import type { Problem } from "./arguments/sources.js";
import type { Drawer } from "./run/map.js";
import { RUN_FLAGS, type RunPlan, readRunPlan } from "./run/plan.js";
import { rowOf, singleReport, tableEnd, tableLine, tableTop } from "./run/report.js";
import type { Terminal } from "./terminal/terminal.js";

const MOST_SOLVES = 10_000_000;

interface Job {
  readonly plan: RunPlan;
  readonly opened: OpenedGraph;
  /** As they were listed. With `--nearest`, they are one solve together. */
  readonly problems: readonly Problem[];
  /** Of the whole job, the repeats included. */
  readonly rowCount: number;
  readonly checkpoint: Checkpoint;
  readonly draw: Drawer | undefined;
}

/** Solves and reports this process's rows, and yields each problem's first result. */
async function* solveAll(job: Job, solver: Solver, terminal: Terminal): AsyncGenerator<SolveResult> {
  const { plan, opened, problems, rowCount, checkpoint, draw } = job;
  const { todo } = checkpoint;
  if (todo.length === 0) return;
  const print = async (...lines: string[]): Promise<void> => {
    if (plan.table?.path !== STANDARD_OUTPUT) await terminal.print(...lines);
  };
  const problemAt = (index: number): Problem => problems[Math.floor(index / plan.repeat)];
  // Copying all distances out of the workspace can take a third as long as finding them.
  const isSummaryEnough = !plan.table && !draw;
  const queries = todo.map((index) => {
    const sources = (plan.nearest ? problems : [problemAt(index)]).map(({ source }) => source);
    // A map shows the whole network, so its search does not stop at the target.
    const target = draw ? undefined : problemAt(index).target;
    const query = queryOf(opened.graph, sources, { ...plan.solve, target, reverse: plan.reverse });
    return { ...query, targetsOnly: isSummaryEnough && target === undefined };
  });
  await solver.prepare(plan.reverse);
  const startedAt = performance.now();
  let done = 0;
  for await (const result of solver.searchEach(queries, { ...plan.solve, signal: terminal.signal })) {
    const index = todo[done++];
    const { target } = problemAt(index);
    const row = rowOf(result, opened.loadMs, { target, withPath: plan.target !== undefined, nearest: plan.nearest });
    const recorded = checkpoint.record(index, { ...row });
    if (plan.json) await print(JSON.stringify(recorded));
    else if (rowCount === 1) await print(...singleReport(opened, row));
    else await print(...(done === 1 ? tableTop(opened, row) : []), tableLine(row));
    terminal.showProgress({ stage: "solving", done, total: todo.length });
    if (index % plan.repeat > 0) continue;
    await draw?.(result, target);
    yield result;
  }
  if (!plan.json && rowCount > 1) await print(...tableEnd(done, performance.now() - startedAt, plan.solve.verify));
}

async function* tableOf(results: AsyncIterable<SolveResult>, layout: TableLayout): AsyncGenerator<string> {
  const { tableHeader, tableRows } = await import("../report/distance-table.js");
  yield tableHeader(layout);
  for await (const result of results) yield* tableRows(result, layout);
}

/** All that the rows depend on. Stored jobs are known by it, so what a command line does not ask for adds nothing. */
function describeJob(graph: Graph, problems: readonly Problem[], plan: RunPlan): unknown {
  // Shards may run on machines of different sizes, and with different builds of the search.
  const tuning = { ...solverSettings(graph, { ...plan.solver, threads: 1, kernel: undefined }), inline: false };
  const modes = (["nearest", "reverse"] as const).filter((mode) => plan[mode]);
  return ["run", graphFingerprint(graph), problems, tuning, plan.solve, ...modes];
}

export const runCommand: Command = {
  usage: "run <graph>",
  summary: "Find the shortest paths from one source, or from each of many",
  positionals: { graph: GRAPH_ARGUMENT },
  flags: RUN_FLAGS,
  common: ["source", "target", "weight", "undirected", "output", "threads", "json", "verify"],
  examples: [
    ["run USA-road-t.NY.gr.gz --threads 2 --verify", "Solve from the first node, and check the result"],
    ["run roads.csv --weight minutes --source Paris --target Lyon", "Find a route"],
    ["run usa.mqg --source 500 --output distances.csv", "Write a table of distances and parents"],
    ["run roads.csv --sources depots.csv --nearest --output areas.csv", "Give each node its nearest depot"],
    ["run usa.mqg --sources usa.ss --shard 2/8 --results 2.jsonl", "Do the second of eight parts of a list of sources"],
    ["run rhg:2^20 --queue heap --stickiness 8 --json", "Try the MultiQueue of heaps that the paper describes"],
  ],
  async run(flags, terminal) {
    const plan = await readRunPlan(flags, terminal);
    const { table, target, nearest } = plan;
    const opened = await openGraph(flags.required("graph"), flags, terminal, plan.solver);
    const { graph } = opened;
    const problems = plan.problemsOn(graph).map((problem) => ({ target, ...problem }));
    // An unknown id is found before anything is printed.
    for (const id of [problems[0].source, target]) if (id !== undefined) graph.indexOf(id);
    const solves = (nearest ? 1 : problems.length) * plan.repeat;
    const rowCount = checkInteger("the sources times --repeat", solves, 1, MOST_SOLVES);
    const checkpoint = await startCheckpoint(
      rowCount,
      () => describeJob(graph, problems, plan),
      plan.checkpoint,
      terminal,
    );
    const job = { plan, opened, problems, rowCount, checkpoint, draw: await plan.map?.(graph) };
    const results = withSolver(graph, plan, checkpoint.todo.length, (solver) => solveAll(job, solver, terminal));
    if (!table) for await (const _result of results);
    else {
      const layout = { format: table.format, withSource: plan.hasSourceList, withNearest: nearest };
      await writeOutput(table.path, tableOf(results, layout), terminal);
    }
  },
};
