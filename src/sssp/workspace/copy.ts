/* Copies the distances out of a workspace, in time and memory that follow the nodes touched. */
import { type KeyArray, newKeys } from "../../threads/arena.js";
import type { Query } from "../query.js";
import { Distances, unreachedIn } from "../result/distances.js";
import type { Workspace } from "./workspace.js";

/** If fewer of the nodes were reached, only they are listed. */
const SPARSE_SHARE = 1 / 16;

const COPY_LENGTH = 2 ** 22;

/** A typed array reads shared memory one word at a time; a `Buffer` that is filled from it copies in bulk. */
function copyAll({ distances, memory }: Workspace): KeyArray {
  const copy = newKeys(memory.distanceType, distances.length);
  const bytesOf = ({ buffer, byteOffset, byteLength }: KeyArray): Buffer => Buffer.from(buffer, byteOffset, byteLength);
  for (let at = 0; at < copy.length; at += COPY_LENGTH) {
    bytesOf(copy.subarray(at, at + COPY_LENGTH)).fill(bytesOf(distances.subarray(at, at + COPY_LENGTH)));
  }
  return copy;
}

function listReached(workspace: Workspace, reached: number): Int32Array {
  const nodes = new Int32Array(reached);
  let count = 0;
  workspace.forEachReached((node) => {
    nodes[count++] = node;
  });
  return nodes;
}

export function copyDistances(
  workspace: Workspace,
  query: Pick<Query, "targets" | "targetsOnly" | "verify">,
  reached: number,
): Distances {
  const targetsOnly = query.targetsOnly && !query.verify;
  const { distances, memory } = workspace;
  if (!targetsOnly && reached >= SPARSE_SHARE * distances.length)
    return new Distances(distances.length, copyAll(workspace));
  const isReached = (node: number): boolean => distances[node] !== unreachedIn(distances);
  const nodes = targetsOnly
    ? Int32Array.from(new Set(query.targets)).filter(isReached).sort()
    : listReached(workspace, reached);
  const values = newKeys(memory.distanceType, nodes.length);
  for (let place = 0; place < nodes.length; place++) values[place] = distances[nodes[place]];
  return new Distances(distances.length, values, nodes);
}
