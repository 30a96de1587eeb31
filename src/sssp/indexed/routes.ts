/* The routes for a list of pairs, with an index. */
import { checkMaxDistance, type Endpoint, type Offset } from "../query.js";
import { collect } from "../questions/collect.js";
import { type Pairs, plainRoutes, type Route, type RouteOptions } from "../questions/routes.js";
import type { Scheduler } from "../scheduler.js";
import type { Answers } from "./batches.js";
import { type IndexContext, requireAgreement, roundingShare, stopCheck, withinLimit } from "./context.js";
import { UNKNOWN } from "./hierarchy-search.js";

const BATCH_PAIRS = 512;
/** One plain search serves all pairs of a source, and takes as long as a climb for every so many nodes. */
const NODES_PER_CLIMB = 512;
const FEWEST_SHARING = 256;

const pick = ({ sources, targets }: Pairs, places: readonly number[]): Pairs => ({
  sources: places.map((place) => sources[place]),
  targets: places.map((place) => targets[place]),
});

const placesWhere = (count: number, isWanted: (place: number) => boolean): number[] =>
  Array.from({ length: count }, (_, place) => place).filter(isWanted);

function routesOf({ distances, paths }: Answers): Route[] {
  return Array.from(distances, (distance, pair) =>
    paths && distance < Infinity
      ? { distance, nodes: paths.nodes.subarray(pair > 0 ? paths.ends[pair - 1] : 0, paths.ends[pair]) }
      : { distance },
  );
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

/** In batches, in the order of the pairs. */
export async function* indexedRoutes(
  context: IndexContext,
  pairs: Pairs,
  options: RouteOptions,
): AsyncGenerator<Route[], void> {
  const { plain, batches, core } = context;
  const { sources, targets } = pairs;
  const { withPath, verify, onProgress } = options;
  const limit = checkMaxDistance(options.maxDistance);
  const rounding = roundingShare(context, sources, targets);
  const quietly = { ...options, onProgress: undefined };
  const counts = new Map<Endpoint, number>();
  for (const source of sources) counts.set(source, (counts.get(source) ?? 0) + 1);
  // Through a core, each pair needs a search of its own.
  const mostClimbing = core ? 2 : Math.max(FEWEST_SHARING, plain.graph.nodeCount / NODES_PER_CLIMB);
  const climbs = (pair: number): boolean => (counts.get(sources[pair]) as number) <= mostClimbing;
  const searched = plainRoutes(
    plain,
    pick(
      pairs,
      placesWhere(sources.length, (pair) => verify || !climbs(pair)),
    ),
    quietly,
  );
  const placesIn = (batch: number): number[] =>
    Array.from(
      { length: Math.min(BATCH_PAIRS, sources.length - batch * BATCH_PAIRS) },
      (_, at) => batch * BATCH_PAIRS + at,
    );
  const batchAt = (batch: number) => ({ ...pick(pairs, placesIn(batch).filter(climbs)), withPath });
  const check = stopCheck(context, options.signal);
  let batch = 0;
  try {
    for await (const answers of batches.answer(Math.ceil(sources.length / BATCH_PAIRS), batchAt, check)) {
      const [own, found] = [batchAt(batch), routesOf(answers)];
      if (core)
        await crossCore(context, core, own, found, { ...quietly, maxDistance: limit * (1 + rounding), verify: false });
      for (const [at, route] of found.entries()) {
        const distance = withinLimit(route.distance, limit, rounding);
        if (distance !== route.distance) found[at] = { distance };
      }
      const unknown = placesWhere(found.length, (at) => Number.isNaN(found[at].distance));
      const redone = unknown.length > 0 ? await collect(plainRoutes(plain, pick(own, unknown), quietly)) : [];
      for (const [at, place] of unknown.entries()) found[place] = redone[at];
      const routes: Route[] = [];
      let next = 0;
      for (const pair of placesIn(batch++)) {
        const proven: Route = verify || !climbs(pair) ? (await searched.next()).value : found[next];
        const route = climbs(pair) ? found[next++] : proven;
        if (verify)
          requireAgreement(context, [sources[pair], targets[pair]], route.distance, proven.distance, rounding);
        routes.push(route);
      }
      onProgress?.({ stage: "solving", done: Math.min(batch * BATCH_PAIRS, sources.length), total: sources.length });
      yield routes;
    }
  } finally {
    await searched.return(undefined);
  }
}
