import { edgeIdAt } from "../graph/edge-ids.js";
import type { Graph } from "../graph/graph.js";
import type { NodeId } from "../graph/ids/node-ids.js";
import { lineOf } from "../places/line.js";
import { legsOf, metresOf, type Trip } from "../places/trip.js";
import { idsOf } from "../sssp/result/route.js";
import { type Feature, lineGeometry } from "./geojson.js";
import { type Fields, SPELLINGS, spellRow, type TableFormat } from "./table-format.js";

export interface RouteLayout {
  readonly graph: Graph;
  /** Whether a row lists the nodes along its route, and the edge ids if the graph has any. */
  readonly withPath: boolean;
  readonly withMetres: boolean;
}

export interface NamedTrip {
  readonly trip: Trip;
  readonly source: NodeId;
  readonly target: NodeId;
}

function fieldsOf({ trip, source, target }: NamedTrip, { graph, withPath, withMetres }: RouteLayout): Fields {
  const { edgeIds } = graph;
  const { distance, nodes } = trip;
  const legs = withMetres || (withPath && edgeIds) ? legsOf(graph, trip) : [];
  const fields: Fields = { source: String(source), target: String(target), distance };
  if (withMetres) fields.metres = nodes ? metresOf(graph, legs) : Infinity;
  if (withPath) fields.path = nodes ? idsOf(graph, nodes) : null;
  if (withPath && edgeIds) fields.edges = nodes ? legs.map(({ arc }) => edgeIdAt(edgeIds, arc)) : null;
  return fields;
}

export async function* routeTable(
  batches: AsyncIterable<readonly NamedTrip[]>,
  layout: RouteLayout,
  { format, digits }: { format: TableFormat; digits?: number },
): AsyncGenerator<string> {
  const noTrip = { source: "", target: "", trip: { from: null, to: null, distance: Infinity } };
  yield SPELLINGS[format].header(Object.keys(fieldsOf(noTrip, layout)));
  for await (const trips of batches)
    yield trips.map((trip) => spellRow(fieldsOf(trip, layout), format, digits)).join("");
}

/** Its properties are the columns of the table. */
export function routeFeature(named: NamedTrip, layout: RouteLayout): Feature {
  return { properties: fieldsOf(named, layout), geometry: lineGeometry(lineOf(layout.graph, named.trip)) };
}
