/*
 * When to sweep. A sweep throws the queues away, and goes over the nodes in the order of memory instead. That pays once
 * many nodes hold their final distance but are still to be popped, which a sample of the nodes shows.
 *
 * Let no entry have a key below the base K. A shorter way to a node must then arrive from a node at K or beyond, or by
 * an offer that was left out. So a node is final if it is within K + its lightest incoming arc, and within the horizon.
 * Every other node is open. docs/architecture.md has the proofs. Compare the IN criterion of Crauser et al. (MFCS 1998).
 */

import {
  ARCS_SCANNED,
  AWAITS_HORIZON,
  CHOSEN_SWEEP,
  HALT_REASON,
  HORIZON,
  HORIZON_SPAN,
  LIGHTEST_WEIGHT,
  NEXT_PROBE,
  NO_SWEEP,
  PROBED_LEVEL,
  PULL,
  PUSH,
  SWEEP_DUE,
  SWEEP_KINDS,
} from "../layout.js";
import {
  distanceOf,
  firstOut,
  type Int,
  type Key,
  lesser,
  lightestOf,
  oneIf,
  type Real,
  real,
  setReal,
  setWord,
  swapWord,
  toKey,
  word,
} from "../machine/machine.js";
import { floorLevel, refreshFloor } from "../queue/choice.js";
import { startOfLevel } from "../queue/levels.js";
import { arcCount, nodeCount } from "../sizes.js";
import { spread, totalOf } from "../thread.js";
import { horizon, setHorizonIfDue } from "./horizon.js";

const PROBES = 512;
/** What a node costs beside its arcs, and the most arcs that one probe counts for. */
const NODE_COST = 4;
const MOST_PROBED_ARCS = 64;
/** Pulling pays if the open nodes have at most this share of the work that is left, and that is this share of all. */
const MOST_OPEN = 0.3;
const LEAST_LEFT = 0.25;
/** Pushing pays if the final nodes that are still to be popped have this share of all work. */
const LEAST_PUSHING = 0.1;

/** Asking must stay cheap beside the search, however thin its buckets are. */
const ARCS_PER_PROBE = 16384;
const PROBED_GROWTH = 1.0625;

/** The level that this thread had popped when it last looked up the floor, and that floor. */
let lookedUpAt: Int = 0;
let seenFloor: Int = 0;

export function resetProbes(): void {
  lookedUpAt = seenFloor = 0;
}

/** The one of these kinds that would pay, if any. */
function payingSweep(kinds: Int, base: Key): Int {
  let all = 0;
  let left = 0;
  let open = 0;
  let pushing = 0;
  for (let sample = 1; sample <= PROBES; sample++) {
    const node = spread(sample, nodeCount);
    const degree = firstOut(node + 1) - firstOut(node);
    const cost = NODE_COST + (degree < MOST_PROBED_ARCS ? degree : MOST_PROBED_ARCS);
    const distance = distanceOf(node);
    all += cost;
    left += cost * oneIf(distance >= base);
    pushing += cost * oneIf(distance >= base && distance < base + toKey(real(LIGHTEST_WEIGHT)));
    if ((kinds & PULL) !== 0) open += cost * oneIf(distance > lesser(base + lightestOf(node), horizon()));
  }
  const paysToPull = (open as Real) <= MOST_OPEN * (left as Real) && (left as Real) >= LEAST_LEFT * (all as Real);
  if (paysToPull && (kinds & PULL) !== 0) return PULL;
  return (pushing as Real) >= LEAST_PUSHING * (all as Real) ? kinds & PUSH : NO_SWEEP;
}

/** Samples the nodes at the start of a bucket, unless that was done a short while ago. */
function probe(level: Int): Int {
  const probed = word(PROBED_LEVEL);
  const scanned = totalOf(ARCS_SCANNED);
  if (level <= probed) return NO_SWEEP;
  // Up to a horizon, batches look at fewer distances than a sweep that pushes would.
  const kinds = word(SWEEP_KINDS) & (real(HORIZON_SPAN) < Infinity ? PULL : PULL | PUSH);
  const isDue = kinds !== NO_SWEEP && scanned >= real(NEXT_PROBE);
  const kind = isDue ? payingSweep(kinds, toKey(startOfLevel(level))) : NO_SWEEP;
  // Only the first answer counts. A late one would start the sweep in mid-bucket, and go over nodes a second time.
  if (!swapWord(PROBED_LEVEL, probed, level) || !isDue) return NO_SWEEP;
  const interval = arcCount >> 6 < ARCS_PER_PROBE ? arcCount >> 6 : ARCS_PER_PROBE;
  setReal(NEXT_PROBE, PROBED_GROWTH * scanned + (interval as Real));
  return kind;
}

export function haltIfSweepIsDue(poppedLevel: Int): void {
  if (word(AWAITS_HORIZON) !== 0) setHorizonIfDue(poppedLevel);
  if (poppedLevel !== lookedUpAt) refreshFloor();
  lookedUpAt = poppedLevel;
  if (floorLevel <= seenFloor) return;
  seenFloor = floorLevel;
  const kind = startOfLevel(floorLevel) < real(HORIZON) ? probe(floorLevel) : word(CHOSEN_SWEEP);
  if (kind === NO_SWEEP) return;
  setWord(CHOSEN_SWEEP, kind);
  setWord(HALT_REASON, SWEEP_DUE);
}
