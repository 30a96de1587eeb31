/* Every figure and table of the paper's evaluation: what it found, and the sweeps that repeat it. */
import { formatCount } from "../../errors/text.js";
import { PAPER_RIVALS } from "../../queue/settings.js";
import type { Chart } from "../plots/panels.js";
import { chartOf } from "../plots/plotter.js";
import { stickinessChart } from "../plots/scaling.js";
import { type BenchRow, rowsOf } from "../rows.js";
import type { Grid } from "./grids.js";
import type { Size } from "./sizes.js";
import { QUEUE_FACTORS, qualityBesidePaper, ratioChart, STICKINESSES, throughputBesidePaper } from "./table-1.js";

export interface Setup {
  readonly size: Size;
  readonly cpus: number;
  /** For the figures that vary them. */
  readonly threads: readonly number[];
  /** The files for the USA and for Germany, as far as they were given. */
  readonly roads: readonly string[];
}

/** The arguments of a command of `bench`, with its flags by name. */
export interface Job {
  readonly graph?: string;
  readonly flags: Readonly<Record<string, string | number | boolean | readonly (string | number)[]>>;
}

/** One file of rows, with its plot. */
export interface Part {
  readonly name: string;
  readonly title: string;
  readonly bench: BenchRow["bench"];
  /** Undefined if the setup has no use for this part, or lacks its graph. */
  job(setup: Setup): Job | undefined;
  /** This and the next replace the usual ones of its bench. */
  chart?(rows: readonly BenchRow[]): Chart;
  grid?(rows: readonly BenchRow[]): Grid;
}

export interface Figure {
  /** As in "Figure 5". */
  readonly label: string;
  readonly topic: string;
  readonly found: string;
  /** What a reader must know before comparing. */
  readonly note?: string;
  readonly parts: readonly Part[];
}

export const idOf = ({ label }: Figure): string => label.toLowerCase().replace(" ", "-");

const PAPER_THREADS = 64;
const ALL_QUEUES = ["heap", ...PAPER_RIVALS];
const BOTH_HEAPS = ["heap", "merging-heap"];
const TABLE_CELLS = { queue: "heap", "queue-factor": QUEUE_FACTORS, stickiness: STICKINESSES };

const throughput = ({ size, threads }: Setup, flags: Job["flags"]): Job => ({
  flags: { threads, ...flags, ...size.throughput },
});

/** Real threads that wait for a CPU would measure the scheduler, so they are simulated where CPUs are short. */
const quality = ({ cpus }: Setup, threads: number, flags: Job["flags"]): Job => ({
  flags: { threads, ...(threads > cpus && { simulate: true }), ...flags },
});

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
  return {
    name: `figure-${number}`,
    title: `Figure ${number}: shortest paths on a ${kind}`,
    bench: "sssp",
    job(setup) {
      const graph = graphIn(setup);
      const flags = { threads: setup.threads, queue, repeat: setup.size.solves };
      return graph === undefined ? undefined : { graph, flags };
    },
    chart(rows) {
      const { spec, notes } = chartOf(rows);
      if (rowsOf("sssp", rows)[0].nodes === paperNodes) return { spec, notes };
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
    found:
      "On 8 and on 64 threads, the rank errors of a plain MultiQueue have the predicted shape, and are slightly off.",
    parts: [plainQueuePart(8), plainQueuePart(PAPER_THREADS)],
  },
  {
    label: "Figure 6",
    topic: "buffers",
    found:
      "Buffers raise the throughput clearly, unless they are too large. Sizes of 4, 8 and 16 tie, except that 4 wins with hyper-threading.",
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
    found: "On 64 threads, rank error and delay grow with c·s. Throughput mostly rises with both c and s.",
    note: "The rule `paper` keeps both chosen queues for s deletions, as the paper's text says. Under the rule `original`, a second queue that wins also takes the first one's place, as in the authors' code of early May 2021. That the published figures came from that rule is an inference from how well they agree; the authors do not say so. A ratio is our figure divided by the published one. No error can exceed the size of the queue, so a much smaller prefill than the paper's gives smaller figures.",
    parts: [
      {
        name: "table-1",
        title: "Table 1: rank error under both sticky rules, against the paper's",
        bench: "quality",
        job: (setup) =>
          quality(setup, PAPER_THREADS, { ...TABLE_CELLS, "sticky-rule": ["paper", "original"], ...setup.size.table }),
        chart: (rows) => ratioChart(rowsOf("quality", rows)),
        grid: (rows) => qualityBesidePaper(rowsOf("quality", rows)),
      },
      {
        name: "table-1-throughput",
        title: "Table 1: throughput by stickiness",
        bench: "throughput",
        job: (setup) => throughput(setup, { ...TABLE_CELLS, threads: Math.min(PAPER_THREADS, setup.cpus) }),
        chart: (rows) => stickinessChart(rowsOf("throughput", rows)),
        grid: (rows) => throughputBesidePaper(rowsOf("throughput", rows)),
      },
    ],
  },
  {
    label: "Figure 7",
    topic: "merging heaps",
    found:
      "Merging heaps with nodes of 16 entries are moderately faster than 8-ary heaps at high s, and the quality is the same.",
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
    found:
      "On 64 threads Lindén–Jonsson is best, and then the MultiQueue with small c and s. CAPQ is near the MultiQueue with c = 4 and s = 4. k-LSM has a low rank error and a high delay, and SprayList the reverse.",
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
    found:
      "CAPQ is among the best up to 32 threads, and then the MultiQueue overtakes it. k-LSM scales to about 16 threads. Lindén–Jonsson and SprayList hardly scale.",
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
    found:
      "On 24 million nodes the MultiQueue is fastest, and Lindén–Jonsson far behind. Little is gained past 16 threads. k-LSM with k = 1024 relaxes many more nodes than CAPQ.",
    note: `This takes the first road graph that the command is given. ${STAND_IN} In all figures on shortest paths we add SprayList, which crashed for the authors, and the bucket MultiQueue, which is this package's default search. On a graph with hubs that one also settles nodes without the queue, and these count as relaxed. Unlike the paper's search, ours pops a few entries together from every queue alike, so even an exact one relaxes some nodes twice.`,
    parts: [pathsPart(10, "road network", 23_947_347, ({ roads }) => roads[0])],
  },
  {
    label: "Figure 11",
    topic: "shortest paths on a random hyperbolic graph",
    found: "On 2^20 nodes only CAPQ relaxes nodes repeatedly, and k-LSM is slower with either k.",
    parts: [pathsPart(11, "random hyperbolic graph", 2 ** 20, ({ size }) => `rhg:${size.hyperbolic[0]}`)],
  },
  {
    label: "Figure 12",
    topic: "the roads of the USA on a second machine",
    found:
      "This figure of the appendix repeats Figure 10 on two processors with 76 cores in all, and is not discussed.",
    note: "It is no experiment of its own: run the command with `--only figure-10` on another machine.",
    parts: [],
  },
  {
    label: "Figure 13",
    topic: "shortest paths on the roads of Germany",
    found: "This figure of the appendix has 20 million nodes. What the paper says of Figure 10 covers it too.",
    note: `This takes the second road graph that the command is given. ${STAND_IN}`,
    parts: [pathsPart(13, "second road network", 20_690_320, ({ roads }) => roads[1])],
  },
  {
    label: "Figure 14",
    topic: "shortest paths on a larger hyperbolic graph",
    found: "This figure of the appendix has 2^22 nodes. What the paper says of Figure 11 covers it too.",
    parts: [pathsPart(14, "larger hyperbolic graph", 2 ** 22, ({ size }) => `rhg:${size.hyperbolic[1]}`)],
  },
];
