import { quote } from "../../../errors/text.js";
import { ArcList } from "../../../graph/construction/arc-list.js";
import { IdCollector } from "../../../graph/ids/id-collector.js";
import { HASH, LETTER_A, LETTER_C, PERCENT, SMALL_LETTER_BIT, SPACE } from "../../text/ascii.js";
import type { DeclaredCount, LineScanner } from "../../text/line-scanner.js";
import { type RowForm, readUsualRows } from "../../text/rows/usual-rows.js";

const ARC_LINE = '"a TAIL HEAD WEIGHT"';
const PROBLEM_LINE = '"p sp NODES ARCS"';

const NOT_GRAPHS: Record<string, string> = { co: "coordinates", ss: "sources", p2p: "queries" };

export interface ProblemLine extends DeclaredCount {
  readonly nodeCount: number;
}

/** Moves to the first field of a line in any of the DIMACS formats. False for an empty line or a comment. */
export function startDimacsLine(scanner: LineScanner): boolean {
  if (!scanner.nextField()) return false;
  const first = scanner.firstByte;
  return (first | SMALL_LETTER_BIT) !== LETTER_C && first !== HASH && first !== PERCENT;
}

/** Turns the lines of a DIMACS graph into arcs. */
export class DimacsParser {
  readonly scanner: LineScanner;
  readonly arcs: ArcList;
  /** The nodes of a file without a problem line, which are whatever numbers it mentions. */
  readonly mentioned = new IdCollector();
  problem: ProblemLine | undefined;
  /** What the usual arc line is like, once there is a problem line. */
  form: RowForm | undefined;
  arcLines = 0;
  private readonly undirected: boolean;

  constructor(scanner: LineScanner, undirected: boolean) {
    this.scanner = scanner;
    this.arcs = new ArcList(scanner.name);
    this.undirected = undirected;
  }

  parse(block: Buffer): void {
    const { scanner, arcs } = this;
    for (scanner.load(block); ; scanner.endLine()) {
      if (this.form) this.arcLines += readUsualRows(scanner, arcs.openBatch(), this.form);
      if (!scanner.beginLine()) return;
      this.readLine();
    }
  }

  /** Reads up to the problem line or the first arc, whichever comes first. */
  parseHeader(block: Buffer): void {
    const scanner = this.scanner;
    for (scanner.load(block); !this.problem && this.arcLines === 0 && scanner.beginLine(); scanner.endLine()) {
      this.readLine();
    }
  }

  private readLine(): void {
    const scanner = this.scanner;
    if (!startDimacsLine(scanner)) return;
    if ((scanner.firstByte | SMALL_LETTER_BIT) === LETTER_A && scanner.end === scanner.start + 1) this.readArc();
    else if (scanner.text().toLowerCase() === "p") this.readProblem();
    else throw scanner.error(`expected an arc ${ARC_LINE} or a comment "c …", not ${quote(scanner.text())}`);
  }

  private readArc(): void {
    const tail = this.nextNode("the tail");
    const head = this.nextNode("the head");
    const weight = this.scanner.nextWeight();
    this.scanner.expectEnd(ARC_LINE);
    this.arcs.addEdge(tail, head, weight, this.undirected);
    this.arcLines++;
  }

  private nextNode(what: string): number {
    const { scanner, problem } = this;
    return problem ? scanner.nextNode(what, problem.nodeCount) : this.mentioned.addInteger(scanner.nextInteger(what));
  }

  private readProblem(): void {
    const scanner = this.scanner;
    if (this.problem) throw scanner.error(`a second problem line; the first is line ${this.problem.line}`);
    if (this.arcLines > 0) throw scanner.error("the problem line must come before the first arc");
    let kind = scanner.nextWord();
    if (kind === "aux") kind = scanner.nextWord();
    if (kind !== "sp") throw scanner.error(`expected ${PROBLEM_LINE}, not a problem of the kind ${quote(kind)}`);
    const word = scanner.nextWord();
    if (Object.hasOwn(NOT_GRAPHS, word)) throw scanner.error(`this file holds ${NOT_GRAPHS[word]}, not a graph`);
    const nodeCount = scanner.integer("the number of nodes");
    const count = scanner.nextInteger("the number of arcs");
    scanner.expectEnd(PROBLEM_LINE);
    scanner.checkSize(nodeCount, count);
    this.problem = { line: scanner.line, nodeCount, count, things: "arcs" };
    const weights = { hasWeights: true, hasFractions: true, unweighted: false };
    this.form = { letter: LETTER_A, separator: SPACE, firstId: 1, nodeCount, ...weights, undirected: this.undirected };
  }
}
