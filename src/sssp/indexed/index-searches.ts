/* What a solver asks of its graph's index. Whatever the index cannot answer, or not faster, goes to the plain search. */
import { MqssspError } from "../../errors/errors.js";
import { Graph } from "../../graph/graph.js";
import { coreSizeOf, type Hierarchy } from "../../graph/hierarchy.js";
import { NumberedIds } from "../../graph/ids/node-ids.js";
import { type MatrixOptions, type SolverSettings, solverSettings } from "../options.js";
import type { Endpoint, Query } from "../query.js";
import type { MatrixQuestion } from "../questions/matrix.js";
import type { Pairs, Route, RouteOptions } from "../questions/routes.js";
import type { SolveResult } from "../result/result.js";
import { Scheduler } from "../scheduler.js";
import { bucketMethod } from "../search/bucket-method.js";
import type { SearchMethod } from "../search/method.js";
import { answerBatch, BatchRunner } from "./batches.js";
import type { IndexContext } from "./context.js";
import { coreArcs } from "./core.js";
import { HierarchySearch } from "./hierarchy-search.js";
import { indexedRoutes } from "./routes.js";
import { indexedRows } from "./rows.js";
import { ScratchAllocator } from "./scratch.js";
import { sweepMethodFor } from "./sweep-method.js";
import { type Columns, shareColumns } from "./table-sweep.js";

/** A search with a target or a limit is worth a sweep of all nodes if it comes to this share of a sample. */
const SAMPLE_NODES = 32;
const SWEPT_SHARE = 0.4;
/** A limit below this share of the heaviest shortcut is near, which saves looking at the sample. */
const NEAR = 1 / 4;
/** On a graph as small as this, no sweep takes as long as a message to a worker. */
const FEW_NODES = 2 ** 12;

export class IndexSearches {
  readonly method: SearchMethod;
  private readonly graph: Graph;
  private readonly hierarchy: Hierarchy;
  private readonly settings: SolverSettings;
  private readonly allocator: ScratchAllocator;
  private readonly samples: Columns[] = [];
  private opening: Promise<IndexContext> | undefined;
  private context: IndexContext | undefined;
  private hasOverflowed = false;

  constructor(graph: Graph, hierarchy: Hierarchy, settings: SolverSettings) {
    this.graph = graph;
    this.hierarchy = hierarchy;
    this.settings = settings;
    this.allocator = new ScratchAllocator(hierarchy, settings.kernel !== "js");
    this.method = sweepMethodFor(hierarchy, this.allocator);
  }

  /** Undefined if the search is for the plain method. */
  async sweep(plain: Scheduler, query: Query, run: (method: SearchMethod) => Promise<SolveResult>) {
    if (!(await this.isWorthSweeping(plain, query))) return undefined;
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

  private open(plain: Scheduler): Promise<IndexContext> {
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

  private async isWorthSweeping(plain: Scheduler, query: Query): Promise<boolean> {
    const { sources, sourceDistances, targets, maxDistance, reverse } = query;
    const { isWhole, heaviest } = this.hierarchy;
    const { nodeCount } = this.graph;
    if (this.hasOverflowed || query.targetsOnly || (isWhole && sourceDistances?.some((start) => start > 0))) return false;
    if (targets.length === 0 && maxDistance === Infinity) return true;
    // Which fractions lie within a bound must not depend on the index.
    if (!isWhole || coreSizeOf(this.hierarchy) > 0) return false;
    if (nodeCount <= FEW_NODES) return true;
    if (maxDistance < NEAR * heaviest || (!this.opening && plain.isClosing)) return false;
    const { local } = await this.open(plain);
    const start = sources.map((node) => ({ node, distance: 0 }));
    const ways = targets.map((end) => (reverse ? local.route(end, start, false) : local.route(start, end, false)).distance);
    const bound = Math.min(maxDistance, targets.length > 0 ? Math.max(...ways) : Infinity);
    if (!(bound >= NEAR * heaviest)) return false;
    const side = Number(reverse ?? false);
    const sample = Array.from({ length: SAMPLE_NODES }, (_, at) => Math.floor(((at + 0.5) * nodeCount) / SAMPLE_NODES));
    this.samples[side] ??= shareColumns(sample, side);
    const { distances } = answerBatch(local, { starts: [start], columns: this.samples[side] });
    return distances.filter((distance) => distance < bound).length >= SWEPT_SHARE * SAMPLE_NODES;
  }
}
