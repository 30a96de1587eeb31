/* How the generator reaches its memory and its host, in JavaScript. machine.as.ts is the twin for WebAssembly. */
import { ANGLE, ARCS, EXP_RADIUS, HALF_COSINE, HALF_SINE, POINT_FIELDS, SPANS } from "./layout.js";

export type Int = number;
export type Real = number;

export interface Callbacks {
  /** Takes the first `count` arcs out of the buffer. */
  deliver(count: Int): void;
  exactWeight(span: Real): Int;
}

export interface JsHost extends Callbacks {
  readonly records: Float64Array;
  readonly nodeOfPoint: Int32Array;
  readonly bandOfNode: Uint8Array;
  readonly reals: Float64Array;
  readonly words: Int32Array;
}

declare const host: JsHost;

const { records, nodeOfPoint, bandOfNode, reals, words } = host;
const realHalves = new Int32Array(reals.buffer, reals.byteOffset, 2 * reals.length);

export const deliver = host.deliver;
export const exactWeight = host.exactWeight;

export const angleOf = (point: Int): Real => records[POINT_FIELDS * point + ANGLE];
export const halfSineOf = (point: Int): Real => records[POINT_FIELDS * point + HALF_SINE];
export const halfCosineOf = (point: Int): Real => records[POINT_FIELDS * point + HALF_COSINE];
export const expOf = (point: Int): Real => records[POINT_FIELDS * point + EXP_RADIUS];
export const nodeOf = (point: Int): Int => nodeOfPoint[point];
export const bandOf = (node: Int): Int => bandOfNode[node];
export const real = (at: Int): Real => reals[at];
export const word = (at: Int): Int => words[at];
/** The sign, the exponent and the first 20 bits of the fraction. */
export const highHalf = (at: Int): Int => realHalves[2 * at + 1];

export function setCandidate(arc: Int, head: Int, span: Real): void {
  words[ARCS + 2 * arc] = head;
  reals[SPANS + arc] = span;
}

export function setWord(at: Int, value: Int): void {
  words[at] = value;
}

export const oneIf = (condition: boolean): Int => +condition;
/** For a value from 0 to 2^31. */
export const truncate = (value: Real): Int => value | 0;
export const rootOf = Math.sqrt;
