/* Whether the values `start` up to `end` of an array in a snapshot make sense. */

/** They rise from 0 to `total`. */
export function areOffsets(values: Int32Array, start: number, end: number, total: number): boolean {
  let signs = 0;
  for (let at = Math.max(start, 1); at < end; at++) signs |= values[at] | (values[at] - values[at - 1]);
  return signs >= 0 && values[0] === 0 && (end < values.length || values[end - 1] === total);
}

export function areIndices(values: Int32Array, start: number, end: number, last: number): boolean {
  let signs = 0;
  for (let at = start; at < end; at++) signs |= values[at] | (last - values[at]);
  return signs >= 0;
}

export function areNodesWithWeights(values: Int32Array, start: number, end: number, lastNode: number): boolean {
  let signs = 0;
  for (let at = start; at < end; at += 2) signs |= values[at] | (lastNode - values[at]) | values[at + 1];
  return signs >= 0;
}

export function areWeights(values: Float64Array, start: number, end: number): boolean {
  for (let at = start; at < end; at++) if (!(values[at] >= 0 && values[at] < Infinity)) return false;
  return true;
}

export function areIntegerIds(values: Float64Array, start: number, end: number): boolean {
  for (let at = start; at < end; at++) {
    const value = values[at];
    if (!Number.isSafeInteger(value) || value < 0) return false;
    if ((at > 0 && value === values[0]) || (at > 1 && value <= values[at - 1])) return false;
  }
  return true;
}
