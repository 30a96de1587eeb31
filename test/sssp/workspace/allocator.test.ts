import { expect, onTestFinished, test, vi } from "vitest";
import { allocateCsr } from "../../../src/graph/csr.js";
import { createSolver, generateRhg, shortestPaths } from "../../../src/index.js";
import { Allocator } from "../../../src/sssp/workspace/allocator.js";
import { linearMemoryOf } from "../../../src/threads/linear-memory.js";
import { runNode } from "../../helpers/cli.js";
import { graphOf } from "../../helpers/graphs.js";

const small = graphOf(3, [
  [0, 1, 2],
  [1, 2, 3],
]);

test("WebAssembly is the default, for the bucket search alone", async () => {
  const kernelWith = async (options) => (await shortestPaths(small, 0, options)).stats.kernel;
  const settings = [{}, { kernel: "js" }, { queue: "heap" }, { queue: "sequential", kernel: "wasm" }];
  expect(await Promise.all(settings.map(kernelWith))).toEqual(["wasm", "js", "js", "js"]);
});

test("a host that refuses the memory gets JavaScript, or an error if it asked for WebAssembly", async () => {
  // This one takes the memory that the last solver left.
  const holder = await createSolver(small);
  onTestFinished(() => holder.close());
  const refusal = vi.spyOn(WebAssembly, "Memory").mockImplementation(
    class {
      constructor() {
        throw new RangeError("could not allocate memory");
      }
    },
  );
  onTestFinished(() => refusal.mockRestore());
  expect((await shortestPaths(small, 0)).stats).toMatchObject({ kernel: "js", checksum: "7" });
  await expect(shortestPaths(small, 0, { kernel: "wasm" })).rejects.toMatchObject({
    code: "LIMIT_EXCEEDED",
    message: expect.stringMatching(/WebAssembly cannot be used.*leave out kernel: "wasm"/),
  });
});

test("a graph or a workspace past 4 GiB lies outside the WebAssembly memory", () => {
  const huge = allocateCsr(1, 2 ** 29, "int32").memory;
  expect(new Allocator("huge", huge, undefined).take(1).wasm).toBeUndefined();
  const allocator = new Allocator("small", small.csr.memory, undefined);
  expect([2 ** 31, 2 ** 31, 1].map((bytes) => allocator.take(bytes).wasm !== undefined)).toEqual([true, false, true]);
});

test("a search is right at addresses past 2 GiB", async () => {
  const graph = await generateRhg({ nodes: 40_000 });
  const { checksum } = (await shortestPaths(graph, 1, { queue: "sequential", kernel: "js" })).stats;
  linearMemoryOf(graph.csr.memory).tryTake(3 * 2 ** 30);
  const { stats } = await shortestPaths(graph, 1, { threads: 2 });
  expect(stats).toMatchObject({ kernel: "wasm", checksum });
});

test("solvers share a large graph's memory without a copy, and reuse what a closed one leaves", async () => {
  const graph = await generateRhg({ nodes: 40_000 });
  const { wasm } = linearMemoryOf(graph.csr.memory);
  const sizes = [];
  const checksums = new Set();
  for (const queueFactor of [2, 1, 2]) {
    const solvers = await Promise.all([1, 2].map((threads) => createSolver(graph, { threads, queueFactor })));
    for (const { stats } of await Promise.all(solvers.map((solver) => solver.solve(9)))) checksums.add(stats.checksum);
    sizes.push(wasm.buffer.byteLength);
    await Promise.all(solvers.map((solver) => solver.close()));
  }
  expect(sizes[0]).toBeGreaterThan(graph.csr.memory.buffer.byteLength);
  expect([new Set(sizes).size, checksums.size]).toEqual([1, 1]);
});

test("graphs that are dropped are freed without a forced collection", async () => {
  const program = `
    import { allocateCsr } from "./dist/graph/csr.js";
    let peak = 0;
    for (let count = 0; count < 60; count++) {
      allocateCsr(1, 1e6, "int32").head.fill(1);
      await new Promise(setImmediate);
      peak = Math.max(peak, process.memoryUsage.rss());
    }
    console.log(peak);`;
  // Together they take 480 MB.
  expect(Number((await runNode(["--input-type=module", "-e", program])).stdout || Number.NaN)).toBeLessThan(350e6);
});

test.runIf(process.arch === "x64")("a processor without vector instructions gets JavaScript", async () => {
  const { stdout } = await runNode([
    "--no-enable-sse4-1",
    "dist/cli/main.js",
    "run",
    "rhg:40000",
    "--verify",
    "--json",
  ]);
  expect(JSON.parse(stdout)).toMatchObject({ kernel: "js", verified: true });
});
