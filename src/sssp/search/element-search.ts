/*
 * The paper's relaxed Dijkstra: pop a node, relax its arcs, and push each improvement. Every kind of queue that moves
 * one entry an operation runs this very loop.
 *
 * Unlike the paper's, it pops a small group of entries and relaxes them in stages, so that their cache misses overlap.
 * The size of the group depends on the graph alone.
 */
import { type ConcurrentQueue, layOutConcurrentQueue } from "../../queue/concurrent-queue.js";
import { privateEntries } from "../../queue/entries.js";
import { PrivateHeap } from "../../queue/heaps/heap.js";
import type { QueueSettings } from "../../queue/settings.js";
import { Arena } from "../../threads/arena.js";
import { createEpochs, layOutEpochs } from "../../threads/epochs.js";
import type { WorkspacePlan } from "../workspace/layout.js";
import type { SearchMethod } from "./method.js";
import { capacityFor, type SearchLoop, type SearchState, searchWith, type Tally } from "./one-at-a-time.js";

const LARGEST_GROUP = 32;
/** The frontier of a road network has a few times √n nodes. A group is so small a part of that as to cost little work. */
const GROUPS_IN_ROOT = 48;
const MOST_OFFERS = 256;
const POPS_PER_ROUND = 128;

/** A thread waits for a peer that has lost its core after at most twice this many pops. */
const LONGEST_LEAD = 2048;
/** On a small graph the lead is shorter, so that nobody can finish it while a stalled peer holds a shortcut. */
const FEWEST_LEADS = 32;

interface ElementSearchMemory {
  readonly queue: ConcurrentQueue;
  /** A thread's epoch is open while it holds popped entries. */
  readonly epochWords: Int32Array;
}

function layOutElementSearch(arena: Arena, { graph, queues, distanceType }: WorkspacePlan): ElementSearchMemory {
  const plan = { ...(queues as QueueSettings), keyType: distanceType, capacity: capacityFor(graph) };
  return { queue: layOutConcurrentQueue(arena, plan), epochWords: layOutEpochs(arena, plan.threads) };
}

const within = (least: number, value: number, most: number): number =>
  Math.max(least, Math.min(most, Math.floor(value))) | 0;

function createElementSearch(state: SearchState, { queue, epochWords }: ElementSearchMemory): SearchLoop {
  const { csr, distances, distanceType, lower, bound } = state;
  const { firstOut, head, weight, arcShift, arcCount, nodeCount } = csr;
  const { threads } = queue.plan;
  const epochs = createEpochs(epochWords, threads);
  const groupSize = within(1, Math.sqrt(nodeCount) / GROUPS_IN_ROOT, LARGEST_GROUP);
  const lead = within(1, nodeCount / (FEWEST_LEADS * threads), LONGEST_LEAD);
  const popsPerRound = Math.min(lead, POPS_PER_ROUND);
  const group = privateEntries(distanceType, groupSize);
  const { keys, values: nodes } = group;
  const loaded = privateEntries(distanceType, groupSize);
  const toPush = privateEntries(distanceType, MOST_OFFERS);
  const { keys: offers, values: offerNodes } = toPush;
  const { start, pushGroup, popGroup } = queue.createGroupHandle(toPush, group);
  /** Entries for which the queue had no room. */
  const backlog = new PrivateHeap(distanceType, 1);

  /** Pushes what has room by now. If none has and the queue gives none either, the smallest is the next group. */
  const popBesideBacklog = (): number => {
    for (; backlog.size > 0; backlog.pop()) {
      offers[0] = backlog.minKey();
      offerNodes[0] = backlog.values[0];
      if (pushGroup(1) === 0) break;
    }
    const count = popGroup();
    if (count > 0 || backlog.size === 0) return count;
    keys[0] = backlog.minKey();
    nodes[0] = backlog.pop();
    return 1;
  };

  /** Loads what relaxing will need, one step of every node's chain at a time. Only the cache keeps the result. */
  const loadGroup = (count: number): void => {
    for (let index = 0; index < count; index++) {
      loaded.keys[index] = distances[nodes[index]];
      loaded.values[index] = firstOut[nodes[index]];
    }
    for (let index = 0; index < count; index++) {
      const arc = loaded.values[index];
      if (arc < arcCount) loaded.values[index] = head[arc << arcShift];
    }
  };

  /** Returns how many of the offers lowered a distance, which are the first ones now. */
  const lowerAll = (count: number): number => {
    let taken = 0;
    for (let index = 0; index < count; index++) {
      if (!lower(offerNodes[index], offers[index])) continue;
      offers[taken] = offers[index];
      offerNodes[taken++] = offerNodes[index];
    }
    return taken;
  };

  const pushAll = (count: number): void => {
    const pushed = backlog.size > 0 ? 0 : pushGroup(count);
    for (let index = pushed; index < count; index++) backlog.push(offers[index], offerNodes[index]);
  };

  /** Plain reads of the distances are safe: at worst one is too large, and `lower` then refuses the offer. */
  const relaxGroup = (count: number, tally: Tally): void => {
    const limit = bound();
    let offered = 0;
    for (let index = 0; index < count; index++) {
      const key = keys[index];
      const node = nodes[index];
      if (key > distances[node] || key > limit) {
        tally.stale++;
        continue;
      }
      tally.extracted++;
      for (let arc = firstOut[node], end = firstOut[node + 1]; arc < end; arc++) {
        const neighbour = head[arc << arcShift];
        const candidate = key + weight[arc << arcShift];
        offers[offered] = candidate;
        offerNodes[offered] = neighbour;
        // Arithmetic instead of a branch, so that the next arc need not wait for this distance to arrive.
        offered += +(candidate < distances[neighbour]);
        if (offered < MOST_OFFERS) continue;
        pushAll(lowerAll(offered));
        offered = 0;
      }
    }
    pushAll(lowerAll(offered));
  };

  /** Returns false once a pop has failed. */
  const relaxRound = (tally: Tally): boolean => {
    for (let pops = 0; pops < popsPerRound; pops += groupSize) {
      const count = backlog.size > 0 ? popBesideBacklog() : popGroup();
      if (count === 0) return false;
      if (count > 1) loadGroup(count);
      relaxGroup(count, tally);
    }
    return true;
  };

  return {
    prepare(sources) {
      queue.clear();
      for (const source of sources) backlog.push(distances[source], source);
    },
    run(thread, tally) {
      start(thread);
      epochs.start(thread);
      for (let pops = 0; !state.isAborted(); pops += popsPerRound) {
        if (pops >= lead) {
          // All that is done beyond the entries of a stalled peer may have to be done again.
          epochs.awaitNotedClosed();
          epochs.noteOpen();
          pops = 0;
        }
        epochs.enter();
        const isBusy = relaxRound(tally);
        epochs.leave();
        if (!isBusy && !queue.awaitWork(thread)) return;
      }
      backlog.size = 0;
      queue.stop();
    },
  };
}

export const elementMethod: SearchMethod = {
  name: "element",
  isParallel: true,
  runsInKernel: false,
  // These queues exist to be shared, so they stay shared.
  fewestAcross: () => Infinity,
  allocate: (plan) => Arena.allocate((arena) => layOutElementSearch(arena, plan)),
  createSearch(thread) {
    const shared = layOutElementSearch(new Arena(thread.memory.methodMemory as SharedArrayBuffer), thread.memory);
    return searchWith(thread, (state) => createElementSearch(state, shared));
  },
};
