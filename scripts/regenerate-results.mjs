// Regenerates the experiments' rows and plots in out/. Run `npm run build` first.
import { spawnSync } from "node:child_process";
import { accessSync, mkdirSync, writeFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";

const MAIN = fileURLToPath(new URL("../dist/cli/main.js", import.meta.url));
const OUT = fileURLToPath(new URL("../out", import.meta.url));
const SOLVERS = "--queue sequential,bucket,heap,locked";

/** Each part writes NAME.jsonl and NAME.svg. All but the first depend on timing, and want an idle machine. */
const PARTS = {
  "quality-simulated": "quality --simulate --threads 64 --queue-factor 2,4,8,16 --stickiness 1,4,8,16,64",
  "quality-threads": "quality --deletions 2e6",
  throughput: "throughput --seconds 1 --repeat 3",
  buffers: "throughput --queue heap,merging-heap --stickiness 4 --buffer-size 0,16,64 --seconds 0.7 --repeat 3",
  "sssp-roads": `sssp ${SOLVERS} --repeat 9`,
  "sssp-rhg": `sssp rhg:2^20 ${SOLVERS} --repeat 3`,
};

const HELP = `node scripts/regenerate-results.mjs [ROAD GRAPH...] [--only PART,...] [--redraw] [--out FOLDER]

  --only    some of the parts ${Object.keys(PARTS).join(", ")};
            "timed" stands for all but the first
  --redraw  measure nothing, and draw the plots from the saved rows
  --out     the folder to write to (default: out/)

Examples:
  node scripts/regenerate-results.mjs graphs/USA-road-t.NY.gr.gz
  node scripts/regenerate-results.mjs --only throughput,buffers`;

function quit(status, message) {
  if (message) console.error(`regenerate-results: ${message}`);
  process.exit(status);
}

function readArguments() {
  const options = {
    only: { type: "string", default: Object.keys(PARTS).join(",") },
    out: { type: "string", default: OUT },
    redraw: { type: "boolean" },
    help: { type: "boolean", short: "h" },
  };
  try {
    return parseArgs({ options, allowPositionals: true });
  } catch (error) {
    return quit(2, `${error.message}\n\n${HELP}`);
  }
}

function bench(args, cwd) {
  const options = { cwd, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"], maxBuffer: Infinity };
  const { status, stdout, error } = spawnSync(process.execPath, [MAIN, "bench", ...args], options);
  if (status !== 0) quit(status ?? 1, error?.message);
  return stdout;
}

function measure(part, roads) {
  const [command, ...args] = `${PARTS[part]} --json`.split(" ");
  if (part !== "sssp-roads") return bench([command, ...args]);
  // A row names its graph as it was given, and the folders of this machine are not to be published.
  return roads.map((path) => bench([command, basename(path), ...args], dirname(resolve(path)))).join("");
}

function regenerate({ only, out, redraw }, roads) {
  const parts = only.split(",").flatMap((part) => (part === "timed" ? Object.keys(PARTS).slice(1) : part));
  const unknown = parts.find((part) => !Object.hasOwn(PARTS, part));
  if (unknown !== undefined) quit(2, `there is no part "${unknown}"\n\n${HELP}`);
  if (!redraw && parts.includes("sssp-roads") && roads.length === 0) {
    quit(2, `name a road graph, or leave out sssp-roads with --only\n\n${HELP}`);
  }
  for (const path of [MAIN, ...roads]) accessSync(path);
  mkdirSync(out, { recursive: true });
  for (const part of parts) {
    console.error(part);
    const rows = join(resolve(out), `${part}.jsonl`);
    if (!redraw) writeFileSync(rows, measure(part, roads));
    bench(["plot", rows, "--plot", join(resolve(out), `${part}.svg`)]);
  }
}

const { values, positionals } = readArguments();
try {
  if (values.help) console.log(HELP);
  else regenerate(values, positionals);
} catch (error) {
  quit(1, error.message);
}
