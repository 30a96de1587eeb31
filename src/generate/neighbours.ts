/**
 * Finds each node's neighbours band by band, after von Looz et al. (arXiv 1606.09481). The nodes are taken in the
 * order of their angles, so a cursor in each band is always at the node's angle, and the candidates lie on either side.
 *
 * Every pair is tested from both ends. That lets a thread write whole rows of the graph with no atomics and no sort,
 * and the two ends agree because the test is symmetric to the last bit.
 */
import { attachCsr, type CsrMemory } from "../graph/csr.js";
import { bandWindows } from "./disk.js";
import { WEIGHT_SCALE } from "./model.js";
import {
  ANGLE,
  type Block,
  blockRange,
  EXP_MINUS_RADIUS,
  EXP_RADIUS,
  FULL_TURN,
  HALF_COSINE,
  HALF_SINE,
  NODE,
  POINT_FIELDS,
} from "./points.js";

/** cosh d = cosh(r₁ − r₂) + 2·sinh r₁·sinh r₂·sin²(Δφ/2). Unlike the law of cosines, its terms do not cancel. */
function coshDistance(records: Float64Array, a: number, b: number): number {
  const expA = records[a + EXP_RADIUS];
  const expB = records[b + EXP_RADIUS];
  const expMinusA = records[a + EXP_MINUS_RADIUS];
  const expMinusB = records[b + EXP_MINUS_RADIUS];
  const sine = records[a + HALF_SINE] * records[b + HALF_COSINE] - records[b + HALF_SINE] * records[a + HALF_COSINE];
  return 0.5 * (expA * expMinusB + expB * expMinusA + (expA - expMinusA) * (expB - expMinusB) * (sine * sine));
}

const INITIAL_CAPACITY = 1024;

/** Visits a block's nodes in order. */
class Sweep {
  /** The heads of the last node's arcs, and the cosh of their lengths. */
  heads = new Int32Array(INITIAL_CAPACITY);
  coshLengths = new Float64Array(INITIAL_CAPACITY);
  private degree = 0;
  private readonly records: Float64Array;
  private readonly bandOfNode: Uint8Array;
  private readonly bandStart: Int32Array;
  private readonly cursors: Int32Array;
  private readonly windows: Float64Array;
  private readonly coshRadius: number;

  constructor({ points, cursors }: Block) {
    this.records = new Float64Array(points.records);
    this.bandOfNode = new Uint8Array(points.bandOfNode);
    this.bandStart = points.bandStart;
    this.cursors = cursors.slice();
    this.windows = bandWindows(points.disk);
    this.coshRadius = Math.cosh(points.disk.radius);
  }

  /** Finds the neighbours of `node`, which must follow the node last visited, and returns their number. */
  visit(node: number): number {
    const { records, bandStart, cursors, windows } = this;
    const bandCount = cursors.length;
    const ownBand = this.bandOfNode[node];
    const own = cursors[ownBand]++;
    const angle = records[POINT_FIELDS * own + ANGLE];
    this.degree = 0;
    for (let band = 0; band < bandCount; band++) {
      const first = bandStart[band];
      const end = bandStart[band + 1];
      const window = windows[ownBand * bandCount + band];
      const itself = band === ownBand ? 1 : 0;
      // The two walks may meet on the far side of the disk; this count keeps them from crossing.
      let untested = end - first - itself;

      for (let other = cursors[band], limit = angle + window; untested > 0; other++, untested--) {
        if (other === end) {
          other = first;
          limit -= FULL_TURN;
        }
        if (records[POINT_FIELDS * other + ANGLE] > limit) break;
        this.test(own, other);
      }
      for (let other = cursors[band] - 1 - itself, limit = angle - window; untested > 0; other--, untested--) {
        if (other < first) {
          other = end - 1;
          limit += FULL_TURN;
        }
        if (records[POINT_FIELDS * other + ANGLE] < limit) break;
        this.test(own, other);
      }
    }
    return this.degree;
  }

  private test(own: number, other: number): void {
    if (this.degree === this.heads.length) this.grow();
    const coshLength = coshDistance(this.records, POINT_FIELDS * own, POINT_FIELDS * other);
    // Written first and kept only if near enough, since a branch here could not be predicted.
    this.heads[this.degree] = this.records[POINT_FIELDS * other + NODE];
    this.coshLengths[this.degree] = coshLength;
    this.degree += Number(coshLength < this.coshRadius);
  }

  private grow(): void {
    const { heads, coshLengths } = this;
    this.heads = new Int32Array(2 * heads.length);
    this.coshLengths = new Float64Array(2 * heads.length);
    this.heads.set(heads);
    this.coshLengths.set(coshLengths);
  }
}

export function countArcs(block: Block): number {
  const { first, end } = blockRange(block.points.disk, block.index);
  const sweep = new Sweep(block);
  let arcs = 0;
  for (let node = first; node < end; node++) arcs += sweep.visit(node);
  return arcs;
}

function weightOf(coshLength: number): number {
  // Rounding can leave the cosh of a tiny length just below 1.
  return Math.max(1, Math.floor(WEIGHT_SCALE * Math.acosh(Math.max(1, coshLength)) + 0.5));
}

export function writeArcs({ block, memory, firstArc }: { block: Block; memory: CsrMemory; firstArc: number }): void {
  const { first, end } = blockRange(block.points.disk, block.index);
  const { firstOut, head, weight, arcShift } = attachCsr(memory);
  const sweep = new Sweep(block);
  let arc = firstArc;
  for (let node = first; node < end; node++) {
    const degree = sweep.visit(node);
    const { heads, coshLengths } = sweep;
    for (let i = 0; i < degree; i++, arc++) {
      head[arc << arcShift] = heads[i];
      weight[arc << arcShift] = weightOf(coshLengths[i]);
    }
    firstOut[node + 1] = arc;
  }
}
