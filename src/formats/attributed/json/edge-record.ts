import { Branch } from "../tree.js";

/** Names the items of an edge that is a list. Of more than three, the third may be NetworkX's key and no weight. */
export function edgeRecord(edge: Branch): Branch {
  if (!edge.isList) return edge;
  const names = edge.values.length === 3 ? ["source", "target", "weight"] : ["source", "target"];
  const record = new Branch();
  for (const [at, value] of edge.values.entries()) {
    const isData = at > 1 && value instanceof Branch && !value.isList;
    record.add(isData ? "data" : (names[at] ?? `item ${at + 1}`), value);
  }
  return record;
}
