export { type ErrorCode, MqssspError } from "./errors/errors.js";
export { type GraphFormat, type LoadOptions, loadGraph } from "./formats/load.js";
export { type SaveOptions, saveGraph } from "./formats/save.js";
export { generateRhg, type RhgOptions } from "./generate/rhg.js";
export { type Edges, fromEdges } from "./graph/from-edges.js";
export type { Graph } from "./graph/graph.js";
export { fromGraphology, type GraphologyOptions, toGraphology } from "./graph/graphology.js";
export type { NodeId } from "./graph/ids/node-ids.js";
export { buildIndex, type IndexOptions } from "./hierarchy/build-index.js";
export type { Place } from "./places/location.js";
export type {
  MatrixOptions,
  QueueKind,
  SolveManyOptions,
  SolveOptions,
  SolverOptions,
  SourceQuery,
} from "./sssp/options.js";
export type { DistanceMatrix } from "./sssp/result/distance-matrix.js";
export type { SolveResult, SolveStats } from "./sssp/result/result.js";
export type { Route } from "./sssp/result/route.js";
export { type ShortestPathsOptions, shortestPaths } from "./sssp/shortest-paths.js";
export { createSolver, type Solver } from "./sssp/solver.js";
export type { Progress } from "./threads/progress.js";
