/* GeoJSON lines are joined where they meet, unless their properties name their ends. */
import { inputError } from "../../../errors/errors.js";
import { formatCount } from "../../../errors/text.js";
import { OSM_CREDIT } from "../../../graph/geometry.js";
import type { Graph } from "../../../graph/graph.js";
import type { ReadOptions } from "../../read-options.js";
import { plainName } from "../../table/column-names.js";
import type { TextInput } from "../../text/text-input.js";
import { Features } from "./features.js";
import { joinFeatures } from "./joined-lines.js";
import { lineGeometry } from "./line-geometry.js";
import { hasNamedEnds, readNamedEnds } from "./named-ends.js";

export async function readGeoJson(input: TextInput, options: ReadOptions): Promise<Graph> {
  const features = await Features.read(input, options);
  const { properties } = features;
  const skipped = [...features.skipped].map(([kind, count]) => `${formatCount(count)} ${kind}`).join(", ");
  if (properties.count === 0) {
    throw inputError(
      input.name,
      undefined,
      `the GeoJSON has no lines to make a network of${skipped && `, only ${skipped}`}`,
    );
  }
  if (skipped) options.notify(`only lines are read, and these are skipped: ${skipped}`);
  const roads = properties.filled[properties.names.indexOf("highway")];
  if (roads < properties.count) {
    options.notify(`every line is used, even those without "highway": ${formatCount(properties.count - roads)}`);
  }
  const isFromOsm = features.mentionsOsm || properties.names.some((name) => /^(osmid|highway)$/.test(plainName(name)));
  const geometry = lineGeometry(features);
  const graph = await (hasNamedEnds(properties, geometry, options)
    ? readNamedEnds(input, properties, geometry, options)
    : joinFeatures(input.name, properties, geometry, options));
  return graph.with({ credit: isFromOsm ? OSM_CREDIT : undefined });
}
