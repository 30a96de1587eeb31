import { allocateCsr, type Csr } from "../../graph/csr.js";
import { arraysOf, coreSizeOf, coreStartOf, type Hierarchy } from "../../graph/hierarchy.js";
import { UNREACHED } from "../result/distances.js";

/** The core as a graph, whose nodes are its ranks counted from 0, and then nodes without arcs up to `nodeCount`. */
export function coreArcs(hierarchy: Hierarchy, reverse: boolean, nodeCount = coreSizeOf(hierarchy)): Csr {
  const { firstEdge, upper, weight } = arraysOf(hierarchy);
  const { keyType, edgeCount, isDirected } = hierarchy;
  const start = coreStartOf(hierarchy);
  const weights = weight.subarray(reverse && isDirected ? edgeCount : 0);
  let arcCount = 0;
  for (let edge = firstEdge[start]; edge < edgeCount; edge++) if (weights[edge] !== UNREACHED[keyType]) arcCount++;
  const core = allocateCsr(nodeCount, arcCount, keyType);
  for (let rank = start, arc = 0; rank < hierarchy.nodeCount; rank++) {
    for (let edge = firstEdge[rank]; edge < firstEdge[rank + 1]; edge++) {
      if (weights[edge] === UNREACHED[keyType]) continue;
      core.head[arc << core.arcShift] = upper[edge] - start;
      core.weight[arc++ << core.arcShift] = weights[edge];
    }
    core.firstOut[rank - start + 1] = arc;
  }
  if (arcCount > 0) core.firstOut.fill(arcCount, coreSizeOf(hierarchy));
  return core;
}
