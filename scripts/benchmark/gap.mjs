// Runs a ready `sssp` binary of the GAP benchmark suite.
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { saveGraph } from "../../dist/index.js";
import { lightWeight } from "../../dist/sssp/search/profile.js";
import { median, requireEqual } from "./measure.mjs";

/** Deltas are tried in powers of two, up and down from our own first width, until one is this much slower than the best. */
const CLEARLY_SLOWER = 1.15;
const MOST_STEPS = 7;

/** The time leaves out `warmUps` trials at the start, of which the first can take three times as long. */
export function runGap(binary, file, { threads, delta, trials = 1, warmUps = 0, source = 0, flags = [] }) {
  const args = ["-f", file, "-r", String(source), "-d", String(delta), "-n", String(warmUps + trials), ...flags];
  const output = execFileSync(binary, args, {
    env: { ...process.env, OMP_NUM_THREADS: String(threads) },
    encoding: "utf8",
  });
  return {
    output,
    ms: median([...output.matchAll(/Trial Time: +(\S+)/g)].slice(warmUps).map(([, seconds]) => 1000 * seconds)),
  };
}

/** GAP reads its own binary format much sooner than text, so its `converter` is used if it lies beside `sssp`. */
async function writeForGap(binary, graph, stem) {
  const [text, serialized] = [`${stem}.gr`, `${stem}.wsg`];
  const converter = join(dirname(binary), "converter");
  if (existsSync(serialized)) return serialized;
  await saveGraph(graph, text);
  if (!existsSync(converter)) return text;
  execFileSync(converter, ["-f", text, "-w", "-b", serialized]);
  rmSync(text);
  return serialized;
}

function findBestDelta(graph, sources, solve) {
  const first = 2 ** Math.round(Math.log2(Math.min(lightWeight(graph.csr), 2 ** 30)));
  const timeAt = (delta) => ({ delta, ms: sources.reduce((sum, source) => sum + solve({ delta, source }).ms, 0) });
  let best = timeAt(first);
  for (const factor of [2, 1 / 2]) {
    for (let step = 1; step <= MOST_STEPS && first * factor ** step >= 1; step++) {
      const tried = timeAt(first * factor ** step);
      if (tried.ms > CLEARLY_SLOWER * best.ms) break;
      if (tried.ms < best.ms) best = tried;
    }
  }
  return best.delta;
}

/** GAP as a contender, at its best delta, with which it has verified its result. The delta is kept beside the graph. */
export async function tuneGap(graph, stem, answers, trials, { gap: binary, threads }) {
  const file = await writeForGap(binary, graph, stem);
  const solve = (options) => runGap(binary, file, { threads, trials, warmUps: 1, ...options });
  const note = `${stem}.delta-${threads}`;
  if (!existsSync(note)) {
    const delta = findBestDelta(graph, [...answers.keys()], solve);
    const [[source, { reached }]] = answers;
    const { output } = solve({ delta, source, trials: 1, warmUps: 0, flags: ["-v", "-a"] });
    requireEqual("GAP", /Verification: +(\w+)/.exec(output)?.[1], "PASS");
    requireEqual("GAP", Number(/reaches (\d+) nodes/.exec(output)?.[1]), reached);
    writeFileSync(note, String(delta));
  }
  const delta = Number(readFileSync(note, "utf8"));
  return { label: "gap", delta, sample: (source) => ({ ms: solve({ delta, source }).ms }) };
}
