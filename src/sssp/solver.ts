import { checkOptions, optionError } from "../errors/check.js";
import { formatCount } from "../errors/text.js";
import { type Graph, requireGraph } from "../graph/graph.js";
import type { NodeId } from "../graph/ids/node-ids.js";
import { requireMemory } from "../threads/memory.js";
import {
  MATRIX_OPTION_TYPES,
  type MatrixOptions,
  SOLVE_OPTION_TYPES,
  type SolveManyOptions,
  type SolveOptions,
  type SolverOptions,
  type SolverSettings,
  type SourceQuery,
  solverSettings,
} from "./options.js";
import { checkList, nodeOf, type Query, queryOf } from "./query.js";
import { isBetterBackwards, type MatrixQuestion, matrixRows } from "./questions/matrix.js";
import { findRoutes, type Pairs, type Route, type RouteOptions } from "./questions/routes.js";
import { DistanceMatrix } from "./result/distance-matrix.js";
import type { SolveResult } from "./result/result.js";
import { closedError, type ScheduleOptions, Scheduler } from "./scheduler.js";
import { methodNameOf } from "./search/method.js";
import { METHODS } from "./search/methods.js";

/**
 * Warm threads and reusable memory for searches on one graph. Calls may overlap. The public methods check their ids and
 * options, and hand node indices to the internal ones, which the command calls too.
 */
export class Solver {
  private readonly graph: Graph;
  private readonly scheduler: Scheduler;
  private isClosed = false;

  private constructor(scheduler: Scheduler) {
    this.graph = scheduler.graph;
    this.scheduler = scheduler;
  }

  /** @internal It starts no thread yet. */
  static async create(graph: Graph, settings: SolverSettings): Promise<Solver> {
    return new Solver(new Scheduler(graph, settings, await METHODS[methodNameOf(settings.queue)]()));
  }

  async solve(source: NodeId, options: SolveOptions = {}): Promise<SolveResult> {
    checkOptions(options, SOLVE_OPTION_TYPES);
    return this.search(queryOf(this.graph, [source], options), options.signal);
  }

  /** One search from all the sources at once. Each node gets the distance and the path from the nearest. */
  async nearest(sources: Iterable<NodeId>, options: SolveOptions = {}): Promise<SolveResult> {
    checkOptions(options, SOLVE_OPTION_TYPES);
    const listed = checkList("sources", sources);
    if (listed.length === 0) throw optionError("nearest needs at least one source");
    return this.search(queryOf(this.graph, listed, options), options.signal);
  }

  /** Yields one result for each source, in their order. Every id is checked before the first search starts. */
  async *solveMany(sources: Iterable<SourceQuery>, options: SolveManyOptions = {}): AsyncGenerator<SolveResult, void> {
    checkOptions(options, { ...SOLVE_OPTION_TYPES, parallel: "string" });
    const queries = checkList("sources", sources).map((entry) => {
      const ends = typeof entry === "object" && entry ? entry : { source: entry };
      checkOptions(ends, { source: SOLVE_OPTION_TYPES.target, target: SOLVE_OPTION_TYPES.target });
      const { source, target = options.target } = ends;
      return queryOf(this.graph, [source], { ...options, target });
    });
    yield* this.searchEach(queries, options);
  }

  /** The distance from each source to each target. Without `targets`, they are the sources. */
  async matrix(
    sources: Iterable<NodeId>,
    targets?: Iterable<NodeId>,
    options: MatrixOptions = {},
  ): Promise<DistanceMatrix> {
    checkOptions(options, MATRIX_OPTION_TYPES);
    const { graph } = this;
    const from = checkList("sources", sources).map((id) => nodeOf(graph, "source", id));
    const to = targets === undefined ? from : checkList("targets", targets).map((id) => nodeOf(graph, "target", id));
    requireMemory(
      8 * from.length * to.length,
      `a table of ${formatCount(from.length)} × ${formatCount(to.length)} distances`,
    );
    const values = new Float64Array(from.length * to.length);
    const question = { sources: from, targets: to, reverse: isBetterBackwards(from, to) };
    let row = 0;
    for await (const distances of this.matrixRows(question, options)) values.set(distances, to.length * row++);
    const idsOf = (nodes: number[]): NodeId[] => nodes.map((node) => graph.idAt(node));
    return new DistanceMatrix(idsOf(from), idsOf(to), values);
  }

  /** Lets the searches already asked for finish, and ends the threads. Later calls to solve are errors. */
  close(): Promise<void> {
    this.isClosed = true;
    return this.scheduler.close();
  }

  /** @internal Starts the threads ahead of the first search. */
  prepare(reverse: boolean): Promise<void> {
    return this.scheduler.prepare(reverse);
  }

  /** @internal */
  async search(query: Query, signal?: AbortSignal): Promise<SolveResult> {
    if (this.isClosed) throw closedError();
    return this.scheduler.search(query, signal);
  }

  /** @internal */
  searchEach(queries: readonly Query[], options: ScheduleOptions): AsyncGenerator<SolveResult, void> {
    return this.accept(this.scheduler.searchEach(queries, options));
  }

  /** @internal */
  matrixRows(question: MatrixQuestion, options: MatrixOptions): AsyncGenerator<Float64Array, void> {
    return this.accept(matrixRows(this.scheduler, question, options));
  }

  /** @internal */
  routes(pairs: Pairs, options: RouteOptions): AsyncGenerator<Route, void> {
    return this.accept(findRoutes(this.scheduler, pairs, options));
  }

  /** A call that takes many searches. */
  private async *accept<Item>(items: AsyncIterable<Item>): AsyncGenerator<Item, void> {
    if (this.isClosed) throw closedError();
    yield* items;
  }
}

/** Starts the threads and readies them for searches on `graph`. Idle threads do not keep the process alive. */
export async function createSolver(graph: Graph, options: SolverOptions = {}): Promise<Solver> {
  requireGraph("createSolver", graph);
  const solver = await Solver.create(graph, solverSettings(graph, options));
  try {
    await solver.prepare(false);
    return solver;
  } catch (error) {
    await solver.close();
    throw error;
  }
}
