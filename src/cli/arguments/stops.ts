/* The nodes and places that flags and lists name, as the solver takes them. */
import { MqssspError } from "../../errors/errors.js";
import { parseNumber, quote } from "../../errors/text.js";
import type { Graph } from "../../graph/graph.js";
import type { NodeId } from "../../graph/ids/node-ids.js";
import type { Location, NamedPlace } from "../../places/location.js";
import type { Stop } from "../../sssp/stops.js";
import type { Terminal } from "../terminal/terminal.js";
import type { SearchPlan } from "./solver-flags.js";

/** A node's id, or a place. */
export type Entry = NodeId | NamedPlace;

export const isPlaceEntry = (entry: Entry | undefined): entry is NamedPlace => typeof entry === "object";

export const nameOf = (entry: Entry): NodeId => (isPlaceEntry(entry) ? entry.name : entry);

/** The value of a flag is a place if it is LON,LAT, and no node has that id. */
export function entryOfFlag(graph: Graph, flag: string, text: string): Entry {
  if (graph.hasNode(text)) return text;
  const numbers = text.split(",").map((part) => parseNumber(part.trim()));
  if (numbers.length === 2 && !numbers.some(Number.isNaN))
    return { lon: numbers[0], lat: numbers[1], name: text, origin: `--${flag}` };
  if (!graph.unit) return text;
  const remedy = "give a place as longitude and latitude, such as 9.52,47.14";
  throw new MqssspError("UNKNOWN_NODE", `--${flag}: the map has no node ${quote(text)}; ${remedy}`);
}

export async function stopsOf(
  graph: Graph,
  entries: readonly Entry[],
  { solver: { snapWithin } }: SearchPlan,
  terminal: Terminal,
): Promise<Stop<NodeId>[]> {
  const places = entries.filter(isPlaceEntry);
  let locations: Location[] = [];
  if (places.length > 0) {
    const { locatePlaces } = await import("../../places/locate.js");
    locations = locatePlaces(graph, places, { snapWithin, onNotice: (message) => terminal.notify(message) }).reverse();
  }
  return entries.map((entry) => ({
    label: nameOf(entry),
    location: isPlaceEntry(entry) ? (locations.pop() as Location) : graph.indexOf(entry),
  }));
}

/** For the description of a stored job. It adds nothing to that of a job without places. */
export const placesInJob = (entries: readonly (Entry | undefined)[], stops: readonly Stop[]): unknown[] =>
  entries.some(isPlaceEntry) ? [stops.map(({ location }) => location)] : [];
