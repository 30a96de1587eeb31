import type { Csr } from "../graph/csr.js";
import { createElementHandle, type ElementQueues } from "../queue/element-handle.js";
import { PrivateHeap } from "../queue/heap.js";
import { boundOf, type Query } from "./distances.js";
import type { Method } from "./method.js";
import type { Tally } from "./tally.js";
import type { Workspace } from "./workspace.js";
import { createWriteLog } from "./write-log.js";

const POPS_PER_ROUND = 128;
const LOG_SIZE = { auditAfter: 2048, writesPerRound: 512 };

/** The paper's relaxed Dijkstra: pop a node, relax its arcs, and push each improvement. */
export function createElementSearch(csr: Csr, workspace: Workspace, queues: ElementQueues): Method {
  const { firstOut, head, weight, arcShift } = csr;
  const { distances, rounds, plan } = workspace;
  const { popped, start, tryPush, tryPop } = createElementHandle(queues);
  const log = createWriteLog(distances, plan.distanceType, rounds, LOG_SIZE);
  /** Entries for which the shared queues had no room. */
  const backlog = new PrivateHeap(plan.distanceType, 1);

  /** Returns false once a pop has failed. */
  const relaxSome = (thread: number, query: Query, tally: Tally): boolean => {
    let writesLeft = LOG_SIZE.writesPerRound;
    for (let pops = 0; pops < POPS_PER_ROUND; pops++) {
      while (backlog.size > 0 && tryPush(backlog.minKey(), backlog.values[0])) backlog.pop();
      if (!tryPop()) return false;
      const { key, value: node } = popped;
      // A plain read is safe: at worst it is too large, and a stale entry is relaxed for nothing.
      if (key > distances[node] || key > boundOf(query, distances)) {
        tally.stale++;
        continue;
      }
      tally.extracted++;
      if (key > tally.largestKey) tally.largestKey = key;
      for (let arc = firstOut[node], end = firstOut[node + 1]; arc < end; arc++) {
        const neighbour = head[arc << arcShift];
        const candidate = key + weight[arc << arcShift];
        if (!log.lower(neighbour, candidate)) continue;
        if (backlog.size > 0 || !tryPush(candidate, neighbour)) backlog.push(candidate, neighbour);
        if (--writesLeft > 0) continue;
        log.endRound(thread);
        log.beginRound(thread);
        writesLeft = LOG_SIZE.writesPerRound;
      }
    }
    return true;
  };

  return {
    prepare(query) {
      queues.clear();
      backlog.push(0, query.source);
    },
    run(thread, query, tally) {
      start(thread);
      let isBusy: boolean;
      do {
        log.beginRound(thread);
        isBusy = relaxSome(thread, query, tally) || backlog.size > 0;
        log.endRound(thread);
      } while (isBusy || queues.detector.awaitWork(thread));
      log.settle(thread);
    },
  };
}
