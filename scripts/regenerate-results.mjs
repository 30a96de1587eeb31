// Repeats the paper into out/. Run `npm run build` first.
import { spawnSync } from "node:child_process";
import { accessSync, mkdtempSync, readdirSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";

const inProject = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const MAIN = inProject("dist/cli/main.js");
const OUT = inProject("out");

const HELP = `node scripts/regenerate-results.mjs ROADS [SECOND ROADS] [--size NAME] [--threads LIST] [--resume]
node scripts/regenerate-results.mjs --redraw

Runs mqsssp bench paper into out/.

  --size     as for bench paper (default small)
  --threads  as for bench paper
  --resume   keep the rows that out/ has, as after an interruption; otherwise all are measured again
  --redraw   measure nothing, and make the plots and the page from the rows in out/`;

function quit(status, message) {
  if (message) console.error(`regenerate-results: ${message}`);
  process.exit(status);
}

function readArguments() {
  const options = {
    size: { type: "string", default: "small" },
    threads: { type: "string" },
    resume: { type: "boolean" },
    redraw: { type: "boolean" },
    help: { type: "boolean", short: "h" },
  };
  try {
    return parseArgs({ options, allowPositionals: true });
  } catch (error) {
    return quit(2, `${error.message}\n\n${HELP}`);
  }
}

function benchPaper(args, cwd) {
  const words = [MAIN, "bench", "paper", ...args, "--output", OUT];
  const { status, error } = spawnSync(process.execPath, words, { cwd, stdio: "inherit" });
  if (status !== 0) quit(status ?? 1, error?.message);
}

function measure({ size, threads, resume }, roads) {
  if (roads.length === 0) quit(2, `name a road graph\n\n${HELP}`);
  for (const path of [MAIN, ...roads]) accessSync(path);
  const stale = resume ? [] : readdirSync(OUT).filter((name) => /\.(jsonl|svg)$/.test(name));
  for (const name of stale) rmSync(join(OUT, name));
  // A row names its graph as it was given, and the folders of this machine are not to be published.
  const cwd = mkdtempSync(join(tmpdir(), "mqsssp-"));
  process.on("exit", () => rmSync(cwd, { recursive: true }));
  for (const path of new Set(roads)) symlinkSync(resolve(path), join(cwd, basename(path)));
  benchPaper([...roads.map((path) => basename(path)), "--size", size, ...(threads ? ["--threads", threads] : [])], cwd);
}

const { values, positionals } = readArguments();
try {
  if (values.help) console.log(HELP);
  else if (values.redraw) benchPaper(["--redraw"]);
  else measure(values, positionals);
} catch (error) {
  quit(1, error.message);
}
