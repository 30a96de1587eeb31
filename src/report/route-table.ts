import { edgeIdAt } from "../graph/edge-ids.js";
import type { Graph } from "../graph/graph.js";
import type { NodeId } from "../graph/ids/node-ids.js";
import { lineOf } from "../places/line.js";
import { legsOf, metresOf, type Trip } from "../places/trip.js";
import { type Feature, lineGeometry } from "./geojson.js";
import { type Fields, SPELLINGS, spellRow, type TableFormat } from "./table-format.js";

export interface RouteLayout {
  readonly graph: Graph;
  /** Whether a row lists the nodes along its route, and the edge ids if the graph has any. */
  readonly withPath: boolean;
  readonly withMetres: boolean;
}

export interface NamedTrip extends Trip {
  readonly source: NodeId;
  readonly target: NodeId;
}

function fieldsOf(trip: NamedTrip, { graph, withPath, withMetres }: RouteLayout): Fields {
  const { ids, edgeIds } = graph;
  const { source, target, distance, nodes } = trip;
  const legs = withMetres || (withPath && edgeIds) ? legsOf(graph, trip) : [];
  return {
    ...{ source: String(source), target: String(target), distance },
    ...(withMetres && { metres: nodes ? metresOf(graph, legs) : Infinity }),
    ...(withPath && { path: nodes ? Array.from(nodes, (node) => ids.idAt(node)) : null }),
    ...(withPath && edgeIds && { edges: nodes ? legs.map(({ arc }) => edgeIdAt(edgeIds, arc)) : null }),
  };
}

export async function* routeTable(
  trips: AsyncIterable<NamedTrip>,
  layout: RouteLayout,
  { format, digits }: { format: TableFormat; digits?: number },
): AsyncGenerator<string> {
  const noTrip = { source: "", target: "", from: null, to: null, distance: Infinity };
  yield SPELLINGS[format].header(Object.keys(fieldsOf(noTrip, layout)));
  for await (const trip of trips) yield spellRow(fieldsOf(trip, layout), format, digits);
}

/** Its properties are the columns of the table. */
export function routeFeature(trip: NamedTrip, layout: RouteLayout): Feature {
  return { properties: fieldsOf(trip, layout), geometry: lineGeometry(lineOf(layout.graph, trip)) };
}
