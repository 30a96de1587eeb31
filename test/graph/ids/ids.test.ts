import fc from "fast-check";
import { expect, test } from "vitest";
import { ArcList } from "../../../src/graph/construction/arc-list.js";
import { IdCollector } from "../../../src/graph/ids/id-collector.js";

test("collected ids agree with a Set, whether or not they are all integers", () => {
  const integer = fc.oneof(fc.nat(500), fc.maxSafeNat()).map(String);
  const lists = [integer, fc.oneof(integer, fc.string({ unit: "binary" }))].map((id) =>
    fc.array(id, { maxLength: 700, size: "max" }),
  );
  const property = fc.property(fc.oneof(...lists), (mentions) => {
    const collector = new IdCollector();
    const arcs = new ArcList("test");
    for (const id of mentions) arcs.add(collector.add(id), 0, 1);
    const ids = collector.finish(arcs, "string");
    expect(ids.count).toBe(new Set(mentions).size);
    const tails = mentions.map((_, arc) => arcs.batches[0].fields[3 * arc]);
    expect(tails.map((tail) => ids.idAt(tail))).toEqual(mentions);
    expect(mentions.map((id) => ids.indexOf(id))).toEqual(tails);
    expect([ids.indexOf("no such id here"), ids.indexOf("\ud800")]).toEqual([-1, -1]);
  });
  fc.assert(property, { seed: 3, numRuns: 60 });
});

test("there can be more sparse integer ids than a Map holds", () => {
  const count = 2 ** 24 + 10;
  const idAt = (index) => 5_000_000_000 + 3 * index;
  const collector = new IdCollector();
  for (let index = 0; index < count; index++) collector.addInteger(idAt(index));
  const ids = collector.finish(new ArcList("test"), "string");
  expect([ids.count, ids.indexOf(String(idAt(count - 1))), ids.indexOf(String(idAt(5) + 1))]).toEqual([
    count,
    count - 1,
    -1,
  ]);
});
