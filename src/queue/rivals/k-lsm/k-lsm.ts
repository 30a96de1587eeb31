/*
 * After Wimmer, Gruber, Träff and Tsigas, "The Lock-free k-LSM Relaxed Priority Queue" (PPoPP 2015).
 *
 * Each thread keeps up to k of its newest entries in a tree of its own, and the rest are in a shared one. A deletion
 * takes the smaller of a candidate of its own and one of the k + 1 smallest shared entries. So it skips at most k
 * entries of the shared tree and k of each thread: k · (p + 1) in all.
 */
import type { Arena } from "../../../threads/arena.js";
import type { QueuePlan } from "../../queue-set.js";
import { DEFAULT_RELAXATION } from "../../settings.js";
import { type Cells, layOutCells } from "../cells.js";
import type { Operations, Rival, ThreadContext } from "../rival.js";
import { type Blocks, createBlocks, ITEM_WORDS, sizeClassOf } from "./blocks.js";
import { areaWords, createLocalLsm, type LocalShape } from "./local-lsm.js";
import { createSharedLsm, directoryWords, FIRST_BLOCK_CLASS, SHARED_FIXED_WORDS } from "./shared-lsm.js";
import type { SharedShape } from "./shared-view.js";

const NONE = 0;
/** Every thread may be making the same merge at once, and all but one in vain. This bounds the memory for that. */
const LARGEST_CLASS = 16;

type Shape = QueuePlan & LocalShape & SharedShape;

function createOperations(cells: Cells, blocks: Blocks, shape: Shape, context: ThreadContext): Operations {
  const { allocator, random, popped, offerWork } = context;
  const { keyAt, tryTake } = blocks;
  const { threads } = shape;
  const shared = createSharedLsm(cells.words, blocks, allocator, shape);
  const local = createLocalLsm(cells.words, blocks, allocator, shape, shared.tryInsert);

  const trySpy = (): boolean => {
    const firstVictim = random.below(threads);
    for (let step = 0; step < threads; step++) if (local.trySpy((firstVictim + step) % threads)) return true;
    return false;
  };

  /** A reference to the entry that a deletion should take, or 0. */
  const peek = (): number => {
    allocator.enter();
    do {
      const own = local.peek();
      const common = shared.peek(random);
      if (own !== NONE && common !== NONE) return keyAt(common) < keyAt(own) ? common : own;
      if (own !== NONE || common !== NONE) return own || common;
    } while (trySpy());
    return NONE;
  };

  return {
    start(thread) {
      shared.start();
      local.start(thread);
    },
    tryInsert(key, value) {
      allocator.enter();
      if (!local.tryInsert(key, value)) return false;
      offerWork();
      return true;
    },
    tryDelete() {
      let reference = peek();
      while (reference !== NONE && !tryTake(allocator, reference, popped)) reference = peek();
      return reference !== NONE;
    },
    seesEntries: () => peek() !== NONE,
  };
}

export function layOutKLsm(arena: Arena, plan: QueuePlan): Rival {
  const { threads, capacity, relaxation = DEFAULT_RELAXATION } = plan;
  const stride = plan.keyType === "int32" ? 3 : 4;
  // Half of k, rounded down to a power of two: then the blocks of a thread hold at most k references together.
  const handOverAt = 1 << Math.max(0, 30 - Math.clz32(relaxation));
  const largestClass = Math.min(LARGEST_CLASS, sizeClassOf(Math.max(capacity, 2 * handOverAt)));
  // The largest blocks are more than half full, and there is at most one of each smaller class.
  const mostBlocks = Math.ceil((2 * capacity) / 2 ** largestClass) + largestClass + 2;
  const shape = { ...plan, relaxation, handOverAt, firstArea: SHARED_FIXED_WORDS, largestClass, mostBlocks };
  const cells = layOutCells(arena, plan, {
    fixedWords: SHARED_FIXED_WORDS + threads * areaWords(handOverAt, stride),
    classCount: FIRST_BLOCK_CLASS + largestClass + 1,
    wordsPerEntry: ITEM_WORDS + 2 * stride,
    wordsPerOperation: ((3 * stride) << largestClass) + directoryWords(mostBlocks),
  });
  const blocks = createBlocks(cells);
  return { cells, createOperations: (context) => createOperations(cells, blocks, shape, context) };
}
