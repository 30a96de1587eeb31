/*
 * The sweep for symmetric graphs, where a node's arcs are its incoming arcs too. Final nodes are left alone. Each open
 * node takes the best offer of its neighbours, and is queued again if it has something to offer in turn. Compare the
 * pull phase of Chakaravarthy et al. (IPDPS 2014).
 */

import { ARCS_SCANNED, BASE, BATCH_ENTRIES, PUSHED, SWEPT } from "../layout.js";
import {
  after,
  between,
  distanceOf,
  endArcAt,
  firstArcAt,
  greater,
  headOf,
  type Int,
  type Key,
  keyAt,
  lesser,
  lightestOf,
  nodeAt,
  oneIf,
  type Place,
  type Real,
  real,
  setDistance,
  setEntry,
  toKey,
  touch,
  UNREACHED,
  WIDE_KEYS,
  weightOf,
} from "../machine/machine.js";
import { pushEntries } from "../queue/pushing.js";
import { addToCounter, ownBatch, ownOffers } from "../thread.js";
import { finalLimit } from "./horizon.js";
import { fetchArcs, findLive } from "./relaxation.js";

/** Lists the open nodes in the batch, and returns where they end. */
function listOpen(from: Int, to: Int, base: Key): Place {
  let end = ownBatch;
  const limit = finalLimit();
  let unsettled = 0;
  for (let node = from; node < to; node++) {
    const distance = distanceOf(node);
    setEntry(end, distance, node);
    end = after(end, oneIf(distance > lesser(base + lightestOf(node), limit)));
    unsettled += oneIf(distance >= base);
  }
  addToCounter(SWEPT, (unsettled - between(ownBatch, end)) as Real);
  return end;
}

/**
 * Adds the nodes that must be queued to the offers, and returns where those end. Only this thread writes these nodes,
 * so plain writes are safe. A neighbour's distance may be falling meanwhile, but then the neighbour's own thread sees
 * to the arc between them.
 */
function pullOpen(openEnd: Place, offersEnd: Place): Place {
  let end = offersEnd;
  let arcs = 0;
  let reached = 0;
  for (let place = ownBatch; place < openEnd; place = after(place, 1)) {
    const endArc = endArcAt(place);
    let best = keyAt(place);
    // From this distance on, the node improves no neighbour. Rounding may have lowered it, by less than one step.
    let useless: Key = 0;
    for (let arc = firstArcAt(place); arc < endArc; arc++) {
      const distance = distanceOf(headOf(arc));
      const weight = weightOf(arc);
      best = lesser(best, distance + weight);
      useless = greater(useless, greater(distance, weight) - weight);
    }
    arcs += endArc - firstArcAt(place);
    if (best === UNREACHED) continue;
    const node = nodeAt(place);
    setDistance(node, best);
    touch(node);
    setEntry(end, best, node);
    end = after(end, oneIf(WIDE_KEYS ? best <= useless : best < useless));
    reached++;
  }
  addToCounter(SWEPT, (reached - between(offersEnd, end)) as Real);
  addToCounter(ARCS_SCANNED, arcs as Real);
  return end;
}

export function pullToOpen(from: Int, to: Int): void {
  let end = ownOffers;
  for (let first = from; first < to; first += BATCH_ENTRIES) {
    const openEnd = findLive(
      listOpen(first, first + BATCH_ENTRIES < to ? first + BATCH_ENTRIES : to, toKey(real(BASE))),
    );
    fetchArcs(openEnd);
    end = pullOpen(openEnd, end);
  }
  pushEntries(ownOffers, end, 0);
  addToCounter(PUSHED, between(ownOffers, end) as Real);
}
