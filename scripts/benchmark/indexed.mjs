// A graph with its index, beside the same graph without, and beside RoutingKit.
import { execFileSync } from "node:child_process";
import { readFileSync, statSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { fileURLToPath } from "node:url";
import { coreSizeOf, usableHierarchy } from "../../dist/graph/hierarchy.js";
import { buildIndex, createSolver, saveGraph } from "../../dist/index.js";
import { Random } from "../../dist/random/random.js";
import { openGraph } from "./graphs.mjs";
import { interleave, printTable, ratio, requireEqual, time } from "./measure.mjs";
import { prepareRoutingKit } from "./routingkit.mjs";
import { buildShape, SHAPES } from "./shapes.mjs";

const MAIN = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url));
const [LISTED_PAIRS, SINGLE_ROUTES, TABLE_SIDE, SOURCES] = [100_000, 10_000, 1000, 32];
/** Without an index every row is a search of its own, so the time of a few is scaled up. */
const PLAIN_ROWS = 20;
const SHAPE_SIZE = 250_000;
const SHORTEST_SAMPLE_MS = 40;

const micros = (ms) => `${(1000 * ms).toPrecision(3)} µs`;
const sumOf = (distances) => distances.reduce((sum, distance) => sum + (distance < Infinity ? distance : 0), 0);

function randomIds(graph, count, seed) {
  const random = new Random(seed);
  return Array.from({ length: count }, () => graph.idAt(random.below(graph.nodeCount)));
}

/** A contender whose time is divided by `count`. `ask` gives a sum of distances, by which the answers are compared. */
const timed = (count, ask) => async () => {
  const startedAt = performance.now();
  const sum = await ask();
  return { ms: (performance.now() - startedAt) / count, sum };
};

async function inTurn(list, ask) {
  let sum = 0;
  for (const [at, item] of list.entries()) sum += sumOf([await ask(item, at)]);
  return sum;
}

async function manySources(solver, sources) {
  let sum = 0;
  for await (const { stats } of solver.solveMany(sources)) sum += Number(stats.checksum);
  return sum;
}

/** As `run --sources` without an output: only the summaries, and no copy of the distances. */
async function manySummaries(solver, nodes) {
  const queries = nodes.map((node) => ({ sources: [node], targets: [], maxDistance: Infinity, targetsOnly: true }));
  let sum = 0;
  for await (const { stats } of solver.searchEach(queries, {})) sum += Number(stats.checksum);
  return sum;
}

const routes = (solver, sources, targets) =>
  timed(sources.length, () => inTurn(sources, async (from, at) => (await solver.route(from, targets[at])).distance));

const solves = (solver, sources, options) =>
  timed(sources.length, () => inTurn(sources, async (from) => +(await solver.solve(from, options)).stats.checksum));

/** The search alone, as in the other benchmarks of solves. */
const searches = (solver, sources) => async () => {
  const all = [];
  for (const source of sources) all.push((await solver.solve(source)).stats);
  return { ms: sumOf(all.map(({ solveMs }) => solveMs)) / all.length, sum: sumOf(all.map((stats) => +stats.checksum)) };
};

/** The mean of as many calls as fill the shortest sample. */
const repeated = (contender) => async () => {
  const all = [];
  for (const until = performance.now() + SHORTEST_SAMPLE_MS; performance.now() < until; ) all.push(await contender());
  return { ms: sumOf(all.map(({ ms }) => ms)) / all.length, sum: all[0].sum };
};

/** Each question's times with the index and without, after a round to warm up. */
async function compare(name, questions, [indexed, plain], rounds) {
  const times = {};
  for (const [question, ask] of Object.entries(questions)) {
    const contenders = { indexed: repeated(ask(indexed)), plain: repeated(ask(plain)) };
    await interleave(1, contenders);
    const found = await interleave(rounds, contenders);
    requireEqual(`${name}, ${question}`, found.indexed.sum, found.plain.sum);
    times[question] = { indexed: found.indexed.ms, plain: found.plain.ms };
  }
  return times;
}

/** The whole process, with loading the snapshot, reading the pairs and writing the table. */
function listedRoutes(stem, sources, targets, threads) {
  writeFileSync(
    `${stem}.pairs.csv`,
    `source,target\n${sources.map((from, at) => `${from},${targets[at]}\n`).join("")}`,
  );
  const args = ["routes", `${stem}.index.mqg`, "--pairs", `${stem}.pairs.csv`, "--output", `${stem}.routes.csv`];
  const run = timed(sources.length, () => execFileSync(process.execPath, [MAIN, ...args, "--threads", threads]));
  return async () => {
    const { ms } = await run();
    const rows = readFileSync(`${stem}.routes.csv`, "utf8")
      .split("\n")
      .slice(1, 1 + SINGLE_ROUTES);
    return { ms, sum: sumOf(rows.map((row) => Number(row.split(",")[2]))) };
  };
}

async function timeBuild(graph, threads) {
  const startedAt = performance.now();
  return { indexed: await buildIndex(graph, { threads }), buildMs: performance.now() - startedAt };
}

export async function measureIndex(name, { routingkit, threads, rounds, folder }) {
  const { graph, stem } = await openGraph(name, folder);
  const [from, to] = [1, 2].map((seed) => randomIds(graph, LISTED_PAIRS, seed));
  const pairs = from.slice(0, SINGLE_ROUTES).map((id, at) => [graph.indexOf(id), graph.indexOf(to[at])]);
  const peer = routingkit && prepareRoutingKit(routingkit, graph, stem, pairs);
  const { indexed, buildMs } = await timeBuild(graph, threads);
  await saveGraph(indexed, `${stem}.index.mqg`);
  const solvers = [await createSolver(indexed, { threads }), await createSolver(graph, { threads })];
  const route = routes(solvers[0], from.slice(0, SINGLE_ROUTES), to);
  await route();
  const ways = await interleave(rounds, {
    route,
    listed: listedRoutes(stem, from, to, threads),
    ...(peer && { peer: peer.query }),
  });
  for (const [what, { sum }] of Object.entries(ways)) requireEqual(what, sum, ways.route.sum);
  const rowsOf = (solver) => (solver === solvers[0] ? TABLE_SIDE : PLAIN_ROWS);
  const table = (solver) =>
    timed(rowsOf(solver) / TABLE_SIDE, async () => {
      const { values } = await solver.matrix(from.slice(0, rowsOf(solver)), to.slice(0, TABLE_SIDE));
      return sumOf(values.subarray(0, PLAIN_ROWS * TABLE_SIDE));
    });
  const questions = {
    "a table of 1,000 × 1,000": table,
    "a full search": (solver) => searches(solver, from.slice(0, 3)),
    "each of many sources": (solver) =>
      timed(SOURCES, () =>
        manySummaries(
          solver,
          pairs.slice(0, SOURCES).map(([node]) => node),
        ),
      ),
    "each of many sources, with a copy of its distances": (solver) =>
      timed(SOURCES, () => manySources(solver, from.slice(0, SOURCES))),
  };
  const times = await compare(name, questions, solvers, rounds);
  await Promise.all(solvers.map((solver) => solver.close()));
  return {
    graph: basename(name),
    "building the index": time(buildMs),
    ...(peer && { "RoutingKit's build": time(peer.buildMs), "build ÷ RoutingKit's": ratio(buildMs, peer.buildMs) }),
    "snapshot ÷ that without the index": ratio(statSync(`${stem}.index.mqg`).size, statSync(`${stem}.mqg`).size),
    "`route`, with its path": micros(ways.route.ms),
    "a pair in `routes` of 100,000, whole process": micros(ways.listed.ms),
    ...(peer && { "RoutingKit's query, for the distance alone": micros(ways.peer.ms) }),
    ...Object.fromEntries(
      Object.entries(times).flatMap(([question, { indexed, plain }]) => [
        [question, time(indexed)],
        [`${question} ÷ that without the index`, (indexed / plain).toPrecision(2)],
      ]),
    ),
  };
}

async function measureWorstCase(name, graph, { threads, rounds }) {
  const { indexed, buildMs } = await timeBuild(graph, threads);
  const hierarchy = usableHierarchy(indexed);
  const [from, to] = [1, 2].map((seed) => [graph.idAt(0), ...randomIds(graph, 99, seed)]);
  const solvers = [await createSolver(indexed, { threads }), await createSolver(graph, { threads })];
  const questions = {
    route: (solver) => routes(solver, from.slice(0, 8), to.slice(1)),
    table: (solver) => timed(1, async () => sumOf((await solver.matrix(from.slice(0, 8), to)).values)),
    "first node": (solver) => solves(solver, from.slice(0, 1)),
    "random nodes": (solver) => solves(solver, from.slice(1, 5)),
    target: (solver) => solves(solver, from.slice(0, 4), { target: to[1] }),
    "many sources": (solver) => timed(1, () => manySources(solver, from.slice(0, 8))),
  };
  const times = await compare(name, questions, solvers, rounds);
  await Promise.all(solvers.map((solver) => solver.close()));
  return {
    "time with the index ÷ without": name,
    build: time(buildMs),
    "share in the core": hierarchy ? ratio(coreSizeOf(hierarchy), graph.nodeCount) : "all",
    ...Object.fromEntries(Object.entries(times).map(([question, ms]) => [question, ratio(ms.indexed, ms.plain)])),
  };
}

/** Without names, on all the hostile shapes. */
export async function benchmarkIndexCliffs(names, settings) {
  const rows = [];
  for (const name of names.length > 0 ? names : Object.keys(SHAPES)) {
    const shape = Object.hasOwn(SHAPES, name) && buildShape(name, SHAPES[name], SHAPE_SIZE);
    rows.push(await measureWorstCase(name, shape || (await openGraph(name, settings.folder)).graph, settings));
  }
  printTable(rows);
}
