import { INSERTION, type OperationLog } from "./operation-log.js";

const DIGIT_BITS = 11;
const DIGITS = 1 << DIGIT_BITS;
const SIGN_BIT = 1 << 31;

interface Insertions {
  readonly keys: Int32Array;
  readonly places: Int32Array;
}

const roomFor = (count: number): Insertions => ({ keys: new Int32Array(count), places: new Int32Array(count) });

function insertionsOf({ kinds, operands }: OperationLog): Insertions {
  const { keys, places } = roomFor(kinds.length);
  let count = 0;
  for (let place = 0; place < kinds.length; place++) {
    if (kinds[place] !== INSERTION) continue;
    // The digits are unsigned, and the queue's order is signed.
    keys[count] = operands[place] ^ SIGN_BIT;
    places[count++] = place;
  }
  return { keys: keys.subarray(0, count), places: places.subarray(0, count) };
}

/** One pass of a radix sort. */
function sortByDigit({ keys, places }: Insertions, sorted: Insertions, shift: number): void {
  const next = new Int32Array(DIGITS + 1);
  for (let at = 0; at < keys.length; at++) next[((keys[at] >>> shift) & (DIGITS - 1)) + 1]++;
  for (let digit = 1; digit < DIGITS; digit++) next[digit] += next[digit - 1];
  for (let at = 0; at < keys.length; at++) {
    const to = next[(keys[at] >>> shift) & (DIGITS - 1)]++;
    sorted.keys[to] = keys[at];
    sorted.places[to] = places[at];
  }
}

function sortedInsertions(log: OperationLog): Insertions {
  let sorted = insertionsOf(log);
  let spare = roomFor(sorted.keys.length);
  for (let shift = 0; shift < 32; shift += DIGIT_BITS) {
    sortByDigit(sorted, spare, shift);
    [sorted, spare] = [spare, sorted];
  }
  return sorted;
}

/** Each insertion's place in the order of the keys. Equal keys, of which there are few in a row, take neighbouring ranks. */
export class KeyRanks {
  readonly count: number;
  /** By the place of the insertion in the log. */
  readonly ranks: Int32Array;
  /** A bit for each rank: whether its key equals that of the rank before. */
  private readonly ties: Int32Array;

  constructor(log: OperationLog) {
    const { keys, places } = sortedInsertions(log);
    this.count = keys.length;
    this.ranks = new Int32Array(log.kinds.length);
    this.ties = new Int32Array((keys.length >>> 5) + 1);
    for (let rank = 0; rank < keys.length; rank++) {
      this.ranks[places[rank]] = rank;
      if (rank > 0 && keys[rank] === keys[rank - 1]) this.ties[rank >>> 5] |= 1 << (rank & 31);
    }
  }

  firstWithSameKey(rank: number): number {
    let first = rank;
    while (this.isTied(first)) first--;
    return first;
  }

  firstWithLargerKey(rank: number): number {
    let first = rank + 1;
    while (this.isTied(first)) first++;
    return first;
  }

  private isTied(rank: number): boolean {
    return ((this.ties[rank >>> 5] >>> (rank & 31)) & 1) === 1;
  }
}
