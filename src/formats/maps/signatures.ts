/* How maps are recognised. The readers themselves are loaded only when they are needed. */

/** The length of the first blob's header, which is small, and then its type. */
export const isOsmPbf = (head: Buffer): boolean =>
  head[0] === 0 && head[1] === 0 && head.subarray(0, 64).includes("\tOSMHeader");

/** Goes by the fields of the outermost object, or of those in the outermost list: a graph's attributes may be anything. */
export function isGeoJson(text: string): boolean {
  const outermost = new Set<string>();
  const level = text.startsWith("[") ? 2 : 1;
  let depth = 0;
  for (const [token] of /^.?[[{]/.test(text) ? text.matchAll(/"(?:[^"\\]|\\.)*("(\s*:)?)?|[[\]{}]/g) : []) {
    if (token[0] !== '"') depth += "[{".includes(token) ? 1 : -1;
    else if (depth === level) outermost.add(token.replace(/["\s]/g, ""));
  }
  const has = (...tokens: string[]) => tokens.some((token) => outermost.has(token));
  if (has("FeatureCollection")) return true;
  // Where the keys are sorted, the type comes last.
  const mayBe = has("features:", "geometry:", "coordinates:") && !has("nodes:", "edges:", "links:");
  return mayBe && /"(Multi)?(LineString|Point|Polygon)"/.test(text);
}
