/*
 * An exact, lock-free queue, after Lindén and Jonsson, "A Skiplist-Based Concurrent Priority Queue with Minimal Memory
 * Contention" (OPODIS 2013).
 *
 * A marked bottom link says that the NEXT node is deleted, so nothing can be inserted before that node, and the deleted
 * nodes form a prefix of the list. A deletion walks over the prefix and marks one more link. Only now and then does it
 * cut the prefix off, by moving the head's links.
 *
 *     head ─x→ 3 ─x→ 5 ──→ 4 ──→ 9 ──→ tail          3 and 5 are deleted, and 4 came later
 *
 * Freeing the prefix is safe because every link, on every level, leads forward in the order of the bottom level.
 */
import type { Arena } from "../../threads/arena.js";
import type { QueuePlan } from "../queue-set.js";
import type { Operations, Rival, ThreadContext } from "./rival.js";
import { layOutSkiplist, SKIPLIST, type Skiplist } from "./skiplist.js";

const { TAIL, HEAD, VALUE, STATE, LINKS, MARK, HEIGHT_SHIFT } = SKIPLIST;
const LEVELS = 32;
const LONGEST_PREFIX = 32;
/** The node may still gain links, so the prefix must not be cut beyond it. */
const INSERTING = 1;

function createOperations(list: Skiplist, context: ThreadContext): Operations {
  const { allocator, random, popped, offerWork } = context;
  const { words, keys, keyShift, levels, precedes, tryCreateNode, retireNode } = list;
  const before = new Int32Array(levels);
  const after = new Int32Array(levels);

  /** True for every deleted node but the last. */
  const isPassed = (node: number): boolean => (words[node + LINKS] & MARK) !== 0;

  /** Finds the node's neighbours on each level. Returns the last deleted node that it met at the bottom, or the head. */
  const locate = (key: number, node: number): number => {
    let at: number = HEAD;
    for (let level = levels - 1; level > 0; level--) {
      let next = words[at + LINKS + level] & ~MARK;
      while (precedes(next, key, node) || isPassed(next)) {
        at = next;
        next = words[at + LINKS + level] & ~MARK;
      }
      before[level] = at;
      after[level] = next;
    }
    let lastDeleted: number = HEAD;
    let link = words[at + LINKS];
    while (link & MARK || precedes(link, key, node)) {
      at = link & ~MARK;
      if (link & MARK) lastDeleted = at;
      link = words[at + LINKS];
    }
    before[0] = at;
    after[0] = link;
    return lastDeleted;
  };

  /** Returns the link as it was, which is `after[level]` if the node is now linked. */
  const tryLink = (node: number, level: number): number => {
    words[node + LINKS + level] = after[level];
    return Atomics.compareExchange(words, before[level] + LINKS + level, after[level], node);
  };

  /** The upper links only speed searches up, so this gives up wherever one might lead back to a deleted node. */
  const climb = (key: number, node: number, height: number, deletedAtFirst: number): void => {
    let lastDeleted = deletedAtFirst;
    for (let level = 1; level < height; ) {
      if (isPassed(node) || isPassed(after[level]) || after[level] === lastDeleted) return;
      const link = tryLink(node, level);
      if (link & MARK) return;
      if (link === after[level]) {
        level++;
      } else {
        lastDeleted = locate(key, node);
        if (after[0] !== node) return;
      }
    }
  };

  const tryInsert = (key: number, value: number): boolean => {
    allocator.enter();
    const node = tryCreateNode(allocator, random, key, value);
    if (node === TAIL) return false;
    const state = words[node + STATE];
    const height = state >> HEIGHT_SHIFT;
    if (height > 1) words[node + STATE] = state | INSERTING;
    let lastDeleted = locate(key, node);
    while (tryLink(node, 0) !== after[0]) lastDeleted = locate(key, node);
    if (height > 1) {
      climb(key, node, height, lastDeleted);
      Atomics.store(words, node + STATE, state);
    }
    offerWork();
    return true;
  };

  /**
   * Marks the upper links that it moves the head past. A node linked behind one of them would drop out of this level
   * and yet climb to the next, and a search that then missed it here could link a later node to it.
   */
  const advanceHead = (level: number): void => {
    for (;;) {
      const first = words[HEAD + LINKS + level];
      let next = first;
      while (isPassed(next)) next = Atomics.or(words, next + LINKS + level, MARK) & ~MARK;
      if (next === first || Atomics.compareExchange(words, HEAD + LINKS + level, first, next) === first) return;
    }
  };

  const tryCutPrefix = (firstLink: number, kept: number): void => {
    if (kept === (firstLink & ~MARK) || words[HEAD + LINKS] !== firstLink) return;
    if (Atomics.compareExchange(words, HEAD + LINKS, firstLink, kept | MARK) !== firstLink) return;
    for (let level = levels - 1; level > 0; level--) advanceHead(level);
    for (let node = firstLink & ~MARK; node !== kept; node = words[node + LINKS] & ~MARK) retireNode(allocator, node);
  };

  const tryDelete = (): boolean => {
    allocator.enter();
    const firstLink = words[HEAD + LINKS];
    let node: number = HEAD;
    let firstInserting: number = TAIL;
    let steps = 0;
    for (let link = MARK as number; link & MARK; steps++) {
      link = words[node + LINKS];
      if (link === TAIL) return false;
      if (firstInserting === TAIL && words[node + STATE] & INSERTING) firstInserting = node;
      if ((link & MARK) === 0) link = Atomics.or(words, node + LINKS, MARK);
      node = link & ~MARK;
    }
    popped.key = keys[node >> keyShift];
    popped.value = words[node + VALUE];
    if (steps > LONGEST_PREFIX) tryCutPrefix(firstLink, firstInserting === TAIL ? node : firstInserting);
    return true;
  };

  const seesEntries = (): boolean => {
    allocator.enter();
    let link = words[HEAD + LINKS];
    while (link & MARK) link = words[(link & ~MARK) + LINKS];
    return link !== TAIL;
  };

  return { tryInsert, tryDelete, seesEntries };
}

export function layOutLinden(arena: Arena, plan: QueuePlan): Rival {
  const list = layOutSkiplist(arena, plan, LEVELS);
  return { cells: list, createOperations: (context) => createOperations(list, context) };
}
