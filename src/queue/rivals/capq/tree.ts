/*
 * A contention adapting search tree. Routes divide the keys among leaves, each of which has a lock. A leaf whose lock is
 * often contended splits, and one whose lock seldom is joins its neighbour.
 *
 *     a route:   | key (2 words) | lock | valid | parent | unused | left child | right child |     a child + 1 is a leaf
 *     a leaf:    | 2 unused words | lock | valid | parent | score | the links of its list |
 *
 * A descent takes no lock. The range of keys that a valid route or leaf serves can only grow, so a leaf that is still
 * valid once it is locked is the right one. That is also why plain reads of the children are safe.
 *
 * There is no deadlock: a thread waits for a second leaf only to the right of its first, and then for routes, upwards.
 */
import { PADDED_WORDS } from "../../../threads/arena.js";
import { lock, release, tryLock } from "../../../threads/lock.js";
import { DEFAULT_SPINS } from "../../../threads/waiting.js";
import type { Allocator, Cells } from "../cells.js";
import { LEAF_LIST, type LeafList } from "./leaf-list.js";

const { LINKS, HEAD_WORDS, NODE_CLASS } = LEAF_LIST;
const NONE = 0;
const LOCK = 2;
const VALID = 3;
const PARENT = 4;
const SCORE = 5;
const LEFT = 6;
const RIGHT = 7;
const IS_LEAF = 1;
const ROUTE_WORDS = 8;
/** With padding, so that two leaves' locks share no cache line. */
const LEAF_WORDS = HEAD_WORDS + PADDED_WORDS / 2;
const ROUTE_CLASS = NODE_CLASS + 1;
const LEAF_CLASS = NODE_CLASS + 2;

/** A route without a key, whose left child is the root. */
const ANCHOR = PADDED_WORDS;
const FIRST_LEAF = 2 * PADDED_WORDS;
export const TREE = { FIXED_WORDS: FIRST_LEAF + 2 * PADDED_WORDS, CLASS_COUNT: LEAF_CLASS + 1 } as const;

const CONTENDED_POINTS = 250;
const SPLIT_ABOVE = 1000;
const JOIN_BELOW = -1000;

/** Only on zeroed fixed words. */
export function initialiseTree(words: Int32Array): void {
  words[ANCHOR + VALID] = 1;
  words[ANCHOR + LEFT] = FIRST_LEAF + IS_LEAF;
  words[FIRST_LEAF + VALID] = 1;
  words[FIRST_LEAF + PARENT] = ANCHOR;
}

/** One thread's way through the tree. All of it needs an open epoch. */
export interface Tree {
  /** Whether the leaf that was locked last was held by another thread at first. */
  readonly last: { wasContended: boolean };
  lockLeafFor(key: number): number;
  /** Locks the leaf with the smallest entry, or returns 0 if the tree is empty. */
  lockFirstFilled(): number;
  /** Scores the leaf's lock, and splits or joins the leaf if that calls for it. */
  unlockLeaf(leaf: number): void;
  /** True also for a tree of several leaves that are all empty. */
  seemsFilled(): boolean;
}

export function createTree({ words, keys, keyShift }: Cells, allocator: Allocator, list: LeafList): Tree {
  const last = { wasContended: false };

  const unlock = (cell: number): void => release(words, cell + LOCK, 0);

  /** False, and without the lock, if the cell has left the tree. */
  const lockIfValid = (cell: number): boolean => {
    lock(words, cell + LOCK, DEFAULT_SPINS);
    if (words[cell + VALID] === 1) return true;
    unlock(cell);
    return false;
  };

  const lockScored = (leaf: number): boolean => {
    if (!tryLock(words, leaf + LOCK)) {
      last.wasContended = true;
      return lockIfValid(leaf);
    }
    if (words[leaf + VALID] === 1) return true;
    unlock(leaf);
    return false;
  };

  const outermostLeaf = (top: number, side: number): number => {
    let child = top;
    while ((child & IS_LEAF) === 0) child = words[child + side];
    return child - IS_LEAF;
  };

  const replaceChild = (parent: number, child: number, replacement: number): void => {
    words[(replacement & ~IS_LEAF) + PARENT] = parent;
    Atomics.store(words, parent + (words[parent + LEFT] === child ? LEFT : RIGHT), replacement);
  };

  /** Also unlocks it. The first leaf is as good a cell as any other. */
  const discard = (cell: number, cellClass: number, size: number): void => {
    words[cell + VALID] = 0;
    unlock(cell);
    allocator.retire(cell, cellClass, size);
  };

  const tryCreate = (cellClass: number, size: number, parent: number): number => {
    const cell = allocator.take(cellClass, size);
    if (cell === NONE) return NONE;
    for (let word = LOCK; word < LINKS; word++) words[cell + word] = 0;
    words[cell + VALID] = 1;
    words[cell + PARENT] = parent;
    return cell;
  };

  /** A leaf's parent cannot change while the leaf is locked, since a join that would change it needs that lock. */
  const trySplit = (leaf: number): boolean => {
    const middle = list.findMiddle(leaf);
    if (middle === NONE) return false;
    const route = tryCreate(ROUTE_CLASS, ROUTE_WORDS, NONE);
    const left = route && tryCreate(LEAF_CLASS, LEAF_WORDS, route);
    const right = left && tryCreate(LEAF_CLASS, LEAF_WORDS, route);
    if (right === NONE) {
      if (route !== NONE) allocator.retire(route, ROUTE_CLASS, ROUTE_WORDS);
      if (left !== NONE) allocator.retire(left, LEAF_CLASS, LEAF_WORDS);
      return false;
    }
    keys[route >> keyShift] = keys[middle >> keyShift];
    words[route + LEFT] = left + IS_LEAF;
    words[route + RIGHT] = right + IS_LEAF;
    list.split(leaf, keys[route >> keyShift], left, right);
    replaceChild(words[leaf + PARENT], leaf + IS_LEAF, route);
    discard(leaf, LEAF_CLASS, LEAF_WORDS);
    return true;
  };

  const lockParentOf = (route: number): number => {
    for (;;) {
      // Only the removal of the parent changes this word, so a parent that is still valid is the right one.
      const parent = Atomics.load(words, route + PARENT);
      if (lockIfValid(parent)) return parent;
    }
  };

  /** Gives the leaf's entries and keys to its neighbour, and takes it out of the tree together with its parent. */
  const tryJoin = (leaf: number, mayWait: boolean): boolean => {
    const parent = words[leaf + PARENT];
    if (parent === ANCHOR) return false;
    const isLeft = words[parent + LEFT] === leaf + IS_LEAF;
    const sibling = parent + (isLeft ? RIGHT : LEFT);
    const neighbour = outermostLeaf(words[sibling], isLeft ? LEFT : RIGHT);
    if (mayWait) lock(words, neighbour + LOCK, DEFAULT_SPINS);
    else if (!tryLock(words, neighbour + LOCK)) return false;
    const isValid = words[neighbour + VALID] === 1;
    if (isValid) {
      list.join(leaf, neighbour, isLeft);
      lock(words, parent + LOCK, DEFAULT_SPINS);
      const grandparent = lockParentOf(parent);
      replaceChild(grandparent, parent, words[sibling]);
      unlock(grandparent);
      discard(parent, ROUTE_CLASS, ROUTE_WORDS);
      discard(leaf, LEAF_CLASS, LEAF_WORDS);
    }
    unlock(neighbour);
    return isValid;
  };

  return {
    last,
    lockLeafFor(key) {
      last.wasContended = false;
      for (;;) {
        let child = words[ANCHOR + LEFT];
        while ((child & IS_LEAF) === 0) child = words[child + (key < keys[child >> keyShift] ? LEFT : RIGHT)];
        if (lockScored(child - IS_LEAF)) return child - IS_LEAF;
      }
    },
    lockFirstFilled() {
      last.wasContended = false;
      for (;;) {
        const leaf = outermostLeaf(ANCHOR, LEFT);
        if (!lockScored(leaf)) continue;
        if (!list.isEmpty(leaf)) return leaf;
        const isRoot = words[leaf + PARENT] === ANCHOR;
        if (!tryJoin(leaf, true)) unlock(leaf);
        if (isRoot) return NONE;
      }
    },
    unlockLeaf(leaf) {
      const score = words[leaf + SCORE] + (last.wasContended ? CONTENDED_POINTS : -1);
      words[leaf + SCORE] = score > SPLIT_ABOVE || score < JOIN_BELOW ? 0 : score;
      const isGone = score > SPLIT_ABOVE ? trySplit(leaf) : score < JOIN_BELOW && tryJoin(leaf, false);
      if (!isGone) unlock(leaf);
    },
    seemsFilled() {
      const root = words[ANCHOR + LEFT];
      if ((root & IS_LEAF) === 0 || !lockIfValid(root - IS_LEAF)) return true;
      const isFilled = !list.isEmpty(root - IS_LEAF) || words[root - IS_LEAF + PARENT] !== ANCHOR;
      unlock(root - IS_LEAF);
      return isFilled;
    },
  };
}
