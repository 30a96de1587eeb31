/* Puts a list of places on the network, and says what is wrong with those that cannot be put there. */
import { MqssspError } from "../errors/errors.js";
import { option } from "../errors/option-names.js";
import { formatCount, quote } from "../errors/text.js";
import type { Graph } from "../graph/graph.js";
import { type Location, lacksDegrees, type NamedPlace, OFF_THE_MAP, type Place } from "./location.js";
import { type Snapped, snap } from "./snap.js";

export interface SnapOptions {
  readonly snapWithin?: number | undefined;
  readonly onNotice?: ((message: string) => void) | undefined;
}

const DEFAULT_SNAP_WITHIN = 1000;
const MOST_NOTICES = 10;
/** Passing over an island gets a notice if it moves a place farther by so many metres. */
const NOTABLE_DETOUR = 200;

const isOnGlobe = ({ lon, lat }: Place): boolean => Math.abs(lon) <= 180 && Math.abs(lat) <= 90;
const swapped = ({ lon, lat }: Place): Place => ({ lon: lat, lat: lon });

function refusal({ origin }: NamedPlace, cause: string): MqssspError {
  return new MqssspError("INVALID_INPUT", `${origin}: ${cause}`);
}

function notifyOfEach(messages: readonly string[], others: string, onNotice: SnapOptions["onNotice"]): void {
  for (const message of messages.slice(0, MOST_NOTICES)) onNotice?.(message);
  if (messages.length > MOST_NOTICES) onNotice?.(`${formatCount(messages.length - MOST_NOTICES)} more ${others}`);
}

export function locatePlaces(graph: Graph, places: readonly NamedPlace[], options: SnapOptions): Location[] {
  const { snapWithin = DEFAULT_SNAP_WITHIN, onNotice } = options;
  const lack = lacksDegrees(graph);
  if (lack) throw refusal(places[0], `a place needs a graph on the globe, and ${lack}`);
  // A place that is listed again, as a depot is among trips, gets the same location, and so shares a search.
  const known = new Map<string, Snapped>();
  const snapAny = (place: Place): Snapped | undefined => {
    if (!isOnGlobe(place)) return undefined;
    const key = `${place.lon} ${place.lat}`;
    return known.get(key) ?? known.set(key, snap(graph, place, snapWithin)).get(key);
  };
  const fitsSwapped = (place: Place): boolean => (snapAny(swapped(place))?.gap ?? Infinity) < Infinity;
  const snapped = places.map(snapAny);
  const strays = places.filter((_, at) => (snapped[at]?.gap ?? Infinity) === Infinity);
  const mistaken = strays.find(fitsSwapped);
  if (mistaken && places.filter(fitsSwapped).length > places.length - strays.length) {
    const place = `longitude ${mistaken.lon}, latitude ${mistaken.lat}`;
    throw refusal(
      mistaken,
      `longitude and latitude seem to be swapped: ${place} is on the map only the other way round`,
    );
  }
  const outside = strays.find((place) => !isOnGlobe(place));
  if (outside) {
    const remedy = isOnGlobe(swapped(outside)) ? "are they swapped?" : "convert projected coordinates to WGS 84";
    throw refusal(
      outside,
      `${outside.lon} and ${outside.lat} are not a longitude and a latitude in degrees; ${remedy}`,
    );
  }

  const far = `more than ${formatCount(snapWithin)} m from any road`;
  const noticeOf = (place: NamedPlace): string => {
    const hint = fitsSwapped(place) ? "are its longitude and latitude swapped?" : `see ${option("snapWithin")}`;
    return `${place.origin}: ${quote(place.name)} is ${far}, so its distances are Infinity; ${hint}`;
  };
  notifyOfEach(strays.map(noticeOf), `places are ${far}`, onNotice);
  const moved = places.flatMap(({ origin, name }, at) => {
    const { gap = 0, leastGap = 0 } = snapped[at] ?? {};
    const cause = "since the roads nearer to it are cut off from the network";
    return gap - leastGap > NOTABLE_DETOUR
      ? `${origin}: ${quote(name)} joins a road ${Math.round(gap)} m away, ${cause}`
      : [];
  });
  notifyOfEach(moved, "places pass over roads that are cut off", onNotice);
  return snapped.map((found) => found?.location ?? OFF_THE_MAP);
}
