import { inputError } from "../../errors/errors.js";
import { ArcList } from "../../graph/construction/arc-list.js";
import { buildGraph } from "../../graph/construction/builder.js";
import type { Graph } from "../../graph/graph.js";
import { NumberedIds } from "../../graph/ids/node-ids.js";
import { noticeUnitWeights, type ReadOptions } from "../read-options.js";
import { checkCount, LineScanner } from "../text/line-scanner.js";
import type { TextInput } from "../text/text-input.js";
import { type ProblemLine, startDimacsLine } from "./dimacs/parser.js";

const PROBLEM_LINE = '"p tw NODES EDGES"';

function readProblem(scanner: LineScanner): ProblemLine {
  if (scanner.text().toLowerCase() !== "p") throw scanner.error(`expected the problem line ${PROBLEM_LINE}`);
  // The kind of problem changes with each year's challenge, and the graph's format does not.
  scanner.nextField();
  const nodeCount = scanner.nextInteger("the number of nodes");
  const count = scanner.nextInteger("the number of edges");
  scanner.expectEnd(PROBLEM_LINE);
  scanner.checkSize(nodeCount, 2 * count);
  return { line: scanner.line, nodeCount, count, things: "edges" };
}

/** The PACE challenge's format: a problem line, then an undirected edge without a weight on each line. */
export async function readPace(input: TextInput, options: ReadOptions): Promise<Graph> {
  const scanner = new LineScanner(input.name);
  const arcs = new ArcList(input.name);
  let problem: ProblemLine | undefined;
  let edges = 0;
  await scanner.scan(input, () => {
    if (!startDimacsLine(scanner)) return;
    if (!problem) {
      problem = readProblem(scanner);
      return;
    }
    const tail = scanner.node("the node", problem.nodeCount);
    arcs.addEdge(tail, scanner.nextNode("the second node", problem.nodeCount), 1, true);
    scanner.expectEnd('"NODE NODE"');
    edges++;
  });
  if (!problem) throw inputError(input.name, undefined, `the problem line ${PROBLEM_LINE} is missing`);
  checkCount(input.name, problem, edges);
  noticeUnitWeights(options);
  return buildGraph(arcs, new NumberedIds(problem.nodeCount), options);
}
