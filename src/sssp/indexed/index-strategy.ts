/* What a solver asks of its graph's index. Whatever the index cannot answer, or not faster, goes to the plain search. */
import { setImmediate } from "node:timers/promises";
import { Graph } from "../../graph/graph.js";
import { coreSizeOf, type Hierarchy } from "../../graph/hierarchy.js";
import { NumberedIds } from "../../graph/ids/node-ids.js";
import { type MatrixOptions, type SolverSettings, solverSettings } from "../options.js";
import { type Endpoint, isFullSearch, type Query } from "../query.js";
import { collect } from "../questions/collect.js";
import type { MatrixQuestion } from "../questions/matrix.js";
import type { Pairs, Route, RouteOptions } from "../questions/routes.js";
import type { Strategy } from "../questions/strategy.js";
import type { SolveResult } from "../result/result.js";
import { type ScheduleOptions, Scheduler } from "../scheduler.js";
import { bucketMethod } from "../search/bucket-method.js";
import type { SearchMethod } from "../search/method.js";
import { BatchRunner } from "./batches.js";
import type { IndexContext } from "./context.js";
import { coreArcs } from "./core.js";
import { HierarchySearch } from "./hierarchy-search.js";
import { hasRoomForLanes, sweepEach } from "./many-sources.js";
import { ReachEstimate } from "./reach.js";
import { indexedRoutes } from "./routes.js";
import { indexedRows } from "./rows.js";
import { ScratchAllocator } from "./scratch.js";
import { loadSweepMethod, sweepMethodFor } from "./sweep-method.js";

/** Without a turn of the event loop, a row of routes would keep out timers and input. */
const ROUTES_PER_TURN = 256;

export class IndexStrategy implements Strategy {
  readonly scheduler: Scheduler;
  private readonly hierarchy: Hierarchy;
  private readonly settings: SolverSettings;
  private readonly allocator: ScratchAllocator;
  private readonly reach: ReachEstimate;
  private readonly routesUnderWay = new Set<Promise<unknown>>();
  private opening: Promise<IndexContext> | undefined;
  private routeCount = 0;
  private context: IndexContext | undefined;

  private constructor(graph: Graph, hierarchy: Hierarchy, settings: SolverSettings, method: SearchMethod) {
    this.hierarchy = hierarchy;
    this.settings = settings;
    this.allocator = new ScratchAllocator(hierarchy, settings.kernel !== "js");
    this.reach = new ReachEstimate(hierarchy, graph.zoneCount);
    const isForSweep = (query: Query): boolean => this.canSweep(query) && this.reach.paysToSweep(query);
    this.scheduler = new Scheduler(graph, settings, sweepMethodFor(method, hierarchy, this.allocator, isForSweep));
  }

  static async create(graph: Graph, hierarchy: Hierarchy, settings: SolverSettings): Promise<Strategy> {
    return new IndexStrategy(graph, hierarchy, settings, await loadSweepMethod());
  }

  async *searchEach(queries: readonly Query[], options: ScheduleOptions): AsyncGenerator<SolveResult, void> {
    const { hierarchy, settings, scheduler } = this;
    const { parallel = queries.length >= bucketMethod.fewestAcross(settings.threads) ? "across" : "within" } = options;
    const takesLanes =
      parallel === "across" &&
      queries.length > 1 &&
      coreSizeOf(hierarchy) === 0 &&
      queries.every((query) => this.canSweep(query) && query.reverse === queries[0].reverse) &&
      this.reach.paysForMany(queries) &&
      hasRoomForLanes(hierarchy.nodeCount, settings.threads);
    if (takesLanes) yield* sweepEach(await this.open(), settings, queries, options.signal);
    else yield* scheduler.searchEach(queries, options);
  }

  /** At once, on the calling thread, if that is enough. */
  route(source: Endpoint, target: Endpoint, signal: AbortSignal | undefined): Route | Promise<Route> {
    const known = this.context?.core ? undefined : this.context?.local.route(source, target, true);
    if (known && !Number.isNaN(known.distance)) {
      return ++this.routeCount % ROUTES_PER_TURN === 0 ? setImmediate(known) : known;
    }
    const options = { signal, withPath: true, demand: "spare" } as const;
    const found = collect(this.routes({ sources: [source], targets: [target] }, options));
    this.routesUnderWay.add(found);
    return found.then(([[route]]) => route).finally(() => this.routesUnderWay.delete(found));
  }

  async *routes(pairs: Pairs, options: RouteOptions): AsyncGenerator<Route[], void> {
    yield* indexedRoutes(await this.open(), pairs, options);
  }

  async *rows(question: MatrixQuestion, options: MatrixOptions): AsyncGenerator<Float64Array, void> {
    yield* indexedRows(await this.open(), question, options);
  }

  async close(): Promise<void> {
    if (this.routesUnderWay.size > 0) await Promise.allSettled(this.routesUnderWay);
    await this.scheduler.close();
    const context = await this.opening?.catch(() => undefined);
    await Promise.all([context?.batches.close(), context?.core?.close()]);
    this.allocator.close();
  }

  /** Not if the search may stop early, or needs keys that the index does not have. */
  private canSweep(query: Query): boolean {
    return isFullSearch(query) && !(this.hierarchy.isWhole && query.sourceDistances);
  }

  /** Readies the calling thread. */
  private open(): Promise<IndexContext> {
    const { scheduler: plain, settings } = this;
    plain.requireOpen();
    const allocate = () => ({ scratch: this.allocator.take(), zoneCount: plain.graph.zoneCount });
    this.opening ??= HierarchySearch.open(allocate()).then((local) => {
      const batches = new BatchRunner(settings.inline ? 0 : settings.threads, local, allocate);
      this.context = { plain, local, batches, core: this.createCore() };
      return this.context;
    });
    return this.opening;
  }

  private createCore(): Scheduler | undefined {
    const { hierarchy, settings } = this;
    const size = coreSizeOf(hierarchy);
    if (size === 0) return undefined;
    const core = new Graph({
      name: this.scheduler.graph.name,
      csr: coreArcs(hierarchy, false),
      ids: new NumberedIds(size),
    });
    const isSmall = solverSettings(core, {}).inline;
    return new Scheduler(core, isSmall ? { ...settings, threads: 1, inline: true } : settings, bucketMethod);
  }
}
