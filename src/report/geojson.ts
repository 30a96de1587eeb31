/* GeoJSON as RFC 7946 asks for it: in degrees, and cut at the 180th meridian. */
import type { Polygon } from "../places/grid.js";
import { type Line, roundDegrees, unwrap } from "../places/line.js";
import { type Fields, spellRow } from "./table-format.js";

const listOf = (items: readonly string[]): string => `[${items.join(",")}]`;
const pathOf = (points: readonly (readonly number[])[]): string => JSON.stringify(points);

/** The parts of a line on either side of the meridian. It passes over points that have no coordinates. */
function cutAtAntimeridian(line: Line): number[][][] {
  const parts: number[][][] = [[]];
  for (let at = 0; at < line.length; at += 2) {
    const [lon, lat] = [line[at], line[at + 1]];
    if (Number.isNaN(lon + lat)) continue;
    const part = parts[parts.length - 1];
    const [lastLon, lastLat] = part.at(-1) ?? [lon, lat];
    const onward = unwrap(lon, lastLon);
    if (Math.abs(onward) <= 180) {
      part.push([onward, lat]);
      continue;
    }
    const edge = 180 * Math.sign(onward);
    const crossing = roundDegrees(lastLat + ((lat - lastLat) * (edge - lastLon)) / (onward - lastLon));
    if (lastLon !== edge) part.push([edge, crossing]);
    parts.push([
      [-edge, crossing],
      [lon, lat],
    ]);
  }
  return parts.filter((part) => part.length > 1);
}

/** Whether it has two different points, as a valid line must. Maps have edges between nodes that lie together. */
export const hasLength = (line: Line): boolean => line.some((value, at) => Math.abs(value - line[at % 2]) > 0);

/** A LineString needs two points, so a line of one has it twice. */
export function lineGeometry(line: Line): string {
  const parts = cutAtAntimeridian(line.length === 2 ? [...line, ...line] : line).map(pathOf);
  if (parts.length === 0) return "null";
  if (parts.length === 1) return `{"type":"LineString","coordinates":${parts[0]}}`;
  return `{"type":"MultiLineString","coordinates":${listOf(parts)}}`;
}

/** Always a MultiPolygon, since a layer of a GIS has one type. */
export function areaGeometry(polygons: readonly Polygon[]): string {
  if (polygons.length === 0) return "null";
  return `{"type":"MultiPolygon","coordinates":${listOf(polygons.map((rings) => listOf(rings.map(pathOf))))}}`;
}

export interface Feature {
  readonly properties: Fields;
  /** As JSON. */
  readonly geometry: string;
}

/** `credit` is that of the map, which its licence may ask for. */
export async function* featureCollection(
  features: AsyncIterable<Feature>,
  credit: string | undefined,
  digits: number | undefined,
): AsyncGenerator<string> {
  yield `{"type":"FeatureCollection",${credit ? `"attribution":${JSON.stringify(credit)},` : ""}"features":[`;
  let separator = "\n";
  for await (const { properties, geometry } of features) {
    yield `${separator}{"type":"Feature","properties":${spellRow(properties, "jsonl", digits).trimEnd()},"geometry":${geometry}}`;
    separator = ",\n";
  }
  yield "\n]}\n";
}
