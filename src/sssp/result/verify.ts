import { MqssspError } from "../../errors/errors.js";
import { quote } from "../../errors/text.js";
import type { Graph } from "../../graph/graph.js";
import type { Query } from "../query.js";
import type { Distances } from "./distances.js";

/**
 * Proves the distances right, in time linear in what was reached and with none of the searches' code. Every reached
 * node has a path of tight arcs from a source, so no distance is too small, and no arc can be improved, so none is too
 * large. No path goes on from a zone that is not a source. Nodes beyond `bound` may be unreached. Each arc is
 * allowed the distances' tolerance.
 */
export function verifyDistances(
  graph: Graph,
  { sources, sourceDistances }: Pick<Query, "sources" | "sourceDistances">,
  distances: Distances,
  bound: number,
): void {
  const { firstOut, head, weight, arcShift } = graph.csr;
  const fail = (node: number, fault: string): never => {
    const claim = `node ${quote(graph.idAt(node))} has distance ${distances.at(node)}`;
    throw new MqssspError("VERIFICATION_FAILED", `verification failed on ${graph.name}: ${claim}, but ${fault}`);
  };
  const isProven = new Uint8Array(distances.values.length);
  const stack = new Int32Array(distances.values.length);
  let height = 0;
  for (const [place, source] of sources.entries()) {
    const start = sourceDistances?.[place] ?? 0;
    if (distances.at(source) > start && start <= bound) fail(source, "it is the source");
    if (distances.at(source) !== start) continue;
    isProven[distances.placeOf(source)] = 1;
    stack[height++] = source;
  }
  while (height > 0) {
    const tail = stack[--height];
    const distance = distances.at(tail);
    for (let arc = firstOut[tail]; arc < firstOut[tail + 1]; arc++) {
      const node = head[arc << arcShift];
      const offered = distance + weight[arc << arcShift];
      const claimed = distances.at(node);
      const isTight = claimed < Infinity && Math.abs(offered - claimed) <= distances.tolerance * claimed;
      if (!isTight && offered < claimed && offered <= bound)
        fail(node, `the arc from ${quote(graph.idAt(tail))} gives ${offered}`);
      if (!isTight || isProven[distances.placeOf(node)] === 1) continue;
      isProven[distances.placeOf(node)] = 1;
      if (node >= graph.zoneCount) stack[height++] = node;
    }
  }
  for (let place = 0; place < isProven.length; place++) {
    const node = distances.nodes ? distances.nodes[place] : place;
    if (isProven[place] === 0 && distances.at(node) !== Infinity) fail(node, "no path from the source is that long");
  }
}
