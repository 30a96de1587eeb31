import { optionError } from "../errors/check.js";
import { option } from "../errors/option-names.js";
import { quote } from "../errors/text.js";
import type { Graph } from "../graph/graph.js";

/** What one search is asked, in node indices. It goes into every layer of the solver, and a `SolveResult` comes out. */
export interface Query {
  /** None is there twice. There are none if a place has no node within `maxDistance`. */
  readonly sources: readonly number[];
  /** The distance with which each source starts. The default is 0. It may be a fraction among whole weights. */
  readonly sourceDistances?: readonly number[];
  /** If there are any, the search stops once all their distances are final. */
  readonly targets: readonly number[];
  readonly maxDistance: number;
  /** Whether the distances lead to the sources instead of from them. */
  readonly reverse?: boolean;
  /** Only the targets' distances are wanted, so no others are copied unless they are to be verified. */
  readonly targetsOnly?: boolean;
  /** The search's own thread is to find the paths to the targets. */
  readonly withPaths?: boolean;
  readonly verify?: boolean;
}

export function checkMaxDistance(maxDistance = Infinity): number {
  if (maxDistance >= 0) return maxDistance;
  throw optionError(`${option("maxDistance")} must be 0 or more, not ${quote(maxDistance)}`);
}

/** `what` names the list in a message. A string can be iterated too, but is no list. */
export function checkList<Item>(what: string, list: Iterable<Item>): Item[] {
  if (typeof list === "object" && list?.[Symbol.iterator]) return Array.from(list);
  throw optionError(`the ${what} must be a list, not ${quote(list)}`);
}

/** A node, and the distance between it and the place that a trip really starts or ends at. */
export interface Offset {
  readonly node: number;
  readonly distance: number;
}

/** An end of a trip: a node, or the best of some nodes with their offsets, of which there may be none. */
export type Endpoint = number | readonly Offset[];

export const offsetsOf = (end: Endpoint): readonly Offset[] =>
  typeof end === "number" ? [{ node: end, distance: 0 }] : end;

/** The sources of a search from an endpoint. */
export function startsOf(end: Endpoint, maxDistance: number): Pick<Query, "sources" | "sourceDistances"> {
  const starts = new Map<number, number>();
  for (const { node, distance } of offsetsOf(end)) {
    if (distance <= Math.min(maxDistance, starts.get(node) ?? Infinity)) starts.set(node, distance);
  }
  const sourceDistances = [...starts.values()];
  return { sources: [...starts.keys()], ...(sourceDistances.some(Boolean) && { sourceDistances }) };
}

/** The targets of a search to these endpoints. */
export const nodesOf = (ends: readonly Endpoint[]): number[] => [
  ...new Set(ends.flatMap((end) => (typeof end === "number" ? end : end.map(({ node }) => node)))),
];

/** The node through which an endpoint is nearest, with the whole distance. That is Infinity if it is beyond the limit. */
export function bestOffset(end: Endpoint, distanceAt: (node: number) => number, maxDistance: number): Offset {
  let best = { node: -1, distance: Infinity };
  for (const { node, distance: offset } of offsetsOf(end)) {
    const distance = distanceAt(node) + offset;
    if (distance < best.distance && distance <= maxDistance) best = { node, distance };
  }
  return best;
}

/** The search sees no arc out of a zone, so it starts with the first step from each source that is one. */
export function stepOutOfZones({ csr, zoneCount }: Graph, query: Query): Query {
  const { sources, sourceDistances, maxDistance } = query;
  if (sources.every((source) => source >= zoneCount)) return query;
  const { firstOut, head, weight, arcShift } = csr;
  const starts = new Map(sources.map((source, place) => [source, sourceDistances?.[place] ?? 0]));
  for (const [zone, start] of [...starts].filter(([source]) => source < zoneCount)) {
    for (let arc = firstOut[zone]; arc < firstOut[zone + 1]; arc++) {
      const [node, distance] = [head[arc << arcShift], start + weight[arc << arcShift]];
      if (distance <= maxDistance && distance < (starts.get(node) ?? Infinity)) starts.set(node, distance);
    }
  }
  return { ...query, sources: [...starts.keys()], sourceDistances: [...starts.values()] };
}

/** Whether the search goes on until it has reached all that it can. */
export const isFullSearch = ({ targets, maxDistance }: Query): boolean =>
  targets.length === 0 && maxDistance === Infinity;
