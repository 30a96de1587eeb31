/* The streets that a search reached, cut where it ran out, and where two of its ways meet. */
import { arcPoints } from "../graph/geometry.js";
import type { Graph } from "../graph/graph.js";
import { type Line, sliceLine } from "./line.js";
import { isOnStreet, type Location, type Street, weightOf } from "./location.js";
import { streetOf } from "./street.js";

/** What one search found. */
export interface Catchment {
  /** With its arcs as they are travelled, also after a search in reverse. */
  readonly graph: Graph;
  readonly sources: readonly Location[];
  readonly reverse: boolean;
  /** Nothing farther counts as reached. */
  readonly limit: number;
  /** If they are few. */
  readonly reachedNodes?: Int32Array;
  distanceAt(node: number): number;
  /** The place in `sources` of the nearest to a node that was reached. */
  sourceAt(node: number): number;
}

/** A part of a street, between two shares of its length. It leads away from its source, so the distance rises. */
export interface Stretch {
  readonly street: Street;
  readonly from: number;
  readonly to: number;
  readonly fromDistance: number;
  readonly toDistance: number;
  readonly source: number;
}

/** A point on a street from which the search spreads along it. */
interface Front {
  readonly share: number;
  readonly distance: number;
  readonly source: number;
}

/** Rounding leaves slivers where a way ends at a node. A share as small as this is none. */
const SLIVER = 1e-7;

/** The weight of a share of a street. It is 0 for none of it, even where that direction is closed. */
const cost = (share: number, weight: number): number => (share === 0 ? 0 : share * weight);

/** The share of the street at which the ways from two fronts, with no other between them, are equally long. */
function meetingOf(first: Front, second: Front, forwards: number, backwards: number): number {
  const length = second.share - first.share;
  if (first.distance + forwards === Infinity) return first.share;
  if (second.distance + backwards === Infinity) return second.share;
  const lead = second.distance + length * backwards - first.distance;
  const along = forwards + backwards > 0 ? lead / (forwards + backwards) : lead >= 0 ? length : 0;
  return along < SLIVER ? first.share : along > length - SLIVER ? second.share : first.share + along;
}

export class Reach {
  readonly catchment: Catchment;
  /** The sources between nodes, by the arc of their street and in its direction. */
  private readonly starts = new Map<number, Front[]>();

  constructor(catchment: Catchment) {
    this.catchment = catchment;
    for (const [source, location] of catchment.sources.entries()) {
      if (!isOnStreet(location)) continue;
      const fronts = this.starts.get(location.street.arc) ?? [];
      this.starts.set(location.street.arc, fronts);
      if (!fronts.some(({ share }) => share === location.share))
        fronts.push({ share: location.share, distance: 0, source });
    }
    for (const fronts of this.starts.values()) fronts.sort((one, other) => one.share - other.share);
  }

  /** The streets with a source on them, and those that are wanted for how many of their ends were reached. */
  *streets(isWanted = (reachedEnds: number): boolean => reachedEnds > 0): Generator<Street> {
    const { graph, sources, distanceAt } = this.catchment;
    const { firstOut, head, arcShift } = graph.csr;
    const started = new Map(sources.filter(isOnStreet).map(({ street }) => [street.arc, street]));
    yield* started.values();
    const countReached = (node: number): number => +(distanceAt(node) < Infinity);
    const near = this.nodesNearReach();
    for (let at = 0; at < (near?.length ?? graph.nodeCount); at++) {
      const tail = near ? near[at] : at;
      const atTail = countReached(tail);
      for (let arc = firstOut[tail]; arc < firstOut[tail + 1]; arc++) {
        if (!isWanted(atTail + countReached(head[arc << arcShift]))) continue;
        const street = streetOf(graph, tail, arc);
        if (street.arc === arc && !started.has(arc)) yield street;
      }
    }
  }

  stretchesOf(street: Street): Stretch[] {
    const { graph, reverse, limit } = this.catchment;
    const weights = [street.arc, street.twin].map((arc) => weightOf(graph, arc));
    const [forwards, backwards] = reverse ? weights.reverse() : weights;
    const fronts = [this.frontAt(street.tail, 0), ...(this.starts.get(street.arc) ?? []), this.frontAt(street.head, 1)];
    const stretches: Stretch[] = [];
    const spread = ({ share: from, distance: fromDistance, source }: Front, end: number, weight: number): void => {
      const length = Math.abs(end - from);
      const whole = fromDistance + cost(length, weight);
      if (whole === Infinity || fromDistance > limit) return;
      const to = whole <= limit ? end : from + (Math.sign(end - from) * (limit - fromDistance)) / weight;
      if (Math.abs(to - from) < SLIVER) return;
      stretches.push({ street, from, to, fromDistance, toDistance: Math.min(limit, whole), source });
    };
    for (let next = 1; next < fronts.length; next++) {
      const meeting = meetingOf(fronts[next - 1], fronts[next], forwards, backwards);
      spread(fronts[next - 1], meeting, forwards);
      spread(fronts[next], meeting, backwards);
    }
    return stretches;
  }

  lineOf({ street, from, to }: Stretch): Line {
    return sliceLine(arcPoints(this.catchment.graph, street.tail, street.arc), from, to);
  }

  /** The reached nodes and the next ones, so that a small catchment costs no pass over a whole country. */
  private nodesNearReach(): Int32Array | undefined {
    const { graph, reverse, reachedNodes } = this.catchment;
    if (!reachedNodes) return undefined;
    const { firstOut, head, arcShift } = (reverse ? graph.reversed() : graph).csr;
    const nodes = new Set(reachedNodes);
    for (const tail of reachedNodes) {
      for (let arc = firstOut[tail]; arc < firstOut[tail + 1]; arc++) nodes.add(head[arc << arcShift]);
    }
    return Int32Array.from(nodes).sort();
  }

  private frontAt(node: number, share: number): Front {
    const { graph, sources, distanceAt, sourceAt } = this.catchment;
    const distance = distanceAt(node);
    const source = distance === Infinity ? -1 : sourceAt(node);
    // No way leads through a zone.
    return { share, source, distance: node < graph.zoneCount && sources[source] !== node ? Infinity : distance };
  }
}
