/* What the MultiQueue's authors have measured since the paper. The settings are our choice. */
import { RIVAL_KINDS } from "../../queue/settings.js";
import type { WorkloadKind } from "../measuring/workload.js";
import { stickinessChart } from "../plots/scaling.js";
import { rowsOf } from "../rows.js";
import { type Figure, type Job, PAPER_THREADS, type Part, quality, type Setup, throughput } from "./parts.js";

/** A stickiness of 16 is the default of the authors' later code. */
const BOTH_RULES = { "queue-factor": 4, stickiness: 16, "sticky-rule": ["paper", "swap"] };
const SWAPPING = { ...BOTH_RULES, queue: "heap", stickiness: [4, 16, 64] };
const STEALING = { ...BOTH_RULES, queue: ["heap", "smq"] };
const ALL_QUEUES = { ...BOTH_RULES, queue: ["heap", ...RIVAL_KINDS], relaxation: 256 };
const SOURCES = 4;

/** The paper's figures show what more threads than CPUs do, so these spare that time. */
function threadsOn({ threads, cpus }: Setup): readonly number[] {
  const fitting = threads.filter((count) => count <= cpus);
  return fitting.length > 0 ? fitting : threads;
}

const throughputPart = (name: string, subject: string, flags: Job["flags"]): Part => ({
  name,
  title: `Throughput ${subject}`,
  bench: "throughput",
  job: (setup) => throughput(setup, { ...flags, threads: threadsOn(setup) }),
});

const qualityPart = (name: string, subject: string, flags: Job["flags"]): Part => ({
  name: `${name}-quality`,
  title: `Quality ${subject}`,
  bench: "quality",
  job(setup) {
    const { prefill, deletions } = setup.size.rivalQuality;
    return quality(setup, PAPER_THREADS, { ...flags, prefill, ...(flags.workload !== "fill-drain" && { deletions }) });
  },
});

const workloadParts = (workload: WorkloadKind): Part[] =>
  [throughputPart, qualityPart].map((part) =>
    part(workload, `in the ${workload} workload`, { ...ALL_QUEUES, workload }),
  );

const pathsPart = (name: string, kind: string, graphIn: (setup: Setup) => string | undefined): Part => ({
  name: `stealing-${name}`,
  title: `Shortest paths on a ${kind}, with the Stealing MultiQueue`,
  bench: "sssp",
  job(setup) {
    const graph = graphIn(setup);
    const queue = ["sequential", ...STEALING.queue];
    const flags = {
      threads: threadsOn(setup),
      ...STEALING,
      queue,
      "random-sources": SOURCES,
      repeat: setup.size.solves,
    };
    return graph === undefined ? undefined : { graph, flags };
  },
});

export const ADDITIONS: readonly Figure[] = [
  {
    label: "Swapping",
    topic: "no two threads stick to one queue",
    findings: [],
    note: "Under the rule `swap`, each thread owns two places in a shared permutation of the queues, and changes queues by swapping with other places.",
    parts: [
      {
        ...throughputPart("swapping", "with and without swapping", SWAPPING),
        job: (setup) => throughput(setup, { ...SWAPPING, threads: Math.min(PAPER_THREADS, setup.cpus) }),
        chart: (rows) => stickinessChart(rowsOf("throughput", rows)),
      },
      qualityPart("swapping", "with and without swapping", SWAPPING),
    ],
  },
  {
    label: "Stealing",
    topic: "the Stealing MultiQueue",
    findings: [],
    note: "In the queue of Postnikova, Koval, Nadiradze and Alistarh (PPoPP 2022), a thread works on a private heap, and now and then steals the best entries of another.",
    parts: [
      throughputPart("stealing", "of the Stealing MultiQueue", STEALING),
      qualityPart("stealing", "of the Stealing MultiQueue", STEALING),
      pathsPart("roads", "road network", ({ roads }) => roads[0]),
      pathsPart("hyperbolic", "random hyperbolic graph", ({ size }) => `rhg:${size.hyperbolic[0]}`),
    ],
  },
  {
    label: "Monotonic",
    topic: "keys that rise, as in a search",
    findings: [],
    note: "The queue starts with keys from 1 to 2^20. Each step deletes a key, and inserts that key plus a random 0 to 2^20. The timed runs use 64-bit keys, unlike those of the other workloads.",
    parts: workloadParts("monotonic"),
  },
  {
    label: "Fill-drain",
    topic: "insertions and deletions apart",
    findings: [],
    note: "All threads insert, and then all delete until the queue is empty. For the quality, each thread tries only as many deletions as it made insertions, and one that fails counts as skipping every entry.",
    parts: workloadParts("fill-drain"),
  },
];
