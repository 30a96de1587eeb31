import { inputError } from "../../../errors/errors.js";
import { quote } from "../../../errors/text.js";
import * as ascii from "../../text/ascii.js";
import type { Tokenizer } from "../../text/pieces.js";
import { type TreeReader, TreeWalk, type Value } from "../tree.js";

// V8 folds a module's own constants into the code, but loads imported ones at every use.
const { LF, QUOTE, SPACE, TAB } = ascii;
const [OPEN_OBJECT, CLOSE_OBJECT, OPEN_LIST, CLOSE_LIST, COLON, COMMA, BACKSLASH] = [..."{}[]:,\\"].map((sign) =>
  sign.charCodeAt(0),
);

/** It stands before each text of a sequence, by RFC 7464. */
const RECORD_SEPARATOR = 0x1e;

/** What may come next. After an opening bracket, its closing one may too. */
const [A_VALUE, A_NAME, A_COLON, A_COMMA, NOTHING] = [0, 1, 2, 3, 4];
const EXPECTED = [
  "a value",
  "a name in double quotes",
  "a colon",
  "a comma or the closing bracket",
  "the end of the file",
];

const NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?$/;

/** Python writes the last three, though JSON has no such words. */
const WORDS = new Map<string, Value>([
  ["true", true],
  ["false", false],
  ["null", null],
  ["NaN", "NaN"],
  ["Infinity", "Infinity"],
  ["-Infinity", "-Infinity"],
]);

/** A whole number that a double would round stays text, so that a 64-bit id loses no digit. */
function meaningOf(word: string): Value | undefined {
  if (!NUMBER.test(word)) return WORDS.get(word);
  const number = Number(word);
  return Math.abs(number) > Number.MAX_SAFE_INTEGER && /^-?\d+$/.test(word) ? word : number;
}

/** Checks JSON as it streams by, and tells a `TreeReader` of it. The root has the name "". */
export class JsonTokenizer implements Tokenizer {
  line = 1;
  private readonly file: string;
  private readonly walk: TreeWalk;
  /** The bracket that each open object or list is waiting for. */
  private readonly closers: number[] = [];
  private readonly afterRoot: number;
  private expected = A_VALUE;
  private mayClose = false;
  private name = "";

  /** With `isSequence`, one root may follow another, as in JSON Lines. */
  constructor(file: string, reader: TreeReader, isSequence = false) {
    this.afterRoot = isSequence ? A_VALUE : NOTHING;
    this.file = file;
    this.walk = new TreeWalk(file, reader);
  }

  scan(text: string, isLast: boolean): number {
    let at = 0;
    while (at < text.length) {
      const code = text.charCodeAt(at);
      if (code === LF) this.line++;
      let end = at + 1;
      if (code === QUOTE) end = this.string(text, at);
      else if (code === RECORD_SEPARATOR && this.closers.length === 0) end = at + 1;
      else if (code !== SPACE && code !== LF && code !== TAB && !this.punctuate(code))
        end = this.word(text, at, isLast);
      if (end < 0) break;
      at = end;
    }
    if (isLast && (at < text.length || this.closers.length > 0 || this.expected !== this.afterRoot))
      throw this.error("it ends too early; is it cut off?");
    return at;
  }

  /** False if the character is no punctuation that may stand here. */
  private punctuate(code: number): boolean {
    const { closers, expected } = this;
    if (code === COLON && expected === A_COLON) {
      this.expected = A_VALUE;
    } else if (code === COMMA && expected === A_COMMA) {
      this.expected = closers[closers.length - 1] === CLOSE_LIST ? A_VALUE : A_NAME;
      this.mayClose = false;
    } else if ((code === OPEN_OBJECT || code === OPEN_LIST) && expected === A_VALUE) {
      this.walk.open(this.name, code === OPEN_LIST, this.line);
      closers.push(code === OPEN_LIST ? CLOSE_LIST : CLOSE_OBJECT);
      this.expected = code === OPEN_LIST ? A_VALUE : A_NAME;
      this.mayClose = true;
      this.name = "";
    } else if (this.mayClose && code === closers[closers.length - 1]) {
      closers.pop();
      this.walk.close();
      this.endValue();
    } else {
      return false;
    }
    return true;
  }

  /** Returns the token's end, or −1 if the text stops before that. */
  private string(text: string, start: number): number {
    let isPlain = true;
    let end = start + 1;
    for (; end < text.length; end++) {
      const code = text.charCodeAt(end);
      if (code === QUOTE) break;
      if (code < SPACE) throw this.error("a string is not closed, or has a control character in it");
      if (code !== BACKSLASH) continue;
      isPlain = false;
      end++;
    }
    if (end >= text.length) return -1;
    const value = isPlain ? text.slice(start + 1, end) : this.unescape(text.slice(start, end + 1));
    if (this.expected === A_NAME) {
      this.name = value;
      this.expected = A_COLON;
      this.mayClose = false;
    } else {
      this.value(value, value);
    }
    return end + 1;
  }

  private unescape(token: string): string {
    try {
      return JSON.parse(token);
    } catch {
      throw this.error(`the string ${quote(token.slice(1, -1))} has a backslash that starts no escape`);
    }
  }

  private word(text: string, start: number, isLast: boolean): number {
    let end = start + 1;
    for (; end < text.length; end++) {
      const code = text.charCodeAt(end);
      if (code <= SPACE || code === COMMA || code === CLOSE_OBJECT || code === CLOSE_LIST) break;
    }
    if (end === text.length && !isLast) return -1;
    const word = text.slice(start, end);
    this.value(meaningOf(word), word);
    return end;
  }

  private value(value: Value | undefined, spelling: string): void {
    if (value === undefined || this.expected !== A_VALUE) {
      throw this.error(`expected ${EXPECTED[this.expected]}, not ${quote(spelling)}`);
    }
    this.walk.value(this.name, value, this.line);
    this.endValue();
  }

  private endValue(): void {
    this.mayClose = this.closers.length > 0;
    this.expected = this.mayClose ? A_COMMA : this.afterRoot;
    this.name = "";
  }

  private error(cause: string) {
    return inputError(this.file, this.line, `the JSON is not valid: ${cause}`);
  }
}
