import { setImmediate } from "node:timers/promises";
import { expect, onTestFinished, test, vi } from "vitest";
import { buildShape, SHAPES } from "../../scripts/benchmark/shapes.mjs";
import { createSolver } from "../../src/index.js";
import { SearchThread } from "../../src/sssp/search/search-thread.js";
import { ThreadPool } from "../../src/threads/pool.js";
import { graphOf } from "../helpers/graphs.js";

const graph = buildShape("grid", SHAPES["grid with closed roads"], 100_000);
const EVERYTHING = { sources: [5], targets: [], maxDistance: Infinity };

async function solverWith(options, searched = graph) {
  const solver = await createSolver(searched, { threads: 2, ...options });
  onTestFinished(() => solver.close());
  const run = vi.spyOn(ThreadPool.prototype, "run");
  onTestFinished(() => run.mockRestore());
  return { solve: (query, signal) => solver.search({ ...EVERYTHING, ...query }, signal), run };
}

test("a search leaves no node marked as touched, so that the next pays only for its own", async () => {
  const { solve } = await solverWith({});
  const open = vi.spyOn(SearchThread.prototype, "open");
  onTestFinished(() => open.mockRestore());
  await solve();
  expect(open.mock.contexts[0].workspace.touched.indexOf(1)).toBe(-1);
});

test("the workers reset a search that touched over a million nodes, each its share", async () => {
  // Each node of this star stands for a block of touched ones.
  const arcs = Array.from({ length: 5000 }, (_, spoke) => [0, 256 * (spoke + 1), 1]);
  const { solve, run } = await solverWith({}, graphOf(256 * 5001, arcs));
  expect((await solve({ sources: [0] })).stats.reached).toBe(5001);
  expect(run.mock.calls.map(([task]) => task.name)).toContain("reset");
  expect((await solve({ sources: [256] })).stats.reached).toBe(1);
});

test("a small question wakes no worker, and its answer holds just its nodes, also after a large one", async () => {
  const { solve, run } = await solverWith({});
  const all = (await solve()).stored;
  const [, , , maxDistance] = all.values.toSorted();
  run.mockClear();
  const { stored: distances, stats } = await solve({ maxDistance });
  expect([run.mock.calls.length, stats.reached, distances.values.length]).toEqual([0, 4, 4]);
  expect(stats.extracted).toBeLessThan(10);
  expect([...distances.values]).toEqual([...distances.nodes].map((node) => all.at(node)));
  expect((await solve()).stored.values).toEqual(all.values);
});

/** Aborts a search once it is under way, and gives how many nodes it had reached just after that, and at its end. */
async function abortInMidSearch({ solve, run }) {
  const open = vi.spyOn(SearchThread.prototype, "open");
  const controller = new AbortController();
  const counts = [];
  const countReached = () => {
    let count = 0;
    open.mock.contexts[0].workspace.forEachReached(() => count++);
    return count;
  };
  run.mockImplementationOnce(async function (...task) {
    const opened = countReached();
    const running = ThreadPool.prototype.run.apply(this, task);
    while (countReached() < opened + 1000) await setImmediate();
    controller.abort("too late");
    counts.push(countReached());
    return running.finally(() => counts.push(countReached()));
  });
  await expect(solve({}, controller.signal)).rejects.toBe("too late");
  await run.mock.results.at(-1).value;
  open.mockRestore();
  return counts;
}

test.each([{}, { kernel: "js" }, { queue: "heap" }, { queue: "k-lsm" }, { queue: "sequential" }])(
  "with %j, an abort in mid-search stops it within a batch, keeps the threads, and leaves nothing behind",
  async (options) => {
    const solver = await solverWith(options);
    const { checksum, prepareMs, reached } = (await solver.solve()).stats;
    // If this thread loses its core, the search may be over before the abort, which shows nothing.
    for (let early = 0; early < 3; ) {
      const [atAbort, atEnd] = await abortInMidSearch(solver);
      expect(atEnd - atAbort).toBeLessThan(reached / 20);
      expect((await solver.solve()).stats).toMatchObject({ checksum, prepareMs });
      if (atAbort < reached / 2) early++;
    }
  },
);
