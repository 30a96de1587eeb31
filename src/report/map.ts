import { arcPoints, type Coordinates } from "../graph/geometry.js";
import { type Line, pointOf } from "../places/line.js";
import { OFF_THE_MAP } from "../places/location.js";
import { type Catchment, Reach, type Stretch } from "../places/reach.js";
import { Canvas, type Point } from "./map/canvas.js";
import { BY_DISTANCE, BY_REGION } from "./map/colours.js";
import { drawCredit, drawNames, drawScaleBar } from "./map/labels.js";
import {
  drawLegend,
  drawRoute,
  drawSmallSource,
  drawSource,
  drawTarget,
  LEGEND_HEIGHT,
  legendWidth,
} from "./map/marks.js";
import { drawNetwork } from "./map/network.js";
import { fitProjection, haveExtent, type Points, type Projection } from "./map/projection.js";
import { colourRegions } from "./map/regions.js";

export interface MapInput {
  /** Its graph has coordinates. A node at NaN is left out. */
  readonly catchment: Catchment;
  /** Of the sources. */
  readonly names: readonly string[];
  /** From a source to a target. */
  readonly route?: Line;
  /** Of the distances, for the legend. */
  readonly unit?: string;
}

/** More marks than these would hide the map. */
const MOST_RINGS = 100;
const MOST_DOTS = 2000;

type Fringe = readonly (Stretch & { readonly line: Line })[];

/** The reached parts of the streets on which the search started or ran out. */
function fringeOf(catchment: Catchment): Fringe {
  if (!catchment.graph.coordinates?.isDegrees) return [];
  const reach = new Reach(catchment);
  const streets = [...reach.streets((reachedEnds) => reachedEnds === 1)];
  const stretches = streets.flatMap((street) => reach.stretchesOf(street));
  return stretches.map((stretch) => ({ ...stretch, line: reach.lineOf(stretch) }));
}

/** It shows what was reached, or all of the network if that is but a point. */
export function projectionOf({ catchment, unit }: MapInput, fringe = fringeOf(catchment)): Projection {
  const { graph, distanceAt } = catchment;
  const { csr, shapes } = graph;
  const coordinates = graph.coordinates as Coordinates;
  const pointsOf =
    (isShown: (node: number) => boolean): Points =>
    (visit) => {
      const visitLine = (line: Line): void => {
        for (let at = 0; at < line.length; at += 2) visit(line[at], line[at + 1]);
      };
      for (const { line } of fringe) visitLine(line);
      for (let node = 0; node < graph.nodeCount; node++) {
        if (!isShown(node)) continue;
        visit(coordinates.x[node], coordinates.y[node]);
        for (let arc = csr.firstOut[node]; shapes && arc < csr.firstOut[node + 1]; arc++) {
          if (isShown(csr.head[arc << csr.arcShift])) visitLine(arcPoints(graph, node, arc));
        }
      }
    };
  const reached = pointsOf((node) => distanceAt(node) < Infinity);
  return fitProjection(haveExtent(reached) ? reached : pointsOf(() => true), coordinates, legendWidth(unit));
}

/** A PNG image of the network, coloured by distance from the source, or by the nearest source. */
export function drawMap(input: MapInput): Uint8Array {
  const { catchment, names, route = [], unit } = input;
  const { graph, sources, distanceAt, sourceAt } = catchment;
  const fringe = fringeOf(catchment);
  let maxDistance = fringe.reduce((most, { toDistance }) => Math.max(most, toDistance), 0);
  let hasUnreached = false;
  for (let node = 0; node < graph.nodeCount; node++) {
    const distance = distanceAt(node);
    if (distance === Infinity) hasUnreached = true;
    else if (distance > maxDistance) maxDistance = distance;
  }

  const projection = projectionOf(input, fringe);
  const { width, height, column, row, metresPerPixel } = projection;
  const canvas = new Canvas(width, height + LEGEND_HEIGHT);
  const regionAt = (node: number): number => (distanceAt(node) < Infinity ? sourceAt(node) : -1);
  const regions = sources.length > 1 ? colourRegions(graph.csr, sources.length, regionAt) : undefined;
  const valueFor = (distance: number, source: number): number =>
    regions && distance < Infinity ? regions[source] : distance / (maxDistance || 1);
  const colouring = regions ? BY_REGION : BY_DISTANCE;
  drawNetwork(canvas, projection, {
    ...{ graph, colouring },
    valueAt: (node) => valueFor(distanceAt(node), regions ? regionAt(node) : 0),
    fringe: fringe.map(({ line, fromDistance, toDistance, source }) => ({
      line,
      fromValue: valueFor(fromDistance, source),
      toValue: valueFor(toDistance, source),
    })),
  });

  const pixelsOf = (line: Line): Point[] =>
    line.flatMap((x, at): Point[] =>
      at % 2 === 0 && !Number.isNaN(x + line[at + 1]) ? [[column(x), row(line[at + 1])]] : [],
    );
  const hasTarget = route.length > 0;
  drawRoute(canvas, pixelsOf(route));
  for (const end of pixelsOf(catchment.reverse ? route.slice(0, 2) : route.slice(-2))) drawTarget(canvas, end);
  const marks = (sources.length > MOST_DOTS ? [] : sources).flatMap((source, at) =>
    source === OFF_THE_MAP
      ? []
      : pixelsOf(pointOf(graph, source)).map((point) => ({ point, name: names[at], number: at + 1 })),
  );
  if (sources.length <= MOST_RINGS) drawNames(canvas, marks);
  for (const { point } of marks) (sources.length > MOST_RINGS ? drawSmallSource : drawSource)(canvas, point);
  if (metresPerPixel) drawScaleBar(canvas, metresPerPixel, height);
  if (graph.credit) drawCredit(canvas, graph.credit, height);
  drawLegend(canvas, { maxDistance, unit, hasRegions: regions !== undefined, hasTarget, hasUnreached });
  return canvas.toPng(colouring.palette);
}
