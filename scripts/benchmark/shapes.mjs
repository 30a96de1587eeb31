// Graphs that hurt bucket queues and relaxed queues. Each shape calls `add(tail, head, weight)` for its arcs, with
// nodes from 0 and node 0 as the source. `size` is about its nodes, or its arcs if it is dense. It returns the nodes.
import { ArcList } from "../../dist/graph/construction/arc-list.js";
import { buildCsr } from "../../dist/graph/construction/builder.js";
import { Graph } from "../../dist/graph/graph.js";
import { NumberedIds } from "../../dist/graph/ids/node-ids.js";
import { Random } from "../../dist/random/random.js";

const CLOSED = 2 ** 31 - 1;
/** Most arcs of a trap are this heavy, so that the first bucket width hides the light ones that matter. */
const HEAVY = 1_000_000;

const ordinary = (random) => 1 + random.below(1000);
const nineOrders = (random) => Math.round(10 ** (9 * random.fraction()));

/** Calls `add` for both arcs of an edge. */
export const bothWays = (add) => (a, b, weight) => {
  add(a, b, weight);
  add(b, a, weight);
};

function grid(weightOf) {
  return (size, add) => {
    const side = Math.round(Math.sqrt(size));
    const random = new Random(1);
    const join = (a, b) => bothWays(add)(a, b, weightOf(random));
    for (let node = 0; node < side * side; node++) {
      if ((node + 1) % side > 0) join(node, node + 1);
      if (node + side < side * side) join(node, node + side);
    }
    return side * side;
  };
}

function path(size, add) {
  const random = new Random(1);
  for (let node = 1; node < size; node++) add(node - 1, node, ordinary(random));
  return size;
}

/** One node at a time, but with enough useless arcs to look like a batch's worth of work. */
function fatPath(size, add) {
  const length = Math.floor(size / 4);
  for (let node = 1; node < length; node++) {
    add(node - 1, node, 800);
    for (let back = 1; back <= Math.min(node, 48); back++) add(node, node - back, 1);
  }
  return length;
}

function star(size, add) {
  const random = new Random(1);
  for (let leaf = 1; leaf < 2 * size; leaf++) {
    bothWays(add)(0, leaf, 1 + random.below(HEAVY));
  }
  return 2 * size;
}

function randomOverNineOrders(size, add) {
  const random = new Random(1);
  for (let arc = 0; arc < 4 * size; arc++) add(arc >> 2, random.below(size), nineOrders(random));
  return size;
}

/** Heavy arcs back to the source, which no search has a use for. */
function addBallast(size, each, add) {
  for (let arc = 0; arc < each * size; arc++) add(arc % size, 0, HEAVY);
  return size;
}

/** Each step along a chain finds a shorter way to a hub, and so to all of the hub's leaves. */
function improvingHub(size, add) {
  const hub = Math.floor(size / 100);
  for (let node = 0; node < hub; node++) {
    if (node + 1 < hub) add(node, node + 1, 1);
    add(node, hub, 2 * (hub - node));
  }
  for (let leaf = hub + 1; leaf < size; leaf++) add(hub, leaf, 1);
  return addBallast(size, 2, add);
}

/** A dense part that repeats nothing comes first. It must not excuse the repeats of a sparse part behind it. */
function cliqueThenHub(size, add) {
  const clique = Math.round(2 * Math.sqrt(size));
  const hub = 2 * clique;
  for (let arc = 0; arc < clique * clique; arc++) add(Math.floor(arc / clique), arc % clique, HEAVY);
  add(1, clique, 3 * HEAVY);
  for (let node = clique; node < hub; node++) {
    add(node, node + 1, 1);
    if (node % 20 === 0) add(node, hub, 2 * (hub - node));
  }
  for (let leaf = hub + 1; leaf < hub + clique; leaf += 2) {
    add(hub, leaf, 1);
    add(leaf, leaf + 1, 3 * HEAVY);
  }
  return hub + clique + 2;
}

/** A tree is searched to its end, again and again, before the next shorter way to its root turns up. */
function lateCorrections(size, add) {
  const [corrections, delay] = [8, 40];
  const root = corrections * delay;
  for (let node = 0; node < root; node++) {
    if (node + 1 < root) add(node, node + 1, 1);
    if (node % delay === 0) add(node, root, 2 * (root - node));
  }
  for (let child = 1; root + child < size; child++) add(root + ((child - 1) >> 1), root + child, 1);
  return addBallast(size, 2, add);
}

/** A chain that the source also reaches directly, at twice the cost: every correction runs down the whole chain. */
function misleadingShortcuts(size, add) {
  for (let node = size - 1; node > 0; node--) {
    add(0, node, 2 * node);
    if (node + 1 < size) add(node, node + 1, 1);
  }
  return addBallast(size, 3, add);
}

/** Direct arcs, each beaten by a detour, with savings that halve: a wrong order tries every combination of them. */
function nestedDetours(size, add) {
  const steps = Math.floor(size / 2);
  for (let step = 0; step < steps; step++) {
    const saving = 2 ** (11 - (step % 12));
    add(2 * step, 2 * step + 2, saving + 2);
    add(2 * step, 2 * step + 1, 1);
    add(2 * step + 1, 2 * step + 2, 1);
  }
  return addBallast(2 * steps + 1, 2, add);
}

/** The fewer the hops, the longer the path: breadth-first order is the worst possible. */
function convexJumps(size, add) {
  for (let node = 0; node < size; node++) {
    for (const jump of [512, 64, 8, 1]) if (node + jump < size) add(node, node + jump, Math.round(jump ** 1.2));
  }
  return addBallast(size, 5, add);
}

/** What a sweep is made for: each of the nodes `first` up to `end` is joined to two of a few hubs among them. */
function addHubs(first, end, join) {
  const random = new Random(1);
  const hubs = 2 + Math.floor((end - first) / 2000);
  for (let node = first + 1; node < end; node++) {
    for (const hub of node < first + hubs ? [0] : [random.below(hubs), random.below(hubs)]) {
      join(first + hub, node, HEAVY + random.below(HEAVY / 2));
    }
  }
  return end;
}

/** Every node has an arc that weighs nothing, so a sweep could declare none final. */
function hubsAndZeros(size, add) {
  for (let node = 1; node < size; node += 2) bothWays(add)(node - 1, node, 0);
  return addHubs(0, size, bothWays(add));
}

/** Most nodes are final early, so a sweep starts. The rest is a chain whose distances it gets all wrong. */
function hubsThenShortcuts(size, add) {
  const [join, chain] = [bothWays(add), Math.floor(0.8 * size)];
  for (let node = size - 1; node >= chain; node--) {
    join(0, node, 4 * HEAVY + 2 * (node - chain));
    if (node + 1 < size) join(node, node + 1, 1);
  }
  addHubs(0, chain, join);
  return size;
}

/** A sweep starts on the near hubs, and must pull at every node of a far part that nothing has reached yet. */
function hubsBehindABridge(size, add) {
  const [join, far] = [bothWays(add), Math.floor(0.8 * size)];
  addHubs(0, far, join);
  join(far - 1, size - 1, 100 * HEAVY);
  return addHubs(far, size, join);
}

/** One arc has no reverse, and is the only short way to its head: a sweep would miss it. */
function hubsWithOneWay(size, add) {
  bothWays(add)(0, size - 1, 9 * HEAVY);
  add(size - 2, size - 1, 1);
  addHubs(0, size - 1, bothWays(add));
  return size;
}

/** The hub is at the far end of a narrow band, so a sweep is in question at thousands of thin levels. */
function bandThenHub(size, add) {
  const [join, across, hub] = [bothWays(add), 70, Math.floor(0.5 * size)];
  for (let node = 1; node < hub; node++) {
    if (node % across > 0) join(node - 1, node, 1);
    if (node >= across) join(node - across, node, 1);
  }
  for (let leaf = hub - 1; leaf < size; leaf++) if (leaf !== hub) join(hub, leaf, 1);
  return size;
}

export const SHAPES = {
  path,
  "path with 48 arcs a node": fatPath,
  star,
  "unit grid": grid(() => 1),
  "grid, weights 1 to 1e9": grid(nineOrders),
  "random, weights 1 to 1e9": randomOverNineOrders,
  "grid with closed roads": grid((random) => (random.below(1000) === 0 ? CLOSED : ordinary(random))),
  "improving hub": improvingHub,
  "clique, then a hub": cliqueThenHub,
  "late corrections": lateCorrections,
  "misleading shortcuts": misleadingShortcuts,
  "nested detours": nestedDetours,
  "convex jumps": convexJumps,
  "hubs and zero weights": hubsAndZeros,
  "hubs, then misleading shortcuts": hubsThenShortcuts,
  "hubs behind a bridge": hubsBehindABridge,
  "hubs and a one-way arc": hubsWithOneWay,
  "a band, then a hub": bandThenHub,
};

/** Builds the graph of a shape, or of any function like one. Its ids count from 1. */
export function buildShape(name, shape, size) {
  const arcs = new ArcList(name);
  const nodeCount = shape(size, (tail, head, weight) => arcs.add(tail, head, weight));
  return new Graph({ name, csr: buildCsr(arcs, nodeCount), ids: new NumberedIds(nodeCount) });
}
