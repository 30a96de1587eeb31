/* Runs each part of the paper as an ordinary bench with a results file, and then draws whatever the folder holds. */
import { existsSync } from "node:fs";
import { access, mkdir } from "node:fs/promises";
import { join } from "node:path";
import { checkChoice, checkThreads, optionError } from "../../errors/check.js";
import { fileError, inputError, messageOf } from "../../errors/errors.js";
import { ADDITIONS } from "../../experiments/paper/additions.js";
import { FIGURES } from "../../experiments/paper/figures.js";
import { type PartResult, pageOf } from "../../experiments/paper/page.js";
import { idOf, type Job, type Part, type Setup } from "../../experiments/paper/parts.js";
import { SIZES } from "../../experiments/paper/sizes.js";
import { loadPlotter, type Plotter } from "../../experiments/plots/plotter.js";
import { addBenchRow, type BenchRow } from "../../experiments/rows.js";
import { checkOutputFile, writeOutputFile } from "../../files/output-file.js";
import { parseCount, parseRhgSpec } from "../../generate/rhg-spec.js";
import { STICKY_RULES } from "../../queue/settings.js";
import { readResults, type StoredRow } from "../../shards/results-file.js";
import { availableCpus } from "../../threads/cpus.js";
import { Flags } from "../arguments/flags.js";
import type { Terminal } from "../terminal/terminal.js";
import { benchQuality } from "./quality.js";
import { benchSssp } from "./sssp.js";
import { doublingThreads } from "./sweep-flags.js";
import { benchThroughput } from "./throughput.js";

const BENCHES = { quality: benchQuality, sssp: benchSssp, throughput: benchThroughput };
const ALL_FIGURES = [...FIGURES, ...ADDITIONS];
const PAGE = "results.md";
/** Even a small machine gets three points on a line. Those past its CPUs are marked. */
const LEAST_TOP_THREADS = 4;

const rowsFile = (folder: string, { name }: Part): string => join(folder, `${name}.jsonl`);

async function readSetup(flags: Flags): Promise<Setup> {
  const sizeNames = Object.keys(SIZES) as (keyof typeof SIZES)[];
  const size = SIZES[checkChoice("--size", flags.text("size") ?? "small", sizeNames)];
  const cpus = availableCpus();
  const threads = flags.list("threads", (text) => checkThreads(parseCount(text, "--threads")));
  const roads = flags.texts("roads");
  if (roads.length > 2) throw optionError(`give at most two road graphs, for the USA and Germany, not ${roads.length}`);
  for (const road of roads) {
    if (!parseRhgSpec(road)) await access(road).catch((error) => Promise.reject(fileError("read", road, error)));
  }
  return { size, cpus, threads: threads ?? doublingThreads(Math.max(LEAST_TOP_THREADS, cpus)), roads };
}

/** A job that compares the rules, or that has no stickiness, stays as it is. */
function withRule(job: Job, rule: string | undefined): Job {
  const takesRule = rule !== undefined && !job.flags["sticky-rule"] && job.flags.stickiness !== 1;
  return takesRule ? { ...job, flags: { ...job.flags, "sticky-rule": rule } } : job;
}

/** The chosen parts. Those on the user's graphs come first, so that a bad file is found at once. */
function chooseJobs(flags: Flags, setup: Setup, terminal: Terminal): { part: Part; job: Job }[] {
  const figures = ALL_FIGURES.filter(({ parts }) => parts.length > 0);
  const only = flags.list("only", (text) => checkChoice("--only", text, figures.map(idOf)));
  const rule = flags.parsed("sticky-rule", (text) => checkChoice("--sticky-rule", text, STICKY_RULES));
  const chosen = figures
    .filter((figure) => only?.includes(idOf(figure)) ?? true)
    .flatMap((figure) => {
      const jobs = figure.parts.flatMap((part) =>
        [part.job(setup) ?? []].flat().map((job) => ({ part, job: withRule(job, rule) })),
      );
      if (jobs.length > 0) return jobs;
      const lack = `${figure.label} needs a road graph: name a file for the USA, and then one for Germany`;
      if (only) throw optionError(lack);
      terminal.notify(`${lack}; it is left out`);
      return [];
    });
  const isOnRoads = ({ job }: { job: Job }): number => Number(setup.roads.some((road) => road === job.graph));
  return chosen.sort((a, b) => isOnRoads(b) - isOnRoads(a));
}

/** What a user would type to run this job alone. */
function commandOf({ bench }: Part, { graph, flags }: Job): string {
  const graphs = graph === undefined ? [] : [`'${graph.replaceAll("'", "'\\''")}'`];
  const words = Object.entries(flags).map(([name, value]) => (value === true ? `--${name}` : `--${name} ${value}`));
  return ["mqsssp bench", bench, ...graphs, ...words].join(" ");
}

async function runJob(part: Part, job: Job, folder: string, terminal: Terminal): Promise<void> {
  const values = Object.entries(job.flags).map(([name, value]) => [name, value === true || String(value)]);
  const flags = new Flags({ ...Object.fromEntries(values), graphs: job.graph, results: rowsFile(folder, part) });
  await BENCHES[part.bench](flags, terminal);
}

async function drawPart(part: Part, folder: string, plot: Plotter | undefined, signal: AbortSignal) {
  const file = rowsFile(folder, part);
  const rows: BenchRow[] = [];
  let rowCount = 0;
  const take = ({ line, json, stamp }: StoredRow): void => {
    addBenchRow(rows, file, line, json);
    rowCount = stamp.rowCount;
  };
  if (existsSync(file)) await readResults(file, take, signal);
  if (rows.length === 0) return undefined;
  if (rows[0].bench !== part.bench) throw inputError(file, undefined, `these are not rows of bench ${part.bench}`);
  const svg = join(folder, `${part.name}.svg`);
  if (plot) await writeOutputFile(svg, [await plot(rows, part.title, part.chart?.(rows)), "\n"], signal);
  return { rows, rowCount, hasPlot: plot !== undefined };
}

async function drawFolder(folder: string, plot: Plotter | undefined, signal: AbortSignal): Promise<void> {
  const results = new Map<Part, PartResult>();
  for (const part of ALL_FIGURES.flatMap(({ parts }) => parts)) {
    const result = await drawPart(part, folder, plot, signal);
    if (result) results.set(part, result);
  }
  if (results.size === 0) throw inputError(folder, undefined, "there are no rows to draw; run without --redraw first");
  await writeOutputFile(join(folder, PAGE), [pageOf(results)], signal);
}

/** Returns the plotter if vega is there. The measurements are worth having without it, as on a cluster's node. */
async function measure(flags: Flags, folder: string, terminal: Terminal): Promise<Plotter | undefined> {
  const setup = await readSetup(flags);
  const jobs = chooseJobs(flags, setup, terminal);
  await mkdir(folder, { recursive: true }).catch((error) => Promise.reject(fileError("write", folder, error)));
  await checkOutputFile(join(folder, PAGE), setup.roads);
  const plot = await loadPlotter().catch(
    (error) => void terminal.notify(`${messageOf(error)}; measuring without plots`),
  );
  for (const [index, { part, job }] of jobs.entries()) {
    await terminal.print(`== ${part.name}, part ${index + 1} of ${jobs.length}`, commandOf(part, job), "");
    await runJob(part, job, folder, terminal);
    await terminal.print("");
  }
  return plot;
}

export async function benchPaper(flags: Flags, terminal: Terminal): Promise<void> {
  const folder = flags.text("output") ?? "paper-results";
  if (folder === "" || folder === "-") throw optionError("--output needs the name of a folder");
  terminal.outlivesReader = true;
  const plot = await (flags.isOn("redraw") ? loadPlotter() : measure(flags, folder, terminal));
  await drawFolder(folder, plot, terminal.signal);
  await terminal.print(`the page is ${join(folder, PAGE)}`);
  if (!plot) terminal.notify("there are no plots yet: run npm install vega@6 vega-lite@6, and then add --redraw");
}
