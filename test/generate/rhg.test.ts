import { createHash } from "node:crypto";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { createDisk } from "../../src/generate/disk.js";
import { diskRadius, resolveParameters } from "../../src/generate/model.js";
import * as points from "../../src/generate/points.js";
import { generateRhg } from "../../src/generate/rhg.js";
import { pointViews } from "../../src/generate/store.js";
import { ANGLE, EXP_RADIUS, POINT_FIELDS } from "../../src/kernel/generator/layout.js";
import { LinearMemory } from "../../src/threads/linear-memory.js";
import { ThreadPool } from "../../src/threads/pool.js";

/** The polar coordinates of the nodes that `generateRhg` draws for these options. */
function coordinatesOf(options) {
  const disk = createDisk(resolveParameters(options));
  const surveys = Array.from({ length: points.blockCount(disk.nodes) }, (_, index) =>
    points.surveyBlock({ disk, index }),
  );
  const blocks = points.layOutBlocks(disk, surveys, 1);
  blocks.forEach(points.placeBlock);
  const { records, nodeOfPoint } = pointViews(blocks[0].points.store);
  const [angle, radius] = [new Float64Array(disk.nodes), new Float64Array(disk.nodes)];
  for (let at = 0; at < records.length; at += POINT_FIELDS) {
    angle[nodeOfPoint[at / POINT_FIELDS]] = records[at + ANGLE];
    radius[nodeOfPoint[at / POINT_FIELDS]] = Math.log(records[at + EXP_RADIUS]);
  }
  return { disk, angle, radius, sinh: radius.map(Math.sinh) };
}

/** A node's arcs as "head:weight", from its distance to every other node. */
function rowByBruteForce({ disk, angle, radius, sinh }, node) {
  const row = [];
  const threshold = Math.cosh(disk.radius);
  for (let other = 0; other < disk.nodes; other++) {
    const across = 2 * sinh[node] * sinh[other] * Math.sin((angle[node] - angle[other]) / 2) ** 2;
    if (other === node || across >= threshold) continue;
    const distance = Math.acosh(Math.cosh(radius[node] - radius[other]) + across);
    if (distance < disk.radius) row.push(`${other}:${Math.max(1, Math.round(100000 * distance))}`);
  }
  return row.sort().join();
}

function rowOf({ csr }, node) {
  const row = [];
  for (let arc = csr.firstOut[node]; arc < csr.firstOut[node + 1]; arc++) {
    row.push(`${csr.head[2 * arc]}:${csr.weight[2 * arc]}`);
  }
  return row.sort().join();
}

const degreesOf = ({ csr }) => csr.firstOut.subarray(1).map((end, node) => end - csr.firstOut[node]);

const digestOf = ({ csr }) => createHash("sha256").update(csr.firstOut).update(csr.head).digest("hex");

function reachedFromFirst({ csr }) {
  const reached = new Set([0]);
  for (const node of reached) {
    for (let arc = csr.firstOut[node]; arc < csr.firstOut[node + 1]; arc++) reached.add(csr.head[2 * arc]);
  }
  return reached.size;
}

describe("the edges", () => {
  it.each([
    { nodes: 5000 },
    { nodes: 3000, degree: 4, gamma: 3, seed: 2 },
    { nodes: 2000, degree: 64, gamma: 2.001, seed: 3 },
    { nodes: 2000, degree: 10, gamma: 7, seed: 4 },
    { nodes: 1000, degree: 30, gamma: 20, seed: 0 },
    { nodes: 1000, degree: 0.1, gamma: 2.6, seed: 2 ** 32 - 1 },
    { nodes: 500, degree: 200 },
    { nodes: 7, degree: 3 },
    { nodes: 2, degree: 0.9 },
  ])("are those of an all-pairs check for %o", async (options) => {
    const graph = await generateRhg(options);
    const coordinates = coordinatesOf(options);
    for (let node = 0; node < options.nodes; node++) {
      expect(rowOf(graph, node)).toBe(rowByBruteForce(coordinates, node));
    }
  });

  it("are right where blocks meet and where the circle closes", async () => {
    const options = { nodes: 40_000, threads: 2 };
    const graph = await generateRhg(options);
    const coordinates = coordinatesOf(options);
    for (const seam of [2 ** 14, 2 ** 15, options.nodes]) {
      for (let offset = -20; offset < 20; offset++) {
        const node = (seam + offset) % options.nodes;
        expect(rowOf(graph, node)).toBe(rowByBruteForce(coordinates, node));
      }
    }
  });

  it("are symmetric, without loops or duplicates", async () => {
    const { nodeCount, csr } = await generateRhg({ nodes: 35_000, degree: 8 });
    const weights = new Map();
    for (let tail = 0; tail < nodeCount; tail++) {
      for (let arc = csr.firstOut[tail]; arc < csr.firstOut[tail + 1]; arc++) {
        weights.set(tail * nodeCount + csr.head[2 * arc], csr.weight[2 * arc]);
      }
    }
    const reverse = (pair) => (pair % nodeCount) * nodeCount + Math.floor(pair / nodeCount);
    expect(weights.size).toBe(csr.arcCount);
    expect(
      [...weights].filter(([pair, weight]) => reverse(pair) === pair || weights.get(reverse(pair)) !== weight),
    ).toEqual([]);
  });

  it("are the same bytes with any number of threads, and differ by seed", async () => {
    const digest = async (options) => digestOf(await generateRhg({ nodes: 50_000, ...options }));
    // Pinned, because published results name their graphs by seed.
    const pinned = "47bfcb43a1cb7bdf537d67b8319640679394c93121132f6ab666b9b8448fdaad";
    for (const threads of [undefined, 1, 3]) expect(await digest({ threads })).toBe(pinned);
    expect(await digest({ seed: 2 })).not.toBe(pinned);
  });

  it.each([
    [{ nodes: 2, degree: 0.9 }, "15ec7bf0b50732b4"],
    [{ nodes: 500, degree: 200 }, "3cf43c3fd9d47172"],
    [{ nodes: 20_000, degree: 100, gamma: 2.001, seed: 3, threads: 2 }, "c92cd4879fa81c6d"],
    [{ nodes: 40_000, degree: 4, gamma: 3, seed: 2, threads: 3 }, "a17c97b43d1f0d5b"],
    [{ nodes: 33_000, degree: 30, gamma: 20, seed: 0 }, "5b70e92c8f8b717e"],
    [{ nodes: 70_000, degree: 0.1, gamma: 2.6, seed: 2 ** 32 - 1 }, "7ff4f2776714ec0c"],
  ])("are the bytes of release 0.1.0 for %o, with WebAssembly and without", async (options, pinned) => {
    expect(digestOf(await generateRhg(options)).slice(0, 16)).toBe(pinned);
    const refusal = vi.spyOn(LinearMemory, "tryCreate").mockReturnValue(undefined);
    onTestFinished(() => refusal.mockRestore());
    expect(digestOf(await generateRhg(options)).slice(0, 16)).toBe(pinned);
  });
});

describe("the model", () => {
  it("has the known disk radii", () => {
    expect(diskRadius(resolveParameters({ nodes: 2 ** 20 }))).toBeCloseTo(27.02, 1);
    expect(diskRadius(resolveParameters({ nodes: 2 ** 22 }))).toBeCloseTo(29.83, 1);
  });

  /** The maximum-likelihood exponent of the degrees from 50 up. */
  function tailExponent(graph) {
    const tail = degreesOf(graph).filter((degree) => degree >= 50);
    return 1 + tail.length / tail.reduce((sum, degree) => sum + Math.log(degree / 49.5), 0);
  }

  it.each([
    [1, "a6aa5d36fa3ea93c"],
    [2, "6e60b9e4d2fde1ad"],
    [3, "11c2d03f43b79559"],
  ])("gives 2^20 nodes a mean degree near 16 and a tail that fits gamma, for seed %i", async (seed, pinned) => {
    const graph = await generateRhg({ nodes: 2 ** 20, seed });
    expect(digestOf(graph).slice(0, 16)).toBe(pinned);
    expect(Math.abs(graph.arcCount / graph.nodeCount - 16)).toBeLessThan(1.6);
    expect(tailExponent(graph)).toBeCloseTo(2.3, 1);
  });

  it("follows another degree and gamma", async () => {
    const graph = await generateRhg({ nodes: 2 ** 18, degree: 10, gamma: 3 });
    expect(Math.abs(graph.arcCount / graph.nodeCount - 10)).toBeLessThan(0.3);
    expect(Math.abs(tailExponent(graph) - 3)).toBeLessThan(0.15);
  });

  it("numbers the nodes by uniform angles, from the most central point", () => {
    const { angle, radius } = coordinatesOf({ nodes: 40_000 });
    expect(angle.every((value, node) => node === 0 || value >= angle[node - 1])).toBe(true);
    expect(angle.every((value, node) => Math.abs(value / (2 * Math.PI) - node / angle.length) < 0.01)).toBe(true);
    expect(radius.every((value) => value >= radius[0])).toBe(true);
  });

  it.each([1, 2, 3, 4, 5])("puts node 1 in the giant component for seed %i", async (seed) => {
    expect(reachedFromFirst(await generateRhg({ nodes: 10_000, seed }))).toBeGreaterThan(9000);
  });
});

describe("generateRhg", () => {
  it("names the graph by its parameters and its nodes from 1", async () => {
    const graph = await generateRhg({ nodes: 100, degree: 8, gamma: 2.3, seed: 7 });
    expect([graph.name, graph.idAt(0), graph.idAt(99)]).toEqual(["rhg:100,degree=8,seed=7", 1, 100]);
  });

  it("starts workers for a small graph only if asked to", async () => {
    const warmUp = vi.spyOn(ThreadPool.prototype, "warmUp");
    onTestFinished(() => warmUp.mockRestore());
    await generateRhg({ nodes: 1000 });
    expect(warmUp).not.toHaveBeenCalled();
    await generateRhg({ nodes: 1000, threads: 1 });
    expect(warmUp).toHaveBeenCalled();
  });

  it("keeps two jobs on the calling thread apart", async () => {
    const jobs = [1, 2].map((seed) => ({ nodes: 40_000, degree: 4, seed }));
    const together = await Promise.all(jobs.map(generateRhg));
    for (const [index, job] of jobs.entries()) expect(digestOf(together[index])).toBe(digestOf(await generateRhg(job)));
  });

  it("reports each stage to its end", async () => {
    const finished = [];
    await generateRhg({
      nodes: 20_000,
      onProgress: ({ stage, done, total }) => done === total && finished.push(stage),
    });
    expect(finished).toEqual(["drawing points", "placing points", "counting arcs", "writing arcs"]);
  });

  it.each([undefined, 2])("stops within the stage that an abort falls in, with threads %s", async (threads) => {
    const controller = new AbortController();
    const reason = new Error("enough");
    const stages = new Set();
    const onProgress = ({ stage, done, total }) => {
      stages.add(stage);
      if (stage === "placing points" && done === total) setImmediate(() => controller.abort(reason));
    };
    await expect(generateRhg({ nodes: 60_000, threads, signal: controller.signal, onProgress })).rejects.toBe(reason);
    expect(stages).not.toContain("writing arcs");
  });

  it.each([
    [undefined, /options must be an object/],
    [{}, /nodes must be a whole number from 2 to 1,000,000,000, not undefined/],
    [{ nodes: 1e3 + 0.5 }, /nodes must be a whole number/],
    [{ nodes: "1000" }, /nodes must be a number/],
    [{ nodes: 1000, gamma: 2 }, /gamma must be greater than 2/],
    [{ nodes: 1000, gamma: Number.NaN }, /gamma must be greater than 2/],
    [{ nodes: 1000, gamma: 21 }, /to 20\), not 21/],
    [{ nodes: 1000, degree: 0 }, /degree must be at least 0.01, not 0/],
    [{ nodes: 1000, degree: Infinity }, /out of reach/],
    [{ nodes: 10 }, /degree of 16 is out of reach for 10 nodes .* at most 4\.\d$/],
    [{ nodes: 1000, seed: -1 }, /seed must be/],
    [{ nodes: 1000, threads: 0 }, /threads must be/],
    [{ nodes: 1000, degrees: 3 }, /unknown option "degrees"/],
  ])("refuses %o", async (options, message) => {
    await expect(generateRhg(options)).rejects.toMatchObject({
      code: "INVALID_OPTION",
      message: expect.stringMatching(message),
    });
  });

  it("refuses what is past the arc limit or the memory before any work", async () => {
    const memory = vi.spyOn(process, "constrainedMemory").mockReturnValue(1e8);
    onTestFinished(() => memory.mockRestore());
    const onProgress = vi.fn();
    await expect(generateRhg({ nodes: 1e8, onProgress })).rejects.toThrow(/1,600,000,000 arcs, but the limit is/);
    await expect(generateRhg({ nodes: 1e6, onProgress })).rejects.toThrow(/generating rhg:1000000 needs about 169/);
    expect(onProgress).not.toHaveBeenCalled();
  });
});
