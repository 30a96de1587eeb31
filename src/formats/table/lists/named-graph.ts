import { inputError } from "../../../errors/errors.js";
import { option } from "../../../errors/option-names.js";
import { quote } from "../../../errors/text.js";
import type { ArcList } from "../../../graph/construction/arc-list.js";
import { buildGraph } from "../../../graph/construction/builder.js";
import type { EdgeIdList } from "../../../graph/edge-ids.js";
import type { Graph } from "../../../graph/graph.js";
import type { IdCollector } from "../../../graph/ids/id-collector.js";
import { usualSpelling } from "../../../graph/ids/integer-ids.js";
import { TextIds } from "../../../graph/ids/text-ids.js";
import type { ReadOptions } from "../../read-options.js";
import { noticeOddIds } from "../../text/id-notices.js";

/** For formats in which programs list an undirected edge once, and do not say so. */
export function noticeOneWay({ undirected, notify }: ReadOptions): void {
  if (undirected) return;
  notify(
    `the file does not say whether its graph is directed, and is read so; if not, give ${option("undirected", true)}`,
  );
}

/**
 * R writes 100000 as 1e+05 in a column of doubles and in full in one of integers, and pandas writes 2 as 2.0 in one.
 * Both spellings are then one node.
 */
function joinFloats(ids: TextIds, arcs: ArcList, hasFloatColumn: boolean, { notify }: ReadOptions): TextIds {
  if (!hasFloatColumn && !ids.contents.bytes.includes("e+")) return ids;
  const joined = new TextIds();
  let example: string | undefined;
  const newIndex = Int32Array.from({ length: ids.count }, (_, index) => {
    const id = ids.idAt(index);
    const usual = hasFloatColumn || id.includes("e+") ? usualSpelling(id) : id;
    const hasTwin = usual !== id && ids.exactIndexOf(usual) >= 0;
    if (hasTwin) example ??= `${quote(id)} and ${quote(usual)}`;
    return joined.add(hasTwin ? usual : id);
  });
  if (example === undefined) return ids;
  notify(`some whole numbers are also written as floats; ids such as ${example} are read as one node`);
  arcs.renumber(newIndex);
  return joined;
}

interface FurtherParts {
  readonly labels?: EdgeIdList;
  readonly finishShapes?: (nodeCount: number) => ((graph: Graph) => Graph) | undefined;
  /** One of the two columns of ids spells them all as floats. */
  readonly hasFloatColumn?: boolean;
}

export async function buildNamedGraph(
  arcs: ArcList,
  collected: IdCollector,
  options: ReadOptions,
  { labels, finishShapes, hasFloatColumn = false }: FurtherParts = {},
): Promise<Graph> {
  if (collected.count === 0) throw inputError(arcs.name, undefined, "the file has no nodes");
  const written = collected.finish(arcs, "string");
  const ids = written instanceof TextIds ? joinFloats(written, arcs, hasFloatColumn, options) : written;
  if (ids instanceof TextIds) noticeOddIds(ids, options);
  const edgeIds = labels?.finish(arcs, ids.count);
  const addShapes = finishShapes?.(ids.count);
  const graph = (await buildGraph(arcs, ids, options)).with({ edgeIds });
  return addShapes?.(graph) ?? graph;
}
