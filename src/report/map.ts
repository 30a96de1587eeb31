import type { Csr } from "../graph/csr.js";
import type { Coordinates } from "../graph/geometry.js";
import { Canvas, type Point } from "./map/canvas.js";
import { BY_DISTANCE, BY_REGION } from "./map/colours.js";
import {
  drawLegend,
  drawRoute,
  drawSmallSource,
  drawSource,
  drawTarget,
  LEGEND_HEIGHT,
  legendWidth,
} from "./map/marks.js";
import { COLUMN, drawNetwork, NODE_FIELDS, ROW, VALUE } from "./map/network.js";
import { fitProjection } from "./map/projection.js";
import { colourRegions } from "./map/regions.js";

/** All nodes are indices. */
export interface MapInput {
  readonly csr: Csr;
  /** Longitude and latitude in degrees or millionths of one, or planar with y upwards. A node at NaN is left out. */
  readonly coordinates: Coordinates;
  /** Infinity for a node that was not reached. */
  readonly distanceAt: (node: number) => number;
  readonly sources: readonly number[];
  /** For a map of regions: the place in `sources` of a node's nearest, or a negative number. */
  readonly nearestAt?: (node: number) => number;
  /** From a source to a target. */
  readonly route?: readonly number[];
  /** Of the distances, for the legend. */
  readonly unit?: string;
}

/** More marks than these would hide the map. */
const MOST_RINGS = 100;
const MOST_DOTS = 2000;

function valueFinder({ csr, distanceAt, sources, nearestAt }: MapInput, maxDistance: number): (node: number) => number {
  if (!nearestAt) return (node) => distanceAt(node) / (maxDistance || 1);
  const colours = colourRegions(csr, sources.length, nearestAt);
  return (node) => (nearestAt(node) < 0 ? Infinity : colours[nearestAt(node)]);
}

/** A PNG image of the network, coloured by distance from the source, or by the nearest source. */
export function drawMap(input: MapInput): Uint8Array {
  const { csr, coordinates, distanceAt, sources, nearestAt, route = [], unit } = input;
  let maxDistance = 0;
  let hasUnreached = false;
  for (let node = 0; node < csr.nodeCount; node++) {
    const distance = distanceAt(node);
    if (distance === Infinity) hasUnreached = true;
    else if (distance > maxDistance) maxDistance = distance;
  }

  const { width, height, column, row } = fitProjection(coordinates, legendWidth(unit));
  const valueAt = valueFinder(input, maxDistance);
  const nodes = new Float32Array(NODE_FIELDS * csr.nodeCount);
  for (let node = 0, at = 0; node < csr.nodeCount; node++, at += NODE_FIELDS) {
    nodes[at + COLUMN] = column(node);
    nodes[at + ROW] = row(node);
    nodes[at + VALUE] = valueAt(node);
  }

  const canvas = new Canvas(width, height + LEGEND_HEIGHT);
  const colouring = nearestAt ? BY_REGION : BY_DISTANCE;
  const pointOf = (node: number): Point => [column(node), row(node)];
  const hasTarget = route.length > 0;
  drawNetwork(canvas, csr, nodes, colouring);
  drawRoute(
    canvas,
    route.map(pointOf).filter(([x, y]) => Number.isFinite(x + y)),
  );
  if (hasTarget) drawTarget(canvas, pointOf(route[route.length - 1]));
  const drawMark = sources.length > MOST_RINGS ? drawSmallSource : drawSource;
  if (sources.length <= MOST_DOTS) for (const source of sources) drawMark(canvas, pointOf(source));
  drawLegend(canvas, { maxDistance, unit, hasRegions: nearestAt !== undefined, hasTarget, hasUnreached });
  return canvas.toPng(colouring.palette);
}
