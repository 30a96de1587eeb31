/* What both spellings of OpenStreetMap share: the roads are picked first, and then the nodes that they need. */
import { checkChoice } from "../../../errors/check.js";
import { inputError } from "../../../errors/errors.js";
import { option } from "../../../errors/option-names.js";
import { formatCount } from "../../../errors/text.js";
import { OSM_CREDIT } from "../../../graph/geometry.js";
import type { Graph } from "../../../graph/graph.js";
import { IntegerIds } from "../../../graph/ids/integer-ids.js";
import type { NodeIds } from "../../../graph/ids/node-ids.js";
import { TextIds } from "../../../graph/ids/text-ids.js";
import { checkGraphSize } from "../../../graph/size.js";
import type { ReadOptions } from "../../read-options.js";
import { GAP, joinLines } from "../network.js";
import { PROFILES, type ProfileName } from "./profiles.js";
import { RoadNodes } from "./road-nodes.js";
import type { WaySpeeds } from "./rules.js";

/** One metre a second, in km/h. */
const KMH_PER_METRE_A_SECOND = 3.6;
/** For each mention of a node: its id twice, its index, and its row among the `RoadNodes`. */
const BYTES_PER_MENTION = 2 * 8 + 4 + 18;

/** Roads one after the other, each as:  | id | forward speed | backward speed | count of nodes | their ids … | */
export type RoadBatch = Float64Array;
const [ID, FORWARD_SPEED, BACKWARD_SPEED, NODE_COUNT, NODES] = [0, 1, 2, 3, 4];

export function appendRoad(batch: number[], id: number, speeds: WaySpeeds, nodes: readonly number[]): void {
  batch.push(id, speeds[0], speeds[1], nodes.length);
  for (const node of nodes) batch.push(node);
}

function forEachRoad(batches: readonly RoadBatch[], visit: (batch: RoadBatch, at: number) => void): void {
  for (const batch of batches) {
    for (let at = 0; at < batch.length; at += NODES + batch[at + NODE_COUNT]) visit(batch, at);
  }
}

export interface MapChoices {
  readonly profile: ProfileName;
  readonly weight: "time" | "length";
}

export function mapChoices({ profile = "car", weight = "time" }: ReadOptions): MapChoices {
  return {
    profile: checkChoice(option("profile"), profile, Object.keys(PROFILES) as ProfileName[]),
    weight: checkChoice(`${option("weight")} of a map`, weight, ["time", "length"]),
  };
}

/** What the pass over the ways and relations has found. */
export interface Roads {
  /** It is emptied, to free its memory. */
  readonly batches: RoadBatch[];
  readonly restrictions: number;
  /** The pass over the nodes. */
  placeNodes(nodes: RoadNodes): Promise<void> | void;
}

function listNodes(name: string, batches: readonly RoadBatch[]) {
  let roadCount = 0;
  forEachRoad(batches, () => roadCount++);
  const mentions = batches.reduce((sum, batch) => sum + batch.length, 0) - NODES * roadCount;
  checkGraphSize(name, roadCount, mentions, BYTES_PER_MENTION * mentions);
  const ids = new Float64Array(mentions);
  let count = 0;
  forEachRoad(batches, (batch, at) => {
    for (let node = 0; node < batch[at + NODE_COUNT]; node++) ids[count++] = batch[at + NODES + node];
  });
  return { roadCount, mentions, nodes: RoadNodes.of(ids) };
}

/** Turns the ids of each road's nodes into indices, with a gap for one that is missing or closed. */
function traceRoads(batches: readonly RoadBatch[], { roadCount, mentions, nodes }: ReturnType<typeof listNodes>) {
  const { isPlaced, isClosed } = nodes.arrays;
  const names = new TextIds();
  const firstPoint = new Int32Array(roadCount + 1);
  const points = new Int32Array(mentions);
  const speeds = new Float64Array(2 * roadCount);
  let [count, cutRoads] = [0, 0];
  forEachRoad(batches, (batch, at) => {
    const road = names.count;
    // Extracts that overlap, and some queries, list a way twice.
    if (names.add(String(batch[at + ID])) < road) return;
    speeds[2 * road] = batch[at + FORWARD_SPEED];
    speeds[2 * road + 1] = batch[at + BACKWARD_SPEED];
    let isCut = false;
    for (let node = 0, before = GAP; node < batch[at + NODE_COUNT]; node++) {
      const index = nodes.indexOf(batch[at + NODES + node]);
      if (index !== before) points[count++] = isPlaced[index] && !isClosed[index] ? index : GAP;
      isCut ||= !isPlaced[index];
      before = index;
    }
    firstPoint[road + 1] = count;
    if (isCut) cutRoads++;
  });
  return { names, firstPoint: firstPoint.subarray(0, names.count + 1), points, speeds, cutRoads };
}

/** Editors give new nodes negative ids, which only text can hold. */
function nodeIdsAt(points: Int32Array, ids: Float64Array): NodeIds {
  const values = new Float64Array(points.length).map((_, node) => ids[points[node]]);
  if (!(values[0] < 0)) return new IntegerIds(values, "string");
  const text = new TextIds();
  for (const id of values) text.add(String(id));
  return text;
}

const counted = (count: number, noun: string): string => `${formatCount(count)} ${noun}${count === 1 ? "" : "s"}`;

export async function buildRoadGraph(name: string, roads: Roads, options: ReadOptions): Promise<Graph> {
  const { profile, weight } = mapChoices(options);
  const listed = listNodes(name, roads.batches);
  const { nodes } = listed;
  await roads.placeNodes(nodes);
  const { names, firstPoint, points, speeds, cutRoads } = traceRoads(roads.batches.splice(0), listed);
  const { ids, x, y } = nodes.arrays;
  const weightOf = (road: number, metres: number, isBackward: boolean): number => {
    const own = 2 * road + Number(isBackward);
    const speed = speeds[own] || (options.undirected ? speeds[own ^ 1] : 0);
    if (speed === 0) return Infinity;
    return weight === "length" ? metres : (KMH_PER_METRE_A_SECOND * metres) / speed;
  };
  const lineIds = { names, ofLine: new Int32Array(names.count).map((_, road) => road) };
  const idsOf = (kept: Int32Array) => nodeIdsAt(kept, ids);
  const graph = await joinLines(name, { firstPoint, points, x, y, isDegrees: true, weightOf, idsOf, lineIds }, options);

  if (graph.arcCount === 0) {
    const cause = cutRoads > 0 ? "lacks the nodes of its roads" : `has no road for ${option("profile", profile)}`;
    throw inputError(name, undefined, `the map ${cause}`);
  }
  if (cutRoads > 0) options.notify(`the map lacks some nodes of ${counted(cutRoads, "road")}, cut at those nodes`);
  if (names.count < listed.roadCount) {
    options.notify(`the map repeats ${counted(listed.roadCount - names.count, "road")}; the first of each is used`);
  }
  if (roads.restrictions > 0 && PROFILES[profile].isVehicle) {
    options.notify(`routes do not follow turn restrictions, of which the map has ${formatCount(roads.restrictions)}`);
  }
  return graph.with({ unit: weight === "time" ? "seconds" : "metres", credit: OSM_CREDIT });
}
