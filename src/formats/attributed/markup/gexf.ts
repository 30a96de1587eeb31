import { quote } from "../../../errors/text.js";
import type { Graph } from "../../../graph/graph.js";
import type { ReadOptions } from "../../read-options.js";
import type { TextInput } from "../../text/text-input.js";
import { GraphDraft } from "../draft.js";
import { attributeCounter } from "../tree.js";
import { readXml, type XmlAttributes, type XmlElement } from "./xml.js";

const WEIGHT = "weight";

/** The last three are the names of version 1.0. */
const IS_TWO_WAY = new Map([
  ["directed", false],
  ["undirected", true],
  ["mutual", true],
  ["dir", false],
  ["sim", true],
  ["dou", true],
]);

const TIME_ATTRIBUTES = ["start", "end", "startopen", "endopen", "timestamp", "timestamps", "intervals"];

/** What the format puts in an edge's tag, apart from its names. */
const EDGE_STRUCTURE = new Set(["source", "target", "type", "kind", "cardinal", WEIGHT, ...TIME_ATTRIBUTES]);

class GexfReader {
  readonly draft: GraphDraft;
  /** For the edges that do not say. Undefined until the graph starts. */
  twoWay: boolean | undefined;
  changesOverTime = false;
  hasReplacedWeights = false;
  foreignType: string | undefined;
  /** The title of each attribute, by its id. */
  private readonly titles = { node: new Map<string, string>(), edge: new Map<string, string>() };
  private readonly countAttribute: (...names: string[]) => void;

  constructor(draft: GraphDraft, file: string) {
    this.countAttribute = attributeCounter(file);
    this.draft = draft;
  }

  readonly root: XmlElement = {
    child: (name, { defaultedgetype }, line) => {
      if (name !== "graph") return undefined;
      if (this.twoWay !== undefined)
        throw this.draft.error(line, "a second graph starts here; save each in a file of its own");
      // The format has no "mixed", but Gephi has saved it for graphs whose edges say their own type.
      this.twoWay = defaultedgetype === "mixed" || (this.isTwoWay(defaultedgetype, line) ?? true);
      return this.contents;
    },
  };

  /** Of the graph, or of a node that holds further nodes and edges. */
  private readonly contents: Required<Pick<XmlElement, "child">> = {
    child: (name, attributes, line) => {
      if (name === "nodes" || name === "edges") return this.contents;
      if (name === "attributes") return this.declarations(attributes.class?.toLowerCase() === "edge", line);
      if (name !== "node" && name !== "edge") return undefined;
      this.changesOverTime ||= TIME_ATTRIBUTES.some((time) => attributes[time] !== undefined);
      return name === "node" ? this.node(attributes, line) : this.edge(attributes, line);
    },
  };

  private isTwoWay(type: string | undefined, line: number): boolean | undefined {
    if (type === undefined) return undefined;
    const twoWay = IS_TWO_WAY.get(type.trim().toLowerCase());
    if (twoWay !== undefined) return twoWay;
    throw this.draft.error(line, `the type of an edge must be directed, undirected or mutual, not ${quote(type)}`);
  }

  private declarations(ofEdges: boolean, line: number): XmlElement {
    const { draft } = this;
    if (ofEdges && draft.edgeCount > 0) throw draft.error(line, "the attributes of edges must come before the edges");
    return {
      child: (name, { id, title = id }) => {
        if (name !== "attribute" || id === undefined || title === undefined) return undefined;
        // Gephi saves a weight that changes over time as an attribute "Weight".
        const attribute = title.toLowerCase() === WEIGHT ? WEIGHT : title;
        this.countAttribute(id, title);
        this.titles[ofEdges ? "edge" : "node"].set(id, attribute);
        const end = (text: string) => (ofEdges ? draft.weights : draft.places).setDefault(attribute, text);
        return { child: (child) => (child === "default" ? { end } : undefined) };
      },
    };
  }

  /** Reads what nodes and edges have in common: the values of their attributes, and the spans of their lives. */
  private valuesOf(name: string, titles: Map<string, string>, take: (title: string, value?: string) => void) {
    this.changesOverTime ||= name === "spells" || name === "slices";
    if (name !== "attvalues") return undefined;
    return {
      child: (_name: string, { id = "", for: key = id, value }: XmlAttributes) => {
        take(titles.get(key) ?? key, value);
        return undefined;
      },
    };
  }

  private node({ id, label }: XmlAttributes, line: number): XmlElement {
    const node = this.draft.addNode(id, line);
    const take = (title: string, value?: string) => this.draft.addNodeAttribute(node, title, value);
    take("label", label);
    return {
      child: (name, attributes, childLine) => {
        if (name === "position") for (const axis of ["x", "y"]) take(axis, attributes[axis]);
        return this.valuesOf(name, this.titles.node, take) ?? this.contents.child(name, attributes, childLine);
      },
    };
  }

  private edge(attributes: XmlAttributes, line: number): XmlElement {
    const { draft } = this;
    const { source, target, type, weight } = attributes;
    const twoWay = IS_TWO_WAY.get(type?.trim().toLowerCase() ?? "");
    // NetworkX puts an attribute of its user's there, if it is called "type".
    if (twoWay === undefined) this.foreignType ??= type;
    const edge = draft.addEdge(source, target, twoWay, line);
    for (const name in attributes) {
      if (!EDGE_STRUCTURE.has(name) && !name.startsWith("xmlns")) draft.addAttribute(edge, name, attributes[name]);
    }
    let hasOwnWeight = false;
    const take = (title: string, value?: string) => {
      hasOwnWeight ||= title === WEIGHT;
      this.hasReplacedWeights ||= title === WEIGHT && weight !== undefined && Number(weight) !== Number(value);
      draft.addAttribute(edge, title, value);
    };
    return {
      child: (name) => this.valuesOf(name, this.titles.edge, take),
      end: () => draft.addAttribute(edge, WEIGHT, hasOwnWeight ? undefined : weight),
    };
  }
}

/** Gephi's format. A graph is undirected unless it says otherwise, and an edge without a weight weighs 1. */
export async function readGexf(input: TextInput, options: ReadOptions): Promise<Graph> {
  const reader = new GexfReader(new GraphDraft(input.name, options, WEIGHT), input.name);
  await readXml(input, options, "gexf", reader.root);
  if (reader.twoWay === undefined) throw reader.draft.error(undefined, "the element <graph> is missing");
  if (reader.changesOverTime) options.notify("the graph changes over time; every edge that it ever has is read");
  if (reader.hasReplacedWeights && !options.unweighted) {
    options.notify(`some edges have one weight in their tag and another in an <attvalue>; the <attvalue> counts`);
  }
  if (reader.foreignType !== undefined)
    options.notify(`an edge's type such as ${quote(reader.foreignType)} is no direction, so the graph's counts for it`);
  reader.draft.addUndeclaredNodes();
  return reader.draft.finish({ twoWay: reader.twoWay });
}
