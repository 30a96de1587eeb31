import { requireMemory } from "../../threads/memory.js";
import type { ArcList } from "../construction/arc-list.js";
import { IntegerIds, plainInteger, plainIntegerIn } from "./integer-ids.js";
import type { NodeIds } from "./node-ids.js";
import { TextIds } from "./text-ids.js";

/** Sixteen ids in a row get slots in a row, so that a file which counts upwards seldom misses the cache. */
const RUN_BITS = 4;
/** Steps over a whole run, and is odd so as to reach every slot. */
const PROBE_STEP = 2 ** RUN_BITS + 1;

function hashOf(value: number): number {
  const low = value | 0;
  let hash = Math.imul((low >>> RUN_BITS) ^ Math.imul((value * 2 ** -32) | 0, 0x85ebca6b), 0x9e3779b1);
  hash = Math.imul(hash ^ (hash >>> 15), 0xc2b2ae35);
  return ((hash ^ (hash >>> 16)) + low) | 0;
}

/** Numbers whole numbers in order of first appearance, with an open hash table that is at most half full. */
class IntegerTable {
  count = 0;
  values = new Float64Array(256);
  /** An index + 1, or 0 if free. */
  private slots = new Int32Array(512);

  add(value: number): number {
    const slot = this.slotFor(value);
    if (this.slots[slot] > 0) return this.slots[slot] - 1;
    this.values[this.count++] = value;
    this.slots[slot] = this.count;
    if (this.count === this.values.length) this.grow();
    return this.count - 1;
  }

  /** The first slots and their values are fetched for all at once, so that the cache misses overlap. */
  addMany(wanted: Float64Array, count: number, indices: Int32Array): void {
    const { slots, values } = this;
    const mask = slots.length - 1;
    for (let id = 0; id < count; id++) indices[id] = hashOf(wanted[id]) & mask;
    for (let id = 0; id < count; id++) indices[id] = slots[indices[id]] - 1;
    for (let id = 0; id < count; id++) if (indices[id] >= 0 && values[indices[id]] !== wanted[id]) indices[id] = -1;
    for (let id = 0; id < count; id++) if (indices[id] < 0) indices[id] = this.add(wanted[id]);
  }

  private slotFor(value: number): number {
    const { slots, values } = this;
    const mask = slots.length - 1;
    let slot = hashOf(value) & mask;
    while (slots[slot] > 0 && values[slots[slot] - 1] !== value) slot = (slot + PROBE_STEP) & mask;
    return slot;
  }

  private grow(): void {
    requireMemory(3 * (this.values.byteLength + this.slots.byteLength), "the table of node ids");
    const values = new Float64Array(2 * this.count);
    values.set(this.values);
    this.values = values;
    this.slots = new Int32Array(2 * values.length);
    for (let index = 0; index < this.count; index++) this.slots[this.slotFor(values[index])] = index + 1;
  }
}

/** Gives each id that a file mentions an index. It works on numbers until an id is spelled in any other way. */
export class IdCollector {
  private integers = new IntegerTable();
  private texts: TextIds | undefined = undefined;
  private parsed = new Float64Array(0);

  get count(): number {
    return (this.texts ?? this.integers).count;
  }

  add(id: string): number {
    const value = this.texts ? -1 : plainInteger(id);
    return value >= 0 ? this.integers.add(value) : this.textIds().add(id);
  }

  addInteger(value: number): number {
    return this.texts ? this.texts.add(String(value)) : this.integers.add(value);
  }

  /** Takes an id as UTF-8. `value` is the plain integer that it spells, or −1. */
  addBytes(bytes: Uint8Array, start: number, end: number, value: number): number {
    if (value >= 0 && this.texts === undefined) return this.integers.add(value);
    return this.textIds().addBytes(bytes, start, end);
  }

  /** Like `TextIds.addMany`. */
  addMany(bytes: Uint8Array, bounds: Int32Array, count: number, indices: Int32Array): void {
    if (this.texts === undefined) {
      if (this.parsed.length < count) this.parsed = new Float64Array(count);
      const { parsed } = this;
      let least = 0;
      for (let id = 0; id < count; id++) {
        parsed[id] = plainIntegerIn(bytes, bounds[2 * id], bounds[2 * id + 1]);
        least = Math.min(least, parsed[id]);
      }
      if (least === 0) {
        this.integers.addMany(parsed, count, indices);
        return;
      }
    }
    this.textIds().addMany(bytes, bounds, count, indices);
  }

  /** The final ids. Where their order is not that of first appearance, `arcs` is renumbered to match. */
  finish(arcs: ArcList, type: "number" | "string"): NodeIds {
    if (this.texts) return this.texts;
    const table = this.integers;
    const values = table.values.slice(0, table.count);
    values.subarray(1).sort();
    const newIndex = new Int32Array(values.length);
    for (let index = 0; index < values.length; index++) newIndex[table.add(values[index])] = index;
    arcs.renumber(newIndex);
    return new IntegerIds(values, type);
  }

  private textIds(): TextIds {
    if (this.texts !== undefined) return this.texts;
    const texts = new TextIds();
    for (const value of this.integers.values.subarray(0, this.integers.count)) texts.add(String(value));
    this.integers = new IntegerTable();
    this.texts = texts;
    return texts;
  }
}
