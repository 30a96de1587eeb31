import type { Coordinates } from "../../graph/geometry.js";
import { eastScale, METRES_PER_DEGREE, unwrap } from "../../places/line.js";

/** The size of an image that fits some points, and any point's place in it. */
export interface Projection {
  readonly width: number;
  readonly height: number;
  /** Undefined unless the coordinates are on the globe. */
  readonly metresPerPixel: number | undefined;
  column(x: number): number;
  row(y: number): number;
}

/** Hands each point to `visit`. */
export type Points = (visit: (x: number, y: number) => void) => void;

const LONGEST_SIDE = 1280;
const MARGIN = 28;
const LEAST_HEIGHT = 160;
/** Numbers that span more than this are more likely a drawing's than degrees. */
const WIDEST_DEGREES = 60;

/** `turn` is added to each negative x. */
function boundsOf(points: Points, turn: number) {
  const bounds = { west: Infinity, east: -Infinity, south: Infinity, north: -Infinity, whole: true };
  points((given, y) => {
    const x = given < 0 ? given + turn : given;
    if (!Number.isFinite(x) || !Number.isFinite(y)) return;
    if (x < bounds.west) bounds.west = x;
    if (x > bounds.east) bounds.east = x;
    if (y < bounds.south) bounds.south = y;
    if (y > bounds.north) bounds.north = y;
    bounds.whole &&= Number.isInteger(x) && Number.isInteger(y);
  });
  return bounds.west <= bounds.east ? bounds : { ...bounds, west: 0, east: 0, south: 0, north: 0 };
}

/** Whether the points are more than one. */
export function haveExtent(points: Points): boolean {
  const { west, east, south, north } = boundsOf(points, 0);
  return west < east || south < north;
}

export function fitProjection(
  points: Points,
  { isDegrees, isDrawing }: Pick<Coordinates, "isDegrees" | "isDrawing">,
  leastWidth = 0,
): Projection {
  const plain = boundsOf(points, 0);
  const mayBeOnGlobe = isDegrees && !isDrawing && plain.north - plain.south <= WIDEST_DEGREES;
  const spansAntimeridian = mayBeOnGlobe && plain.east - plain.west > 360 - WIDEST_DEGREES;
  const turned = spansAntimeridian ? boundsOf(points, 360) : plain;
  const { west, east, south, north, whole } = turned.east - turned.west <= WIDEST_DEGREES ? turned : plain;
  const isOnGlobe = mayBeOnGlobe && !whole;
  const aspect = isOnGlobe ? eastScale((south + north) / 2) : 1;
  const isNearAntimeridian = mayBeOnGlobe && Math.abs(west + east) / 2 > 180 - WIDEST_DEGREES / 2;
  // In halves, so that no difference overflows.
  const across = (x: number): number => aspect * (x / 2 - west / 2);
  const down = (y: number): number => (isDrawing ? y / 2 - south / 2 : north / 2 - y / 2);
  const tallness = north / 2 - south / 2;
  const longest = Math.max(across(east), tallness, Number.MIN_VALUE);
  const pixels = (length: number): number => (length / longest) * (LONGEST_SIDE - 2 * MARGIN);
  const spanX = pixels(across(east));
  const spanY = pixels(tallness);
  const width = Math.max(leastWidth, Math.round(spanX) + 2 * MARGIN);
  const height = Math.max(LEAST_HEIGHT, Math.round(spanY) + 2 * MARGIN);
  return {
    width,
    height,
    metresPerPixel: isOnGlobe && spanX + spanY > 0 ? METRES_PER_DEGREE / pixels(0.5) : undefined,
    column: (x) => (width - spanX) / 2 + pixels(across(isNearAntimeridian ? unwrap(x, west) : x)),
    row: (y) => (height - spanY) / 2 + pixels(down(y)),
  };
}
