import { inputError } from "../../errors/errors.js";
import { formatCount, quote } from "../../errors/text.js";
import type { Coordinates } from "../../graph/geometry.js";
import type { Graph } from "../../graph/graph.js";
import { NumberedIds } from "../../graph/ids/node-ids.js";
import { startDimacsLine } from "../numbered/dimacs/parser.js";
import { LETTER_V, SMALL_LETTER_BIT } from "../text/ascii.js";
import { LineScanner } from "../text/line-scanner.js";
import { parseDigits } from "../text/numbers.js";
import type { TextInput } from "../text/text-input.js";
import { isDimacsFiller } from "./dimacs-lists.js";

const NODE_LINE = '"v ID X Y"';

function checkProblem(scanner: LineScanner, graph: Graph): void {
  const count = /^p\s+(?:aux\s+)?sp\s+co\s+(\d+)\s*$/i.exec(scanner.restOfLine())?.[1];
  if (count === undefined) {
    throw scanner.error(
      `expected coordinates, as "p aux sp co NODES" and ${NODE_LINE}, not ${quote(scanner.restOfLine())}`,
    );
  }
  if (Number(count) === graph.nodeCount) return;
  throw scanner.error(
    `the coordinates are for ${formatCount(Number(count))} nodes, but ${graph.name} has ${formatCount(graph.nodeCount)}`,
  );
}

function nextNode(scanner: LineScanner, { ids, name }: Graph): number {
  scanner.nextField();
  // Numbered nodes need no string for each line.
  const index =
    ids instanceof NumberedIds
      ? parseDigits(scanner.bytes, scanner.start, scanner.end) - ids.first
      : ids.indexOf(scanner.text());
  if (index >= 0 && index < ids.count) return index;
  throw scanner.error(`${name} has no node ${quote(scanner.text())}`);
}

function nextCoordinate(scanner: LineScanner): number {
  if (!scanner.nextField()) throw scanner.error(`a coordinate is missing; expected ${NODE_LINE}`);
  const value = scanner.number();
  if (Number.isFinite(value)) return value;
  throw scanner.error(`the coordinate ${quote(scanner.text())} is not a number`);
}

export function isDimacsCoordinates(lines: readonly string[]): boolean {
  return /^\s*(p\s+(aux|sp)\s|v\s+\S+\s+\S+\s+\S)/i.test(lines.find((text) => !isDimacsFiller(text)) ?? "p sp ");
}

/** Reads a DIMACS .co file, which must place each node of `graph` exactly once. */
export async function readDimacsCoordinates(
  input: TextInput,
  graph: Graph,
  { x, y }: Pick<Coordinates, "x" | "y">,
): Promise<void> {
  const scanner = new LineScanner(input.name);
  const readLine = () => {
    if (!startDimacsLine(scanner)) return;
    if ((scanner.firstByte | SMALL_LETTER_BIT) !== LETTER_V || scanner.end > scanner.start + 1)
      return checkProblem(scanner, graph);
    const node = nextNode(scanner, graph);
    if (!Number.isNaN(x[node])) throw scanner.error(`the node ${quote(graph.idAt(node))} already has coordinates`);
    x[node] = nextCoordinate(scanner);
    y[node] = nextCoordinate(scanner);
    scanner.expectEnd(NODE_LINE);
  };
  await scanner.scan(input, readLine, !(graph.ids instanceof NumberedIds));
  const missing = x.findIndex(Number.isNaN);
  if (missing < 0) return;
  const cause = `the node ${quote(graph.idAt(missing))} has no coordinates; is the file cut off?`;
  throw inputError(input.name, undefined, cause);
}
