import { edgeIdAt } from "../graph/edge-ids.js";
import type { Coordinates } from "../graph/geometry.js";
import type { Graph } from "../graph/graph.js";
import type { Route } from "../sssp/questions/routes.js";
import { SPELLINGS, type Spelling, type TableFormat } from "./table-format.js";

export interface RouteLayout {
  readonly graph: Graph;
  /** Whether a row lists the nodes along its route, and the edge ids if the graph has any. */
  readonly withPath: boolean;
}

function rowOf(route: Route, { graph, withPath }: RouteLayout, spelling: Spelling): string {
  const { lead, id, distance, list, nothing, end } = spelling;
  const { ids, edgeIds } = graph;
  let row = lead("source", true) + id(ids.idAt(route.source)) + lead("target") + id(ids.idAt(route.target));
  row += lead("distance") + distance(route.distance);
  if (!withPath) return row + end;
  const { nodes, arcs } = route;
  row += lead("path") + (nodes ? list(Array.from(nodes, (node) => ids.idAt(node))) : nothing);
  if (edgeIds) row += lead("edges") + (arcs ? list(Array.from(arcs, (arc) => edgeIdAt(edgeIds, arc))) : nothing);
  return row + end;
}

export async function* routeTable(
  routes: AsyncIterable<Route>,
  layout: RouteLayout,
  format: TableFormat,
): AsyncGenerator<string> {
  const pathColumns = layout.graph.edgeIds ? ["path", "edges"] : ["path"];
  yield SPELLINGS[format].header(["source", "target", "distance", ...(layout.withPath ? pathColumns : [])]);
  for await (const route of routes) yield rowOf(route, layout, SPELLINGS[format]);
}

/** It passes over nodes that have no coordinates. A line needs two points, so a route of one node has it twice. */
function geometryOf(nodes: readonly number[], { x, y }: Coordinates): string {
  const points = (nodes.length === 1 ? [nodes[0], nodes[0]] : nodes)
    .filter((node) => Number.isFinite(x[node] + y[node]))
    .map((node) => `[${x[node]},${y[node]}]`);
  return points.length < 2 ? "null" : `{"type":"LineString","coordinates":[${points.join(",")}]}`;
}

/** GeoJSON (RFC 7946), with a feature for each route. Its properties are the columns of the table. */
export async function* routeFeatures(
  routes: AsyncIterable<Route>,
  layout: RouteLayout,
  places: Coordinates,
): AsyncGenerator<string> {
  yield '{"type":"FeatureCollection","features":[';
  let separator = "\n";
  for await (const route of routes) {
    const properties = rowOf(route, layout, SPELLINGS.jsonl).trimEnd();
    yield `${separator}{"type":"Feature","properties":${properties},"geometry":${geometryOf([...(route.nodes ?? [])], places)}}`;
    separator = ",\n";
  }
  yield "\n]}\n";
}
