/* Binds either build of kernel/generator to the points, and to a thread's scratch memory with the tables that it needs. */
import type * as functions from "../kernel/generator/generator.js";
import * as layout from "../kernel/generator/layout.js";
import type { Callbacks, JsHost } from "../kernel/generator/machine.js";
import { builtUrl } from "../threads/task.js";
import { instantiateWasm } from "../threads/wasm-modules.js";
import { ANGLE_SLACK, bandReaches, bandWindows, type Disk } from "./disk.js";
import { WEIGHT_SCALE } from "./model.js";
import type { Block, Points } from "./points.js";
import { pointViews, type Store, takeScratch } from "./store.js";

export type Generator = typeof functions;

export interface BoundGenerator extends Generator {
  readonly words: Int32Array;
}

function exactWeight(span: number): number {
  // Rounding can leave the cosh of a tiny length just below 1.
  return Math.max(1, Math.floor(WEIGHT_SCALE * Math.acosh(Math.max(1, span / 2)) + 0.5));
}

function fillLogarithms(reals: Float64Array, longestSpan: number): void {
  const steps = 1 << layout.STEP_BITS;
  let at = layout.LOGARITHMS;
  for (let octave = 2 ** layout.FIRST_OCTAVE; octave < longestSpan; octave *= 2) {
    for (let step = 0; step < steps; step++) {
      const middle = octave * (1 + (step + 0.5) / steps);
      reals[at++] = 1 / middle;
      reals[at++] = Math.log(middle);
    }
  }
}

function sizesOf(disk: Disk) {
  const longestSpan = 2 * Math.cosh(disk.radius);
  return { bandCount: disk.bandCount, longestSpan, angleSlack: ANGLE_SLACK, weightScale: WEIGHT_SCALE };
}

async function bind({ disk, store }: Points, deliver: Callbacks["deliver"]): Promise<BoundGenerator> {
  const { reals, words } = takeScratch(store);
  const views = pointViews(store);
  const sizes = sizesOf(disk);
  fillLogarithms(reals, sizes.longestSpan);
  reals.set(bandReaches(disk), layout.REACHES);
  reals.set(bandWindows(disk), layout.WINDOWS);
  if (store.wasm) {
    const arrays = Object.entries({ ...views, reals, words });
    const addresses = Object.fromEntries(arrays.map(([name, { byteOffset }]) => [`${name}At`, byteOffset]));
    const machine = { ...addresses, deliver, exactWeight };
    return { words, ...instantiateWasm<Generator>(store.wasm.module, store.wasm.memory, { machine, sizes }) };
  }
  const linked: { instantiate(host: JsHost, sizes: object): Generator } = await import(
    builtUrl("kernel/generator/linked.js")
  );
  return { words, ...linked.instantiate({ ...views, reals, words, deliver, exactWeight }, sizes) };
}

/** By the id of their store. A thread keeps its instance for the whole job, so that V8 compiles for those very arrays. */
const instances = new Map<number, { readonly bound: Promise<BoundGenerator>; deliver: Callbacks["deliver"] }>();

/** This thread's instance, ready to sweep the block. `deliver` is called whenever its buffer is full, and at the end. */
export async function generatorFor({ points, cursors }: Block, deliver: Callbacks["deliver"]): Promise<BoundGenerator> {
  const { id } = points.store;
  const instance = instances.get(id) ?? { deliver, bound: bind(points, (count): void => instance.deliver(count)) };
  instances.set(id, instance);
  instance.deliver = deliver;
  const generator = await instance.bound;
  generator.words.set(cursors, layout.CURSORS);
  generator.words.set(points.bandStart, layout.BAND_STARTS);
  return generator;
}

/** For the calling thread, which outlives the job and must not hold on to its memory. */
export function releaseGenerator({ id }: Store): void {
  instances.delete(id);
}
