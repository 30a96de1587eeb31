/* The largest distance that still matters: the limit, or that of the farthest target once all have one. */

import { MAX_DISTANCE, TARGET_COUNT } from "../layout.js";
import { distanceOf, greater, type Int, type Key, lesser, real, toKey, UNREACHED, word } from "../machine/machine.js";
import { targetsAt } from "../sizes.js";

const TARGETS_PER_LOOK = 128;

export let bound: Key = 0;
let nextTarget: Int = 0;
let farthestTarget: Key = 0;

export function resetBound(): void {
  bound = toKey(real(MAX_DISTANCE));
  nextTarget = 0;
  farthestTarget = 0;
}

/** Looks at a few more targets. Plain reads are safe: any distance ever stored is an upper bound. */
export function tightenBound(): Key {
  const count = word(TARGET_COUNT);
  for (let looks = 0; looks < TARGETS_PER_LOOK && nextTarget < count; looks++) {
    const distance = distanceOf(word(targetsAt + nextTarget));
    if (distance === UNREACHED) break;
    farthestTarget = greater(farthestTarget, distance);
    nextTarget++;
  }
  if (count > 0 && nextTarget === count) {
    bound = lesser(bound, farthestTarget);
    nextTarget = 0;
    farthestTarget = 0;
  }
  return bound;
}
