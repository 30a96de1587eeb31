import { recogniseCopies } from "../../errors/copies.js";
import { MqssspError } from "../../errors/errors.js";
import { formatBytes } from "../../errors/text.js";
import { requireMemory } from "../../threads/memory.js";
import { usualSpelling } from "./integer-ids.js";
import type { NodeIds } from "./node-ids.js";
import * as words from "./words.js";

// Local constants, for V8 to fold into the loops.
const { copyText, hashText, isSameText, viewOf } = words;

/** The ids together, so that an offset is a signed 32-bit integer. */
export const MAX_ID_BYTES = 2 ** 31 - 1;

/** A slot of the hash table:  | hash | index + 1, or 0 if free | */
const HASH = 0;
const ENTRY = 1;
const SLOT_FIELDS = 2;
const FULLEST = 0.75;

/** The system backs only the pages that are touched, so small arrays grow by more, and are copied less. */
const roomFor = (length: number) => (length < 2 ** 22 ? 8 : 2) * length;

/** The index of the first id with this hash, or 0 if there is none. */
function findHash(slots: Int32Array, hash: number): number {
  const mask = slots.length - 1;
  for (let slot = Math.imul(hash, SLOT_FIELDS) & mask; slots[slot + ENTRY] !== 0; slot = (slot + SLOT_FIELDS) & mask) {
    if (slots[slot + HASH] === hash) return slots[slot + ENTRY] - 1;
  }
  return 0;
}

/** False for text with half a surrogate pair, which UTF-8 cannot hold. */
export function isWellFormed(text: string): boolean {
  return !/\p{Cs}/u.test(text);
}

/**
 * Ids of any spelling, as UTF-8 outside the JavaScript heap: a `Map` would give up at 2^24 entries. Id `index` is
 * `bytes[offsets[index]]` up to `bytes[offsets[index + 1]]`.
 */
export class TextIds implements NodeIds {
  static {
    recogniseCopies(TextIds, "TextIds");
  }

  count: number;
  private bytes: Buffer;
  private view: DataView;
  private offsets: Int32Array;
  private slots: Int32Array = new Int32Array(16 * SLOT_FIELDS);
  /** How many ids are in `slots`. Those given to the constructor enter only when they are needed. */
  private hashed = 0;
  private spelling = Buffer.alloc(256);
  /** Made when a number is first not found, by when all ids are there. */
  private floats: { ids: TextIds; indices: number[] } | undefined;
  private hashes = new Int32Array(0);
  /** The text that ids came from last. */
  private source: Uint8Array = this.spelling;
  private sourceView = viewOf(this.source);

  constructor(bytes: Uint8Array = new Uint8Array(0), offsets: Int32Array = new Int32Array(1)) {
    this.count = offsets.length - 1;
    this.bytes = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    this.view = viewOf(bytes);
    this.offsets = offsets;
  }

  /** What the constructor takes. */
  get contents(): { bytes: Buffer; offsets: Int32Array } {
    const offsets = this.offsets.subarray(0, this.count + 1);
    return { bytes: this.bytes.subarray(0, offsets[this.count]), offsets };
  }

  idAt(index: number): string {
    return this.bytes.toString("utf8", this.offsets[index], this.offsets[index + 1]);
  }

  /** A whole number that was saved as a float is also found by its usual spelling. */
  indexOf(id: string): number {
    const index = this.exactIndexOf(id);
    if (index >= 0 || !/^-?\d+$/.test(id)) return index;
    this.floats ??= this.findFloats();
    return this.floats.indices[this.floats.ids.exactIndexOf(id)] ?? -1;
  }

  private findFloats(): { ids: TextIds; indices: number[] } {
    const [ids, indices] = [new TextIds(), [] as number[]];
    const { bytes } = this.contents;
    const count = bytes.includes(".") || bytes.includes("e+") ? this.count : 0;
    for (let index = 0; index < count; index++) {
      const id = this.idAt(index);
      if (usualSpelling(id) !== id) indices[ids.add(usualSpelling(id))] ??= index;
    }
    return { ids, indices };
  }

  exactIndexOf(id: string): number {
    if (!isWellFormed(id)) return -1;
    const length = this.spell(id);
    const text = this.viewOfSource(this.spelling);
    // The first node is the default source, and should not cost a table.
    if (this.count > 0 && this.isSpelled(0, text, 0, length)) return 0;
    this.hashAll(0);
    return this.slots[this.slotFor(hashText(text, 0, length), text, 0, length) + ENTRY] - 1;
  }

  /** The index of a well-formed id, which is the next free one if the id is new. */
  add(id: string): number {
    const length = this.spell(id);
    return this.addBytes(this.spelling, 0, length);
  }

  addBytes(source: Uint8Array, start: number, end: number): number {
    this.hashAll(1);
    const text = this.viewOfSource(source);
    return this.addHashed(hashText(text, start, end), text, start, end);
  }

  /**
   * Adds the ids from `source[bounds[2 i]]` up to `source[bounds[2 i + 1]]`, and puts their indices in `indices`. A
   * look-up reads a slot, an offset and the text, each after the other. So those are first fetched for all the ids, in
   * loops whose cache misses overlap.
   */
  addMany(source: Uint8Array, bounds: Int32Array, count: number, indices: Int32Array): void {
    this.hashAll(count);
    if (this.hashes.length < count) this.hashes = new Int32Array(count);
    const { slots, offsets, bytes, hashes } = this;
    const text = this.viewOfSource(source);
    const mask = slots.length - 1;
    for (let id = 0; id < count; id++) hashes[id] = hashText(text, bounds[2 * id], bounds[2 * id + 1]);
    for (let id = 0; id < count; id++) indices[id] = slots[Math.imul(hashes[id], SLOT_FIELDS) & mask];
    for (let id = 0; id < count; id++) indices[id] = findHash(slots, hashes[id]);
    if (this.count > 0) {
      for (let id = 0; id < count; id++) indices[id] = offsets[indices[id]];
      for (let id = 0; id < count; id++) indices[id] = bytes[indices[id]];
    }
    for (let id = 0; id < count; id++)
      indices[id] = this.addHashed(hashes[id], text, bounds[2 * id], bounds[2 * id + 1]);
  }

  private addHashed(hash: number, text: DataView, start: number, end: number): number {
    const slot = this.slotFor(hash, text, start, end);
    const entry = this.slots[slot + ENTRY];
    if (entry > 0) return entry - 1;
    const used = this.offsets[this.count];
    const needed = used + end - start;
    if (needed >= this.bytes.length || this.count + 1 === this.offsets.length) this.makeRoom(needed);
    copyText(text, start, this.view, used, end - start);
    this.offsets[this.count + 1] = needed;
    this.slots[slot + HASH] = hash;
    this.slots[slot + ENTRY] = ++this.hashed;
    return this.count++;
  }

  private spell(id: string): number {
    if (3 * id.length > this.spelling.length) this.spelling = Buffer.alloc(3 * id.length);
    return this.spelling.write(id);
  }

  private viewOfSource(source: Uint8Array): DataView {
    if (source !== this.source) {
      this.source = source;
      this.sourceView = viewOf(source);
    }
    return this.sourceView;
  }

  private isSpelled(index: number, text: DataView, start: number, end: number): boolean {
    const own = this.offsets[index];
    return this.offsets[index + 1] - own === end - start && isSameText(this.view, own, text, start, end - start);
  }

  /** The slot that holds this id, or the free one where it belongs. */
  private slotFor(hash: number, text: DataView, start: number, end: number): number {
    const slots = this.slots;
    const mask = slots.length - 1;
    for (let slot = Math.imul(hash, SLOT_FIELDS) & mask; ; slot = (slot + SLOT_FIELDS) & mask) {
      const entry = slots[slot + ENTRY];
      if (entry === 0 || (slots[slot + HASH] === hash && this.isSpelled(entry - 1, text, start, end))) return slot;
    }
  }

  /** Brings the table up to date, with room for `more` ids. */
  private hashAll(more: number): void {
    if (SLOT_FIELDS * (this.count + more) > FULLEST * this.slots.length) this.growTable(this.count + more);
    for (; this.hashed < this.count; this.hashed++) {
      const start = this.offsets[this.hashed];
      const end = this.offsets[this.hashed + 1];
      const hash = hashText(this.view, start, end);
      const slot = this.slotFor(hash, this.view, start, end);
      this.slots[slot + HASH] = hash;
      this.slots[slot + ENTRY] = this.hashed + 1;
    }
  }

  private growTable(count: number): void {
    const length = SLOT_FIELDS * 2 ** Math.ceil(Math.log2(count / FULLEST));
    requireMemory(6 * length + this.bytes.length, "the table of node ids");
    const old = this.slots;
    const slots = new Int32Array(length);
    for (let from = 0; from < old.length; from += SLOT_FIELDS) {
      if (old[from + ENTRY] === 0) continue;
      let to = Math.imul(old[from + HASH], SLOT_FIELDS) & (length - 1);
      while (slots[to + ENTRY] !== 0) to = (to + SLOT_FIELDS) & (length - 1);
      slots[to + HASH] = old[from + HASH];
      slots[to + ENTRY] = old[from + ENTRY];
    }
    this.slots = slots;
  }

  private makeRoom(bytes: number): void {
    if (bytes > MAX_ID_BYTES) {
      throw new MqssspError(
        "LIMIT_EXCEEDED",
        `the node ids together are past the limit of ${formatBytes(MAX_ID_BYTES)}`,
      );
    }
    if (bytes >= this.bytes.length) {
      requireMemory(3 * bytes, "the text of the node ids");
      const larger = Buffer.alloc(Math.min(roomFor(bytes + 1), MAX_ID_BYTES));
      larger.set(this.bytes);
      this.bytes = larger;
      this.view = viewOf(larger);
    }
    if (this.count + 1 === this.offsets.length) {
      const larger = new Int32Array(roomFor(this.offsets.length));
      larger.set(this.offsets);
      this.offsets = larger;
    }
  }
}
