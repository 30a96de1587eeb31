import { inputError, MqssspError } from "../../errors/errors.js";
import { formatCount, quote } from "../../errors/text.js";
import { ArcList } from "../../graph/construction/arc-list.js";
import { buildGraph } from "../../graph/construction/builder.js";
import type { Graph } from "../../graph/graph.js";
import { NumberedIds } from "../../graph/ids/node-ids.js";
import { noticeUnitWeights, type ReadOptions } from "../read-options.js";
import { PERCENT } from "../text/ascii.js";
import { checkCount, LineScanner } from "../text/line-scanner.js";
import type { TextInput } from "../text/text-input.js";

const HEADER_LINE = '"NODES EDGES [FORMAT [CONSTRAINTS]]"';

interface Header {
  readonly line: number;
  readonly nodeCount: number;
  readonly edgeCount: number;
  /** How many numbers, the node's size and weights, come before its neighbours. */
  readonly nodeFields: number;
  readonly hasWeights: boolean;
}

/** The same for both arcs of an edge. */
function edgeHash(tail: number, head: number, weight: number): number {
  const hash = Math.imul(Math.min(tail, head) + 1, 0x9e3779b1) ^ Math.imul(Math.max(tail, head) + weight, 0x85ebca6b);
  return Math.imul(hash ^ (hash >>> 15), 0xc2b2ae35) | 1;
}

/** After the header, line i lists the neighbours of node i. An empty line is a node too. */
class MetisParser {
  readonly scanner: LineScanner;
  readonly arcs: ArcList;
  header: Header | undefined;
  private readonly unweighted: boolean | undefined;
  private nodes = 0;
  private loops = 0;
  /** Each edge adds its hash at one end and takes it away at the other. */
  private imbalance = 0;

  constructor(name: string, unweighted?: boolean) {
    this.scanner = new LineScanner(name);
    this.arcs = new ArcList(name);
    this.unweighted = unweighted;
  }

  readLine(): void {
    const { scanner, header } = this;
    const hasField = scanner.nextField();
    if (hasField && scanner.firstByte === PERCENT) return;
    if (header && this.nodes < header.nodeCount) this.readNode(header);
    else if (hasField && !header) this.header = this.readHeader();
    else if (hasField)
      throw scanner.error(
        `more lines than the ${formatCount(this.nodes)} nodes of the header; an empty line is a node too`,
      );
  }

  finish(): Header {
    const { header, nodes, arcs, loops } = this;
    const name = this.scanner.name;
    if (!header) throw inputError(name, undefined, `the header ${HEADER_LINE} is missing`);
    const { line, nodeCount, edgeCount } = header;
    // Some writers list a loop once, and others twice.
    const complete = arcs.count === 2 * edgeCount || arcs.count + loops === 2 * edgeCount;
    // Editors drop the empty lines of the last nodes. If the edges add up, nothing is lost.
    if (!complete) checkCount(name, { line, count: nodeCount, things: "nodes" }, nodes);
    if (!complete)
      checkCount(name, { line, count: 2 * edgeCount, things: "neighbours, two for each edge" }, arcs.count);
    if (this.imbalance === 0) return header;
    throw inputError(
      name,
      undefined,
      "not every edge is listed alike at both of its ends; is a line missing or extra?",
    );
  }

  private readHeader(): Header {
    const scanner = this.scanner;
    const nodeCount = scanner.integer("the number of nodes");
    const edgeCount = scanner.nextInteger("the number of edges");
    const format = scanner.nextWord();
    if (!/^[01]{0,3}$/.test(format))
      throw scanner.error(`the format ${quote(format)} is not up to three digits 0 or 1`);
    const [hasSizes, hasNodeWeights, hasWeights] = [...format.padStart(3, "0")].map((digit) => digit === "1");
    const constraints = scanner.nextField() ? scanner.integer("the number of constraints") : 1;
    scanner.expectEnd(HEADER_LINE);
    scanner.checkSize(nodeCount, 2 * edgeCount);
    const nodeFields = Number(hasSizes) + (hasNodeWeights ? Math.max(constraints, 1) : 0);
    return { line: scanner.line, nodeCount, edgeCount, nodeFields, hasWeights };
  }

  private readNode({ nodeCount, nodeFields, hasWeights }: Header): void {
    const scanner = this.scanner;
    const tail = this.nodes++;
    for (let field = 0; field < nodeFields; field++, scanner.nextField()) scanner.integer("the node's own weight");
    for (; scanner.end > scanner.start; scanner.nextField()) {
      const head = scanner.node("the neighbour", nodeCount);
      const weight = hasWeights ? scanner.nextWeight(this.unweighted) : 1;
      this.arcs.add(tail, head, weight);
      if (head === tail) this.loops++;
      this.imbalance = (this.imbalance + Math.sign(head - tail) * edgeHash(tail, head, weight)) | 0;
    }
  }
}

/** Whether the whole lines in `sample` parse as METIS. If they are the whole file, every count must fit too. */
export function parsesAsMetis(sample: string, complete: boolean): boolean {
  const parser = new MetisParser("");
  const scanner = parser.scanner;
  try {
    for (scanner.load(Buffer.from(sample.replace(/[^\r\n]$/, "$&\n"))); scanner.beginLine(); scanner.endLine()) {
      parser.readLine();
    }
    if (complete) parser.finish();
    return parser.arcs.count > 0;
  } catch (error) {
    if (error instanceof MqssspError) return false;
    throw error;
  }
}

export async function readMetis(input: TextInput, options: ReadOptions): Promise<Graph> {
  const parser = new MetisParser(input.name, options.unweighted);
  await parser.scanner.scan(input, () => parser.readLine());
  const { nodeCount, hasWeights } = parser.finish();
  if (!hasWeights) noticeUnitWeights(options);
  return buildGraph(parser.arcs, new NumberedIds(nodeCount), options);
}
