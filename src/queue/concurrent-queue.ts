/* The one way to every kind that moves an entry an operation, so that the search and the experiments treat all alike. */
import type { Arena } from "../threads/arena.js";
import { createChoice } from "./choice.js";
import { type ConcurrentQueue, createElementHandle, createGroupHandle, layOutElementQueues } from "./element-handle.js";
import type { QueuePlan } from "./queue-set.js";
import { layOutCapq } from "./rivals/capq/capq.js";
import { layOutKLsm } from "./rivals/k-lsm/k-lsm.js";
import { layOutLinden } from "./rivals/linden.js";
import type { Rival } from "./rivals/rival.js";
import { layOutRivalQueue } from "./rivals/rival-queue.js";
import { layOutStealingQueue } from "./rivals/smq.js";
import { layOutSprayList } from "./rivals/spray-list.js";
import type { SharedKind } from "./settings.js";

export type { ConcurrentQueue };

function layOutHeapKind(arena: Arena, plan: QueuePlan): ConcurrentQueue {
  const set = layOutElementQueues(arena, plan);
  return {
    plan,
    clear: set.clear,
    createHandle: () => createElementHandle(set, createChoice(set)),
    createGroupHandle: (toPush, popped) => createGroupHandle(set, toPush, popped),
    awaitWork: (thread) => set.detector.awaitWork(thread),
    stop: () => set.detector.stop(),
  };
}

interface RivalKind {
  layOut(arena: Arena, plan: QueuePlan): Rival;
  readonly bytesPerEntry: number;
}

const RIVALS: Partial<Record<SharedKind, RivalKind>> = {
  linden: { layOut: layOutLinden, bytesPerEntry: 28 },
  spraylist: { layOut: layOutSprayList, bytesPerEntry: 28 },
  "k-lsm": { layOut: layOutKLsm, bytesPerEntry: 40 },
  capq: { layOut: layOutCapq, bytesPerEntry: 18 },
  smq: { layOut: layOutStealingQueue, bytesPerEntry: 16 },
};

export function layOutConcurrentQueue(arena: Arena, plan: QueuePlan): ConcurrentQueue {
  const rival = RIVALS[plan.kind];
  return rival ? layOutRivalQueue(arena, plan, rival.layOut(arena, plan)) : layOutHeapKind(arena, plan);
}

/** About how much memory an entry with a 32-bit key takes. */
export const bytesPerEntry = (kind: SharedKind): number => RIVALS[kind]?.bytesPerEntry ?? 8;
