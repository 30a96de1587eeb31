import { checkOptions, optionError } from "../errors/check.js";
import { inputError, type MqssspError } from "../errors/errors.js";
import { MAX_NODES } from "../errors/limits.js";
import { formatCount, quote } from "../errors/text.js";
import { ArcList } from "./construction/arc-list.js";
import { buildCsr } from "./construction/builder.js";
import { buildFromNumbers } from "./construction/numbered-edges.js";
import type { WeightType } from "./csr.js";
import { Graph } from "./graph.js";
import { IdCollector } from "./ids/id-collector.js";
import { IdSet } from "./ids/id-set.js";
import type { NodeId } from "./ids/node-ids.js";
import { isWellFormed } from "./ids/text-ids.js";
import { isWeight, weightFault } from "./weights.js";

/** Arrays or typed arrays of one length. Edge `i` leads from `from[i]` to `to[i]`. */
export interface Edges {
  from: ArrayLike<NodeId | bigint>;
  to: ArrayLike<NodeId | bigint>;
  /** 1 for every edge by default. An edge of weight Infinity is left out. */
  weight?: ArrayLike<number | bigint> | undefined;
  /** Whether each edge may be used both ways. */
  undirected?: boolean | undefined;
}

const NAME = "the list of edges";

/** A set with a place for every number up to the largest id may have this many places for each edge. */
const PLACES_PER_EDGE = 64;

const edgeError = (edge: number, cause: string): MqssspError =>
  inputError(NAME, undefined, `the edge at index ${edge}: ${cause}`);

function checkEdges(edges: Edges): void {
  if (typeof edges !== "object" || edges === null || Array.isArray(edges)) {
    throw optionError(`fromEdges needs an object with the arrays from and to, not ${quote(edges)}`);
  }
  const { from, to, weight, ...options } = edges;
  const arrays = { from: undefined, to: undefined, weight: undefined };
  checkOptions({ ...arrays, ...options }, { from: [], to: [], weight: [], undirected: "boolean" });
  for (const [name, list] of Object.entries(weight === undefined ? { from, to } : { from, to, weight })) {
    if (typeof list !== "object" || !Number.isInteger(list?.length)) {
      throw optionError(`${name} must be an array or a typed array, not ${quote(list)}`);
    }
    if (list.length !== from.length) {
      throw optionError(`from has ${formatCount(from.length)} entries, but ${name} has ${formatCount(list.length)}`);
    }
  }
}

/** Infinity unless all are whole numbers from 0. */
function largestOf(ids: ArrayLike<unknown>): number {
  let largest = 0;
  for (let edge = 0; edge < ids.length; edge++) {
    const id = ids[edge];
    if (typeof id !== "number" || id >>> 0 !== id) return Infinity;
    if (id > largest) largest = id;
  }
  return largest;
}

/** Undefined unless all are numbers that an arc can have. */
function typeOfWeights(weights: ArrayLike<unknown>): WeightType | undefined {
  let type: WeightType = "int32";
  for (let edge = 0; edge < weights.length; edge++) {
    const weight = weights[edge];
    if (!isWeight(weight)) return undefined;
    if ((weight | 0) !== weight) type = "float64";
  }
  return type;
}

function spellingOf(id: unknown, edge: number): string {
  if (typeof id === "bigint" || (typeof id === "string" && isWellFormed(id))) return String(id);
  if (typeof id === "string") throw edgeError(edge, `the id ${quote(id)} is not valid Unicode`);
  if (typeof id !== "number" || !Number.isFinite(id)) throw edgeError(edge, `${quote(id)} is not a node id`);
  if (Math.abs(id) <= Number.MAX_SAFE_INTEGER) return String(id);
  throw edgeError(edge, `the id ${id} is too large for a number, which may have lost digits; give it as a string`);
}

function fromAnyIds({ from, to, weight: weights, undirected = false }: Edges): Graph {
  const collector = new IdCollector();
  let type: "number" | "string" = "number";
  const indexOf = (id: NodeId | bigint, edge: number): number => {
    const value = typeof id === "bigint" ? Number(id) : id;
    if (typeof value === "number" && Number.isSafeInteger(value) && value >= 0) return collector.addInteger(value + 0);
    type = "string";
    return collector.add(spellingOf(id, edge));
  };
  const arcs = new ArcList(NAME);
  for (let edge = 0; edge < from.length; edge++) {
    const tail = indexOf(from[edge], edge);
    const head = indexOf(to[edge], edge);
    const given = weights === undefined ? 1 : weights[edge];
    const weight = typeof given === "bigint" ? Number(given) : given;
    if (isWeight(weight)) arcs.addEdge(tail, head, weight, undirected);
    else if (weight !== Infinity) throw edgeError(edge, weightFault(weight));
  }
  const ids = collector.finish(arcs, type);
  return new Graph({ name: NAME, csr: buildCsr(arcs, ids.count), ids });
}

/** Builds a graph from arrays, which it copies. Its nodes are the ids that they mention. */
export function fromEdges(edges: Edges): Graph {
  checkEdges(edges);
  const largest = Math.max(largestOf(edges.from), largestOf(edges.to));
  const weightType = typeOfWeights(edges.weight ?? []);
  if (!weightType || largest > Math.min(PLACES_PER_EDGE * edges.from.length, MAX_NODES)) return fromAnyIds(edges);
  const { from, to, weight } = edges as Record<"from" | "to" | "weight", ArrayLike<number>>;
  const nodes = new IdSet([from, to], largest);
  const csr = buildFromNumbers(NAME, { from, to, weight, weightType, undirected: edges.undirected ?? false, nodes });
  return new Graph({ name: NAME, csr, ids: nodes.toNodeIds() });
}
