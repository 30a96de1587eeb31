/// <reference lib="esnext.disposable" />
import { DirectedGraph } from "graphology";
import {
  buildIndex,
  createSolver,
  type DistanceMatrix,
  type Edges,
  type ErrorCode,
  fromEdges,
  fromGraphology,
  type Graph,
  type GraphFormat,
  type GraphologyOptions,
  generateRhg,
  type IndexOptions,
  type LoadOptions,
  loadGraph,
  type MatrixOptions,
  MqssspError,
  type NodeId,
  type Place,
  type Progress,
  type QueueKind,
  type RhgOptions,
  type Route,
  type SaveOptions,
  type ShortestPathsOptions,
  type SolveManyOptions,
  type SolveOptions,
  type SolveResult,
  type Solver,
  type SolverOptions,
  type SolveStats,
  type SourceQuery,
  saveGraph,
  shortestPaths,
  toGraphology,
} from "multiqueue-sssp";
import { expectEqual, expectNone, type RefusingUndefined } from "./expect.mjs";

const { signal } = new AbortController();
const stages: Progress["stage"][] = [];
const generating: RhgOptions = { nodes: 4096, degree: 8, threads: 2, onProgress: ({ stage }) => stages.push(stage) };
const generated: Graph = await generateRhg(generating);
expectEqual(stages.length > 0, true);

const format: GraphFormat = "dimacs";
const saving: SaveOptions = { format, comment: "a generated graph" };
const loading: LoadOptions = { format, signal };
await saveGraph(generated, "saved.gr.gz", saving);
const graph = await loadGraph("saved.gr.gz", loading);
expectEqual([graph.nodeCount, graph.arcCount], [4096, generated.arcCount]);
expectEqual([graph.name, graph.hasNode(0), graph.idAt(graph.indexOf(7))], ["saved.gr.gz", false, 7]);

const queue: QueueKind = "sequential";
const { checksum }: SolveStats = (await shortestPaths(graph, 1, { queue })).stats;
const settings: SolverOptions = { threads: 2, queueFactor: 2, seed: 7 };
const solver: Solver = await createSolver(graph, settings);
const solving: SolveOptions = { verify: true, signal };
const result: SolveResult = await solver.solve(1, solving);
expectEqual([result.stats.threads, result.stats.checksum], [2, checksum]);

const queries: SourceQuery[] = [2, { source: 3, target: 4 }];
const across: SolveManyOptions = { parallel: "across" };
const answered: (NodeId | undefined)[] = [];
for await (const { source, target } of solver.solveMany(queries, across)) answered.push(source, target);
expectEqual(answered, [2, undefined, 3, 4]);

await solver.close();
const codeOf = (error: unknown): ErrorCode | undefined => (error instanceof MqssspError ? error.code : undefined);
expectEqual(await solver.solve(1).catch(codeOf), "CLOSED");

type Town = { inhabitants?: number };
type Road = { minutes: number };
const roads = new DirectedGraph<Town, Road>();
roads.mergeEdgeWithKey("A6", "Paris", "Lyon", { minutes: 270 });
roads.mergeEdgeWithKey("A7", "Lyon", "Marseille", { minutes: 190 });
const byName: ShortestPathsOptions<Town, Road> = { getEdgeWeight: "minutes" };
const trip = await shortestPaths(roads, "Paris", byName);
expectEqual([trip.distanceTo("Marseille"), ...trip.distances()], [460, 0, 270, 460]);
expectEqual(trip.pathTo("Marseille"), ["Paris", "Lyon", "Marseille"]);
expectEqual(trip.edgePathTo("Marseille"), ["A6", "A7"]);
expectEqual(trip.parentOf("Marseille"), "Lyon");

const inSeconds: GraphologyOptions<Town, Road> = { getEdgeWeight: (_edge, { minutes }) => 60 * minutes };
expectEqual(toGraphology(fromGraphology(roads, inSeconds)).getEdgeAttribute("A6", "weight"), 16_200);

const edges: Edges = { from: Int32Array.of(1, 2, 1), to: [2, 3, 3], weight: Float64Array.of(1, 2, 7) };
const diverted = await createSolver(
  fromEdges(edges).withWeights((from, _to, weight) => (from === 2 ? Infinity : weight)),
);
const limited: MatrixOptions = { maxDistance: 10, verify: true };
const table: DistanceMatrix = await diverted.matrix([1, 2], [3], limited);
expectEqual([table.distance(1, 3), ...table.values], [7, 7, Infinity]);
expectEqual((await diverted.nearest([3, 2], { reverse: true })).nearestTo(1), 2);
await diverted.close();

{
  await using server = await createSolver(fromEdges(edges), { threads: undefined });
  const way: Route = await server.route(1, 3, { signal: undefined });
  expectEqual([way.distance, way.path], [3, [1, 2, 3]]);
  await server.close({ drain: true });
}

const [west, east]: Place[] = [9.51, 9.529].map((lon) => ({ lon, lat: 47.139 }));
const town = await createSolver(await loadGraph("sample.osm"));
expectEqual(Math.round((await town.route(west, east)).distance), 117);
await town.close();

const indexing: IndexOptions = { threads: 2, signal };
const quick = await createSolver(await buildIndex(fromEdges(edges), indexing), { index: true });
expectEqual([(await quick.route(1, 3)).path, (await quick.solve(1)).stats.indexed], [[1, 2, 3], true]);
await quick.close();

type AllOptions = LoadOptions &
  IndexOptions &
  SaveOptions &
  RhgOptions &
  Edges &
  ShortestPathsOptions &
  SolveManyOptions &
  MatrixOptions;
expectNone<RefusingUndefined<AllOptions>>();

console.log(checksum);
