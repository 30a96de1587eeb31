import { TextIds } from "../../../graph/ids/text-ids.js";
import { checkGraphSize } from "../../../graph/size.js";
import { allocateShared } from "../../../threads/memory.js";
import type { WaySpeeds } from "./rules.js";

/** For each mention of a node: its id twice, its index, and its row among the `RoadNodes`. */
const BYTES_PER_MENTION = 2 * 8 + 4 + 18;

/** Roads one after the other, each as:  | id | forward speed | backward speed | count of nodes | their ids … | */
export type RoadBatch = Float64Array;
const [ID, FORWARD_SPEED, BACKWARD_SPEED, NODE_COUNT, NODES] = [0, 1, 2, 3, 4];

export function appendRoad(
  batch: { push(value: number): unknown },
  id: number,
  speeds: WaySpeeds,
  nodes: ArrayLike<number>,
  count = nodes.length,
): void {
  for (const field of [id, speeds[0], speeds[1], count]) batch.push(field);
  for (let at = 0; at < count; at++) batch.push(nodes[at]);
}

function forEachRoad(batches: readonly RoadBatch[], visit: (batch: RoadBatch, at: number) => void): void {
  for (const batch of batches) {
    for (let at = 0; at < batch.length; at += NODES + batch[at + NODE_COUNT]) visit(batch, at);
  }
}

/** Puts the roads into arrays, with the ids of the nodes that each mentions. */
export function listRoads(name: string, batches: readonly RoadBatch[]) {
  let roadCount = 0;
  forEachRoad(batches, () => roadCount++);
  const most = batches.reduce((sum, batch) => sum + batch.length, 0) - NODES * roadCount;
  checkGraphSize(name, roadCount, most, BYTES_PER_MENTION * most);
  const names = new TextIds();
  const firstPoint = new Int32Array(roadCount + 1);
  const speeds = new Float64Array(2 * roadCount);
  const mentions = new Float64Array(allocateShared(8 * most));
  let count = 0;
  forEachRoad(batches, (batch, at) => {
    const road = names.count;
    // Extracts that overlap, and some queries, list a way twice.
    if (names.add(String(batch[at + ID])) < road) return;
    speeds[2 * road] = batch[at + FORWARD_SPEED];
    speeds[2 * road + 1] = batch[at + BACKWARD_SPEED];
    for (let node = at + NODES; node < at + NODES + batch[at + NODE_COUNT]; node++) {
      if (node === at + NODES || batch[node] !== batch[node - 1]) mentions[count++] = batch[node];
    }
    firstPoint[road + 1] = count;
  });
  const repeated = roadCount - names.count;
  return {
    names,
    firstPoint: firstPoint.subarray(0, names.count + 1),
    speeds,
    mentions: mentions.subarray(0, count),
    repeated,
  };
}
