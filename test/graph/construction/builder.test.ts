import { expect, test } from "vitest";
import { ArcList } from "../../../src/graph/construction/arc-list.js";
import { buildCsr } from "../../../src/graph/construction/builder.js";

test("millions of arcs keep their order within a tail, and their large batches are freed", () => {
  const [nodes, degree] = [100_000, 90];
  const arcs = new ArcList("test");
  for (let round = 0; round < degree; round++) {
    for (let tail = nodes - 1; tail >= 0; tail--) arcs.add(tail, round, tail);
  }
  const largeBatch = arcs.batches.at(-2);
  const { firstOut, head, weight } = buildCsr(arcs, nodes);
  expect(firstOut.every((offset, node) => offset === node * degree)).toBe(true);
  let misplaced = 0;
  for (let arc = 0; arc < nodes * degree; arc++) {
    if (head[2 * arc] !== arc % degree || weight[2 * arc] !== Math.floor(arc / degree)) misplaced++;
  }
  expect([misplaced, largeBatch.fields.length]).toEqual([0, 0]);
});
