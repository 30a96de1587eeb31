/* One block of a PBF file: a table of strings, and groups of nodes, ways or relations. */
import { PbfReader } from "pbf";
import { expectSound, readFields } from "./pbf-blobs.js";
import type { Tags } from "./rules.js";

/** The numbers of the fields, from the format's osmformat.proto. */
const BlockField = { strings: 1, group: 2, granularity: 17, latOffset: 19, lonOffset: 20 } as const;
const NANODEGREES_PER_UNIT = 100;
/** That of a block with an empty table of strings, and nothing else. */
const EMPTY_BLOCK_BYTES = 2;

/** The numbers of a repeated field. It is used again and again, so that decoding leaves no garbage. */
export class NumberList {
  values = new Float64Array(1024);
  length = 0;

  push(value: number): void {
    if (this.length === this.values.length) {
      const larger = new Float64Array(2 * this.length);
      larger.set(this.values);
      this.values = larger;
    }
    this.values[this.length++] = value;
  }

  read(pbf: PbfReader): void {
    for (const end = pbf.readPackedEnd(); pbf.pos < end; ) this.push(pbf.readVarint());
  }

  /** For a field that holds each number's difference from the one before. */
  readSums(pbf: PbfReader): void {
    let sum = this.length > 0 ? this.values[this.length - 1] : 0;
    for (const end = pbf.readPackedEnd(); pbf.pos < end; this.push(sum)) sum += pbf.readSVarint();
    expectSound(Number.isSafeInteger(sum));
  }
}

/** Its tags are those of the element that was read last. */
export class Block implements Tags {
  readonly pbf: PbfReader;
  /** Places in the table of strings. */
  readonly keys = new NumberList();
  readonly values = new NumberList();
  private readonly stringStarts: number[] = [];
  private readonly strings: (string | undefined)[];
  private readonly stringReader: PbfReader;
  private readonly groupStarts: number[] = [];
  private granularity = NANODEGREES_PER_UNIT;
  private latOffset = 0;
  private lonOffset = 0;

  constructor(bytes: Uint8Array) {
    const pbf = new PbfReader(bytes);
    this.pbf = pbf;
    this.stringReader = new PbfReader(bytes);
    readFields(pbf, bytes.length, (field) => {
      if (field === BlockField.strings) this.readMessage(() => this.stringStarts.push(pbf.pos));
      else if (field === BlockField.group) this.groupStarts.push(pbf.pos);
      else if (field === BlockField.granularity) this.granularity = pbf.readVarint();
      else if (field === BlockField.latOffset) this.latOffset = pbf.readVarint(true);
      else if (field === BlockField.lonOffset) this.lonOffset = pbf.readVarint(true);
    });
    expectSound(this.stringStarts.length + this.groupStarts.length > 0 || bytes.length <= EMPTY_BLOCK_BYTES);
    this.strings = new Array(this.stringStarts.length);
  }

  readMessage(read: (field: number) => void): void {
    readFields(this.pbf, this.pbf.readVarint() + this.pbf.pos, read);
  }

  /** `read` gets the kind of each element, or of each run of dense nodes, and may read it as a message. */
  forEachElement(read: (kind: number) => void): void {
    for (const start of this.groupStarts) {
      this.pbf.pos = start;
      this.readMessage(read);
    }
  }

  clearTags(): void {
    this.keys.length = 0;
    this.values.length = 0;
  }

  get(key: string): string | undefined {
    const { keys, values } = this;
    for (let at = 0; at < keys.length; at++) {
      if (this.stringAt(keys.values[at]) === key) return this.stringAt(values.values[at]);
    }
    return undefined;
  }

  /** In units of 1 / `UNITS_PER_DEGREE`. */
  xOf(lon: number): number {
    return Math.round((this.lonOffset + this.granularity * lon) / NANODEGREES_PER_UNIT);
  }

  yOf(lat: number): number {
    return Math.round((this.latOffset + this.granularity * lat) / NANODEGREES_PER_UNIT);
  }

  /** Most strings are names that nobody asks for, so each is decoded on first use. */
  private stringAt(index: number): string {
    const known = this.strings[index];
    if (known !== undefined) return known;
    expectSound(index < this.stringStarts.length);
    this.stringReader.pos = this.stringStarts[index];
    this.strings[index] = this.stringReader.readString();
    return this.strings[index];
  }
}
