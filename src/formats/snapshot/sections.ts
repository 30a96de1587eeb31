/** The arrays that follow a snapshot's header: as a graph has them, and as empty memory to read them into. */
import { inputError } from "../../errors/errors.js";
import { quote } from "../../errors/text.js";
import { allocateCsr, type Csr, csrBytes } from "../../graph/csr.js";
import type { EdgeIds } from "../../graph/edge-ids.js";
import { coordinatesOf } from "../../graph/geometry.js";
import type { GraphParts } from "../../graph/graph.js";
import { IntegerIds } from "../../graph/ids/integer-ids.js";
import { type NodeIds, NumberedIds } from "../../graph/ids/node-ids.js";
import { isWellFormed, TextIds } from "../../graph/ids/text-ids.js";
import { ATTACHMENTS } from "./attachments.js";
import { areIndices, areIntegerIds, areNodesWithWeights, areOffsets, areWeights } from "./checks.js";
import {
  ARRAY_TYPES,
  type ArrayEntry,
  type SnapshotExtras,
  type SnapshotHeader,
  type StoredArray,
  unsoundError,
} from "./layout.js";

/** What a snapshot keeps of a graph. */
export interface StoredParts extends Omit<GraphParts, "name"> {
  readonly edgeIds?: EdgeIds & { readonly names: TextIds };
  /** The arrays of each attachment, by its tag. */
  readonly attached: ReadonlyMap<string, readonly StoredArray[]>;
}

export interface Section {
  readonly values: StoredArray;
  /**
   * Whether the values `start` up to `end` make sense, given those before. A checksum only shows that a file is as it
   * was written; this keeps even a wrongly written one from the solver.
   */
  readonly isSound: (start: number, end: number) => boolean;
}

function offsetSection(values: Int32Array, total: number): Section {
  return { values, isSound: (start, end) => areOffsets(values, start, end, total) };
}

function arcSections({ head, weight, nodeCount }: Csr): Section[] {
  if (weight instanceof Int32Array) {
    return [{ values: head, isSound: (start, end) => areNodesWithWeights(head, start, end, nodeCount - 1) }];
  }
  return [
    { values: weight, isSound: (start, end) => areWeights(weight, start, end) },
    { values: head, isSound: (start, end) => areIndices(head, start, end, nodeCount - 1) },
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
    { values: ofArc, isSound: (start, end) => areIndices(ofArc, start, end, names.count - 1) },
    ...idSections(names),
  ];
}

/** The first sections of every snapshot. They alone lie in shared memory. */
export function csrSections(csr: Csr): Section[] {
  return [offsetSection(csr.firstOut, csr.arcCount), ...arcSections(csr)];
}

export function sectionsOf({ csr, ids, edgeIds, coordinates, attached }: StoredParts): Section[] {
  // Any coordinates make sense, and an attachment is checked as a whole.
  const unchecked = [...(coordinates ? [coordinates.x, coordinates.y] : []), ...[...attached.values()].flat()];
  return [
    ...csrSections(csr),
    ...idSections(ids),
    ...(edgeIds ? edgeIdSections(edgeIds) : []),
    ...unchecked.map((values) => ({ values, isSound: () => true })),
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

export function storedPartsOf(graph: GraphParts): StoredParts {
  const { name, edgeIds, ...parts } = graph;
  const attached = new Map<string, StoredArray[]>();
  for (const { tag, store } of ATTACHMENTS) {
    const arrays = store(graph);
    if (arrays) attached.set(tag, arrays);
  }
  return { ...parts, attached, edgeIds: edgeIds && { names: asText(name, edgeIds.names), ofArc: edgeIds.ofArc } };
}

function extrasOf({ zoneCount = 0, edgeIds, coordinates, attached }: StoredParts): SnapshotExtras | undefined {
  if (zoneCount === 0 && !edgeIds && !coordinates && attached.size === 0) return undefined;
  const sizes = edgeIds && { count: edgeIds.names.count, bytes: edgeIds.names.contents.bytes.length };
  const arrays = [...attached].flatMap(([tag, all]) =>
    all.map(({ BYTES_PER_ELEMENT, length }) => ({ tag, width: BYTES_PER_ELEMENT as ArrayEntry["width"], length })),
  );
  return { zoneCount, edgeIds: sizes, hasCoordinates: coordinates !== undefined, arrays };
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
  const attachedBytes = extras?.arrays.reduce((sum, { width, length }) => sum + width * length, 0) ?? 0;
  return csrBytes(nodeCount, arcCount, weightType) + idBytes + edgeIdBytes + coordinateBytes + attachedBytes;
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

function allocateAttached(name: string, entries: readonly ArrayEntry[]): StoredParts["attached"] {
  const attached = new Map<string, StoredArray[]>();
  for (const tag of new Set(entries.map((entry) => entry.tag))) {
    const attachment = ATTACHMENTS.find((each) => each.tag === tag);
    if (!attachment) {
      throw inputError(
        name,
        undefined,
        `the snapshot has a part ${quote(tag)} that this release does not know; upgrade`,
      );
    }
    const own = entries.filter((entry) => entry.tag === tag);
    const arrays = attachment.allocate
      ? attachment.allocate(own)
      : own.map(({ width, length }) => new ARRAY_TYPES[width](length));
    if (!arrays) throw unsoundError(name);
    attached.set(tag, arrays);
  }
  return attached;
}

/** The parts of a graph of this size, for its sections to be read into. */
export function allocateParts(name: string, header: SnapshotHeader): StoredParts {
  const { nodeCount, arcCount, weightType } = header;
  const { zoneCount, edgeIds, hasCoordinates, arrays = [] } = header.extras ?? {};
  return {
    csr: allocateCsr(nodeCount, arcCount, weightType),
    ids: allocateIds(header),
    attached: allocateAttached(name, arrays),
    zoneCount,
    edgeIds: edgeIds && { names: allocateText(edgeIds.count, edgeIds.bytes), ofArc: new Int32Array(arcCount) },
    coordinates: hasCoordinates
      ? { x: new Float64Array(nodeCount), y: new Float64Array(nodeCount), isDegrees: false }
      : undefined,
  };
}

/** The parts of the graph, once all its sections have been read. */
export function restoreParts(name: string, { attached, coordinates, ...stored }: StoredParts): GraphParts {
  let parts: GraphParts = { ...stored, name, coordinates: coordinates && coordinatesOf(coordinates.x, coordinates.y) };
  for (const { tag, restore } of ATTACHMENTS) {
    const arrays = attached.get(tag);
    const restored = arrays ? restore(arrays, parts) : {};
    if (!restored) throw unsoundError(name);
    parts = { ...parts, ...restored };
  }
  return parts;
}
