/* The flags that `run`, `matrix` and `routes` share: when a search stops, and how it is done. */
import { checkChoice, optionError } from "../../errors/check.js";
import { flagName } from "../../errors/option-names.js";
import type { Graph } from "../../graph/graph.js";
import { STICKY_RULES } from "../../queue/settings.js";
import {
  PARALLEL_MODES,
  QUEUE_KINDS,
  type SolveManyOptions,
  type SolverOptions,
  solverSettings,
} from "../../sssp/options.js";
import { checkMaxDistance } from "../../sssp/query.js";
import { hasKernel } from "../../sssp/search/methods.js";
import { Solver } from "../../sssp/solver.js";
import { KERNEL_BUILDS } from "../../sssp/workspace/allocator.js";
import type { Terminal } from "../terminal/terminal.js";
import { type Flags, toggle, valued } from "./flags.js";

export const SEARCH_FLAGS = {
  "max-distance": valued("Look no farther than this distance", "X"),
  "snap-within": valued("A place may be so many metres from the nearest road (default 1000)", "METRES"),
  verify: toggle("Check every distance, with code that the search does not share"),
};

/** To spread into a command's `flags`. */
export const SOLVER_FLAGS = {
  "How to solve it": {
    threads: valued("How many threads to use (default: one for each available CPU, or fewer for a small graph)", "N"),
    parallel: valued(
      "With many sources, across gives each thread a source of its own, and within puts all threads on each in turn",
      "NAME",
    ),
    queue: valued(
      `The priority queue for the nodes yet to be visited: ${QUEUE_KINDS.join(", ")} (default bucket, the fastest)`,
      "NAME",
    ),
    "queue-factor": valued(
      "A MultiQueue consists of this many small queues for each thread; c in reports (default 4; for bucket 2)",
      "N",
    ),
    stickiness: valued(
      "For how many operations in a row a thread keeps the small queues that it chose; s in reports (default 4; for bucket 1)",
      "N",
    ),
    "sticky-rule": valued(
      "How a thread keeps the two heaps that it deletes from: with paper (the default) it keeps both, with original the second replaces the first once it is the better, and with swap no two threads keep the same one",
      "NAME",
    ),
    "buffer-size": valued(
      "How many entries fit in each of a heap's two buffers; b in reports; 0 turns them off (default 16)",
      "N",
    ),
    "merge-size": valued("How many entries merging-heap moves as one group (default: the buffer size)", "N"),
    relaxation: valued("About how many nearer nodes k-lsm may skip for each thread (default 256)", "N"),
    kernel: valued(
      "Run the bucket search as WebAssembly (wasm) or as JavaScript (js) (default: wasm wherever it can be used)",
      "NAME",
    ),
    sweep: toggle(
      "Let bucket skip arcs and settle many nodes in one pass, where that pays. This is the default; --no-sweep sends every node through the queue",
    ),
    index: toggle("Use the index of a snapshot that has one. This is the default; --no-index searches the plain graph"),
    seed: valued("The seed for all random choices, also those of a generated graph (default 1)", "N"),
  },
};

export interface SearchPlan {
  readonly solver: SolverOptions & { readonly seed: number };
  readonly solve: Pick<SolveManyOptions, "maxDistance" | "verify" | "parallel">;
}

/** `bench sssp` takes a list of values for each of these. */
const COMPARED_FLAGS = ["threads", "queue", "queue-factor", "stickiness", "buffer-size", "merge-size", "relaxation"];

function readSolverFlags(flags: Flags, terminal: Terminal): SolverOptions & { seed: number } {
  const listed = COMPARED_FLAGS.find((name) => flags.text(name)?.includes(","));
  if (listed) {
    const example = `mqsssp bench sssp GRAPH --${listed} ${flags.text(listed)}`;
    throw optionError(`--${listed} takes one value here; to compare several, use: ${example}`);
  }
  const tuning = {
    queueFactor: flags.count("queue-factor"),
    stickiness: flags.count("stickiness"),
    bufferSize: flags.count("buffer-size"),
    mergeSize: flags.count("merge-size"),
    relaxation: flags.count("relaxation"),
  };
  const queue = flags.parsed("queue", (text) => checkChoice("--queue", text, QUEUE_KINDS));
  const kernel = flags.parsed("kernel", (text) => checkChoice("--kernel", text, KERNEL_BUILDS));
  const stickyRule = flags.parsed("sticky-rule", (text) => checkChoice("--sticky-rule", text, STICKY_RULES));
  const options = {
    ...tuning,
    queue,
    kernel,
    stickyRule,
    sweep: flags.isOn("sweep"),
    index: flags.isOn("index"),
    threads: flags.count("threads"),
    seed: flags.count("seed"),
    snapWithin: flags.number("snap-within"),
  };
  const settings = solverSettings({ nodeCount: 0, arcCount: 0 }, options);
  for (const name of Object.keys(tuning) as (keyof typeof tuning)[]) {
    if (tuning[name] === undefined || tuning[name] === settings[name]) continue;
    const effect = settings[name] ? `becomes ${settings[name]} for` : "has no effect on";
    terminal.notify(`${flagName(name)} ${tuning[name]} ${effect} --queue ${settings.queue}`);
  }
  if (stickyRule !== undefined && stickyRule !== (settings.stickyRule ?? "paper")) {
    terminal.notify(`--sticky-rule ${stickyRule} has no effect on --queue ${settings.queue}`);
  }
  if (kernel === "wasm" && !hasKernel(settings.queue))
    terminal.notify(`--kernel wasm has no effect on --queue ${settings.queue}`);
  return { ...options, seed: settings.seed };
}

export function readSearchPlan(flags: Flags, terminal: Terminal, usualMode?: "within"): SearchPlan {
  const solver = readSolverFlags(flags, terminal);
  const maxDistance = flags.number("max-distance");
  checkMaxDistance(maxDistance);
  const parallel = flags.parsed("parallel", (text) => checkChoice("--parallel", text, PARALLEL_MODES)) ?? usualMode;
  return { solver, solve: { maxDistance, verify: flags.isOn("verify"), parallel } };
}

/** Yields what `ask` yields from about `count` searches, and then ends their threads. */
export async function* withSolver<Item>(
  graph: Graph,
  plan: SearchPlan,
  count: number,
  ask: (solver: Solver) => AsyncIterable<Item>,
): AsyncGenerator<Item> {
  const solver = await Solver.create(
    graph,
    solverSettings(graph, plan.solver, plan.solve.parallel === "within" ? 1 : count),
  );
  try {
    yield* ask(solver);
  } finally {
    await solver.close();
  }
}
