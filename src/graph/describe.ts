import { type Csr, csrBytes } from "./csr.js";
import type { EdgeIds } from "./edge-ids.js";
import type { Graph } from "./graph.js";
import { hierarchyBytes } from "./hierarchy.js";
import { IntegerIds } from "./ids/integer-ids.js";
import type { NodeId, NodeIds } from "./ids/node-ids.js";
import { TextIds } from "./ids/text-ids.js";

/** What has no value in a graph without arcs, or without nodes, is null. */
export interface GraphDescription {
  graph: string;
  nodes: number;
  arcs: number;
  /** The default source. */
  firstNode: NodeId | null;
  /** Whether every weight is a whole number. */
  integerWeights: boolean;
  minWeight: number | null;
  meanWeight: number | null;
  maxWeight: number | null;
  zeroWeightArcs: number;
  minOutDegree: number | null;
  meanOutDegree: number | null;
  maxOutDegree: number | null;
  maxInDegree: number | null;
  /** Nodes with no arc in or out. */
  isolatedNodes: number;
  loops: number;
  /** Arcs that have the same tail and head as an earlier one. */
  parallelArcs: number;
  /** The arcs, their offsets, the ids and any coordinates, shapes and index. A solver needs more. */
  memoryBytes: number;
}

function idBytes(ids: NodeIds | EdgeIds["names"]): number {
  if (ids instanceof IntegerIds) return ids.values.byteLength;
  return ids instanceof TextIds ? ids.contents.bytes.byteLength + ids.contents.offsets.byteLength : 0;
}

function extraBytes({ edgeIds, coordinates, shapes, hierarchy }: Graph): number {
  const arrays = [edgeIds?.ofArc, coordinates?.x, coordinates?.y, ...Object.values(shapes ?? {})];
  const others = (edgeIds ? idBytes(edgeIds.names) : 0) + (hierarchy ? hierarchyBytes(hierarchy) : 0);
  return arrays.reduce((sum, array) => sum + (array?.byteLength ?? 0), others);
}

function describeWeights({ weight, arcShift, arcCount }: Csr) {
  let [min, max, sum, zeroWeightArcs, integerWeights] = [Infinity, 0, 0, 0, true];
  for (let arc = 0; arc < arcCount; arc++) {
    const value = weight[arc << arcShift];
    if (value < min) min = value;
    if (value > max) max = value;
    if (value === 0) zeroWeightArcs++;
    if (!Number.isInteger(value)) integerWeights = false;
    sum += value;
  }
  const [minWeight, meanWeight, maxWeight] = [min, sum / arcCount, max].map((value) => (arcCount > 0 ? value : null));
  return { integerWeights, minWeight, meanWeight, maxWeight, zeroWeightArcs };
}

function describeArcs({ firstOut, head, arcShift, nodeCount }: Csr) {
  const inDegree = new Int32Array(nodeCount);
  // For each head, 1 + the last tail that led to it.
  const lastTail = new Int32Array(nodeCount);
  let loops = 0;
  let parallelArcs = 0;
  for (let tail = 0; tail < nodeCount; tail++) {
    for (let arc = firstOut[tail]; arc < firstOut[tail + 1]; arc++) {
      const to = head[arc << arcShift];
      if (to === tail) loops++;
      if (lastTail[to] === tail + 1) parallelArcs++;
      lastTail[to] = tail + 1;
      inDegree[to]++;
    }
  }
  return { inDegree, loops, parallelArcs };
}

function describeDegrees({ firstOut, nodeCount, arcCount }: Csr, inDegree: Int32Array) {
  let [minOut, maxOut, maxIn, isolatedNodes] = [arcCount, 0, 0, 0];
  for (let node = 0; node < nodeCount; node++) {
    const out = firstOut[node + 1] - firstOut[node];
    minOut = Math.min(minOut, out);
    maxOut = Math.max(maxOut, out);
    maxIn = Math.max(maxIn, inDegree[node]);
    if (out + inDegree[node] === 0) isolatedNodes++;
  }
  const degrees = [minOut, arcCount / nodeCount, maxOut, maxIn].map((value) => (nodeCount > 0 ? value : null));
  const [minOutDegree, meanOutDegree, maxOutDegree, maxInDegree] = degrees;
  return { minOutDegree, meanOutDegree, maxOutDegree, maxInDegree, isolatedNodes };
}

/** Takes time linear in the size of the graph. */
export function describeGraph(graph: Graph): GraphDescription {
  const { csr, nodeCount, arcCount } = graph;
  const { inDegree, loops, parallelArcs } = describeArcs(csr);
  return {
    graph: graph.name,
    nodes: nodeCount,
    arcs: arcCount,
    firstNode: nodeCount > 0 ? graph.idAt(0) : null,
    ...describeWeights(csr),
    ...describeDegrees(csr, inDegree),
    loops,
    parallelArcs,
    memoryBytes: csrBytes(nodeCount, arcCount, csr.memory.weightType) + idBytes(graph.ids) + extraBytes(graph),
  };
}
