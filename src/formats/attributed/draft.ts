/** What GraphML, GEXF, GML and JSON have in common: declared nodes, and edges that carry named attributes. */

import { setImmediate } from "node:timers/promises";
import { inputError, type MqssspError } from "../../errors/errors.js";
import { option } from "../../errors/option-names.js";
import { formatCount, quote } from "../../errors/text.js";
import { ArcList } from "../../graph/construction/arc-list.js";
import { buildGraph } from "../../graph/construction/builder.js";
import { EdgeIdList } from "../../graph/edge-ids.js";
import type { Graph } from "../../graph/graph.js";
import { NumberedIds } from "../../graph/ids/node-ids.js";
import { TextIds } from "../../graph/ids/text-ids.js";
import { checkArcsFit } from "../../graph/size.js";
import { isWktLine, ShapeList } from "../maps/shape-list.js";
import { noticeSkipped, type ReadOptions } from "../read-options.js";
import { noticeOddIds } from "../text/id-notices.js";
import { Column } from "./column.js";
import { DeclaredNodes } from "./declared-nodes.js";
import { EdgeWeights, MISSING } from "./edge-weights.js";
import { NodeNames } from "./node-names.js";
import { noticeClosedEdges, noticeMissingWeights } from "./notices.js";
import { NodePlaces } from "./places.js";
import { Branch, type Value } from "./tree.js";

/** Between two looks at the memory, or at the abort signal. */
const EDGES_PER_STEP = 2 ** 20;
/** In the columns below, and then in the list of arcs. */
const BYTES_PER_EDGE = 21 + 12;

const [AS_THE_GRAPH, ONE_WAY, TWO_WAY] = [0, 1, 2];

/** What names an edge is no candidate for its weight. */
const isEdgeName = (name: string) => name === "id" || name === "key";

/** What a reader may know only at the end of its file. */
export interface FinishOptions {
  /** For the edges that do not say. */
  readonly twoWay?: boolean;
  /** Refuses what otherwise gets a notice: an edge without a weight, and numbers under a name that is not a weight's. */
  readonly isStrict?: boolean;
  /** Set if an edge names its ends by their places among so many nodes, which all its ends are known to be below. */
  readonly positions?: number;
}

/** Collects a graph in the order of its file, outside the JavaScript heap. */
export class GraphDraft {
  readonly nodes = new DeclaredNodes();
  readonly places = new NodePlaces();
  readonly weights: EdgeWeights;
  edgeCount = 0;
  private readonly name: string;
  private readonly options: ReadOptions;
  private readonly tails = new Column(Uint32Array);
  private readonly heads = new Column(Uint32Array);
  private readonly lines = new Column(Uint32Array);
  private readonly directions = new Column(Uint8Array);
  private readonly edgeIdName: string | undefined;
  private readonly edgeNames = new TextIds();
  /** An index into `edgeNames` + 1, or 0 for none. */
  private readonly nameOfEdge = new Column(Uint32Array);
  private readonly nodeNames: NodeNames;
  private shapes: ShapeList | undefined;
  private isFromOsm = false;

  constructor(name: string, options: ReadOptions, ownWeight?: string) {
    this.name = name;
    this.options = options;
    this.nodeNames = new NodeNames(options);
    this.edgeIdName = options.edgeId?.toString();
    this.weights = new EdgeWeights(name, options, ownWeight);
  }

  error(line: number | undefined, cause: string): MqssspError {
    return inputError(this.name, line, cause);
  }

  /** Returns the node's index. */
  addNode(id: string | undefined, line: number): number {
    if (id === undefined) throw this.error(line, "the node has no id");
    if (!this.nodes.declare(id)) throw this.error(line, `the node ${quote(id)} is declared twice`);
    return this.nodes.count - 1;
  }

  addNodeAttribute(node: number, name: string, value: Value | undefined): void {
    this.places.offer(node, name, value);
    this.nodeNames.offer(node, name, value);
  }

  /** Returns the edge's index. Without `twoWay`, it is as the graph's conclusions say. */
  addEdge(source: string | undefined, target: string | undefined, twoWay: boolean | undefined, line: number): number {
    if (source === undefined || target === undefined) {
      throw this.error(line, `edge number ${this.edgeCount + 1} has no ${source === undefined ? "source" : "target"}`);
    }
    const edge = this.edgeCount++;
    if (this.edgeCount % EDGES_PER_STEP === 0) checkArcsFit(this.name, this.edgeCount, BYTES_PER_EDGE);
    this.tails.set(edge, this.nodes.mentioned.add(source));
    this.heads.set(edge, this.nodes.mentioned.add(target));
    this.lines.set(edge, line);
    if (twoWay !== undefined) this.directions.set(edge, twoWay ? TWO_WAY : ONE_WAY);
    return edge;
  }

  /** With `mayReplace`, an edge's second value of one name takes the place of its first. */
  addAttribute(edge: number, name: string, value: Value | undefined, mayReplace = false): void {
    if (value === undefined) return;
    if (name === this.edgeIdName && value !== null && !(value instanceof Branch)) {
      this.nameOfEdge.set(edge, this.edgeNames.add(String(value)) + 1);
    }
    this.isFromOsm ||= name === "osmid";
    if (name === "geometry" && typeof value === "string" && isWktLine(value)) {
      this.shapes ??= new ShapeList();
      this.shapes.set(edge, value, this.lines.get(edge));
    }
    if (!isEdgeName(name) || name === this.options.weight) this.weights.offer(edge, name, value, mayReplace);
  }

  /** The XML formats ask for every node to be declared, but the tools that save them do not insist. */
  addUndeclaredNodes(): void {
    const { nodes } = this;
    if (nodes.areAllDeclared) return;
    let first = 0;
    while (nodes.nodeOf(first) >= 0) first++;
    const count = formatCount(nodes.mentioned.count - nodes.count);
    const example = quote(nodes.mentioned.idAt(first));
    this.options.notify(`nodes that only the edges mention are added: ${count} in all, starting with ${example}`);
    nodes.declareTheRest();
  }

  async finish({ twoWay = false, isStrict = false, positions }: FinishOptions = {}): Promise<Graph> {
    const { options, nodes, weights } = this;
    if (this.edgeCount > 0) weights.choose(isStrict);
    const arcs = new ArcList(this.name);
    const edgeIdList = options.edgeId === undefined ? undefined : new EdgeIdList();
    const nodeOf = (mention: number) =>
      positions === undefined ? nodes.nodeOf(mention) : Number(nodes.mentioned.idAt(mention));
    let closed = 0;
    const skipped = { count: 0, firstLine: 0 };
    for (let edge = 0; edge < this.edgeCount; edge++) {
      if ((edge + 1) % EDGES_PER_STEP === 0) await setImmediate(undefined).then(() => options.signal?.throwIfAborted());
      const tail = nodeOf(this.tails.get(edge));
      const head = nodeOf(this.heads.get(edge));
      if (tail < 0 || head < 0)
        throw this.edgeError(edge, `its ${tail < 0 ? "source" : "target"} is not among the nodes`);
      const weight = weights.at(edge);
      if (weight === MISSING && options.skipMissing) {
        if (skipped.count++ === 0) skipped.firstLine = this.lines.get(edge);
        continue;
      }
      if (weight < 0) throw this.edgeError(edge, weights.faultAt(edge));
      const direction = this.directions.get(edge);
      const isTwoWay = options.undirected || (direction === AS_THE_GRAPH ? twoWay : direction === TWO_WAY);
      if (weight === Infinity) closed++;
      else arcs.addEdge(tail, head, weight, isTwoWay);
      this.shapes?.label(2 * edge, arcs.count);
      edgeIdList?.label(this.edgeName(edge), arcs.count);
    }

    // Nodes that could not all be declared under a name of their own go by their places.
    const ownIds = positions !== undefined && positions > nodes.count ? new NumberedIds(positions, 0) : nodes.finish();
    const ids = this.nodeNames.finish(this.name, ownIds);
    if (ids instanceof TextIds) noticeOddIds(ids, options);
    noticeSkipped(skipped, options);
    noticeMissingWeights(weights.assumed, this.edgeCount, options);
    noticeClosedEdges(closed, options);
    const parts = {
      edgeIds: edgeIdList?.finish(arcs, ids.count),
      coordinates: this.places.finish(this.name, ids.count),
    };
    const addShapes = this.shapes?.finish(arcs, ids.count, this.isFromOsm, options);
    const graph = (await buildGraph(arcs, ids, options)).with(parts);
    return addShapes?.(graph) ?? graph;
  }

  private edgeName(edge: number): string {
    const name = this.nameOfEdge.get(edge) - 1;
    if (name >= 0) return this.edgeNames.idAt(name);
    throw this.edgeError(edge, `it has no ${quote(this.options.edgeId)}, which ${option("edgeId")} asks for`);
  }

  private edgeError(edge: number, cause: string): MqssspError {
    const [tail, head] = [this.tails, this.heads].map((ends) => quote(this.nodes.mentioned.idAt(ends.get(edge))));
    return this.error(this.lines.get(edge), `the edge from ${tail} to ${head}: ${cause}`);
  }
}
