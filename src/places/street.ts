import type { Shapes } from "../graph/geometry.js";
import type { Graph } from "../graph/graph.js";
import { lightestArc, NO_ARC, type Street } from "./location.js";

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
