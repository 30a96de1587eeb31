import type { Shapes } from "../graph/geometry.js";
import type { Graph } from "../graph/graph.js";

export const NO_ARC = -1;

/** An edge with both its directions: `arc` leads from `tail` to `head`, and `twin` back. */
export interface Street {
  readonly tail: number;
  readonly head: number;
  readonly arc: number;
  /** `NO_ARC` on a one-way street. */
  readonly twin: number;
}

/** Infinity for `NO_ARC`. */
export const weightOf = ({ csr }: Graph, arc: number): number =>
  arc === NO_ARC ? Infinity : csr.weight[arc << csr.arcShift];

/** The first of the lightest arcs between two nodes, among those that `fit`. */
export function lightestArc(graph: Graph, tail: number, head: number, fits?: (arc: number) => boolean): number {
  const { csr } = graph;
  let best = NO_ARC;
  for (let arc = csr.firstOut[tail]; arc < csr.firstOut[tail + 1]; arc++) {
    const isBetter = csr.head[arc << csr.arcShift] === head && weightOf(graph, arc) < weightOf(graph, best);
    if (isBetter && (!fits || fits(arc))) best = arc;
  }
  return best;
}

/** Takes two entries of `ofArc`. They may be of different edges: OSMnx lists each direction of a street by itself. */
function haveSameBends({ firstBend, x, y }: Shapes, one: number, other: number): boolean {
  if (one === other) return true;
  const [start, otherStart] = [firstBend[one >> 1], firstBend[other >> 1]];
  const count = firstBend[(one >> 1) + 1] - start;
  if (count !== firstBend[(other >> 1) + 1] - otherStart) return false;
  for (let step = 0; step < count; step++) {
    const bend = otherStart + ((one ^ other) & 1 ? count - 1 - step : step);
    if (x[start + step] !== x[bend] || y[start + step] !== y[bend]) return false;
  }
  return true;
}

/** Arcs that lie on one another are one street, and each of them gives the same. */
export function streetOf(graph: Graph, tail: number, anyArc: number): Street {
  const { csr, shapes } = graph;
  const head = csr.head[anyArc << csr.arcShift];
  const liesOnIt = (isBack: number) =>
    shapes && ((arc: number) => haveSameBends(shapes, shapes.ofArc[anyArc], shapes.ofArc[arc] ^ isBack));
  const arc = lightestArc(graph, tail, head, liesOnIt(0));
  const twin = lightestArc(graph, head, tail, liesOnIt(1));
  return twin !== NO_ARC && twin < arc ? { tail: head, head: tail, arc: twin, twin: arc } : { tail, head, arc, twin };
}
