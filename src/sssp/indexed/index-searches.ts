/* What a solver asks of its graph's index. Whatever the index cannot answer, or not faster, goes to the plain search. */
import { MqssspError } from "../../errors/errors.js";
import { Graph } from "../../graph/graph.js";
import { coreSizeOf, type Hierarchy } from "../../graph/hierarchy.js";
import { NumberedIds } from "../../graph/ids/node-ids.js";
import { type MatrixOptions, type SolverSettings, solverSettings } from "../options.js";
import { type Endpoint, isFullSearch, type Query } from "../query.js";
import type { MatrixQuestion } from "../questions/matrix.js";
import type { Pairs, Route, RouteOptions } from "../questions/routes.js";
import type { SolveResult } from "../result/result.js";
import { Scheduler } from "../scheduler.js";
import { bucketMethod } from "../search/bucket-method.js";
import type { SearchMethod } from "../search/method.js";
import { BatchRunner } from "./batches.js";
import type { IndexContext } from "./context.js";
import { coreArcs } from "./core.js";
import { HierarchySearch } from "./hierarchy-search.js";
import { indexedRoutes } from "./routes.js";
import { indexedRows } from "./rows.js";
import { ScratchAllocator } from "./scratch.js";
import { loadSweepMethod, sweepMethodFor } from "./sweep-method.js";

export class IndexSearches {
  readonly method: SearchMethod;
  private readonly graph: Graph;
  private readonly hierarchy: Hierarchy;
  private readonly settings: SolverSettings;
  private readonly allocator: ScratchAllocator;
  private opening: Promise<IndexContext> | undefined;
  private context: IndexContext | undefined;
  private hasOverflowed = false;

  private constructor(graph: Graph, hierarchy: Hierarchy, settings: SolverSettings, method: SearchMethod) {
    this.graph = graph;
    this.hierarchy = hierarchy;
    this.settings = settings;
    this.allocator = new ScratchAllocator(hierarchy, settings.kernel !== "js");
    this.method = sweepMethodFor(method, hierarchy, this.allocator);
  }

  static async create(graph: Graph, hierarchy: Hierarchy, settings: SolverSettings): Promise<IndexSearches> {
    return new IndexSearches(graph, hierarchy, settings, await loadSweepMethod());
  }

  /** Undefined if the search is for the plain method: it may stop early, or needs keys that the index does not have. */
  async sweep(query: Query, run: (method: SearchMethod) => Promise<SolveResult>) {
    const hasFinerStarts = this.hierarchy.isWhole && query.sourceDistances !== undefined;
    if (!isFullSearch(query) || hasFinerStarts || this.hasOverflowed) return undefined;
    try {
      return await run(this.method);
    } catch (error) {
      if (!(error instanceof MqssspError && error.code === "LIMIT_EXCEEDED")) throw error;
      this.hasOverflowed = true;
      return undefined;
    }
  }

  /** At once, on the calling thread. Undefined if that is not enough, or not yet ready. */
  route(source: Endpoint, target: Endpoint): Route | undefined {
    const route = this.context?.core ? undefined : this.context?.local.route(source, target, true);
    return route && !Number.isNaN(route.distance) ? route : undefined;
  }

  async *routes(plain: Scheduler, pairs: Pairs, options: RouteOptions): AsyncGenerator<Route[], void> {
    yield* indexedRoutes(await this.open(plain), pairs, options);
  }

  async *rows(plain: Scheduler, question: MatrixQuestion, options: MatrixOptions): AsyncGenerator<Float64Array, void> {
    yield* indexedRows(await this.open(plain), question, options);
  }

  /** Once the sweeps' threads have ended. */
  async close(): Promise<void> {
    const context = await this.opening?.catch(() => undefined);
    await Promise.all([context?.batches.close(), context?.core?.close()]);
    this.allocator.close();
  }

  /** Readies the calling thread. */
  open(plain: Scheduler): Promise<IndexContext> {
    const { graph, settings } = this;
    if (!this.opening) plain.requireOpen();
    const allocate = () => ({ scratch: this.allocator.take(), zoneCount: graph.zoneCount });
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
    const core = new Graph({ name: this.graph.name, csr: coreArcs(hierarchy, false), ids: new NumberedIds(size) });
    const isSmall = solverSettings(core, {}).inline;
    return new Scheduler(core, isSmall ? { ...settings, threads: 1, inline: true } : settings, bucketMethod);
  }
}
