/* An exact 4-ary heap for the thread that works alone. The children of place i are 4i + 1 to 4i + 4. */

import { HEAP_SIZE } from "../layout.js";
import { heapKey, heapNode, type Int, type Key, oneIf, setHeapEntry, setWord, word } from "../machine/machine.js";

const ARITY_BITS = 2;
const ARITY = 1 << ARITY_BITS;

export function pushToHeap(key: Key, node: Int): void {
  let hole = word(HEAP_SIZE);
  setWord(HEAP_SIZE, hole + 1);
  while (hole > 0) {
    const parent = (hole - 1) >> ARITY_BITS;
    if (heapKey(parent) <= key) break;
    setHeapEntry(hole, heapKey(parent), heapNode(parent));
    hole = parent;
  }
  setHeapEntry(hole, key, node);
}

/** Arithmetic instead of a branch, since the outcome is a coin toss. */
function smallerPlace(left: Int, right: Int): Int {
  return left + ((right - left) & (0 - oneIf(heapKey(right) < heapKey(left))));
}

export function popFromHeap(): void {
  const size = word(HEAP_SIZE) - 1;
  const key = heapKey(size);
  const lastParent = (size - 2) >> ARITY_BITS;
  let hole = 0;
  setWord(HEAP_SIZE, size);
  while (hole <= lastParent) {
    const first = ARITY * hole + 1;
    let child = first;
    if (first + ARITY <= size) child = smallerPlace(smallerPlace(first, first + 1), smallerPlace(first + 2, first + 3));
    else for (let other = first + 1; other < size; other++) child = smallerPlace(child, other);
    if (key <= heapKey(child)) break;
    setHeapEntry(hole, heapKey(child), heapNode(child));
    hole = child;
  }
  setHeapEntry(hole, key, heapNode(size));
}
