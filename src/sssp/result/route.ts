import { edgeIdAt } from "../../graph/edge-ids.js";
import type { Graph } from "../../graph/graph.js";
import type { NodeId } from "../../graph/ids/node-ids.js";
import { lineOf } from "../../places/line.js";
import { legsOf, type Trip } from "../../places/trip.js";

export interface Route {
  /** Infinity if there is no way. The other fields are then null. */
  readonly distance: number;
  /** The nodes that it passes. There may be none between two places on one edge. */
  readonly path: NodeId[] | null;
  /** If the graph has edge ids. The edges on which places lie are among them. */
  readonly edges?: string[] | null;
  /** If the graph has coordinates: x and y, or longitude and latitude, along all the bends. */
  readonly coordinates?: [x: number, y: number][] | null;
}

/** @internal With an index, `Array.from` would take as long as the search. */
export function idsOf({ ids }: Graph, nodes: ArrayLike<number>): NodeId[] {
  const path = new Array<NodeId>(nodes.length);
  for (let at = 0; at < nodes.length; at++) path[at] = ids.idAt(nodes[at]);
  return path;
}

/** @internal */
export function describeTrip(graph: Graph, trip: Trip): Route {
  const { edgeIds, coordinates } = graph;
  const { distance, nodes } = trip;
  const legs = edgeIds || coordinates ? legsOf(graph, trip) : [];
  const line = coordinates ? lineOf(graph, trip, legs) : [];
  const points = Array.from({ length: line.length / 2 }, (_, at): [number, number] => [line[2 * at], line[2 * at + 1]]);
  return {
    distance,
    path: nodes ? idsOf(graph, nodes) : null,
    ...(edgeIds && { edges: nodes ? legs.map(({ arc }) => edgeIdAt(edgeIds, arc)) : null }),
    ...(coordinates && { coordinates: nodes ? points.filter(([x, y]) => !Number.isNaN(x + y)) : null }),
  };
}
