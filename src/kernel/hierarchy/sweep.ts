/* After a climb, one pass down over the nodes gives each its distance from those above it. */
import { distancesOn } from "./climb.js";
import {
  fillUnreached,
  type Int,
  KEY_SHIFT,
  key,
  lesser,
  setKey,
  stored,
  storedKey,
} from "./machine.js";
import { firstEdgeAt, rankOfAt, upperAt, weightsOn } from "./stored-hierarchy.js";

/** The ranks below `to`, down to `from`. */
export function sweepDown(side: Int, from: Int, to: Int): void {
  const distances = distancesOn(side);
  const weights = weightsOn(1 - side);
  const uppers = upperAt;
  const firsts = firstEdgeAt;
  let edge = stored(firsts + to);
  for (let node = to - 1; node >= from; node--) {
    const first = stored(firsts + node);
    let least = key(distances + (node << KEY_SHIFT));
    while (edge > first) {
      edge--;
      least = lesser(least, key(distances + (stored(uppers + edge) << KEY_SHIFT)) + storedKey(weights + (edge << KEY_SHIFT)));
    }
    setKey(distances + (node << KEY_SHIFT), least);
  }
}

/** Puts the distances of `count` nodes, from `first` on, into the order of the graph. */
export function gather(side: Int, first: Int, count: Int, outAt: Int): void {
  const distances = distancesOn(side);
  const ranks = rankOfAt + first;
  for (let place: Int = 0; place < count; place++) {
    setKey(outAt + (place << KEY_SHIFT), key(distances + (stored(ranks + place) << KEY_SHIFT)));
  }
}

export function forgetSweep(side: Int, count: Int): void {
  fillUnreached(distancesOn(side), count);
}
