import { arcPoints, type Coordinates } from "../../graph/geometry.js";
import type { Graph } from "../../graph/graph.js";
import type { Line } from "../../places/line.js";
import type { Canvas } from "./canvas.js";
import { type Colouring, UNREACHED } from "./colours.js";
import { COLUMN, Film, LINE, POINT_FIELDS, ROW, TINT, VALUE } from "./film.js";
import type { Projection } from "./projection.js";

/** Samples move further apart if long arcs would take more than these. */
const MOST_SAMPLES = 1e8;
const ARCS_TO_MEASURE = 1e5;

/** Up to this many nodes, each gets a dot, which also shows those without arcs. A map's junctions need none. */
const MOST_DOTS = 2000;
const DOT_SIZE = 6;

/** A line with the values that give the colours of its ends. */
export interface ValuedLine {
  readonly line: Line;
  readonly fromValue: number;
  readonly toValue: number;
}

export interface Network {
  readonly graph: Graph;
  readonly colouring: Colouring;
  /** Infinity for a node that was not reached. An arc is grey unless both of its ends were. */
  valueAt(node: number): number;
  /** The reached parts of arcs that are grey otherwise. */
  readonly fringe: readonly ValuedLine[];
}

/** The length of all arcs in the picture, from an even sample of them. */
function estimateLength({ csr }: Graph, nodes: Float32Array, film: Film): number {
  const { firstOut, head, arcShift, arcCount } = csr;
  const stride = Math.ceil(arcCount / ARCS_TO_MEASURE);
  let length = 0;
  for (let arc = 0, tail = 0; arc < arcCount; arc += stride) {
    while (firstOut[tail + 1] <= arc) tail++;
    length += film.visibleLength(nodes, POINT_FIELDS * tail, POINT_FIELDS * head[arc << arcShift]);
  }
  return length * stride;
}

export function drawNetwork(canvas: Canvas, projection: Projection, network: Network): void {
  const { graph, colouring, valueAt, fringe } = network;
  const { width, height, column, row } = projection;
  const { csr, shapes, nodeCount } = graph;
  const { x, y } = graph.coordinates as Coordinates;
  const nodes = new Float32Array(POINT_FIELDS * nodeCount);
  for (let node = 0, at = 0; node < nodeCount; node++, at += POINT_FIELDS) {
    nodes[at + COLUMN] = column(x[node]);
    nodes[at + ROW] = row(y[node]);
    nodes[at + VALUE] = valueAt(node);
  }
  const film = new Film(width, height, colouring);
  film.spacing = Math.max(film.spacing, estimateLength(graph, nodes, film) / MOST_SAMPLES);

  const segment = new Float32Array(2 * POINT_FIELDS);
  const exposeLine = ({ line, fromValue, toValue }: ValuedLine, ink: typeof LINE): void => {
    for (let at = 0; at < line.length; at += 2) {
      const along = at / (line.length - 2);
      const isMixed = colouring.blends || fromValue + toValue === Infinity;
      segment.copyWithin(0, POINT_FIELDS);
      segment[POINT_FIELDS + COLUMN] = column(line[at]);
      segment[POINT_FIELDS + ROW] = row(line[at + 1]);
      segment[POINT_FIELDS + VALUE] = isMixed ? mix(fromValue, toValue, along) : along < 0.5 ? fromValue : toValue;
      if (at > 0) film.expose(segment, 0, POINT_FIELDS, ink);
    }
  };
  for (let tail = 0; tail < nodeCount; tail++) {
    for (let arc = csr.firstOut[tail]; arc < csr.firstOut[tail + 1]; arc++) {
      const from = POINT_FIELDS * tail;
      const to = POINT_FIELDS * csr.head[arc << csr.arcShift];
      if (!shapes) film.expose(nodes, from, to, LINE);
      else
        exposeLine(
          { line: arcPoints(graph, tail, arc), fromValue: nodes[from + VALUE], toValue: nodes[to + VALUE] },
          LINE,
        );
    }
  }
  for (const line of fringe) exposeLine(line, TINT);
  film.develop(canvas);

  if (nodeCount > MOST_DOTS || graph.unit) return;
  for (let at = 0; at < nodes.length; at += POINT_FIELDS) {
    const colour = nodes[at + VALUE] < Infinity ? colouring.colourOf(nodes[at + VALUE]) : UNREACHED;
    if (nodes[at + ROW] < height) canvas.stroke([[nodes[at + COLUMN], nodes[at + ROW]]], DOT_SIZE, colour);
  }
}

const mix = (from: number, to: number, along: number): number =>
  from + to === Infinity ? Infinity : from + along * (to - from);
