// The graphs and the sources of the benchmarks.
import { existsSync } from "node:fs";
import { basename, join } from "node:path";
import { parseRhgSpec } from "../../dist/generate/rhg-spec.js";
import { generateRhg, loadGraph, saveGraph } from "../../dist/index.js";
import { Random } from "../../dist/random/random.js";
import { buildFamily } from "./families.mjs";
import { buildShape } from "./shapes.mjs";

const SHUFFLED = "shuffled:";

/** A copy in which the node `index` becomes `placeOf(index)`, and a weight becomes `weightOf(weight)`. */
export function copyOf({ name, csr }, placeOf, weightOf) {
  const { nodeCount, firstOut, head, weight, arcShift } = csr;
  const shape = (size, add) => {
    for (let tail = 0; tail < nodeCount; tail++) {
      for (let arc = firstOut[tail]; arc < firstOut[tail + 1]; arc++) {
        add(placeOf(tail), placeOf(head[arc << arcShift]), weightOf(weight[arc << arcShift]));
      }
    }
    return size;
  };
  return buildShape(name, shape, nodeCount);
}

function shuffled(graph) {
  const random = new Random(1);
  const places = new Int32Array(graph.nodeCount);
  for (let node = 0; node < places.length; node++) {
    const other = random.below(node + 1);
    places[node] = places[other];
    places[other] = node;
  }
  return copyOf(graph, (node) => places[node], Number);
}

async function build(name) {
  if (name.startsWith(SHUFFLED)) return shuffled(await build(name.slice(SHUFFLED.length)));
  const request = parseRhgSpec(name);
  return request ? generateRhg(request) : (buildFamily(name) ?? loadGraph(name));
}

/** The graph by way of a snapshot in `folder`, whose path less its ending is `stem`. One that is there is used. */
export async function openGraph(name, folder) {
  const stem = join(folder, basename(name).replace(/\W/g, "-"));
  if (!existsSync(`${stem}.mqg`)) await saveGraph(await build(name), `${stem}.mqg`);
  return { graph: await loadGraph(`${stem}.mqg`), stem };
}

/** The indices of the first node, which in a generated graph is the largest hub, and of two random ones. */
export function sourcesOf({ csr: { nodeCount, firstOut } }) {
  const random = new Random(2021);
  const sources = [0];
  while (sources.length < 3) {
    const node = random.below(nodeCount);
    // A node with few arcs may be in a tiny component, where there would be nothing to measure.
    if (firstOut[node + 1] - firstOut[node] >= 3) sources.push(node);
  }
  return sources;
}
