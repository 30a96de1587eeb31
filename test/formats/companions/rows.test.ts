import fc from "fast-check";
import { expect, test } from "vitest";
import { splitRows } from "../../../src/formats/companions/rows.js";

test("lines without quotes are split as csv-parse splits them", () => {
  const unit = fc.constantFrom(..."ab1ü#'=,,;;||\t\t \u00a0\ufeff");
  const lines = fc.array(fc.string({ unit, maxLength: 6 }), { minLength: 1, maxLength: 2 });
  const property = fc.property(lines, fc.constantFrom(...",;|\t"), (texts, delimiter) => {
    // A quote anywhere hands the whole list to csv-parse.
    expect(splitRows("list", texts, delimiter)).toEqual(splitRows("list", [...texts, '""'], delimiter));
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});
