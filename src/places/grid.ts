import { contours } from "d3-contour";
import { eastScale, type Line, METRES_PER_DEGREE, roundDegrees, unwrap } from "./line.js";
import type { Stretch } from "./reach.js";
import type { Box } from "./street-index.js";

/** The outer ring, anticlockwise, and then the holes, clockwise. */
export type Polygon = number[][][];

/** Its cells lie on a lattice of the globe that has the 180th meridian as a line, so neighbours' grids agree. */
export class Grid {
  readonly width: number;
  readonly height: number;
  /** For each cell with a street, the least distance on it, which may be Infinity. NaN for other cells. */
  readonly distances: Float64Array;
  /** The source of that distance. */
  readonly sources: Int32Array;
  private readonly columnsPerHalfTurn: number;
  private readonly rowsPerDegree: number;
  private readonly firstColumn: number;
  private readonly firstRow: number;
  private readonly middle: number;

  constructor({ west, south, east, north }: Box, cellMetres: number, latitude: number) {
    this.rowsPerDegree = Math.ceil((90 * METRES_PER_DEGREE) / cellMetres) / 90;
    this.columnsPerHalfTurn = Math.ceil(180 * this.rowsPerDegree * eastScale(latitude));
    this.firstColumn = Math.floor((west / 180) * this.columnsPerHalfTurn);
    this.firstRow = Math.floor(south * this.rowsPerDegree);
    const columns = Math.ceil((east / 180) * this.columnsPerHalfTurn) - this.firstColumn;
    this.width = Math.min(columns, 2 * this.columnsPerHalfTurn);
    this.height = Math.ceil(north * this.rowsPerDegree) - this.firstRow;
    this.middle = (west + east) / 2;
    this.distances = new Float64Array(this.width * this.height).fill(Number.NaN);
    this.sources = new Int32Array(this.distances.length);
  }

  /** Marks the cells along a line, over which the distance rises evenly. */
  draw(
    line: Line,
    { fromDistance, toDistance, source }: Pick<Stretch, "fromDistance" | "toDistance" | "source">,
  ): void {
    const points: { x: number; y: number; length: number }[] = [];
    for (let at = 0, lon = this.middle; at < line.length; at += 2) {
      lon = unwrap(line[at], lon);
      const x = (lon / 180) * this.columnsPerHalfTurn - this.firstColumn;
      const y = line[at + 1] * this.rowsPerDegree - this.firstRow;
      const last = points.at(-1);
      points.push({ x, y, length: last ? last.length + Math.hypot(x - last.x, y - last.y) : 0 });
    }
    const rise = fromDistance === Infinity ? 0 : (toDistance - fromDistance) / (points[points.length - 1].length || 1);
    for (let next = 1; next < points.length; next++) {
      const [start, end] = [points[next - 1], points[next]];
      const steps = Math.ceil(2 * (end.length - start.length)) || 1;
      for (let step = 0; step <= steps; step++) {
        const along = step / steps;
        const column = Math.floor(start.x + along * (end.x - start.x));
        const row = Math.floor(start.y + along * (end.y - start.y));
        if (!(column >= 0 && column < this.width && row >= 0 && row < this.height)) continue;
        const distance = fromDistance + rise * (start.length + along * (end.length - start.length));
        const cell = row * this.width + column;
        if (this.distances[cell] <= distance) continue;
        this.distances[cell] = Math.min(distance, toDistance);
        this.sources[cell] = source;
      }
    }
  }

  /** For each cell, the nearest that has a street, and the square of the gap in cells. Neighbours pass theirs on. */
  nearestStreets(): { nearest: Int32Array; squares: Float64Array } {
    const { width, height, distances } = this;
    const nearest = new Int32Array(distances.length).map((_, cell) => cell);
    const squares = distances.map((distance) => (Number.isNaN(distance) ? Infinity : 0));
    const adopt = (column: number, row: number, fromColumn: number, fromRow: number): void => {
      const from = fromRow * width + fromColumn;
      if (fromColumn < 0 || fromColumn >= width || fromRow < 0 || fromRow >= height || squares[from] === Infinity)
        return;
      const square = ((nearest[from] % width) - column) ** 2 + (Math.floor(nearest[from] / width) - row) ** 2;
      if (square >= squares[row * width + column]) return;
      squares[row * width + column] = square;
      nearest[row * width + column] = nearest[from];
    };
    for (const step of [1, -1]) {
      for (let row = step > 0 ? 0 : height - 1; row >= 0 && row < height; row += step) {
        for (let column = 0; column < width; column++) {
          for (let side = -1; side <= 1; side++) adopt(column, row, column + side, row - step);
          adopt(column, row, column - 1, row);
        }
        for (let column = width - 1; column >= 0; column--) adopt(column, row, column + 1, row);
      }
    }
    return { nearest, squares };
  }

  /** The polygons around the cells that are 1, cut at the 180th meridian. */
  trace(isInside: Uint8Array): Polygon[] {
    const { width, height, firstColumn, firstRow, columnsPerHalfTurn: half } = this;
    const polygons: Polygon[] = [];
    for (let start = 0, end = 0; start < width; start = end) {
      const turns = Math.floor((firstColumn + start + half) / (2 * half));
      end = Math.min(width, (2 * turns + 1) * half - firstColumn);
      const values = this.smoothed(isInside, start, end);
      const { coordinates } = contours()
        .size([end - start, height])
        .contour(values as unknown as number[], 0.5);
      const placed = ([x, y]: number[]): number[] =>
        [180 * ((firstColumn + start + x) / half - 2 * turns), (firstRow + y) / this.rowsPerDegree].map(roundDegrees);
      for (const rings of coordinates) polygons.push(rings.map((ring) => withoutStraights(ring).map(placed).reverse()));
    }
    return polygons;
  }

  /** Each cell's mean with its neighbours, which rounds off the steps, but is kept well on the cell's own side of ½. */
  private smoothed(isInside: Uint8Array, start: number, end: number): Float64Array {
    const { width, height } = this;
    const values = new Float64Array((end - start) * height);
    for (let row = 0, at = 0; row < height; row++) {
      for (let column = start; column < end; column++) {
        let sum = 0;
        for (let y = Math.max(0, row - 1); y <= Math.min(height - 1, row + 1); y++) {
          for (let x = Math.max(0, column - 1); x <= Math.min(width - 1, column + 1); x++)
            sum += isInside[y * width + x];
        }
        values[at++] = isInside[row * width + column] ? Math.max(0.6, sum / 9) : Math.min(0.4, sum / 9);
      }
    }
    return values;
  }
}

/** A closed ring without the points at which it does not turn. */
function withoutStraights(ring: number[][]): number[][] {
  return ring.filter(([x, y], at) => {
    if (at === 0 || at === ring.length - 1) return true;
    const [[fromX, fromY], [toX, toY]] = [ring[at - 1], ring[at + 1]];
    return Math.abs((x - fromX) * (toY - y) - (y - fromY) * (toX - x)) > 1e-9;
  });
}
