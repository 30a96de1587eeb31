/* Every figure and table of the paper's evaluation, and the sweeps that repeat it. */
import { formatCount } from "../../errors/text.js";
import { PAPER_RIVALS } from "../../queue/settings.js";
import { chartOf } from "../plots/plotter.js";
import { stickinessChart } from "../plots/scaling.js";
import { type BenchRow, rowsOf } from "../rows.js";
import { FINDINGS } from "./findings.js";
import { gridsOf } from "./grids.js";
import { type Figure, PAPER_THREADS, type Part, quality, type Setup, throughput } from "./parts.js";
import { hyperbolicFindings, roadFindings } from "./path-findings.js";
import {
  QUEUE_FACTORS,
  qualityBesidePaper,
  ratioChart,
  STICKINESSES,
  TABLE_RULES,
  throughputBesidePaper,
} from "./table-1.js";

const ALL_QUEUES = ["heap", ...PAPER_RIVALS];
const BOTH_HEAPS = ["heap", "merging-heap"];
const TABLE_CELLS = { queue: "heap", "queue-factor": QUEUE_FACTORS, stickiness: STICKINESSES };

const plainQueuePart = (threads: number): Part => ({
  name: `figure-5-${threads}-threads`,
  title: "Figure 5: quality without buffers or stickiness",
  bench: "quality",
  job: (setup) => quality(setup, threads, { ...TABLE_CELLS, stickiness: 1, "buffer-size": 0, ...setup.size.quality }),
});

function pathsPart(
  number: number,
  kind: string,
  paperNodes: number,
  graphIn: (setup: Setup) => string | undefined,
): Part {
  const queue = ["sequential", ...ALL_QUEUES, "bucket"];
  const isStandIn = (rows: readonly BenchRow[]): boolean => rowsOf("sssp", rows)[0].nodes !== paperNodes;
  return {
    name: `figure-${number}`,
    title: `Figure ${number}: shortest paths on a ${kind}`,
    bench: "sssp",
    job(setup) {
      const graph = graphIn(setup);
      const flags = { threads: setup.threads, queue, repeat: setup.size.solves };
      return graph === undefined ? undefined : { graph, flags };
    },
    isStandIn,
    chart(rows) {
      const { spec, notes } = chartOf(rows);
      if (!isStandIn(rows)) return { spec, notes };
      return {
        spec,
        notes: [...notes, `The graph is a stand-in for the paper's, of ${formatCount(paperNodes)} nodes`],
      };
    },
  };
}

const STAND_IN = "Any other graph than the paper's is a stand-in for it.";

export const FIGURES: readonly Figure[] = [
  {
    label: "Figure 5",
    topic: "rank errors against the theory",
    findings: FINDINGS.theory,
    note: "The paper estimates the mean for n queues as n/2. Walzer and Williams (arXiv 2410.08714) later found the exact mean in the long run, 5n/6 − 1 + 1/(6n), which explains the gap.",
    parts: [plainQueuePart(8), plainQueuePart(PAPER_THREADS)],
  },
  {
    label: "Figure 6",
    topic: "buffers",
    findings: FINDINGS.buffers,
    note: "A size of 0 turns the buffers off. The sizes other than 4, 8 and 16 are our choice.",
    parts: [
      {
        name: "figure-6",
        title: "Figure 6: throughput by the size of the buffers",
        bench: "throughput",
        job: (setup) =>
          throughput(setup, {
            queue: "heap",
            "queue-factor": [2, 4],
            stickiness: 1,
            "buffer-size": [0, 4, 8, 16, 64, 1024],
          }),
        chart: (rows) => chartOf(rows, ["queueFactor", "stickiness"]),
      },
    ],
  },
  {
    label: "Table 1",
    topic: "stickiness",
    findings: FINDINGS.stickiness,
    note: "The paper's text leaves open how a deletion sticks to two queues. The rule `paper` keeps both for s deletions. Under the rule `original`, a second queue that wins also takes the first one's place, as in the authors' code of early May 2021. That the published figures came from that rule is an inference from how well they agree; the authors do not say so. A ratio is our figure divided by the published one. No error can exceed the size of the queue, so a much smaller prefill than the paper's gives smaller figures.",
    parts: [
      {
        name: "table-1",
        title: "Table 1: rank error under both sticky rules, against the paper's",
        bench: "quality",
        job: (setup) =>
          quality(setup, PAPER_THREADS, { ...TABLE_CELLS, "sticky-rule": TABLE_RULES, ...setup.size.table }),
        chart: (rows) => ratioChart(rowsOf("quality", rows)),
        grids: (rows) => [qualityBesidePaper(rowsOf("quality", rows)), ...gridsOf(rows)],
      },
      {
        name: "table-1-throughput",
        title: "Table 1: throughput by stickiness",
        bench: "throughput",
        job: (setup) => throughput(setup, { ...TABLE_CELLS, threads: Math.min(PAPER_THREADS, setup.cpus) }),
        chart: (rows) => stickinessChart(rowsOf("throughput", rows)),
        grids: (rows) => [throughputBesidePaper(rowsOf("throughput", rows))],
      },
    ],
  },
  {
    label: "Figure 7",
    topic: "merging heaps",
    findings: FINDINGS.merging,
    parts: [
      {
        name: "figure-7",
        title: "Figure 7: throughput with 8-ary heaps and with merging heaps",
        bench: "throughput",
        job: (setup) => throughput(setup, { queue: BOTH_HEAPS }),
        chart: (rows) => chartOf(rows, ["queueFactor", "stickiness"]),
      },
      {
        name: "figure-7-quality",
        title: "Figure 7: quality with 8-ary heaps and with merging heaps",
        bench: "quality",
        job: (setup) => quality(setup, PAPER_THREADS, { queue: BOTH_HEAPS, ...setup.size.quality }),
      },
    ],
  },
  {
    label: "Figure 8",
    topic: "the quality of all queues",
    findings: FINDINGS.quality,
    note: "CAPQ relaxes its order only when threads meet at a lock, which simulated ones never do. A machine with fewer than 64 CPUs therefore adds a run on its real threads.",
    parts: [
      {
        name: "figure-8",
        title: "Figure 8: quality of the MultiQueue and its rivals",
        bench: "quality",
        job: (setup) => quality(setup, PAPER_THREADS, { queue: ALL_QUEUES, ...setup.size.rivalQuality }),
      },
      {
        name: "figure-8-real-threads",
        title: "Figure 8 on real threads",
        bench: "quality",
        job: (setup) =>
          setup.cpus < PAPER_THREADS
            ? quality(setup, setup.cpus, { queue: ALL_QUEUES, ...setup.size.quality })
            : undefined,
      },
    ],
  },
  {
    label: "Figure 9",
    topic: "the throughput of all queues",
    findings: FINDINGS.throughput,
    note: "The paper shows two machines, with 64 and 76 cores. The locked heap is our addition.",
    parts: [
      {
        name: "figure-9",
        title: "Figure 9: throughput of the MultiQueue and its rivals",
        bench: "throughput",
        job: (setup) => throughput(setup, { queue: [...ALL_QUEUES, "locked"] }),
      },
    ],
  },
  {
    label: "Figure 10",
    topic: "shortest paths on the roads of the USA",
    findings: roadFindings("figure-10"),
    note: `The paper's graph has 24 million nodes. This takes the first road graph that the command is given. ${STAND_IN} In all figures on shortest paths we add SprayList, which crashed for the authors, and the bucket MultiQueue, which is this package's default search; neither enters a verdict. The latter may also settle nodes without the queue, and these count as relaxed. Unlike the paper's search, ours pops a few entries together from every queue alike, so even an exact one relaxes some nodes twice.`,
    parts: [pathsPart(10, "road network", 23_947_347, ({ roads }) => roads[0])],
  },
  {
    label: "Figure 11",
    topic: "shortest paths on a random hyperbolic graph",
    findings: hyperbolicFindings("figure-11"),
    note: "The paper's graph has 2^20 nodes.",
    parts: [pathsPart(11, "random hyperbolic graph", 2 ** 20, ({ size }) => `rhg:${size.hyperbolic[0]}`)],
  },
  {
    label: "Figure 12",
    topic: "the roads of the USA on a second machine",
    findings: FINDINGS.secondMachine,
    note: "To repeat it, run the command with `--only figure-10` on another machine.",
    parts: [],
  },
  {
    label: "Figure 13",
    topic: "shortest paths on the roads of Germany",
    findings: roadFindings("figure-13"),
    note: `This figure of the appendix has 20 million nodes, and what the paper says of Figure 10 covers it too. It takes the second road graph that the command is given. ${STAND_IN}`,
    parts: [pathsPart(13, "second road network", 20_690_320, ({ roads }) => roads[1])],
  },
  {
    label: "Figure 14",
    topic: "shortest paths on a larger hyperbolic graph",
    findings: hyperbolicFindings("figure-14"),
    note: "This figure of the appendix has 2^22 nodes, and what the paper says of Figure 11 covers it too.",
    parts: [pathsPart(14, "larger hyperbolic graph", 2 ** 22, ({ size }) => `rhg:${size.hyperbolic[1]}`)],
  },
];
