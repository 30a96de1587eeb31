/*
 * After Alistarh, Kopinsky, Li and Shavit, "The SprayList: A Scalable Relaxed Priority Queue" (PPoPP 2015).
 *
 * A deletion takes a short random walk down from the head, so that threads land on different nodes near the front. The
 * list is Fraser's lock-free skiplist: a marked link condemns its OWN node, and every search unlinks the condemned nodes
 * that it meets. Links are marked from the top down, so a node that is unmarked on one level is so on all below, and
 * only from such a node does a walk descend.
 */
import type { Arena } from "../../threads/arena.js";
import type { QueuePlan } from "../queue-set.js";
import type { Operations, Rival, ThreadContext } from "./rival.js";
import { layOutSkiplist, SKIPLIST, type Skiplist } from "./skiplist.js";

const { TAIL, HEAD, VALUE, STATE, LINKS, MARK, HEIGHT_SHIFT } = SKIPLIST;
const LEVELS = 19;
const DELETED = 1;
/** Set by the first to finish of a node's inserter and its deleter. The second unlinks the node for good. */
const HALF_DONE = 2;

function createOperations(list: Skiplist, threads: number, context: ThreadContext): Operations {
  const { allocator, random, popped, offerWork } = context;
  const { words, keys, keyShift, levels, precedes, tryCreateNode, retireNode } = list;
  const before = new Int32Array(levels);
  const after = new Int32Array(levels);
  const logThreads = 31 - Math.clz32(threads);
  const padding = (threads * logThreads) >> 1;

  /** Finds the node's neighbours on each level. False if the node that it stood on was condemned or changed. */
  const tryLocate = (key: number, node: number): boolean => {
    let at: number = HEAD;
    for (let level = levels - 1; level >= 0; level--) {
      let next = words[at + LINKS + level];
      if (next & MARK) return false;
      while (next !== TAIL) {
        const link = words[next + LINKS + level];
        if (link & MARK) {
          if (Atomics.compareExchange(words, at + LINKS + level, next, link & ~MARK) !== next) return false;
        } else if (precedes(next, key, node)) at = next;
        else break;
        next = link & ~MARK;
      }
      before[level] = at;
      after[level] = next;
    }
    return true;
  };

  const locate = (key: number, node: number): void => {
    while (!tryLocate(key, node));
  };

  const tryLink = (node: number, level: number): boolean =>
    Atomics.compareExchange(words, before[level] + LINKS + level, after[level], node) === after[level];

  /** Stops early if the node is condemned meanwhile. */
  const climb = (key: number, node: number, height: number): void => {
    for (let level = 1; level < height; ) {
      const link = words[node + LINKS + level];
      if (link & MARK) return;
      if (link !== after[level] && Atomics.compareExchange(words, node + LINKS + level, link, after[level]) !== link) {
        return;
      }
      if (tryLink(node, level)) level++;
      else locate(key, node);
    }
  };

  const finishWith = (node: number): void => {
    if ((Atomics.or(words, node + STATE, HALF_DONE) & HALF_DONE) === 0) return;
    locate(keys[node >> keyShift], node);
    retireNode(allocator, node);
  };

  const tryInsert = (key: number, value: number): boolean => {
    allocator.enter();
    const node = tryCreateNode(allocator, random, key, value);
    if (node === TAIL) return false;
    const height = words[node + STATE] >> HEIGHT_SHIFT;
    if (height === 1) words[node + STATE] |= HALF_DONE;
    do {
      locate(key, node);
      for (let level = 0; level < height; level++) words[node + LINKS + level] = after[level];
    } while (!tryLink(node, 0));
    if (height > 1) {
      climb(key, node, height);
      finishWith(node);
    }
    offerWork();
    return true;
  };

  /** The first node behind `from` on a level that is not deleted, or the tail. */
  const nextAlive = (from: number, level: number): number => {
    let node = words[from + LINKS + level] & ~MARK;
    while (words[node + STATE] & DELETED) node = words[node + LINKS + level] & ~MARK;
    return node;
  };

  /** Where a random walk ends: on the head if it never moved, and on the tail if it overshot the list. */
  const spray = (): number => {
    let node: number = HEAD;
    let crossed = 0;
    for (let level = logThreads + 1; level >= 0; level--) {
      let steps = random.below(logThreads + 2);
      // The first steps cross imaginary nodes, or the very first nodes would be hit too seldom.
      for (; steps > 0 && crossed < padding; steps--) crossed += 1 << level;
      for (; steps > 0; steps--) {
        node = nextAlive(node, level);
        if (node === TAIL) return TAIL;
      }
    }
    return node;
  };

  /** A node that was not deleted a moment ago, or the tail if a walk from the head found none. */
  const choose = (): number => {
    let node: number = HEAD;
    while (node === HEAD) node = random.below(threads) === 0 ? TAIL : spray();
    return node === TAIL ? nextAlive(HEAD, 0) : node;
  };

  const tryDelete = (): boolean => {
    allocator.enter();
    let node = choose();
    while (node !== TAIL && Atomics.or(words, node + STATE, DELETED) & DELETED) node = choose();
    if (node === TAIL) return false;
    popped.key = keys[node >> keyShift];
    popped.value = words[node + VALUE];
    for (let level = (words[node + STATE] >> HEIGHT_SHIFT) - 1; level >= 0; level--) {
      Atomics.or(words, node + LINKS + level, MARK);
    }
    finishWith(node);
    return true;
  };

  const seesEntries = (): boolean => {
    allocator.enter();
    return nextAlive(HEAD, 0) !== TAIL;
  };

  return { tryInsert, tryDelete, seesEntries };
}

export function layOutSprayList(arena: Arena, plan: QueuePlan): Rival {
  const list = layOutSkiplist(arena, plan, LEVELS);
  return { cells: list, createOperations: (context) => createOperations(list, plan.threads, context) };
}
