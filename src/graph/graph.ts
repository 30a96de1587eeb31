import { optionError } from "../errors/check.js";
import { recogniseCopies } from "../errors/copies.js";
import { MqssspError } from "../errors/errors.js";
import { quote } from "../errors/text.js";
import type { Csr } from "./csr.js";
import { reverseArcs, reweighArcs, type WeightMapper } from "./derive.js";
import type { EdgeIds } from "./edge-ids.js";
import type { Coordinates, Shapes, WeightUnit } from "./geometry.js";
import type { Hierarchy } from "./hierarchy.js";
import type { NodeId, NodeIds } from "./ids/node-ids.js";

/** @internal */
export interface GraphParts {
  readonly name: string;
  readonly csr: Csr;
  readonly ids: NodeIds;
  /** A table's column of edge ids, or the keys of graphology's edges. */
  readonly edgeIds?: EdgeIds;
  /** The first this many nodes are zones: a route may start or end at one, but never passes through it. */
  readonly zoneCount?: number;
  readonly coordinates?: Coordinates;
  /** Only beside coordinates. */
  readonly shapes?: Shapes;
  /** That of the weights, if it is known. */
  readonly unit?: WeightUnit;
  /** Whom a picture of the graph must name for its data. */
  readonly credit?: string;
  /** Its arcs are the rows of a table, which may have been meant to lead both ways. */
  readonly isFromTable?: boolean;
  /** The index, from `buildIndex`. */
  readonly hierarchy?: Hierarchy;
}

function spelling(id: NodeId): string {
  if (typeof id !== "number" || Math.abs(id) <= Number.MAX_SAFE_INTEGER) return String(id);
  throw optionError(`the id ${id} is too large for a number, which may have lost its last digits; give it as a string`);
}

/** An immutable directed graph in shared memory. An undirected edge is two arcs. */
export class Graph {
  static {
    recogniseCopies(Graph, "Graph");
  }

  /** Where the graph came from, for reports and messages. */
  readonly name: string;
  readonly nodeCount: number;
  readonly arcCount: number;
  /** @internal */
  readonly csr: Csr;
  /** @internal */
  readonly ids: NodeIds;
  /** @internal */
  readonly edgeIds: EdgeIds | undefined;
  /** @internal */
  readonly zoneCount: number;
  /** @internal */
  readonly coordinates: Coordinates | undefined;
  /** @internal */
  readonly shapes: Shapes | undefined;
  /** @internal */
  readonly unit: WeightUnit | undefined;
  /** @internal */
  readonly credit: string | undefined;
  /** @internal */
  readonly isFromTable: boolean | undefined;
  /** @internal */
  readonly hierarchy: Hierarchy | undefined;
  private reverse: Graph | undefined;

  /** @internal */
  constructor(parts: GraphParts) {
    const { name, csr, ids, edgeIds, zoneCount = 0, coordinates, shapes, unit, credit, isFromTable, hierarchy } = parts;
    this.name = name;
    this.nodeCount = csr.nodeCount;
    this.arcCount = csr.arcCount;
    this.csr = csr;
    this.ids = ids;
    this.edgeIds = edgeIds;
    this.zoneCount = zoneCount;
    this.coordinates = coordinates;
    this.shapes = shapes;
    this.unit = unit;
    this.credit = credit;
    this.isFromTable = isFromTable;
    this.hierarchy = hierarchy;
  }

  hasNode(id: NodeId): boolean {
    return this.ids.indexOf(spelling(id)) >= 0;
  }

  /** The node's place, from 0, in the graph's order of nodes. Throws if there is no such node. */
  indexOf(id: NodeId): number {
    const index = this.ids.indexOf(spelling(id));
    if (index >= 0) return index;
    const hint = this.nodeCount > 0 ? `; its first node is ${quote(this.idAt(0))}` : "";
    throw new MqssspError("UNKNOWN_NODE", `the graph has no node ${quote(id)}${hint}`);
  }

  idAt(index: number): NodeId {
    if (Number.isInteger(index) && index >= 0 && index < this.nodeCount) return this.ids.idAt(index);
    throw new MqssspError("UNKNOWN_NODE", `the graph has no node at index ${quote(index)}`);
  }

  /** A new graph with the same nodes, in which each arc has the weight that `weightOf` gives. Infinity closes it. */
  withWeights(weightOf: WeightMapper): Graph {
    if (typeof weightOf !== "function") throw optionError(`withWeights needs a function, not ${quote(weightOf)}`);
    return this.with({ ...reweighArcs(this, weightOf), unit: undefined });
  }

  /** @internal A graph that shares all other parts, but for an index of other arcs. */
  with(parts: Partial<GraphParts>): Graph {
    return new Graph({ ...this, ...(parts.csr && { hierarchy: undefined }), ...parts });
  }

  /** @internal With every arc turned round. It is built on first use, and kept. */
  reversed(): Graph {
    this.reverse ??= this.with(reverseArcs(this));
    return this.reverse;
  }
}

/** @internal */
export function isGraph(value: unknown): value is Graph {
  return value instanceof Graph;
}

/** @internal `caller` is the public function that was given the value. */
export function requireGraph(caller: string, value: unknown): void {
  if (isGraph(value)) return;
  const origins = "loadGraph, generateRhg, fromEdges or fromGraphology";
  throw optionError(`${caller} needs a graph from ${origins}, not ${quote(value)}`);
}
