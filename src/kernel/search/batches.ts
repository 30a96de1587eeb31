/* One thread's part in a parallel phase: pop a batch, relax it, and push the improvements as a batch. Nothing waits. */

import {
  ABORTED,
  ARCS_SCANNED,
  BATCH_ARCS,
  BATCH_ENTRIES,
  CHAINS_BATCHES,
  EXTRACTED,
  FIRST_SHIFT,
  FOUND_NOTHING,
  HALT_REASON,
  HALTED,
  HELD_LEVEL,
  MOVED,
  MUST_WAIT,
  NO_SWEEP,
  NOT_HALTED,
  SCALE,
  STALE,
  SWEEP_KINDS,
  WASTEFUL,
  WORKED,
} from "../layout.js";
import {
  after,
  between,
  endArcAt,
  firstArcAt,
  type Int,
  loadWord,
  moveEntries,
  nodeAt,
  type Real,
  setWord,
  word,
} from "../machine/machine.js";
import { dropEntries, gather, lowestLevelOf, refile, scaleOf } from "../queue/bucket-queue.js";
import {
  choose,
  chosenHub,
  chosenLevel,
  chosenQueue,
  isInReach,
  isQuiet,
  NO_THREAD,
  noteExtracted,
  resetChoice,
} from "../queue/choice.js";
import { levelOf, levelsIn, readLevels, useScale } from "../queue/levels.js";
import { tryLock, unlock } from "../queue/locks.js";
import { pushEntries } from "../queue/pushing.js";
import { levels, queueFactor } from "../sizes.js";
import { addToCounter, ownBatch, ownHeader, ownOffers, thread } from "../thread.js";
import { bound, resetBound, tightenBound } from "./bound.js";
import { commitSlice, giveUpHub, hasOpenHub, openHub, tryTakeSlice } from "./hubs.js";
import { haltIfOverspent, noteBatch, noteSampled } from "./monitor.js";
import {
  dropBeyond,
  fetchArcs,
  findLive,
  listBatch,
  listEnd,
  listedArcs,
  pushImprovements,
  writeOffers,
} from "./relaxation.js";
import { haltIfSweepIsDue, resetProbes } from "./sweep-choice.js";
import { adaptWidth } from "./width-control.js";

/** A bucket refills itself with ever fewer entries. Fewer entries than this take the next bucket along. */
const SMALL_BATCH = 64;
const FEWEST_WANTED = 8;
/** A batch is steady if its improvements are as many as its entries, give or take 2^-this of them. */
const STEADY_BITS = 3;
const FEWEST_CHAINED = 16;
const MOST_CHAINED_STEPS = 8;

const NOTHING = 0;
const OFFERS_OF_BATCH = 1;
const OFFERS_OF_SLICE = 2;

let listedOffers: Int = NOTHING;
/** How many entries the batch has, and the highest level that they come from. */
let poppedCount: Int = 0;
let poppedLevel: Int = 0;
/** Falls where nodes have many arcs, so that few entries are popped only to be pushed back. */
let wantedCount: Int = 0;
let refiledAt: Int = 0;

export function startPhase(): void {
  readLevels();
  resetChoice();
  resetBound();
  wantedCount = BATCH_ENTRIES;
  poppedLevel = 0;
  resetProbes();
}

/** A queue that is locked is left to whoever pops it next. */
export function refileOwnQueues(): void {
  refiledAt = word(SCALE);
  for (let queue = thread * queueFactor; queue < (thread + 1) * queueFactor; queue++) {
    if (!tryLock(queue)) continue;
    if (scaleOf(queue) !== word(SCALE)) refile(queue);
    unlock(queue);
  }
}

/** For a locked queue. Returns whether it had entries that matter, and that are not too far ahead. */
function popBatch(queue: Int): boolean {
  const level = lowestLevelOf(queue);
  if (!isInReach(level)) return false;
  useScale(scaleOf(queue));
  if (level > levelOf(bound)) {
    dropEntries(queue);
    return false;
  }
  let end = gather(queue, ownBatch, after(ownBatch, wantedCount));
  poppedLevel = level;
  const next = lowestLevelOf(queue);
  if (between(ownBatch, end) < SMALL_BATCH && next <= level + levelsIn(1) && next < levels) {
    end = gather(queue, end, after(ownBatch, wantedCount));
    poppedLevel = next;
  }
  poppedCount = between(ownBatch, end);
  setWord(ownHeader + HELD_LEVEL, level);
  return true;
}

function listEntries(): void {
  const liveEnd = findLive(dropBeyond(ownBatch, after(ownBatch, poppedCount)));
  const live = between(ownBatch, liveEnd);
  fetchArcs(liveEnd);
  const listed = between(ownBatch, listBatch(liveEnd));
  const isHub = listed === 0 && live > 0;
  const admitted = isHub ? 1 : listed;
  if (isHub) noteSampled(nodeAt(ownBatch), firstArcAt(ownBatch), endArcAt(ownBatch));
  noteBatch(poppedCount, admitted, listedArcs);
  adaptWidth(poppedLevel, poppedCount - live + admitted, admitted, isHub ? BATCH_ARCS : listedArcs);
  addToCounter(STALE, (poppedCount - live) as Real);
  // A batch that is found wasteful goes back whole, so that no peer runs far with what it would have found.
  const kept = haltIfOverspent() === WASTEFUL ? 0 : admitted;
  pushEntries(after(ownBatch, kept), liveEnd, 0);
  wantedCount = kept < live ? kept + FEWEST_WANTED : 2 * wantedCount;
  if (wantedCount > BATCH_ENTRIES) wantedCount = BATCH_ENTRIES;
  if (kept === 0) return;
  noteExtracted(poppedLevel, kept);
  addToCounter(EXTRACTED, kept as Real);
  addToCounter(ARCS_SCANNED, listedArcs as Real);
  if (isHub) openHub(nodeAt(ownBatch));
  else listedOffers = OFFERS_OF_BATCH;
}

function takeSlice(owner: Int): boolean {
  if (!tryTakeSlice(owner)) return false;
  listedOffers = OFFERS_OF_SLICE;
  return true;
}

/** Pops a batch or takes a slice of a hub, and lists its offers. If it returns `WORKED`, `finishBatch` must follow. */
export function takeBatch(isPatient: boolean): Int {
  if (word(HALT_REASON) !== NOT_HALTED || loadWord(ABORTED) !== 0) {
    giveUpHub();
    return HALTED;
  }
  tightenBound();
  listedOffers = NOTHING;
  while (hasOpenHub()) if (takeSlice(thread)) return WORKED;
  if (word(ownHeader + HELD_LEVEL) !== levels) setWord(ownHeader + HELD_LEVEL, levels);
  if (word(SCALE) !== refiledAt) refileOwnQueues();
  if (word(SWEEP_KINDS) !== NO_SWEEP) haltIfSweepIsDue(poppedLevel);
  if (!choose(isPatient)) return chosenLevel === levels ? FOUND_NOTHING : MUST_WAIT;
  if (chosenHub !== NO_THREAD) return takeSlice(chosenHub) ? WORKED : MUST_WAIT;
  if (!tryLock(chosenQueue)) return MUST_WAIT;
  if (scaleOf(chosenQueue) !== word(SCALE)) refile(chosenQueue);
  const hasPopped = popBatch(chosenQueue);
  unlock(chosenQueue);
  if (!hasPopped) return MUST_WAIT;
  const home = thread * queueFactor;
  if (chosenQueue < home || chosenQueue >= home + queueFactor) addToCounter(MOVED, poppedCount as Real);
  listEntries();
  return WORKED;
}

/** A piece of a front that keeps its size has few nodes at its edge, where running ahead of its neighbours goes wrong. */
function isSteady(improvements: Int): boolean {
  const change = improvements < poppedCount ? poppedCount - improvements : improvements - poppedCount;
  return poppedCount >= FEWEST_CHAINED && change <= poppedCount >> STEADY_BITS;
}

/**
 * With equal weights, a bucket is a whole front, which is too long to stay in the cache until its next step. So a steady
 * piece of it takes several steps in a row. Narrower buckets, the answer to repeated work, allow fewer.
 */
export function finishBatch(): void {
  const allowed = word(CHAINS_BATCHES) * (levelsIn(MOST_CHAINED_STEPS) >> FIRST_SHIFT);
  const most = allowed < MOST_CHAINED_STEPS ? allowed : MOST_CHAINED_STEPS;
  for (let steps = 0; listedOffers === OFFERS_OF_BATCH; steps++) {
    const end = writeOffers(listEnd);
    const count = between(ownOffers, end);
    listedOffers = NOTHING;
    if (steps < most && isSteady(count) && word(HALT_REASON) === NOT_HALTED) {
      poppedCount = count < BATCH_ENTRIES ? count : BATCH_ENTRIES;
      moveEntries(after(ownOffers, count - poppedCount), poppedCount, ownBatch);
      pushImprovements(after(ownOffers, count - poppedCount), poppedLevel, false);
      listEntries();
    } else pushImprovements(end, poppedLevel, false);
  }
  if (listedOffers === OFFERS_OF_SLICE) commitSlice();
}

/**
 * Works on up to `most` batches, and asks again up to `spins` times in a row where it gets none, for the first
 * `patience` of them patiently. Spinning here keeps the host's loop cold: compiling that would take a core from us.
 */
export function runBatches(most: Int, spins: Int, patience: Int): Int {
  let failures = 0;
  for (let done = 0; done < most; ) {
    const outcome = takeBatch(failures < patience);
    if (outcome === WORKED) {
      finishBatch();
      failures = 0;
      done++;
    } else if (outcome === HALTED || (outcome === FOUND_NOTHING && isQuiet())) return outcome;
    else if (failures++ >= spins) return done > 0 ? WORKED : outcome;
  }
  return WORKED;
}
