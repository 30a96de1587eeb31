import { vi } from "vitest";

/*
 * Explores every interleaving of real, synchronous code over the words of one Int32Array.
 *
 * A thread is `{ local, act }`. `act(local)` does a short piece of its work and returns the next local state, or
 * undefined at its end. To advance a thread by one shared access, its current act runs again from the start: recorded
 * results answer the accesses so far, the next access takes effect, and the one after that throws. States with equal
 * memory, local states and results so far are the same, so each is visited once.
 */

const PAUSE = Symbol("pause");

const UPDATES = {
  load: (old) => old,
  store: (_old, value) => value,
  exchange: (_old, value) => value,
  add: (old, value) => old + value,
  and: (old, value) => old & value,
  or: (old, value) => old | value,
  xor: (old, value) => old ^ value,
  compareExchange: (old, expected, value) => (old === expected ? value : old),
};

/** The thread being advanced: its state, and how far the replay has come. */
let turn = {};

function access(effect) {
  const { thread } = turn;
  if (turn.replayed < thread.record.length) {
    turn.identity += `,${JSON.stringify(thread.record[turn.replayed])}`;
    return thread.record[turn.replayed++];
  }
  if (turn.hasStepped) throw PAUSE;
  turn.hasStepped = true;
  const result = effect(turn.memory);
  thread.record = [...thread.record, result];
  return access(effect);
}

function update(name, address, ...operands) {
  return access((memory) => {
    const old = memory[address] ?? 0;
    memory[address] = UPDATES[name](old, ...operands) | 0;
    return old;
  });
}

const addressOf = (array, index) => array.byteOffset / 4 + index;

const MODEL_ATOMICS = {
  ...Object.fromEntries(
    Object.keys(UPDATES).map((name) => [name, (array, at, ...rest) => update(name, addressOf(array, at), ...rest)]),
  ),
  wait: (array, index, expected) =>
    access((memory) => {
      if ((memory[addressOf(array, index)] ?? 0) === expected) turn.thread.sleepsOn = addressOf(array, index);
      return 0;
    }),
  notify: (array, index, count = Infinity) =>
    access(() => {
      turn.notified = { address: addressOf(array, index), count };
      return 0;
    }),
};

/** One indivisible step on the model's own words, which live under names in the same memory. */
export const step = (effect) => access(effect);

/**
 * Declares that the thread's future depends on nothing before this point but `locals`. Threads that came here by
 * different ways then count as one state, without which loops would make too many.
 */
export function forgetAllBut(...locals) {
  turn.identity = locals.join(" ");
}

/** Runs a call that returns nothing and changes nothing private, so that only its having ended matters afterwards. */
export function forgetAfter(call) {
  const before = turn.identity;
  call();
  turn.identity = `${before};`;
}

/** An array whose plain reads and writes are steps too, for code that races on purpose. */
export const racyArray = (name) =>
  new Proxy([], {
    get: (_array, index) => update("load", `${name}${String(index)}`),
    set(_array, index, value) {
      forgetAfter(() => update("store", `${name}${String(index)}`, value));
      return true;
    },
  });

function advance(state, index, act) {
  const thread = { ...state.threads[index] };
  turn = { thread, memory: { ...state.memory }, replayed: 0, hasStepped: false, identity: "" };
  try {
    const local = act(thread.local, index);
    // A thread that has just gone to sleep finishes its act only after it is woken.
    if (thread.sleepsOn === undefined) {
      Object.assign(thread, { local, record: [] });
      turn.identity = "";
    }
  } catch (error) {
    if (error !== PAUSE) throw error;
  }
  const { memory, notified } = turn;
  thread.identity = `${JSON.stringify(thread.local)}${turn.identity}`;
  const threads = state.threads.with(index, thread);
  const sleepers = notified ? threads.filter((other) => other.sleepsOn === notified.address) : [];
  // A notify for one may wake any of the sleepers.
  const choices = notified?.count === 1 && sleepers.length > 0 ? sleepers.map((sleeper) => [sleeper]) : [sleepers];
  return choices.map((woken) => ({
    memory,
    threads: threads.map((other) => (woken.includes(other) ? { ...other, sleepsOn: undefined } : other)),
  }));
}

function keyOf({ memory, threads }) {
  const words = Object.keys(memory)
    .sort()
    .map((name) => (memory[name] === 0 ? "" : `${name}=${memory[name]} `));
  return `${words.join("")}|${threads.map(({ identity, sleepsOn }) => `${identity}@${sleepsOn}`).join("|")}`;
}

/** Throws if some state cannot lead to an end: a deadlock, or threads that go round in circles for ever. */
function requireAnEndFromEverywhere(predecessors, ends) {
  const leadsToEnd = new Set(ends);
  for (const state of leadsToEnd) for (const earlier of predecessors[state]) leadsToEnd.add(earlier);
  if (leadsToEnd.size < predecessors.length) throw new Error("livelock: from some state the threads can never end");
}

/** `check(memory, threads)` sees every reachable state, and throws if it is wrong. Returns how many there are. */
export function exploreInterleavings({ memory, locals, act, check }) {
  const first = { memory, threads: locals.map((local) => ({ local, record: [], identity: "first" })) };
  const numbers = new Map([[keyOf(first), 0]]);
  const predecessors = [[]];
  const ends = [];
  const pending = [[first, 0]];
  vi.stubGlobal("Atomics", MODEL_ATOMICS);
  try {
    while (pending.length > 0) {
      const [state, number] = pending.pop();
      check(state.memory, state.threads);
      const living = [...state.threads.keys()].filter((index) => state.threads[index].local !== undefined);
      const awake = living.filter((index) => state.threads[index].sleepsOn === undefined);
      if (living.length === 0) ends.push(number);
      else if (awake.length === 0) throw new Error("deadlock: every remaining thread sleeps");
      for (const next of awake.flatMap((index) => advance(state, index, act))) {
        const key = keyOf(next);
        if (!numbers.has(key)) {
          pending.push([next, numbers.size]);
          numbers.set(key, numbers.size);
          predecessors.push([]);
        }
        predecessors[numbers.get(key)].push(number);
      }
    }
  } finally {
    vi.unstubAllGlobals();
  }
  requireAnEndFromEverywhere(predecessors, ends);
  return numbers.size;
}
