// Measures the speed of the default settings, and prints the tables of docs/performance.md. Run nothing else meanwhile.

import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { benchmarkCacheLines } from "./benchmark/cache-lines.mjs";
import { benchmarkCliffs } from "./benchmark/cliffs.mjs";
import { FAMILIES } from "./benchmark/families.mjs";
import { benchmarkGraphology } from "./benchmark/graphology.mjs";
import { benchmarkIndexCliffs, measureIndex } from "./benchmark/indexed.mjs";
import { measureLatency } from "./benchmark/latency.mjs";
import { benchmarkMaps } from "./benchmark/maps.mjs";
import { columnsOf } from "./benchmark/measure.mjs";
import { benchmarkSources, measureGenerating, measureLoading, measureTables } from "./benchmark/processes.mjs";
import { benchmarkArrays, benchmarkQuestions } from "./benchmark/questions.mjs";
import { benchmarkReaders } from "./benchmark/readers.mjs";
import { benchmarkServing } from "./benchmark/serving.mjs";
import { benchmarkSimulated } from "./benchmark/simulated.mjs";
import { besidePeers, bySettings } from "./benchmark/solves.mjs";

/** Each with its function, its arguments, and what it measures. */
const PARTS = {
  solves: [columnsOf(besidePeers), "GRAPH...", "warm solves, beside GAP and an older build"],
  settings: [columnsOf(bySettings), "GRAPH...", "warm solves with other thread counts, weights and builds"],
  latency: [columnsOf(measureLatency), "GRAPH...", "the first solve, and a search that reaches few nodes"],
  simulated: [benchmarkSimulated, "GRAPH...", "the speed-up from up to 64 virtual threads"],
  loading: [columnsOf(measureLoading), "FILE.gr...", "whole processes from text and from a snapshot"],
  tables: [columnsOf(measureTables), "FILE.gr...", "whole processes from FILE.gr.gz and with --output, beside plain"],
  generating: [columnsOf(measureGenerating), "rhg:N...", "the generator, in a new process each time"],
  readers: [benchmarkReaders, "GRAPH [NAME...]", "the speed of every reader, and its growth"],
  maps: [benchmarkMaps, "FILE.osm.pbf", "the PBF reader beside osmium cat, on shifted copies"],
  sources: [benchmarkSources, "GRAPH FILE.ss", "many sources on one thread and on all"],
  questions: [benchmarkQuestions, "GRAPH", "a table and the nearest of many, beside plain solves and SciPy"],
  serving: [benchmarkServing, "GRAPH", "overlapping routes with paths, beside the same searches without"],
  arrays: [benchmarkArrays, "", "fromEdges beside the DIMACS reader"],
  "cache-lines": [benchmarkCacheLines, "", "the cache lines that pass between cores in each queue's operations"],
  graphology: [benchmarkGraphology, "GRAPH", "one call, beside graphology-shortest-path"],
  cliffs: [benchmarkCliffs, "", "hostile shapes, beside sequential Dijkstra"],
  index: [
    columnsOf(measureIndex),
    "GRAPH...",
    "building an index and using it, beside RoutingKit and the plain search",
  ],
  "index-cliffs": [benchmarkIndexCliffs, "[GRAPH...]", "hostile shapes or other graphs, with an index and without"],
};

const USAGE = `usage: node scripts/benchmark.mjs PART [ARGUMENT...] [--rounds 5] [--threads 2]
${Object.entries(PARTS)
  .map(([name, [, files, what]]) => `  ${`${name} ${files}`.padEnd(26)}${what}`)
  .join("\n")}

  --gap BINARY     the ready sssp program of the GAP benchmark suite
  --routingkit DIR the folder of RoutingKit's ready-made tools
  --baseline DIR   a built checkout of an older version
  --keep DIR       keep the converted graphs, GAP's best deltas and RoutingKit's index there, for the next run
A GRAPH is a file. For the first four parts it may also be generated: rhg:2^20, or shuffled:rhg:2^20,
or FAMILY:WEIGHTS, with weights uniform, wide, exponential or unit, and one of these families:
${Object.keys(FAMILIES).join(", ")}.`;

const scratch = mkdtempSync(join(tmpdir(), "mqsssp-benchmark-"));
try {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      gap: { type: "string" },
      routingkit: { type: "string" },
      baseline: { type: "string" },
      keep: { type: "string", default: scratch },
      rounds: { type: "string", default: "5" },
      threads: { type: "string", default: "2" },
    },
  });
  const [part, ...files] = positionals;
  const [benchmark, wanted] = Object.hasOwn(PARTS, part) ? PARTS[part] : [];
  const fewestFiles = wanted?.split(" ").filter((word) => /^[A-Z]/.test(word)).length;
  const [rounds, threads] = [values.rounds, values.threads].map(Number);
  if (!(files.length >= fewestFiles && rounds >= 1 && threads >= 2)) throw new Error(USAGE);
  console.log(
    `${cpus().length} × ${cpus()[0].model}, Node ${process.version}, medians of ${rounds} interleaved rounds\n`,
  );
  mkdirSync(values.keep, { recursive: true });
  await benchmark(files, { ...values, rounds, threads, folder: values.keep });
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
