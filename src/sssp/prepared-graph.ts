import { attachCsr } from "../graph/csr.js";
import { closeZones } from "../graph/derive.js";
import type { Graph } from "../graph/graph.js";
import { Arena, type KeyType } from "../threads/arena.js";
import { availableCpus } from "../threads/cpus.js";
import { requireMemory } from "../threads/memory.js";
import type { SolverSettings } from "./options.js";
import { isFullSearch, type Query } from "./query.js";
import type { SearchMethod } from "./search/method.js";
import { type GraphProfile, hasHubs, profileOf, type Survey, type SurveyRequest } from "./search/profile.js";
import type { GroupMemory } from "./search/search-thread.js";
import { drawFingerprintKeys } from "./search/symmetry.js";
import { allocateSync } from "./search/sync.js";
import { Allocator } from "./workspace/allocator.js";
import { compileFor } from "./workspace/kernel-loader.js";
import { layOutWorkspace } from "./workspace/layout.js";
import { type GraphTables, searchBytes } from "./workspace/workspace.js";

/** What all worker groups share that search a graph in one direction: its memory, and what is known about it. */
export class PreparedGraph {
  /** Turned round, if the searches go against the arcs. */
  readonly graph: Graph;
  /** Whether the graph has an index, used or not. */
  readonly hasIndex: boolean;
  readonly settings: SolverSettings;
  readonly method: SearchMethod;
  readonly allocator: Allocator;
  /** 32 bits until a distance needs more. */
  distanceType: KeyType;
  prepareMs: number;
  private readonly reverse: boolean;
  private readonly tables: GraphTables;
  private fullSearches = 0;
  private profile: Promise<GraphProfile> | undefined;

  constructor(graph: Graph, reverse: boolean, settings: SolverSettings, method: SearchMethod) {
    const startedAt = performance.now();
    this.graph = reverse ? graph.reversed() : graph;
    this.reverse = reverse;
    this.hasIndex = graph.hierarchy !== undefined;
    this.settings = settings;
    this.method = method;
    const csr = method.index?.coreArcs(graph, reverse) ?? closeZones(this.graph);
    requireMemory(searchBytes(csr.memory, 1), `a search on ${graph.name}`);
    const build = method.runsInKernel || settings.kernel === "js" ? settings.kernel : undefined;
    this.allocator = new Allocator(graph.name, csr.memory, build);
    this.tables = method.allocateTables?.(attachCsr(this.allocator.graph), settings, this.allocator) ?? {};
    this.distanceType = csr.memory.weightType;
    this.prepareMs = performance.now() - startedAt;
  }

  /** A workspace for so many threads, and all else that they need to search in it. */
  allocateGroup(threads: number): GroupMemory {
    const { allocator, method, distanceType } = this;
    const kind = this.settings.queue;
    const queues = kind === "sequential" ? undefined : { ...this.settings, kind, threads };
    const hasCoreEach = threads === 1 || threads <= availableCpus();
    const plan = { graph: allocator.graph, distanceType, queues, hasCoreEach, runsInKernel: method.runsInKernel };
    const buffers = { syncBuffer: allocateSync(plan), methodMemory: method.allocate?.(plan, this.reverse) };
    const bytes = Arena.measure((arena) => layOutWorkspace(arena, plan));
    const workspace = { ...plan, ...this.tables, allocation: allocator.take(bytes) };
    const openGraph = { csr: this.graph.csr.memory, zoneCount: this.graph.zoneCount };
    return { ...workspace, ...buffers, openGraph, method: method.name, module: compileFor(workspace) };
  }

  /** Starts a group's threads. Those of the first group are given a request, and survey the graph for all. */
  async surveyWith(start: (request?: SurveyRequest) => Promise<Survey[]>): Promise<GraphProfile> {
    const known = this.profile;
    if (known) return start().then(() => known);
    this.profile = this.survey(start, hasHubs(attachCsr(this.allocator.graph)));
    return this.profile.catch((error) => {
      this.profile = undefined;
      throw error;
    });
  }

  /**
   * The profile for a search of a group that has started. Without hubs, one search does not gain what the test of
   * symmetry costs, so the test waits for the second full search. Other groups go on meanwhile.
   */
  async profileFor(query: Query, run: (request: SurveyRequest) => Promise<Survey[]>): Promise<GraphProfile> {
    const profile = await (this.profile as Promise<GraphProfile>);
    const isSecond = isFullSearch(query) && ++this.fullSearches === 2;
    if (!isSecond || profile.hasHubs || !this.tables.lightests) return profile;
    this.profile = Promise.resolve(await this.survey(run, true));
    return this.profile;
  }

  private async survey(
    run: (request: SurveyRequest) => Promise<Survey[]>,
    testsSymmetry: boolean,
  ): Promise<GraphProfile> {
    const fingerprintKeys = testsSymmetry && this.tables.lightests ? drawFingerprintKeys() : undefined;
    return profileOf(await run({ fingerprintKeys }), attachCsr(this.allocator.graph), this.settings.sweep !== false);
  }
}
