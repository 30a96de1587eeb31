import { spawnSync } from "node:child_process";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { loadGraph, saveGraph, shortestPaths } from "../../dist/index.js";
import { runGap, tuneGap } from "./gap.mjs";
import { interleave, printColumns, printTable, ratio, requireEqual, time } from "./measure.mjs";

const MAIN = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url));
const PRINT_PEAK = 'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))';
const READ_BYTES = `
  const { openSync, readSync, statSync } = require("node:fs");
  const startedAt = performance.now();
  const [file, bytes] = [openSync(process.argv[1]), new SharedArrayBuffer(statSync(process.argv[1]).size)];
  for (let at = 0; at < bytes.byteLength; ) at += readSync(file, new Uint8Array(bytes, at, Math.min(2 ** 30, bytes.byteLength - at)));
  console.log(JSON.stringify({ loadMs: performance.now() - startedAt }));`;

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

const runCommand = (...args) => timed(() => runNode([MAIN, "run", ...args.map(String), "--json"]));

/** The graph is gone from memory by the time the processes are measured. */
async function prepareLoading(file, snapshot, settings) {
  const graph = await loadGraph(file);
  await saveGraph(graph, snapshot);
  const { checksum, reached } = (await shortestPaths(graph, graph.idAt(0), { verify: true })).stats;
  return { checksum, delta: settings.gap && (await tuneGap(graph, reached, 1, settings)).delta };
}

async function measureLoading(file, settings) {
  const { threads, rounds, folder } = settings;
  const snapshotFile = join(folder, "graph.mqg");
  const { checksum, delta } = await prepareLoading(file, snapshotFile, settings);
  const solveFrom = (path) => () => {
    const { rows, peakBytes, wallMs } = runCommand(path, "--threads", threads);
    requireEqual(path, rows[0].checksum, checksum);
    return { loadMs: rows[0].loadMs, peakBytes, wallMs };
  };
  const { text, snapshot, bytes, gap } = await interleave(rounds, {
    text: solveFrom(file),
    snapshot: solveFrom(snapshotFile),
    bytes: () => runNode(["-e", READ_BYTES, snapshotFile]).rows[0],
    ...(delta && { gap: () => ({ wallMs: timed(() => runGap(settings.gap, file, { threads, delta })).wallMs }) }),
  });
  return {
    graph: basename(file),
    "text to answer, whole process": time(text.wallMs),
    ...(gap && { "GAP's whole process": time(gap.wallMs), "ours ÷ GAP's": ratio(text.wallMs, gap.wallMs) }),
    "of which loading the text": time(text.loadMs),
    "peak memory": `${Math.round(text.peakBytes / 1e6)} MB`,
    "snapshot to answer, whole process": time(snapshot.wallMs),
    "of which loading the snapshot": time(snapshot.loadMs),
    "loading it ÷ reading its bytes into memory": ratio(snapshot.loadMs, bytes.loadMs),
  };
}

export async function benchmarkLoading(files, settings) {
  const columns = [];
  for (const file of files) columns.push(await measureLoading(file, settings));
  printColumns(columns);
}

export async function benchmarkSources([graph, sources], { threads, rounds }) {
  let expected = "";
  const onThreads =
    (count, ...flags) =>
    () => {
      const { rows, wallMs } = runCommand(graph, "--sources", sources, "--threads", count, ...flags);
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
