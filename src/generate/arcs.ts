/* The two sweeps over a block of nodes: one to learn where its arcs belong, and one to put them there. */
import { attachCsr, type CsrMemory } from "../graph/csr.js";
import { ARCS, ROW_ENDS, TALLIES } from "../kernel/generator/layout.js";
import { generatorFor } from "./kernel-loader.js";
import { type Block, blockRange } from "./points.js";

export interface Counting {
  readonly block: Block;
  /** Shared by all threads. */
  readonly arcsByBlock: BigInt64Array;
}

/** Finds each edge from one end only, and counts it for the blocks of both. */
export async function countArcs({ block, arcsByBlock }: Counting): Promise<void> {
  const { first, end } = blockRange(block.points.disk, block.index);
  let found = 0;
  const generator = await generatorFor(block, (count) => {
    generator.tally(count);
    found += count;
  });
  const tallies = generator.words.subarray(TALLIES).fill(0);
  generator.sweep(first, end, 0, true);
  tallies.forEach((heads, index) => {
    const arcs = index === block.index ? heads + found : heads;
    if (arcs > 0) Atomics.add(arcsByBlock, index, BigInt(arcs));
  });
}

export interface Writing {
  readonly block: Block;
  readonly memory: CsrMemory;
  readonly firstArc: number;
  readonly endArc: number;
}

export async function writeArcs({ block, memory, firstArc, endArc }: Writing): Promise<void> {
  const { first, end } = blockRange(block.points.disk, block.index);
  const { firstOut, head: pairs } = attachCsr(memory);
  let arc = firstArc;
  const generator = await generatorFor(block, (count) => {
    generator.weigh(count);
    pairs.set(generator.words.subarray(ARCS, ARCS + 2 * count), 2 * arc);
    arc += count;
  });
  generator.sweep(first, end, firstArc, false);
  if (arc !== endArc) throw new Error(`block ${block.index} has ${arc - endArc} more arcs than were counted`);
  firstOut.set(generator.words.subarray(ROW_ENDS, ROW_ENDS + end - first), first + 1);
}
