import { spawnSync } from "node:child_process";
import { existsSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { parseRhgSpec } from "../../dist/generate/rhg-spec.js";
import { shortestPaths } from "../../dist/index.js";
import { ratioOfRounds } from "./contender.mjs";
import { runGap, tuneGap } from "./gap.mjs";
import { openGraph } from "./graphs.mjs";
import { interleave, medians, printTable, ratio, requireEqual, takeTurns, time } from "./measure.mjs";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const PRINT_PEAK = 'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))';
const READ_BYTES = `
  const { openSync, readSync, statSync } = require("node:fs");
  const startedAt = performance.now();
  const [file, bytes] = [openSync(process.argv[1]), new SharedArrayBuffer(statSync(process.argv[1]).size)];
  for (let at = 0; at < bytes.byteLength; ) at += readSync(file, new Uint8Array(bytes, at, Math.min(2 ** 30, bytes.byteLength - at)));
  console.log(JSON.stringify({ loadMs: performance.now() - startedAt }));`;
const GENERATE = `
  const [{ generateRhg }, { crc32 }] = await Promise.all([import(process.argv[1]), import("node:zlib")]);
  const startedAt = performance.now();
  const { csr } = await generateRhg(JSON.parse(process.argv[2]));
  console.log(JSON.stringify({ ms: performance.now() - startedAt, checksum: crc32(csr.head, crc32(csr.firstOut)) }));`;

const megabytes = (bytes) => `${Math.round(bytes / 1e6)} MB`;

function timed(run) {
  const startedAt = performance.now();
  return { ...run(), wallMs: performance.now() - startedAt };
}

function runNode(args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, ["--import", PRINT_PEAK, ...args], {
    encoding: "utf8",
    maxBuffer: 2 ** 30,
  });
  if (status !== 0) throw new Error(stderr);
  return {
    rows: stdout
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line)),
    peakBytes: 1024 * stderr.trim().split("\n").at(-1),
  };
}

/** `root` is a built checkout. */
function runCommand(root, ...args) {
  return timed(() => runNode([join(root, "dist/cli/main.js"), "run", ...args.map(String), "--json"]));
}

/** The graph is gone from memory by the time the processes are measured. */
async function prepareLoading(file, settings) {
  const { graph, stem } = await openGraph(file, settings.folder);
  const { stats } = await shortestPaths(graph, graph.idAt(0), { verify: true });
  const tuned = settings.gap && (await tuneGap(graph, stem, new Map([[0, stats]]), 1, settings));
  return { snapshotFile: `${stem}.mqg`, checksum: stats.checksum, delta: tuned?.delta };
}

export async function measureLoading(file, settings) {
  const { threads, rounds, baseline } = settings;
  const { snapshotFile, checksum, delta } = await prepareLoading(file, settings);
  const solveFrom = (root, path) => () => {
    const { rows, peakBytes, wallMs } = runCommand(root, path, "--threads", threads);
    requireEqual(path, rows[0].checksum, checksum);
    return { loadMs: rows[0].loadMs, peakBytes, wallMs };
  };
  const { text, snapshot, oldText, oldSnapshot, bytes, gap } = await interleave(rounds, {
    text: solveFrom(ROOT, file),
    snapshot: solveFrom(ROOT, snapshotFile),
    ...(baseline && { oldText: solveFrom(baseline, file), oldSnapshot: solveFrom(baseline, snapshotFile) }),
    bytes: () => runNode(["-e", READ_BYTES, snapshotFile]).rows[0],
    ...(delta && { gap: () => ({ wallMs: timed(() => runGap(settings.gap, file, { threads, delta })).wallMs }) }),
  });
  return {
    graph: basename(file),
    "text to answer, whole process": time(text.wallMs),
    ...(gap && { "GAP's whole process": time(gap.wallMs), "ours ÷ GAP's": ratio(text.wallMs, gap.wallMs) }),
    ...(baseline && { "ours ÷ the older build's, from text": ratio(text.wallMs, oldText.wallMs) }),
    "of which loading the text": time(text.loadMs),
    "peak memory": megabytes(text.peakBytes),
    "snapshot to answer, whole process": time(snapshot.wallMs),
    ...(baseline && { "ours ÷ the older build's, from the snapshot": ratio(snapshot.wallMs, oldSnapshot.wallMs) }),
    "of which loading the snapshot": time(snapshot.loadMs),
    "loading it ÷ reading its bytes into memory": ratio(snapshot.loadMs, bytes.loadMs),
  };
}

/** The job as people run it, from a gzipped file and to a table. Every run must give the same checksum. */
export async function measureTables(file, { threads, rounds, baseline, folder }) {
  if (!existsSync(`${file}.gz`)) throw new Error(`${file}.gz is missing; make it with gzip -k ${file}`);
  const table = join(folder, "table.csv");
  let expected;
  const runWith =
    (root, path, ...flags) =>
    () => {
      const { rows, peakBytes, wallMs } = runCommand(root, path, "--threads", threads, ...flags);
      rmSync(table, { force: true });
      expected ??= rows[0].checksum;
      requireEqual(path, rows[0].checksum, expected);
      return { ms: wallMs, peakBytes };
    };
  const { plain, gzipped, output, old } = await takeTurns(rounds, {
    plain: runWith(ROOT, file),
    gzipped: runWith(ROOT, `${file}.gz`),
    output: runWith(ROOT, file, "--output", table),
    ...(baseline && { old: runWith(baseline, file) }),
  });
  const peak = (samples) => megabytes(Math.max(...samples.map(({ peakBytes }) => peakBytes)));
  return {
    graph: basename(file),
    "plain, whole process": time(medians(plain).ms),
    ...(old && { "plain ÷ baseline": ratioOfRounds(plain, old) }),
    "gzipped ÷ plain": ratioOfRounds(gzipped, plain),
    "with `--output` ÷ plain": ratioOfRounds(output, plain),
    "peak memory, plain": peak(plain),
    "peak memory, gzipped": peak(gzipped),
    "peak memory, with `--output`": peak(output),
  };
}

/** One call of `generateRhg` in a new process, with the start of its threads. Every run must give the same bytes. */
export async function measureGenerating(name, { threads, rounds, baseline }) {
  const request = parseRhgSpec(name);
  if (!request) throw new Error(`${name} is no generated graph, such as rhg:2^20`);
  let expected;
  const generateWith = (root) => () => {
    const args = [pathToFileURL(join(root, "dist/index.js")).href, JSON.stringify({ ...request, threads })];
    const { rows, peakBytes } = runNode(["--input-type=module", "-e", GENERATE, ...args]);
    expected ??= rows[0].checksum;
    requireEqual(root, rows[0].checksum, expected);
    return { ms: rows[0].ms, peakBytes };
  };
  const { ours, old } = await interleave(rounds, {
    ours: generateWith(ROOT),
    ...(baseline && { old: generateWith(baseline) }),
  });
  return {
    graph: name,
    generating: time(ours.ms),
    "peak memory": megabytes(ours.peakBytes),
    ...(old && {
      "the older build": `${time(old.ms)}, ${megabytes(old.peakBytes)}`,
      "ours ÷ the older build's": ratio(ours.ms, old.ms),
    }),
  };
}

export async function benchmarkSources([graph, sources], { threads, rounds }) {
  let expected = "";
  const onThreads =
    (count, ...flags) =>
    () => {
      const { rows, wallMs } = runCommand(ROOT, graph, "--sources", sources, "--threads", count, ...flags);
      const checksums = rows.map(({ checksum }) => checksum).join();
      expected ||= checksums;
      requireEqual(`${count} threads`, checksums, expected);
      return { wallMs };
    };
  const measured = await interleave(rounds, {
    "1 thread": onThreads(1),
    [`${threads} threads, a source each (the default)`]: onThreads(threads),
    [`${threads} threads, \`--parallel within\``]: onThreads(threads, "--parallel", "within"),
  });
  const alone = measured["1 thread"].wallMs;
  printTable(
    Object.entries(measured).map(([label, { wallMs }]) => {
      return { [basename(sources)]: label, "whole process": time(wallMs), "speed-up": ratio(alone, wallMs) };
    }),
  );
}
