/* What both spellings of OpenStreetMap share: the roads are picked first, and then the nodes that they need. */
import { checkChoice } from "../../../errors/check.js";
import { inputError } from "../../../errors/errors.js";
import { option } from "../../../errors/option-names.js";
import { counted, formatCount } from "../../../errors/text.js";
import { OSM_CREDIT } from "../../../graph/geometry.js";
import type { Graph } from "../../../graph/graph.js";
import { IntegerIds } from "../../../graph/ids/integer-ids.js";
import type { NodeIds } from "../../../graph/ids/node-ids.js";
import { TextIds } from "../../../graph/ids/text-ids.js";
import { allocateShared } from "../../../threads/memory.js";
import type { TaskRunner } from "../../../threads/runner.js";
import { defineTask } from "../../../threads/task.js";
import type { ReadOptions } from "../../read-options.js";
import { joinLines } from "../network.js";
import { PROFILES, type ProfileName } from "./profiles.js";
import { listRoads, type RoadBatch } from "./road-batch.js";
import { findPoints, RoadNodes } from "./road-nodes.js";

/** One metre a second, in km/h. */
const KMH_PER_METRE_A_SECOND = 3.6;
const MENTIONS_PER_TASK = 2 ** 17;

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

const FIND_POINTS = defineTask("formats/maps/osm/road-nodes.js", { findPoints });

async function traceRoads(name: string, roads: Roads, runner: TaskRunner) {
  const { mentions, ...listed } = listRoads(name, roads.batches.splice(0));
  const nodes = RoadNodes.of(mentions);
  await roads.placeNodes(nodes);
  const points = new Int32Array(allocateShared(4 * mentions.length));
  const shares = Array.from({ length: Math.ceil(mentions.length / MENTIONS_PER_TASK) }, (_, share) => {
    const range = [share * MENTIONS_PER_TASK, (share + 1) * MENTIONS_PER_TASK];
    return { memory: nodes.memory, mentions: mentions.subarray(...range), points: points.subarray(...range) };
  });
  await runner.map(FIND_POINTS, shares, { stage: "tracing roads" });
  await runner.close();
  return { ...listed, ...nodes.arrays, points };
}

/** Editors give new nodes negative ids, which only text can hold. */
function nodeIdsAt(points: Int32Array, ids: Float64Array): NodeIds {
  const values = new Float64Array(points.length).map((_, node) => ids[points[node]]);
  if (!(values[0] < 0)) return new IntegerIds(values, "string");
  const text = new TextIds();
  for (const id of values) text.add(String(id));
  return text;
}

/** Closes the runner once it has no more work for it. */
export async function buildRoadGraph(
  name: string,
  roads: Roads,
  runner: TaskRunner,
  options: ReadOptions,
): Promise<Graph> {
  const { profile, weight } = mapChoices(options);
  const { names, firstPoint, points, speeds, repeated, ids, x, y, isPlaced } = await traceRoads(name, roads, runner);
  const missing = isPlaced.reduce((count, each) => count + 1 - each, 0);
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
    const cause = missing > 0 ? "lacks the nodes of its roads" : `has no road for ${option("profile", profile)}`;
    throw inputError(name, undefined, `the map ${cause}`);
  }
  if (missing > 0) options.notify(`the map lacks ${counted(missing, "node")} of its roads, which are cut there`);
  if (repeated > 0) options.notify(`the map repeats ${counted(repeated, "road")}; the first of each is used`);
  if (roads.restrictions > 0 && PROFILES[profile].isVehicle) {
    options.notify(`routes do not follow turn restrictions, of which the map has ${formatCount(roads.restrictions)}`);
  }
  return graph.with({ unit: weight === "time" ? "seconds" : "metres", credit: OSM_CREDIT });
}
