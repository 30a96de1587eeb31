/** The arrays that follow a snapshot's header: as a graph has them, and as empty memory to read them into. */
import { inputError } from "../../errors/errors.js";
import { quote } from "../../errors/text.js";
import { allocateCsr, type Csr, csrBytes } from "../../graph/csr.js";
import type { EdgeIds } from "../../graph/edge-ids.js";
import type { Coordinates } from "../../graph/geometry.js";
import type { GraphParts } from "../../graph/graph.js";
import { IntegerIds } from "../../graph/ids/integer-ids.js";
import { type NodeIds, NumberedIds } from "../../graph/ids/node-ids.js";
import { isWellFormed, TextIds } from "../../graph/ids/text-ids.js";
import type { SnapshotExtras, SnapshotHeader } from "./layout.js";

/** What a snapshot keeps of a graph. */
export interface StoredParts extends Omit<GraphParts, "name"> {
  readonly edgeIds?: EdgeIds & { readonly names: TextIds };
}

export interface Section {
  readonly values: Int32Array | Float64Array | Uint8Array;
  /**
   * Whether the values `start` up to `end` make sense, given those before. A checksum only shows that a file is as it
   * was written; this keeps even a wrongly written one from the solver.
   */
  readonly isSound: (start: number, end: number) => boolean;
}

function rises(values: Int32Array, start: number, end: number): boolean {
  let signs = 0;
  for (let at = Math.max(start, 1); at < end; at++) signs |= values[at] | (values[at] - values[at - 1]);
  return signs >= 0;
}

function areNodes(values: Int32Array, start: number, end: number, lastNode: number): boolean {
  let signs = 0;
  for (let at = start; at < end; at++) signs |= values[at] | (lastNode - values[at]);
  return signs >= 0;
}

function areNodesWithWeights(values: Int32Array, start: number, end: number, lastNode: number): boolean {
  let signs = 0;
  for (let at = start; at < end; at += 2) signs |= values[at] | (lastNode - values[at]) | values[at + 1];
  return signs >= 0;
}

function areWeights(values: Float64Array, start: number, end: number): boolean {
  for (let at = start; at < end; at++) if (!(values[at] >= 0 && values[at] < Infinity)) return false;
  return true;
}

function areIntegerIds(values: Float64Array, start: number, end: number): boolean {
  for (let at = start; at < end; at++) {
    const value = values[at];
    if (!Number.isSafeInteger(value) || value < 0) return false;
    if ((at > 0 && value === values[0]) || (at > 1 && value <= values[at - 1])) return false;
  }
  return true;
}

function offsetSection(values: Int32Array, total: number): Section {
  const isSound = (start: number, end: number) =>
    values[0] === 0 && rises(values, start, end) && (end < values.length || values[end - 1] === total);
  return { values, isSound };
}

function arcSections({ head, weight, nodeCount }: Csr): Section[] {
  if (weight instanceof Int32Array) {
    return [{ values: head, isSound: (start, end) => areNodesWithWeights(head, start, end, nodeCount - 1) }];
  }
  return [
    { values: weight, isSound: (start, end) => areWeights(weight, start, end) },
    { values: head, isSound: (start, end) => areNodes(head, start, end, nodeCount - 1) },
  ];
}

function idSections(ids: NodeIds): Section[] {
  if (ids instanceof IntegerIds) {
    return [{ values: ids.values, isSound: (start, end) => areIntegerIds(ids.values, start, end) }];
  }
  if (!(ids instanceof TextIds)) return [];
  const { offsets, bytes } = ids.contents;
  return [offsetSection(offsets, bytes.length), { values: bytes, isSound: () => true }];
}

function edgeIdSections({ names, ofArc }: NonNullable<StoredParts["edgeIds"]>): Section[] {
  return [
    { values: ofArc, isSound: (start, end) => areNodes(ofArc, start, end, names.count - 1) },
    ...idSections(names),
  ];
}

function coordinateSections({ x, y }: Coordinates): Section[] {
  return [x, y].map((values) => ({ values, isSound: () => true }));
}

/** The first sections of every snapshot. They alone lie in shared memory. */
export function csrSections(csr: Csr): Section[] {
  return [offsetSection(csr.firstOut, csr.arcCount), ...arcSections(csr)];
}

export function sectionsOf({ csr, ids, edgeIds, coordinates }: StoredParts): Section[] {
  return [
    ...csrSections(csr),
    ...idSections(ids),
    ...(edgeIds ? edgeIdSections(edgeIds) : []),
    ...(coordinates ? coordinateSections(coordinates) : []),
  ];
}

/** Graphology's keys are strings until they are stored. */
function asText(graphName: string, names: EdgeIds["names"]): TextIds {
  if (names instanceof TextIds) return names;
  const text = new TextIds();
  for (let index = 0; index < names.count; index++) {
    const key = names.idAt(index);
    if (!isWellFormed(key)) throw inputError(graphName, undefined, `the edge key ${quote(key)} is not valid Unicode`);
    text.add(key);
  }
  return text;
}

export function storedPartsOf({ name, edgeIds, ...parts }: GraphParts): StoredParts {
  return { ...parts, edgeIds: edgeIds && { names: asText(name, edgeIds.names), ofArc: edgeIds.ofArc } };
}

function extrasOf({ zoneCount = 0, edgeIds, coordinates }: StoredParts): SnapshotExtras | undefined {
  if (zoneCount === 0 && !edgeIds && !coordinates) return undefined;
  const sizes = edgeIds && { count: edgeIds.names.count, bytes: edgeIds.names.contents.bytes.length };
  return { zoneCount, edgeIds: sizes, hasCoordinates: coordinates !== undefined };
}

export function headerOf(parts: StoredParts): SnapshotHeader {
  const { csr, ids } = parts;
  const { nodeCount, arcCount, weightType } = csr.memory;
  const sizes = { nodeCount, arcCount, weightType, extras: extrasOf(parts) };
  if (ids instanceof IntegerIds) return { ...sizes, idKind: `integer ${ids.type}s`, idDetail: 0 };
  if (ids instanceof TextIds) return { ...sizes, idKind: "text", idDetail: ids.contents.bytes.length };
  return { ...sizes, idKind: "numbered", idDetail: Number(ids.idAt(0)) };
}

const textBytes = (count: number, bytes: number): number => 4 * (count + 1) + bytes;

export function sectionBytes({ nodeCount, arcCount, weightType, idKind, idDetail, extras }: SnapshotHeader): number {
  const idBytes = idKind === "numbered" ? 0 : idKind === "text" ? textBytes(nodeCount, idDetail) : 8 * nodeCount;
  const edgeIdBytes = extras?.edgeIds ? 4 * arcCount + textBytes(extras.edgeIds.count, extras.edgeIds.bytes) : 0;
  const coordinateBytes = extras?.hasCoordinates ? 16 * nodeCount : 0;
  return csrBytes(nodeCount, arcCount, weightType) + idBytes + edgeIdBytes + coordinateBytes;
}

function allocateText(count: number, bytes: number): TextIds {
  const offsets = new Int32Array(count + 1);
  offsets[count] = bytes;
  return new TextIds(new Uint8Array(bytes), offsets);
}

function allocateIds({ nodeCount, idKind, idDetail }: SnapshotHeader): NodeIds {
  if (idKind === "numbered") return new NumberedIds(nodeCount, idDetail);
  if (idKind === "text") return allocateText(nodeCount, idDetail);
  return new IntegerIds(new Float64Array(nodeCount), idKind === "integer numbers" ? "number" : "string");
}

/** The parts of a graph of this size, for its sections to be read into. */
export function allocateParts(header: SnapshotHeader): StoredParts {
  const { nodeCount, arcCount, weightType } = header;
  const { zoneCount, edgeIds, hasCoordinates } = header.extras ?? {};
  return {
    csr: allocateCsr(nodeCount, arcCount, weightType),
    ids: allocateIds(header),
    zoneCount,
    edgeIds: edgeIds && { names: allocateText(edgeIds.count, edgeIds.bytes), ofArc: new Int32Array(arcCount) },
    coordinates: hasCoordinates
      ? { x: new Float64Array(nodeCount), y: new Float64Array(nodeCount), isDegrees: false }
      : undefined,
  };
}
