/**
 * graphology, NetworkX and D3 all save an object with a list of nodes and a list of edges. Its fields may come in any
 * order, so what they mean together is settled at the end.
 */

import { quote } from "../../../errors/text.js";
import type { Graph } from "../../../graph/graph.js";
import { isWellFormed } from "../../../graph/ids/text-ids.js";
import type { ReadOptions } from "../../read-options.js";
import { isWeightName } from "../../table/column-names.js";
import { findEnds } from "../../table/end-names.js";
import { scanTokens } from "../../text/pieces.js";
import type { TextInput } from "../../text/text-input.js";
import { GraphDraft } from "../draft.js";
import { noticeUnsaidDirection } from "../notices.js";
import { Branch, type TreeReader, type Value } from "../tree.js";
import { edgeRecord } from "./edge-record.js";
import { JsonTokenizer } from "./tokenizer.js";

const NO_GRAPH =
  'the JSON is no graph: expected a list of edges, or an object with such a list called "edges" or "links"';

/** A field by which other JSON is known, and what to say about it. */
const OTHER_KINDS = new Map([
  ["adjacency", "this looks like NetworkX's adjacency_data, so save node_link_data instead"],
  ...["source", "columns", "schema"].map(
    (field) => [field, 'if it is a table of pandas, save it with orient="records"'] as const,
  ),
  ["osm3s", "this looks like Overpass's JSON, so ask it for [out:xml] instead"],
  ["elements", "this looks like Cytoscape's JSON, so export GraphML instead"],
  ["features", "this looks like GeoJSON, so give it the format geojson"],
  ...["data", "graph"].map(
    (field) => [field, `if it is inside "${field}", take it out, as with jq .${field}`] as const,
  ),
]);

const EDGE_FIELDS = new Set(["undirected", "directed", "attributes"]);

/** An edge's own "directed", which may have passed through a table or through GML. */
const IS_DIRECTED = new Map<Value | undefined, boolean>([
  ...[true, 1, "1", "true", "True"].map((value) => [value, true] as const),
  ...[false, 0, "0", "false", "False"].map((value) => [value, false] as const),
]);

/** Where ngraph, rustworkx and others keep the attributes of a node or an edge. */
function userDataOf(item: Branch): Branch | undefined {
  const data = item.get("data") ?? item.get("properties") ?? item.get("metadata");
  return data instanceof Branch && !data.isList ? data : undefined;
}

/** A node may be nothing but its id. */
function nodeRecord(node: Value): Branch {
  if (node instanceof Branch && !node.isList) return node;
  const record = new Branch();
  record.add("id", node);
  return record;
}

class JsonGraphReader implements TreeReader {
  private readonly draft: GraphDraft;
  private readonly options: ReadOptions;
  /** The fields beside the lists that matter. For a list or an object, the value is an empty one. */
  private readonly header = new Map<string, Value>();
  /** What the first node is named by: graphology's `key`, an `id`, or in D3 perhaps a `name`. */
  private idField: string | undefined;
  /** What the first edge calls its ends. */
  private endFields: readonly string[] | undefined;
  private nodeCount = 0;
  /** How many of its kind there were when the current list began. */
  private itemsBefore = 0;
  private hasNumberIds = false;
  /** Infinity once an end is no whole number from 0, and so no place in the list of nodes. */
  private largestEnd = -1;

  constructor(name: string, options: ReadOptions) {
    this.draft = new GraphDraft(name, options);
    this.options = options;
  }

  treat(path: readonly string[], isList: boolean) {
    if (path.length > 2) return "keep";
    if (path.length === 1) return isList ? "skip" : "enter";
    const field = path[1] === "links" ? "edges" : path[1];
    if (field === "options") return "keep";
    if (field === "directed" || OTHER_KINDS.has(field)) this.header.set(field, new Branch(isList));
    if (!isList || (field !== "nodes" && field !== "edges")) return "skip";
    this.header.set(field, new Branch(isList));
    this.itemsBefore = field === "nodes" ? this.nodeCount : this.draft.edgeCount;
    return "enter";
  }

  take(path: readonly string[], value: Value, line: number): void {
    const field = path[1];
    if (path.length === 2 && /^(options|directed|multigraph)$/.test(field)) this.header.set(field, value);
    if (path.length < 3) return;
    if (this.itemsBefore > 0)
      throw this.draft.error(line, `${quote(field)} is a second list of its kind; keep only one`);
    if (field === "nodes") this.node(nodeRecord(value), line);
    else if (value instanceof Branch) this.edge(edgeRecord(value), line);
    else throw this.draft.error(line, `each item of ${quote(field)} must be an object or a list`);
  }

  /** An id as graphology would spell it. A tuple of NetworkX, which is saved as a list, is spelled as in [0,1]. */
  private idOf(value: Value | undefined, line: number): string | undefined {
    if (value === undefined) return undefined;
    if (typeof value === "number" && Math.abs(value) <= Number.MAX_SAFE_INTEGER) return String(value);
    if (typeof value === "string" && isWellFormed(value)) return value;
    if (value instanceof Branch && value.isList) return `[${value.values.map((part) => this.idOf(part, line))}]`;
    const id = value instanceof Branch ? "in braces" : quote(value);
    throw this.draft.error(line, `the id ${id} is neither valid text nor an exact number`);
  }

  private firstIdField(item: Branch) {
    const isNodeLink = this.header.has("multigraph") || this.header.has("directed");
    return (isNodeLink ? (["id", "key"] as const) : (["key", "id"] as const)).find((field) =>
      item.names.includes(field),
    );
  }

  private get goesByName(): boolean {
    return this.idField !== "id" && this.idField !== "key";
  }

  private node(item: Branch, line: number): void {
    const { draft } = this;
    const node = this.nodeCount++;
    this.idField ??=
      this.firstIdField(item) ?? (item.names.includes("name") ? "name" : (this.options.nodeId ?? "name"));
    const value = item.get(this.idField);
    this.hasNumberIds ||= typeof value === "number";
    const id = this.idOf(value, line);
    if (this.goesByName) {
      if (id !== undefined) draft.nodes.declare(id);
    } else {
      if (id === undefined) throw draft.error(line, `node number ${node + 1} has no ${quote(this.idField)}`);
      draft.addNode(id, line);
    }
    for (const fields of [item, item.get("attributes"), userDataOf(item)]) {
      if (!(fields instanceof Branch)) continue;
      for (let at = 0; at < fields.names.length; at++)
        draft.addNodeAttribute(node, fields.names[at], fields.values[at]);
    }
    const position = item.get("pos");
    if (!(position instanceof Branch && position.isList)) return;
    draft.places.offer(node, "x", position.values[0]);
    draft.places.offer(node, "y", position.values[1]);
  }

  private endOf(item: Branch, field: string, line: number): string | undefined {
    let end = item.get(field);
    // A D3 simulation replaces each end by the node itself.
    if (end instanceof Branch && !end.isList) end = end.get("id") ?? end.get("index") ?? end.get("name");
    const isPlace = typeof end === "number" && Number.isInteger(end) && end >= 0;
    this.largestEnd = Math.max(this.largestEnd, isPlace ? Number(end) : Infinity);
    return this.idOf(end, line);
  }

  private flag(name: string, value: Value | undefined, line?: number): boolean | undefined {
    if (value === undefined || value === null || typeof value === "boolean") return value ?? undefined;
    throw this.draft.error(line, `${quote(name)} must be true or false, not ${quote(value)}`);
  }

  private edge(item: Branch, line: number): void {
    const { draft } = this;
    const attributes = item.get("attributes");
    const isNested = attributes instanceof Branch && !attributes.isList;
    // Beside graphology's attributes, only the key counts. Everywhere else, the attributes stand beside the ends.
    const readsAll = !isNested || (this.idField ?? "key") !== "key";
    const directed = readsAll && this.idField !== "key" ? IS_DIRECTED.get(item.get("directed")) : undefined;
    const saysUndirected = this.flag("undirected", item.get("undirected"), line);
    const twoWay = saysUndirected || (directed === undefined ? undefined : !directed);
    this.endFields ??= Object.values(findEnds(item.names).at(0) ?? {}).map((at) => item.names[at]);
    const [source = "source", target = "target"] = this.endFields;
    const edge = draft.addEdge(this.endOf(item, source, line), this.endOf(item, target, line), twoWay, line);
    const data = readsAll ? userDataOf(item) : undefined;
    // A weight beside the ends counts for more than one among the data.
    if (data && (this.options.weight !== undefined || !item.names.some(isWeightName)))
      for (const [at, name] of data.names.entries()) draft.addAttribute(edge, name, data.values[at], true);
    for (let at = 0; at < item.names.length; at++) {
      const name = item.names[at];
      if (readsAll ? name !== source && name !== target && !EDGE_FIELDS.has(name) : name === "key")
        draft.addAttribute(edge, name, item.values[at], true);
    }
    if (!isNested) return;
    for (let at = 0; at < attributes.names.length; at++) {
      draft.addAttribute(edge, attributes.names[at], attributes.values[at], true);
    }
  }

  private isTwoWay(): boolean {
    const options = this.header.get("options");
    const type = (options instanceof Branch ? options.get("type") : undefined) ?? undefined;
    if (type === "directed" || type === "undirected") return type === "undirected";
    if (type !== undefined && type !== "mixed" && this.idField === "key") {
      throw this.draft.error(undefined, `options.type must be mixed, directed or undirected, not ${quote(type)}`);
    }
    const directed = this.flag("directed", this.header.get("directed"));
    if (directed !== undefined) return !directed;
    if (this.idField === "key" || type === "mixed" || this.draft.edgeCount === 0) return false;
    noticeUnsaidDirection('"directed": true beside "nodes"', this.options);
    return true;
  }

  /** Whether the ends are places in the list of nodes, as in D3 by default and in NetworkX before version 2. */
  private linksByPosition(): boolean {
    const { nodes, edgeCount } = this.draft;
    const graph = this.header.get("graph");
    const couldBe = this.idField !== "key" && this.largestEnd < this.nodeCount;
    if (!couldBe && this.nodeCount > nodes.count) {
      throw this.draft.error(
        undefined,
        'each node needs an "id" of its own, unless edges give the places of nodes from 0',
      );
    }
    if (!couldBe || edgeCount === 0) return couldBe && this.goesByName;
    const isOldNetworkx = graph instanceof Branch && graph.isList;
    const fitsIds = nodes.areAllDeclared && this.nodeCount === nodes.count;
    // D3 links by place unless it is told otherwise, and NetworkX by whatever names the nodes.
    const namesAreIds = !this.goesByName || this.header.has("multigraph");
    const byId = fitsIds && this.hasNumberIds && !isOldNetworkx && namesAreIds;
    const [places, ids] = ["places in the list of nodes, from 0,", this.goesByName ? "names" : "ids"];
    if (this.goesByName ? fitsIds : !byId)
      this.options.notify(
        `the ends of the edges are read as ${byId ? ids : places} and not as ${byId ? "places in the list" : ids}`,
      );
    return !byId;
  }

  finish(): Promise<Graph> {
    const { draft, header } = this;
    if (!header.has("edges")) {
      const hint = [...OTHER_KINDS].find(([field]) => header.has(field))?.[1];
      throw draft.error(undefined, hint ? `${NO_GRAPH}; ${hint}` : NO_GRAPH);
    }
    if (!header.has("nodes")) draft.nodes.declareTheRest();
    const positions = this.nodeCount > 0 && this.linksByPosition() ? this.nodeCount : undefined;
    return draft.finish({ twoWay: this.isTwoWay(), isStrict: this.idField === "key", positions });
  }
}

export async function readJsonGraph(input: TextInput, options: ReadOptions): Promise<Graph> {
  const reader = new JsonGraphReader(input.name, options);
  await scanTokens(input, options, new JsonTokenizer(input.name, reader));
  return reader.finish();
}
