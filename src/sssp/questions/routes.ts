/* The distances and routes for a list of pairs. */
import type { MatrixOptions } from "../options.js";
import { bestOffset, checkMaxDistance, type Endpoint, nodesOf, startsOf } from "../query.js";
import type { SolveResult } from "../result/result.js";
import type { ScheduleOptions, Scheduler } from "../scheduler.js";

export interface Route {
  readonly distance: number;
  /** Absent if there is no path, or if it was not asked for. */
  readonly nodes?: Int32Array;
}

/** Pair `i` leads from `sources[i]` to `targets[i]`. */
export interface Pairs {
  readonly sources: readonly Endpoint[];
  readonly targets: readonly Endpoint[];
}

export interface RouteOptions extends MatrixOptions, ScheduleOptions {
  readonly withPath: boolean;
}

/** A route may have to wait long for its turn, so its nodes are kept off the JavaScript heap. */
function routeOf(result: SolveResult, target: Endpoint, withPath: boolean): Route {
  const { node, distance } = bestOffset(target, (end) => result.distanceAt(end), result.query.maxDistance);
  const nodes = withPath && distance < Infinity ? result.routeAt(node) : undefined;
  return { distance, nodes: nodes && Int32Array.from(nodes) };
}

/** A route for each pair, in their order. All pairs with one source share a search, wherever they stand in the list. */
export async function* plainRoutes(
  scheduler: Scheduler,
  { sources, targets }: Pairs,
  options: RouteOptions,
): AsyncGenerator<Route> {
  const pairsOf = new Map<Endpoint, number[]>();
  for (const [pair, source] of sources.entries()) {
    const pairs = pairsOf.get(source) ?? [];
    pairsOf.set(source, pairs);
    pairs.push(pair);
  }
  const groups = [...pairsOf.values()];
  const { withPath, verify } = options;
  const shared = {
    maxDistance: checkMaxDistance(options.maxDistance),
    targetsOnly: true,
    withPaths: withPath,
    verify,
  };
  const queries = groups.map((pairs) => ({
    ...startsOf(sources[pairs[0]], shared.maxDistance),
    targets: nodesOf(pairs.map((pair) => targets[pair])),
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
    done++;
    options.onProgress?.({ stage: "solving", done, total: groups.length });
  }
}
