import { optionError } from "../../errors/check.js";
import { MqssspError } from "../../errors/errors.js";
import { option } from "../../errors/option-names.js";
import { quote } from "../../errors/text.js";
import { edgeIdAt } from "../../graph/edge-ids.js";
import type { Graph } from "../../graph/graph.js";
import type { NodeId } from "../../graph/ids/node-ids.js";
import type { QueueKind } from "../options.js";
import type { Query } from "../query.js";
import type { Distances } from "./distances.js";
import { NO_NODE, PathTree } from "./tree.js";
import { verifyDistances } from "./verify.js";

export interface SolveStats {
  readonly queue: QueueKind;
  /** The threads at work for this call. */
  readonly threads: number;
  /** The threads on this source: 1 where each thread had a source of its own. */
  readonly threadsPerSource: number;
  /** This and the next three are 0 where the queue kind has no such setting. */
  readonly queueFactor: number;
  readonly stickiness: number;
  readonly bufferSize: number;
  readonly mergeSize: number;
  /** Present for a k-LSM, whose k it is. */
  readonly relaxation?: number;
  readonly seed: number;
  /** Which build did the search. Only the bucket search has one in WebAssembly. */
  readonly kernel: "wasm" | "js";
  readonly distanceType: "int32" | "float64";
  /** The solver's one-off work: starting the threads and surveying the graph. */
  readonly prepareMs: number;
  /** From the search's turn on the threads until the distances were final, resetting the state included. */
  readonly solveMs: number;
  readonly reached: number;
  /** Entries popped and relaxed. */
  readonly extracted: number;
  /** Entries popped and skipped. */
  readonly stale: number;
  /** Nodes that a sweep settled without their being popped. */
  readonly swept: number;
  /** The largest finite distance. */
  readonly maxDistance: number;
  /** The sum of the finite distances: for whole weights exact, modulo 2^62. */
  readonly checksum: string;
  /** Present if the result was checked. */
  readonly verified?: true;
}

/**
 * The shortest paths from one source, or from the nearest of several. After a search in reverse, every distance and
 * path leads from the node that is asked about to the source. It owns its memory, and outlives the solver.
 */
export class SolveResult {
  /** The first, where there are several. */
  readonly source: NodeId;
  readonly target: NodeId | undefined;
  readonly stats: SolveStats;
  /** @internal As it was searched: turned round, after a search in reverse. */
  readonly graph: Graph;
  /** @internal */
  readonly query: Query;
  /** @internal The search looked no farther than this. Infinity if it ran to its end. */
  readonly bound: number;
  private readonly stored: Distances;
  private grown: PathTree | undefined;

  /** @internal */
  constructor(graph: Graph, query: Query, distances: Distances, stats: SolveStats) {
    const { sources, targets, maxDistance } = query;
    const farthest = targets.reduce((most, target) => Math.max(most, distances.at(target)), 0);
    this.source = graph.idAt(sources[0]);
    this.target = targets.length > 0 ? graph.idAt(targets[0]) : undefined;
    this.stats = stats;
    this.graph = graph;
    this.query = query;
    this.stored = distances;
    this.bound = targets.length > 0 ? Math.min(maxDistance, farthest) : maxDistance;
    if (query.verify) verifyDistances(graph, sources, distances, this.bound);
  }

  /** Infinity if there is no path, or none within `maxDistance`. */
  distanceTo(id: NodeId): number {
    return this.distanceAt(this.settledIndex(id));
  }

  /** The nodes of the path in the direction of travel, or null. The first path costs a pass over all that was reached. */
  pathTo(id: NodeId): NodeId[] | null {
    return this.routeAt(this.settledIndex(id))?.map((node) => this.graph.idAt(node)) ?? null;
  }

  /** The ids or the graphology keys of the edges along `pathTo(id)`. Of parallel edges, it names the lightest. */
  edgePathTo(id: NodeId): string[] | null {
    const { edgeIds, name } = this.graph;
    if (!edgeIds) {
      throw optionError(
        `${name} has no edge keys: they come from graphology, or from a table with ${option("edgeId")}`,
      );
    }
    return this.arcsAt(this.settledIndex(id))?.map((arc) => edgeIdAt(edgeIds, arc)) ?? null;
  }

  /** The neighbour of `id` on its path, or null for the source and where there is no path. */
  parentOf(id: NodeId): NodeId | null {
    return this.idOrNull(this.parentAt(this.settledIndex(id)));
  }

  /** The source that is nearest to `id`, or null if there is no path. A tie goes to the source that was listed first. */
  nearestTo(id: NodeId): NodeId | null {
    return this.idOrNull(this.nearestAt(this.settledIndex(id)));
  }

  /** A new array of all distances by `graph.indexOf`, with Infinity for every node that the search did not reach. */
  distances(): Float64Array {
    const distances = new Float64Array(this.stored.nodeCount);
    for (let node = 0; node < distances.length; node++) distances[node] = this.distanceAt(node);
    return distances;
  }

  /** @internal */
  distanceAt(node: number): number {
    return this.stored.at(node);
  }

  /** @internal */
  parentAt(node: number): number {
    return this.tree.parentOf(node);
  }

  /** @internal */
  nearestAt(node: number): number {
    return this.tree.rootOf(node);
  }

  /** @internal */
  routeAt(end: number): number[] | undefined {
    return this.distanceAt(end) === Infinity ? undefined : this.asTravelled(this.tree.branchOf(end));
  }

  /** @internal */
  arcsAt(end: number): number[] | undefined {
    if (this.distanceAt(end) === Infinity) return undefined;
    const heads = this.tree.branchOf(end).slice(0, -1);
    return this.asTravelled(heads.map((node) => this.tree.arcTo(node)));
  }

  /** @internal In rising order. Undefined where they are too many to be listed. */
  get reachedNodes(): Int32Array | undefined {
    return this.stored.nodes;
  }

  private get tree(): PathTree {
    this.grown ??= new PathTree(this.graph, this.stored, this.query.sources);
    return this.grown;
  }

  private asTravelled(towardsSource: number[]): number[] {
    return this.query.reverse ? towardsSource : towardsSource.reverse();
  }

  private idOrNull(node: number): NodeId | null {
    return node === NO_NODE ? null : this.graph.idAt(node);
  }

  /** Beyond a target nothing is known, and Infinity would claim that there is no path. */
  private settledIndex(id: NodeId): number {
    const node = this.graph.indexOf(id);
    if (this.distanceAt(node) < Infinity || this.bound === this.query.maxDistance) return node;
    throw new MqssspError(
      "UNKNOWN_NODE",
      `the search stopped at its target ${quote(this.target)} before it reached ${quote(id)}; solve without a target`,
    );
  }
}
