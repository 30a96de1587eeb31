import { checkThreads, optionError } from "../errors/check.js";
import { formatCount } from "../errors/text.js";
import { type QueueSettings, queueSettings, type StickyRule } from "../queue/settings.js";
import type { QueueKind } from "../sssp/options.js";

/** The settings that every cell has, as they really run. One that the kind does not have is 0. */
export interface CommonSettings extends Omit<QueueSettings, "kind" | "relaxation" | "stickyRule"> {
  readonly queue: QueueKind;
}

/** The settings of one row. A stored job is known by its cells' JSON, so the last two are absent unless they act. */
export interface Cell extends CommonSettings {
  readonly relaxation?: number;
  readonly stickyRule?: StickyRule;
}

/** A list that is absent stands for the kind's default. */
export interface Sweep {
  readonly queue: readonly QueueKind[];
  readonly threads: readonly number[];
  readonly queueFactor?: readonly number[];
  readonly stickiness?: readonly number[];
  readonly bufferSize?: readonly number[];
  readonly mergeSize?: readonly number[];
  readonly relaxation?: readonly number[];
  readonly stickyRule?: readonly StickyRule[];
  readonly seed?: number;
}

const PAPER_PAIRS = [
  { queueFactor: 4, stickiness: 1 },
  { queueFactor: 4, stickiness: 4 },
  { queueFactor: 8, stickiness: 8 },
  { queueFactor: 16, stickiness: 8 },
];
const PAPER_RELAXATIONS = [{ relaxation: 256 }, { relaxation: 1024 }];
const LISTS = ["queueFactor", "stickiness", "bufferSize", "mergeSize", "relaxation", "stickyRule", "threads"] as const;
const MOST_CELLS = 100_000;

/** The paper's own queue, with either kind of heap. */
export const isMultiQueue = (queue: QueueKind): boolean => queue === "heap" || queue === "merging-heap";

export function commonSettings(cell: CommonSettings): CommonSettings {
  const { queue, threads, queueFactor, stickiness, bufferSize, mergeSize, seed } = cell;
  return { queue, threads, queueFactor, stickiness, bufferSize, mergeSize, seed };
}

/** The settings that a cell may lack, as every row has them. */
export const optionalSettings = ({ relaxation = 0, stickyRule = "paper" }: Cell) => ({ relaxation, stickyRule });

export function settle({ queue, threads = 1, ...tuning }: Partial<Cell> & Pick<Cell, "queue">): Cell {
  // Sequential Dijkstra has no more settings than the locked heap.
  const settings = queueSettings(queue === "sequential" ? "locked" : queue, checkThreads(threads), tuning);
  return {
    ...commonSettings({ ...settings, queue, threads: queue === "sequential" ? 1 : threads }),
    ...(settings.relaxation && { relaxation: settings.relaxation }),
    ...(settings.stickyRule && { stickyRule: settings.stickyRule }),
  };
}

/** Whether each operation draws its queues afresh. At a stickiness of 1, all rules but `swap` come to that. */
export const isPlainChoice = (cell: Cell): boolean => cell.stickiness === 1 && cell.stickyRule !== "swap";

/** Equal for cells that run alike. */
export const keyOf = (cell: Cell): string =>
  JSON.stringify({ ...cell, stickyRule: isPlainChoice(cell) ? undefined : cell.stickyRule });

export function distinctCells(cells: readonly Cell[]): Cell[] {
  const byKey = new Map<string, Cell>();
  for (const cell of cells) if (!byKey.has(keyOf(cell))) byKey.set(keyOf(cell), cell);
  return [...byKey.values()];
}

function paperSettings(queue: QueueKind, sweep: Sweep): Partial<Cell>[] {
  if (isMultiQueue(queue) && !sweep.queueFactor && !sweep.stickiness) return PAPER_PAIRS;
  return queue === "k-lsm" && !sweep.relaxation ? PAPER_RELAXATIONS : [{}];
}

/** Every combination of the lists, but each real setting once. Without lists, a kind takes the paper's settings. */
export function cellsOf(sweep: Sweep): Cell[] {
  const count = LISTS.reduce((product, name) => product * (sweep[name]?.length ?? 1), sweep.queue.length);
  if (count > MOST_CELLS) {
    throw optionError(`the lists make ${formatCount(count)} combinations, but the limit is ${formatCount(MOST_CELLS)}`);
  }
  let wishes = sweep.queue.flatMap((queue) =>
    paperSettings(queue, sweep).map((settings) => ({ ...settings, queue, seed: sweep.seed })),
  );
  for (const name of LISTS) {
    wishes = wishes.flatMap((wish) => sweep[name]?.map((value) => ({ ...wish, [name]: value })) ?? wish);
  }
  return distinctCells(wishes.map(settle));
}
