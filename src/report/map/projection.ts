import type { Coordinates } from "../../graph/geometry.js";

/** The size of an image that fits the nodes, and a node's place in it. NaN for a node without coordinates. */
export interface Projection {
  readonly width: number;
  readonly height: number;
  column(node: number): number;
  row(node: number): number;
}

const LONGEST_SIDE = 1280;
const MARGIN = 28;
const LEAST_HEIGHT = 160;
const MILLIONTHS = 1e6;
/** Numbers from south to north that span more than this are more likely a drawing's than latitudes. */
const TALLEST_DEGREES = 60;

interface Bounds {
  west: number;
  east: number;
  south: number;
  north: number;
  whole: boolean;
}

function boundsOf({ x, y }: Coordinates): Bounds {
  const bounds = { west: Infinity, east: -Infinity, south: Infinity, north: -Infinity, whole: true };
  for (let node = 0; node < x.length; node++) {
    if (!Number.isFinite(x[node]) || !Number.isFinite(y[node])) continue;
    if (x[node] < bounds.west) bounds.west = x[node];
    if (x[node] > bounds.east) bounds.east = x[node];
    if (y[node] < bounds.south) bounds.south = y[node];
    if (y[node] > bounds.north) bounds.north = y[node];
    bounds.whole &&= Number.isInteger(x[node]) && Number.isInteger(y[node]);
  }
  return bounds.west <= bounds.east ? bounds : { west: 0, east: 0, south: 0, north: 0, whole: true };
}

function fitsTheGlobe({ west, east, south, north }: Bounds, unitsPerDegree: number): boolean {
  return Math.max(-west, east) <= 180 * unitsPerDegree && Math.max(-south, north) <= 90 * unitsPerDegree;
}

/**
 * The length of a unit of x in units of y. Fractions that could be degrees, and whole numbers that could be millionths
 * of one, are taken to be so. Metres then pass for places near the equator, and keep their shape.
 */
function unitAspect(bounds: Bounds): number {
  const { south, north, whole } = bounds;
  const units = whole ? MILLIONTHS : 1;
  const isGeographic = fitsTheGlobe(bounds, units) && (whole || north - south <= TALLEST_DEGREES);
  return isGeographic ? Math.cos((((south + north) / 2 / units) * Math.PI) / 180) : 1;
}

export function fitProjection(coordinates: Coordinates, leastWidth = 0): Projection {
  const bounds = boundsOf(coordinates);
  const { west, south, north } = bounds;
  const aspect = unitAspect(bounds);
  // In halves, so that no difference overflows.
  const across = (x: number): number => aspect * (x / 2 - west / 2);
  const down = (y: number): number => (coordinates.isDrawing ? y / 2 - south / 2 : north / 2 - y / 2);
  const tallness = north / 2 - south / 2;
  const longest = Math.max(across(bounds.east), tallness, Number.MIN_VALUE);
  const pixels = (length: number): number => (length / longest) * (LONGEST_SIDE - 2 * MARGIN);
  const spanX = pixels(across(bounds.east));
  const spanY = pixels(tallness);
  const width = Math.max(leastWidth, Math.round(spanX) + 2 * MARGIN);
  const height = Math.max(LEAST_HEIGHT, Math.round(spanY) + 2 * MARGIN);
  return {
    width,
    height,
    column: (node) => (width - spanX) / 2 + pixels(across(coordinates.x[node])),
    row: (node) => (height - spanY) / 2 + pixels(down(coordinates.y[node])),
  };
}
