import fc from "fast-check";

const WEIGHTS = [
  fc.integer({ min: 0, max: 3 }),
  fc.integer({ min: 0, max: 1000 }),
  fc.oneof(fc.integer({ min: 0, max: 10 }), fc.constant(2 ** 31 - 1), fc.integer({ min: 2 ** 29, max: 2 ** 31 - 1 })),
  fc.integer({ min: 0, max: 2 ** 45 }),
  // One weight in a while is too small to change a sum.
  fc.oneof(
    fc.double({ min: 0, max: 100, noNaN: true }),
    fc.integer({ min: 0, max: 999 }).map((tenths) => tenths / 10),
  ),
];

/** Small graphs with zero weights, loops, parallel arcs and unreachable parts, in each kind of weights. */
export const randomGraph = fc
  .tuple(fc.integer({ min: 1, max: 80 }), fc.constantFrom(...WEIGHTS))
  .chain(([n, weight]) => {
    const node = fc.integer({ min: 0, max: n - 1 });
    const arcs = fc.array(fc.tuple(node, node, weight), { maxLength: 5 * n, size: "max" });
    return fc.record({ nodeCount: fc.constant(n), arcs, source: node, other: node });
  });
