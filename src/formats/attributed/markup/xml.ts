import type * as Sax from "sax";
import { inputError, MqssspError } from "../../../errors/errors.js";
import { printable, quote } from "../../../errors/text.js";
import { requireDependency } from "../../../threads/host/built-files.js";
import type { ReadOptions } from "../../read-options.js";
import { textPieces } from "../../text/pieces.js";
import type { TextInput } from "../../text/text-input.js";
import { checkNesting } from "../tree.js";

/** Of a comment, a DOCTYPE, or all open tags together, which the parser holds whole. Text is not held, and may have any length. */
const LONGEST_MARKUP = 4 * 2 ** 20;
/** More than any number or name has. */
const LONGEST_TEXT = 2 ** 16;

export type XmlAttributes = Readonly<Record<string, string | undefined>>;

/** What a reader wants of one element. Names come without the prefix of their namespace. */
export interface XmlElement {
  /** An element for which this gives nothing is passed over, with all that is in it. */
  child?(name: string, attributes: XmlAttributes, line: number): XmlElement | undefined;
  /** Gets the element's own text, trimmed, once it is closed. */
  end?(text: string): void;
}

function describeFault({ message }: Error): string {
  const cause = message.split("\n", 1)[0];
  if (/^(Unclosed root|Unexpected end)/.test(cause)) return "the XML ends before it is complete; is the file cut off?";
  if (/entity/.test(cause)) {
    return "the XML has an & that starts no standard entity; write & as &amp;, and note that a DOCTYPE's own entities are never expanded";
  }
  return `the XML is not valid: ${printable(cause.slice(0, 100))}`;
}

/**
 * Streams a document through `root`, which must be its outermost element. The parser opens no other file, and does
 * not act on a DOCTYPE, so the only entities are the fixed ones that stand for a single character.
 * `afterPiece` may do what has to be waited for.
 */
export async function readXml(
  input: TextInput,
  options: ReadOptions,
  rootName: string,
  root: XmlElement,
  afterPiece?: () => Promise<void>,
) {
  const parser = requireDependency<typeof Sax>("sax").parser(true);
  // The parser's own limit is 64 KiB, and could only be raised for every parser in the process.
  Object.assign(parser, { bufferCheckPosition: Infinity });
  const line = () => parser.line + 1;
  const open: { element: XmlElement | undefined; text: string; tagsLength: number }[] = [];
  let hasRoot = false;
  let lastEvent = 0;
  const noteEvent = () => {
    lastEvent = parser.position;
  };

  const checkMarkup = (what: string, length: number) => {
    if (length <= LONGEST_MARKUP) return;
    const cause = `${what} longer than the limit of ${LONGEST_MARKUP / 2 ** 20} MiB`;
    throw new MqssspError("LIMIT_EXCEEDED", `${input.name}: line ${line()}: ${cause}`);
  };
  const enterRoot = (name: string) => {
    if (hasRoot) throw inputError(input.name, line(), `the XML goes on after the end of <${rootName}>`);
    if (name !== rootName)
      throw inputError(input.name, line(), `expected the element <${rootName}>, not ${quote(name)}`);
    hasRoot = true;
    return root;
  };
  parser.onopentag = (tag) => {
    noteEvent();
    checkNesting(input.name, line(), open.length + 1);
    const name = tag.name.slice(tag.name.indexOf(":") + 1);
    const parent = open.at(-1);
    const tagsLength = (parent?.tagsLength ?? 0) + parser.position - parser.startTagPosition;
    checkMarkup("a tag, with the open ones around it, is", tagsLength);
    const element = parent ? parent.element?.child?.(name, (tag as Sax.Tag).attributes, line()) : enterRoot(name);
    open.push({ element, text: "", tagsLength });
  };
  parser.ontext = parser.oncdata = (text) => {
    noteEvent();
    const current = open.at(-1);
    if (!current?.element?.end || current.text.length >= LONGEST_TEXT) return;
    current.text += current.text === "" ? text.trimStart() : text;
  };
  parser.onclosetag = () => {
    noteEvent();
    const closed = open.pop();
    closed?.element?.end?.(closed.text.trimEnd());
  };
  parser.oncomment = parser.onprocessinginstruction = noteEvent;
  parser.onerror = (error) => {
    throw inputError(input.name, line(), describeFault(error));
  };

  for await (const piece of textPieces(input, options, line)) {
    parser.write(piece).flush();
    await afterPiece?.();
    checkMarkup("a tag or a comment is", parser.position - lastEvent);
  }
  parser.close();
  if (!hasRoot) throw inputError(input.name, undefined, `the element <${rootName}> is missing`);
}
