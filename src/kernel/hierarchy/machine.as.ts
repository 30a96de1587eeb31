/* The twin of machine.ts for WebAssembly, in AssemblyScript. The build writes ./variant.ts to say what a key is. */
import { Key, WIDE_KEYS } from "./variant.js";

export { Key };
export type Int = i32;
export type Real = f64;

export const KEY_SHIFT: Int = WIDE_KEYS ? 1 : 0;
export const UNREACHED: Key = WIDE_KEYS ? (Infinity as Key) : (i32.MAX_VALUE as Key);

export function word(at: Int): Int {
  return load<i32>((at as usize) << 2);
}

export function key(at: Int): Key {
  return load<Key>((at as usize) << 2);
}

export function stored(at: Int): Int {
  return word(at);
}

export function storedKey(at: Int): Key {
  return key(at);
}

export function setWord(at: Int, value: Int): void {
  store<i32>((at as usize) << 2, value);
}

export function setKey(at: Int, value: Key): void {
  store<Key>((at as usize) << 2, value);
}

export function fillUnreached(at: Int, count: Int): void {
  const pattern = v128.splat<Key>(UNREACHED);
  const end = ((at + (count << KEY_SHIFT)) as usize) << 2;
  let address = (at as usize) << 2;
  for (; address + 16 <= end; address += 16) v128.store(address, pattern);
  for (; address < end; address += sizeof<Key>()) store<Key>(address, UNREACHED);
}

export function lesser(a: Key, b: Key): Key {
  if (WIDE_KEYS) return f64x2.extract_lane(f64x2.pmin(f64x2.splat(a as f64), f64x2.splat(b as f64)), 0) as Key;
  return select<Key>(a, b, a < b);
}

export function greater(a: Key, b: Key): Key {
  if (WIDE_KEYS) return f64x2.extract_lane(f64x2.pmax(f64x2.splat(a as f64), f64x2.splat(b as f64)), 0) as Key;
  return select<Key>(a, b, a > b);
}

export function oneIf(condition: boolean): Int {
  return condition as i32;
}

export function times(a: Int, b: Int): Int {
  return a * b;
}

export function truncate(value: Real): Int {
  return value as i32;
}

export function lowestBit(bits: Int): Int {
  return ctz<i32>(bits);
}

export function highestBit(bits: Int): Int {
  return 31 - clz<i32>(bits);
}

export function bitCount(bits: Int): Int {
  return popcnt<i32>(bits);
}

function distanceIn(distances: Int, node: usize): Key {
  return load<Key>(((distances as usize) << 2) + node * sizeof<Key>());
}

export function wayDown(distances: Int, upper: Int, weight: Int): Key {
  return distanceIn(distances, word(upper)) + key(weight);
}

export function leastOfTwoWays(distances: Int, upper: Int, weight: Int): Key {
  const second = distanceIn(distances, load<u32>((upper as usize) << 2, 4));
  return lesser(wayDown(distances, upper, weight), second + load<Key>((weight as usize) << 2, sizeof<Key>()));
}

export function leastOfFourWays(distances: Int, upper: Int, weight: Int): Key {
  const third = distanceIn(distances, load<u32>((upper as usize) << 2, 8));
  const fourth = distanceIn(distances, load<u32>((upper as usize) << 2, 12));
  const weights = (weight as usize) << 2;
  const rest = lesser(third + load<Key>(weights, 2 * sizeof<Key>()), fourth + load<Key>(weights, 3 * sizeof<Key>()));
  return lesser(leastOfTwoWays(distances, upper, weight), rest);
}

export function lowerFour(at: Int, arcs: Int, end: Int): void {
  const address = (at as usize) << 2;
  let least = v128.load(address);
  let more = WIDE_KEYS ? v128.load(address, 16) : least;
  for (let arc = (arcs as usize) << 2; arc < (end as usize) << 2; arc += 2 * sizeof<Key>()) {
    const from = (load<u32>(arc) as usize) << 2;
    const weight = v128.load_splat<Key>(arc, sizeof<Key>());
    if (WIDE_KEYS) {
      least = f64x2.pmin(least, f64x2.add(v128.load(from), weight));
      more = f64x2.pmin(more, f64x2.add(v128.load(from, 16), weight));
    } else least = i32x4.min_u(least, i32x4.add(v128.load(from), weight));
  }
  v128.store(address, least);
  if (WIDE_KEYS) v128.store(address, more, 16);
}

export type Lanes = v128;
export const LANE_SHIFT: Int = 2;

export function lanesAt(at: Int): Lanes {
  return v128.load((at as usize) << 2);
}

export function setLanes(at: Int, lanes: Lanes): void {
  v128.store((at as usize) << 2, lanes);
}

export function lowerLanes(least: Lanes, from: Int, weight: Int): Lanes {
  const ways = v128.add<Key>(lanesAt(from), v128.load_splat<Key>((weight as usize) << 2));
  return WIDE_KEYS ? f64x2.pmin(least, ways) : i32x4.min_u(least, ways);
}

export function spreadLanes(lanes: Lanes, at: Int, stride: Int): void {
  setKey(at, v128.extract_lane<Key>(lanes, 0));
  setKey(at + stride, v128.extract_lane<Key>(lanes, 1));
  if (WIDE_KEYS) return;
  setWord(at + 2 * stride, i32x4.extract_lane(lanes, 2));
  setWord(at + 3 * stride, i32x4.extract_lane(lanes, 3));
}

export function tally(at: Int, count: Int, sumSoFar: Real, totalsAt: Int): void {
  const end = at + (count << KEY_SHIFT);
  let next = at;
  let sum = sumSoFar;
  let reached: Int = 0;
  let largest: Key = 0;
  if (!WIDE_KEYS) {
    let counts = i32x4.splat(0);
    let most = counts;
    let sums = counts;
    for (; next + 4 <= end; next += 4) {
      const isReached = i32x4.ne(lanesAt(next), i32x4.splat(i32.MAX_VALUE));
      const keys = v128.and(lanesAt(next), isReached);
      counts = i32x4.sub(counts, isReached);
      most = i32x4.max_u(most, keys);
      sums = i64x2.add(sums, i64x2.add(i64x2.extend_low_i32x4_u(keys), i64x2.extend_high_i32x4_u(keys)));
    }
    sum += (i64x2.extract_lane(sums, 0) + i64x2.extract_lane(sums, 1)) as Real;
    for (let lane = 0; lane < 4; lane++) {
      reached += i32x4.extract_lane(counts, 0);
      largest = greater(largest, i32x4.extract_lane(most, 0) as Key);
      counts = i32x4.shuffle(counts, counts, 1, 2, 3, 0);
      most = i32x4.shuffle(most, most, 1, 2, 3, 0);
    }
  }
  for (; next < end; next += 1 << KEY_SHIFT) {
    if (key(next) === UNREACHED) continue;
    reached++;
    largest = greater(largest, key(next));
    sum += key(next) as Real;
  }
  store<Real>((totalsAt as usize) << 2, reached as Real);
  store<Real>((totalsAt as usize) << 2, largest as Real, 8);
  store<Real>((totalsAt as usize) << 2, sum, 16);
}
