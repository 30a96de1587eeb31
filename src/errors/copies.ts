/*
 * A process can hold two copies of this package. tsx, for one, compiles what is required to CommonJS, and then loads
 * the originals as well for each lazy import. What one copy makes must be good for the other.
 */

/** As in package.json. Another version may lay out its memory differently, so it shares nothing with this one. */
export const VERSION = "0.2.0";

const symbolFor = (name: string): symbol => Symbol.for(`multiqueue-sssp ${VERSION}: ${name}`);

/** Makes `instanceof` true for instances of another copy's class too. Call it in a static block of the class. */
export function recogniseCopies(type: { readonly prototype: object }, name: string): void {
  const mark = symbolFor(name);
  Object.defineProperty(type.prototype, mark, { value: true });
  Object.defineProperty(type, Symbol.hasInstance, {
    value(this: typeof type, value: unknown): boolean {
      // A subclass inherits this method, but not every marked value is one of its own.
      if (this !== type) return Function.prototype[Symbol.hasInstance].call(this, value);
      return typeof value === "object" && value !== null && mark in value;
    },
  });
}

/** State that all copies in this thread have in common. The first to ask for it gives its starting value. */
export function sharedByCopies<State extends object>(name: string, initial: State): State {
  const states = globalThis as Record<symbol, State | undefined>;
  const key = symbolFor(name);
  states[key] ??= initial;
  return states[key];
}
