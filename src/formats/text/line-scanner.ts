import { inputError, type MqssspError } from "../../errors/errors.js";
import { formatCount, quote } from "../../errors/text.js";
import { checkGraphSize, leastSearchBytes } from "../../graph/size.js";
import { isWeight, weightFault } from "../../graph/weights.js";
import { CR, LF, MINUS, QUOTE, SPACE, TAB } from "./ascii.js";
import { parseDigits, parseShortNumber, parseWrittenNumber } from "./numbers.js";
import type { BlockOptions, TextInput } from "./text-input.js";

/** Enough of a field to show in a message, or to hold any sensible number. */
const LONGEST_TEXT = 1024;

interface FastPaths extends Pick<BlockOptions, "source"> {
  readonly readUsual?: () => void;
}

/** Walks the blank-separated fields of a block of whole lines, without making strings. Its errors name the line. */
export class LineScanner {
  readonly name: string;
  /** The number of the line being read, or else of the last one read. */
  line: number;
  bytes: Buffer = Buffer.alloc(0);
  /** The same bytes, for reading several at a time. */
  view: DataView = new DataView(new ArrayBuffer(0));
  /** The next byte to look at. */
  at = 0;
  /** The current field is `bytes[start]` up to `bytes[end]`. */
  start = 0;
  end = 0;

  constructor(name: string, linesBefore = 0) {
    this.name = name;
    this.line = linesBefore;
  }

  load(block: Buffer): void {
    this.bytes = block;
    this.view = new DataView(block.buffer, block.byteOffset, block.length);
    this.at = 0;
  }

  /** Calls `readLine` at the start of each line of the input, but for those that `readUsual` has passed over before. */
  async scan(
    input: TextInput,
    readLine: () => void,
    hasNames = false,
    { readUsual, source }: FastPaths = {},
  ): Promise<void> {
    for await (const block of input.blocks({ linesRead: () => this.line, hasNames, source })) {
      for (this.load(block); ; this.endLine()) {
        readUsual?.();
        if (!this.beginLine()) break;
        readLine();
      }
    }
  }

  /** False at the end of the block. Passes over a byte-order mark, which joined files have in their middle too. */
  beginLine(): boolean {
    const { bytes, at } = this;
    if (at >= bytes.length) return false;
    if (bytes[at] === 0xef && bytes[at + 1] === 0xbb && bytes[at + 2] === 0xbf) this.at += 3;
    this.line++;
    return true;
  }

  /** Passes over the rest of the line and its end, be that LF, CR LF or CR. */
  endLine(): void {
    this.skipToLineEnd();
    const { bytes, at } = this;
    this.at = bytes[at] === CR && bytes[at + 1] === LF ? at + 2 : at + 1;
  }

  private skipToLineEnd(): void {
    const bytes = this.bytes;
    let at = this.at;
    while (bytes[at] !== LF && bytes[at] !== CR) at++;
    this.at = at;
  }

  /** False at the end of the line. */
  nextField(): boolean {
    const bytes = this.bytes;
    let at = this.at;
    while (bytes[at] === SPACE || bytes[at] === TAB) at++;
    this.start = at;
    for (let byte = bytes[at]; byte > SPACE || (byte !== SPACE && byte !== LF && byte !== TAB && byte !== CR); ) {
      byte = bytes[++at];
    }
    this.end = this.at = at;
    return at > this.start;
  }

  /** Makes the current field, which starts with a quote, all that stands between that and the closing one. */
  takeQuoted(): void {
    const bytes = this.bytes;
    let at = ++this.start;
    for (; bytes[at] !== QUOTE || bytes[at + 1] > SPACE; at++) {
      if (bytes[at] === LF || bytes[at] === CR) throw this.error("a quote is opened and never closed");
    }
    this.end = at;
    this.at = at + 1;
  }

  /** The text from the start of the current field to the end of the line. */
  restOfLine(): string {
    this.skipToLineEnd();
    return this.bytes.toString("utf8", this.start, this.at);
  }

  get firstByte(): number {
    return this.bytes[this.start];
  }

  text(): string {
    return this.bytes.toString("utf8", this.start, Math.min(this.end, this.start + LONGEST_TEXT));
  }

  /** The next field in small letters, or "" at the end of the line. */
  nextWord(): string {
    this.nextField();
    return this.text().toLowerCase();
  }

  /** NaN if the current field is no number. */
  number(): number {
    const { bytes, start, end } = this;
    const value =
      bytes[start] === MINUS ? -parseShortNumber(bytes, start + 1, end) : parseShortNumber(bytes, start, end);
    return Number.isNaN(value) && this.end - this.start <= LONGEST_TEXT ? parseWrittenNumber(this.text()) : value;
  }

  /** The current field as a whole number from 0. `what` names it in a message, as in "the tail". */
  integer(what: string): number {
    const digits = parseDigits(this.bytes, this.start, this.end);
    // R writes 100000 as 1e+05.
    const value = digits >= 0 ? digits : /^[\d.]+e\+\d+$/i.test(this.text()) ? this.number() : Number.NaN;
    if (Number.isSafeInteger(value)) return value;
    if (this.start === this.end) throw this.error(`${what} is missing`);
    throw this.error(
      `${what} ${quote(this.text())} is ${digits < 0 ? "not a whole number of 0 or more" : "too large"}`,
    );
  }

  nextInteger(what: string): number {
    this.nextField();
    return this.integer(what);
  }

  /** The current field, a node numbered from 1, as an index from 0. */
  node(what: string, nodeCount: number): number {
    const id = this.integer(what);
    if (id >= 1 && id <= nodeCount) return id - 1;
    throw this.error(`${what} ${id} is out of range: the header declares the nodes 1 to ${formatCount(nodeCount)}`);
  }

  nextNode(what: string, nodeCount: number): number {
    this.nextField();
    return this.node(what, nodeCount);
  }

  nextWeight(unweighted = false): number {
    this.nextField();
    return this.weight(unweighted);
  }

  /** The current field as a weight. With `unweighted`, any number will do, and counts as 1. */
  weight(unweighted: boolean): number {
    const weight = this.number();
    if (unweighted && !Number.isNaN(weight)) return 1;
    if (isWeight(weight)) return weight;
    throw this.error(weightFault(weight, this.text()));
  }

  /** `form` shows what the line should look like. */
  expectEnd(form: string): void {
    if (this.nextField()) throw this.error(`unexpected ${quote(this.text())} at the end of the line; expected ${form}`);
  }

  /** Refuses a header that asks for too much, before anything is allocated for it. */
  checkSize(nodeCount: number, arcCount: number): void {
    // Nodes without arcs cost a file nothing. They must not fill the memory, only for the search to be refused then.
    const searchBytes = nodeCount > arcCount ? leastSearchBytes(nodeCount) : 0;
    checkGraphSize(`${this.name}: line ${this.line}`, nodeCount, arcCount, searchBytes);
  }

  error(cause: string): MqssspError {
    return inputError(this.name, this.line, cause);
  }
}

/** A header's promise of how many `things` follow. */
export interface DeclaredCount {
  readonly line: number;
  readonly count: number;
  readonly things: string;
}

export function checkCount(name: string, { line, count, things }: DeclaredCount, found: number): void {
  if (found === count) return;
  const counts = `the header declares ${formatCount(count)} ${things}, but the file has ${formatCount(found)}`;
  throw inputError(name, line, found < count ? `${counts}; is it cut off?` : counts);
}
