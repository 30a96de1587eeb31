import type { AbstractGraph, Attributes } from "graphology-types";
import { checkOptions, optionError } from "../errors/check.js";
import { type Graph, isGraph } from "../graph/graph.js";
import { fromGraphology, GRAPHOLOGY_OPTION_TYPES, type GraphologyOptions } from "../graph/graphology.js";
import type { NodeId } from "../graph/ids/node-ids.js";
import type { Place } from "../places/location.js";
import {
  SOLVE_OPTION_TYPES,
  SOLVER_OPTION_TYPES,
  type SolveOptions,
  type SolverOptions,
  solverSettings,
} from "./options.js";
import type { SolveResult } from "./result/result.js";
import { type PlacesAmong, Solver } from "./solver.js";

export type ShortestPathsOptions<
  Node extends Attributes = Attributes,
  Edge extends Attributes = Attributes,
  Target extends NodeId | Place = NodeId,
> = GraphologyOptions<Node, Edge> & SolverOptions & SolveOptions<Target>;

/** One search from start to finish. For several searches on one graph, `createSolver` is much faster. */
export async function shortestPaths<
  Node extends Attributes = Attributes,
  Edge extends Attributes = Attributes,
  Source extends NodeId | Place = NodeId,
  Target extends NodeId | Place = NodeId,
>(
  graph: Graph | AbstractGraph<Node, Edge>,
  source: Source,
  options: ShortestPathsOptions<NoInfer<Node>, NoInfer<Edge>, Target> = {},
): Promise<SolveResult<PlacesAmong<Source | Target>>> {
  checkOptions(options, {
    ...SOLVER_OPTION_TYPES,
    ...SOLVE_OPTION_TYPES,
    ...GRAPHOLOGY_OPTION_TYPES,
  });
  const { getEdgeWeight, target, maxDistance, reverse, verify, signal, ...solverOptions } = options;
  if (isGraph(graph) && getEdgeWeight !== undefined) {
    throw optionError("getEdgeWeight is for a graphology graph; this one has its weights already");
  }
  const ready = isGraph(graph) ? graph : fromGraphology(graph, { getEdgeWeight });
  const solver = await Solver.create(ready, solverSettings(ready, solverOptions));
  return solver.solve(source, { target, maxDistance, reverse, verify, signal }).finally(() => solver.close());
}
