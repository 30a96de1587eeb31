/* The arcs of graphs that are made from another: turned round, with new weights, or with no way out of a zone. */
import { inputError } from "../errors/errors.js";
import { quote } from "../errors/text.js";
import { requireMemory } from "../threads/memory.js";
import { allocateCsr, type Csr, csrBytes, MAX_INT32_WEIGHT } from "./csr.js";
import { type EdgeIds, edgeIdAt } from "./edge-ids.js";
import type { Shapes } from "./geometry.js";
import type { NodeId, NodeIds } from "./ids/node-ids.js";
import { isWeight, weightFault } from "./weights.js";

/** Gives an arc's new weight, or Infinity to close it. `edgeId` is there if the graph has edge ids. */
export type WeightMapper = (from: NodeId, to: NodeId, weight: number, edgeId: string | undefined) => number;

interface Arcs {
  readonly csr: Csr;
  readonly edgeIds: EdgeIds | undefined;
  readonly shapes: Shapes | undefined;
}

interface NamedArcs extends Arcs {
  readonly name: string;
  readonly ids: NodeIds;
}

function requireRoomForCopy({ memory }: Csr, purpose: string, workingBytes = 0): void {
  requireMemory(2 * csrBytes(memory.nodeCount, memory.arcCount, memory.weightType) + workingBytes, purpose);
}

/** Room for the old arc behind each new one, if anything has to follow the arcs. */
const newOrigins = ({ edgeIds, shapes }: Arcs, arcCount: number): Int32Array | undefined =>
  edgeIds || shapes ? new Int32Array(arcCount) : undefined;

/** Gives each new arc the id and the shape of the old one. `turn` is 1 if it runs the other way. */
function inherit({ edgeIds, shapes }: Arcs, csr: Csr, origins: Int32Array | undefined, turn: 0 | 1): Arcs {
  return {
    csr,
    edgeIds: origins && edgeIds && { ...edgeIds, ofArc: origins.map((arc) => edgeIds.ofArc[arc]) },
    shapes: origins && shapes && { ...shapes, ofArc: origins.map((arc) => shapes.ofArc[arc] ^ turn) },
  };
}

/** @internal Every arc from its head to its tail. */
export function reverseArcs(graph: NamedArcs): Arcs {
  const { name, csr } = graph;
  requireRoomForCopy(csr, `${name} with its reverse`);
  const { nodeCount, arcCount, firstOut, head, weight, arcShift } = csr;
  const reversed = allocateCsr(nodeCount, arcCount, csr.memory.weightType);
  const { firstOut: firstIn, head: tails, weight: weights } = reversed;
  const origins = newOrigins(graph, arcCount);
  for (let arc = 0; arc < arcCount; arc++) firstIn[head[arc << arcShift]]++;
  for (let node = 1; node <= nodeCount; node++) firstIn[node] += firstIn[node - 1];
  // Each row is filled from its end, which leaves its offset at its start.
  for (let tail = nodeCount - 1; tail >= 0; tail--) {
    for (let arc = firstOut[tail + 1] - 1; arc >= firstOut[tail]; arc--) {
      const place = --firstIn[head[arc << arcShift]];
      tails[place << arcShift] = tail;
      weights[place << arcShift] = weight[arc << arcShift];
      if (origins) origins[place] = arc;
    }
  }
  return inherit(graph, reversed, origins, 1);
}

/** @internal The arcs out of the zones become loops, so no search passes through one. The weights stay as they are. */
export function closeZones({ name, csr, zoneCount }: NamedArcs & { readonly zoneCount: number }): Csr {
  if (zoneCount === 0) return csr;
  requireRoomForCopy(csr, `a search between the zones of ${name}`);
  const closed = allocateCsr(csr.nodeCount, csr.arcCount, csr.memory.weightType);
  const { firstOut, head, weight, arcShift } = closed;
  firstOut.set(csr.firstOut);
  head.set(csr.head);
  weight.set(csr.weight);
  for (let zone = 0; zone < zoneCount; zone++) {
    for (let arc = firstOut[zone]; arc < firstOut[zone + 1]; arc++) head[arc << arcShift] = zone;
  }
  return closed;
}

function askWeights({ name, csr, ids, edgeIds }: NamedArcs, weightOf: WeightMapper): Float64Array {
  const { nodeCount, arcCount, firstOut, head, weight, arcShift } = csr;
  const weights = new Float64Array(arcCount);
  for (let tail = 0; tail < nodeCount; tail++) {
    const from = ids.idAt(tail);
    for (let arc = firstOut[tail]; arc < firstOut[tail + 1]; arc++) {
      const to = ids.idAt(head[arc << arcShift]);
      const value = weightOf(from, to, weight[arc << arcShift], edgeIds && edgeIdAt(edgeIds, arc));
      if (value !== Infinity && !isWeight(value)) {
        const place = `the arc from ${quote(from)} to ${quote(to)}`;
        throw inputError(name, undefined, `${place}: ${weightFault(value)} (from the function given to withWeights)`);
      }
      // Adding 0 turns −0 into 0.
      weights[arc] = value + 0;
    }
  }
  return weights;
}

/** @internal With the weights that `weightOf` gives, and without the arcs that it closes. */
export function reweighArcs(graph: NamedArcs, weightOf: WeightMapper): Arcs {
  const { name, csr } = graph;
  requireRoomForCopy(csr, `${name} with new weights`, 12 * csr.arcCount);
  const weights = askWeights(graph, weightOf);
  let openCount = 0;
  let areSmallAndWhole = true;
  for (const value of weights) {
    if (value === Infinity) continue;
    openCount++;
    areSmallAndWhole &&= value <= MAX_INT32_WEIGHT && Number.isInteger(value);
  }
  const open = allocateCsr(csr.nodeCount, openCount, areSmallAndWhole ? "int32" : "float64");
  const origins = newOrigins(graph, openCount);
  for (let tail = 0, kept = 0; tail < csr.nodeCount; tail++) {
    for (let arc = csr.firstOut[tail]; arc < csr.firstOut[tail + 1]; arc++) {
      if (weights[arc] === Infinity) continue;
      open.head[kept << open.arcShift] = csr.head[arc << csr.arcShift];
      open.weight[kept << open.arcShift] = weights[arc];
      if (origins) origins[kept] = arc;
      kept++;
    }
    open.firstOut[tail + 1] = kept;
  }
  return inherit(graph, open, origins, 0);
}
