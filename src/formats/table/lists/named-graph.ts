import { inputError } from "../../../errors/errors.js";
import { option } from "../../../errors/option-names.js";
import type { ArcList } from "../../../graph/construction/arc-list.js";
import { buildGraph } from "../../../graph/construction/builder.js";
import type { EdgeIdList } from "../../../graph/edge-ids.js";
import type { Graph } from "../../../graph/graph.js";
import type { IdCollector } from "../../../graph/ids/id-collector.js";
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

export async function buildNamedGraph(
  arcs: ArcList,
  collected: IdCollector,
  options: ReadOptions,
  labels?: EdgeIdList,
  finishShapes?: (nodeCount: number) => ((graph: Graph) => Graph) | undefined,
): Promise<Graph> {
  if (collected.count === 0) throw inputError(arcs.name, undefined, "the file has no nodes");
  const ids = collected.finish(arcs, "string");
  if (ids instanceof TextIds) noticeOddIds(ids, options);
  const edgeIds = labels?.finish(arcs, ids.count);
  const addShapes = finishShapes?.(ids.count);
  const graph = (await buildGraph(arcs, ids, options)).with({ edgeIds });
  return addShapes?.(graph) ?? graph;
}
