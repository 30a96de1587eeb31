import { fromEdges } from "../../src/graph/from-edges.js";
import { coordinatesOf } from "../../src/graph/geometry.js";

export const plane = (x, y) => coordinatesOf(Float64Array.from(x), Float64Array.from(y), { isProjected: true });

/** A straight one-way edge from 0 to 1, beside a two-way one with two bends. */
export const bentGraph = () =>
  fromEdges({ from: [0, 0, 1], to: [1, 1, 0], weight: [1, 2, 3] }).with({
    coordinates: plane([0, 9], [0, 0]),
    shapes: {
      ofArc: Int32Array.of(0, 2, 3),
      firstBend: Int32Array.of(0, 0, 2),
      x: Float64Array.of(3, 6),
      y: Float64Array.of(4, 4),
      metres: Float64Array.of(9, 13),
    },
    unit: "seconds",
    credit: "someone",
  });
