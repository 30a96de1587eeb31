import fc from "fast-check";
import { expect, it } from "vitest";
import { strongParts } from "../../src/graph/parts.js";
import { graphOf } from "../helpers/graphs.js";
import { randomGraph } from "../helpers/random-graphs.js";

function reachedFrom(start, arcs) {
  const reached = new Set([start]);
  for (const node of reached) for (const [tail, head] of arcs) if (tail === node) reached.add(head);
  return reached;
}

it("puts two nodes in one part just if each has a way to the other", () => {
  fc.assert(
    fc.property(randomGraph, ({ nodeCount, arcs }) => {
      const { partOf, sizes } = strongParts(graphOf(nodeCount, arcs).csr);
      const nodes = [...partOf.keys()];
      const reached = nodes.map((node) => reachedFrom(node, arcs));
      for (const node of nodes) {
        const together = nodes.filter((other) => reached[node].has(other) && reached[other].has(node));
        expect(nodes.filter((other) => partOf[other] === partOf[node])).toEqual(together);
        expect(sizes[partOf[node]]).toBe(together.length);
      }
      expect(sizes.length).toBe(new Set(partOf).size);
    }),
    { numRuns: 50 },
  );
});

it("follows a ring that is far longer than the call stack", () => {
  const arcs = Array.from({ length: 100_000 }, (_, node) => [node, (node + 1) % 100_000, 1]);
  expect([...strongParts(graphOf(100_001, arcs).csr).sizes]).toEqual([100_000, 1]);
});
