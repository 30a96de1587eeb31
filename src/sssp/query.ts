import { optionError } from "../errors/check.js";
import { option } from "../errors/option-names.js";
import { quote } from "../errors/text.js";
import type { Graph } from "../graph/graph.js";
import type { NodeId } from "../graph/ids/node-ids.js";
import type { SolveOptions } from "./options.js";

/** What one search is asked, in node indices. It goes into every layer of the solver, and a `SolveResult` comes out. */
export interface Query {
  /** None is there twice. */
  readonly sources: readonly number[];
  /** The distance with which each source starts. The default is 0. */
  readonly sourceDistances?: readonly number[];
  /** If there are any, the search stops once all their distances are final. */
  readonly targets: readonly number[];
  readonly maxDistance: number;
  /** Whether the distances lead to the sources instead of from them. */
  readonly reverse?: boolean;
  /** Only the targets' distances are wanted, so no others are copied unless they are to be verified. */
  readonly targetsOnly?: boolean;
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

export function nodeOf(graph: Graph, role: "source" | "target", id: NodeId): number {
  if (typeof id === "string" || typeof id === "number") return graph.indexOf(id);
  throw optionError(`the ${role} must be a node id as a string or a number, not the ${typeof id} ${quote(id)}`);
}

export function queryOf(graph: Graph, sources: readonly NodeId[], options: SolveOptions): Query {
  const { target, reverse, verify } = options;
  return {
    maxDistance: checkMaxDistance(options.maxDistance),
    sources: [...new Set(sources.map((source) => nodeOf(graph, "source", source)))],
    targets: target === undefined ? [] : [graph.indexOf(target)],
    reverse,
    verify,
  };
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
