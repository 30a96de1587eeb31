import { inputError } from "../../../errors/errors.js";
import { buildGraph } from "../../../graph/construction/builder.js";
import { Graph } from "../../../graph/graph.js";
import { NumberedIds } from "../../../graph/ids/node-ids.js";
import type { ReadOptions } from "../../read-options.js";
import { checkCount, LineScanner } from "../../text/line-scanner.js";
import { BYTES_PER_THREAD, planRanges } from "../../text/ranges.js";
import { type TextInput, wholeLinesLength } from "../../text/text-input.js";
import { readInRanges } from "./parallel.js";
import { DimacsParser } from "./parser.js";
import type { ByteRange } from "./range.js";

/** What follows the problem line, if the file has one and can be read in ranges. */
export function findBody({ name, bytes: { file, head } }: TextInput, undirected: boolean): ByteRange | undefined {
  const parser = new DimacsParser(new LineScanner(name), undirected);
  parser.parseHeader(head.subarray(0, wholeLinesLength(head)));
  const { problem, scanner } = parser;
  return file && problem && { path: file.path, name, problem, undirected, start: scanner.at, end: file.size };
}

export async function readDimacs(input: TextInput, options: ReadOptions): Promise<Graph> {
  const { name } = input;
  const { undirected = false } = options;
  const body = findBody(input, undirected);
  if (body && body.end >= 2 * BYTES_PER_THREAD) {
    const { threads, rangeBytes } = planRanges(body.end, options.threads);
    const csr = await readInRanges(body, rangeBytes, threads, options);
    return new Graph({ name, csr, ids: new NumberedIds(csr.nodeCount) });
  }
  const parser = new DimacsParser(new LineScanner(name), undirected);
  for await (const block of input.blocks({ linesRead: () => parser.scanner.line })) parser.parse(block);
  const { problem, arcs } = parser;
  if (problem) checkCount(name, problem, parser.arcLines);
  else if (arcs.count === 0) throw inputError(name, undefined, "the file has no problem line and no arcs");
  return buildGraph(
    arcs,
    problem ? new NumberedIds(problem.nodeCount) : parser.mentioned.finish(arcs, "number"),
    options,
  );
}
