/* The routes for a list of pairs, with an index. */
import { lightestArc, weightOf } from "../../places/location.js";
import { checkMaxDistance, type Endpoint, type Offset, offsetsOf } from "../query.js";
import { collect } from "../questions/collect.js";
import { type Pairs, plainRoutes, type Route, type RouteOptions } from "../questions/routes.js";
import type { Scheduler } from "../scheduler.js";
import type { Answers } from "./batches.js";
import { type IndexContext, requireAgreement, roundingShare, stopCheck, withinLimit } from "./context.js";
import { UNKNOWN } from "./hierarchy-search.js";

const BATCH_PAIRS = 1024;
/** One plain search serves all pairs of a source, and takes as long as a climb for every so many nodes. */
const NODES_PER_CLIMB = 512;
const FEWEST_SHARING = 256;

const pick = ({ sources, targets }: Pairs, places: readonly number[]): Pairs => ({
  sources: places.map((place) => sources[place]),
  targets: places.map((place) => targets[place]),
});

function placesWhere(from: number, to: number, isWanted: (place: number) => boolean): number[] {
  const places: number[] = [];
  for (let place = from; place < to; place++) if (isWanted(place)) places.push(place);
  return places;
}

function routesOf({ distances, paths }: Answers): Route[] {
  const routes: Route[] = [];
  for (let pair = 0, start = 0; pair < distances.length; start = paths?.ends[pair] ?? 0, pair++) {
    const distance = distances[pair];
    const nodes = distance < Infinity ? paths?.nodes.subarray(start, paths.ends[pair]) : undefined;
    routes.push({ distance, nodes });
  }
  return routes;
}

const nearest = (entries: readonly Offset[]): number =>
  entries.reduce((least, { distance }) => Math.min(least, distance), Infinity);

/** Replaces the routes that are shorter through the core. */
async function crossCore(
  { local, plain }: IndexContext,
  core: Scheduler,
  pairs: Pairs,
  routes: Route[],
  options: RouteOptions,
) {
  const asked = { places: [] as number[], sources: [] as Endpoint[], targets: [] as Endpoint[] };
  for (const [place, { distance }] of routes.entries()) {
    const [entries, exits] = [local.coreEntries(0, pairs.sources[place]), local.coreEntries(1, pairs.targets[place])];
    if (!entries || !exits) routes[place] = { distance: UNKNOWN };
    else if (nearest(entries) + nearest(exits) < distance) {
      asked.places.push(place);
      asked.sources.push(entries);
      asked.targets.push(exits);
    }
  }
  const crossings = await collect(plainRoutes(core, asked, options));
  plain.requireOpen();
  for (const [at, route] of crossings.entries()) {
    const place = asked.places[at];
    if (route.distance >= routes[place].distance) continue;
    routes[place] = options.withPath ? local.throughCore(pairs.sources[place], pairs.targets[place], route) : route;
  }
}

/** For each pair, whether its source has so few pairs that they are not worth one plain search together. */
function climbingPairs({ plain, core }: IndexContext, sources: readonly Endpoint[]): boolean[] {
  const counts = new Map<Endpoint, number>();
  for (const source of sources) counts.set(source, (counts.get(source) ?? 0) + 1);
  // Through a core, each pair needs a search of its own.
  const most = core ? 2 : Math.max(FEWEST_SHARING, plain.graph.nodeCount / NODES_PER_CLIMB);
  return sources.map((source) => (counts.get(source) as number) <= most);
}

/** Makes the routes that the climbs found final: across the core, within the limit, or by the plain search. */
async function complete(context: IndexContext, pairs: Pairs, found: Route[], rounding: number, options: RouteOptions) {
  const limit = checkMaxDistance(options.maxDistance);
  const inCore = { ...options, maxDistance: limit * (1 + rounding), verify: false };
  if (context.core) await crossCore(context, context.core, pairs, found, inCore);
  for (let at = 0; at < found.length; at++) {
    const distance = withinLimit(found[at].distance, limit, rounding);
    if (distance !== found[at].distance) found[at] = { distance };
  }
  const unknown = placesWhere(0, found.length, (at) => Number.isNaN(found[at].distance));
  const redone = unknown.length > 0 ? await collect(plainRoutes(context.plain, pick(pairs, unknown), options)) : [];
  for (const [at, place] of unknown.entries()) found[place] = redone[at];
}

/** By the graph's own arcs, with the offsets of both ends. Infinity if it is no path between them. */
function lengthOf({ plain: { graph } }: IndexContext, ends: readonly Endpoint[], nodes: Int32Array): number {
  const offsetAt = (end: Endpoint, own: number): number => nearest(offsetsOf(end).filter(({ node }) => node === own));
  let length = offsetAt(ends[0], nodes[0]);
  for (let at = 1; at < nodes.length; at++) length += weightOf(graph, lightestArc(graph, nodes[at - 1], nodes[at]));
  return length + offsetAt(ends[1], nodes[nodes.length - 1]);
}

/** In batches, in the order of the pairs. */
export async function* indexedRoutes(
  context: IndexContext,
  pairs: Pairs,
  options: RouteOptions,
): AsyncGenerator<Route[], void> {
  const { sources, targets } = pairs;
  const { withPath, verify, onProgress } = options;
  const total = sources.length;
  const rounding = roundingShare(context, sources, targets);
  const quietly = { ...options, onProgress: undefined };
  const climbs = climbingPairs(context, sources);
  const isSearched = (pair: number): boolean => verify || !climbs[pair];
  const searched = plainRoutes(context.plain, pick(pairs, placesWhere(0, total, isSearched)), quietly);
  const endOf = (batch: number): number => Math.min(total, (batch + 1) * BATCH_PAIRS);
  const batchAt = (batch: number) => {
    const climbing = placesWhere(batch * BATCH_PAIRS, endOf(batch), (pair) => climbs[pair]);
    return { withPath, ...pick(pairs, climbing) };
  };
  const check = stopCheck(context, options.signal);
  let batch = 0;
  try {
    for await (const answers of context.batches.answer(Math.ceil(total / BATCH_PAIRS), batchAt, check)) {
      const found = routesOf(answers);
      await complete(context, batchAt(batch), found, rounding, quietly);
      const routes: Route[] = [];
      for (let pair = batch * BATCH_PAIRS, next = 0; pair < endOf(batch); pair++) {
        const proven: Route = isSearched(pair) ? (await searched.next()).value : found[next];
        const route = climbs[pair] ? found[next++] : proven;
        if (verify) {
          const ends = [sources[pair], targets[pair]];
          requireAgreement(context, ends, route.distance, proven.distance, rounding);
          if (route.nodes)
            requireAgreement(context, ends, lengthOf(context, ends, route.nodes), proven.distance, rounding);
        }
        routes.push(route);
      }
      onProgress?.({ stage: "solving", done: endOf(batch), total });
      batch++;
      yield routes;
    }
  } finally {
    await searched.return(undefined);
  }
}
