import type { Csr } from "../graph/csr.js";
import { Canvas, type Point } from "./map/canvas.js";
import { drawLegend, drawRoute, drawSource, drawTarget, LEGEND_HEIGHT } from "./map/marks.js";
import { COLUMN, drawNetwork, NODE_FIELDS, ROW, SHARE } from "./map/network.js";
import { type Coordinates, fitProjection } from "./map/projection.js";

/** All nodes are indices. */
export interface MapInput {
  readonly csr: Csr;
  /** Longitude and latitude in millionths of a degree, or planar with y upwards. A node at NaN is left out. */
  readonly coordinates: Coordinates;
  /** Infinity for a node that was not reached. */
  readonly distanceAt: (node: number) => number;
  readonly source: number;
  /** From the source to a target. */
  readonly route?: readonly number[];
}

/** A PNG image of the network, coloured by distance from the source. */
export function drawMap({ csr, coordinates, distanceAt, source, route = [] }: MapInput): Uint8Array {
  let maxDistance = 0;
  let hasUnreached = false;
  for (let node = 0; node < csr.nodeCount; node++) {
    const distance = distanceAt(node);
    if (distance === Infinity) hasUnreached = true;
    else if (distance > maxDistance) maxDistance = distance;
  }

  const { width, height, column, row } = fitProjection(coordinates);
  const nodes = new Float32Array(NODE_FIELDS * csr.nodeCount);
  for (let node = 0, at = 0; node < csr.nodeCount; node++, at += NODE_FIELDS) {
    nodes[at + COLUMN] = column(node);
    nodes[at + ROW] = row(node);
    nodes[at + SHARE] = distanceAt(node) / (maxDistance || 1);
  }

  const canvas = new Canvas(width, height + LEGEND_HEIGHT);
  const pointOf = (node: number): Point => [column(node), row(node)];
  const hasTarget = route.length > 0;
  drawNetwork(canvas, csr, nodes);
  drawRoute(
    canvas,
    route.map(pointOf).filter(([x, y]) => Number.isFinite(x + y)),
  );
  if (hasTarget) drawTarget(canvas, pointOf(route[route.length - 1]));
  drawSource(canvas, pointOf(source));
  drawLegend(canvas, { maxDistance, hasTarget, hasUnreached });
  return canvas.toPng();
}
