import { basename } from "node:path";
import { parseRhgSpec } from "../../dist/generate/rhg-spec.js";
import { allocateCsr } from "../../dist/graph/csr.js";
import { Graph } from "../../dist/graph/graph.js";
import { createSolver, generateRhg, loadGraph } from "../../dist/index.js";
import { tuneGap } from "./gap.mjs";
import { interleave, medians, printColumns, ratio, requireEqual, time } from "./measure.mjs";

/** A sample, GAP's too, is the median of as many solves in a row as it takes to pass this many arcs. */
const ARCS_PER_SAMPLE = 50e6;
const MOST_TRIALS = 9;

function withFractionalWeights(graph) {
  const { firstOut, head, weight, arcShift } = graph.csr;
  const csr = allocateCsr(graph.nodeCount, graph.arcCount, "float64");
  csr.firstOut.set(firstOut);
  for (let arc = 0; arc < graph.arcCount; arc++) {
    csr.head[arc] = head[arc << arcShift];
    csr.weight[arc] = weight[arc << arcShift] / 10;
  }
  return new Graph({ name: graph.name, csr, ids: graph.ids });
}

/** The first result is verified, and every later one must have its checksum. */
async function startContender(graph, options, trials) {
  const solver = await createSolver(graph, options);
  const solve = async (verify) => (await solver.solve(graph.idAt(0), { verify })).stats;
  const first = await solve(true);
  const sample = async () => {
    const solves = [];
    while (solves.length < trials) {
      const { solveMs, extracted, reached, checksum } = await solve(false);
      requireEqual(JSON.stringify(options), checksum, first.checksum);
      solves.push({ ms: solveMs, work: extracted / reached });
    }
    return medians(solves);
  };
  await sample();
  return { solver, first, sample };
}

async function measureGraph(name, settings) {
  const { threads, rounds } = settings;
  const request = parseRhgSpec(name);
  const graph = request ? await generateRhg(request) : await loadGraph(name);
  const trials = Math.min(MOST_TRIALS, Math.ceil(ARCS_PER_SAMPLE / graph.arcCount));
  const ours = {
    all: await startContender(graph, { threads }, trials),
    one: await startContender(graph, { threads: 1 }, trials),
    crowd: await startContender(graph, { threads: 4 * threads }, trials),
    fractional: await startContender(withFractionalWeights(graph), { threads }, trials),
    sequential: await startContender(graph, { threads: 1, queue: "sequential" }, trials),
    heap: await startContender(graph, { threads, queue: "heap", queueFactor: 4, stickiness: 4 }, trials),
  };
  const peer = settings.gap && (await tuneGap(graph, ours.all.first.reached, trials, settings));
  const contenders = Object.fromEntries(Object.entries(ours).map(([label, { sample }]) => [label, sample]));
  const { gap, all, one, crowd, fractional, sequential, heap } = await interleave(rounds, {
    ...(peer && { gap: peer.solve }),
    ...contenders,
  });
  for (const { solver } of Object.values(ours)) await solver.close();
  return {
    graph: basename(name),
    [`\`bucket\`, ${threads} threads`]: time(all.ms),
    ...(peer && { "GAP (best delta)": `${time(gap.ms)} (${peer.delta})`, "`bucket` ÷ GAP": ratio(all.ms, gap.ms) }),
    "extracted ÷ reached": all.work.toFixed(3),
    [`1 thread ÷ ${threads} threads`]: ratio(one.ms, all.ms),
    [`${4 * threads} threads ÷ ${threads} threads`]: ratio(crowd.ms, all.ms),
    "fractional ÷ whole weights": ratio(fractional.ms, all.ms),
    "`sequential` ÷ `bucket`": ratio(sequential.ms, all.ms),
    "`heap` (c = 4, s = 4) ÷ `sequential`": ratio(heap.ms, sequential.ms),
    "`prepareMs` (one run)": time(ours.all.first.prepareMs),
    "first solve, cold (one run)": time(ours.all.first.solveMs),
  };
}

export async function benchmarkSolves(names, settings) {
  const columns = [];
  for (const name of names) columns.push(await measureGraph(name, settings));
  printColumns(columns);
}
