/*
 * A search knows nodes only. A point on a street becomes the ends of that street, each with the share of the weight
 * that lies between, so places work with every method of search.
 */
import { option } from "../errors/option-names.js";
import type { Graph } from "../graph/graph.js";

/** A point on the globe, in degrees (WGS 84). It joins the network at the nearest point of the nearest road. */
export interface Place {
  readonly lon: number;
  readonly lat: number;
}

/** @internal */
export interface NamedPlace extends Place {
  /** What results call it. */
  readonly name: string;
  /** Where the user gave it, for messages: "depots.csv: line 7". */
  readonly origin: string;
}

/** @internal Why a graph takes no places, if it does not. */
export function lacksDegrees({ coordinates }: Graph): string | undefined {
  if (coordinates?.isDegrees) return undefined;
  const lack = coordinates
    ? "has coordinates that are not longitudes and latitudes"
    : "does not say where its nodes lie";
  return `the graph ${lack}; give ${option("coordinates")} in degrees`;
}

/** @internal */
export const NO_ARC = -1;

/** @internal An edge with both its directions: `arc` leads from `tail` to `head`, and `twin` back. */
export interface Street {
  readonly tail: number;
  readonly head: number;
  readonly arc: number;
  /** `NO_ARC` on a one-way street. */
  readonly twin: number;
}

/** @internal Infinity for `NO_ARC`. */
export const weightOf = ({ csr }: Graph, arc: number): number =>
  arc === NO_ARC ? Infinity : csr.weight[arc << csr.arcShift];

/** @internal The first of the lightest arcs between two nodes, among those that `fit`. */
export function lightestArc(graph: Graph, tail: number, head: number, fits?: (arc: number) => boolean): number {
  const { csr } = graph;
  let best = NO_ARC;
  for (let arc = csr.firstOut[tail]; arc < csr.firstOut[tail + 1]; arc++) {
    const isBetter = csr.head[arc << csr.arcShift] === head && weightOf(graph, arc) < weightOf(graph, best);
    if (isBetter && (!fits || fits(arc))) best = arc;
  }
  return best;
}

/** @internal */
export interface StreetPoint {
  readonly street: Street;
  /** Of the street's length, from its tail. It is above 0 and below 1. */
  readonly share: number;
}

/** @internal A place that has no road near it. Nothing leads there, or away. */
export const OFF_THE_MAP = null;

/** @internal Where a trip starts or ends: at a node, given by its index, or between two. */
export type Location = number | StreetPoint | typeof OFF_THE_MAP;

/** @internal A stretch of an arc, between two shares of its length. */
export interface Leg {
  readonly tail: number;
  readonly arc: number;
  readonly from: number;
  readonly to: number;
}

/** @internal The way between a location and a node next to it. A node is next to itself, with no leg. */
export interface Link {
  readonly node: number;
  readonly distance: number;
  readonly leg?: Leg;
}

/** For each direction of the street: its arc, with its ends, and the share of it that lies before the point. */
function arcsThrough({ street: { tail, head, arc, twin }, share }: StreetPoint) {
  const forwards = { tail, head, arc, share };
  return twin === NO_ARC ? [forwards] : [forwards, { tail: head, head: tail, arc: twin, share: 1 - share }];
}

const distanceOf = (graph: Graph, { arc, from, to }: Leg): number => (to - from) * weightOf(graph, arc);

/** @internal The ways from a location to the nodes next to it or, `isArrival`, from them to it. */
export function linksOf(graph: Graph, location: Location, isArrival: boolean): Link[] {
  if (location === OFF_THE_MAP) return [];
  if (typeof location === "number") return [{ node: location, distance: 0 }];
  return arcsThrough(location).map(({ tail, head, arc, share }) => {
    const leg = { tail, arc, from: isArrival ? 0 : share, to: isArrival ? share : 1 };
    return { node: isArrival ? tail : head, distance: distanceOf(graph, leg), leg };
  });
}

/** @internal The way between two points of one street that passes no node, if its direction allows one. */
export function directWay(graph: Graph, from: Location, to: Location): { distance: number; leg: Leg } | undefined {
  if (!isOnStreet(from) || !isOnStreet(to) || from.street.arc !== to.street.arc) return undefined;
  const direction = to.share >= from.share ? 0 : 1;
  const [start, end] = [from, to].map((point) => arcsThrough(point).at(direction));
  if (!start || !end) return undefined;
  const leg = { tail: start.tail, arc: start.arc, from: start.share, to: end.share };
  return { distance: distanceOf(graph, leg), leg };
}

/** @internal */
export const isOnStreet = (location: Location): location is StreetPoint =>
  typeof location === "object" && location !== OFF_THE_MAP;

/** Gives a function that tells which of the locations, by their positions in the list, share a street with another. */
export function onSameStreet(locations: readonly Location[]): (other: Location) => readonly number[] {
  const byArc = new Map<number, number[]>();
  for (const [place, location] of locations.entries()) {
    if (!isOnStreet(location)) continue;
    const places = byArc.get(location.street.arc) ?? [];
    byArc.set(location.street.arc, places);
    places.push(place);
  }
  return (other) => (isOnStreet(other) && byArc.get(other.street.arc)) || [];
}
