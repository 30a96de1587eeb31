import { MqssspError } from "../errors/errors.js";
import { quote } from "../errors/text.js";
import type { Graph } from "../graph/graph.js";
import type { NodeId } from "../graph/ids/node-ids.js";
import { bytesPerEntry } from "../queue/concurrent-queue.js";
import type { SolverOptions } from "../sssp/options.js";
import type { SolveResult, SolveStats } from "../sssp/result/result.js";
import { hasKernel } from "../sssp/search/methods.js";
import { createSolver, type Solver } from "../sssp/solver.js";
import { searchBytes } from "../sssp/workspace/workspace.js";
import type { JobOptions } from "../threads/progress.js";
import { type Machine, thisMachine } from "./measuring/machine.js";
import { rounded, spreadOf, sum } from "./measuring/statistics.js";
import { canTakeTurns, groupsOf, turnsOf } from "./measuring/turns.js";
import { type Cell, commonSettings, distinctCells, keyOf, optionalSettings, settle } from "./sweep.js";

export interface SsspPlan {
  readonly graph: Graph;
  readonly loadMs: number;
  /** At least one. */
  readonly sources: readonly NodeId[];
  readonly repeat: number;
  /** For the bucket search. */
  readonly search: Pick<SolverOptions, "kernel" | "sweep">;
}

type SharedWithRun = "prepareMs" | "solveMs" | "reached" | "extracted" | "stale" | "maxDistance" | "checksum";

/**
 * A round solves from every source, and its times and counts are the means of these solves. `solveMs`, `extracted` and
 * `stale` are medians over the rounds, as are the two figures of the sequential baseline.
 */
export interface SsspRow extends Cell, Machine, Pick<SolveStats, SharedWithRun> {
  readonly bench: "sssp";
  readonly graph: string;
  readonly nodes: number;
  readonly arcs: number;
  /** The first source, to which `maxDistance` and `checksum` belong. */
  readonly source: string;
  readonly repeat: number;
  readonly loadMs: number;
  readonly minSolveMs: number;
  readonly maxSolveMs: number;
  readonly sequentialMs: number;
  readonly sequentialExtracted: number;
  readonly speedUp: number;
  /** 0.05 means 5 % more nodes were extracted or swept than reached. */
  readonly extraWork: number;
  readonly verified: true;
  readonly relaxation: number;
  /** The median of the same queue on one thread. This and the rest may be absent from rows of older releases. */
  readonly oneThreadMs?: number;
  readonly selfSpeedUp?: number;
  readonly kernel?: SolveStats["kernel"];
  /** Whether the search was allowed to sweep. */
  readonly sweep?: boolean;
  readonly swept?: number;
  /** How many there were. */
  readonly sources?: number;
}

/** The first solve has V8 compile the kernels, and the second lets it finish. */
const WARM_UP_ROUNDS = 2;

/** A cell's 0 means that it has no such setting, except for a heap's buffers, where it is the setting. */
function optionsOf({ queue, queueFactor, stickiness, mergeSize, ...rest }: Cell, plan: SsspPlan): SolverOptions {
  return {
    ...rest,
    ...(hasKernel(queue) && plan.search),
    queue,
    ...(queueFactor > 0 && { queueFactor, stickiness }),
    ...(mergeSize > 0 && { mergeSize }),
  };
}

export function requireSameDistances(result: SolveResult, proven: SolveResult): void {
  const { graph, stats } = result;
  for (let node = 0; node < graph.nodeCount; node++) {
    if (result.distanceAt(node) === proven.distanceAt(node)) continue;
    const claim = `the ${stats.queue} queue gave node ${quote(graph.idAt(node))} distance ${result.distanceAt(node)}`;
    const message = `verification failed on ${graph.name}: ${claim}, not ${proven.distanceAt(node)}`;
    throw new MqssspError("VERIFICATION_FAILED", message);
  }
}

const AVERAGED = ["solveMs", "reached", "extracted", "stale", "swept"] as const;

/** A round's figures so far, with those of one more solve, which is the `count`th. */
function withSolve(round: SolveStats | undefined, stats: SolveStats, count: number): SolveStats {
  if (!round) return stats;
  const means = AVERAGED.map((name) => [name, round[name] + (stats[name] - round[name]) / count]);
  return { ...round, ...Object.fromEntries(means) };
}

/** Each cell's timed rounds. A source's first result is proved right, and every other must equal it. */
async function solveInRounds(cells: readonly Cell[], plan: SsspPlan, job: JobOptions): Promise<SolveStats[][]> {
  const { graph, sources, repeat } = plan;
  const { signal, onProgress } = job;
  const solvers: Solver[] = [];
  const samples = cells.map((): SolveStats[] => []);
  try {
    for (const cell of cells) {
      signal?.throwIfAborted();
      solvers.push(await createSolver(graph.with({ hierarchy: undefined }), optionsOf(cell, plan)));
    }
    const total = cells.length * (WARM_UP_ROUNDS + sources.length * repeat);
    let done = 0;
    // One source after another, so that only one proven result is kept.
    for (const [place, source] of sources.entries()) {
      const warmUps = place === 0 ? WARM_UP_ROUNDS : 0;
      let proven: SolveResult | undefined;
      for (const { round, index } of turnsOf(cells.length, warmUps + repeat)) {
        onProgress?.({ stage: `solving ${graph.name}`, done: done++, total });
        const result = await solvers[index].solve(source, { signal, verify: proven === undefined });
        proven ??= result;
        requireSameDistances(result, proven);
        const timed = round - warmUps;
        if (timed >= 0) samples[index][timed] = withSolve(samples[index][timed], result.stats, place + 1);
      }
    }
    return samples;
  } finally {
    await Promise.all(solvers.map((solver) => solver.close()));
  }
}

const medianOf = (solves: readonly SolveStats[], figure: "solveMs" | "extracted" | "stale"): number =>
  spreadOf(solves.map((stats) => stats[figure])).median;

const sequentialFor = ({ seed }: Cell): Cell => settle({ queue: "sequential", seed });
const onOneThread = (cell: Cell): Cell => ({ ...cell, threads: 1 });

function summarise(cell: Cell, plan: SsspPlan, solvesOf: (cell: Cell) => SolveStats[]): SsspRow {
  const [solves, baseline, alone] = [cell, sequentialFor(cell), onOneThread(cell)].map(solvesOf);
  const { prepareMs, maxDistance, checksum, kernel } = solves[0];
  const reached = Math.round(solves[0].reached);
  const time = spreadOf(solves.map((stats) => stats.solveMs));
  const extracted = Math.round(medianOf(solves, "extracted"));
  // One median for the sum: two could come from different solves, and add up to fewer nodes than were reached.
  const relaxed = Math.round(spreadOf(solves.map((stats) => stats.extracted + stats.swept)).median);
  const sequentialMs = medianOf(baseline, "solveMs");
  const sequentialExtracted = Math.round(medianOf(baseline, "extracted"));
  const oneThreadMs = medianOf(alone, "solveMs");
  const { relaxation, stickyRule } = optionalSettings(cell);
  return {
    bench: "sssp",
    graph: plan.graph.name,
    nodes: plan.graph.nodeCount,
    arcs: plan.graph.arcCount,
    source: String(plan.sources[0]),
    ...commonSettings(cell),
    repeat: plan.repeat,
    loadMs: rounded(plan.loadMs),
    prepareMs: rounded(prepareMs),
    solveMs: rounded(time.median),
    minSolveMs: rounded(time.least),
    maxSolveMs: rounded(time.most),
    sequentialMs: rounded(sequentialMs),
    speedUp: rounded(sequentialMs / time.median),
    reached,
    extracted,
    stale: Math.round(medianOf(solves, "stale")),
    sequentialExtracted,
    extraWork: rounded(relaxed / reached - 1),
    maxDistance,
    checksum,
    verified: true,
    ...thisMachine(),
    relaxation,
    oneThreadMs: rounded(oneThreadMs),
    selfSpeedUp: rounded(oneThreadMs / time.median),
    kernel,
    sweep: hasKernel(cell.queue) && plan.search.sweep !== false,
    swept: relaxed - extracted,
    stickyRule,
    sources: plan.sources.length,
  };
}

/** The cells, and those that their speed-ups are measured against. */
const withBaselines = (cells: readonly Cell[]): Cell[] =>
  distinctCells(cells.flatMap((cell) => [sequentialFor(cell), onOneThread(cell), cell]));

/** A queue has room for about as many entries as there are nodes. */
function bytesFor(cells: readonly Cell[], { csr, nodeCount }: Graph): number {
  const entryBytes = sum(cells.map(({ queue }) => (queue === "sequential" ? 0 : bytesPerEntry(queue))));
  return searchBytes(csr.memory, cells.length) + entryBytes * nodeCount;
}

/**
 * Yields a row for each cell, in their order. The cells take turns in groups, each group with baselines of its own, so
 * that a ratio never compares two machines or two phases of one.
 */
export async function* measureSssp(cells: readonly Cell[], plan: SsspPlan, job: JobOptions): AsyncGenerator<SsspRow> {
  const fits = (running: Cell[]): boolean => canTakeTurns(running, bytesFor(running, plan.graph));
  for (const group of groupsOf(cells, (some) => fits(withBaselines(some)))) {
    const running = withBaselines(group);
    const solves = await solveInRounds(running, plan, job);
    const solvesOf = (cell: Cell): SolveStats[] => solves[running.findIndex((other) => keyOf(other) === keyOf(cell))];
    yield* group.map((cell) => summarise(cell, plan, solvesOf));
  }
}
