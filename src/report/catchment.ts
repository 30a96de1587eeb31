/* What a search reached, as streets or as areas. */
import { edgeIdAt } from "../graph/edge-ids.js";
import { outlinesOf } from "../places/outline.js";
import { type Catchment, Reach } from "../places/reach.js";
import type { SolveResult } from "../sssp/result/result.js";
import { locationsOf } from "../sssp/stops.js";
import { areaGeometry, type Feature, hasLength, lineGeometry } from "./geojson.js";

export function catchmentOf(result: SolveResult): Catchment {
  const { graph, sources, reverse } = result.ends;
  return {
    ...{ graph, reverse, sources: locationsOf(sources), limit: result.query.maxDistance },
    reachedNodes: result.reachedNodes,
    distanceAt: (node) => result.distanceAt(node),
    sourceAt: (node) => result.sourceAt(node),
  };
}

export const sourceNames = ({ ends }: SolveResult): string[] => ends.sources.map(({ label }) => String(label));

/** A line for each stretch of a street that has one source, and along which the distance rises. */
export function* streetFeatures(result: SolveResult): Generator<Feature> {
  const reach = new Reach(catchmentOf(result));
  const { graph, reverse } = reach.catchment;
  const names = sourceNames(result);
  for (const street of reach.streets()) {
    for (const stretch of reach.stretchesOf(street)) {
      const line = reach.lineOf(stretch);
      if (!hasLength(line)) continue;
      const { source, fromDistance, toDistance, from, to } = stretch;
      const arc = from < to !== reverse ? street.arc : street.twin;
      const edge = graph.edgeIds && { edge: edgeIdAt(graph.edgeIds, arc) };
      const properties = { nearest: names[source], distance: toDistance, start: fromDistance, ...edge };
      yield { properties, geometry: lineGeometry(line) };
    }
  }
}

/** `limits` rise. */
export function* areaFeatures(result: SolveResult, limits: readonly number[]): Generator<Feature> {
  const names = sourceNames(result);
  const reach = new Reach({ ...catchmentOf(result), limit: limits[limits.length - 1] });
  for (const { source, limit, polygons } of outlinesOf(reach, limits)) {
    yield { properties: { source: names[source], limit }, geometry: areaGeometry(polygons) };
  }
}
