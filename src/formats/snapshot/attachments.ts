/* The optional parts of a version 3 snapshot. Each is a row here: a tag, and a few arrays that the header lists. */
import { coordinatesOf, WEIGHT_UNITS } from "../../graph/geometry.js";
import type { GraphParts } from "../../graph/graph.js";
import { areIndices, areOffsets } from "./checks.js";
import { allocateStoredHierarchy, restoreHierarchy, storeHierarchy } from "./hierarchy.js";
import type { ArrayEntry, StoredArray } from "./layout.js";

type Parts = Omit<GraphParts, "name">;

export interface Attachment {
  /** Four ASCII letters, which keep their meaning for ever. */
  readonly tag: string;
  /** Undefined if the graph has no such part. */
  store(parts: Parts): StoredArray[] | undefined;
  /** The memory to read the arrays into, where plain arrays will not do. Undefined if the entries make no sense. */
  allocate?(entries: readonly ArrayEntry[]): StoredArray[] | undefined;
  /** Gets the arrays once their checksum has matched. Undefined if no graph can have such values. */
  restore(arrays: readonly StoredArray[], parts: Parts): Partial<Parts> | undefined;
}

const SHAPES: Attachment = {
  tag: "SHAP",
  store: ({ shapes }) => shapes && [shapes.ofArc, shapes.firstBend, shapes.x, shapes.y, shapes.metres],
  restore([ofArc, firstBend, x, y, metres], { csr, coordinates }) {
    if (!(coordinates && ofArc instanceof Int32Array && firstBend instanceof Int32Array)) return undefined;
    if (!(x instanceof Float64Array && y instanceof Float64Array && metres instanceof Float64Array)) return undefined;
    const isSound =
      ofArc.length === csr.arcCount &&
      firstBend.length === metres.length + 1 &&
      x.length === y.length &&
      areIndices(ofArc, 0, ofArc.length, 2 * metres.length - 1) &&
      areOffsets(firstBend, 0, firstBend.length, x.length) &&
      !metres.some((length) => length < 0);
    return isSound ? { shapes: { ofArc, firstBend, x, y, metres } } : undefined;
  },
};

function parseFacts(text: StoredArray): Record<string, unknown> | undefined {
  try {
    return { ...JSON.parse(new TextDecoder().decode(text)) };
  } catch {
    return undefined;
  }
}

/** A JSON object of whatever the numbers do not show. */
const FACTS: Attachment = {
  tag: "FACT",
  store({ unit, credit, coordinates }) {
    const isProjected = coordinates && !coordinates.isDegrees && coordinatesOf(coordinates.x, coordinates.y).isDegrees;
    const text = JSON.stringify({
      unit,
      credit,
      isProjected: isProjected || undefined,
      isDrawing: coordinates?.isDrawing,
    });
    return text === "{}" ? undefined : [new TextEncoder().encode(text)];
  },
  restore([text], { coordinates }) {
    const facts = parseFacts(text);
    return (
      facts && {
        unit: WEIGHT_UNITS.find((unit) => unit === facts.unit),
        credit: typeof facts.credit === "string" ? facts.credit : undefined,
        coordinates: coordinates && {
          ...coordinates,
          ...(facts.isProjected === true && { isDegrees: false }),
          ...(facts.isDrawing === true && { isDrawing: true }),
        },
      }
    );
  },
};

const INDEX: Attachment = {
  tag: "INDX",
  store: ({ hierarchy }) => hierarchy && storeHierarchy(hierarchy),
  allocate: allocateStoredHierarchy,
  restore(arrays, { csr, zoneCount = 0 }) {
    const hierarchy = restoreHierarchy(arrays, csr.nodeCount + zoneCount);
    return hierarchy && { hierarchy };
  },
};

/** In the order in which they are written. */
export const ATTACHMENTS: readonly Attachment[] = [FACTS, SHAPES, INDEX];
