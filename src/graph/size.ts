import { totalmem } from "node:os";
import { MqssspError } from "../errors/errors.js";
import { MAX_ARCS, MAX_NODES } from "../errors/limits.js";
import { counted, formatCount } from "../errors/text.js";
import { requireMemory } from "../threads/memory.js";
import { csrBytes } from "./csr.js";

/**
 * A search fills 8 bytes a node at the least, for a distance and its copy in the result. It sets aside up to 32 and
 * leaves the rest untouched, which counts only if it is more than the whole machine has.
 */
export const leastSearchBytes = (nodeCount: number): number => (32 * nodeCount > totalmem() ? 32 : 8) * nodeCount;

/** Refuses a graph past the limits or the memory at hand. `place` is a file's name, perhaps with a line. */
export function checkGraphSize(place: string, nodeCount: number, arcCount: number, workingBytes = 0): void {
  const size = `a graph of ${counted(nodeCount, "node")} and ${counted(arcCount, "arc")}`;
  if (nodeCount > MAX_NODES || arcCount > MAX_ARCS) {
    const limit = nodeCount > MAX_NODES ? `${formatCount(MAX_NODES)} nodes` : `${formatCount(MAX_ARCS)} arcs`;
    throw new MqssspError("LIMIT_EXCEEDED", `${place}: ${size} is past the limit of ${limit}`);
  }
  requireMemory(csrBytes(nodeCount, arcCount, "int32") + workingBytes, `${place}: ${size}`);
}

/** The same for arcs that are still coming in, and take `listedBytes` each until they are sorted. */
export function checkArcsFit(name: string, arcCount: number, listedBytes: number): void {
  if (arcCount > MAX_ARCS) {
    throw new MqssspError("LIMIT_EXCEEDED", `${name}: the graph is past the limit of ${formatCount(MAX_ARCS)} arcs`);
  }
  const bytes = csrBytes(0, arcCount, "int32") + listedBytes * arcCount;
  requireMemory(bytes, `${name}: reading more than ${formatCount(arcCount)} arcs`);
}
