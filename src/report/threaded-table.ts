/*
 * The rows of distance-table.ts for a large graph whose ids are numbers. The threads derive the parents, and then spell
 * the rows a window at a time, into one of two sets of buffers while the other is being written.
 */
import type { Graph } from "../graph/graph.js";
import { IntegerIds } from "../graph/ids/integer-ids.js";
import { NumberedIds } from "../graph/ids/node-ids.js";
import type { SolveResult } from "../sssp/result/result.js";
import { adoptOverLevelArcs, NO_NODE } from "../sssp/result/tree.js";
import { searchBytes } from "../sssp/workspace/workspace.js";
import { Arena } from "../threads/arena.js";
import { allocateShared, copyArray, fitsInMemory } from "../threads/memory.js";
import type { TaskRunner } from "../threads/runner.js";
import { defineTask } from "../threads/task.js";
import type { TableLayout } from "./distance-table.js";
import { SPELLINGS } from "./table-format.js";
import { deriveParents, LONGEST_NUMBER, type NodeRange, type RowParts, spellRows } from "./table-tasks.js";

const DERIVE = defineTask("report/table-tasks.js", { deriveParents });
const SPELL = defineTask("report/table-tasks.js", { spellRows });

const NODES_PER_TASK = 2 ** 15;
/** A window has this many tasks for each thread, up to the most that one writer can keep up with. */
const TASKS_PER_THREAD = 4;
const MOST_TASKS = 32;

function rowParts({ source }: SolveResult, { format, withSource }: TableLayout): RowParts {
  const { lead, id, distance, nothing, end } = SPELLINGS[format];
  const [beforeId, afterId] = id(0).split("0");
  return {
    beforeNode: (withSource ? lead("source", true) + id(source) + lead("node") : lead("node", true)) + beforeId,
    beforeDistance: afterId + lead("distance"),
    noDistance: distance(Infinity),
    beforeParent: lead("parent") + beforeId,
    afterParent: afterId + end,
    noParent: lead("parent") + nothing + end,
  };
}

/** The distances may be of either type, and the ids are used only if they have gaps. Unused pages cost nothing. */
const layOutNodes = (arena: Arena, count: number) => ({
  distances: arena.float64(count),
  parents: arena.int32(count),
  ids: arena.float64(count),
});

/** Its memory serves all results of one table, since a worker would hold on to each new buffer. */
export class ThreadedTable {
  private readonly layout: TableLayout;
  private readonly nodes: ReturnType<typeof layOutNodes>;
  private readonly ids: Float64Array | number;
  private text: Uint8Array = new Uint8Array();

  private constructor(ids: NumberedIds | IntegerIds, layout: TableLayout) {
    this.layout = layout;
    this.nodes = layOutNodes(new Arena(Arena.allocate((arena) => layOutNodes(arena, ids.count))), ids.count);
    this.ids = ids.first ?? this.nodes.ids;
    if (ids instanceof IntegerIds && ids.first === undefined) copyArray(ids.values, this.nodes.ids);
  }

  static tryCreate({ ids, csr }: Graph, layout: TableLayout): ThreadedTable | undefined {
    if (layout.withNearest || !(ids instanceof NumberedIds || ids instanceof IntegerIds)) return undefined;
    const bytes = searchBytes(csr.memory, 1) + Arena.measure((arena) => layOutNodes(arena, ids.count));
    return fitsInMemory(bytes) ? new ThreadedTable(ids, layout) : undefined;
  }

  /** For a result that has a value for each node. A chunk is overwritten once the next has been asked for. */
  async *rows(result: SolveResult, runner: TaskRunner): AsyncGenerator<Uint8Array> {
    const { values } = result.stored;
    const { buffer, byteOffset } = this.nodes.distances;
    const type = values.BYTES_PER_ELEMENT === 4 ? "int32" : "float64";
    const distances = new Arena(buffer, byteOffset).keys(type, values.length);
    copyArray(values, distances);
    const ranges = Array.from({ length: Math.ceil(values.length / NODES_PER_TASK) }, (_, index) => {
      const start = index * NODES_PER_TASK;
      return { distances, parents: this.nodes.parents, start, end: Math.min(start + NODES_PER_TASK, values.length) };
    });
    await this.findParents(result, ranges, runner);

    const shared = {
      parts: rowParts(result, this.layout),
      ids: this.ids,
      digits: this.layout.digits,
      bound: result.bound,
    };
    const taskBytes = NODES_PER_TASK * (Buffer.byteLength(Object.values(shared.parts).join("")) + 3 * LONGEST_NUMBER);
    const tasks = Math.min(TASKS_PER_THREAD * runner.threads, MOST_TASKS);
    if (this.text.length < 2 * tasks * taskBytes) this.text = new Uint8Array(allocateShared(2 * tasks * taskBytes));
    const spellWindow = async (first: number): Promise<Uint8Array[]> => {
      const inputs = ranges.slice(first, first + tasks).map((range, index) => {
        const at = ((first + index) % (2 * tasks)) * taskBytes;
        return { ...range, ...shared, text: this.text.subarray(at, at + taskBytes) };
      });
      const lengths = await runner.map(SPELL, inputs, { stage: "writing", batchSize: 2 });
      return inputs.map(({ text }, index) => text.subarray(0, lengths[index]));
    };
    for (let first = 0, next = spellWindow(0); first < ranges.length; first += tasks) {
      const chunks = await next;
      next = spellWindow(first + tasks);
      // A failure is reported when its turn comes, if the reader is still there.
      next.catch(() => undefined);
      yield* chunks;
    }
  }

  private async findParents(result: SolveResult, ranges: NodeRange[], runner: TaskRunner): Promise<void> {
    const { graph, stored, roots } = result;
    const { parents } = this.nodes;
    if (roots.length !== 1 || stored.tolerance > 0) {
      for (let node = 0; node < parents.length; node++) parents[node] = result.parentAt(node);
      return;
    }
    Buffer.from(parents.buffer, parents.byteOffset, parents.byteLength).fill(NO_NODE);
    const inputs = ranges.map((range) => ({
      ...range,
      graph: graph.csr.memory,
      zoneCount: graph.zoneCount,
      source: roots[0],
    }));
    const levelArcs = await runner.map(DERIVE, inputs, { stage: "finding parents", batchSize: 8 });
    if (levelArcs.includes(true)) adoptOverLevelArcs(graph, stored, roots[0], parents);
  }
}
