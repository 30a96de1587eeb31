import { requireMemory } from "../threads/memory.js";
import type { Csr } from "./csr.js";

/** The strongly connected parts of a graph: within each, every node has a way to every other. */
export interface Parts {
  /** By node. */
  readonly partOf: Int32Array;
  /** The number of nodes in each part. */
  readonly sizes: Int32Array;
}

/**
 * Tarjan's depth-first search, without recursion and with Pearce's single mark for each node. The mark is 0 before the
 * visit, then the earliest visit that the node is known to lead back to, and at last `DONE` less the number of its part.
 */
export function strongParts({ nodeCount, firstOut, head, arcShift }: Csr): Parts {
  requireMemory(16 * nodeCount, "finding the connected parts");
  const DONE = 2 ** 31 - 1;
  const marks = new Int32Array(nodeCount);
  // The search's path grows from the start of `stack`, and the nodes that wait for their part from its end.
  const stack = new Int32Array(nodeCount);
  const nextArcs = new Int32Array(nodeCount);
  const leadsBack = new Uint8Array(nodeCount);
  let [depth, waiting, visits, partCount] = [0, nodeCount, 0, 0];
  for (let start = 0; start < nodeCount; start++) {
    if (marks[start] !== 0) continue;
    marks[start] = ++visits;
    stack[0] = start;
    nextArcs[0] = firstOut[start];
    for (depth = 0; depth >= 0; ) {
      const node = stack[depth];
      const end = firstOut[node + 1];
      let arc = nextArcs[depth];
      for (; arc < end; arc++) {
        const mark = marks[head[arc << arcShift]];
        if (mark === 0) break;
        if (mark >= marks[node]) continue;
        marks[node] = mark;
        leadsBack[node] = 1;
      }
      if (arc < end) {
        // The arc is looked at again on the way back, when its head has its mark.
        nextArcs[depth++] = arc;
        const next = head[arc << arcShift];
        marks[next] = ++visits;
        stack[depth] = next;
        nextArcs[depth] = firstOut[next];
        continue;
      }
      depth--;
      if (leadsBack[node]) stack[--waiting] = node;
      else {
        while (waiting < nodeCount && marks[stack[waiting]] >= marks[node]) marks[stack[waiting++]] = DONE - partCount;
        marks[node] = DONE - partCount++;
      }
    }
  }
  const sizes = new Int32Array(partCount);
  for (let node = 0; node < nodeCount; node++) {
    marks[node] = DONE - marks[node];
    sizes[marks[node]]++;
  }
  return { partOf: marks, sizes };
}
