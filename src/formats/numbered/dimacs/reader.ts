import { inputError } from "../../../errors/errors.js";
import { buildGraph } from "../../../graph/construction/builder.js";
import type { Csr } from "../../../graph/csr.js";
import { Graph } from "../../../graph/graph.js";
import { NumberedIds } from "../../../graph/ids/node-ids.js";
import type { ReadOptions } from "../../read-options.js";
import { HASH, LETTER_C, PERCENT, SMALL_LETTER_BIT } from "../../text/ascii.js";
import { checkCount, LineScanner } from "../../text/line-scanner.js";
import type { planRanges } from "../../text/ranges.js";
import { isWorthRanges } from "../../text/rows/usual-rows.js";
import { type TextInput, wholeLinesLength } from "../../text/text-input.js";
import { DimacsParser } from "./parser.js";

const COMMENT_MARKS = [LETTER_C, LETTER_C ^ SMALL_LETTER_BIT, HASH, PERCENT];
/** Fewer are parsed in the time that it takes to load the kernel. */
const FEWEST_ARCS_IN_PLACE = 2 ** 18;

function parseHeader({ name, bytes: { head } }: TextInput, { undirected = false }: ReadOptions): DimacsParser {
  const parser = new DimacsParser(new LineScanner(name), undirected);
  parser.parseHeader(head.subarray(0, wholeLinesLength(head)));
  return parser;
}

/** Undefined if the file has anything but usual lines, or not as many as it declares. */
export async function readInRanges(
  input: TextInput,
  options: ReadOptions,
  plan?: ReturnType<typeof planRanges>,
): Promise<Csr | undefined> {
  const { problem, form } = parseHeader(input, options);
  if (!problem || !form) return undefined;
  const { readRowsInRanges } = await import("../../text/rows/parallel.js");
  const countNodes = ({ rows }: { rows: number }) => (rows === problem.count ? form.nodeCount : undefined);
  const wanted = { firstLine: problem.line + 1, form, commentMarks: COMMENT_MARKS, countNodes };
  return (await readRowsInRanges(input, wanted, options, plan))?.csr;
}

/** Leaves the arcs with the parser, unless it has built the graph. */
async function readInOrder(input: TextInput, parser: DimacsParser, options: ReadOptions): Promise<Csr | undefined> {
  const blocks = input.blocks({ linesRead: () => parser.scanner.line });
  const head = parseHeader(input, options);
  const { problem, form } = head;
  if (problem && form && !form.undirected && problem.count >= FEWEST_ARCS_IN_PLACE) {
    head.parse(head.scanner.bytes.subarray(head.scanner.at));
    const { fitsBlockLists } = await import("../../../graph/construction/block-lists.js");
    if (head.arcs.weightType === "int32" && fitsBlockLists(form.nodeCount, problem.count)) {
      return (await import("./in-place.js")).readInPlace(blocks, parser, { problem, form }, options);
    }
  }
  for await (const block of blocks) parser.parse(block);
  return undefined;
}

export async function readDimacs(input: TextInput, options: ReadOptions): Promise<Graph> {
  const { name } = input;
  const parser = new DimacsParser(new LineScanner(name), options.undirected === true);
  const csr =
    (isWorthRanges(input) && (await readInRanges(input, options))) || (await readInOrder(input, parser, options));
  if (csr) return new Graph({ name, csr, ids: new NumberedIds(csr.nodeCount) });
  const { problem, arcs } = parser;
  if (problem) checkCount(name, problem, parser.arcLines);
  else if (arcs.count === 0) throw inputError(name, undefined, "the file has no problem line and no arcs");
  return buildGraph(
    arcs,
    problem ? new NumberedIds(problem.nodeCount) : parser.mentioned.finish(arcs, "number"),
    options,
  );
}
