import type { Graph } from "../../graph/graph.js";
import type { MatrixOptions, SolverSettings } from "../options.js";
import type { Endpoint, Query } from "../query.js";
import type { SolveResult } from "../result/result.js";
import { type ScheduleOptions, Scheduler } from "../scheduler.js";
import { hasKernel, METHODS, methodNameOf } from "../search/methods.js";
import { collect } from "./collect.js";
import { type MatrixQuestion, plainRows } from "./matrix.js";
import { type Pairs, plainRoutes, type Route, type RouteOptions } from "./routes.js";

/** How a solver answers its questions: by plain searches, or from the graph's index. */
export interface Strategy {
  /** For single searches. */
  readonly scheduler: Scheduler;
  /** In the order of the queries. */
  searchEach(queries: readonly Query[], options: ScheduleOptions): AsyncGenerator<SolveResult, void>;
  route(source: Endpoint, target: Endpoint, signal: AbortSignal | undefined): Route | Promise<Route>;
  /** In the order of the pairs, and in batches, since a turn of a generator can take longer than a route. */
  routes(pairs: Pairs, options: RouteOptions): AsyncGenerator<Route[], void>;
  /** For each start, its distances to the ends. */
  rows(question: MatrixQuestion, options: MatrixOptions): AsyncGenerator<Float64Array, void>;
  /** Lets the searches and single routes that were asked for finish. */
  close(): Promise<void>;
}

function plainStrategy(scheduler: Scheduler): Strategy {
  return {
    scheduler,
    searchEach: (queries, options) => scheduler.searchEach(queries, options),
    async route(source, target, signal) {
      const options = { signal, withPath: true, demand: "spare" } as const;
      return (await collect(plainRoutes(scheduler, { sources: [source], targets: [target] }, options)))[0];
    },
    async *routes(pairs, options) {
      for await (const route of plainRoutes(scheduler, pairs, options)) yield [route];
    },
    rows: (question, options) => plainRows(scheduler, question, options),
    close: () => scheduler.close(),
  };
}

/** The code for an index is loaded only if one is used. The queues that are there to be measured always search. */
export async function strategyFor(graph: Graph, settings: SolverSettings): Promise<Strategy> {
  const hierarchy = hasKernel(settings.queue) && settings.index !== false && graph.hierarchy;
  if (hierarchy && hierarchy.nodeCount > 0)
    return (await import("../indexed/index-strategy.js")).IndexStrategy.create(graph, hierarchy, settings);
  return plainStrategy(new Scheduler(graph, settings, await METHODS[methodNameOf(settings.queue)]()));
}
