import { type Coordinates, coordinatesOf } from "../../graph/geometry.js";
import { requireMemory } from "../../threads/memory.js";
import { Column } from "./column.js";
import { numberOf, type Value } from "./tree.js";

/** A drawing's y grows downwards, and a map's upwards. */
export const DOWNWARD_Y = "y of a drawing";

const [LONGITUDE, LATITUDE, X, Y] = [0, 1, 2, 3];
const AXES = new Map([
  ["longitude", LONGITUDE],
  ["lon", LONGITUDE],
  ["long", LONGITUDE],
  ["lng", LONGITUDE],
  ["latitude", LATITUDE],
  ["lat", LATITUDE],
  ["x", X],
  ["y", Y],
  [DOWNWARD_Y, Y],
]);

/** Picks the coordinates out of the attributes of nodes. */
export class NodePlaces {
  private readonly axes: (Column | undefined)[] = [];
  private isDrawing = false;

  /** Call it before the first node. */
  setDefault(name: string, value: string): void {
    const axis = AXES.get(name.toLowerCase());
    if (axis !== undefined && Number.isFinite(numberOf(value)))
      this.axes[axis] ??= new Column(Float64Array, numberOf(value));
  }

  /** Passes over whatever is no coordinate. */
  offer(node: number, name: string, value: Value | undefined): void {
    const axis = AXES.get(name.toLowerCase());
    if (axis === undefined) return;
    const number = numberOf(value);
    if (!Number.isFinite(number)) return;
    this.axes[axis] ??= new Column(Float64Array, Number.NaN);
    this.axes[axis].set(node, number);
    this.isDrawing ||= name === DOWNWARD_Y;
  }

  /** A place on earth counts for more than one in a layout. */
  finish(name: string, nodeCount: number): Coordinates | undefined {
    return this.pair(LONGITUDE, LATITUDE, name, nodeCount) ?? this.pair(X, Y, name, nodeCount);
  }

  private pair(eastward: number, northward: number, name: string, nodeCount: number): Coordinates | undefined {
    const [east, north] = [this.axes[eastward], this.axes[northward]];
    if (!east || !north) return undefined;
    requireMemory(32 * nodeCount, `${name}: the list of coordinates`);
    const x = new Float64Array(nodeCount).fill(Number.NaN);
    const y = x.slice();
    let first = -1;
    let areSpread = nodeCount === 1;
    for (let node = 0; node < nodeCount; node++) {
      if (Number.isNaN(east.get(node) + north.get(node))) continue;
      x[node] = east.get(node);
      y[node] = north.get(node);
      if (first < 0) first = node;
      areSpread ||= x[node] !== x[first] || y[node] !== y[first];
    }
    // Tools that have no layout put every node at one point.
    return areSpread ? coordinatesOf(x, y, { isDrawing: this.isDrawing && northward === Y }) : undefined;
  }
}
