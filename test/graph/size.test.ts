import { expect, test } from "vitest";
import { checkGraphSize } from "../../src/graph/size.js";

test("a graph past the limit is refused with its size", () => {
  expect(() => checkGraphSize("g.gr", 5e9, 1)).toThrow("g.gr: a graph of 5,000,000,000 nodes and 1 arc is past");
});
