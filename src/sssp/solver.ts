import { checkOptions, optionError } from "../errors/check.js";
import { formatCount } from "../errors/text.js";
import { type Graph, requireGraph } from "../graph/graph.js";
import type { NodeId } from "../graph/ids/node-ids.js";
import type { Location, Place } from "../places/location.js";
import type { Trip } from "../places/trip.js";
import { requireMemory } from "../threads/memory.js";
import type { ThreadPool } from "../threads/pool.js";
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
import { checkList, type Query } from "./query.js";
import { type Between, endpointsOf, rowsBetween, tripBetween } from "./questions/between-locations.js";
import { isBetterBackwards, type MatrixQuestion, matrixRows } from "./questions/matrix.js";
import type { RouteOptions } from "./questions/routes.js";
import { type Strategy, strategyFor } from "./questions/strategy.js";
import { DistanceMatrix } from "./result/distance-matrix.js";
import type { SolveResult } from "./result/result.js";
import { describeTrip, type Route } from "./result/route.js";
import { closedError, type ScheduleOptions, type Scheduler } from "./scheduler.js";
import { isPlace, locationsOf, SearchEnds, type Stop, type StopFinder, stopFinder } from "./stops.js";

// For `await using`, also in a project whose libraries of types do not have it.
declare global {
  interface SymbolConstructor {
    readonly asyncDispose: unique symbol;
  }
}

/** The places among the types of some nodes and places. */
export type PlacesAmong<Ends> = Extract<Ends, Place>;

/**
 * Warm threads and reusable memory for searches on one graph. Calls may overlap. The public methods check their ids and
 * options, and hand node indices to the internal ones, which the command calls too.
 */
export class Solver {
  private readonly graph: Graph;
  private readonly strategy: Strategy;
  private readonly scheduler: Scheduler;
  private readonly findStops: StopFinder;
  private isClosed = false;
  private callsUnderWay = 0;
  private readonly ended: Promise<void>;
  private endThreads!: () => void;

  private constructor(strategy: Strategy, findStops: StopFinder) {
    this.graph = strategy.scheduler.graph;
    this.strategy = strategy;
    this.scheduler = strategy.scheduler;
    this.findStops = findStops;
    this.ended = new Promise((resolve) => {
      let closing: Promise<void> | undefined;
      this.endThreads = () => {
        closing ??= strategy.close();
        resolve(closing);
      };
    });
  }

  /** @internal It starts no thread yet. */
  static async create(graph: Graph, settings: SolverSettings): Promise<Solver> {
    return new Solver(await strategyFor(graph, settings), await stopFinder(graph, settings.snapWithin));
  }

  async solve<Source extends NodeId | Place, Target extends NodeId | Place = NodeId>(
    source: Source,
    options: SolveOptions<Target> = {},
  ): Promise<SolveResult<PlacesAmong<Source | Target>>> {
    return this.nearest([source], options);
  }

  /** One search from all the sources at once. Each node gets the distance and the path from the nearest. */
  async nearest<Source extends NodeId | Place, Target extends NodeId | Place = NodeId>(
    sources: Iterable<Source>,
    options: SolveOptions<Target> = {},
  ): Promise<SolveResult<PlacesAmong<Source | Target>>> {
    checkOptions(options, SOLVE_OPTION_TYPES);
    const stops = this.findStops("source", checkList("sources", sources));
    if (stops.length === 0) throw optionError("nearest needs at least one source");
    const ends = this.endsOf(stops, options.target, options.reverse);
    return (await this.search(ends.query(options), options.signal)).between(ends, this.findStops);
  }

  /** Yields one result for each source, in their order. Every id is checked before the first search starts. */
  solveMany(sources: Iterable<SourceQuery>, options?: SolveManyOptions): AsyncGenerator<SolveResult, void>;
  solveMany<Given extends Place>(
    sources: Iterable<SourceQuery<Given>>,
    options?: SolveManyOptions<NodeId | Given>,
  ): AsyncGenerator<SolveResult<Given>, void>;
  async *solveMany(sources: Iterable<SourceQuery<Place>>, options: SolveManyOptions<NodeId | Place> = {}) {
    checkOptions(options, { ...SOLVE_OPTION_TYPES, parallel: "string" });
    const pairs = checkList("sources", sources).map((entry) => {
      const pair = typeof entry === "object" && entry && !isPlace(entry) ? entry : { source: entry as NodeId | Place };
      checkOptions(pair, { source: SOLVE_OPTION_TYPES.target, target: SOLVE_OPTION_TYPES.target });
      return pair as { source: NodeId | Place; target?: NodeId | Place };
    });
    const stops = this.findStops(
      "source",
      pairs.map(({ source }) => source),
    );
    const endsAt = (at: number): SearchEnds =>
      this.endsOf([stops[at]], pairs[at].target ?? options.target, options.reverse);
    let done = 0;
    for await (const result of this.searchEach(
      pairs.map((_, at) => endsAt(at).query(options)),
      options,
    )) {
      yield result.between(endsAt(done++), this.findStops);
    }
  }

  /** The shortest way from one node or place to another. Routes that overlap run side by side, a thread each. */
  async route(
    source: NodeId | Place,
    target: NodeId | Place,
    options: Pick<SolveOptions, "signal"> = {},
  ): Promise<Route> {
    checkOptions(options, { signal: "signal" });
    const [sources, targets] = [this.findStops("source", [source]), this.findStops("target", [target])].map(
      locationsOf,
    );
    const { graph } = this;
    if (this.isClosed) throw closedError();
    options.signal?.throwIfAborted();
    const ends = endpointsOf(graph, { sources, targets });
    const route = await this.strategy.route(ends.sources[0], ends.targets[0], options.signal);
    return describeTrip(graph, tripBetween(graph, sources[0], targets[0], route));
  }

  /** The distance from each source to each target. Without `targets`, they are the sources. */
  async matrix<Source extends NodeId | Place, Target extends NodeId | Place = NodeId>(
    sources: Iterable<Source>,
    targets?: Iterable<Target>,
    options: MatrixOptions = {},
  ): Promise<DistanceMatrix<PlacesAmong<Source | Target>>> {
    checkOptions(options, MATRIX_OPTION_TYPES);
    const starts = this.findStops("source", checkList("sources", sources));
    const ends = targets === undefined ? starts : this.findStops("target", checkList("targets", targets));
    const [from, to] = [starts, ends].map(locationsOf);
    requireMemory(
      8 * from.length * to.length,
      `a table of ${formatCount(from.length)} × ${formatCount(to.length)} distances`,
    );
    const values = new Float64Array(from.length * to.length);
    const question = { sources: from, targets: to, reverse: isBetterBackwards(from, to) };
    let row = 0;
    for await (const distances of this.matrixRows(question, options)) values.set(distances, to.length * row++);
    const labelsOf = (stops: Stop[]) => stops.map(({ label }) => label as NodeId | PlacesAmong<Source | Target>);
    return new DistanceMatrix(labelsOf(starts), labelsOf(ends), values);
  }

  /**
   * Lets the searches already asked for finish, and ends the threads. Later calls are errors. A table or a list that is
   * under way fails too, unless `drain` lets it finish.
   */
  close(options?: { drain?: boolean | undefined }): Promise<void> {
    // The options are not checked: as a listener, this is handed a signal's name or an event, and must still close.
    this.isClosed = true;
    if (!options?.drain || this.callsUnderWay === 0) this.endThreads();
    return this.ended;
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  /** @internal For other work between two searches. */
  jointPool(reverse: boolean): ThreadPool | undefined {
    return this.scheduler.jointPool(reverse);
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
    return this.accept(this.strategy.searchEach(queries, options));
  }

  /** @internal */
  matrixRows(question: MatrixQuestion<Location>, options: MatrixOptions): AsyncGenerator<Float64Array, void> {
    const rows = matrixRows(this.strategy, { ...question, ...endpointsOf(this.graph, question) }, options);
    return this.accept(rowsBetween(this.graph, question, rows, options.maxDistance));
  }

  /** @internal In batches. */
  async *routes(pairs: Between, options: RouteOptions): AsyncGenerator<Trip[], void> {
    const { graph } = this;
    let done = 0;
    for await (const routes of this.accept(this.strategy.routes(endpointsOf(graph, pairs), options))) {
      yield routes.map((route) =>
        tripBetween(graph, pairs.sources[done], pairs.targets[done++], route, options.maxDistance),
      );
    }
  }

  private endsOf(sources: Stop[], target: NodeId | Place | undefined, reverse: boolean | undefined): SearchEnds {
    return new SearchEnds(this.graph, sources, target === undefined ? [] : this.findStops("target", [target]), reverse);
  }

  /** A call that takes many searches. */
  private async *accept<Item>(items: AsyncIterable<Item>): AsyncGenerator<Item, void> {
    if (this.isClosed) throw closedError();
    this.callsUnderWay++;
    try {
      yield* items;
    } finally {
      if (--this.callsUnderWay === 0 && this.isClosed) this.endThreads();
    }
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
