import { recogniseCopies } from "../../errors/copies.js";

/** A node as its user names it: a number where the format numbers its nodes, and otherwise the text of its id. */
export type NodeId = string | number;

/** @internal The two-way map between the user's ids and the indices 0 to count − 1. */
export interface NodeIds {
  readonly count: number;
  idAt(index: number): NodeId;
  /** −1 if there is no such node. */
  indexOf(id: string): number;
}

/** @internal The ids `first`, `first + 1` and so on, which take no memory. */
export class NumberedIds implements NodeIds {
  static {
    recogniseCopies(NumberedIds, "NumberedIds");
  }

  readonly count: number;
  readonly first: number;

  constructor(count: number, first = 1) {
    this.count = count;
    this.first = first;
  }

  idAt(index: number): number {
    return this.first + index;
  }

  indexOf(id: string): number {
    const index = /^(0|[1-9]\d*)$/.test(id) ? Number(id) - this.first : -1;
    return index >= 0 && index < this.count ? index : -1;
  }
}
