// Measures the speed of the default settings, and prints the tables of docs/performance.md. Run nothing else meanwhile.
import { mkdtempSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { benchmarkCliffs } from "./benchmark/cliffs.mjs";
import { benchmarkGraphology } from "./benchmark/graphology.mjs";
import { benchmarkLoading, benchmarkSources } from "./benchmark/processes.mjs";
import { benchmarkSolves } from "./benchmark/solves.mjs";

const USAGE = `usage: node scripts/benchmark.mjs PART [GRAPH...] [--gap BINARY] [--rounds 5] [--threads 2]
  solves GRAPH...        warm solves, by threads and queue kind, beside GAP if --gap names its ready sssp binary
  loading GRAPH.gr...    whole processes from text and from a snapshot, beside GAP likewise
  sources GRAPH FILE.ss  many sources on one thread and on all
  graphology GRAPH       beside graphology-shortest-path
  cliffs                 shapes that hurt bucket queues, beside sequential Dijkstra
A GRAPH is a DIMACS file, or for solves a generated graph such as rhg:2^20.`;

const PARTS = {
  solves: [benchmarkSolves, 1],
  loading: [benchmarkLoading, 1],
  sources: [benchmarkSources, 2],
  graphology: [benchmarkGraphology, 1],
  cliffs: [benchmarkCliffs, 0],
};

const folder = mkdtempSync(join(tmpdir(), "mqsssp-benchmark-"));
try {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      gap: { type: "string" },
      rounds: { type: "string", default: "5" },
      threads: { type: "string", default: "2" },
    },
  });
  const [part, ...files] = positionals;
  const [benchmark, fewestFiles] = Object.hasOwn(PARTS, part) ? PARTS[part] : [];
  const [rounds, threads] = [values.rounds, values.threads].map(Number);
  if (!(files.length >= fewestFiles && rounds >= 1 && threads >= 2)) throw new Error(USAGE);
  console.log(
    `${cpus().length} × ${cpus()[0].model}, Node ${process.version}, medians of ${rounds} interleaved rounds\n`,
  );
  await benchmark(files, { gap: values.gap, rounds, threads, folder });
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
} finally {
  rmSync(folder, { recursive: true, force: true });
}
