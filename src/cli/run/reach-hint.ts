import { formatCount } from "../../errors/text.js";
import type { Csr } from "../../graph/csr.js";
import type { Graph } from "../../graph/graph.js";

/** How many nodes the arcs connect to the sources if their directions are ignored, by union-find. */
function countConnected({ nodeCount, firstOut, head, arcShift }: Csr, sources: readonly number[]): number {
  const parent = new Int32Array(nodeCount).map((_, node) => node);
  const rootOf = (start: number): number => {
    let node = start;
    for (; parent[node] !== node; node = parent[node]) parent[node] = parent[parent[node]];
    return node;
  };
  for (let tail = 0; tail < nodeCount; tail++) {
    for (let arc = firstOut[tail]; arc < firstOut[tail + 1]; arc++)
      parent[rootOf(head[arc << arcShift])] = rootOf(tail);
  }
  for (const source of sources) parent[rootOf(source)] = rootOf(sources[0]);
  const root = rootOf(sources[0]);
  return parent.reduce((count, _, node) => count + Number(rootOf(node) === root), 0);
}

/** A table that lists each street once, or gives its directions in unknown words, leaves most nodes out of reach. */
export function reachHint(graph: Graph, sources: readonly number[], reached: number): string | undefined {
  const connected = sources.length > 0 ? countConnected(graph.csr, sources) : 0;
  if (reached === 0 || 3 * reached > connected) return undefined;
  const counts = `the search reached ${formatCount(reached)} of the ${formatCount(connected)} nodes that the rows connect`;
  return `${graph.name}: ${counts}; if rows also lead back, give --undirected, --reverse-weight, or --direction with --direction-values`;
}
