// Warm solves with the default settings: beside an older build and GAP, and beside our other settings.
import { basename, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import * as ours from "../../dist/index.js";
import { race, ratioOfRounds, startContender, trialsFor } from "./contender.mjs";
import { tuneGap } from "./gap.mjs";
import { copyOf, openGraph, sourcesOf } from "./graphs.mjs";
import { medians, ratio, time } from "./measure.mjs";

const MANY_THREADS = 16;

async function startBaseline(folder, stem, options, answers) {
  const library = await import(pathToFileURL(resolve(folder, "dist/index.js")));
  return startContender("baseline", library, await library.loadGraph(`${stem}.mqg`), options, answers);
}

export async function besidePeers(name, settings) {
  const { threads, rounds, folder } = settings;
  const { graph, stem } = await openGraph(name, folder);
  const answers = new Map();
  const many = await startContender("many", ours, graph, { threads: MANY_THREADS }, answers);
  const { many: manyRounds } = await race([many], sourcesOf(graph), 1);
  const contenders = [await startContender("all", ours, graph, { threads }, answers)];
  if (settings.baseline) contenders.push(await startBaseline(settings.baseline, stem, { threads }, answers));
  const peer = settings.gap && (await tuneGap(graph, stem, answers, trialsFor(graph), settings));
  if (peer) contenders.push(peer);
  const { all, baseline, gap } = await race(contenders, sourcesOf(graph), rounds);
  return {
    graph: basename(name),
    ours: time(medians(all).ms),
    ...(baseline && { baseline: time(medians(baseline).ms), "ours ÷ baseline": ratioOfRounds(all, baseline) }),
    ...(gap && { GAP: time(medians(gap).ms), "its best delta": peer.delta, "ours ÷ GAP": ratioOfRounds(all, gap) }),
    "(extracted + swept) ÷ reached": medians(all).work.toFixed(3),
    [`the same with ${MANY_THREADS} threads`]: medians(manyRounds).work.toFixed(3),
    "swept ÷ reached": medians(all).swept.toFixed(2),
  };
}

export async function bySettings(name, { threads, rounds, folder }) {
  const { graph } = await openGraph(name, folder);
  const answers = new Map();
  const variants = {
    all: { threads },
    one: { threads: 1 },
    most: { threads: 64 },
    unswept: { threads, sweep: false },
    js: { threads, kernel: "js" },
    sequential: { threads: 1, queue: "sequential" },
  };
  const contenders = [];
  for (const [label, options] of Object.entries(variants)) {
    contenders.push(await startContender(label, ours, graph, options, answers));
  }
  const [tenths, tenthAnswers] = [copyOf(graph, Number, (weight) => weight / 10), new Map()];
  contenders.push(await startContender("fractional", ours, tenths, { threads }, tenthAnswers));
  const results = Object.entries(await race(contenders, sourcesOf(graph), rounds));
  const { all, one, most, unswept, sequential, fractional, js } = Object.fromEntries(
    results.map(([label, list]) => [label, medians(list)]),
  );
  return {
    graph: basename(name),
    [`1 thread ÷ ${threads} threads`]: ratio(one.ms, all.ms),
    [`64 threads ÷ ${threads} threads`]: ratio(most.ms, all.ms),
    "(extracted + swept) ÷ reached with 64 threads": most.work.toFixed(3),
    "`--no-sweep` ÷ default": ratio(unswept.ms, all.ms),
    "fractional ÷ whole weights": ratio(fractional.ms, all.ms),
    "`--kernel js` ÷ `wasm`": ratio(js.ms, all.ms),
    "`sequential` ÷ `bucket`": ratio(sequential.ms, all.ms),
  };
}
