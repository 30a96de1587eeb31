/* What the tags of a way or a node mean to a profile. */
import { BACKWARD, BOTH_WAYS, CLOSED, FORWARD } from "../../table/direction/dialects.js";
import { type Profile, SPEED_UNITS, SPEED_WORDS, WALKING_SPEED } from "./profiles.js";

export interface Tags {
  get(key: string): string | undefined;
}

/** In km/h along the way and against it, and 0 where it is closed. */
export type WaySpeeds = readonly [forward: number, backward: number];

const ONEWAY = new Map([
  ...["yes", "true", "1"].map((value) => [value, FORWARD] as const),
  ...["-1", "reverse"].map((value) => [value, BACKWARD] as const),
  ["reversible", CLOSED],
]);

/** A tag's value may be any text, even "constructor". */
const lookUp = (table: Readonly<Record<string, number>>, key: string): number | undefined =>
  Object.hasOwn(table, key) ? table[key] : undefined;

/** One who must dismount may still pass, on foot. */
const mustPush = (tags: Tags, { accessKeys }: Profile): boolean =>
  accessKeys[0] === "bicycle" && tags.get("bicycle") === "dismount";

/** Undefined if no tag says. */
function hasAccess(tags: Tags, profile: Profile): boolean | undefined {
  for (const key of profile.accessKeys) {
    const value = tags.get(key);
    if (value !== undefined) return value.split(";").some((each) => profile.openAccess.includes(each.trim()));
  }
  return undefined;
}

export function isClosedBarrier(tags: Tags, profile: Profile): boolean {
  const barrier = tags.get("barrier");
  return barrier !== undefined && !(hasAccess(tags, profile) ?? !profile.barriers.includes(barrier));
}

function waysOf(tags: Tags, { ownOneway, isVehicle, contraflowKeys }: Profile): number {
  const own = ownOneway && tags.get(ownOneway);
  if (own !== undefined) return ONEWAY.get(own) ?? BOTH_WAYS;
  if (!isVehicle || contraflowKeys.some((key) => tags.get(key)?.startsWith("opposite"))) return BOTH_WAYS;
  const oneway = tags.get("oneway");
  if (oneway !== undefined) return ONEWAY.get(oneway) ?? BOTH_WAYS;
  const isImplied = /^(roundabout|circular)$/.test(tags.get("junction") ?? "") || tags.get("highway") === "motorway";
  return isImplied ? FORWARD : BOTH_WAYS;
}

/** NaN for a value that gives no speed, such as "signals". */
function speedLimit(value: string): number {
  const text = value
    .trim()
    .toLowerCase()
    .replace(/^[a-z]{2}(-\w+)?:/, "");
  const [, number, unit] = /^(?:zone:?)?(\d{1,3}(?:\.\d{1,9})?) ?([a-z/]*)$/.exec(text) ?? [];
  return (number ? Number(number) * (lookUp(SPEED_UNITS, unit) ?? 0) : lookUp(SPEED_WORDS, text)) || Number.NaN;
}

/** Of several limits, the lowest counts. */
function lowestLimit(value: string | undefined): number | undefined {
  if (value === undefined) return undefined;
  if (/^[1-9]\d{0,2}$/.test(value)) return Number(value);
  const limits = value.split(/[;|]/, 20).map(speedLimit).filter(Number.isFinite);
  return limits.length > 0 ? Math.min(...limits) : undefined;
}

/** Undefined for a way that is of no use to the profile. */
export function speedsOf(tags: Tags, profile: Profile): WaySpeeds | undefined {
  const highway = tags.get("highway");
  if (highway === undefined) return undefined;
  const access = hasAccess(tags, profile);
  const isExplicitlyAllowed = access === true && tags.get(profile.accessKeys[0]) !== undefined;
  const usual =
    lookUp(profile.speeds, highway) ?? (isExplicitlyAllowed ? lookUp(profile.speedsIfAllowed, highway) : undefined);
  if (usual === undefined || access === false || (!profile.followsAreas && tags.get("area") === "yes"))
    return undefined;
  if (!isExplicitlyAllowed && profile.closedBy.some((key) => tags.get(key) === "yes")) return undefined;
  const ways = waysOf(tags, profile);
  if (ways === CLOSED) return undefined;
  const limit = (key: string) => (profile.drivesAtLimit ? lowestLimit(tags.get(key)) : undefined);
  const speed = mustPush(tags, profile) ? WALKING_SPEED : (limit("maxspeed") ?? usual);
  return [
    ways & FORWARD ? (limit("maxspeed:forward") ?? speed) : 0,
    ways & BACKWARD ? (limit("maxspeed:backward") ?? speed) : 0,
  ];
}

export const isTurnRestriction = (tags: Tags): boolean => /^restriction(:|$)/.test(tags.get("type") ?? "");
