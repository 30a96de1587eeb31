import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { createSolver } from "../../../src/index.js";
import { ABORTED } from "../../../src/kernel/layout.js";
import { Distances, UNREACHED } from "../../../src/sssp/result/distances.js";
import { PathTree } from "../../../src/sssp/result/tree.js";
import { PathFinder } from "../../../src/sssp/search/paths.js";
import { SearchThread } from "../../../src/sssp/search/search-thread.js";
import { graphOf } from "../../helpers/graphs.js";

const NODES = 12;
const node = fc.nat(NODES - 1);

test("among ties, zeros and zones, a route takes the very path that solve gives", () => {
  const arcs = fc.array(fc.tuple(node, node, fc.constantFrom(0, 1, 1, 2, 0.1)), { maxLength: 70, size: "max" });
  const property = fc.asyncProperty(
    arcs,
    fc.nat(3),
    fc.array(fc.tuple(node, node)),
    async (listed, zoneCount, pairs) => {
      const solver = await createSolver(graphOf(NODES, listed).with({ zoneCount }));
      for (const [source, target] of pairs) {
        expect((await solver.route(source, target)).path).toEqual((await solver.solve(source)).pathTo(target));
      }
      await solver.close();
    },
  );
  return fc.assert(property, { numRuns: Number(process.env.MQSSSP_CASES ?? 150) });
});

test("paths are right through a node with more arcs than are looked through for a way back", async () => {
  const spokes = Array.from({ length: 30 }, (_, place) => place + 1);
  const solver = await createSolver(
    graphOf(
      31,
      spokes.flatMap((spoke) => [
        [0, spoke, 1],
        [spoke, 0, 1],
      ]),
    ),
  );
  const tree = vi.spyOn(PathTree.prototype, "branchOf");
  onTestFinished(() => tree.mockRestore());
  for (const spoke of spokes.slice(1)) expect((await solver.route(spoke, 1)).path).toEqual([spoke, 0, 1]);
  expect(tree).not.toHaveBeenCalled();
});

test("a path is looked for only once every thread has forgotten the distances beyond the target", async () => {
  const far = 1000;
  const solver = await createSolver(
    graphOf(far + 1, [
      [0, 1, 1],
      [0, far, 5],
    ]),
  );
  const [{ finish }, { find }] = [SearchThread.prototype, PathFinder.prototype];
  const seen = [];
  onTestFinished(() => vi.restoreAllMocks());
  // The calling thread plays the first of two, whose peer is as late as the barriers allow.
  vi.spyOn(SearchThread.prototype, "finish").mockImplementationOnce(function (_share, job) {
    seen.push(this.workspace.distances[far]);
    const finishPeer = () => this.kernel.forgetBeyond(far, far + 1, 1);
    vi.spyOn(this.sync.barrier, "wait")
      .mockImplementationOnce(() => {})
      .mockImplementationOnce(finishPeer);
    return finish.call(this, { index: 0, count: 2 }, job);
  });
  vi.spyOn(PathFinder.prototype, "find").mockImplementationOnce(function (ends) {
    seen.push(this.workspace.distances[far]);
    return find.call(this, ends);
  });
  expect(await solver.route(0, 1)).toEqual({ distance: 1, path: [0, 1] });
  expect(seen).toEqual([5, UNREACHED.int32]);
});

test("an abort stops the finding of a path too", async () => {
  const solver = await createSolver(graphOf(2, [[0, 1, 1]]));
  const controller = new AbortController();
  const { find } = PathFinder.prototype;
  const spy = vi.spyOn(PathFinder.prototype, "find").mockImplementationOnce(function (ends) {
    // This is the calling thread, so no listener can set the flag.
    controller.abort("too late");
    Atomics.store(this.workspace.words, ABORTED, 1);
    return find.call(this, ends);
  });
  onTestFinished(() => spy.mockRestore());
  await expect(solver.route(0, 1, { signal: controller.signal })).rejects.toBe("too late");
  expect(spy).toHaveReturnedWith(undefined);
  expect(await solver.route(0, 1)).toEqual({ distance: 1, path: [0, 1] });
});

test.each([
  ["its first pass", 100],
  ["its pass over arcs that add nothing", 30_100],
])("an abort stops the tree that a route past a zero needs, in %s", async (_pass, abortAt) => {
  const length = 30_000;
  const arcs = Array.from({ length }, (_, tail) => [tail, tail + 1, tail === 5 ? 0 : 1]);
  const solver = await createSolver(graphOf(length + 1, arcs));
  const controller = new AbortController();
  const [find, { placeOf }] = [vi.spyOn(PathFinder.prototype, "find"), Distances.prototype];
  let arcsSeen = 0;
  vi.spyOn(Distances.prototype, "placeOf").mockImplementation(function (head) {
    if (++arcsSeen === abortAt) {
      controller.abort("too late");
      Atomics.store(find.mock.contexts[0].workspace.words, ABORTED, 1);
    }
    return placeOf.call(this, head);
  });
  onTestFinished(() => vi.restoreAllMocks());
  await expect(solver.route(0, length, { signal: controller.signal })).rejects.toBe("too late");
  expect(arcsSeen).toBeLessThan(abortAt + 5000);
  vi.restoreAllMocks();
  expect((await solver.route(0, length)).path).toHaveLength(length + 1);
});
