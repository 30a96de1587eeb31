import type { AbstractGraph, Attributes } from "graphology-types";
import { checkOptions, optionError } from "../errors/check.js";
import { type Graph, isGraph } from "../graph/graph.js";
import { fromGraphology, GRAPHOLOGY_OPTION_TYPES, type GraphologyOptions } from "../graph/graphology.js";
import type { NodeId } from "../graph/ids/node-ids.js";
import {
  SOLVE_OPTION_TYPES,
  SOLVER_OPTION_TYPES,
  type SolveOptions,
  type SolverOptions,
  solverSettings,
} from "./options.js";
import { queryOf } from "./query.js";
import type { SolveResult } from "./result/result.js";
import { Solver } from "./solver.js";

export type ShortestPathsOptions<
  Node extends Attributes = Attributes,
  Edge extends Attributes = Attributes,
> = GraphologyOptions<Node, Edge> & SolverOptions & SolveOptions;

/** One search from start to finish. For several searches on one graph, `createSolver` is much faster. */
export async function shortestPaths<Node extends Attributes = Attributes, Edge extends Attributes = Attributes>(
  graph: Graph | AbstractGraph<Node, Edge>,
  source: NodeId,
  options: ShortestPathsOptions<NoInfer<Node>, NoInfer<Edge>> = {},
): Promise<SolveResult> {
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
  const query = queryOf(ready, [source], { target, maxDistance, reverse, verify });
  const solver = await Solver.create(ready, solverSettings(ready, solverOptions));
  return solver.search(query, signal).finally(() => solver.close());
}
