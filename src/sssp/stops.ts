/* Turns the nodes and places that a caller names into the start of a search, and its distances into theirs. */
import { optionError } from "../errors/check.js";
import { quote } from "../errors/text.js";
import type { Graph } from "../graph/graph.js";
import type { NodeId } from "../graph/ids/node-ids.js";
import type { locatePlaces } from "../places/locate.js";
import {
  directWay,
  type Link,
  type Location,
  lacksDegrees,
  linksOf,
  onSameStreet,
  type Place,
} from "../places/location.js";
import type { SolveOptions } from "./options.js";
import { checkMaxDistance, type Query, startsOf } from "./query.js";

/** A node or a place. */
export interface Stop<Label = NodeId | Place> {
  /** What results call it: a node's id, the name of a list's row, or the place that a program gave. */
  readonly label: Label;
  readonly location: Location;
}

export const isPlace = (value: unknown): value is Place =>
  typeof value === "object" && value !== null && ("lon" in value || "lat" in value);

export const quoteStop = (stop: NodeId | Place): string => (isPlace(stop) ? `${stop.lon},${stop.lat}` : quote(stop));

export const nodeStop = (graph: Graph, node: number): Stop => ({ label: graph.idAt(node), location: node });

export const locationsOf = (stops: readonly Stop[]): Location[] => stops.map(({ location }) => location);

function describe(entry: unknown): string {
  if (entry === undefined || entry === null) return quote(entry);
  if (typeof entry !== "object") return `the ${typeof entry} ${quote(entry)}`;
  return Array.isArray(entry) ? "an array" : `an object with the keys ${quote(Object.keys(entry).join(", "))}`;
}

/** `role` names them in messages. */
export type StopFinder = (role: "source" | "target", given: readonly unknown[]) => Stop[];

/** The code for places is loaded only for a graph that can take them. */
export async function stopFinder(graph: Graph, snapWithin?: number): Promise<StopFinder> {
  const lack = lacksDegrees(graph);
  const locate: typeof locatePlaces | undefined = lack ? undefined : (await import("../places/locate.js")).locatePlaces;
  return (role, given) => {
    const places = given.filter(isPlace).map(({ lon, lat }) => {
      if (Number.isFinite(lon) && Number.isFinite(lat)) return { lon, lat, name: "", origin: `the ${role}` };
      throw optionError(`a place needs lon and lat as numbers, and the ${role} has ${quote(lon)} and ${quote(lat)}`);
    });
    if (places.length > 0 && lack) throw optionError(`the ${role} is a place, but ${lack}`);
    const locations = (places.length > 0 && locate?.(graph, places, { snapWithin }).reverse()) || [];
    return given.map((entry) => {
      if (isPlace(entry)) return { label: entry, location: locations.pop() as Location };
      if (typeof entry === "string" || typeof entry === "number") return nodeStop(graph, graph.indexOf(entry));
      const kinds = "a node id as a string or a number, or a place as { lon, lat }";
      throw optionError(`the ${role} must be ${kinds}, not ${describe(entry)}`);
    });
  };
}

/** The shortest way between a search's sources and some location. */
export interface Arrival {
  readonly distance: number;
  /** The node next to the location, if the way leads over it. */
  readonly node?: number;
  /** Otherwise the way stays on the street of this source. */
  readonly source?: number;
}

/** Where one search starts, and where it may stop. */
export class SearchEnds {
  /** With its arcs as they are travelled, also in reverse. */
  readonly graph: Graph;
  readonly sources: readonly Stop[];
  readonly targets: readonly Stop[];
  readonly reverse: boolean;
  /** For each node next to a source, the nearest such source, and the first of those. */
  private readonly starts = new Map<number, { source: number; distance: number }>();
  private readonly sourcesBeside: (location: Location) => readonly number[];

  constructor(graph: Graph, sources: readonly Stop[], targets: readonly Stop[] = [], reverse = false) {
    this.graph = graph;
    this.sources = sources;
    this.targets = targets;
    this.reverse = reverse;
    this.sourcesBeside = onSameStreet(locationsOf(sources));
    for (const [source, { location }] of sources.entries()) {
      for (const { node, distance } of linksOf(graph, location, reverse)) {
        if (distance >= (this.starts.get(node)?.distance ?? Infinity)) continue;
        // The order of the starts breaks ties, so it must be that of their sources.
        this.starts.delete(node);
        this.starts.set(node, { source, distance });
      }
    }
  }

  query({ maxDistance, verify }: Pick<SolveOptions, "maxDistance" | "verify">): Query {
    const starts = Array.from(this.starts, ([node, { distance }]) => ({ node, distance }));
    const targets = this.targets.flatMap(({ location }) => this.linksTo(location).map(({ node }) => node));
    const limit = checkMaxDistance(maxDistance);
    return {
      targets: [...new Set(targets)],
      ...startsOf(starts, limit),
      maxDistance: limit,
      reverse: this.reverse,
      verify,
    };
  }

  /** The source from which the search started at this node. */
  sourceAt(start: number): number {
    return this.starts.get(start)?.source ?? -1;
  }

  /** The last steps of the search, from nodes to a location. */
  linksTo(location: Location): Link[] {
    return linksOf(this.graph, location, !this.reverse);
  }

  /** Every way that may be the shortest to a location, given the distances of the nodes. */
  arrivalsAt(location: Location, distanceAt: (node: number) => number): Arrival[] {
    const direct = this.sourcesBeside(location).map((source) => {
      const own = this.sources[source].location;
      const way = this.reverse ? directWay(this.graph, location, own) : directWay(this.graph, own, location);
      return { source, distance: way?.distance ?? Infinity };
    });
    return [
      ...direct,
      ...this.linksTo(location).map(({ node, distance }) => ({ node, distance: distanceAt(node) + distance })),
    ];
  }
}
