/* The whole way between two locations: the nodes that a search found, and the parts of streets before and after them. */
import { arcMetres } from "../graph/geometry.js";
import type { Graph } from "../graph/graph.js";
import { directWay, type Leg, type Location, lightestArc, linksOf } from "./location.js";

export interface Trip {
  readonly from: Location;
  readonly to: Location;
  readonly distance: number;
  /** Absent if there is no way, or if it was not asked for. Empty if the trip stays on one street. */
  readonly nodes?: ArrayLike<number>;
}

/** Of parallel arcs, they take the lightest. */
export function legsOf(graph: Graph, { from, to, nodes }: Trip): Leg[] {
  if (!nodes) return [];
  if (nodes.length === 0) return [directWay(graph, from, to)?.leg ?? []].flat();
  // Both ways out of a loop lead to one node.
  const legAt = (location: Location, node: number, isArrival: boolean): Leg[] =>
    linksOf(graph, location, isArrival)
      .filter((link) => link.node === node)
      .sort((one, other) => one.distance - other.distance)
      .flatMap(({ leg }, rank) => (rank === 0 && leg) || []);
  const legs = legAt(from, nodes[0], false);
  for (let next = 1; next < nodes.length; next++) {
    legs.push({ tail: nodes[next - 1], arc: lightestArc(graph, nodes[next - 1], nodes[next]), from: 0, to: 1 });
  }
  return legs.concat(legAt(to, nodes[nodes.length - 1], true));
}

/** NaN if the way passes a node that has no coordinates. */
export const metresOf = (graph: Graph, legs: readonly Leg[]): number =>
  legs.reduce((sum, { tail, arc, from, to }) => sum + (to - from) * arcMetres(graph, tail, arc), 0);
