import { setImmediate } from "node:timers/promises";
import { expect, test } from "vitest";
import { ALL_THREADS, ThreadSlots } from "../../src/sssp/thread-slots.js";

/** Jobs that run until they are ended by name. `running` gives the slot of each. */
function jobsOn(threads) {
  const slots = new ThreadSlots(threads);
  const [started, enders] = [{}, {}];
  const job = (name) => (slot) =>
    new Promise((resolve) => {
      started[name] = slot;
      enders[name] = resolve;
    });
  return {
    ask: (name, demand, signal) => slots.run(demand, job(name), signal),
    end(name) {
      delete started[name];
      enders[name]();
    },
    running: () => setImmediate(started),
  };
}

test("a job on all threads runs alone, and nobody overtakes it while it waits", async () => {
  const { ask, end, running } = jobsOn(2);
  for (const [name, demand] of Object.entries({ a: "one", b: "all", c: "one", d: "one", e: "one" })) ask(name, demand);
  expect(await running()).toEqual({ a: 0 });
  end("a");
  expect(await running()).toEqual({ b: ALL_THREADS });
  end("b");
  expect(await running()).toEqual({ c: 0, d: 1 });
  end("d");
  expect(await running()).toEqual({ c: 0, e: 1 });
});

test("a job that is withdrawn lets in those behind it", async () => {
  const { ask, running } = jobsOn(2);
  const controller = new AbortController();
  const [, withdrawn] = [ask("a", "one"), ask("b", "all", controller.signal), ask("c", "one")];
  expect(await running()).toEqual({ a: 0 });
  controller.abort("no longer");
  await expect(withdrawn).rejects.toBe("no longer");
  expect(await running()).toEqual({ a: 0, c: 1 });
});

test("an abort rejects a job that has started at once, though its slot stays taken until it ends", async () => {
  const { ask, end, running } = jobsOn(1);
  const controller = new AbortController();
  const [aborted] = [ask("a", "one", controller.signal), ask("b", "one")];
  await running();
  controller.abort("too late");
  await expect(aborted).rejects.toBe("too late");
  expect(await running()).toEqual({ a: 0 });
  end("a");
  expect(await running()).toEqual({ b: 0 });
});

test("spare threads go to a job only if it overlaps with none", async () => {
  const { ask, end, running } = jobsOn(2);
  ask("a", "spare");
  expect(await running()).toEqual({ a: ALL_THREADS });
  ask("b", "spare");
  end("a");
  expect(await running()).toEqual({ b: 0 });
  end("b");
  await running();
  ask("c", "spare");
  ask("d", "spare");
  expect(await running()).toEqual({ c: 0, d: 1 });
});
