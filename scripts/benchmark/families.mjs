// The families of graphs that shortest-path benchmarks commonly use. Each is seeded, and is named FAMILY:WEIGHTS.
import { Random } from "../../dist/random/random.js";
import { bothWays, buildShape } from "./shapes.mjs";

const WEIGHTS = {
  uniform: (random) => 1 + random.below(255),
  wide: (random) => 1 + random.below(100_000),
  exponential: (random) => Math.ceil(-10_000 * Math.log(1 - random.fraction())),
  unit: () => 1,
};

const randomPairs =
  (each, nodesFor = Number) =>
  (size, link, random) => {
    const nodes = Math.round(nodesFor(size));
    for (let left = Math.round(each * nodes); left > 0; left--) link(random.below(nodes), random.below(nodes));
    return nodes;
  };

/** Each bit of a pair's ends falls in a quadrant with the chances of Graph500. Then all nodes but 0 are shuffled. */
const kronecker = (each) => (size, link, random) => {
  const bits = Math.round(Math.log2(size));
  const places = new Int32Array(2 ** bits);
  for (let node = 1; node < places.length; node++) {
    const other = 1 + random.below(node);
    places[node] = places[other];
    places[other] = node;
  }
  for (let left = each * places.length; left > 0; left--) {
    let [tail, head] = [0, 0];
    for (let bit = 0; bit < bits; bit++) {
      const percent = random.below(100);
      if (percent >= 76) tail |= 1 << bit;
      if (percent >= 95 || (percent >= 57 && percent < 76)) head |= 1 << bit;
    }
    if (tail !== head) link(places[tail], places[head]);
  }
  return places.length;
};

const mesh = (dimensions) => (size, link) => {
  const side = Math.round((2 * size) ** (1 / dimensions));
  const nodes = side ** dimensions;
  for (let node = 0; node < nodes; node++) {
    for (let step = 1; step < nodes; step *= side) if ((Math.floor(node / step) + 1) % side) link(node, node + step);
  }
  return nodes;
};

function complete(size, link) {
  const nodes = 4 * Math.round(Math.sqrt(size));
  for (let node = 1; node < nodes; node++) for (let other = 0; other < node; other++) link(node, other);
  return nodes;
}

/** Watts and Strogatz: a ring of near neighbours, in which one link in ten leads anywhere instead. */
function smallWorld(size, link, random) {
  for (let node = 0; node < size; node++) {
    for (let step = 1; step <= 5; step++) link(node, random.below(10) ? (node + step) % size : random.below(size));
  }
  return size;
}

/** Barabási and Albert: each new node links to ends of earlier links, and so prefers nodes that have many. */
function preferential(size, link, random) {
  const ends = new Int32Array(16 * size);
  for (let node = 1, count = 1; node < size; node++) {
    for (let made = 0, earlier = count; made < 8; made++) {
      const other = ends[random.below(earlier)];
      link(node, other);
      ends[count++] = node;
      ends[count++] = other;
    }
  }
  return size;
}

const oneWay = (links) => ({ links, isDirected: true });

export const FAMILIES = {
  random: { links: randomPairs(16) },
  "random-directed": oneWay(randomPairs(16)),
  sparse: { links: randomPairs(2, (size) => 2 * size) },
  "sparse-directed": oneWay(randomPairs(4, (size) => 2 * size)),
  dense: { links: randomPairs(256, (size) => size / 32) },
  "dense-directed": oneWay(randomPairs(512, (size) => size / 32)),
  complete: { links: complete },
  kronecker: { links: kronecker(16) },
  "kronecker-directed": oneWay(kronecker(24)),
  preferential: { links: preferential },
  "small-world": { links: smallWorld },
  square: { links: mesh(2) },
  cube: { links: mesh(3) },
};

/** Undefined if the name is not a family's. `size` is about the number of nodes, unless the family is dense. */
export function buildFamily(name, size = 2 ** 20) {
  const [family, weights] = name.split(":");
  if (!Object.hasOwn(FAMILIES, family) || !Object.hasOwn(WEIGHTS, weights)) return undefined;
  const { links, isDirected } = FAMILIES[family];
  const random = new Random(1);
  const shape = (_size, add) => {
    const join = isDirected ? add : bothWays(add);
    return links(size, (tail, head) => join(tail, head, WEIGHTS[weights](random)), random);
  };
  return buildShape(name, shape, size);
}
