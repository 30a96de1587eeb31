/* Where a place joins the network. */
import { arcPoints } from "../graph/geometry.js";
import type { Graph } from "../graph/graph.js";
import { metresAround, nearestPoint } from "./line.js";
import { type Location, OFF_THE_MAP, type Place } from "./location.js";
import { streetOf } from "./street.js";
import { Box, StreetIndex } from "./street-index.js";

/** In metres. The search starts with this radius, and widens until it finds a street. */
const FIRST_RADIUS = 50;
const LARGEST_RADIUS = 4e7;
/** So near to a junction, in metres, a place is at it: coordinates with six decimals are off by no more. */
const AT_JUNCTION = 0.1;

interface NearestArc {
  readonly gap: number;
  readonly tail: number;
  readonly arc: number;
}

export interface Snapped {
  readonly location: Location;
  /** The metres from the place to where it joins. */
  readonly gap: number;
  /** The metres to the nearest street of all, which may be on an island. */
  readonly leastGap: number;
}

/** The nearest arc of all, and the nearest on the mainland, within `radius`. */
function nearestArcs(index: StreetIndex, { lon, lat }: Place, radius: number): (NearestArc | undefined)[] {
  const box = new Box().surround(lon, lat, radius);
  let [nearest, onMainland]: (NearestArc | undefined)[] = [];
  index.forEachArc(box, (tail, head, arc) => {
    const { gap } = nearestPoint(arcPoints(index.graph, tail, arc), lon, lat);
    if (gap > (onMainland?.gap ?? radius)) return;
    const beats = (other?: NearestArc): boolean => !other || gap < other.gap || (gap === other.gap && arc < other.arc);
    if (beats(nearest)) nearest = { gap, tail, arc };
    if (!index.isOnMainland(tail, head) || !beats(onMainland)) return;
    onMainland = { gap, tail, arc };
    box.surround(lon, lat, gap);
  });
  return [nearest, onMainland];
}

function locationOn(graph: Graph, { tail, arc }: NearestArc, { lon, lat }: Place): Location {
  const street = streetOf(graph, tail, arc);
  const line = arcPoints(graph, street.tail, street.arc);
  const { position } = nearestPoint(line, lon, lat);
  const [before, after] = metresAround(line, position);
  if (Math.min(before, after) < AT_JUNCTION) return before <= after ? street.tail : street.head;
  return { street, share: before / (before + after) };
}

/** The nearest point on the mainland, if that is `within` so many metres, and otherwise on any street that is. */
export function snap(graph: Graph, place: Place, within: number): Snapped {
  const index = StreetIndex.of(graph);
  for (let radius = FIRST_RADIUS; ; radius *= 4) {
    const [nearest, onMainland] = nearestArcs(index, place, Math.min(radius, within));
    if (!onMainland && radius < Math.min(within, LARGEST_RADIUS)) continue;
    if (!nearest) return { location: OFF_THE_MAP, gap: Infinity, leastGap: Infinity };
    const chosen = onMainland ?? nearest;
    return { location: locationOn(graph, chosen, place), gap: chosen.gap, leastGap: nearest.gap };
  }
}
