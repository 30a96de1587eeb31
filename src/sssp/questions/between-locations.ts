/* Tables and routes between locations, from those between nodes. Whatever answers these needs to know no place. */
import type { Graph } from "../../graph/graph.js";
import { directWay, type Location, linksOf, onSameStreet } from "../../places/location.js";
import type { Trip } from "../../places/trip.js";
import type { Endpoint } from "../query.js";
import type { Route } from "./routes.js";

export interface Between<End = Location> {
  readonly sources: readonly End[];
  readonly targets: readonly End[];
}

/** A location that is there twice gives the same endpoint twice, so that the two can share a search. */
export function endpointsOf(graph: Graph, { sources, targets }: Between): Between<Endpoint> {
  const convert = (locations: readonly Location[], isArrival: boolean): Endpoint[] => {
    const known = new Map<Location, Endpoint>();
    return locations.map((location) => {
      if (typeof location === "number") return location;
      const endpoint = known.get(location) ?? linksOf(graph, location, isArrival);
      known.set(location, endpoint);
      return endpoint;
    });
  };
  return { sources: convert(sources, false), targets: convert(targets, true) };
}

/** Puts in the ways that stay on one street. */
export async function* rowsBetween(
  graph: Graph,
  { sources, targets }: Between,
  rows: AsyncIterable<Float64Array>,
  maxDistance = Infinity,
): AsyncGenerator<Float64Array> {
  const columnsBeside = onSameStreet(targets);
  let done = 0;
  for await (const row of rows) {
    const source = sources[done++];
    for (const column of columnsBeside(source)) {
      const distance = directWay(graph, source, targets[column])?.distance ?? Infinity;
      if (distance <= maxDistance) row[column] = Math.min(row[column], distance);
    }
    yield row;
  }
}

/** The route, unless it is shorter to stay on one street. */
export function tripBetween(graph: Graph, from: Location, to: Location, route: Route, maxDistance = Infinity): Trip {
  const distance = directWay(graph, from, to)?.distance ?? Infinity;
  const isDirect = distance < route.distance && distance <= maxDistance;
  return isDirect ? { from, to, distance, nodes: [] } : { from, to, distance: route.distance, nodes: route.nodes };
}
