import { coordinatesOf } from "../../src/graph/geometry.js";
import { graphOf } from "./graphs.js";

/** A graph with straight edges, whose nodes lie at the `[lon, lat]` points. */
export function globeGraph(points, arcs) {
  const [x, y] = [0, 1].map((axis) => Float64Array.from(points, (point) => point[axis]));
  return graphOf(points.length, arcs).with({ coordinates: coordinatesOf(x, y) });
}

export const bothWays = (arcs) =>
  arcs.flatMap(([tail, head, weight]) => [
    [tail, head, weight],
    [head, tail, weight],
  ]);

/** Two-way streets of weight 10 between `side` × `side` nodes that are 0.001° apart. */
export function gridTown(side, west = 10, south = 0) {
  const nodes = Array.from({ length: side * side }, (_, node) => node);
  const lonOf = (node) => ((west + (node % side) / 1000 + 540) % 360) - 180;
  const points = nodes.map((node) => [lonOf(node), south + Math.floor(node / side) / 1000]);
  const edges = nodes.flatMap((node) => [
    ...(node % side < side - 1 ? [[node, node + 1, 10]] : []),
    ...(node + side < nodes.length ? [[node, node + side, 10]] : []),
  ]);
  return { points, edges, graph: globeGraph(points, bothWays(edges)) };
}
