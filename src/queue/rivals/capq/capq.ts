/*
 * After Sagonas and Winblad, "The Contention Avoiding Concurrent Priority Queue" (LCPC 2016).
 *
 * The queue is a tree of locked leaves, and exact for as long as threads seldom meet. Contended deletions turn on bulk
 * mode, in which a thread takes a whole node into a private buffer. Contended insertions make a thread keep its new
 * entries in a private heap. A thread visits the tree for a deletion only when it has used up both.
 */
import type { Arena } from "../../../threads/arena.js";
import { privateEntries } from "../../entries.js";
import { PrivateHeap } from "../../heaps/heap.js";
import type { QueuePlan } from "../../queue-set.js";
import { type Cells, layOutCells } from "../cells.js";
import type { Operations, Rival, ThreadContext } from "../rival.js";
import { createLeafList, LEAF_LIST, nodeWordsFor } from "./leaf-list.js";
import { createTree, initialiseTree, TREE } from "./tree.js";

const { MOST_ENTRIES } = LEAF_LIST;
const NONE = 0;
/** The shared word that is 1 in bulk mode. Plain accesses are safe: a deletion is right in either mode. */
const BULK_MODE = TREE.FIXED_WORDS;

const CONTENDED_DELETION_POINTS = 250;
const DELETION_THRESHOLD = 1000;
const CONTENDED_INSERTION_POINTS = 2;
const INSERTION_THRESHOLD = 100;
const LARGEST_HEAP = 500;

function createOperations(cells: Cells, { keyType }: QueuePlan, context: ThreadContext): Operations {
  const { allocator, random, popped, offerWork } = context;
  const { words } = cells;
  const list = createLeafList(cells, allocator, random);
  const tree = createTree(cells, allocator, list);
  /** Its smallest entry is the last. */
  const buffer = privateEntries(keyType, MOST_ENTRIES);
  const heap = new PrivateHeap(keyType, LARGEST_HEAP);
  const own = { buffered: 0, heapLimit: 0, heapRoom: 0, deletionScore: 0, insertionScore: 0 };

  const insertInTree = (key: number, value: number): boolean => {
    allocator.enter();
    const leaf = tree.lockLeafFor(key);
    const isInserted = list.tryInsert(leaf, key, value);
    own.insertionScore += tree.last.wasContended ? CONTENDED_INSERTION_POINTS : -1;
    tree.unlockLeaf(leaf);
    offerWork();
    return isInserted;
  };

  const adaptHeap = (): void => {
    if (Math.abs(own.insertionScore) > INSERTION_THRESHOLD) {
      own.heapLimit = own.insertionScore > 0 ? LARGEST_HEAP : Math.max(0, own.heapLimit - 1);
      own.insertionScore = 0;
    }
    own.heapRoom = own.heapLimit;
  };

  const adaptMode = (): void => {
    own.deletionScore += tree.last.wasContended ? CONTENDED_DELETION_POINTS : -1;
    if (Math.abs(own.deletionScore) <= DELETION_THRESHOLD) return;
    words[BULK_MODE] = own.deletionScore > 0 ? 1 : 0;
    own.deletionScore = 0;
  };

  const refill = (): void => {
    adaptHeap();
    allocator.enter();
    const leaf = tree.lockFirstFilled();
    if (leaf === NONE) return;
    own.buffered = list.takeSmallest(leaf, words[BULK_MODE] === 1 ? MOST_ENTRIES : 1, buffer);
    tree.unlockLeaf(leaf);
    adaptMode();
  };

  return {
    start() {
      heap.size = 0;
      Object.assign(own, { buffered: 0, heapLimit: 0, heapRoom: 0, deletionScore: 0, insertionScore: 0 });
    },
    tryInsert(key, value) {
      if (heap.size >= own.heapRoom) return insertInTree(key, value);
      heap.push(key, value);
      return true;
    },
    tryDelete() {
      if (heap.size > 0 && (own.buffered === 0 || heap.minKey() < buffer.keys[own.buffered - 1])) {
        own.heapRoom--;
        popped.key = heap.minKey();
        popped.value = heap.pop();
        return true;
      }
      if (own.buffered === 0) refill();
      if (own.buffered === 0) return false;
      own.buffered--;
      popped.key = buffer.keys[own.buffered];
      popped.value = buffer.values[own.buffered];
      return true;
    },
    seesEntries() {
      allocator.enter();
      return tree.seemsFilled();
    },
  };
}

export function layOutCapq(arena: Arena, plan: QueuePlan): Rival {
  const nodeWords = nodeWordsFor(plan.keyType === "int32" ? 0 : 1);
  const cells = layOutCells(arena, plan, {
    fixedWords: BULK_MODE + 1,
    classCount: TREE.CLASS_COUNT,
    // Every node but the first is at least half full. A leaf and a route are smaller than half a node.
    wordsPerEntry: (3 * nodeWords) / MOST_ENTRIES,
    wordsPerOperation: 2 * nodeWords,
  });
  return {
    cells,
    initialise: () => initialiseTree(cells.words),
    createOperations: (context) => createOperations(cells, plan, context),
  };
}
