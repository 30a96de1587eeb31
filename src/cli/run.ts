import { checkInteger } from "../errors/check.js";
import type { Graph } from "../graph/graph.js";
import type { NodeId } from "../graph/ids/node-ids.js";
import type { Checkpoint } from "../shards/checkpoint.js";
import { graphFingerprint } from "../shards/shard.js";
import { solverSettings } from "../sssp/options.js";
import type { SolveResult } from "../sssp/result/result.js";
import type { Solver } from "../sssp/solver.js";
import { SearchEnds, type Stop } from "../sssp/stops.js";
import type { ThreadPool } from "../threads/pool.js";
import type { Command } from "./arguments/command.js";
import { requireDegrees } from "./arguments/inputs.js";
import { GRAPH_ARGUMENT, type OpenedGraph, openGraph } from "./arguments/open-graph.js";
import { STANDARD_OUTPUT, writeOutput } from "./arguments/output.js";
import { startCheckpoint } from "./arguments/shard-flags.js";
import { withSolver } from "./arguments/solver-flags.js";
import type { Problem } from "./arguments/sources.js";
import { entryOfFlag, isPlaceEntry, nameOf, placesInJob, stopsOf } from "./arguments/stops.js";
import type { Drawer } from "./run/map.js";
import { RUN_FLAGS, type RunPlan, readRunPlan } from "./run/plan.js";
import { rowOf, singleReport, tableEnd, tableLine, tableTop, widthOfNames } from "./run/report.js";
import { textsOf } from "./run/results.js";
import type { Terminal } from "./terminal/terminal.js";

const MOST_SOLVES = 10_000_000;

interface Stops {
  /** As they were listed. With `--nearest`, they are one solve together. */
  readonly sources: readonly Stop<NodeId>[];
  /** One for each source, or one for all, or none. */
  readonly routeTargets: readonly Stop<NodeId>[];
  /** Those of `--targets`. */
  readonly targets: readonly Stop<NodeId>[] | undefined;
}

interface Job extends Stops {
  readonly plan: RunPlan;
  readonly opened: OpenedGraph;
  readonly hasPlaces: boolean;
  /** Of the whole job, the repeats included. */
  readonly rowCount: number;
  readonly checkpoint: Checkpoint;
  readonly draw: Drawer | undefined;
}

/** Solves and reports this process's rows, and yields each problem's first result. */
async function* solveAll(job: Job, solver: Solver, terminal: Terminal): AsyncGenerator<SolveResult> {
  const { plan, opened, sources, routeTargets, targets, hasPlaces, rowCount, checkpoint, draw } = job;
  const { output, nearest, digits } = plan;
  const { todo } = checkpoint;
  if (todo.length === 0) return;
  const print = async (...lines: string[]): Promise<void> => {
    if (output?.path !== STANDARD_OUTPUT) await terminal.print(...lines);
  };
  const endsAt = (index: number): SearchEnds => {
    const at = Math.floor(index / plan.repeat);
    const target = routeTargets.at(at) ?? routeTargets.at(0);
    return new SearchEnds(opened.graph, nearest ? sources : [sources[at]], target ? [target] : targets, plan.reverse);
  };
  const queries = todo.map((index) => {
    const query = endsAt(index).query(plan.solve);
    // A picture shows all that can be reached, so its search does not stop at the targets.
    if (draw) return { ...query, targets: [] };
    // Copying all distances out of the workspace can take a third as long as finding them.
    return { ...query, targetsOnly: targets ? sources.length === 1 || !nearest : !output && routeTargets.length === 0 };
  });
  const width = Math.max(...[sources, routeTargets].map(widthOfNames));
  await solver.prepare(plan.reverse);
  const startedAt = performance.now();
  let done = 0;
  for await (const result of solver.searchEach(queries, { ...plan.solve, signal: terminal.signal })) {
    const index = todo[done++];
    const ends = endsAt(index);
    const target = targets ? undefined : ends.targets.at(0);
    const withPath = plan.target !== undefined;
    const row = rowOf(result.between(ends), opened.loadMs, { target, withPath, nearest, hasPlaces, digits });
    const recorded = checkpoint.record(index, { ...row });
    if (plan.json) await print(JSON.stringify(recorded));
    else if (rowCount === 1) await print(...singleReport(opened, row, hasPlaces));
    else await print(...(done === 1 ? tableTop(opened, row, width) : []), tableLine(row, width));
    terminal.showProgress({ stage: "solving", done, total: todo.length });
    const { graph } = opened;
    const ranOut =
      result.query.maxDistance === Infinity && (result.query.targets.length === 0 || row.distance === null);
    if (done === 1 && graph.isFromTable && ranOut && 3 * row.reached <= graph.nodeCount) {
      const hint = (await import("./run/reach-hint.js")).reachHint(graph, result.query.sources, row.reached);
      if (hint) terminal.notify(hint);
    }
    if (index % plan.repeat > 0) continue;
    await draw?.(result, target);
    yield result;
  }
  if (!plan.json && rowCount > 1) await print(...tableEnd(done, performance.now() - startedAt, plan.solve.verify));
}

/** An unknown id is found here, before anything is printed. */
async function findStops(
  graph: Graph,
  problems: readonly Problem[],
  plan: RunPlan,
  terminal: Terminal,
): Promise<Stops> {
  const [sources, ownTargets] = [problems.map(({ source }) => source), problems.flatMap(({ target }) => target ?? [])];
  const isShared = ownTargets.every((target) => target === ownTargets[0]);
  return {
    sources: await stopsOf(graph, sources, plan, terminal),
    routeTargets: await stopsOf(graph, isShared ? ownTargets.slice(0, 1) : ownTargets, plan, terminal),
    targets: plan.targetsOn && (await stopsOf(graph, plan.targetsOn(graph), plan, terminal)),
  };
}

/** All that the rows depend on. Stored jobs are known by it, so what a command line does not ask for adds nothing. */
function describeJob(graph: Graph, problems: readonly Problem[], stops: Stops, plan: RunPlan): unknown {
  // Shards may run on machines of different sizes, and with different builds of the search.
  const tuning = {
    ...solverSettings(graph, { ...plan.solver, threads: 1, kernel: undefined, index: undefined }),
    inline: false,
  };
  const modes = (["nearest", "reverse"] as const).filter((mode) => plan[mode]);
  const named = problems.map(({ source, target }) => ({ target: target && nameOf(target), source: nameOf(source) }));
  const places = placesInJob([problems[0].source, problems[0].target], [...stops.sources, ...stops.routeTargets]);
  const digits = plan.digits === undefined ? [] : [plan.digits];
  return ["run", graphFingerprint(graph), named, tuning, plan.solve, ...modes, ...places, ...digits];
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
    [
      "run graphs/sample.osm --source 9.52,47.14 --areas 60,120 --output a.geojson",
      "Outline what a car reaches in 1 and 2 minutes",
    ],
    ["run usa.mqg --sources usa.ss --shard 2/8 --results 2.jsonl", "Do the second of eight parts of a list of sources"],
    ["run rhg:2^20 --queue heap --stickiness 8 --json", "Try the MultiQueue of heaps that the paper describes"],
  ],
  async run(flags, terminal) {
    const plan = await readRunPlan(flags, terminal);
    const { output, nearest } = plan;
    const opened = await openGraph(flags.required("graph"), flags, terminal, plan.solver);
    const { graph } = opened;
    if (output?.format === "geojson") requireDegrees(graph, flags);
    const target = plan.target === undefined ? undefined : entryOfFlag(graph, "target", plan.target);
    const problems = plan.problemsOn(graph).map((problem) => ({ target, ...problem }));
    const stops = await findStops(graph, problems, plan, terminal);
    const solves = (nearest ? 1 : problems.length) * plan.repeat;
    const rowCount = checkInteger("the sources times --repeat", solves, 1, MOST_SOLVES);
    const checkpoint = await startCheckpoint(
      rowCount,
      () => describeJob(graph, problems, stops, plan),
      plan.checkpoint,
      terminal,
    );
    const hasPlaces = [problems[0].source, problems[0].target].some(isPlaceEntry);
    const job = { plan, opened, ...stops, hasPlaces, rowCount, checkpoint, draw: await plan.map?.(graph) };
    let pool = (): ThreadPool | undefined => undefined;
    const results = withSolver(graph, plan, checkpoint.todo.length, (solver) => {
      pool = () => solver.jointPool(plan.reverse);
      return solveAll(job, solver, terminal);
    });
    if (!output) for await (const _result of results);
    else {
      const layout = { graph, targets: stops.targets, withSource: plan.hasSourceList, withNearest: nearest };
      await writeOutput(
        output.path,
        textsOf(results, output, layout, () => pool()),
        terminal,
      );
    }
  },
};
