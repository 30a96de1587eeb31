import { ARC_FIELDS, ArcList, HEAD, TAIL, WEIGHT } from "../../../graph/construction/arc-list.js";
import { TextIds } from "../../../graph/ids/text-ids.js";
import { requireMemory } from "../../../threads/memory.js";

/** Differs from run to run, so that no file collides every time. */
const SEED = (Math.random() * 2 ** 32) | 0;

/** A set of pairs of node indices, in an open hash table:  | tail + 1, or 0 if free | head | */
class PairSet {
  private readonly slots: Int32Array;

  constructor(capacity: number) {
    const length = 2 * 2 ** Math.ceil(Math.log2(1.5 * capacity + 1));
    requireMemory(4 * length, "the table of two-way rows");
    this.slots = new Int32Array(length);
  }

  add(tail: number, head: number): void {
    const slot = this.slotFor(tail, head);
    this.slots[slot] = tail + 1;
    this.slots[slot + 1] = head;
  }

  has(tail: number, head: number): boolean {
    return this.slots[this.slotFor(tail, head)] !== 0;
  }

  private slotFor(tail: number, head: number): number {
    const { slots } = this;
    const hash = Math.imul(Math.imul(tail ^ SEED, 0x9e3779b1) ^ head, 0x85ebca6b);
    const mask = slots.length - 2;
    let slot = (Math.imul(hash ^ (hash >>> 15), 0xc2b2ae35) >>> Math.clz32(mask)) & mask;
    while (slots[slot] !== 0 && (slots[slot] !== tail + 1 || slots[slot + 1] !== head)) slot = (slot + 2) & mask;
    return slot;
  }
}

/**
 * The ways back of two-way rows, kept aside until the end of the table shows whether it has rows of their own for
 * them. Such a row, with the ends swapped and two-way too, is a twin.
 */
export class WaysBack {
  /** For each arc the number of its row, if the table has shapes. */
  readonly edges: number[] = [];
  private readonly arcs: ArcList;
  private readonly names = new TextIds();
  /** For each arc an index into `names`, if the table has ids for its edges. */
  private readonly edgeIds: number[] = [];
  private listed: PairSet | undefined;

  constructor(name: string) {
    this.arcs = new ArcList(name);
  }

  get count(): number {
    return this.arcs.count;
  }

  add(tail: number, head: number, weight: number, edgeId: string | undefined, edge?: number): void {
    this.arcs.add(tail, head, weight);
    if (edge !== undefined) this.edges.push(edge);
    if (edgeId !== undefined) this.edgeIds.push(this.names.add(edgeId));
  }

  /** Call it once all are added. */
  countTwins(): number {
    const listed = new PairSet(this.count);
    this.visitAll((tail, head) => listed.add(head, tail));
    this.listed = listed;
    let twins = 0;
    this.visitAll((tail, head) => {
      if (listed.has(tail, head)) twins++;
    });
    return twins;
  }

  hasTwin(tail: number, head: number): boolean {
    return this.listed?.has(tail, head) === true;
  }

  edgeIdAt(index: number): string {
    return this.names.idAt(this.edgeIds[index]);
  }

  visitAll(visit: (tail: number, head: number, weight: number, index: number) => void): void {
    let index = 0;
    for (const { fields, count, wideWeights } of this.arcs.batches) {
      for (let arc = 0, at = 0; arc < count; arc++, at += ARC_FIELDS) {
        visit(fields[at + TAIL], fields[at + HEAD], wideWeights?.[arc] ?? fields[at + WEIGHT], index++);
      }
    }
  }
}
