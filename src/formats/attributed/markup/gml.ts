import { inputError } from "../../../errors/errors.js";
import { quote } from "../../../errors/text.js";
import type { Graph } from "../../../graph/graph.js";
import type { ReadOptions } from "../../read-options.js";
import * as ascii from "../../text/ascii.js";
import { scanTokens, type Tokenizer } from "../../text/pieces.js";
import type { TextInput } from "../../text/text-input.js";
import { GraphDraft } from "../draft.js";
import { DOWNWARD_Y } from "../places.js";
import { Branch, type TreeReader, TreeWalk, type Value } from "../tree.js";

const { HASH, LF, QUOTE, SPACE } = ascii;
const OPEN = "[".charCodeAt(0);
const CLOSE = "]".charCodeAt(0);

function endOfWord(text: string, start: number): number {
  for (let at = start; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code <= SPACE || code === OPEN || code === CLOSE || code === QUOTE || code === HASH) return at;
  }
  return -1;
}

/** The keys that make up a graph, which some tools write with capitals. */
const STRUCTURE = /^(graph|node|edge|directed|id|source|target)$/i;
const NODE_NUMBER = /^(id|source|target)$/;

const ENTITIES: Readonly<Record<string, string>> = { amp: "&", quot: '"', apos: "'", lt: "<", gt: ">" };
const LAST_CODE_POINT = 0x10ffff;

/** A string has no escapes but entities, as in "Z&#252;rich". One that stands for no character stays as it is. */
function withoutEntities(text: string): string {
  return text.replace(/&(?:(amp|quot|apos|lt|gt)|#(\d{1,7}|x[\da-fA-F]{1,6}));/g, (entity, name, digits) => {
    if (name) return ENTITIES[name];
    const code = Number(`0${digits}`);
    const isSurrogate = code >= 0xd800 && code <= 0xdfff;
    return code <= LAST_CODE_POINT && !isSurrogate ? String.fromCodePoint(code) : entity;
  });
}

/** Ids are integers, so +1, 01 and 1 are one node. */
const plainInteger = (word: string) => (/^\+?\d+$/.test(word) ? word.replace(/^\+?0*(?=\d)/, "") : word);

/** GML is a list of keys, each followed by a number, a string or another list in brackets. Numbers stay text here. */
class GmlTokenizer implements Tokenizer {
  line = 1;
  private readonly name: string;
  private readonly walk: TreeWalk;
  private key: string | undefined;

  constructor(name: string, reader: TreeReader) {
    this.name = name;
    this.walk = new TreeWalk(name, reader);
  }

  scan(piece: string, isLast: boolean): number {
    const text = isLast ? `${piece}\n` : piece;
    for (let at = 0; at < text.length; ) {
      const code = text.charCodeAt(at);
      if (code === LF && at < piece.length) this.line++;
      const end = code <= SPACE ? at + 1 : this.token(text, at, code);
      if (end < 0 && isLast) throw this.error("a quote is opened and never closed");
      if (end < 0) return at;
      at = end;
    }
    if (isLast && (this.walk.depth > 0 || this.key)) throw this.error("a list is still open; is the file cut off?");
    return text.length;
  }

  /** Returns the token's end, or −1 if the text stops before that. */
  private token(text: string, start: number, code: number): number {
    if (code === HASH) return text.indexOf("\n", start);
    if (code === OPEN) this.walk.open(this.takeKey("["), false, this.line);
    if (code === CLOSE) this.close();
    if (code === OPEN || code === CLOSE) return start + 1;
    if (code === QUOTE) return this.string(text, start + 1);
    const end = endOfWord(text, start);
    if (end < 0) return end;
    const word = text.slice(start, end);
    if (this.key === undefined && /^[\p{L}_]/u.test(word)) {
      this.key = STRUCTURE.test(word) ? word.toLowerCase() : word;
    } else {
      const key = this.takeKey(word);
      this.walk.value(key, NODE_NUMBER.test(key) ? plainInteger(word) : word, this.line);
    }
    return end;
  }

  private string(text: string, start: number): number {
    const end = text.indexOf('"', start);
    if (end < 0) return end;
    const value = text.slice(start, end);
    this.walk.value(this.takeKey(value), withoutEntities(value), this.line);
    for (let at = value.indexOf("\n"); at >= 0; at = value.indexOf("\n", at + 1)) this.line++;
    return end + 1;
  }

  private close(): void {
    if (this.key !== undefined) throw this.error(`the key ${quote(this.key)} has no value`);
    if (this.walk.depth === 0) throw this.error('this "]" closes no list');
    this.walk.close();
  }

  private takeKey(value: string): string {
    const { key } = this;
    if (key === undefined) throw this.error(`expected a key such as node, edge or id, not ${quote(value)}`);
    this.key = undefined;
    return key;
  }

  private error(cause: string) {
    return inputError(this.name, this.line, cause);
  }
}

class GmlReader implements TreeReader {
  readonly draft: GraphDraft;
  hasGraph = false;
  twoWay = true;

  constructor(draft: GraphDraft) {
    this.draft = draft;
  }

  treat(path: readonly string[], _isList: boolean, line: number) {
    const key = path[path.length - 1];
    if (path.length > 1) return key === "node" || key === "edge" ? "keep" : "skip";
    if (key !== "graph") return "skip";
    if (this.hasGraph) throw this.draft.error(line, "a second graph starts here; save each in a file of its own");
    this.hasGraph = true;
    return "enter";
  }

  take(path: readonly string[], value: Value, line: number): void {
    const key = path.at(1);
    if (key === "directed") this.twoWay = this.isTwoWay(value, line);
    if (key !== "node" && key !== "edge") return;
    if (!(value instanceof Branch)) throw this.draft.error(line, `expected "[" after ${key}, not ${quote(value)}`);
    if (value.get("edge") instanceof Branch || value.get("node") instanceof Branch) {
      throw this.draft.error(line, `the ${key} has another node or an edge in it; is a "]" missing?`);
    }
    if (key === "node") this.node(value, line);
    else this.edge(value, line);
  }

  private isTwoWay(directed: Value, line: number): boolean {
    if (typeof directed === "string" && /^(0|1|false|true)$/i.test(directed)) return /^(0|false)$/i.test(directed);
    throw this.draft.error(line, `directed must be 0 or 1, not ${quote(directed)}`);
  }

  /** Of a key that comes twice, either value might be meant. */
  private single(item: Branch, key: string, line: number): string | undefined {
    const place = item.names.indexOf(key);
    const value = item.values[place];
    if (place !== item.names.lastIndexOf(key)) throw this.draft.error(line, `the list has more than one ${key}`);
    return typeof value === "string" ? value : undefined;
  }

  private node(item: Branch, line: number): void {
    const { places } = this.draft;
    const label = item.get("label");
    const name = typeof label === "string" ? label : undefined;
    const node = this.draft.addNode(this.single(item, "id", line) ?? name, line);
    for (const [place, key] of item.names.entries()) this.draft.addNodeAttribute(node, key, item.values[place]);
    const graphics = item.get("graphics");
    if (!(graphics instanceof Branch)) return;
    places.offer(node, "x", graphics.get("x"));
    places.offer(node, DOWNWARD_Y, graphics.get("y"));
  }

  private edge(item: Branch, line: number): void {
    const directed = item.get("directed");
    const twoWay = directed === undefined ? undefined : this.isTwoWay(directed, line);
    const edge = this.draft.addEdge(this.single(item, "source", line), this.single(item, "target", line), twoWay, line);
    for (const [place, key] of item.names.entries()) {
      if (key !== "source" && key !== "target" && key !== "directed")
        this.draft.addAttribute(edge, key, item.values[place]);
    }
  }
}

/** The Graph Modelling Language. A graph is undirected unless it says "directed 1". */
export async function readGml(input: TextInput, options: ReadOptions): Promise<Graph> {
  const reader = new GmlReader(new GraphDraft(input.name, options));
  await scanTokens(input, options, new GmlTokenizer(input.name, reader));
  if (!reader.hasGraph) throw inputError(input.name, undefined, 'the list "graph [ … ]" is missing');
  return reader.draft.finish({ twoWay: reader.twoWay });
}
