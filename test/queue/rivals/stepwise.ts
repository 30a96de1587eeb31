/*
 * Runs the built code of the queues as threads that a seeded scheduler interleaves, one shared access at a time.
 *
 * The code is rewritten so that every function is a generator, every call delegates, and every atomic operation and
 * every access to `words` or `keys` yields first. A thread in `Atomics.wait` sleeps until it is notified.
 */
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { parseAst } from "vite";
import { expect } from "vitest";
import { Random } from "../../../src/random/random.js";
import { scratchFile } from "../../helpers/scratch.js";

const REWRITTEN =
  /rivals\/|queue\/(concurrent-queue|element-handle|choice|queue-set|headers|emptiness)|threads\/(epochs|lock|waiting)/;
const PRELUDE = `const { Atomics, isGenerator } = globalThis.stepwise; let result;\n`;
const MOST_STEPS = 600_000;

const childrenOf = (node) =>
  Object.values(node)
    .flat()
    .filter((child) => child?.type)
    .sort((a, b) => a.start - b.start);

/** The code of a node, in which `rewriteChild` has replaced that of each child. */
function print(source, node, rewriteChild) {
  let text = "";
  let end = node.start;
  for (const child of childrenOf(node)) {
    // A shorthand property has two children in one place.
    if (child.start < end) continue;
    text += source.slice(end, child.start) + rewriteChild(child);
    end = child.end;
  }
  return text + source.slice(end, node.end);
}

function rewrite(source, node, isInFunction) {
  const inner = (child) => rewrite(source, child, isInFunction);
  const body = (child) => rewrite(source, child, true);
  const yieldingAt = (index) => (child) => (child === index ? `(yield ${inner(child)})` : inner(child));
  if (node.kind === "constructor") return source.slice(node.start, node.end);
  if (node.type === "FunctionDeclaration") return print(source, node, body).replace("function", "function*");
  if (node.type === "MethodDefinition" || node.method) return `*${print(source, node, body)}`;
  if (node.type === "ArrowFunctionExpression") {
    const block = node.expression ? `{ return (${body(node.body)}); }` : body(node.body);
    return `(function* (${node.params.map(inner)}) ${block}).bind(this)`;
  }
  if (isInFunction && node.type === "CallExpression") {
    const call = print(source, node, node.callee.object?.name === "Atomics" ? yieldingAt(node.arguments[1]) : inner);
    return `(result = ${call}, isGenerator(result) ? yield* result : result)`;
  }
  const isShared = node.computed && ["words", "keys"].includes(node.object?.name);
  return print(source, node, isShared ? yieldingAt(node.property) : inner);
}

const world = { threads: [], running: {} };
const addressOf = (array, index) => array.byteOffset + 4 * index;
const GENERATOR = Object.getPrototypeOf(function* () {}).prototype;

globalThis.stepwise = {
  isGenerator: (value) => Object.prototype.isPrototypeOf.call(GENERATOR, value),
  Atomics: Object.assign(Object.create(Atomics), {
    *wait(array, index, expected) {
      if (array[index] !== expected) return;
      world.running.sleepsOn = addressOf(array, index);
      yield;
    },
    notify(array, index, count = Infinity) {
      const sleepers = world.threads.filter((thread) => thread.sleepsOn === addressOf(array, index));
      for (const sleeper of sleepers.slice(0, count)) sleeper.sleepsOn = undefined;
    },
  }),
};

/** Imports a module and what it needs, rewritten. Each patch, `[original, replacement]`, must apply somewhere. */
export async function importStepwise(entry, patches) {
  const copies = new Map();
  const unused = new Set(patches);
  const copy = (url) => {
    if (!REWRITTEN.test(url.href.split(/\/(?:dist|test)\//).at(-1))) return url;
    if (copies.has(url.href)) return copies.get(url.href);
    let source = readFileSync(url, "utf8").replace(
      /from "(\.[^"]+)"/g,
      (_, path) => `from "${copy(new URL(path, url))}"`,
    );
    for (const patch of patches) {
      if (source.includes(patch[0])) unused.delete(patch);
      source = source.replace(...patch);
    }
    const file = scratchFile("stepwise.mjs", PRELUDE + rewrite(source, parseAst(source), false));
    return copies.set(url.href, pathToFileURL(file)).get(url.href);
  };
  const { href } = copy(entry);
  expect([...unused]).toEqual([]);
  return import(href);
}

/** Returns what the generators return. Turns are mostly short, but now and then a thread stalls for a long time. */
export function interleave(generators, seed) {
  const random = new Random(seed);
  const longestTurn = [2, 10, 60][random.below(3)];
  world.threads = generators.map((generator) => ({ generator, stalledUntil: 0, next: { done: false } }));
  for (let steps = 0; world.threads.some((thread) => !thread.next.done); ) {
    const awake = world.threads.filter((thread) => !thread.next.done && thread.sleepsOn === undefined);
    if (awake.length === 0) throw new Error("deadlock: every remaining thread sleeps");
    if (steps > MOST_STEPS) throw new Error("livelock: the threads do not end");
    const ready = awake.filter((thread) => thread.stalledUntil <= steps);
    const choices = ready.length > 0 ? ready : awake;
    const thread = choices[random.below(choices.length)];
    world.running = thread;
    for (
      let left = random.below(longestTurn);
      left >= 0 && !thread.next.done && thread.sleepsOn === undefined;
      left--
    ) {
      thread.next = thread.generator.next(thread.next.value);
      steps++;
    }
    if (random.below(300 / longestTurn) === 0) thread.stalledUntil = steps + random.below(2 ** (5 + random.below(8)));
  }
  return world.threads.map((thread) => thread.next.value);
}
