/** What NetworkX's write_edgelist saves by default: two nodes and the edge's attributes, as in `a b {'weight': 2.5}`. */

import { optionError } from "../../../errors/check.js";
import { inputError } from "../../../errors/errors.js";
import { option } from "../../../errors/option-names.js";
import { formatCount, parseNumber, quote } from "../../../errors/text.js";
import { ArcList } from "../../../graph/construction/arc-list.js";
import { EdgeIdList } from "../../../graph/edge-ids.js";
import type { Graph } from "../../../graph/graph.js";
import { IdCollector } from "../../../graph/ids/id-collector.js";
import { isWeight, weightFault } from "../../../graph/weights.js";
import { attributeCounter } from "../../attributed/tree.js";
import { noticeClosedRows, noticeSkipped, type ReadOptions, skipAdvice, skipsAll } from "../../read-options.js";
import { HASH, PERCENT } from "../../text/ascii.js";
import { LineScanner } from "../../text/line-scanner.js";
import { isInfinite } from "../../text/numbers.js";
import type { TextInput } from "../../text/text-input.js";
import { chooseWeight, findName, isWeightName, listNames } from "../column-names.js";
import { isNoNumber } from "../decimal-mark.js";
import { CommentMarks } from "../delimiters.js";
import { noticeDirectionAttributes } from "../direction/unused.js";
import { buildNamedGraph, noticeOneWay } from "./named-graph.js";
import { parseDictionary, plainValue } from "./python.js";

/** A tuple, such as the node (0, 1) of a grid, or a word. */
const NODE = String.raw`(\([^()]*\)|[^\s,;|]+)`;
/** The first of these that fits counts. */
const ENDS = [
  /^(\S+)\s+(\S+)\s+$/,
  /^([^\t]+)\t([^\t]+)\t$/,
  new RegExp(`^${NODE}[\\s,;|]+${NODE}[\\s,;|]+$`),
  ...[...",;|"].map((mark) => new RegExp(`^([^${mark}]+)[${mark}]([^${mark}]+)[${mark}]$`)),
];

function findEnds(text: string): RegExpExecArray | undefined {
  for (const form of ENDS) {
    const ends = form.exec(text);
    if (ends && !(form === ENDS[0] && ends[1].endsWith(",") && ends[2].endsWith(","))) return ends;
  }
  return undefined;
}

class NetworkxReader {
  readonly scanner: LineScanner;
  private readonly marks: CommentMarks;
  private readonly arcs: ArcList;
  private readonly ids = new IdCollector();
  private readonly edgeIds: EdgeIdList | undefined;
  private readonly options: ReadOptions;
  /** Every attribute so far, and whether it has held a number. */
  private readonly attributes = new Map<string, boolean>();
  private readonly countAttribute: (name: string) => void;
  private weightName: string | undefined;
  private edgeIdName: string | undefined;
  private readonly missing = { count: 0, firstLine: 0 };
  private closed = 0;

  constructor({ name, sample }: TextInput, options: ReadOptions) {
    this.countAttribute = attributeCounter(name);
    this.marks = new CommentMarks(sample, 2, /^[^{\r\n]*([\t,;|]) ?\{/m.exec(sample)?.[1]);
    this.scanner = new LineScanner(name);
    this.arcs = new ArcList(name);
    this.edgeIds = options.edgeId === undefined ? undefined : new EdgeIdList();
    this.options = options;
  }

  readLine(): void {
    const { scanner, arcs, ids } = this;
    if (!scanner.nextField()) return;
    const first = scanner.firstByte;
    if ((first === HASH || first === PERCENT) && this.marks.startsComment(scanner.text(), scanner.line)) return;
    const line = scanner.restOfLine();
    const brace = line.indexOf("{");
    const ends = findEnds(brace < 0 ? `${line} ` : line.slice(0, brace));
    if (!ends)
      throw scanner.error(
        `expected two nodes and NetworkX's {…}; if names have blanks, save them with delimiter="\\t"`,
      );
    const values = brace < 0 ? new Map<string, string>() : parseDictionary(line, brace);
    if (!values)
      throw scanner.error(`the attributes ${quote(line.slice(brace))} are no Python dictionary; is the file cut off?`);
    for (const [name, value] of values) if (!this.attributes.get(name)) this.meet(name, value);
    const [tail, head] = [ids.add(ends[1]), ids.add(ends[2])];
    const weight = this.weightIn(values);
    if (weight === Number.POSITIVE_INFINITY) this.closed++;
    else if (weight !== undefined || !this.skips)
      arcs.addEdge(tail, head, weight ?? 1, this.options.undirected === true);
    this.edgeIds?.label(this.edgeIdIn(values), arcs.count);
  }

  finish(): Promise<Graph> {
    const { arcs, options, weightName, missing } = this;
    const candidates = [...this.attributes]
      .filter(([name]) => name !== this.edgeIdName)
      .map(([name, hasNumbers]) => ({ name, hasNumbers }));
    if (options.weight === undefined && !options.unweighted) chooseWeight(arcs.name, undefined, candidates, options);
    if (options.weight !== undefined && weightName === undefined) {
      const known =
        candidates.length > 0 ? `the edges have ${listNames([...this.attributes.keys()])}` : "the edges have none";
      throw inputError(
        arcs.name,
        undefined,
        `${option("weight")} ${quote(options.weight)} is not an attribute; ${known}`,
      );
    }
    if (this.skips && weightName === undefined) throw inputError(arcs.name, undefined, skipsAll());
    if (this.skips) noticeSkipped(missing, options);
    else if (weightName !== undefined && missing.count > 0) {
      if (weightName !== "weight")
        throw inputError(
          arcs.name,
          missing.firstLine,
          `the weight is missing (attribute ${quote(weightName)})${skipAdvice()}`,
        );
      const edges = missing.count === 1 ? "this edge has" : `${formatCount(missing.count)} edges from here on have`;
      options.notify(`line ${missing.firstLine}: ${edges} no "weight", which counts as 1, as it does in NetworkX`);
    }
    noticeClosedRows(this.closed, options);
    this.marks.notice(options);
    noticeOneWay(options);
    noticeDirectionAttributes([...this.attributes.keys()], options);
    return buildNamedGraph(arcs, this.ids, options, { labels: this.edgeIds });
  }

  /** The first attribute that could be the weight is taken for it. The end of the file shows if it has a rival. */
  private meet(name: string, value: string): void {
    const { attributes, options } = this;
    if (!attributes.has(name)) {
      this.countAttribute(name);
      const isCalled = (wanted: unknown) => wanted !== undefined && findName([name], String(wanted)).length > 0;
      if (options.weight === undefined ? !options.unweighted && isWeightName(name) : isCalled(options.weight))
        this.weightName ??= name;
      if (isCalled(options.edgeId)) this.edgeIdName ??= name;
    }
    attributes.set(name, !Number.isNaN(parseNumber(plainValue(value))));
  }

  private get skips(): boolean {
    return this.options.skipMissing === true && !this.options.unweighted;
  }

  private weightIn(values: ReadonlyMap<string, string>): number | undefined {
    const value = this.weightName === undefined ? undefined : values.get(this.weightName);
    const text = plainValue(value ?? "");
    if (value === undefined || (this.skips && isNoNumber(text))) {
      if (this.missing.count++ === 0) this.missing.firstLine = this.scanner.line;
      return undefined;
    }
    const weight = parseNumber(text);
    if (isWeight(weight)) return weight;
    if (isInfinite(text)) return Number.POSITIVE_INFINITY;
    throw this.scanner.error(
      `${weightFault(weight, text)} (attribute ${quote(this.weightName)})${isNoNumber(text) ? skipAdvice() : ""}`,
    );
  }

  private edgeIdIn(values: ReadonlyMap<string, string>): string {
    const value = this.edgeIdName === undefined ? undefined : values.get(this.edgeIdName);
    if (value !== undefined) return plainValue(value);
    throw this.scanner.error(`the edge has no attribute ${quote(this.options.edgeId)}; see ${option("edgeId")}`);
  }
}

export async function readNetworkxList(input: TextInput, options: ReadOptions): Promise<Graph> {
  const unfit = (["reverseWeight", "direction", "directionValues", "header", "decimal"] as const).find(
    (name) => options[name],
  );
  if (unfit)
    throw optionError(`${option(unfit)} does not apply to ${input.name}, whose rows end in NetworkX's attributes`);
  const reader = new NetworkxReader(input, options);
  await reader.scanner.scan(input, () => reader.readLine(), true);
  return (await reader.finish()).with({ isFromTable: true });
}
