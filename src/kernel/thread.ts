/* What an instance of the kernel keeps to itself: which thread it is, and where that thread's own memory lies. */

import { CONTROL_REALS, CONTROL_WORDS, LINE_REALS, OFFERS_AT, THREAD_ENTRIES } from "./layout.js";
import { after, type Int, type Place, placeOf, type Real, real, setReal, times } from "./machine/machine.js";
import { headerWords, seed, threads } from "./sizes.js";

export let thread: Int = 0;
export let ownHeader: Int = 0;
export let ownBatch: Place = 0;
export let ownOffers: Place = 0;
let ownCounters: Int = 0;
let randomState: Int = 0;

export function headerOf(owner: Int): Int {
  return CONTROL_WORDS + owner * headerWords;
}

export function countersOf(owner: Int): Int {
  return CONTROL_REALS + owner * LINE_REALS;
}

/** A bijection in which every bit of the input reaches the high bits of the output, and most reach the low. */
export function mix(value: Int, multiplier: Int): Int {
  const product = times(value, multiplier);
  return product ^ (product >>> 15);
}

const MIXER_A = 0x2c1b3c6d;
const MIXER_B = 0x297a2d39;

/** A number from 0 below `bound` that looks random, and is the same for the same `value`. */
export function spread(value: Int, bound: Int): Int {
  return (mix(mix(value, MIXER_A), MIXER_B) & 0x7fffffff) % bound;
}

export function randomBelow(bound: Int): Int {
  randomState = (randomState + 1) & 0x3fffffff;
  return spread(randomState, bound);
}

/** Makes this instance the thread `number`. Any worker may be given any number. */
export function enter(number: Int): void {
  thread = number;
  ownHeader = headerOf(number);
  ownBatch = placeOf(number * THREAD_ENTRIES);
  ownOffers = after(ownBatch, OFFERS_AT);
  ownCounters = countersOf(number);
  randomState = mix(mix(seed, MIXER_A) ^ number, MIXER_B) & 0x3fffffff;
}

export function counter(field: Int): Real {
  return real(ownCounters + field);
}

export function setCounter(field: Int, value: Real): void {
  setReal(ownCounters + field, value);
}

export function addToCounter(field: Int, amount: Real): void {
  setCounter(field, counter(field) + amount);
}

/** Over all threads. While they work, it may be a little out of date. */
export function totalOf(field: Int): Real {
  let total = 0.0;
  for (let owner = 0; owner < threads; owner++) total += real(countersOf(owner) + field);
  return total;
}
