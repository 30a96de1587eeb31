import { expect, onTestFinished, test, vi } from "vitest";
import { buildShape, SHAPES } from "../../scripts/benchmark/shapes.mjs";
import { createSolver } from "../../src/index.js";
import { ThreadPool } from "../../src/threads/pool.js";

const graph = buildShape("grid", SHAPES["grid with closed roads"], 100_000);
const EVERYTHING = { sources: [5], targets: [], maxDistance: Infinity };

async function solverWith(options) {
  const solver = await createSolver(graph, { threads: 2, ...options });
  onTestFinished(() => solver.close());
  const run = vi.spyOn(ThreadPool.prototype, "run");
  onTestFinished(() => run.mockRestore());
  return { solve: (query, signal) => solver.search({ ...EVERYTHING, ...query }, signal), run };
}

test("a small question wakes no worker, and its answer holds just its nodes, also after a large one", async () => {
  const { solve, run } = await solverWith({});
  const all = (await solve()).stored;
  const [, , , maxDistance] = all.values.toSorted();
  run.mockClear();
  const { stored: distances, stats } = await solve({ maxDistance });
  expect([run.mock.calls.length, stats.reached, distances.values.length]).toEqual([0, 4, 4]);
  expect([...distances.values]).toEqual([...distances.nodes].map((node) => all.at(node)));
  expect((await solve()).stored.values).toEqual(all.values);
});

test.each([{}, { kernel: "js" }, { queue: "heap" }, { queue: "k-lsm" }, { queue: "sequential" }])(
  "with %j, an abort in mid-search keeps the threads, and leaves nothing behind",
  async (options) => {
    const { solve, run } = await solverWith(options);
    const { checksum, prepareMs } = (await solve()).stats;
    for (let round = 0; round < 5; round++) {
      const controller = new AbortController();
      run.mockImplementationOnce(function (...task) {
        const running = ThreadPool.prototype.run.apply(this, task);
        setTimeout(() => controller.abort("too late"), round);
        return running.finally(() => controller.abort("too late"));
      });
      await expect(solve({ sources: [round] }, controller.signal)).rejects.toBe("too late");
      expect((await solve()).stats).toMatchObject({ checksum, prepareMs });
    }
  },
);
