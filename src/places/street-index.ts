/* Finds the arcs in a part of the globe, and knows which of them are on islands. */
import Flatbush from "flatbush";
import type { Coordinates } from "../graph/geometry.js";
import type { Graph } from "../graph/graph.js";
import { strongParts } from "../graph/parts.js";
import { requireMemory } from "../threads/memory.js";
import { eastScale, METRES_PER_DEGREE, unwrap } from "./line.js";

/** In degrees. One that crosses the 180th meridian has a longitude beyond it. */
export class Box {
  west = Infinity;
  south = Infinity;
  east = -Infinity;
  north = -Infinity;

  /** It passes over NaN. */
  add(lon: number, lat: number): void {
    if (lon < this.west) this.west = lon;
    if (lon > this.east) this.east = lon;
    if (lat < this.south) this.south = lat;
    if (lat > this.north) this.north = lat;
  }

  /** The longer side, in metres. */
  get size(): number {
    const width = (this.east - this.west) * eastScale((this.south + this.north) / 2);
    return METRES_PER_DEGREE * Math.max(0, width, this.north - this.south);
  }

  /** Becomes the box that reaches so many metres from a point. */
  surround(lon: number, lat: number, metres: number): this {
    this.west = this.east = lon;
    this.south = this.north = lat;
    return this.widen(metres);
  }

  /** Moves each side out by so many metres. */
  widen(metres: number): this {
    const degrees = metres / METRES_PER_DEGREE;
    const across = Math.min(180, degrees / eastScale((this.south + this.north) / 2));
    this.add(this.west - across, Math.max(-90, this.south - degrees));
    this.add(this.east + across, Math.min(90, this.north + degrees));
    return this;
  }
}

/** Nodes that follow each other often lie together. They then share an entry, which keeps a continent's index small. */
const RUN = { nodes: 32, degrees: 0.01 };

/** A part is an island if its streets are shorter than both: this share of the longest part's, and these metres. */
const ISLAND = { share: 0.5, metres: 50_000 };

const TURNS = [-360, 0, 360];
/** In degrees: more than a longitude loses in 32 bits. */
const ROUNDING = 4e-5;

const indexes = new WeakMap<Graph, StreetIndex>();

export class StreetIndex {
  readonly graph: Graph;
  private readonly tree: Flatbush | undefined;
  /** For each entry of the tree, its first node and the one after its last. */
  private readonly runs: number[] = [];
  /** West, south, east and north of the arcs from each node. */
  private readonly nodeBoxes: Float32Array;
  private readonly partOf: Int32Array;
  private readonly isIsland: Uint8Array;

  /** It is built on first use, and kept. The graph must have longitudes and latitudes. */
  static of(graph: Graph): StreetIndex {
    const index = indexes.get(graph) ?? new StreetIndex(graph);
    indexes.set(graph, index);
    return index;
  }

  private constructor(graph: Graph) {
    requireMemory(80 * graph.nodeCount, `finding places on ${graph.name}`);
    const { partOf, sizes } = strongParts(graph.csr);
    this.graph = graph;
    this.partOf = partOf;
    this.isIsland = this.findIslands(sizes.length);
    this.nodeBoxes = new Float32Array(4 * graph.nodeCount);
    const boxes = this.findRuns();
    if (boxes.length === 0) return;
    this.tree = new Flatbush(boxes.length / 4);
    for (let at = 0; at < boxes.length; at += 4) this.tree.add(boxes[at], boxes[at + 1], boxes[at + 2], boxes[at + 3]);
    this.tree.finish();
  }

  /** Whether one can get away from the arc and back to it, in a part that is no island. */
  isOnMainland(tail: number, head: number): boolean {
    return this.partOf[tail] === this.partOf[head] && this.isIsland[this.partOf[tail]] === 0;
  }

  /**
   * Visits each arc that touches the box, and some that are near it, perhaps twice. The links of zones are no streets.
   * `visit` may shrink the box.
   */
  forEachArc(box: Box, visit: (tail: number, head: number, arc: number) => void): void {
    const { tree, runs, nodeBoxes } = this;
    const { csr, zoneCount } = this.graph;
    for (const turn of TURNS) {
      if (!tree || box.west + turn > tree.maxX || box.east + turn < tree.minX) continue;
      for (const run of tree.search(box.west + turn, box.south, box.east + turn, box.north)) {
        for (let tail = runs[2 * run], at = 4 * tail; tail < runs[2 * run + 1]; tail++, at += 4) {
          if (nodeBoxes[at] > box.east + turn || nodeBoxes[at + 1] > box.north) continue;
          if (nodeBoxes[at + 2] < box.west + turn || nodeBoxes[at + 3] < box.south) continue;
          for (let arc = csr.firstOut[tail]; arc < csr.firstOut[tail + 1]; arc++) {
            const head = csr.head[arc << csr.arcShift];
            if (head >= zoneCount) visit(tail, head, arc);
          }
        }
      }
    }
  }

  private findIslands(partCount: number): Uint8Array {
    const { csr, shapes, coordinates, nodeCount } = this.graph;
    const { x, y } = coordinates as Coordinates;
    const lengths = new Float64Array(partCount);
    for (let tail = 0; tail < nodeCount; tail++) {
      const part = this.partOf[tail];
      const scale = eastScale(y[tail]);
      for (let arc = csr.firstOut[tail]; arc < csr.firstOut[tail + 1]; arc++) {
        const head = csr.head[arc << csr.arcShift];
        if (this.partOf[head] !== part) continue;
        const [dx, dy] = [scale * (unwrap(x[head], x[tail]) - x[tail]), y[head] - y[tail]];
        const straight = METRES_PER_DEGREE * Math.sqrt(dx * dx + dy * dy) || 0;
        lengths[part] += shapes ? shapes.metres[shapes.ofArc[arc] >> 1] : straight;
      }
    }
    const longest = lengths.reduce((most, length) => Math.max(most, length), 0);
    const least = Math.min(ISLAND.metres, ISLAND.share * longest);
    return new Uint8Array(partCount).map((_, part) => (lengths[part] < least ? 1 : 0));
  }

  /** Fills `runs`, and returns their boxes. */
  private findRuns(): number[] {
    const { nodeCount, zoneCount, coordinates } = this.graph;
    const { x, y } = coordinates as Coordinates;
    const boxes: number[] = [];
    for (let first = zoneCount, end = first; first < nodeCount; first = end) {
      const box = new Box();
      const isNear = (node: number): boolean =>
        Math.abs(x[node] - x[first]) < RUN.degrees && Math.abs(y[node] - y[first]) < RUN.degrees;
      do this.addArcsOf(end++, box);
      while (end < nodeCount && end < first + RUN.nodes && isNear(end));
      if (Number.isNaN(x[first] + y[first])) continue;
      boxes.push(box.west, box.south, box.east, box.north);
      this.runs.push(first, end);
    }
    return boxes;
  }

  private addArcsOf(tail: number, run: Box): void {
    const box = new Box();
    const { csr, shapes, coordinates } = this.graph;
    const { x, y } = coordinates as Coordinates;
    box.add(x[tail], y[tail]);
    for (let arc = csr.firstOut[tail]; arc < csr.firstOut[tail + 1]; arc++) {
      const head = csr.head[arc << csr.arcShift];
      box.add(unwrap(x[head], x[tail]), y[head]);
      if (!shapes) continue;
      const edge = shapes.ofArc[arc] >> 1;
      for (let bend = shapes.firstBend[edge]; bend < shapes.firstBend[edge + 1]; bend++) {
        box.add(unwrap(shapes.x[bend], x[tail]), shapes.y[bend]);
      }
    }
    run.add(box.west, box.south);
    run.add(box.east, box.north);
    this.nodeBoxes[4 * tail] = box.west - ROUNDING;
    this.nodeBoxes[4 * tail + 1] = box.south - ROUNDING;
    this.nodeBoxes[4 * tail + 2] = box.east + ROUNDING;
    this.nodeBoxes[4 * tail + 3] = box.north + ROUNDING;
  }
}
