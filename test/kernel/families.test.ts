// The rules for the width, the room and the sweeps, shown by the counts of virtual threads, which never vary.
import { describe, expect, test } from "vitest";
import { createSolver, shortestPaths } from "../../dist/index.js";
import { PULL, PUSH } from "../../dist/kernel/layout.js";
import { Random } from "../../dist/random/random.js";
import { buildFamily, FAMILIES } from "../../scripts/benchmark/families.mjs";
import { copyOf } from "../../scripts/benchmark/graphs.mjs";
import { buildShape } from "../../scripts/benchmark/shapes.mjs";
import { simulateSearch } from "../../scripts/benchmark/virtual-threads.mjs";

/** Gives a function that simulates a search, checks it against sequential Dijkstra, and returns its counts. */
async function searcherOf(graph) {
  const { checksum, reached, distanceType } = (await shortestPaths(graph, 1, { queue: "sequential" })).stats;
  return async (threads, options = {}) => {
    const found = await simulateSearch(graph, 0, threads, { distanceType, ...options });
    expect(found).toMatchObject({ checksum, reached });
    return { ...found, work: (found.extracted + found.swept) / reached };
  };
}

const NAMES = Object.keys(FAMILIES).flatMap((family) =>
  ["exponential", "unit"].map((weights) => `${family}:${weights}`),
);

test.each(NAMES)("on %s, at most a tenth of the work is repeated, and little is done alone", async (name) => {
  const search = await searcherOf(buildFamily(name, 2 ** 15));
  for (const isRepeated of [false, true]) {
    const { work, extractedAlone, reached } = await search(2, { isRepeated });
    expect(work).toBeLessThanOrEqual(1.1);
    if (!name.startsWith("square")) expect(extractedAlone).toBeLessThan(reached / 10);
  }
});

test.each(["random:uniform", "sparse:uniform", "preferential:exponential"])(
  "on %s the width follows the search within one phase",
  async (name) => {
    const search = await searcherOf(buildFamily(name, 2 ** 16));
    const { phases, work } = await search(2, { sweep: false });
    expect(phases).toBe(1);
    expect(work).toBeLessThan(1.06);
  },
);

describe.each(["wasm", "js"])("in the %s build", (kernel) => {
  test("on a mesh with equal weights, most nodes are relaxed without passing through a queue", async () => {
    const search = await searcherOf(buildFamily("square:unit", 2 ** 18));
    const { pushed, reached, work } = await search(2, { kernel });
    expect(pushed).toBeLessThan(reached / 2);
    expect(work).toBeLessThan(1.06);
  });

  test("a sweep's offers past 32 bits improve nothing", async () => {
    const closeSome = (weight) => (weight > 250 ? 2 ** 31 - 2 : weight);
    const search = await searcherOf(copyOf(buildFamily("random-directed:uniform", 2 ** 13), Number, closeSome));
    expect((await search(2, { kernel, distanceType: "int32" })).swept).toBeGreaterThan(0);
  });

  test("beyond a horizon, the nodes of a directed graph that improve nothing are not queued", async () => {
    const search = await searcherOf(buildFamily("kronecker-directed:uniform", 2 ** 15));
    const { swept, reached } = await search(2, { kernel });
    expect(swept).toBeGreaterThan(reached / 4);
  });

  const SCALINGS = [
    ["whole weights", Number],
    ["fractions", (weight) => weight / 7],
    ["distances past 32 bits", (weight) => weight * 2 ** 23],
  ];

  test.each(SCALINGS)(
    "a horizon saves entries with %s, and either sweep makes up for it",
    async (_weights, weightOf) => {
      // A path of heavy arcs hangs from every hundredth node, and can be reached only by offers that were left out.
      const core = buildFamily("random:uniform", 2 ** 13);
      const withTails = (size, add) => {
        const { firstOut, head, weight } = core.csr;
        for (let tail = 0; tail < size; tail++)
          for (let arc = firstOut[tail]; arc < firstOut[tail + 1]; arc++)
            add(tail, head[2 * arc], weightOf(weight[2 * arc]));
        for (let node = 0; node < 160; node++) {
          const from = node < 80 ? 100 * node : size + node - 80;
          add(from, size + node, weightOf(250));
          add(size + node, from, weightOf(250));
        }
        return size + 160;
      };
      const search = await searcherOf(buildShape("tails", withTails, core.nodeCount));
      const plain = await search(3, { kernel, sweep: false });
      const [first, later] = [await search(3, { kernel }), await search(3, { kernel, isRepeated: true })];
      expect([plain, first, later].map(({ profile }) => profile.sweepKinds)).toEqual([0, PUSH, PUSH | PULL]);
      for (const { stale } of [first, later]) expect(stale).toBeLessThan(plain.stale / 2);
    },
  );

  test.each([
    ["equal weights", () => 1],
    ["whole weights that differ little", (weight) => 400 + weight],
    ["fractions that differ little", (weight) => 1 + weight / 400],
  ])("a directed graph with %s is swept", async (_weights, weightOf) => {
    const search = await searcherOf(copyOf(buildFamily("random-directed:uniform", 2 ** 13), Number, weightOf));
    const { swept, reached } = await search(5, { kernel });
    expect(swept).toBeGreaterThan(reached / 2);
  });

  test("queues that fill with stale entries drop them without a halt", async () => {
    // Each of 1,500 near nodes improves the same 500 far ones, which makes twice the room in stale entries.
    const improvers = (size, add) => {
      for (let node = 1; node <= size; node++) {
        add(0, node, 1 + (node >> 3));
        for (let arc = 0; arc < 3; arc++) add(node, 0, 1);
        for (let far = 1; far <= 500; far++) add(node, size + far, 4 * size - 2 * node);
      }
      return size + 501;
    };
    const search = await searcherOf(buildShape("improvers", improvers, 1500));
    const { stale, phases } = await search(2, { kernel, sweep: false });
    expect(stale).toBeGreaterThan(500_000);
    expect(phases).toBe(1);
  });

  test("a frontier is not carried on in queues that have no room for it", async () => {
    const [far, near] = [3e6, 6e5];
    // Every far node has a stale entry in the heap from its start, and a second one in the queues from the hub.
    const crowded = (_size, add) => {
      for (let node = 1; node <= far; node++) add(0, node, 5000 + (node % 100));
      for (let node = far + 1; node <= far + near; node++) {
        add(0, node, 1);
        for (let arc = 0; arc < 6; arc++) add(node, 0, 1);
      }
      return 1 + far + near;
    };
    const solver = await createSolver(buildShape("crowded", crowded, 0), { kernel, threads: 1, sweep: false });
    const sources = Int32Array.from({ length: 1 + far }, (_, node) => node);
    const sourceDistances = Float64Array.from(sources, (node) => (node === 0 ? 0 : 6000));
    const { stats } = await solver.search({ sources, sourceDistances, targets: [], maxDistance: Infinity });
    await solver.close();
    expect(stats).toMatchObject({ checksum: String(near + 5049.5 * far), extracted: 1 + far + near });
  });

  test("a large frontier beyond the buckets is carried on by all threads", async () => {
    const random = new Random(1);
    const farLeaves = (size, add) => {
      for (let node = 1; node < size; node++) {
        add(0, node, 1 + random.below(20_000));
        for (let arc = 0; arc < 2; arc++) add(node, 0, 1);
      }
      return size;
    };
    const search = await searcherOf(buildShape("far leaves", farLeaves, 100_000));
    const { phases, extractedAlone, ms } = await search(16, { kernel, sweep: false });
    expect({ phases, extractedAlone }).toEqual({ phases: 2, extractedAlone: 0 });
    // By the simulation's clock, which a frontier that one thread moves would hold up.
    expect(ms).toBeLessThan((await search(1, { kernel, sweep: false })).ms / 3);
  });
});
