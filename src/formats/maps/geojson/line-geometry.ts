import { GAP, type Lines, segmentMetres, UNITS_PER_DEGREE } from "../network.js";
import type { Features } from "./features.js";

/** A line for each feature. */
export interface LineGeometry extends Pick<Lines, "firstPoint" | "points" | "x" | "y" | "isDegrees"> {
  metresOf(line: number): number;
}

const WEB_MERCATOR = /EPSG:+(3857|3785|900913)$/i;
const WEB_MERCATOR_RADIUS = 6_378_137;
/** The usual codes of projected systems. Others show themselves by their large numbers. */
const PROJECTED = /EPSG:+[23]\d{3,4}$/i;

/** Web Mercator stretches lengths, to twice their size at the latitude of Oslo. */
function undoWebMercator(x: Float64Array, y: Float64Array): void {
  const radius = WEB_MERCATOR_RADIUS * UNITS_PER_DEGREE;
  const unitsOf = (radians: number) => Math.round((UNITS_PER_DEGREE * 180 * radians) / Math.PI);
  for (let point = 0; point < x.length; point++) {
    x[point] = unitsOf(x[point] / radius);
    y[point] = unitsOf(Math.atan(Math.sinh(y[point] / radius)));
  }
}

export function lineGeometry(features: Features): LineGeometry {
  const { count } = features.properties;
  const firstPoint = new Int32Array(count + 1).map((_, line) => features.firstPoint.get(line));
  const points = new Int32Array(firstPoint[count]).map((_, at) => features.points.get(at));
  const [x, y] = [features.x, features.y].map((axis) =>
    new Float64Array(features.pointCount).map((_, at) => axis.get(at)),
  );
  const isMercator = WEB_MERCATOR.test(features.crs);
  if (isMercator) undoWebMercator(x, y);
  const areWithin = (units: Float64Array, degrees: number) =>
    units.every((value) => Math.abs(value) <= degrees * UNITS_PER_DEGREE);
  const isDegrees = (isMercator || !PROJECTED.test(features.crs)) && areWithin(x, 180) && areWithin(y, 90);
  const metresOf = (line: number): number => {
    let metres = 0;
    for (let at = firstPoint[line] + 1; at < firstPoint[line + 1]; at++) {
      if (points[at - 1] !== GAP && points[at] !== GAP)
        metres += segmentMetres({ x, y, isDegrees }, points[at - 1], points[at]);
    }
    return metres;
  };
  return { firstPoint, points, x, y, isDegrees, metresOf };
}
