/*
 * Which queue a thread pops. Its designated queues are its home, and its two choices are its home and one random
 * peer's. It takes the peer's only if that is clearly behind. Where threads keep to regions, the one that is behind
 * gives instead (sharing.ts), and its peer takes only once it has waited in vain.
 *
 * The floor is the lowest level that any queue or any thread holds. Nobody pops far above it, since what is still to
 * come from down there would make much of that work vain. So a thread that loses its core holds the others up, instead
 * of making them do everything twice.
 */

import { HEADERS_READ, HELD_LEVEL, HUB_ARC, KEEPS_REGIONS, SLACK } from "../layout.js";
import { type Int, type Real, truncate, word } from "../machine/machine.js";
import { levels, nodeCount, queueFactor, stickiness, threads } from "../sizes.js";
import { addToCounter, headerOf, randomBelow, thread } from "../thread.js";
import { levelsIn } from "./levels.js";
import { NO_HUB, publishedLevel } from "./locks.js";
import { shareWith } from "./sharing.js";

/** A thread helps a peer that is more than this many buckets behind it. */
const PEER_SLACK = 3;
/** In regions, a thread shares with a peer that is ahead by the slack ÷ this, and at most once in as many buckets. */
const SHARES_IN_SLACK = 3.0;

const AHEAD_SHARE = 1.0 / 64.0;

export const NO_THREAD = -1;

/** The queue that `choose` found, and its level, which is `levels` if no queue has entries. */
export let chosenQueue: Int = 0;
export let chosenLevel: Int = 0;
/** The thread whose hub `choose` found to be more urgent than any queue. */
export let chosenHub: Int = 0;
/** As this thread last saw it. It only ever rises, so it is looked up again only when it seems to be in the way. */
export let floorLevel: Int = 0;
let nextShareLevel: Int = 0;
let lookedAt: Int = 0;
let nodesAhead: Int = 0;
let peer: Int = 0;
let popsLeft: Int = 0;

export function resetChoice(): void {
  floorLevel = 0;
  nextShareLevel = 0;
  lookedAt = -1;
  popsLeft = 0;
  nodesAhead = 0;
}

/**
 * Where buckets are large, running ahead by a few would put much of the graph at risk of being done twice. So a thread
 * may do only so much above one floor, unless it has a region of its own.
 */
export function isInReach(level: Int): boolean {
  const isSpent =
    (nodesAhead as Real) * (threads as Real) > AHEAD_SHARE * (nodeCount as Real) && word(KEEPS_REGIONS) === 0;
  return level < levels && level <= floorLevel + (isSpent ? 0 : levelsIn(word(SLACK)));
}

export function noteExtracted(level: Int, nodes: Int): void {
  if (level > floorLevel) nodesAhead += nodes;
}

/** Chooses the owner's lowest queue, if that is below the level `toBeat`. */
function consider(owner: Int, toBeat: Int): void {
  let lowest = toBeat;
  for (let index = 0; index < queueFactor; index++) {
    const level = publishedLevel(owner, index);
    if (level >= lowest) continue;
    lowest = level;
    chosenLevel = level;
    chosenQueue = owner * queueFactor + index;
  }
}

/** Reads every header, for the floor and for the most urgent work. It starts at the peer, so that threads spread out. */
function considerAll(): void {
  let held = levels;
  let hubLevel = levels;
  let owner = peer;
  for (let step = 0; step < threads; step++) {
    const header = headerOf(owner);
    const level = word(header + HELD_LEVEL);
    consider(owner, chosenLevel);
    if (level < held) held = level;
    if (level < hubLevel && word(header + HUB_ARC) !== NO_HUB) {
      hubLevel = level;
      chosenHub = owner;
    }
    owner = owner + 1 < threads ? owner + 1 : 0;
  }
  if (hubLevel > chosenLevel) chosenHub = NO_THREAD;
  const lowest = held < chosenLevel ? held : chosenLevel;
  if (lowest < levels && lowest > floorLevel) nodesAhead = 0;
  if (lowest < levels) floorLevel = lowest;
  addToCounter(HEADERS_READ, (threads - 1) as Real);
}

export function refreshFloor(): void {
  chosenLevel = levels;
  considerAll();
}

/** Whether no thread has a batch in hand, from which more entries could come. It only spares a thread some waiting. */
export function isQuiet(): boolean {
  for (let owner = 0; owner < threads; owner++) if (word(headerOf(owner) + HELD_LEVEL) < levels) return false;
  return true;
}

/** Gives the peer a part of the chosen queue, which is the thread's own, if the peer is far ahead or has nothing. */
function shareIfBehind(): void {
  let peerLevel = word(headerOf(peer) + HELD_LEVEL);
  for (let index = 0; index < queueFactor; index++) {
    if (publishedLevel(peer, index) < peerLevel) peerLevel = publishedLevel(peer, index);
  }
  const lead = levelsIn(truncate((word(SLACK) as Real) / SHARES_IN_SLACK));
  if (chosenLevel < nextShareLevel || peerLevel <= chosenLevel + lead) return;
  const hasShared = shareWith(peer, chosenQueue, peerLevel === levels);
  if (!hasShared || peerLevel < levels) nextShareLevel = chosenLevel + lead;
  chosenLevel = levels;
  consider(thread, levels);
}

/** Returns whether there is a queue to pop, or a hub to help with. A patient thread leaves its peers' regions alone. */
export function choose(isPatient: boolean): boolean {
  const keepsRegions = word(KEEPS_REGIONS) !== 0;
  chosenLevel = levels;
  chosenHub = NO_THREAD;
  consider(thread, levels);
  // A look costs both cores a cache miss, and there can be nothing new to share within a level.
  if (threads > 1 && !(keepsRegions && chosenLevel === lookedAt)) {
    lookedAt = chosenLevel;
    if (popsLeft === 0) {
      peer = (thread + 1 + randomBelow(threads - 1)) % threads;
      popsLeft = stickiness;
    }
    popsLeft--;
    if (keepsRegions) shareIfBehind();
    else consider(peer, chosenLevel === levels ? levels : chosenLevel - levelsIn(PEER_SLACK));
    addToCounter(HEADERS_READ, 1.0);
  }
  const nearQueue = chosenQueue;
  const nearLevel = chosenLevel;
  if (isInReach(nearLevel)) return true;
  considerAll();
  if (!isInReach(nearLevel)) return chosenHub !== NO_THREAD || (isInReach(chosenLevel) && !(keepsRegions && isPatient));
  chosenQueue = nearQueue;
  chosenLevel = nearLevel;
  chosenHub = NO_THREAD;
  return true;
}
