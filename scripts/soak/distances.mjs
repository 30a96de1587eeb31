import { createSolver } from "../../dist/index.js";
import { Random } from "../../dist/random/random.js";
import { QUEUE_KINDS } from "../../dist/sssp/options.js";
import { expectedDistances, randomGraph } from "./graphs.mjs";

const MOST_THREADS = 16;
/** The default runs in both builds, and on 2 threads too, since threads keep to regions only if each has a core. */
const SETTINGS = [
  ...QUEUE_KINDS.filter((queue) => queue !== "bucket").map((queue) => ({ queue })),
  { queue: "heap", stickyRule: "original" },
  { queue: "heap", stickyRule: "swap", queueFactor: 2 },
  { queue: "merging-heap", stickyRule: "swap", queueFactor: 4 },
  ...["wasm", "js"].flatMap((kernel) => [{ kernel }, { kernel }, { kernel, threads: 2 }]),
  {},
];
/** Even a short soak gives each setting this many solvers. A long one meets every pair of a setting and a count. */
const FEWEST_TURNS = 2;
const MOST_SOLVES_A_SOLVER = 250;
const HANG_MS = 60_000;

async function soakOneSolver(number, solves, seed) {
  const random = new Random(seed, number);
  const pick = (list) => list[random.below(list.length)];
  const { graph, nodeCount, arcs } = randomGraph(random);
  const options = {
    threads: 1 + (number % MOST_THREADS),
    queueFactor: pick([1, 2, 4]),
    stickiness: pick([1, 4, 16]),
    bufferSize: pick([0, 3, 16]),
    seed: number,
    ...SETTINGS[number % SETTINGS.length],
  };
  const solver = await createSolver(graph, options);
  for (let solve = 0; solve < solves; solve++) {
    const source = random.below(nodeCount);
    const place = `seed ${seed}, solver ${number}, solve ${solve}, ${JSON.stringify(options)}`;
    const result = await solver.solve(source + 1, { signal: AbortSignal.timeout(HANG_MS) }).catch((error) => {
      throw new Error(`${error.name === "TimeoutError" ? "a hang" : error.message} at ${place}`);
    });
    const found = result.distances();
    const wrong = expectedDistances(nodeCount, arcs, source).findIndex((distance, node) => distance !== found[node]);
    if (wrong >= 0) throw new Error(`a wrong distance to node ${wrong + 1} at ${place}`);
  }
  await solver.close();
}

export async function soakDistances(solves, seed) {
  const each = Math.min(MOST_SOLVES_A_SOLVER, Math.ceil(solves / (FEWEST_TURNS * SETTINGS.length)));
  const solvers = Math.ceil(solves / each);
  for (let number = 0; number < solvers; number++) await soakOneSolver(number, each, seed);
  return `${solvers * each} solves on ${solvers} random graphs: no wrong distance, no hang`;
}
