import { BLOCK_BITS } from "../../kernel/layout.js";
import { PrivateHeap } from "../../queue/heaps/heap.js";
import type { SearchMethod } from "./method.js";
import { capacityFor, type SearchLoop, type SearchState, searchWith, type Tally } from "./one-at-a-time.js";

/** V8 compiles a function that is called often better than one that it must replace in mid-loop. */
const POPS_PER_CALL = 256;

/** Textbook Dijkstra with lazy deletion, for a thread that has the distances to itself. */
function createDijkstra(state: SearchState): SearchLoop {
  const { csr, distances, touched, bound } = state;
  const { firstOut, head, weight, arcShift } = csr;
  const blockBits = BLOCK_BITS;
  const heap = new PrivateHeap(state.distanceType, capacityFor(csr));

  const popSome = (tally: Tally): void => {
    for (let pops = 0; pops < POPS_PER_CALL && heap.size > 0; pops++) {
      const key = heap.minKey();
      if (key > bound()) {
        heap.size = 0;
        return;
      }
      const node = heap.pop();
      if (key > distances[node]) {
        tally.stale++;
        continue;
      }
      tally.extracted++;
      for (let arc = firstOut[node], end = firstOut[node + 1]; arc < end; arc++) {
        const neighbour = head[arc << arcShift];
        const candidate = key + weight[arc << arcShift];
        if (candidate < distances[neighbour]) {
          distances[neighbour] = candidate;
          touched[neighbour >> blockBits] = 1;
          heap.push(candidate, neighbour);
        }
      }
    }
  };

  return {
    prepare(sources) {
      heap.size = 0;
      for (const source of sources) heap.push(distances[source], source);
    },
    run(_thread, tally) {
      while (heap.size > 0 && !state.isAborted()) popSome(tally);
    },
  };
}

export const sequentialMethod: SearchMethod = {
  name: "sequential",
  isParallel: false,
  runsInKernel: false,
  fewestAcross: () => 2,
  createSearch: (thread) => searchWith(thread, createDijkstra),
};
