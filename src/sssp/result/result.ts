import { optionError } from "../../errors/check.js";
import { MqssspError } from "../../errors/errors.js";
import { option } from "../../errors/option-names.js";
import { edgeIdAt } from "../../graph/edge-ids.js";
import type { Graph } from "../../graph/graph.js";
import type { NodeId } from "../../graph/ids/node-ids.js";
import type { Location, Place } from "../../places/location.js";
import { legsOf, type Trip } from "../../places/trip.js";
import type { StickyRule } from "../../queue/settings.js";
import type { QueueKind, SolverSettings } from "../options.js";
import type { Offset, Query } from "../query.js";
import type { Branches } from "../search/paths.js";
import { type Arrival, isPlace, nodeStop, quoteStop, SearchEnds, type Stop, type StopFinder } from "../stops.js";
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
  /** Present for a MultiQueue of heaps under another rule than `paper`. */
  readonly stickyRule?: StickyRule;
  readonly seed: number;
  /** Which build did the search. Only the bucket search has one in WebAssembly. */
  readonly kernel: "wasm" | "js";
  readonly distanceType: "int32" | "float64";
  /** The solver's one-off work: starting the threads and surveying the graph. */
  readonly prepareMs: number;
  /** From the search's turn on the threads until the distances were final, resetting the state included. */
  readonly solveMs: number;
  /** Present if the graph has an index: whether this search used it. */
  readonly indexed?: boolean;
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

type Setting =
  "queue" | "queueFactor" | "stickiness" | "bufferSize" | "mergeSize" | "relaxation" | "stickyRule" | "seed";

/** @internal In the order in which rows show them. */
export function statsOf(settings: SolverSettings, { verify }: Query, run: Omit<SolveStats, Setting>): SolveStats {
  const { queue, queueFactor, stickiness, bufferSize, mergeSize, relaxation, stickyRule, seed } = settings;
  const { threads, threadsPerSource, kernel, distanceType, prepareMs, indexed } = run;
  const { reached, maxDistance, checksum, extracted, stale, swept, solveMs } = run;
  // V8 takes microseconds for each field that is added to an object which starts with a spread, so none here does.
  return {
    queue,
    ...{ threads, threadsPerSource, queueFactor, stickiness, bufferSize, mergeSize },
    ...(relaxation !== undefined && { relaxation }),
    ...(stickyRule !== undefined && { stickyRule }),
    ...{ seed, kernel, distanceType, prepareMs },
    ...(indexed !== undefined && { indexed }),
    ...{ reached, maxDistance, checksum, extracted, stale, swept, solveMs },
    ...(verify && { verified: true }),
  };
}

/**
 * The shortest paths from one source, or from the nearest of several. After a search in reverse, every distance and
 * path leads from the node that is asked about to the source. It owns its memory, and outlives the solver.
 * `Given` is the type of the places that the search was given, if any. Any result can be asked about places.
 */
export class SolveResult<Given extends Place = never> {
  /** The first, where there are several. */
  readonly source!: NodeId | Given;
  readonly target: NodeId | Given | undefined;
  readonly stats: SolveStats;
  /** @internal As it was searched: turned round, after a search in reverse. */
  readonly graph: Graph;
  /** @internal */
  readonly query: Query;
  /** @internal The search looked no farther than this. Infinity if it ran to its end. */
  readonly bound: number;
  /** @internal */
  readonly stored: Distances;
  private readonly branches: Branches | undefined;
  private grown: PathTree | undefined;
  private named: SearchEnds | undefined;
  private findStops: StopFinder | undefined;

  /** @internal */
  constructor(graph: Graph, query: Query, distances: Distances, stats: SolveStats, branches?: Branches) {
    const { sources, targets, maxDistance } = query;
    const farthest = targets.reduce((most, target) => Math.max(most, distances.at(target)), 0);
    if (sources.length > 0) this.source = graph.idAt(sources[0]);
    this.target = targets.length > 0 ? graph.idAt(targets[0]) : undefined;
    this.stats = stats;
    this.graph = graph;
    this.query = query;
    this.stored = distances;
    this.branches = branches;
    this.bound = targets.length > 0 ? Math.min(maxDistance, farthest) : maxDistance;
    if (query.verify) verifyDistances(graph, query, distances, this.bound);
  }

  /** Infinity if there is no path, or none within `maxDistance`. */
  distanceTo(id: NodeId | Place): number {
    return isPlace(id) ? this.arrivalAt(this.locate(id)).distance : this.distanceAt(this.locate(id) as number);
  }

  /** The nodes of the path in the direction of travel, or null. The first path costs a pass over all that was reached. */
  pathTo(id: NodeId | Place): NodeId[] | null {
    const { nodes } = this.tripTo(this.locate(id));
    return nodes ? Array.from(nodes, (node) => this.graph.idAt(node)) : null;
  }

  /** The ids or the graphology keys of the edges along `pathTo(id)`. Of parallel edges, it names the lightest. */
  edgePathTo(id: NodeId | Place): string[] | null {
    const { graph } = this.ends;
    const { edgeIds } = graph;
    if (!edgeIds) {
      throw optionError(
        `the graph has no edge keys: they come from graphology, or from a table with ${option("edgeId")}`,
      );
    }
    const trip = this.tripTo(this.locate(id));
    return trip.nodes ? legsOf(graph, trip).map(({ arc }) => edgeIdAt(edgeIds, arc)) : null;
  }

  /** The neighbour of `id` on its path, or null for the source and where there is no path. */
  parentOf(id: NodeId | Place): NodeId | null {
    const location = this.locate(id);
    const node = typeof location === "number" ? this.parentAt(location) : (this.arrivalAt(location).node ?? NO_NODE);
    return node === NO_NODE ? null : this.graph.idAt(node);
  }

  /** The source that is nearest to `id`, or null if there is no path. A tie goes to the source that was listed first. */
  nearestTo(id: NodeId | Place): NodeId | Given | null {
    return (this.nearestStop(this.locate(id))?.label ?? null) as NodeId | Given | null;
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
    if (this.distanceAt(end) === Infinity) return undefined;
    const found = this.branches?.get(end);
    return this.asTravelled(found ? Array.from(found) : this.tree.branchOf(end));
  }

  /** @internal The place in `ends.sources` of a node's nearest, or −1. */
  sourceAt(node: number): number {
    if (this.distanceAt(node) === Infinity) return -1;
    return this.ends.sources.length === 1 ? 0 : this.ends.sourceAt(this.nearestAt(node));
  }

  /** @internal */
  arrivalAt(location: Location): Arrival {
    const arrivals = this.ends.arrivalsAt(location, (node) => this.distanceAt(node));
    const least = arrivals.reduce((shortest, { distance }) => Math.min(shortest, distance), Infinity);
    if (least === Infinity || least > this.query.maxDistance) return { distance: Infinity };
    const shortest = arrivals.filter(({ distance }) => distance === least);
    return shortest.sort((one, other) => this.sourceOf(one) - this.sourceOf(other))[0];
  }

  /** @internal */
  nearestStop(location: Location): Stop | undefined {
    return this.ends.sources[this.sourceOf(this.arrivalAt(location))];
  }

  /** @internal In the direction of travel. */
  tripTo(location: Location): Trip {
    const { distance, node } = this.arrivalAt(location);
    const source = this.nearestStop(location)?.location ?? null;
    const [from, to] = this.query.reverse ? [location, source] : [source, location];
    return {
      from,
      to,
      distance,
      nodes: distance === Infinity ? undefined : node === undefined ? [] : this.routeAt(node),
    };
  }

  /** @internal Tells the result what its caller calls the ends of the search, and how to find other places. */
  between(ends: SearchEnds, findStops?: StopFinder): this {
    this.named = ends;
    this.findStops = findStops;
    return Object.assign(this, { source: ends.sources[0].label, target: ends.targets.at(0)?.label });
  }

  /** @internal */
  get ends(): SearchEnds {
    const { graph, query } = this;
    this.named ??= new SearchEnds(
      graph,
      query.sources.map((node) => nodeStop(graph, node)),
    );
    return this.named;
  }

  /** @internal In rising order. Undefined where they are too many to be listed. */
  get reachedNodes(): Int32Array | undefined {
    return this.stored.nodes;
  }

  /** @internal A source that starts with a distance may be reached sooner from another, and is then no root. */
  get roots(): number[] {
    const { sources, sourceDistances } = this.query;
    return sources.filter((source, place) => this.distanceAt(source) === (sourceDistances?.[place] ?? 0));
  }

  private get tree(): PathTree {
    this.grown ??= new PathTree(this.graph, this.stored, this.roots);
    return this.grown;
  }

  private asTravelled(towardsSource: number[]): number[] {
    return this.query.reverse ? towardsSource : towardsSource.reverse();
  }

  private sourceOf({ node, source }: Arrival): number {
    return node === undefined ? (source ?? -1) : this.sourceAt(node);
  }

  /** Beyond a target nothing is known, and Infinity would claim that there is no path. */
  private locate(id: NodeId | Place): Location {
    const location =
      isPlace(id) && this.findStops ? this.findStops("target", [id])[0].location : this.graph.indexOf(id as NodeId);
    if (this.bound === this.query.maxDistance) return location;
    const mayBeShorter = ({ node, distance }: Offset): boolean =>
      this.distanceAt(node) === Infinity && this.bound + distance < this.arrivalAt(location).distance;
    if (!this.ends.linksTo(location).some(mayBeShorter)) return location;
    const [target, beyond] = [this.target as NodeId | Place, id].map(quoteStop);
    throw new MqssspError(
      "UNKNOWN_NODE",
      `the search stopped at its target ${target} before it reached ${beyond}; solve without a target`,
    );
  }
}
