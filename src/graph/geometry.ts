/* Where a graph's nodes lie, and which way its edges bend between them. */
import type { Csr } from "./csr.js";

/** By node index, and NaN for a node that has none. */
export interface Coordinates {
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** Longitudes and latitudes. Otherwise they lie in a plane, whose unit is taken for a metre. */
  readonly isDegrees: boolean;
  /** From a drawing, whose y grows downwards. */
  readonly isDrawing?: boolean;
}

/** An edge is the stretch of road behind one arc, or behind two that lead opposite ways. */
export interface Shapes {
  /** For each arc, twice its edge, plus 1 if it runs against the order of the edge's bends. */
  readonly ofArc: Int32Array;
  /** An edge's bends are `firstBend[edge]` up to `firstBend[edge + 1]`. Its two ends are not among them. */
  readonly firstBend: Int32Array;
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** The length of each edge, and NaN if one of its nodes has no coordinates. */
  readonly metres: Float64Array;
}

export const WEIGHT_UNITS = ["seconds", "metres"] as const;
export type WeightUnit = (typeof WEIGHT_UNITS)[number];

export const OSM_CREDIT = "© OpenStreetMap contributors";

/** A graph that has coordinates. Without shapes, its edges are straight. */
interface Geometry {
  readonly csr: Csr;
  readonly coordinates?: Coordinates;
  readonly shapes?: Shapes;
}

/** The mean radius, in metres. */
export const EARTH_RADIUS = 6_371_008.8;
const RADIANS = Math.PI / 180;
const MILLIONTHS = 1e6;
/** No grid in metres has larger numbers: this is past half the equator. */
const LARGEST_METRES = 2.1e7;

/** Along a great circle, or along a straight line in the plane. */
export function metresBetween(x1: number, y1: number, x2: number, y2: number, isDegrees: boolean): number {
  if (!isDegrees) return Math.hypot(x2 - x1, y2 - y1);
  const north = Math.sin((RADIANS / 2) * (y2 - y1));
  const east = Math.sin((RADIANS / 2) * (x2 - x1));
  const haversine = north * north + Math.cos(RADIANS * y1) * Math.cos(RADIANS * y2) * east * east;
  return 2 * EARTH_RADIUS * Math.asin(Math.min(1, Math.sqrt(haversine)));
}

/** The points of an arc as x, y, x, y and so on, from its tail to its head. */
export function arcPoints({ csr, coordinates, shapes }: Geometry, tail: number, arc: number): number[] {
  const { x, y } = coordinates as Coordinates;
  const points = [x[tail], y[tail]];
  if (shapes) {
    const edge = shapes.ofArc[arc] >> 1;
    const [start, end] = [shapes.firstBend[edge], shapes.firstBend[edge + 1]];
    for (let step = start; step < end; step++) {
      const bend = shapes.ofArc[arc] & 1 ? start + end - 1 - step : step;
      points.push(shapes.x[bend], shapes.y[bend]);
    }
  }
  const head = csr.head[arc << csr.arcShift];
  points.push(x[head], y[head]);
  return points;
}

export function arcMetres({ csr, coordinates, shapes }: Geometry, tail: number, arc: number): number {
  if (shapes) return shapes.metres[shapes.ofArc[arc] >> 1];
  const { x, y, isDegrees } = coordinates as Coordinates;
  const head = csr.head[arc << csr.arcShift];
  return metresBetween(x[tail], y[tail], x[head], y[head], isDegrees);
}

/** What a file says of its coordinates. */
interface Origin {
  readonly isDimacs?: boolean;
  readonly isDrawing?: boolean;
  readonly isProjected?: boolean;
}

/**
 * Numbers that fit the globe are degrees, unless the file says otherwise. Larger whole numbers are millionths of a
 * degree in a DIMACS file, and elsewhere if they are too large to be metres. Those are divided in place.
 */
export function coordinatesOf(x: Float64Array, y: Float64Array, origin: Origin = {}): Coordinates {
  let [widest, highest, areWhole] = [0, 0, true];
  for (let node = 0; node < x.length; node++) {
    if (Number.isNaN(x[node] + y[node])) continue;
    widest = Math.max(widest, Math.abs(x[node]));
    highest = Math.max(highest, Math.abs(y[node]));
    areWhole &&= Number.isInteger(x[node]) && Number.isInteger(y[node]);
  }
  const fitGlobe = (perDegree: number) => !origin.isProjected && widest <= 180 * perDegree && highest <= 90 * perDegree;
  const mayBeMetres = !origin.isDimacs && Math.max(widest, highest) < LARGEST_METRES;
  const areMillionths = !fitGlobe(1) && areWhole && !mayBeMetres && fitGlobe(MILLIONTHS);
  for (let node = 0; areMillionths && node < x.length; node++) {
    x[node] /= MILLIONTHS;
    y[node] /= MILLIONTHS;
  }
  return { x, y, isDegrees: areMillionths || fitGlobe(1), ...(origin.isDrawing && { isDrawing: true }) };
}

/** How far, in metres, a node may move and still meet the bends of its edges. */
const SAME_PLACE = 1;

/** The graph with its nodes put elsewhere. It keeps its shapes only if they still fit, as they do in the same system. */
export function withCoordinates<Placed extends Geometry & { with(parts: Partial<Geometry>): Placed }>(
  graph: Placed,
  coordinates: Coordinates,
): Placed {
  const { shapes, coordinates: old } = graph;
  const { x, y, isDegrees } = coordinates;
  const hasMoved = ({ x: oldX, y: oldY }: Coordinates) =>
    x.some((_, node) => metresBetween(oldX[node], oldY[node], x[node], y[node], isDegrees) > SAME_PLACE);
  if (!shapes || old?.isDegrees !== isDegrees || hasMoved(old)) return graph.with({ coordinates, shapes: undefined });
  const { csr } = graph;
  const metres = shapes.metres.slice();
  for (let tail = 0; tail < csr.nodeCount; tail++) {
    for (let arc = csr.firstOut[tail]; arc < csr.firstOut[tail + 1]; arc++) {
      // Only an edge without a line of its own can have lacked the place of a node.
      metres[shapes.ofArc[arc] >> 1] ||= arcMetres({ csr, coordinates }, tail, arc);
    }
  }
  return graph.with({ coordinates, shapes: { ...shapes, metres } });
}
