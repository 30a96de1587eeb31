import { quote } from "../../../errors/text.js";
import type { Graph } from "../../../graph/graph.js";
import type { ReadOptions } from "../../read-options.js";
import type { TextInput } from "../../text/text-input.js";
import { GraphDraft } from "../draft.js";
import { noticeUnsaidDirection } from "../notices.js";
import { DOWNWARD_Y } from "../places.js";
import { attributeCounter, Branch } from "../tree.js";
import { readXml, type XmlAttributes, type XmlElement } from "./xml.js";

const IS_TWO_WAY = new Map([
  ["undirected", true],
  ["directed", false],
]);
/** For an edge's own `directed`, which is a boolean of XML Schema. */
const IS_DIRECTED = new Map([
  ["true", true],
  ["1", true],
  ["false", false],
  ["0", false],
]);

class GraphmlReader {
  readonly draft: GraphDraft;
  hasGraph = false;
  hasGuessedDirection = false;
  /** The name of the attribute behind each key. Some tools give the same id to a key of nodes and one of edges. */
  private readonly keys = { node: new Map<string, string>(), edge: new Map<string, string>() };
  private readonly countAttribute: (...names: string[]) => void;

  constructor(draft: GraphDraft, file: string) {
    this.countAttribute = attributeCounter(file);
    this.draft = draft;
  }

  readonly root: XmlElement = {
    child: (name, attributes, line) => {
      if (name === "key") return this.key(attributes, line);
      if (name !== "graph") return undefined;
      if (this.hasGraph) throw this.draft.error(line, "a second graph starts here; save each in a file of its own");
      this.hasGraph = true;
      return this.graph(attributes, line);
    },
  };

  private key(attributes: XmlAttributes, line: number): XmlElement {
    const { id, for: domain = "all", "attr.name": name = attributes.name ?? id } = attributes;
    if (id === undefined || name === undefined) throw this.draft.error(line, "the key has no id");
    const [ofNodes, ofEdges] = ["node", "edge"].map((kind) => domain === kind || domain === "all");
    if (ofEdges && this.draft.edgeCount > 0)
      throw this.draft.error(line, `the key ${quote(id)} must come before the graph`);
    this.countAttribute(id, name);
    if (ofNodes) this.keys.node.set(id, name);
    if (ofEdges) this.keys.edge.set(id, name);
    const end = (text: string) => {
      if (ofNodes) this.draft.places.setDefault(name, text);
      if (ofEdges) this.draft.weights.setDefault(name, text);
    };
    return { child: (child) => (child === "default" ? { end } : undefined) };
  }

  /** A graph within a node or an edge joins the one around it. */
  private graph({ edgedefault }: XmlAttributes, line: number, outerTwoWay?: boolean): XmlElement {
    const twoWay = edgedefault === undefined ? outerTwoWay : IS_TWO_WAY.get(edgedefault.trim().toLowerCase());
    if (edgedefault !== undefined && twoWay === undefined) {
      throw this.draft.error(line, `edgedefault must be directed or undirected, not ${quote(edgedefault)}`);
    }
    return {
      child: (name, attributes, line) => {
        if (name === "node") return this.node(attributes, line, twoWay);
        if (name === "edge") return this.edge(attributes, line, twoWay);
        if (name === "hyperedge") throw this.draft.error(line, "a hyperedge cannot be read; replace it by edges");
        return this.refuseLocator(name, line);
      },
    };
  }

  private refuseLocator(name: string, line: number): undefined {
    if (name === "locator")
      throw this.draft.error(line, "a part of the graph is in another file, which is never opened");
  }

  private node({ id }: XmlAttributes, line: number, twoWay: boolean | undefined): XmlElement {
    const { places } = this.draft;
    const node = this.draft.addNode(id, line);
    // yEd keeps a node's place deep within its drawing.
    const drawing: XmlElement["child"] = (name, { x, y }) => {
      if (name === "NodeLabel") return { end: (text) => this.draft.addNodeAttribute(node, "label", text) };
      if (name !== "Geometry") return { child: drawing };
      places.offer(node, "x", x);
      places.offer(node, DOWNWARD_Y, y);
      return undefined;
    };
    return {
      child: (name, attributes, line) => {
        if (name === "graph") return this.graph(attributes, line, twoWay);
        if (name !== "data") return this.refuseLocator(name, line);
        const { key = "" } = attributes;
        return {
          child: drawing,
          end: (text) => this.draft.addNodeAttribute(node, this.keys.node.get(key) ?? key, text),
        };
      },
    };
  }

  private edge(attributes: XmlAttributes, line: number, graphTwoWay: boolean | undefined): XmlElement {
    const { draft } = this;
    const { source, target, directed } = attributes;
    const isDirected = directed === undefined ? undefined : IS_DIRECTED.get(directed.trim().toLowerCase());
    if (directed !== undefined && isDirected === undefined) {
      throw draft.error(line, `an edge's "directed" must be true or false, not ${quote(directed)}`);
    }
    const twoWay = isDirected === undefined ? graphTwoWay : !isDirected;
    this.hasGuessedDirection ||= twoWay === undefined;
    const edge = draft.addEdge(source, target, twoWay, line);
    for (const name in attributes) {
      // Some tools put the weight in the tag, beside the id.
      if (!/^((source|target)(port)?|directed|xmlns.*)$/.test(name)) draft.addAttribute(edge, name, attributes[name]);
    }
    const drawing: XmlElement["child"] = (name) =>
      name === "EdgeLabel"
        ? { end: (text) => draft.addAttribute(edge, "label", text || undefined) }
        : { child: drawing };
    return {
      child: (name, childAttributes, childLine) => {
        if (name === "graph") return this.graph(childAttributes, childLine, graphTwoWay);
        if (name !== "data") return undefined;
        const { key = "" } = childAttributes;
        const attribute = this.keys.edge.get(key) ?? this.keys.node.get(key) ?? key;
        let hasElements = false;
        return {
          child: (...element) => {
            hasElements = true;
            return drawing(...element);
          },
          // A weight that is wrapped in elements must not pass for a missing one.
          end: (text) => {
            const isWrapped = hasElements && draft.weights.couldBeWeight(attribute);
            draft.addAttribute(edge, attribute, text || (isWrapped ? new Branch() : undefined));
          },
        };
      },
    };
  }
}

export async function readGraphml(input: TextInput, options: ReadOptions): Promise<Graph> {
  const reader = new GraphmlReader(new GraphDraft(input.name, options), input.name);
  await readXml(input, options, "graphml", reader.root);
  if (!reader.hasGraph) throw reader.draft.error(undefined, "the element <graph> is missing");
  if (reader.hasGuessedDirection) noticeUnsaidDirection('edgedefault="directed" to <graph>', options);
  reader.draft.addUndeclaredNodes();
  return reader.draft.finish({ twoWay: true });
}
