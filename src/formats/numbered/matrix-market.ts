import { inputError } from "../../errors/errors.js";
import { quote } from "../../errors/text.js";
import { ArcList } from "../../graph/construction/arc-list.js";
import { buildGraph } from "../../graph/construction/builder.js";
import { Graph } from "../../graph/graph.js";
import { NumberedIds } from "../../graph/ids/node-ids.js";
import { noticeUnitWeights, type ReadOptions } from "../read-options.js";
import { PERCENT, SPACE } from "../text/ascii.js";
import { checkCount, type DeclaredCount, LineScanner } from "../text/line-scanner.js";
import { isWorthRanges, type RowForm, readUsualRows } from "../text/rows/usual-rows.js";
import { type TextInput, wholeLinesLength } from "../text/text-input.js";
import { LinkWeights } from "./link-weight.js";

const BANNER = '"%%MatrixMarket matrix coordinate real general"';
const SIZE_LINE = '"ROWS COLUMNS ENTRIES"';

interface Banner {
  readonly hasValues: boolean;
  readonly hasFractions: boolean;
  readonly symmetric: boolean;
}

function readBanner(scanner: LineScanner): Banner {
  if (!/^%+matrixmarket$/i.test(scanner.text())) {
    const remedy = `the first line must be ${BANNER}, with symmetric in place of general if each edge is listed once, and pattern in place of real if there are no values`;
    throw scanner.error(`the Matrix Market banner is missing or damaged; ${remedy}`);
  }
  const oneOf = (what: string, ...choices: string[]) => {
    const word = scanner.nextWord();
    if (choices.includes(word)) return word;
    throw scanner.error(`a graph needs the ${what} ${choices.join(" or ")}, but the banner has ${quote(word)}`);
  };
  oneOf("object", "matrix");
  oneOf("layout", "coordinate");
  const field = oneOf("field", "real", "double", "integer", "unsigned-integer", "pattern");
  const hasFractions = field === "real" || field === "double";
  return {
    hasValues: field !== "pattern",
    hasFractions,
    symmetric: oneOf("symmetry", "general", "symmetric") === "symmetric",
  };
}

function readSize(scanner: LineScanner): DeclaredCount & { nodeCount: number } {
  const rows = scanner.integer("the number of rows");
  const columns = scanner.nextInteger("the number of columns");
  const count = scanner.nextInteger("the number of entries");
  scanner.expectEnd(SIZE_LINE);
  if (rows !== columns) throw scanner.error(`a graph needs a square matrix, but this one is ${rows} by ${columns}`);
  scanner.checkSize(rows, count);
  return { line: scanner.line, nodeCount: rows, count, things: "entries" };
}

function formOf({ hasValues, hasFractions, symmetric }: Banner, nodeCount: number, options: ReadOptions): RowForm {
  return {
    separator: SPACE,
    firstId: 1,
    nodeCount,
    hasWeights: hasValues,
    hasFractions,
    unweighted: options.unweighted === true,
    undirected: symmetric || options.undirected === true,
  };
}

class MatrixParser {
  readonly scanner: LineScanner;
  readonly arcs: ArcList;
  /** Known from the size line on. */
  body: (DeclaredCount & { readonly form: RowForm }) | undefined;
  entries = 0;
  readonly weights: LinkWeights;
  private readonly options: ReadOptions;
  private banner: Banner | undefined;

  constructor(name: string, options: ReadOptions) {
    this.scanner = new LineScanner(name);
    this.arcs = new ArcList(name);
    this.weights = new LinkWeights(this.scanner, options);
    this.options = options;
  }

  readUsual(): void {
    if (this.body) this.entries += readUsualRows(this.scanner, this.arcs.openBatch(), this.body.form);
  }

  readLine(): void {
    const { scanner, banner, body } = this;
    if (!scanner.nextField()) return;
    if (!banner) this.banner = readBanner(scanner);
    else if (scanner.firstByte === PERCENT) return;
    else if (body) this.readEntry(body.form);
    else {
      const size = readSize(scanner);
      this.body = { ...size, form: formOf(banner, size.nodeCount, this.options) };
    }
  }

  private readEntry({ nodeCount, hasWeights, undirected }: RowForm): void {
    const { scanner } = this;
    const tail = scanner.node("the row", nodeCount);
    const head = scanner.nextNode("the column", nodeCount);
    if (hasWeights) scanner.nextField();
    const weight = hasWeights ? this.weights.read() : 1;
    scanner.expectEnd(hasWeights ? '"ROW COLUMN VALUE"' : '"ROW COLUMN", since the banner says pattern');
    if (this.weights.admit(weight)) this.arcs.addEdge(tail, head, weight, undirected);
    this.entries++;
  }
}

/** Undefined if the file has anything but usual entries, or not as many as it declares. */
async function readInRanges(input: TextInput, options: ReadOptions): Promise<Graph | undefined> {
  const parser = new MatrixParser(input.name, options);
  const { scanner } = parser;
  const { head } = input.bytes;
  for (scanner.load(head.subarray(0, wholeLinesLength(head))); !parser.body && scanner.beginLine(); scanner.endLine())
    parser.readLine();
  if (!parser.body) return undefined;
  const { form, count, line } = parser.body;
  const { readRowsInRanges } = await import("../text/rows/parallel.js");
  const countNodes = ({ rows }: { rows: number }) => (rows === count && rows > 0 ? form.nodeCount : undefined);
  const read = await readRowsInRanges(
    input,
    { firstLine: line + 1, form, commentMarks: [PERCENT], countNodes },
    options,
  );
  if (read && !form.hasWeights) noticeUnitWeights(options);
  return read && new Graph({ name: input.name, csr: read.csr, ids: new NumberedIds(form.nodeCount) });
}

/** Every entry is an arc from its row to its column, even one with the value 0. */
export async function readMatrixMarket(input: TextInput, options: ReadOptions): Promise<Graph> {
  const graph = isWorthRanges(input) ? await readInRanges(input, options) : undefined;
  if (graph) return graph;
  const parser = new MatrixParser(input.name, options);
  await parser.scanner.scan(input, () => parser.readLine(), false, { readUsual: () => parser.readUsual() });
  const { body } = parser;
  if (!body) throw inputError(input.name, undefined, `the size line ${SIZE_LINE} is missing`);
  checkCount(input.name, body, parser.entries);
  if (!body.form.hasWeights) noticeUnitWeights(options);
  parser.weights.notice();
  return buildGraph(parser.arcs, new NumberedIds(body.form.nodeCount), options);
}
