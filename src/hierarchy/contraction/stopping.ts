/* When contraction stops paying, and whether what it has done by then is of use. Only counts decide, never times. */

/** Of a working graph. Each edge is counted at both ends. */
export interface Extent {
  readonly nodeCount: number;
  readonly edgeCount: number;
}

/** About what a search of the graph costs. */
const searchCost = ({ nodeCount, edgeCount }: Extent): number => 4 * nodeCount + edgeCount;

/** The edges that the witness searches may scan, for each unit of the first graph's cost and in any case. */
const WORK_PER_COST = 256;
const FREE_WORK = 2 ** 26;
/** A round scans about this many times the ways of two arcs. It is not begun if it would take such a share of the work. */
const SCANS_PER_WAY = 6;
const LARGEST_ROUND = 1 / 4;
const LEAST_GAIN = 0.005;
const MOST_ROUNDS = 4096;

/** A route needs no other thread only if no core is left. So a small rest is contracted even at a loss. */
const SMALL_REST = { share: 1 / 32, cost: 2 ** 12, moreWork: 4 };

/** With a larger core, the sweep would cost more than it saves, except on a graph where neither takes any time. */
const LARGEST_CORE = { share: 1 / 3, cost: 2 ** 17 };

/** `extents` has the working graph before the first round and after each. */
export function isWorthAnotherRound(extents: readonly Extent[], work: number): boolean {
  const [first, before, now] = [extents[0], extents.at(-2), extents[extents.length - 1]];
  if (now.nodeCount === 0 || now.nodeCount === before?.nodeCount || extents.length > MOST_ROUNDS) return false;
  const isSmall = searchCost(now) <= Math.max(SMALL_REST.cost, SMALL_REST.share * searchCost(first));
  if (!isSmall && before && searchCost(now) > (1 - LEAST_GAIN) * searchCost(before)) return false;
  const budget = FREE_WORK + WORK_PER_COST * searchCost(first) * (isSmall ? SMALL_REST.moreWork : 1);
  const expected = (SCANS_PER_WAY * now.edgeCount ** 2) / now.nodeCount;
  return expected <= LARGEST_ROUND * budget && work + expected <= budget;
}

export function hasPaid(extents: readonly Extent[]): boolean {
  const core = searchCost(extents[extents.length - 1]);
  return core <= Math.max(LARGEST_CORE.cost, LARGEST_CORE.share * searchCost(extents[0]));
}
