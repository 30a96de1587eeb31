/* The shapes of edges that name their ends themselves, as OSMnx's do in a table or in GraphML. */
import { formatCount } from "../../errors/text.js";
import type { ArcList } from "../../graph/construction/arc-list.js";
import { sortByTail } from "../../graph/edge-ids.js";
import { type Coordinates, coordinatesOf, metresBetween, OSM_CREDIT } from "../../graph/geometry.js";
import type { Graph } from "../../graph/graph.js";
import { Column } from "../attributed/column.js";
import type { ReadOptions } from "../read-options.js";
import { isBlank } from "../table/decimal-mark.js";

const WKT_START = /^\s*(SRID=\d{1,9};)?(MULTI)?LINESTRING\s*((ZM?|M)\s*)?(\(|EMPTY)/i;
const NONE = -1;

/** Whether a value is a line in well-known text (WKT), such as LINESTRING (9.5 47.1, 9.6 47.1). */
export const isWktLine = (text: string): boolean => WKT_START.test(text);

/** As x, y, x, y and so on, without heights. The parts of a line follow one another. Undefined if it is not sound. */
function parseWktLine(text: string): number[] | undefined {
  if (!isWktLine(text)) return undefined;
  if (!text.endsWith(")")) return text.includes("(") ? undefined : [];
  const points: number[] = [];
  for (const point of text.slice(text.indexOf("(")).replace(/[()]/g, "").split(",")) {
    const [x, y] = point.trim().split(/\s+/, 2).map(Number);
    if (!Number.isFinite(x + y)) return undefined;
    points.push(x, y);
  }
  return points.length >= 4 ? points : undefined;
}

/** Collects a line for each edge beside an `ArcList`. */
export class ShapeList {
  private readonly x = new Column(Float64Array);
  private readonly y = new Column(Float64Array);
  /** An edge's points, with both its ends, are `firstPoint[edge]` up to `firstPoint[edge + 1]`. */
  private readonly firstPoint = new Column(Uint32Array);
  private readonly listed = new Column(Uint32Array);
  private edgeCount = 0;
  private pointCount = 0;
  private listedCount = 0;
  private readonly unsound = { count: 0, line: 0 };

  /** The edges come in rising order. One that is left out, or has no text, is straight. */
  set(edge: number, text: string, line: number): void {
    while (this.edgeCount < edge) this.firstPoint.set(++this.edgeCount, this.pointCount);
    if (edge < this.edgeCount) return;
    const points = isBlank(text) ? [] : parseWktLine(text.trim());
    if (!points && this.unsound.count++ === 0) this.unsound.line = line;
    for (let at = 0; points && at < points.length; at += 2) {
      this.x.set(this.pointCount, points[at]);
      this.y.set(this.pointCount++, points[at + 1]);
    }
    this.firstPoint.set(++this.edgeCount, this.pointCount);
  }

  /** Gives `shape`, as in `Shapes.ofArc`, to the arc that was added since the last call, and to its reverse after it. */
  label(shape: number, arcCount: number): void {
    this.set(shape >> 1, "", 0);
    for (let turn = 0; this.listedCount < arcCount; turn++) this.listed.set(this.listedCount++, shape ^ turn);
  }

  /** Takes the arcs with their final node indices, and returns what gives their graph its shapes once it is built. */
  finish(arcs: ArcList, nodeCount: number, isFromOsm: boolean, { notify }: ReadOptions) {
    const { count, line } = this.unsound;
    if (count > 0) {
      const others = count > 1 ? `, as are ${formatCount(count - 1)} more` : "";
      notify(`line ${line}: the geometry is no sound LINESTRING, so the edge is taken to be straight${others}`);
    }
    const listed = new Int32Array(arcs.count).map((_, arc) => this.listed.get(arc));
    const ofArc = sortByTail(arcs, nodeCount, listed);
    return (graph: Graph): Graph => {
      if (this.pointCount === 0) return graph;
      const ends = this.endsOf(graph, ofArc);
      const own = this.placeNodes(nodeCount, ends);
      const coordinates = graph.coordinates ?? own;
      // OSMnx keeps the longitudes and latitudes of the nodes when it projects the lines.
      if (coordinates.isDegrees !== own.isDegrees) return graph;
      const shapes = this.trace(ofArc, ends, coordinates);
      return graph.with({ coordinates, shapes, credit: isFromOsm ? OSM_CREDIT : undefined });
    };
  }

  /** The tail and the head that each edge names, or `NONE` if it has no arc. */
  private endsOf({ csr, nodeCount }: Graph, ofArc: Int32Array): Int32Array {
    const ends = new Int32Array(2 * this.edgeCount).fill(NONE);
    for (let tail = 0; tail < nodeCount; tail++) {
      for (let arc = csr.firstOut[tail]; arc < csr.firstOut[tail + 1]; arc++) {
        ends[ofArc[arc]] = tail;
        ends[ofArc[arc] ^ 1] = csr.head[arc << csr.arcShift];
      }
    }
    return ends;
  }

  /** The first point of an edge's line for an even `end`, and the last for an odd one. `NONE` if it has no line. */
  private pointAt(end: number): number {
    const start = this.firstPoint.get(end >> 1);
    const last = this.firstPoint.get((end >> 1) + 1) - 1;
    return last < start ? NONE : end & 1 ? last : start;
  }

  private coincide(one: number, other: number): boolean {
    const [a, b] = [this.pointAt(one), this.pointAt(other)];
    return this.x.get(a) === this.x.get(b) && this.y.get(a) === this.y.get(b);
  }

  /** A line may run against its row, so a node lies at that end of its first line which its other lines touch. */
  private placeNodes(nodeCount: number, ends: Int32Array): Coordinates {
    const endOf = new Int32Array(nodeCount).fill(NONE);
    const isSure = new Uint8Array(nodeCount);
    const hasLine = (end: number) => ends[end] !== NONE && this.pointAt(end) !== NONE;
    const touches = (end: number, other: number) => this.coincide(end, other) || this.coincide(end, other ^ 1);
    ends.forEach((node, end) => {
      if (!hasLine(end) || isSure[node]) return;
      if (endOf[node] === NONE) endOf[node] = end;
      if (touches(endOf[node], end) === touches(endOf[node] ^ 1, end)) return;
      if (!touches(endOf[node], end)) endOf[node] ^= 1;
      isSure[node] = 1;
    });
    ends.forEach((node, end) => {
      const other = ends[end ^ 1];
      if (hasLine(end) && !isSure[node] && isSure[other])
        endOf[node] = this.coincide(endOf[other], end) ? end ^ 1 : end;
    });
    const [x, y] = [this.x, this.y].map((axis) =>
      new Float64Array(nodeCount).map((_, node) =>
        endOf[node] === NONE ? Number.NaN : axis.get(this.pointAt(endOf[node])),
      ),
    );
    return coordinatesOf(x, y, { isProjected: x.some((value) => Math.abs(value) > 180) });
  }

  /** The bends of an edge are the points of its line, from the tail to the head, but for those at these two nodes. */
  private trace(ofArc: Int32Array, ends: Int32Array, { x, y, isDegrees }: Coordinates) {
    const firstBend = new Int32Array(this.edgeCount + 1);
    const metres = new Float64Array(this.edgeCount);
    const [bendX, bendY] = [0, 1].map(() => new Float64Array(this.pointCount));
    const gap = (node: number, point: number) => Math.hypot(x[node] - this.x.get(point), y[node] - this.y.get(point));
    let bends = 0;
    for (let edge = 0; edge < this.edgeCount; firstBend[++edge] = bends) {
      const [tail, head] = ends.subarray(2 * edge, 2 * edge + 2);
      if (tail === NONE) continue;
      const [start, last] = [this.firstPoint.get(edge), this.firstPoint.get(edge + 1) - 1];
      const isTurned = gap(tail, last) + gap(head, start) < gap(tail, start) + gap(head, last);
      let [fromX, fromY] = [x[tail], y[tail]];
      for (let step = start; step <= last; step++) {
        const point = isTurned ? start + last - step : step;
        if ((step === start && gap(tail, point) === 0) || (step === last && gap(head, point) === 0)) continue;
        bendX[bends] = this.x.get(point);
        bendY[bends] = this.y.get(point);
        metres[edge] += metresBetween(fromX, fromY, bendX[bends], bendY[bends], isDegrees);
        [fromX, fromY] = [bendX[bends], bendY[bends++]];
      }
      metres[edge] += metresBetween(fromX, fromY, x[head], y[head], isDegrees);
    }
    return { ofArc, firstBend, x: bendX.slice(0, bends), y: bendY.slice(0, bends), metres };
  }
}
