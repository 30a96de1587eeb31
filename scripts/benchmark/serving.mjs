import { basename } from "node:path";
import { createSolver, loadGraph } from "../../dist/index.js";
import { Random } from "../../dist/random/random.js";
import { interleave, printTable, ratio, requireEqual, time } from "./measure.mjs";

/** About a second of searching on one thread, and enough routes to keep the threads evenly busy. */
const routeCountFor = ({ nodeCount }) => Math.max(24, Math.ceil(3e7 / nodeCount));

/** Routes between random nodes that are all asked for at once, as in a busy server. */
export async function benchmarkServing([file], { threads, rounds }) {
  const graph = await loadGraph(file);
  const random = new Random(1);
  const anyNode = () => graph.idAt(random.below(graph.nodeCount));
  const pairs = Array.from({ length: Math.min(1000, routeCountFor(graph)) }, () => [anyNode(), anyNode()]);
  const [alone, together] = [await createSolver(graph, { threads: 1 }), await createSolver(graph, { threads })];
  // The least that such a search can cost: it copies out one distance.
  const distanceBy = (solver) => async (source, target) => (await solver.matrix([source], [target])).values[0];
  const routeBy = (solver) => async (source, target) => (await solver.route(source, target)).distance;
  const askAll = (ask) => Promise.all(pairs.map((pair) => ask(...pair)));
  const expected = String(await askAll(distanceBy(alone)));
  const timed = (ask) => async () => {
    const startedAt = performance.now();
    const distances = await askAll(ask);
    const ms = (performance.now() - startedAt) / pairs.length;
    requireEqual(file, String(distances), expected);
    return { ms };
  };
  const contenders = {
    "without paths, 1 thread": timed(distanceBy(alone)),
    "`route`, 1 thread": timed(routeBy(alone)),
    [`\`route\`, ${threads} threads`]: timed(routeBy(together)),
  };
  await interleave(1, contenders);
  const measured = Object.entries(await interleave(rounds, contenders));
  printTable(
    measured.map(([label, { ms }]) => ({
      [`${basename(file)}, ${pairs.length} overlapping routes`]: label,
      "time for each": time(ms),
      ratio: ratio(ms, measured[0][1].ms),
    })),
  );
  await Promise.all([alone.close(), together.close()]);
}
