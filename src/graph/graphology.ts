import { MultiDirectedGraph, MultiGraph } from "graphology";
import type { AbstractGraph, Attributes, EdgeMapper } from "graphology-types";
import { checkOptions, optionError } from "../errors/check.js";
import { inputError, MqssspError } from "../errors/errors.js";
import { formatCount, parseNumber, quote } from "../errors/text.js";
import { ArcList } from "./construction/arc-list.js";
import { buildCsr } from "./construction/builder.js";
import type { Csr } from "./csr.js";
import { type EdgeIds, edgeIdAt, sortByTail } from "./edge-ids.js";
import { Graph, requireGraph } from "./graph.js";
import { isWellFormed, TextIds } from "./ids/text-ids.js";
import { isWeight, weightFault } from "./weights.js";

export interface GraphologyOptions<Node extends Attributes = Attributes, Edge extends Attributes = Attributes> {
  /**
   * The name of an attribute, a function of the edge, or null to give every edge the weight 1. By default it is the
   * attribute "weight", or 1 if no edge has that or any other numeric attribute.
   */
  getEdgeWeight?: (keyof Edge & string) | EdgeMapper<number, Node, Edge> | null | undefined;
}

/** @internal */
export const GRAPHOLOGY_OPTION_TYPES = { getEdgeWeight: ["string", "function", "null"] } as const;

const NAME = "the graphology graph";

/** graphology keeps its nodes and its edges in a `Map` each. */
const GRAPHOLOGY_CAPACITY = 2 ** 24;

const isNumeric = (value: unknown) =>
  typeof value === "number" ||
  typeof value === "bigint" ||
  (typeof value === "string" && !Number.isNaN(parseNumber(value)));

/** Unit weights are graphology's convention, but give wrong distances if the weight only has another name. */
function checkNoOtherWeight<Node extends Attributes, Edge extends Attributes>(graph: AbstractGraph<Node, Edge>): void {
  const names = new Set<string>();
  graph.forEachEdge((_, attributes) => {
    for (const name in attributes) if (isNumeric(attributes[name])) names.add(name);
  });
  if (names.size === 0) return;
  const cause = `no edge has the attribute "weight", but the weight could be ${[...names].map(quote).join(", ")}`;
  throw inputError(NAME, undefined, `${cause}; choose with getEdgeWeight, or set that to null to count hops`);
}

function weightGetter<Node extends Attributes, Edge extends Attributes>(
  graph: AbstractGraph<Node, Edge>,
  getEdgeWeight: GraphologyOptions<Node, Edge>["getEdgeWeight"],
): EdgeMapper<unknown, Node, Edge> {
  if (typeof getEdgeWeight === "function") return getEdgeWeight;
  const isUnweighted = getEdgeWeight === undefined && !graph.someEdge((_, { weight }) => weight !== undefined);
  if (isUnweighted) checkNoOtherWeight(graph);
  if (getEdgeWeight === null || isUnweighted) return () => 1;
  return (_, attributes) => attributes[getEdgeWeight ?? "weight"];
}

/** Copies a graphology graph of any type. Its nodes keep their keys and their order. */
export function fromGraphology<Node extends Attributes = Attributes, Edge extends Attributes = Attributes>(
  graph: AbstractGraph<Node, Edge>,
  options: GraphologyOptions<NoInfer<Node>, NoInfer<Edge>> = {},
): Graph {
  if (typeof graph?.forEachEdge !== "function" || typeof graph.forEachNode !== "function") {
    throw optionError(`the graph must be a graphology graph, not ${quote(graph)}`);
  }
  checkOptions(options, GRAPHOLOGY_OPTION_TYPES);
  const { getEdgeWeight = "weight" } = options;
  const getWeight = weightGetter(graph, options.getEdgeWeight);

  const ids = new TextIds();
  graph.forEachNode((key) => {
    if (!isWellFormed(key)) throw inputError(NAME, undefined, `the node key ${quote(key)} is not valid Unicode`);
    ids.add(key);
  });
  const arcs = new ArcList(NAME);
  const keys: string[] = [];
  const keyOfListed: number[] = [];
  graph.forEachEdge((...edge) => {
    const [key, , source, target, , , undirected] = edge;
    const weight = getWeight(...edge);
    if (!isWeight(weight)) {
      const origin =
        typeof getEdgeWeight === "string"
          ? `attribute ${quote(getEdgeWeight)}; see getEdgeWeight`
          : "from getEdgeWeight";
      const place = `the edge ${quote(key)} from ${quote(source)} to ${quote(target)}`;
      throw inputError(NAME, undefined, `${place}: ${weightFault(weight)} (${origin})`);
    }
    arcs.addEdge(ids.indexOf(source), ids.indexOf(target), weight, undirected);
    while (keyOfListed.length < arcs.count) keyOfListed.push(keys.length);
    keys.push(key);
  });
  const names = { count: keys.length, idAt: (index: number) => keys[index] };
  const edgeIds = { names, ofArc: sortByTail(arcs, ids.count, keyOfListed) };
  return new Graph({ name: NAME, csr: buildCsr(arcs, ids.count), ids, edgeIds });
}

function checkFitsGraphology(graph: Graph): void {
  requireGraph("toGraphology", graph);
  if (Math.max(graph.nodeCount, graph.arcCount) > GRAPHOLOGY_CAPACITY) {
    const limit = `${formatCount(GRAPHOLOGY_CAPACITY)} nodes and as many edges`;
    throw new MqssspError("LIMIT_EXCEEDED", `${graph.name} is too large for graphology, which holds at most ${limit}`);
  }
  if (graph.zoneCount > 0) {
    throw inputError(graph.name, undefined, "graphology cannot keep zones, so its routes would pass through them");
  }
  // graphology keeps neighbours in plain objects, and would link such a node's edges into Object.prototype's members.
  const reserved = Object.getOwnPropertyNames(Object.prototype).find((key) => graph.hasNode(key));
  if (reserved)
    throw inputError(graph.name, undefined, `graphology cannot hold the edges of a node named ${quote(reserved)}`);
}

/**
 * The edge ids, by their index, that name two like arcs in opposite directions. Undefined if some id names any other
 * set of several arcs, which one graphology edge cannot stand for.
 */
function findUndirected(
  { nodeCount, firstOut, head, weight, arcShift }: Csr,
  edgeIds: EdgeIds,
): Set<number> | undefined {
  const firstArc = new Int32Array(edgeIds.names.count).fill(-1);
  const undirected = new Set<number>();
  for (let tail = 0; tail < nodeCount; tail++) {
    for (let arc = firstOut[tail]; arc < firstOut[tail + 1]; arc++) {
      const name = edgeIds.ofArc[arc];
      const twin = firstArc[name];
      firstArc[name] = arc;
      if (twin < 0) continue;
      const to = head[arc << arcShift];
      const isWayBack =
        to !== tail && head[twin << arcShift] === tail && twin >= firstOut[to] && twin < firstOut[to + 1];
      if (!isWayBack || weight[twin << arcShift] !== weight[arc << arcShift] || undirected.has(name)) return undefined;
      undirected.add(name);
    }
  }
  return undirected;
}

/**
 * Copies a graph into a graphology multigraph, with an edge for each arc and its weight in the attribute "weight".
 * Edge ids become the keys, so a graph that came from graphology gets its keys and its undirected edges back. Ids that
 * cannot be keys, because different edges share one, go into the attribute "id".
 */
export function toGraphology(graph: Graph): AbstractGraph<Attributes, { weight: number }> {
  checkFitsGraphology(graph);
  const { csr, edgeIds } = graph;
  const { firstOut, head, weight, arcShift } = csr;
  const undirected = edgeIds && findUndirected(csr, edgeIds);
  const copy = new (undirected?.size ? MultiGraph : MultiDirectedGraph)<Attributes, { weight: number; id?: string }>();
  const nodes = Array.from({ length: graph.nodeCount }, (_, node) => copy.addNode(graph.idAt(node)));
  for (const [tail, source] of nodes.entries()) {
    for (let arc = firstOut[tail]; arc < firstOut[tail + 1]; arc++) {
      const target = nodes[head[arc << arcShift]];
      const attributes = { weight: weight[arc << arcShift] };
      if (!edgeIds) {
        copy.addDirectedEdge(source, target, attributes);
        continue;
      }
      const id = edgeIdAt(edgeIds, arc);
      if (!undirected) copy.addDirectedEdge(source, target, { ...attributes, id });
      else if (!undirected.has(edgeIds.ofArc[arc])) copy.addDirectedEdgeWithKey(id, source, target, attributes);
      else if (!copy.hasEdge(id)) copy.addUndirectedEdgeWithKey(id, source, target, attributes);
    }
  }
  return copy;
}
