/* Joins lines into a graph. Their ends and the points that they share become nodes, and all other points bends. */
import { setImmediate } from "node:timers/promises";
import { ArcList } from "../../graph/construction/arc-list.js";
import { buildGraph } from "../../graph/construction/builder.js";
import { type EdgeIds, sortByTail } from "../../graph/edge-ids.js";
import { metresBetween, type Shapes } from "../../graph/geometry.js";
import type { Graph } from "../../graph/graph.js";
import type { NodeIds } from "../../graph/ids/node-ids.js";
import { checkGraphSize } from "../../graph/size.js";
import type { JobOptions } from "../../threads/progress.js";

/** In place of a point that is missing or cannot be passed. */
export const GAP = -1;

/** Points are told apart to seven decimal places, as in OpenStreetMap. */
export const UNITS_PER_DEGREE = 1e7;

/** Between two looks at the abort signal. */
export const LINES_PER_STEP = 2 ** 14;

export interface Lines {
  /** A line passes through `points[firstPoint[line]]` up to `points[firstPoint[line + 1]]`, none twice in a row. */
  readonly firstPoint: Int32Array;
  readonly points: Int32Array;
  /** By point, in units of 1 / `UNITS_PER_DEGREE`. */
  readonly x: Int32Array | Float64Array;
  readonly y: Int32Array | Float64Array;
  readonly isDegrees: boolean;
  /** The weight of so many metres of a line, or Infinity if it does not lead that way. */
  weightOf(line: number, metres: number, isBackward: boolean): number;
  /** Names the nodes, given the point of each. Those rise. */
  idsOf(points: Int32Array): NodeIds;
  /** The lines' own ids, with an index into them for each line. */
  readonly lineIds?: { readonly names: EdgeIds["names"]; readonly ofLine: Int32Array };
}

export function segmentMetres(
  { x, y, isDegrees }: Pick<Lines, "x" | "y" | "isDegrees">,
  from: number,
  to: number,
): number {
  const unit = UNITS_PER_DEGREE;
  return metresBetween(x[from] / unit, y[from] / unit, x[to] / unit, y[to] / unit, isDegrees);
}

/** Gets a stretch of a line that has no gap, and two points or more: `points[start]` up to `points[end]`. */
type StretchVisitor = (line: number, start: number, end: number) => void;

async function forEachStretch({ firstPoint, points }: Lines, job: JobOptions, visit: StretchVisitor): Promise<void> {
  const visitLine = (line: number): void => {
    const last = firstPoint[line + 1];
    for (let start = firstPoint[line], end = start; start < last; start = ++end) {
      while (end < last && points[end] !== GAP) end++;
      if (end - start > 1) visit(line, start, end);
    }
  };
  for (let line = 0; line < firstPoint.length - 1; line++) {
    visitLine(line);
    if ((line + 1) % LINES_PER_STEP === 0) await setImmediate().then(() => job.signal?.throwIfAborted());
  }
}

/** Gives each point its node, or −1, and counts what the graph will have. */
async function findNodes(lines: Lines, job: JobOptions) {
  const { points } = lines;
  const nodeOf = new Int32Array(lines.x.length);
  let segmentCount = 0;
  // An end counts as two visits, so that a bend is a point with just one.
  await forEachStretch(lines, job, (_line, start, end) => {
    for (let at = start; at < end; at++) nodeOf[points[at]] += at === start || at === end - 1 ? 2 : 1;
    segmentCount += end - start - 1;
  });
  let [nodeCount, bendCount] = [0, 0];
  for (let point = 0; point < nodeOf.length; point++) {
    if (nodeOf[point] === 1) bendCount++;
    nodeOf[point] = nodeOf[point] > 1 ? nodeCount++ : -1;
  }
  const pointOf = new Int32Array(nodeCount);
  for (let point = 0; point < nodeOf.length; point++) if (nodeOf[point] >= 0) pointOf[nodeOf[point]] = point;
  return { nodeOf, pointOf, bendCount, edgeCount: segmentCount - bendCount };
}

function coordinatesAt(points: Int32Array, units: Lines["x"]): Float64Array {
  const values = new Float64Array(points.length);
  for (let node = 0; node < points.length; node++) values[node] = units[points[node]] / UNITS_PER_DEGREE;
  return values;
}

export async function joinLines(name: string, lines: Lines, job: JobOptions): Promise<Graph> {
  const { points, x, y, isDegrees, weightOf, lineIds } = lines;
  const { nodeOf, pointOf, bendCount, edgeCount } = await findNodes(lines, job);
  checkGraphSize(name, pointOf.length, edgeCount, 16 * bendCount + 24 * pointOf.length + 96 * edgeCount);
  const shapes: Omit<Shapes, "ofArc"> = {
    firstBend: new Int32Array(edgeCount + 1),
    x: new Float64Array(bendCount),
    y: new Float64Array(bendCount),
    metres: new Float64Array(edgeCount),
  };
  const arcs = new ArcList(name);
  const shapeOfListed = new Int32Array(2 * edgeCount);
  const lineOfEdge = new Int32Array(edgeCount);
  let [edge, bend] = [0, 0];

  const addArc = (tail: number, head: number, turn: 0 | 1): void => {
    const weight = weightOf(lineOfEdge[edge], shapes.metres[edge], turn === 1);
    if (weight === Infinity) return;
    shapeOfListed[arcs.count] = 2 * edge + turn;
    arcs.add(tail, head, weight);
  };
  await forEachStretch(lines, job, (line, start, end) => {
    let tail = nodeOf[points[start]];
    for (let at = start + 1; at < end; at++) {
      const to = points[at];
      shapes.metres[edge] += segmentMetres(lines, points[at - 1], to);
      const head = nodeOf[to];
      if (head < 0) {
        shapes.x[bend] = x[to] / UNITS_PER_DEGREE;
        shapes.y[bend++] = y[to] / UNITS_PER_DEGREE;
        continue;
      }
      lineOfEdge[edge] = line;
      addArc(tail, head, 0);
      addArc(head, tail, 1);
      shapes.firstBend[++edge] = bend;
      tail = head;
    }
  });

  const ofArc = sortByTail(arcs, pointOf.length, shapeOfListed);
  return (await buildGraph(arcs, lines.idsOf(pointOf), job)).with({
    coordinates: { x: coordinatesAt(pointOf, x), y: coordinatesAt(pointOf, y), isDegrees },
    shapes: { ...shapes, ofArc },
    edgeIds: lineIds && { names: lineIds.names, ofArc: ofArc.map((shape) => lineIds.ofLine[lineOfEdge[shape >> 1]]) },
  });
}
