/* How the figures of `bench paper` are described. */
import type { Chart } from "../plots/panels.js";
import type { BenchRow } from "../rows.js";
import type { Grid } from "./grids.js";
import type { Size } from "./sizes.js";
import type { Finding } from "./verdicts.js";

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
  /** Whether the rows come from another graph than the paper's. */
  isStandIn?(rows: readonly BenchRow[]): boolean;
  /** This and the next replace the usual ones of its bench. */
  chart?(rows: readonly BenchRow[]): Chart;
  grids?(rows: readonly BenchRow[]): Grid[];
}

export interface Figure {
  /** As in "Figure 5". `--only` takes it in lower case. */
  readonly label: string;
  readonly topic: string;
  /** What the paper says of it. Our own additions have none. */
  readonly findings: readonly Finding[];
  /** What a reader must know before comparing. */
  readonly note?: string;
  readonly parts: readonly Part[];
}

export const idOf = ({ label }: Figure): string => label.toLowerCase().replace(" ", "-");

export const PAPER_THREADS = 64;

export const throughput = ({ size, threads }: Setup, flags: Job["flags"]): Job => ({
  flags: { threads, ...flags, ...size.throughput },
});

/** Real threads that wait for a CPU would measure the scheduler, so they are simulated where CPUs are short. */
export const quality = ({ cpus }: Setup, threads: number, flags: Job["flags"]): Job => ({
  flags: { threads, ...(threads > cpus && { simulate: true }), ...flags },
});
