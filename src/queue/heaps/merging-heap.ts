import { type Arena, PADDED_WORDS } from "../../threads/arena.js";
import { type Entries, sharedEntries, strideFor } from "../entries.js";
import type { MainQueues, QueuesShape } from "../sequential-queues.js";

const WORDS = PADDED_WORDS;

/**
 * Binary heaps whose nodes each hold k sorted entries, none smaller than any in the parent. Where an ordinary heap
 * compares and swaps, these merge two nodes and split them again. They take and give multiples of k entries.
 *
 *     | scratch | node 1, the root | node 2 | node 3 | …        the children of node i are 2i and 2i + 1
 */
export function layOutMergingHeaps(arena: Arena, shape: QueuesShape, buffers: Entries, k: number): MainQueues {
  const stride = strideFor(k + shape.capacity);
  const nodeCounts = arena.int32(shape.count * WORDS);
  const { keys, values } = sharedEntries(arena, shape.keyType, shape.count * stride);
  const { keys: bufferKeys, values: bufferValues } = buffers;

  /** These take the first places of nodes. */
  const overlap = (low: number, high: number): boolean => keys[low + k - 1] > keys[high];

  const copyNode = (from: number, to: number): void => {
    for (let offset = 0; offset < k; offset++) {
      keys[to + offset] = keys[from + offset];
      values[to + offset] = values[from + offset];
    }
  };

  const sortIntoNode = (from: number, node: number): void => {
    for (let filled = 0; filled < k; filled++) {
      const key = bufferKeys[from + filled];
      let hole = node + filled;
      for (; hole > node && keys[hole - 1] > key; hole--) {
        keys[hole] = keys[hole - 1];
        values[hole] = values[hole - 1];
      }
      keys[hole] = key;
      values[hole] = bufferValues[from + filled];
    }
  };

  /** Leaves the smaller k entries of the two nodes in `low`, and the larger k in `high`. */
  const mergeAndSplit = (scratch: number, low: number, high: number): void => {
    copyNode(low, scratch);
    let left = scratch;
    let right = high;
    // Once the scratch copy is used up, the rest of `high` is in place already.
    for (let to = low; left < scratch + k; to = to === low + k - 1 ? high : to + 1) {
      const from = right < high + k && keys[right] < keys[left] ? right++ : left++;
      keys[to] = keys[from];
      values[to] = values[from];
    }
  };

  const siftUp = (scratch: number, last: number): void => {
    for (let node = last; node > 1; node >>= 1) {
      const parent = scratch + (node >> 1) * k;
      if (!overlap(parent, scratch + node * k)) return;
      mergeAndSplit(scratch, parent, scratch + node * k);
    }
  };

  const siftDown = (scratch: number, last: number): void => {
    for (let node = 1; 2 * node <= last; ) {
      let child = 2 * node;
      if (child < last) {
        // The sibling with the larger maximum takes the larger half. Its maximum stays, so its subtree stays in order.
        if (keys[scratch + (child + 2) * k - 1] < keys[scratch + (child + 1) * k - 1]) child++;
        const sibling = scratch + (child ^ 1) * k;
        if (overlap(scratch + child * k, sibling)) mergeAndSplit(scratch, scratch + child * k, sibling);
      }
      if (!overlap(scratch + node * k, scratch + child * k)) return;
      mergeAndSplit(scratch, scratch + node * k, scratch + child * k);
      node = child;
    }
  };

  return {
    clear(queue) {
      nodeCounts[queue * WORDS] = 0;
    },
    pushBatch(queue, at, count) {
      const scratch = queue * stride;
      for (let from = at; from < at + count; from += k) {
        const last = ++nodeCounts[queue * WORDS];
        sortIntoNode(from, scratch + last * k);
        siftUp(scratch, last);
      }
    },
    popBatch(queue, at, most) {
      const scratch = queue * stride;
      const root = scratch + k;
      const count = Math.min(most, nodeCounts[queue * WORDS] * k);
      for (let to = at; to < at + count; to += k) {
        for (let offset = 0; offset < k; offset++) {
          bufferKeys[to + offset] = keys[root + offset];
          bufferValues[to + offset] = values[root + offset];
        }
        const last = nodeCounts[queue * WORDS]--;
        copyNode(scratch + last * k, root);
        siftDown(scratch, last - 1);
      }
      return count;
    },
  };
}
