/*
 * Finds each node's neighbours band by band, after von Looz et al. (arXiv 1606.09481). The nodes are taken in the
 * order of their angles, so a cursor in each band is always at the node's angle, and the candidates lie on either side.
 *
 * The distance test is symmetric to the last bit, so both ends of a pair agree on it. That lets a thread write whole
 * rows of the graph with no atomics and no sort.
 */
import {
  ARCS,
  BAND_STARTS,
  BLOCK_BITS,
  BUFFER_ARCS,
  CURSORS,
  NARROW_ANGLE,
  REACHES,
  ROW_ENDS,
  TALLIES,
  WINDOWS,
} from "./layout.js";
import {
  angleOf,
  bandOf,
  deliver,
  expOf,
  halfCosineOf,
  halfSineOf,
  type Int,
  nodeOf,
  oneIf,
  type Real,
  real,
  rootOf,
  setCandidate,
  setWord,
  word,
} from "./machine.js";
import { angleSlack, bandCount, longestSpan } from "./sizes.js";

const FULL_TURN: Real = 2 * Math.PI;

/** 2·cosh d = 2·cosh(r₁ − r₂) + 4·sinh r₁·sinh r₂·sin²(Δφ/2). Unlike the law of cosines, its terms do not cancel. */
function spanTo(other: Int, exp: Real, expMinus: Real, halfSine: Real, halfCosine: Real): Real {
  const otherExp = expOf(other);
  const otherExpMinus = 1 / otherExp;
  const sine = halfSine * halfCosineOf(other) - halfSineOf(other) * halfCosine;
  return exp * otherExpMinus + otherExp * expMinus + (exp - expMinus) * (otherExp - otherExpMinus) * (sine * sine);
}

/** The candidate is written first and kept only if it is near enough, since a branch here could not be predicted. */
function keepIfNear(other: Int, span: Real, longest: Real, found: Int): Int {
  setCandidate(found, nodeOf(other), span);
  return found + oneIf(span < longest);
}

/** The arcs before those in the buffer. */
let delivered: Int = 0;

/** The node's own factor in its windows. Were it a local, V8 would compute it anew for every band. */
let reach: Real = 0;

function flushBuffer(): Int {
  deliver(BUFFER_ARCS);
  delivered += BUFFER_ARCS;
  return 0;
}

/**
 * Delivers the arcs of a block's nodes, and notes where each row ends. With `once`, a node looks only at the points
 * that come after its own, so that each edge is found from just one of its ends.
 */
export function sweep(firstNode: Int, endNode: Int, firstArc: Int, once: boolean): void {
  const longest = longestSpan;
  let found: Int = 0;
  delivered = firstArc;
  for (let node = firstNode; node < endNode; node++) {
    const ownBand = bandOf(node);
    const own = word(CURSORS + ownBand);
    setWord(CURSORS + ownBand, own + 1);
    const angle = angleOf(own);
    const exp = expOf(own);
    const expMinus = 1 / exp;
    const halfSine = halfSineOf(own);
    const halfCosine = halfCosineOf(own);
    reach = 1 / rootOf(exp - expMinus);
    for (let band = once ? ownBand : 0; band < bandCount; band++) {
      const first = word(BAND_STARTS + band);
      const end = word(BAND_STARTS + band + 1);
      const ahead = word(CURSORS + band);
      let behind = ahead;
      // The two walks may meet on the far side of the disk; this count keeps them from crossing.
      let untested = end - first;
      if (band === ownBand) {
        behind = once ? first : own;
        untested = once ? end - ahead : untested - 1;
      }
      const narrow = reach * real(REACHES + band) + angleSlack;
      const window = narrow < NARROW_ANGLE ? narrow : real(WINDOWS + ownBand * bandCount + band);

      let limit = angle + window;
      for (let other = ahead; untested > 0; other++, untested--) {
        if (other === end) {
          other = first;
          limit -= FULL_TURN;
        }
        if (angleOf(other) > limit) break;
        found = keepIfNear(other, spanTo(other, exp, expMinus, halfSine, halfCosine), longest, found);
        if (found === BUFFER_ARCS) found = flushBuffer();
      }
      limit = angle - window;
      for (let other = behind; untested > 0; untested--) {
        if (other === first) {
          other = end;
          limit += FULL_TURN;
        }
        other--;
        if (angleOf(other) < limit) break;
        found = keepIfNear(other, spanTo(other, exp, expMinus, halfSine, halfCosine), longest, found);
        if (found === BUFFER_ARCS) found = flushBuffer();
      }
    }
    setWord(ROW_ENDS + node - firstNode, delivered + found);
  }
  deliver(found);
}

/** Adds each of the first `count` arcs in the buffer to the tally of its head's block. */
export function tally(count: Int): void {
  for (let arc: Int = 0; arc < count; arc++) {
    const at = TALLIES + (word(ARCS + 2 * arc) >> BLOCK_BITS);
    setWord(at, word(at) + 1);
  }
}
