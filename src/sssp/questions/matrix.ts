/* The distances from each of many sources to each of many targets. */
import type { Graph } from "../../graph/graph.js";
import type { MatrixOptions } from "../options.js";
import { bestOffset, checkMaxDistance, type Endpoint, nodesOf, startsOf } from "../query.js";
import type { Scheduler } from "../scheduler.js";
import { collect } from "./collect.js";
import type { Strategy } from "./strategy.js";

/** Turning the graph round costs a search or two, and as much memory again. */
const SOURCES_PER_TARGET = 4;

/** Backward searches give columns, so rows have to wait. No more distances than these do: 64 MB. */
const MOST_WAITING = 2 ** 23;

export interface MatrixQuestion<End = Endpoint> {
  readonly sources: readonly End[];
  readonly targets: readonly End[];
  /** Whether the searches start at the targets. */
  readonly reverse: boolean;
}

const sourcesPerBlock = (targets: readonly unknown[]): number => Math.floor(MOST_WAITING / targets.length);

/** Whether far fewer searches are needed from the targets than from the sources. */
export function isBetterBackwards(sources: readonly unknown[], targets: readonly unknown[]): boolean {
  const served = Math.min(new Set(sources).size, sourcesPerBlock(targets));
  return served >= SOURCES_PER_TARGET * (new Set(targets).size + 1);
}

/** For each start, its distances to the ends. */
export async function* plainRows(
  scheduler: Scheduler,
  { sources: starts, targets: ends, reverse }: MatrixQuestion,
  options: MatrixOptions,
): AsyncGenerator<Float64Array> {
  const maxDistance = checkMaxDistance(options.maxDistance);
  const shared = { targets: nodesOf(ends), maxDistance, reverse, targetsOnly: true, verify: options.verify };
  const queries = starts.map((start) => ({ ...startsOf(start, maxDistance), ...shared }));
  for await (const result of scheduler.searchEach(queries, options)) {
    const distances = new Float64Array(ends.length);
    const distanceAt = (node: number): number => result.distanceAt(node);
    for (let column = 0; column < ends.length; column++) {
      const end = ends[column];
      distances[column] = typeof end === "number" ? distanceAt(end) : bestOffset(end, distanceAt, maxDistance).distance;
    }
    yield distances;
  }
}

/** How far from a limit two sums of one path can lie, if they add it up in opposite orders. */
function roundingMargin({ csr }: Graph, ends: readonly Endpoint[], limit: number): number {
  const isExact = csr.memory.weightType === "int32" && ends.every((end) => typeof end === "number");
  return isExact || limit === Infinity ? 0 : 2 * (csr.nodeCount + 2) * Number.EPSILON * limit;
}

/** A row with a distance within rounding of the limit is found forwards after all, so that it agrees with `solve`. */
async function* rowsFromColumns(
  strategy: Strategy,
  { sources, targets }: MatrixQuestion,
  options: MatrixOptions,
): AsyncGenerator<Float64Array> {
  const starts = [...new Set(targets)];
  const placeOf = new Map(starts.map((start, place) => [start, place]));
  const places = targets.map((target) => placeOf.get(target) as number);
  const blockSize = sourcesPerBlock(targets);
  const limit = checkMaxDistance(options.maxDistance);
  const margin = roundingMargin(strategy.scheduler.graph, [...sources, ...starts], limit);
  const widened = { ...options, maxDistance: limit + margin };
  const total = starts.length * Math.ceil(sources.length / blockSize);
  for (let first = 0, done = 0; first < sources.length; first += blockSize) {
    const block = sources.slice(first, first + blockSize);
    const columns: Float64Array[] = [];
    for await (const column of strategy.rows({ sources: starts, targets: block, reverse: true }, widened)) {
      columns.push(column);
      options.onProgress?.({ stage: "solving", done: ++done, total });
    }
    const isInDoubt = block.map(
      (_, row) => margin > 0 && columns.some((column) => Math.abs(column[row] - limit) <= 2 * margin),
    );
    const doubtful = block.filter((_, row) => isInDoubt[row]);
    const redone =
      doubtful.length > 0 ? await collect(strategy.rows({ sources: doubtful, targets, reverse: false }, options)) : [];
    for (let row = 0, next = 0; row < block.length; row++) {
      yield isInDoubt[row] ? redone[next++] : Float64Array.from(places, (place) => columns[place][row]);
    }
  }
}

/** For each source in turn, its distances to the targets. Each search stops once those that it is asked for are final. */
export async function* matrixRows(
  strategy: Strategy,
  question: MatrixQuestion,
  options: MatrixOptions,
): AsyncGenerator<Float64Array> {
  const { sources, targets, reverse } = question;
  if (targets.length === 0) return yield* sources.map(() => new Float64Array(0));
  if (reverse) return yield* rowsFromColumns(strategy, question, options);
  let done = 0;
  for await (const row of strategy.rows(question, options)) {
    options.onProgress?.({ stage: "solving", done: ++done, total: sources.length });
    yield row;
  }
}
