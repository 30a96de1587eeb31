// Asks every kind of question of a random graph with its index and without, and compares the answers.
import { contract } from "../../dist/hierarchy/contraction/contract.js";
import { createSolver } from "../../dist/index.js";
import { Random } from "../../dist/random/random.js";
import { collect } from "../../dist/sssp/questions/collect.js";
import { describeTrip } from "../../dist/sssp/result/route.js";
import { randomGraph } from "./graphs.mjs";

const HANG_MS = 120_000;
const ROUNDING = 1e-12;

function requireSame(found, expected, isWhole, what) {
  const wrong = Array.from(expected).findIndex(
    (value, at) =>
      value !== found[at] && (isWhole || !(Math.abs(found[at] - value) <= ROUNDING * value && value < Infinity)),
  );
  if (wrong >= 0) throw new Error(`${what} gives ${found[wrong]} for ${expected[wrong]}, in place ${wrong}`);
}

/** Throws if the path is none, passes a zone or comes to a node twice. */
function lengthOf(graph, path, from, to) {
  if (path === null) return Infinity;
  const { firstOut, head, weight, arcShift } = graph.csr;
  const nodes = path.map((id) => graph.indexOf(id));
  const passesZone = nodes.slice(1, -1).some((node) => node < graph.zoneCount);
  if (path[0] !== from || path.at(-1) !== to || passesZone || new Set(nodes).size < nodes.length) {
    throw new Error(`${path} is no path from ${from} to ${to}`);
  }
  return nodes.slice(1).reduce((sum, node, at) => {
    let lightest = Infinity;
    for (let arc = firstOut[nodes[at]]; arc < firstOut[nodes[at] + 1]; arc++) {
      if (head[arc << arcShift] === node) lightest = Math.min(lightest, weight[arc << arcShift]);
    }
    return sum + lightest;
  }, 0);
}

/** `indexed` is `graph` with an index. Each round asks one question of each kind. */
export async function compareAnswers(graph, indexed, random, options = {}, rounds = 2) {
  const signal = AbortSignal.timeout(HANG_MS);
  const [plain, solver] = [await createSolver(graph), await createSolver(indexed, options)];
  const node = () => graph.idAt(random.below(graph.nodeCount));
  const nodes = (most) => Array.from({ length: 1 + random.below(most) }, node);
  const check = (found, expected, what) => requireSame(found, expected, indexed.hierarchy.isWhole, what);
  try {
    for (let round = 0; round < rounds; round++) {
      for (const [sources, reverse] of [
        [[node()], false],
        [[node()], true],
        [nodes(5), round % 2 === 1],
      ]) {
        const what = `a search ${reverse ? "to" : "from"} ${sources}`;
        const found = await solver.nearest(sources, { reverse, verify: true, signal });
        check(found.distances(), (await plain.nearest(sources, { reverse })).distances(), what);
        for (const end of nodes(5)) {
          const [from, to] = reverse ? [end, found.nearestTo(end)] : [found.nearestTo(end), end];
          check([lengthOf(graph, found.pathTo(end), from, to)], [found.distanceTo(end)], `the path of ${what}`);
        }
      }
      const [many, manyWays] = [[node(), ...nodes(8)], { reverse: random.below(2) === 0, parallel: "across", signal }];
      for await (const found of solver.solveMany(many, { ...manyWays, verify: true })) {
        const expected = await plain.solve(many.shift(), { reverse: manyWays.reverse });
        const summaryOf = ({ stats }) => [stats.reached, stats.maxDistance, Number(stats.checksum)];
        check(found.distances(), expected.distances(), `one of many searches, for ${expected.source}`);
        check(summaryOf(found), summaryOf(expected), `the summary for ${expected.source}`);
        if (indexed.hierarchy.isWhole && found.stats.checksum !== expected.stats.checksum) {
          throw new Error(`the checksum for ${expected.source} is not exact`);
        }
      }
      const [sources, targets] = [nodes(random.below(2) ? 30 : 3), nodes(random.below(2) ? 12 : 2)];
      const table = await plain.matrix(sources, targets);
      check((await solver.matrix(sources, targets, { signal })).values, table.values, "a table");
      for (const [from, to] of sources.flatMap((source) => targets.slice(0, 3).map((target) => [source, target]))) {
        const { distance, path } = await solver.route(from, to, { signal });
        const expected = table.distance(from, to);
        check([distance, lengthOf(graph, path, from, to)], [expected, expected], `the route from ${from} to ${to}`);
      }
      const pairs = sources.flatMap((from) => targets.slice(0, 2).map((to) => [from, to]));
      const [starts, ends] = [0, 1].map((side) => pairs.map((pair) => graph.indexOf(pair[side])));
      const listing = { withPath: true, verify: random.below(4) === 0, signal };
      const trips = (await collect(solver.routes({ sources: starts, targets: ends }, listing))).flat();
      const listed = pairs.flatMap(([from, to], at) => [
        trips[at].distance,
        lengthOf(graph, describeTrip(graph, trips[at]).path, from, to),
      ]);
      check(
        listed,
        pairs.flatMap(([from, to]) => Array(2).fill(table.distance(from, to))),
        "a list of routes",
      );
      // A limit that some pair meets exactly.
      const limit = { maxDistance: table.values.find((value) => value > 0 && value < Infinity) ?? 0 };
      const [within, plainWithin] = [
        await solver.matrix(sources, targets, limit),
        await plain.matrix(sources, targets, limit),
      ];
      check(within.values, plainWithin.values, "a table with a limit");
      for (const bound of [limit, { target: targets[0] }]) {
        const [found, expected] = [await solver.solve(sources[0], bound), await plain.solve(sources[0], bound)];
        check(found.distances(), expected.distances(), `a search with ${JSON.stringify(bound)}`);
      }
    }
  } finally {
    await Promise.all([plain.close(), solver.close()]);
  }
}

/** Some graphs get zones, and some keep a large core since their contraction is cut short. */
export async function soakOneIndex(number, seed, mostThreads = 4) {
  const random = new Random(seed, number);
  const pick = (list) => list[random.below(list.length)];
  const made = randomGraph(random).graph;
  const graph =
    random.below(4) === 0 ? made.with({ zoneCount: 1 + random.below(Math.ceil(made.nodeCount / 4)) }) : made;
  const threads = random.below(mostThreads + 1);
  const building = { threads, kernel: pick(["js", undefined]), mostRounds: pick([1, 3, undefined, undefined]) };
  const solving = { threads: threads || undefined, kernel: pick(["js", undefined]) };
  try {
    await compareAnswers(graph, graph.with({ hierarchy: await contract(graph, building) }), random, solving);
  } catch (error) {
    const place = `seed ${seed}, index ${number}, ${JSON.stringify({ building, solving })}`;
    throw new Error(`${error.name === "TimeoutError" ? "a hang" : error.message} at ${place}`, { cause: error });
  }
}

export async function soakIndexes(count, seed) {
  for (let number = 0; number < count; number++) await soakOneIndex(number, seed);
  return `${count} indexes of random graphs: the same answers as the plain search`;
}
