import { rounded } from "../errors/text.js";
import type { SolveResult } from "../sssp/result/result.js";
import { NO_NODE } from "../sssp/result/tree.js";
import type { ThreadPool } from "../threads/pool.js";
import { TaskRunner } from "../threads/runner.js";
import { SPELLINGS, type TableFormat } from "./table-format.js";
import type { ThreadedTable } from "./threaded-table.js";

export interface TableLayout {
  readonly format: TableFormat;
  /** The decimals of the distances, if they are rounded. */
  readonly digits?: number;
  /** Whether each row starts with its source, as it must where there are several searches. */
  readonly withSource: boolean;
  /** Whether each row ends with the nearest of the search's sources. */
  readonly withNearest: boolean;
}

const NODES_PER_CHUNK = 8192;
/** Fewer rows are spelled in the time that it takes the threads to load their code. */
const FEWEST_THREADED_NODES = 2 ** 16;

function tableHeader({ format, withSource, withNearest }: TableLayout): string {
  const columns = [
    ...(withSource ? ["source"] : []),
    "node",
    "distance",
    "parent",
    ...(withNearest ? ["nearest"] : []),
  ];
  return SPELLINGS[format].header(columns);
}

function rowWriter(result: SolveResult, layout: TableLayout): (node: number, distance: number) => string {
  const { ids } = result.graph;
  const { lead, id, distance: spell, nothing, end } = SPELLINGS[layout.format];
  const start = layout.withSource ? lead("source", true) + id(result.source) + lead("node") : lead("node", true);
  const [beforeDistance, beforeParent, beforeNearest] = ["distance", "parent", "nearest"].map((name) => lead(name));
  const idOf = (node: number): string => (node === NO_NODE ? nothing : id(ids.idAt(node)));
  const sources = layout.withNearest ? result.ends.sources.map(({ label }) => id(String(label))) : [];
  return (node, distance) => {
    const row =
      start +
      idOf(node) +
      beforeDistance +
      spell(rounded(distance, layout.digits)) +
      beforeParent +
      idOf(result.parentAt(node));
    return layout.withNearest ? row + beforeNearest + (sources[result.sourceAt(node)] ?? nothing) + end : row + end;
  };
}

/** A row for each node. A search that stopped early knows nothing of the nodes beyond it, so those get no row. */
export function* tableRows(result: SolveResult, layout: TableLayout): Generator<string> {
  const listed = result.bound < Infinity ? result.reachedNodes : undefined;
  const count = listed?.length ?? result.graph.nodeCount;
  const writeRow = rowWriter(result, layout);
  for (let first = 0; first < count; first += NODES_PER_CHUNK) {
    let chunk = "";
    for (let place = first; place < Math.min(count, first + NODES_PER_CHUNK); place++) {
      const node = listed ? listed[place] : place;
      const distance = result.distanceAt(node);
      if (distance <= result.bound) chunk += writeRow(node, distance);
    }
    yield chunk;
  }
}

/** A chunk of bytes is overwritten once the next has been asked for. */
export async function* distanceTable(
  results: AsyncIterable<SolveResult>,
  layout: TableLayout,
  pool: () => ThreadPool | undefined,
): AsyncGenerator<string | Uint8Array> {
  yield tableHeader(layout);
  let threaded: ThreadedTable | undefined;
  for await (const result of results) {
    const isLarge = !result.reachedNodes && result.graph.nodeCount >= FEWEST_THREADED_NODES;
    if (isLarge) threaded ??= (await import("./threaded-table.js")).ThreadedTable.tryCreate(result.graph, layout);
    yield* isLarge && threaded ? threaded.rows(result, TaskRunner.borrow(pool(), {})) : tableRows(result, layout);
  }
}
