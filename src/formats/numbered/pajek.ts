import { inputError } from "../../errors/errors.js";
import { option } from "../../errors/option-names.js";
import { quote } from "../../errors/text.js";
import { ArcList } from "../../graph/construction/arc-list.js";
import { buildGraph } from "../../graph/construction/builder.js";
import type { Graph } from "../../graph/graph.js";
import { NumberedIds } from "../../graph/ids/node-ids.js";
import { NodeNames } from "../attributed/node-names.js";
import { noticeMissingWeights } from "../attributed/notices.js";
import { DOWNWARD_Y, NodePlaces } from "../attributed/places.js";
import { noticeUnitWeights, type ReadOptions, skipAdvice, skipsAll } from "../read-options.js";
import { HASH, PERCENT, QUOTE } from "../text/ascii.js";
import { checkCount, LineScanner } from "../text/line-scanner.js";
import { isInfinite } from "../text/numbers.js";
import type { TextInput } from "../text/text-input.js";
import { LinkWeights } from "./link-weight.js";

const [STAR, COLON, SLASH] = [..."*:/"].map((sign) => sign.charCodeAt(0));

/** The other objects of a project file. Each has a *Vertices line of its own. */
const OTHER_OBJECTS = /^(partition|vector|permutation|cluster|hierarchy)$/;
const LINK_SECTIONS = /^((arcs|edges)(list)?|matrix)$/;
const TWO_NETWORKS = "a second network starts here; save each in a file of its own";

/** A name such as the c of "c Blue", or the times at which a link is there. */
const isParameter = (text: string) =>
  /^([a-z][a-z_\d]*$|\[)/i.test(text) && !/^(nan|na|null|none|inf(inity)?)$/i.test(text);

/** The parameters by which Pajek draws a link. */
const DRAWING = /^(w|c|p|s|a|ap|l|lp|lr|lphi|lc|la|fos|font|[hak][12])$/;

class PajekReader {
  private readonly scanner: LineScanner;
  private readonly options: ReadOptions;
  private readonly arcs: ArcList;
  private readonly weights: LinkWeights;
  private readonly places = new NodePlaces();
  /** The parameter that the user wants in place of a link's value. */
  private readonly parameter: string | undefined;
  /** The first parameter that has a number and is not about drawing. */
  private unusedParameter: string | undefined;
  private hasLinkSection = false;
  private readonly relations = new Set<string>();
  private readRow: () => void = () => {
    throw this.scanner.error(`expected "*Vertices NODES", not ${quote(this.scanner.text())}`);
  };
  private endSection: (() => void) | undefined;
  private isInOtherObject = false;
  private nodeCount: number | undefined;
  /** In a two-mode network, the nodes of the first kind. */
  private firstMode: number | undefined;
  private readonly names: NodeNames;
  private readonly counts = { weighted: 0, unweighted: 0 };

  constructor(scanner: LineScanner, options: ReadOptions) {
    this.scanner = scanner;
    this.options = options;
    this.arcs = new ArcList(scanner.name);
    this.weights = new LinkWeights(scanner, options);
    this.names = new NodeNames(options);
    const wanted = String(options.weight ?? "weight").toLowerCase();
    this.parameter = /^(weight|value|3)$/.test(wanted) ? undefined : wanted;
  }

  readLine(): void {
    const { scanner } = this;
    if (!scanner.nextField()) return;
    const first = scanner.firstByte;
    if (first === PERCENT || first === HASH || first === SLASH) return;
    if (first === STAR) this.startSection(scanner.text().slice(1).toLowerCase() || scanner.nextWord());
    else if (!this.isInOtherObject) this.readRow();
  }

  private startSection(heading: string): void {
    const { scanner, nodeCount } = this;
    const [keyword] = heading.split(":");
    this.endSection?.();
    this.endSection = undefined;
    if (keyword === "network" && nodeCount !== undefined) throw scanner.error(TWO_NETWORKS);
    if (keyword === "network" || OTHER_OBJECTS.test(keyword)) this.isInOtherObject = keyword !== "network";
    else if (keyword === "vertices") this.startVertices();
    else if (LINK_SECTIONS.test(keyword) && nodeCount !== undefined) this.startLinks(keyword, nodeCount);
    else if (LINK_SECTIONS.test(keyword)) throw scanner.error('"*Vertices NODES" must come before the links');
    else if (keyword !== "description") {
      throw scanner.error(
        `expected *Vertices, *Arcs, *Edges, *Arcslist, *Edgeslist or *Matrix, not ${quote(`*${heading}`)}`,
      );
    }
  }

  private startVertices(): void {
    const { scanner } = this;
    if (this.isInOtherObject) return;
    if (this.nodeCount !== undefined) throw scanner.error(TWO_NETWORKS);
    const nodeCount = scanner.nextInteger("the number of vertices");
    scanner.checkSize(nodeCount, 0);
    if (scanner.nextField() && scanner.number() > 0)
      this.firstMode = scanner.node("the size of the first mode", nodeCount) + 1;
    this.nodeCount = nodeCount;
    this.readRow = () => this.readVertex(scanner.node("the vertex", nodeCount));
  }

  private readVertex(node: number): void {
    const { scanner } = this;
    if (!this.nextText()) return;
    // Pajek makes up v1, v2 and so on.
    if (this.options.nodeId || scanner.text() !== `v${node + 1}`) this.names.offer(node, "label", scanner.text());
    // Some tools put parameters first. None of those has two numbers in a row.
    for (let x = Number.NaN; this.nextText(); x = scanner.number()) {
      if (Number.isNaN(x + scanner.number())) continue;
      this.places.offer(node, "x", x);
      this.places.offer(node, DOWNWARD_Y, scanner.number());
      return;
    }
  }

  /** The next field, which may have blanks between quotes. */
  private nextText(): boolean {
    const { scanner } = this;
    if (!scanner.nextField()) return false;
    if (scanner.firstByte === QUOTE) scanner.takeQuoted();
    return true;
  }

  private startLinks(keyword: string, nodeCount: number): void {
    const { scanner } = this;
    this.isInOtherObject = false;
    this.hasLinkSection = true;
    this.noteRelation(/^[^"]*?:\s*(\d+)/.exec(scanner.restOfLine())?.[1]);
    const twoWay = keyword.startsWith("edges");
    if (keyword === "matrix") this.startMatrix(nodeCount);
    else if (keyword.endsWith("list")) this.readRow = () => this.readList(nodeCount, twoWay);
    else this.readRow = () => this.readLink(nodeCount, twoWay);
  }

  /** It only matters whether there are several. */
  private noteRelation(number: string | undefined): void {
    if (number !== undefined && this.relations.size < 2) this.relations.add(number);
  }

  private readLink(nodeCount: number, twoWay: boolean): void {
    const { scanner } = this;
    if (scanner.bytes[scanner.end - 1] === COLON) {
      this.noteRelation(scanner.text().slice(0, -1));
      scanner.nextField();
    }
    const tail = scanner.node("the first vertex", nodeCount);
    const head = scanner.nextNode("the second vertex", nodeCount);
    this.add(tail, head, this.parameter === undefined ? this.nextValue() : this.namedValue(), twoWay);
  }

  private nextValue(): number | undefined {
    const { scanner } = this;
    if (!scanner.nextField() || scanner.firstByte === PERCENT) return undefined;
    if (Number.isNaN(scanner.number()) && isParameter(scanner.text())) return this.valueAmongParameters();
    const value = this.weights.read();
    if (this.unusedParameter === undefined && scanner.nextField()) this.valueAmongParameters();
    return value;
  }

  /** From the current field on. Only a parameter that is called "weight" stands in for a link's value. */
  private valueAmongParameters(): number | undefined {
    const { scanner } = this;
    let name = scanner.text().toLowerCase();
    while (!name.startsWith("%") && this.nextText()) {
      if (name === "weight" && (/^[-+]?\.?\d/.test(scanner.text()) || isInfinite(scanner.text())))
        return this.weights.read();
      if (!Number.isNaN(scanner.number()) && /^[a-z]/.test(name) && !DRAWING.test(name)) this.unusedParameter ??= name;
      name = scanner.text().toLowerCase();
    }
    return undefined;
  }

  private namedValue(): number | undefined {
    while (this.nextText())
      if (this.scanner.text().toLowerCase() === this.parameter && this.nextText()) return this.weights.read();
    return undefined;
  }

  private readList(nodeCount: number, twoWay: boolean): void {
    const { scanner } = this;
    const tail = scanner.node("the vertex", nodeCount);
    while (scanner.nextField()) this.add(tail, scanner.node("the neighbour", nodeCount), undefined, twoWay);
  }

  /** A 0 is no link. A two-mode matrix has a row for each node of the first kind, and its links lead both ways. */
  private startMatrix(nodeCount: number): void {
    const { scanner, firstMode } = this;
    const firstColumn = firstMode ?? 0;
    const columns = nodeCount - firstColumn;
    const size = { line: scanner.line, count: (firstMode ?? nodeCount) * columns, things: "values in this matrix" };
    let cell = 0;
    this.readRow = () => {
      do {
        if (cell < size.count && scanner.number() !== 0) {
          const weight = this.parameter === undefined ? this.weights.read() : undefined;
          this.add(Math.floor(cell / columns), firstColumn + (cell % columns), weight, firstMode !== undefined);
        }
        cell++;
      } while (scanner.nextField());
    };
    this.endSection = () => checkCount(scanner.name, size, cell);
  }

  private get skips(): boolean {
    return this.options.skipMissing === true && !this.options.unweighted;
  }

  private add(tail: number, head: number, weight: number | undefined, twoWay: boolean): void {
    const { options, counts } = this;
    if (weight === undefined && this.parameter !== undefined && !this.skips) {
      const remedy = `without ${option("weight")}, the number after its two vertices is its weight`;
      throw this.scanner.error(`the link has no parameter ${quote(options.weight)}; ${remedy}${skipAdvice()}`);
    }
    if (weight === undefined) counts.unweighted++;
    else counts.weighted++;
    if (this.weights.admit(weight ?? (this.skips ? Number.NaN : 1)))
      this.arcs.addEdge(tail, head, weight ?? 1, twoWay || options.undirected === true);
  }

  async finish(): Promise<Graph> {
    const { options, counts, nodeCount, scanner } = this;
    this.endSection?.();
    if (nodeCount === undefined) throw inputError(scanner.name, undefined, 'the line "*Vertices NODES" is missing');
    if (this.skips && counts.weighted === 0 && counts.unweighted > 0)
      throw inputError(scanner.name, undefined, skipsAll());
    if (counts.weighted === 0) noticeUnitWeights(options);
    else if (!options.unweighted && !this.skips)
      noticeMissingWeights(counts.unweighted, counts.weighted + counts.unweighted, options);
    if (this.unusedParameter !== undefined && !options.unweighted) {
      options.notify(
        `the links have numbers under ${quote(this.unusedParameter)}, which ${option("weight")} can choose`,
      );
    }
    if (!this.hasLinkSection) options.notify("the file has no line such as *Arcs or *Edges, so it has no links");
    if (this.relations.size > 1) options.notify("the network has several relations, which are read as one graph");
    this.weights.notice();
    const graph = await buildGraph(this.arcs, this.names.finish(scanner.name, new NumberedIds(nodeCount)), options);
    return graph.with({ coordinates: this.places.finish(scanner.name, nodeCount) });
  }
}

/** A network, or a project file with one network in it. Arcs lead one way, and edges both ways. */
export async function readPajek(input: TextInput, options: ReadOptions): Promise<Graph> {
  const scanner = new LineScanner(input.name);
  const reader = new PajekReader(scanner, options);
  await scanner.scan(input, () => reader.readLine(), options.nodeId !== undefined);
  return reader.finish();
}
