import { recogniseCopies } from "../../errors/copies.js";
import type { NodeId, NodeIds } from "./node-ids.js";

/** The whole number that `id` spells in the one plain way (7, but not 007 or 7.0), or else −1. */
export function plainInteger(id: string): number {
  const value = /^(0|[1-9]\d{0,15})$/.test(id) ? Number(id) : -1;
  return value <= Number.MAX_SAFE_INTEGER ? value : -1;
}

/** "3" for 3.0 or 3.000e+00, as NumPy, pandas and R write whole numbers. Any other id stays as it is. */
export function usualSpelling(id: string): string {
  const isFloat = /^-?((0|[1-9]\d*)\.0+|\d([.,]\d+)?e\+\d\d)$/.test(id);
  const value = isFloat ? Number(id.replace(",", ".")) : Number.NaN;
  return Number.isSafeInteger(value) ? String(value) : id;
}

const ZERO = 0x30;

/** The same for a stretch of UTF-8. */
export function plainIntegerIn(bytes: Uint8Array, start: number, end: number): number {
  let value = 0;
  for (let at = start; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit < 0 || digit > 9) return -1;
    value = 10 * value + digit;
  }
  return value <= Number.MAX_SAFE_INTEGER && (end === start + 1 || (end > start && bytes[start] !== ZERO)) ? value : -1;
}

/** Ids without gaps, which take no memory until their `values` are asked for. */
interface IdRun {
  readonly first: number;
  readonly count: number;
}

/**
 * Whole-number ids with gaps. The file's first node comes first, and the others follow in rising order, which keeps
 * whatever locality their numbering has and needs no hash table.
 */
export class IntegerIds implements NodeIds {
  static {
    recogniseCopies(IntegerIds, "IntegerIds");
  }

  readonly count: number;
  /** Whether an id is handed out as a number or as its digits. */
  readonly type: "number" | "string";
  private ids: Float64Array | IdRun;

  constructor(ids: Float64Array | IdRun, type: "number" | "string") {
    this.count = "first" in ids ? ids.count : ids.length;
    this.type = type;
    this.ids = ids;
  }

  /** Undefined unless the ids are known to have no gaps. */
  get first(): number | undefined {
    return "first" in this.ids ? this.ids.first : undefined;
  }

  get values(): Float64Array {
    const { ids } = this;
    if (!("first" in ids)) return ids;
    const values = new Float64Array(ids.count);
    for (let index = 0; index < values.length; index++) values[index] = ids.first + index;
    this.ids = values;
    return values;
  }

  idAt(index: number): NodeId {
    return this.type === "number" ? this.valueAt(index) : String(this.valueAt(index));
  }

  indexOf(id: string): number {
    const value = plainInteger(id);
    if (this.count > 0 && value === this.valueAt(0)) return 0;
    let low = 1;
    for (let high = this.count; low < high; ) {
      const middle = (low + high) >>> 1;
      if (this.valueAt(middle) < value) low = middle + 1;
      else high = middle;
    }
    return low < this.count && this.valueAt(low) === value ? low : -1;
  }

  private valueAt(index: number): number {
    const { ids } = this;
    return "first" in ids ? ids.first + index : ids[index];
  }
}
