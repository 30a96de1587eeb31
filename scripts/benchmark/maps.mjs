/** The PBF reader beside `osmium cat`, and its growth, on files of shifted copies of one extract. It needs osmium-tool. */
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, renameSync, rmSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { pipeline } from "node:stream/promises";
import { loadGraph } from "../../dist/index.js";
import { interleave, printTable, ratio, requireEqual, time } from "./measure.mjs";

const LARGE_BYTES = 110e6;
/** Past every real id, so that the copies share nothing. */
const ID_STEP = 2e10;
const COPIES_IN_A_ROW = 20;

const LOAD = `
  const { loadGraph } = await import(${JSON.stringify(new URL("../../dist/index.js", import.meta.url))});
  const { arcCount } = await loadGraph(process.argv[1], { threads: Number(process.argv[2]) });
  console.log(JSON.stringify({ arcCount, bytes: 1024 * process.resourceUsage().maxRSS }));`;

/** In osmium's text format, an object is a line, and an id follows n, w or r. Each copy lies a degree from the next. */
function* shiftedCopies(extract, copies) {
  for (const kind of ["node", "way", "relation"]) {
    const text = execFileSync("osmium", ["cat", extract, "-t", kind, "-f", "opl"], { maxBuffer: 2 ** 29 }).toString();
    for (let copy = 0; copy < copies; copy++) {
      const shift = { x: copy % COPIES_IN_A_ROW, y: -Math.floor(copy / COPIES_IN_A_ROW) };
      const shiftIds = (ids) => ids.replace(/(?<=^[nwr]|[NM,][nwr])\d+/g, (id) => Number(id) + copy * ID_STEP);
      yield text
        .replace(/^[nwr]\d+| [NM]\S+/gm, shiftIds)
        .replace(/ ([xy])(-?[\d.]+)/g, (_, axis, degrees) => ` ${axis}${(Number(degrees) + shift[axis]).toFixed(7)}`);
    }
  }
}

async function writeCopies(extract, copies, folder) {
  const path = join(folder, `${copies}-${basename(extract)}`);
  if (existsSync(path)) return path;
  const args = ["cat", "-F", "opl", "-f", "pbf", "-O", "-o", `${path}.part`];
  const osmium = spawn("osmium", args, { stdio: ["pipe", "inherit", "inherit"] });
  const [[status]] = await Promise.all([once(osmium, "exit"), pipeline(shiftedCopies(extract, copies), osmium.stdin)]);
  requireEqual("osmium", status, 0);
  renameSync(`${path}.part`, path);
  return path;
}

function timed(command, args, env) {
  const startedAt = performance.now();
  const output = execFileSync(command, args, { encoding: "utf8", env });
  return { ms: performance.now() - startedAt, ...JSON.parse(output || "{}") };
}

/** Both are timed as whole processes. */
export async function benchmarkMaps([extract], { rounds, threads, folder }) {
  const { arcCount } = await loadGraph(extract);
  const most = Math.ceil(LARGE_BYTES / statSync(await writeCopies(extract, 1, folder)).size);
  const rewritten = join(folder, "rewritten.osm.pbf");
  // By itself, osmium leaves two cores out of its pool.
  const env = { ...process.env, OSMIUM_POOL_THREADS: String(threads) };
  const rows = [];
  for (const copies of [Math.ceil(most / 4), most]) {
    const path = await writeCopies(extract, copies, folder);
    const ours = (count) => () => timed(process.execPath, ["--input-type=module", "-e", LOAD, path, String(count)]);
    const osmium = () => timed("osmium", ["cat", path, "-O", "-o", rewritten], env);
    const times = await interleave(rounds, { all: ours(threads), one: ours(1), osmium });
    requireEqual(path, times.all.arcCount, copies * arcCount);
    rows.push({
      copies,
      file: `${Math.round(statSync(path).size / 1e6)} MB`,
      arcs: times.all.arcCount,
      "1 thread": time(times.one.ms),
      [`${threads} threads`]: time(times.all.ms),
      "osmium cat": time(times.osmium.ms),
      ratio: ratio(times.all.ms, times.osmium.ms),
      "peak memory": `${Math.round(times.all.bytes / 1e6)} MB`,
    });
  }
  rmSync(rewritten);
  printTable(rows);
}
