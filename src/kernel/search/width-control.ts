/*
 * Lets the buckets' width follow the search. Each thread counts what its batches came to under the present scale, and
 * changes the scale if the counts call for it. Nobody halts: each queue is filed anew when it is next popped.
 */

import { BATCH_ARCS, BATCH_ENTRIES, EXTRACTED, REPEATED, SCALE } from "../layout.js";
import { type Int, log2Of, type Real, truncate, word } from "../machine/machine.js";
import { changeWidth } from "../queue/levels.js";
import { nodeCount, sampleBits } from "../sizes.js";
import { totalOf } from "../thread.js";

/** Buckets are narrowed above this share of repeats, among the nodes or in the work, and widened only below the next. */
const MOST_WASTE = 0.04;
const LITTLE_WASTE = 0.015;
/** Repeats come in bursts and refiling has its cost, so a search is left alone until it has repeated this share. */
const TOLERATED_SO_FAR = 0.03;
/** Fewer sampled repeats than this may be chance. */
const FEWEST_REPEATS = 6;
/** The counts start afresh after so many samples. */
const WINDOW_SAMPLES = 256;
/**
 * A bucket that fills this many batches of one thread can be narrowed at no cost. That is done as soon as its nodes
 * push to it, since in a frontier that doubles at each step the repeats would show too late.
 */
const PLENTY_OF_BATCHES = 8.0;
const AIMED_IN_BUCKET = 0.125;
const MOST_HALVINGS = 4;
/** Buckets are widened if their batches are less full than this, and few pushes stay in them. */
const LEAST_FILL = 0.25;
const MOST_IN_BUCKET = 0.4;
/** Batches so small would halt the phase before a window is full. */
const TINY_FILL = 0.0625;
const FEWEST_TINY_BATCHES = 64;

let watchedScale: Int = 0;
let batches: Int = 0;
let nodes: Int = 0;
let work: Int = 0;
let fill: Real = 0;
let repeats: Int = 0;
let repeatedNodes: Real = 0;
let repeatedWork: Real = 0;
let pushesInBucket: Int = 0;
/** Of the bucket that this thread is popping. */
let bucketLevel: Int = 0;
let bucketFill: Real = 0;

function restartWindow(): void {
  watchedScale = word(SCALE);
  batches = nodes = work = repeats = pushesInBucket = 0;
  fill = bucketFill = repeatedNodes = repeatedWork = 0;
}

/** `scale` is the one under which the node was last extracted. An earlier width's mistakes say nothing of this one. */
export function watchRepeat(scale: Int, estimate: Real, units: Real): void {
  if (scale !== watchedScale) return;
  repeats++;
  repeatedNodes += estimate;
  repeatedWork += units;
}

export function watchPushes(inBucket: Int): void {
  pushesInBucket += inBucket;
}

function wastesMoreThan(share: Real): boolean {
  return repeatedNodes > share * (nodes as Real) || repeatedWork > share * (work as Real);
}

/** How often a share must be halved to come to the aim. */
function halvingsTo(aim: Real, share: Real): Int {
  const halvings = log2Of(truncate(2 * (share / aim)));
  return halvings < MOST_HALVINGS ? halvings : MOST_HALVINGS;
}

function doublingsDue(): Int {
  const waste = repeatedWork / (work as Real);
  const wastesNow = repeats >= FEWEST_REPEATS && wastesMoreThan(MOST_WASTE);
  if (wastesNow && totalOf(REPEATED) > TOLERATED_SO_FAR * (totalOf(EXTRACTED) + ((nodeCount >> 2) as Real)))
    return waste > 2 * MOST_WASTE ? -2 : -1;
  const inBucket = (pushesInBucket as Real) / ((nodes + 1) as Real);
  if (bucketFill >= PLENTY_OF_BATCHES && inBucket > 2 * AIMED_IN_BUCKET) return -halvingsTo(AIMED_IN_BUCKET, inBucket);
  if (inBucket >= MOST_IN_BUCKET || wastesMoreThan(LITTLE_WASTE)) return 0;
  if (batches >= FEWEST_TINY_BATCHES && fill < TINY_FILL * (batches as Real)) return 2;
  return work >= WINDOW_SAMPLES << sampleBits && fill < LEAST_FILL * (batches as Real) ? 1 : 0;
}

/** After each batch, which was popped at `level`. */
export function adaptWidth(level: Int, popped: Int, extracted: Int, arcs: Int): void {
  if (word(SCALE) !== watchedScale) restartWindow();
  const byEntries = (popped as Real) / (BATCH_ENTRIES as Real);
  const byArcs = (arcs as Real) / (BATCH_ARCS as Real);
  const batchFill = byEntries > byArcs ? byEntries : byArcs;
  if (level !== bucketLevel) bucketFill = 0;
  bucketLevel = level;
  bucketFill += batchFill;
  fill += batchFill;
  batches++;
  nodes += extracted;
  work += extracted + arcs;
  const doublings = doublingsDue();
  if (doublings !== 0) changeWidth(watchedScale, doublings);
  if (doublings !== 0 || work >= WINDOW_SAMPLES << sampleBits) restartWindow();
}
