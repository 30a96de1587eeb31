import { inputError } from "../../errors/errors.js";
import { formatCount, quote } from "../../errors/text.js";
import { ArcList } from "../../graph/construction/arc-list.js";
import { buildGraph } from "../../graph/construction/builder.js";
import type { Graph } from "../../graph/graph.js";
import { NumberedIds } from "../../graph/ids/node-ids.js";
import { Column } from "../attributed/column.js";
import { noticeUnitWeights, type ReadOptions } from "../read-options.js";
import { checkCount, LineScanner } from "../text/line-scanner.js";
import type { TextInput } from "../text/text-input.js";

const BANNERS = "AdjacencyGraph or WeightedAdjacencyGraph";
/** The banner and the two counts. */
const HEADER_FIELDS = 3;

/**
 * The format of Ligra and PBBS, whose fields may be spread over lines in any way. Nodes count from 0.
 *
 *   | banner | nodes | arcs | the offset of each node's first arc | each arc's head | each arc's weight, if any |
 */
export async function readLigra(input: TextInput, options: ReadOptions): Promise<Graph> {
  const scanner = new LineScanner(input.name);
  const arcs = new ArcList(input.name);
  const offsets = new Column(Uint32Array);
  const heads = new Column(Uint32Array);
  let isWeighted = false;
  let [nodeCount, arcCount, headerLine] = [0, 0, 0];
  /** The current field's place, from 0 for the first offset. */
  let place = -HEADER_FIELDS;
  let tail = 0;

  const readHeader = () => {
    if (place === -HEADER_FIELDS) {
      const banner = scanner.text();
      if (!/^(weighted)?adjacencygraph$/i.test(banner))
        throw scanner.error(`expected ${BANNERS}, not ${quote(banner)}`);
      isWeighted = /^w/i.test(banner);
    } else if (place === 1 - HEADER_FIELDS) {
      nodeCount = scanner.integer("the number of nodes");
    } else {
      arcCount = scanner.integer("the number of arcs");
      scanner.checkSize(nodeCount, arcCount);
      headerLine = scanner.line;
    }
  };
  const readOffset = (node: number) => {
    const offset = scanner.integer("the offset");
    const [least, most] = node === 0 ? [0, 0] : [offsets.get(node - 1), arcCount];
    if (offset < least || offset > most) {
      throw scanner.error(
        `the offset ${offset} is out of order: offsets rise from 0 to the number of arcs, ${arcCount}`,
      );
    }
    offsets.set(node, offset);
  };
  const addArc = (arc: number, head: number, weight: number) => {
    while (tail + 1 < nodeCount && offsets.get(tail + 1) <= arc) tail++;
    arcs.addEdge(tail, head, weight, options.undirected === true);
  };
  const readHead = (arc: number) => {
    const head = scanner.integer("the head");
    if (head >= nodeCount) {
      throw scanner.error(
        `the head ${head} is out of range: the header declares ${formatCount(nodeCount)} nodes, from 0`,
      );
    }
    if (isWeighted) heads.set(arc, head);
    else addArc(arc, head, 1);
  };
  const readWeight = (arc: number) => addArc(arc, heads.get(arc), scanner.weight(options.unweighted === true));

  await scanner.scan(input, () => {
    for (; scanner.nextField(); place++) {
      if (place < 0) readHeader();
      else if (place < nodeCount) readOffset(place);
      else if (place < nodeCount + arcCount) readHead(place - nodeCount);
      else if (isWeighted && place < nodeCount + 2 * arcCount) readWeight(place - nodeCount - arcCount);
    }
  });
  if (place < 0) throw inputError(input.name, undefined, `expected ${BANNERS}, then the numbers of nodes and of arcs`);
  const count = nodeCount + (isWeighted ? 2 : 1) * arcCount;
  const things = isWeighted ? "offsets, heads and weights" : "offsets and heads";
  checkCount(input.name, { line: headerLine, count, things }, place);
  if (!isWeighted) noticeUnitWeights(options);
  return buildGraph(arcs, new NumberedIds(nodeCount, 0), options);
}
