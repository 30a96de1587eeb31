import { describe, expect, test } from "vitest";
import { solverSettings } from "../../dist/sssp/options.js";
import { PreparedGraph } from "../../dist/sssp/prepared-graph.js";
import { bucketMethod } from "../../dist/sssp/search/bucket-method.js";
import { SearchThread } from "../../dist/sssp/search/search-thread.js";
import { drawFingerprintKeys, isSymmetric } from "../../dist/sssp/search/symmetry.js";
import { buildShape } from "../../scripts/benchmark/shapes.mjs";

const PRIME = 2n ** 61n - 1n;
const NODES = 20;

const bitsOf = (weight) => new BigUint64Array(Float64Array.of(weight).buffer)[0];
const withBits = (bits) => new Float64Array(BigUint64Array.of(bits).buffer)[0];

/** A complete graph, loops included, and then the `extra` arcs. */
function arcsWith(weightOf, extra) {
  const all = Array.from({ length: NODES * NODES }, (_, at) => [Math.floor(at / NODES), at % NODES]);
  return [...all.map(([tail, head]) => [tail, head, weightOf(1 + tail * head)]), ...extra];
}

/** Gives a function that takes the graph's fingerprint with any keys. */
async function fingerprinterOf(arcs, kernel) {
  const shape = (size, add) => {
    for (const arc of arcs) add(...arc);
    return size;
  };
  const graph = buildShape("complete", shape, NODES);
  const prepared = new PreparedGraph(graph, false, solverSettings(graph, { threads: 1, kernel }), bucketMethod);
  const thread = await SearchThread.create(prepared.allocateGroup(1));
  return (fingerprintKeys) => {
    thread.workspace.initialise();
    return thread.survey(0, { fingerprintKeys }).fingerprint;
  };
}

describe.each(["wasm", "js"])("in the %s build", (kernel) => {
  test.each([
    ["whole", (weight) => 2 ** 31 - weight, BigInt],
    ["fractional", (weight) => 1e300 / weight ** 99, bitsOf],
  ])("the fingerprint of %s weights is the product that the proof speaks of", async (_kind, weightOf, bits) => {
    const arcs = arcsWith(weightOf, [[3, 1, weightOf(7)]]);
    const fingerprint = await fingerprinterOf(arcs, kernel);
    for (const keys of [drawFingerprintKeys(), [PRIME - 1n, PRIME - 1n, PRIME - 1n]]) {
      const factor = ([tail, head, weight]) => {
        const [lower, upper, word] = [BigInt(Math.min(tail, head)), BigInt(Math.max(tail, head)), bits(weight)];
        const keyed = keys[0] + keys[1] * (2n * lower + ((word >> 31n) & 1n)) + keys[2] * (word >> 32n);
        return keyed + (upper << 31n) + BigInt.asUintN(31, word);
      };
      const product = (isCounted) => arcs.filter(isCounted).reduce((all, arc) => (all * factor(arc)) % PRIME, 1n);
      expect(fingerprint(keys)).toEqual([
        product(([tail, head]) => tail < head),
        product(([tail, head]) => tail > head),
      ]);
    }
  });

  const fractions = (weight) => weight / 7;
  const flipped = (mask) => [
    [2, 5, 1000],
    [5, 2, withBits(bitsOf(1000) ^ mask)],
  ];

  test.each([
    ["three bits that cancel in a multiplicative hash", flipped(0x4000800040000000n)],
    ...[0n, 30n, 31n, 32n, 62n].map((bit) => [`bit ${bit} of a weight`, flipped(1n << bit)]),
    ["2^16 parallel arcs without reverses", Array(2 ** 16).fill([2, 5, 1.5])],
  ])("a difference in %s is always seen", async (_flaw, extra) => {
    const fingerprint = await fingerprinterOf(arcsWith(fractions, extra), kernel);
    for (let solver = 0; solver < 40; solver++) expect(isSymmetric([fingerprint(drawFingerprintKeys())])).toBe(false);
  });

  test("a symmetric graph passes, whatever the sign of its zeros", async () => {
    const zeros = [
      [2, 5, 0],
      [5, 2, -0],
    ];
    const fingerprint = await fingerprinterOf(arcsWith(fractions, zeros), kernel);
    expect(isSymmetric([fingerprint(drawFingerprintKeys())])).toBe(true);
  });
});
