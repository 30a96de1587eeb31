/* The distances and routes for a list of pairs. */
import type { MatrixOptions } from "../options.js";
import { checkMaxDistance } from "../query.js";
import type { SolveResult } from "../result/result.js";
import type { Scheduler } from "../scheduler.js";

/** Nodes are indices. A route with no path, or whose path was not asked for, has no `nodes` and no `arcs`. */
export interface Route {
  readonly source: number;
  readonly target: number;
  readonly distance: number;
  readonly nodes?: Int32Array;
  /** Only if the graph has edge ids. */
  readonly arcs?: Int32Array;
}

/** Pair `i` leads from `sources[i]` to `targets[i]`. */
export interface Pairs {
  readonly sources: readonly number[];
  readonly targets: readonly number[];
}

export interface RouteOptions extends MatrixOptions {
  readonly withPath: boolean;
}

/** A route may have to wait long for its turn, so its lists are kept off the JavaScript heap. */
function routeOf(result: SolveResult, target: number, withPath: boolean): Route {
  const route = { source: result.query.sources[0], target, distance: result.distanceAt(target) };
  const nodes = withPath ? result.routeAt(target) : undefined;
  if (!nodes) return route;
  const arcs = result.graph.edgeIds && result.arcsAt(target);
  return { ...route, nodes: Int32Array.from(nodes), arcs: arcs && Int32Array.from(arcs) };
}

/** A route for each pair, in their order. All pairs with one source share a search, wherever they stand in the list. */
export async function* findRoutes(
  scheduler: Scheduler,
  { sources, targets }: Pairs,
  options: RouteOptions,
): AsyncGenerator<Route> {
  const pairsOf = new Map<number, number[]>();
  for (const [pair, source] of sources.entries()) {
    const pairs = pairsOf.get(source) ?? [];
    pairsOf.set(source, pairs);
    pairs.push(pair);
  }
  const groups = [...pairsOf.values()];
  const { withPath, verify } = options;
  const shared = {
    maxDistance: checkMaxDistance(options.maxDistance),
    targetsOnly: !withPath,
    verify,
  };
  const queries = groups.map((pairs) => ({
    sources: [sources[pairs[0]]],
    targets: pairs.map((pair) => targets[pair]),
    ...shared,
  }));

  const waiting = new Map<number, Route>();
  let [done, next] = [0, 0];
  for await (const result of scheduler.searchEach(queries, options)) {
    for (const pair of groups[done]) {
      waiting.set(pair, routeOf(result, targets[pair], withPath));
      for (let route = waiting.get(next); route; route = waiting.get(next)) {
        waiting.delete(next++);
        yield route;
      }
    }
    options.onProgress?.({ stage: "solving", done: ++done, total: groups.length });
  }
}
