import { buildShape } from "../benchmark/shapes.mjs";

const MOST_EDGES = 36_000;

const WEIGHTS = [
  () => 1,
  (random) => random.below(3),
  (random) => random.below(1000),
  (random) => random.below(2 ** 31 - 1),
  (random) => random.fraction(),
  (random) => 1000 + random.below(500),
  (random) => 1 + random.fraction() / 2,
  (random) => Math.round(10 ** (9 * random.fraction())),
];

/** Bellman and Ford's method, which has nothing in common with the solver. */
export function expectedDistances(nodeCount, arcs, source) {
  const distances = new Float64Array(nodeCount).fill(Infinity);
  distances[source] = 0;
  for (let hasChanged = true; hasChanged; ) {
    hasChanged = false;
    for (const { tail, head, weight } of arcs) {
      if (distances[tail] + weight >= distances[head]) continue;
      distances[head] = distances[tail] + weight;
      hasChanged = true;
    }
  }
  return distances;
}

/** Each gives the ends of the arcs, and says whether every arc gets a reverse. */
const FAMILIES = {
  uniform: (random, nodeCount) => [random.below(nodeCount), random.below(nodeCount), false],
  symmetric: (random, nodeCount) => [random.below(nodeCount), random.below(nodeCount), true],
  /** Symmetric and with hubs, so that it may be swept. */
  social: (random, nodeCount) => [Math.floor(nodeCount * random.fraction() ** 6), random.below(nodeCount), true],
  /** Most arcs join nearby numbers, as on a road map. */
  local(random, nodeCount) {
    const tail = random.below(nodeCount);
    return [tail, (tail + 1 + random.below(random.below(50) === 0 ? nodeCount : 40)) % nodeCount, true];
  },
};

/** A graph with loops, parallel arcs and unreachable parts. Some have a hub whose arcs are too many for one batch. */
export function randomGraph(random) {
  const pick = (list) => list[random.below(list.length)];
  const nodeCount = 1 + random.below(pick([10, 100, 1000, 3000, 6000]));
  const [weightOf, endsOf] = [pick(WEIGHTS), pick(Object.values(FAMILIES))];
  const hubArcs = random.below(5) === 0 ? 10_000 : 0;
  // Many arcs a node bring a horizon.
  const edges = random.below(Math.min(MOST_EDGES, pick([6, 6, 40]) * nodeCount));
  const arcs = [];
  for (let left = hubArcs + edges; left > 0; left--) {
    const [end, head, hasReverse] = endsOf(random, nodeCount);
    const arc = { tail: left <= hubArcs ? 0 : end, head, weight: weightOf(random) };
    arcs.push(arc);
    if (hasReverse) arcs.push({ ...arc, tail: head, head: arc.tail });
  }
  const shape = (size, add) => {
    for (const { tail, head, weight } of arcs) add(tail, head, weight);
    return size;
  };
  return { graph: buildShape("random", shape, nodeCount), nodeCount, arcs };
}
