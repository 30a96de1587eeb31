/*
 * Halts a phase whose batches stop paying, whatever width-control.ts tries. To estimate repeated work, lay every node's
 * units of work (one for itself, one for each arc) end to end and sample them evenly: a node is watched if it covers a
 * sample, which makes hubs certain to be watched and costs little for the rest. All shared accesses here are plain,
 * since a race only blurs an estimate.
 */

import {
  BATCH_CREDIT,
  HALT_REASON,
  IN_BUCKET_CREDIT,
  NODE_CREDIT,
  NOT_HALTED,
  PHASE_SCALE,
  REPEATED,
  SCALE,
  SEARCH_SCALE,
  SMALL_BATCHES,
  WASTEFUL,
  WORK_CREDIT,
} from "../layout.js";
import { type Int, type Real, setReal, setWord, word } from "../machine/machine.js";
import { arcCount, nodeCount, sampleBits, samplesAt, threads } from "../sizes.js";
import { addToCounter, counter, countersOf, totalOf } from "../thread.js";
import { watchPushes, watchRepeat } from "./width-control.js";

/** This share of the extracted nodes may be repeats, and so may this share of the work. */
const TOLERATED_WASTE = 0.25;
/** Each phase may also repeat this share of the graph, so that an unlucky start does not halt it. */
const GRACE_SHARE = 1.0 / 64.0;
const LARGEST_GRACE = 65536.0;
/** Order is lost within a bucket. If most pushes stay there, a whole wave can go wrong before any repeat shows it. */
const TOLERATED_IN_BUCKET = 0.6;
/** What a batch's fixed costs come to, and what a heap would spend on an entry, both in units of work. */
const BATCH_COST = 100;
const ENTRY_COST = 12;
const GRACE_BATCHES = 256;

function graceFor(size: Int): Real {
  const share = (GRACE_SHARE * (size as Real)) / (threads as Real);
  return share < LARGEST_GRACE ? share : LARGEST_GRACE;
}

/** Run by one thread for all, between phases. */
export function grantCredits(): void {
  for (let owner = 0; owner < threads; owner++) {
    setReal(countersOf(owner) + NODE_CREDIT, graceFor(nodeCount));
    setReal(countersOf(owner) + WORK_CREDIT, graceFor(nodeCount + arcCount));
    setReal(countersOf(owner) + IN_BUCKET_CREDIT, graceFor(nodeCount));
    setReal(countersOf(owner) + BATCH_CREDIT, (GRACE_BATCHES * BATCH_COST) as Real);
  }
}

/** Notes the extraction of a node that covers a sample. */
export function noteSampled(node: Int, firstArc: Int, endArc: Int): void {
  const first = (node + firstArc) >> sampleBits;
  const end = (node + endArc + 1) >> sampleBits;
  const lastScale = word(samplesAt + first);
  setWord(samplesAt + first, word(SCALE));
  if (lastScale < word(SEARCH_SCALE)) return;
  const work = ((end - first) << sampleBits) as Real;
  const nodes = work / ((endArc - firstArc + 1) as Real);
  addToCounter(REPEATED, nodes);
  // Putting right what an earlier phase got wrong is not this one's fault.
  if (lastScale < word(PHASE_SCALE)) return;
  watchRepeat(lastScale, nodes, work);
  addToCounter(WORK_CREDIT, -work);
  addToCounter(NODE_CREDIT, -nodes);
}

export function noteBatch(entries: Int, extracted: Int, arcs: Int): void {
  addToCounter(NODE_CREDIT, (extracted as Real) * TOLERATED_WASTE);
  addToCounter(WORK_CREDIT, ((extracted + arcs) as Real) * TOLERATED_WASTE);
  addToCounter(BATCH_CREDIT, (entries * ENTRY_COST + extracted + arcs - BATCH_COST) as Real);
}

export function notePushes(count: Int, inBucket: Int): void {
  watchPushes(inBucket);
  addToCounter(IN_BUCKET_CREDIT, (count as Real) * TOLERATED_IN_BUCKET - (inBucket as Real));
}

/** Corrections may all fall to one thread, so one that has run out looks at what the others have left. */
function isSpent(credit: Int): boolean {
  return counter(credit) < 0 && totalOf(credit) < 0;
}

/** Halts the phase if a credit is spent, and returns the reason. */
export function haltIfOverspent(): Int {
  const isWasteful = isSpent(NODE_CREDIT) || isSpent(WORK_CREDIT) || isSpent(IN_BUCKET_CREDIT);
  const reason = isWasteful ? WASTEFUL : isSpent(BATCH_CREDIT) ? SMALL_BATCHES : NOT_HALTED;
  if (reason !== NOT_HALTED) setWord(HALT_REASON, reason);
  return reason;
}
