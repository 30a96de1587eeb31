/*
 * Where nodes have many arcs of different weights, nearly all shortest paths use the light ones, and looking up the heads
 * of the others is most of a search's time. So early in the search a horizon is set, a key by which most nodes are
 * expected to be settled, and offers from there on are left out unseen. A sweep makes up for them once the search has
 * come that far. A horizon that was badly guessed costs time, but changes no distance.
 */

import { ARCS_SCANNED, AWAITS_HORIZON, HORIZON, HORIZON_SPAN, SWEEP_HORIZON } from "../layout.js";
import {
  type Int,
  type Key,
  LARGEST_KEY,
  type Real,
  real,
  setReal,
  swapWord,
  toKey,
  UNREACHED,
} from "../machine/machine.js";
import { startOfLevel } from "../queue/levels.js";
import { arcCount } from "../sizes.js";
import { totalOf } from "../thread.js";

/** The horizon is set once 2^-this of the arcs have been scanned. */
const SCANNED_BITS = 7;

/** `UNREACHED` while there is none. */
export function horizon(): Key {
  return real(HORIZON) < (UNREACHED as Real) ? toKey(real(HORIZON)) : UNREACHED;
}

/** For the running sweep: no node beyond this is known to be final. */
export function finalLimit(): Key {
  return real(SWEEP_HORIZON) < (UNREACHED as Real) ? toKey(real(SWEEP_HORIZON)) : LARGEST_KEY;
}

/** `level` is one that the search has come to. Only one thread succeeds, so all leave out offers by the same key. */
export function setHorizonIfDue(level: Int): void {
  if (totalOf(ARCS_SCANNED) < ((arcCount >> SCANNED_BITS) as Real) || !swapWord(AWAITS_HORIZON, 1, 0)) return;
  const key = startOfLevel(level) + real(HORIZON_SPAN);
  if (key < (UNREACHED as Real)) setReal(HORIZON, toKey(key) as Real);
}
