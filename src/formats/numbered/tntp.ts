import { inputError } from "../../errors/errors.js";
import { formatCount, parseNumber, quote } from "../../errors/text.js";
import { ArcList } from "../../graph/construction/arc-list.js";
import { buildGraph } from "../../graph/construction/builder.js";
import type { Graph } from "../../graph/graph.js";
import { IdCollector } from "../../graph/ids/id-collector.js";
import { IntegerIds } from "../../graph/ids/integer-ids.js";
import { type NodeIds, NumberedIds } from "../../graph/ids/node-ids.js";
import type { ReadOptions } from "../read-options.js";
import { checkCount, LineScanner } from "../text/line-scanner.js";
import type { TextInput } from "../text/text-input.js";
import { LinkWeights } from "./link-weight.js";
import { checkEnds, chooseColumn, FIRST_VALUE, parseHeading } from "./tntp-columns.js";

const [TAG_START, TILDE, SEMICOLON] = [..."<~;"].map((sign) => sign.charCodeAt(0));

const [NODES, LINKS, FIRST_THRU] = ["NUMBER OF NODES", "NUMBER OF LINKS", "FIRST THRU NODE"];
const NOT_A_NETWORK = "the network is in the file whose name ends in _net.tntp";

const SAMPLE_BYTES = 2 ** 14;

const splitAtTabs = (row: string) => row.replace(/\t *$/, "").split("\t");

class TntpReader {
  private readonly scanner: LineScanner;
  private readonly options: ReadOptions;
  private readonly arcs: ArcList;
  private readonly weights: LinkWeights;
  private readonly mentioned = new IdCollector();
  private readonly metadata = new Map<string, { line: number; count: number }>();
  private heading: string[] | undefined;
  /** The fields of the first link, and so of all. */
  private width = 0;
  private weightColumn = -1;
  private links = 0;

  constructor(scanner: LineScanner, options: ReadOptions) {
    this.scanner = scanner;
    this.options = options;
    this.arcs = new ArcList(scanner.name);
    this.weights = new LinkWeights(scanner, options);
  }

  readLine(): void {
    const { scanner } = this;
    if (!this.nextField()) return;
    if (scanner.firstByte === TAG_START) this.readTag(scanner.restOfLine());
    else if (scanner.firstByte !== TILDE) this.readLink();
    else if (this.links === 0) this.heading = parseHeading(scanner.restOfLine()) ?? this.heading;
  }

  /** False at the end of the row, which a semicolon may mark, with or without a blank before it. */
  private nextField(): boolean {
    const { scanner } = this;
    if (scanner.nextField() && scanner.bytes[scanner.end - 1] === SEMICOLON) scanner.at = --scanner.end;
    return scanner.end > scanner.start;
  }

  private readTag(line: string): void {
    const { scanner } = this;
    const [, name = "", value = ""] = /^<([^>]*)>\s*([^\s~]*)/.exec(line) ?? [];
    const tag = name.trim().toUpperCase().replace(/\s+/g, " ").replace("THROUGH", "THRU");
    if (tag === "") throw scanner.error(`expected metadata such as <${NODES}> 24, not ${quote(line)}`);
    if (tag === "TOTAL OD FLOW") throw scanner.error(`this is a table of trips; ${NOT_A_NETWORK}`);
    if (![NODES, LINKS, FIRST_THRU].includes(tag)) return;
    const count = parseNumber(value);
    if (!Number.isSafeInteger(count) || count < 0)
      throw scanner.error(`<${tag}> needs a whole number, not ${quote(value)}`);
    if ((this.metadata.get(tag)?.count ?? count) !== count) throw scanner.error(`<${tag}> is given twice`);
    scanner.checkSize(tag === NODES ? count : 0, tag === LINKS ? count : 0);
    this.metadata.set(tag, { line: scanner.line, count });
  }

  /** Looks at the first row, and goes back to its start. False if it is a heading that lacks its tilde. */
  private measureFirstRow(): boolean {
    const { scanner, options } = this;
    const { start } = scanner;
    const row = scanner.restOfLine();
    if (/^(origin|node)/i.test(row)) throw scanner.error(`this is a table of trips or of nodes; ${NOT_A_NETWORK}`);
    const heading = parseHeading(row);
    this.heading = heading ?? this.heading;
    if (heading) return false;
    checkEnds(scanner, this.heading);
    for (scanner.at = start; this.nextField(); ) this.width++;
    if (this.heading && this.tabsPartFields(start, this.heading.length))
      this.width = Math.max(this.width, this.heading.length);
    if (!options.unweighted) this.weightColumn = chooseColumn(scanner, this.heading, this.width, options);
    scanner.at = start;
    return this.nextField();
  }

  private readLink(): void {
    const { scanner, mentioned } = this;
    if (this.links === 0 && !this.measureFirstRow()) return;
    const rowStart = scanner.start;
    const tail = mentioned.addInteger(scanner.integer("the init node"));
    this.nextField();
    const head = mentioned.addInteger(scanner.integer("the term node"));
    let weight = 1;
    let width = FIRST_VALUE;
    for (; this.nextField(); width++) if (width === this.weightColumn) weight = this.weights.read();
    if (width !== this.width) weight = this.weightAmongEmptyFields(rowStart, width);
    if (scanner.bytes[scanner.at] === SEMICOLON) scanner.at++;
    if (scanner.nextField() && scanner.firstByte !== TILDE) throw scanner.error("the line goes on after its semicolon");
    this.links++;
    if (this.weights.admit(weight)) this.arcs.addEdge(tail, head, weight, this.options.undirected === true);
  }

  /** Whether two tabs in the first row have an empty field between them. They are padding if later rows are shorter. */
  private tabsPartFields(start: number, width: number): boolean {
    const { bytes, at } = this.scanner;
    const first = splitAtTabs(bytes.toString("latin1", start, at));
    const rows = bytes.toString("latin1", at, at + SAMPLE_BYTES).match(/(?<=[\r\n][ \t]{0,9})\d[^\r\n;]*(?=[\r\n;])/g);
    if (first.length !== width || first[1] === "" || first.at(-1) === "") return false;
    return !rows?.some((row) => splitAtTabs(row).length < width);
  }

  /** A row that has too few fields between blanks may have the right number between tabs. */
  private weightAmongEmptyFields(rowStart: number, width: number): number {
    const { scanner } = this;
    const fields = splitAtTabs(scanner.bytes.toString("latin1", rowStart, scanner.at));
    if (width > this.width || fields.length !== this.width) {
      throw scanner.error(`the link has ${width} fields, but the first one has ${this.width}`);
    }
    const text = fields[this.weightColumn]?.trim() ?? "1";
    return this.weights.read(parseNumber(text), text);
  }

  /** In rising order, which puts the zones first. A few published networks keep the ids of their source. */
  private finishIds(): NodeIds {
    const mentioned = this.mentioned.finish(this.arcs, "number");
    const values = Float64Array.from({ length: mentioned.count }, (_, index) => Number(mentioned.idAt(index)));
    const rising = values.toSorted();
    const declared = this.metadata.get(NODES)?.count;
    const areInRange = declared !== undefined && rising[0] !== 0 && (rising.at(-1) ?? 0) <= declared;
    const ids = areInRange ? new NumberedIds(declared) : new IntegerIds(rising, "number");
    if (declared !== undefined && !areInRange) {
      this.options.notify(
        `the nodes are not numbered 1 to ${formatCount(declared)}, so they are those that the links mention`,
      );
    }
    this.arcs.renumber(Int32Array.from(values, (value) => (areInRange ? value - 1 : ids.indexOf(String(value)))));
    return ids;
  }

  async finish(): Promise<Graph> {
    const { metadata, options, scanner } = this;
    const declared = metadata.get(LINKS);
    if (declared) checkCount(scanner.name, { ...declared, things: "links" }, this.links);
    else if (this.links === 0) throw inputError(scanner.name, undefined, `the file has no links; ${NOT_A_NETWORK}`);
    const ids = this.finishIds();
    const firstThru = metadata.get(FIRST_THRU)?.count ?? 0;
    let zoneCount = 0;
    while (zoneCount < ids.count && Number(ids.idAt(zoneCount)) < firstThru) zoneCount++;
    if (zoneCount > 0)
      options.notify(`the nodes below ${firstThru} are zones: routes start or end there, and never pass through`);
    this.weights.notice();
    return (await buildGraph(this.arcs, ids, options)).with({ zoneCount });
  }
}

/** The networks of transport research: metadata in angle brackets, then one directed link on each line. */
export async function readTntp(input: TextInput, options: ReadOptions): Promise<Graph> {
  const scanner = new LineScanner(input.name);
  const reader = new TntpReader(scanner, options);
  await scanner.scan(input, () => reader.readLine());
  return reader.finish();
}
