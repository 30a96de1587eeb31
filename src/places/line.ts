/* Lines on the globe. A share is a part of a line's length: 0 at its start, and 1 at its end. */
import { arcPoints, type Coordinates, EARTH_RADIUS, metresBetween } from "../graph/geometry.js";
import type { Graph } from "../graph/graph.js";
import { type Location, OFF_THE_MAP } from "./location.js";
import { legsOf, type Trip } from "./trip.js";

/** Longitude, latitude, longitude, latitude and so on. Each segment goes the shorter way round. */
export type Line = readonly number[];

export const METRES_PER_DEGREE = (EARTH_RADIUS * Math.PI) / 180;

/** The length of a degree of longitude, in degrees of latitude. */
export const eastScale = (lat: number): number => Math.max(1e-9, Math.cos((lat * Math.PI) / 180));

/** The same meridian as `lon`, named by the number that is nearest to `near`. */
export const unwrap = (lon: number, near: number): number =>
  Math.abs(lon - near) <= 180 ? lon : lon - 360 * Math.round((lon - near) / 360);

/** For points that we compute. Eight decimals are a millimetre. */
export const roundDegrees = (degrees: number): number => Math.round(degrees * 1e8) / 1e8;

/** For each point, the metres from the start. */
function metresAlong(line: Line): number[] {
  const metres = [0];
  for (let at = 2, sum = 0; at < line.length; at += 2) {
    sum += metresBetween(line[at - 2], line[at - 1], line[at], line[at + 1], true);
    metres.push(sum);
  }
  return metres;
}

export interface NearestPoint {
  /** How far it is, in metres. */
  readonly gap: number;
  /** Which segment it lies on, with how far along that as the fraction. */
  readonly position: number;
}

export function nearestPoint(line: Line, lon: number, lat: number): NearestPoint {
  const scale = eastScale(lat);
  let [least, position] = [Infinity, 0];
  for (let at = 2; at < line.length; at += 2) {
    const x = scale * (unwrap(line[at - 2], lon) - lon);
    const y = line[at - 1] - lat;
    const dx = scale * (unwrap(line[at], line[at - 2]) - line[at - 2]);
    const dy = line[at + 1] - line[at - 1];
    const along = Math.max(0, Math.min(1, -(x * dx + y * dy) / (dx * dx + dy * dy || 1)));
    const square = (x + along * dx) ** 2 + (y + along * dy) ** 2;
    if (!(square < least)) continue;
    least = square;
    position = at / 2 - 1 + along;
  }
  return { gap: METRES_PER_DEGREE * Math.sqrt(least), position };
}

/** The metres of the line before and after a `position`. */
export function metresAround(line: Line, position: number): [before: number, after: number] {
  const metres = metresAlong(line);
  const [start, end] = [metres[Math.floor(position)], metres[Math.ceil(position)]];
  const before = start + (position % 1) * (end - start);
  return [before, metres[metres.length - 1] - before];
}

function reverseLine(line: Line): number[] {
  return line.map((_, at) => line[line.length - 2 - at + 2 * (at % 2)]);
}

/** The stretch between two shares, which runs backwards if `to` is the smaller. */
export function sliceLine(line: Line, from: number, to: number): Line {
  if (to < from) return reverseLine(sliceLine(line, to, from));
  if (from === 0 && to === 1) return line;
  const metres = metresAlong(line);
  const [start, end] = [from, to].map((share) => share * metres[metres.length - 1]);
  const pointAt = (length: number): Line => {
    const next = metres.findIndex((sum) => sum >= length);
    if (next <= 0) return line.slice(0, 2);
    const [x1, y1, x2, y2] = line.slice(2 * next - 2, 2 * next + 2);
    const rest = (metres[next] - length) / (metres[next] - metres[next - 1]);
    return rest === 0
      ? [x2, y2]
      : [unwrap(x2 + rest * (unwrap(x1, x2) - x2), 0), y2 + rest * (y1 - y2)].map(roundDegrees);
  };
  const bends = line.filter((_, at) => metres[at >> 1] > start && metres[at >> 1] < end);
  return [...pointAt(start), ...bends, ...pointAt(end)];
}

/** A line of one point, or of none. */
export function pointOf(graph: Graph, location: Location): Line {
  const { x, y } = graph.coordinates as Coordinates;
  if (location === OFF_THE_MAP) return [];
  if (typeof location === "number") return [x[location], y[location]];
  const { street, share } = location;
  return sliceLine(arcPoints(graph, street.tail, street.arc), share, share).slice(0, 2);
}

/** Along all the bends. It is a point if the trip goes nowhere, and empty if there is no way. */
export function lineOf(graph: Graph, trip: Trip, legs = legsOf(graph, trip)): Line {
  if (legs.length === 0) return trip.nodes ? pointOf(graph, trip.from) : [];
  const lines = legs.map(({ tail, arc, from, to }) => sliceLine(arcPoints(graph, tail, arc), from, to));
  return lines.flatMap((line, at) => (at > 0 ? line.slice(2) : line));
}
