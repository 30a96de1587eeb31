/*
 * The outlines of catchments. A point is inside if the street nearest to it was reached, and is not far. That is decided
 * for the cells of a grid, around which marching squares draws rings that cannot cross or touch: the polygons are valid.
 */
import { arcPoints } from "../graph/geometry.js";
import { Grid, type Polygon } from "./grid.js";
import { unwrap } from "./line.js";
import type { Reach } from "./reach.js";
import { streetOf } from "./street.js";
import { Box, StreetIndex } from "./street-index.js";

export interface Outline {
  readonly source: number;
  readonly limit: number;
  /** None if the source reached no street. */
  readonly polygons: Polygon[];
}

/** Along a side of one source's grid, and in the grids of all sources together. */
const MOST_CELLS = { side: 600, all: 2e7 };
const SMALLEST_CELL_METRES = 2;
const NOT_REACHED = { fromDistance: Infinity, toDistance: Infinity, source: -1 };
/** How far an area reaches from its streets: this share of its own size, but at least these metres and cells. */
const MARGIN = { share: 1 / 40, metres: 50, cells: 1.5 };

/** For each source, and each of the limits, the box around the streets that begin within it. */
function boxesOf(reach: Reach, limits: readonly number[]): (Box[] | undefined)[] {
  const boxes: (Box[] | undefined)[] = reach.catchment.sources.map(() => undefined);
  for (const street of reach.streets()) {
    for (const stretch of reach.stretchesOf(street)) {
      const line = reach.lineOf(stretch);
      if (line.some(Number.isNaN)) continue;
      const own = boxes[stretch.source] ?? limits.map(() => new Box());
      boxes[stretch.source] = own;
      for (const box of own.filter((_, at) => stretch.fromDistance <= limits[at])) {
        for (let at = 0; at < line.length; at += 2) {
          box.add(unwrap(line[at], box.west === Infinity ? line[at] : (box.west + box.east) / 2), line[at + 1]);
        }
      }
    }
  }
  return boxes;
}

/** An island that was not reached is left out, as it is for places: it would only pit the area with holes. */
function drawStreets(grid: Grid, box: Box, reach: Reach): void {
  const { graph } = reach.catchment;
  const index = StreetIndex.of(graph);
  const drawn = new Set<number>();
  index.forEachArc(box, (tail, head, arc) => {
    const street = streetOf(graph, tail, arc);
    if (drawn.has(street.arc)) return;
    drawn.add(street.arc);
    if (index.isOnMainland(tail, head)) grid.draw(arcPoints(graph, tail, arc), NOT_REACHED);
    for (const stretch of reach.stretchesOf(street)) grid.draw(reach.lineOf(stretch), stretch);
  });
}

/** For each source in turn, an outline for each of the rising `limits`. Each holds those of the smaller limits. */
export function* outlinesOf(reach: Reach, limits: readonly number[]): Generator<Outline> {
  const boxes = boxesOf(reach, limits);
  // All grids have the same cells, so that the areas of neighbours meet and do not overlap.
  const widest = boxes.flatMap((own) => own?.at(-1) ?? []).sort((one, other) => other.size - one.size);
  const area = widest.reduce((sum, { size }) => sum + size * size, 0);
  const cellMetres = Math.max(
    SMALLEST_CELL_METRES,
    widest[0]?.size / MOST_CELLS.side,
    Math.sqrt(area / MOST_CELLS.all),
  );
  const latitude = (widest[0]?.south + widest[0]?.north) / 2;
  for (const [source, own] of boxes.entries()) {
    if (!own) {
      yield* limits.map((limit) => ({ source, limit, polygons: [] }));
      continue;
    }
    const box = own[own.length - 1];
    const margins = own.map(({ size }) => Math.max(MARGIN.share * size, MARGIN.metres, MARGIN.cells * cellMetres));
    // A street beyond the margin may still be the nearest to a point within it.
    box.widen(2 * margins[margins.length - 1]);
    const grid = new Grid(box, cellMetres, latitude);
    drawStreets(grid, box, reach);
    const { nearest, squares } = grid.nearestStreets();
    for (const [at, limit] of limits.entries()) {
      const farthest = (margins[at] / cellMetres) ** 2;
      const isOwn = (cell: number): boolean => grid.sources[cell] === source && grid.distances[cell] <= limit;
      const isInside = new Uint8Array(nearest.length).map(
        (_, cell) => +(squares[cell] <= farthest && isOwn(nearest[cell])),
      );
      yield { source, limit, polygons: grid.trace(isInside) };
    }
  }
}
