/* Copies the distances out of a workspace, in time and memory that follow the nodes touched. */
import { type KeyArray, newKeys } from "../../threads/arena.js";
import { copyArray } from "../../threads/memory.js";
import type { Query } from "../query.js";
import { Distances, unreachedIn } from "../result/distances.js";
import type { Workspace } from "./workspace.js";

/** If fewer of the nodes were reached, only they are listed. */
const SPARSE_SHARE = 1 / 16;

function copyAll({ distances, memory }: Workspace): KeyArray {
  const copy = newKeys(memory.distanceType, distances.length);
  copyArray(distances, copy);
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
  tolerance = 0,
): Distances {
  const targetsOnly = query.targetsOnly && !query.verify;
  const { distances, memory } = workspace;
  if (!targetsOnly && reached >= SPARSE_SHARE * distances.length)
    return new Distances(distances.length, copyAll(workspace), undefined, tolerance);
  const isReached = (node: number): boolean => distances[node] !== unreachedIn(distances);
  const nodes = targetsOnly
    ? Int32Array.from(new Set(query.targets)).filter(isReached).sort()
    : listReached(workspace, reached);
  const values = newKeys(memory.distanceType, nodes.length);
  for (let place = 0; place < nodes.length; place++) values[place] = distances[nodes[place]];
  return new Distances(distances.length, values, nodes, tolerance);
}
