import { expect, test } from "vitest";
import { TaskRunner } from "../../src/threads/runner.js";

// Any exported function of one object will do as the workers' half of a task.
const TASK = { module: "graph/csr.js", name: "arcBytes" };
const INPUTS = Array.from({ length: 50 }, (_, arcCount) => ({ arcCount, weightType: "int32" }));

test("a worker and the calling thread share the inputs, and the outputs keep their order", async () => {
  const reports = [];
  const threadsHere = [];
  const run = ({ arcCount, thread }) => threadsHere.push(thread) && 8 * arcCount;
  const runner = await TaskRunner.start(1, 0, { onProgress: ({ done }) => reports.push(done) }, true);
  const outputs = await runner
    .map({ ...TASK, run }, INPUTS, { stage: "sizing", batchSize: 8 })
    .finally(() => runner.close());
  expect(outputs).toEqual(INPUTS.map(({ arcCount }) => 8 * arcCount));
  expect(reports).toEqual(INPUTS.map((_, index) => index + 1));
  expect(new Set(threadsHere)).toEqual(new Set([1]));
  expect(threadsHere.length).toBeLessThanOrEqual(INPUTS.length - 8);
});

test("when a worker's batch fails, the calling thread's own task has ended before that is told", async () => {
  const events = [];
  let release = () => {};
  const released = new Promise((resolve) => {
    release = resolve;
  });
  const onProgress = () => {
    setImmediate(release);
    throw new Error("enough");
  };
  const runner = await TaskRunner.start(1, 0, { onProgress }, true);
  const run = () => released.then(() => events.push("ended"));
  await runner.map({ ...TASK, run }, INPUTS, { stage: "sizing" }).catch(({ message }) => events.push(message));
  await runner.close();
  expect(events).toEqual(["ended", "enough"]);
});

test("a failure to warm up is told by the task itself", async () => {
  const missing = { module: "missing.js", name: "run" };
  const runner = await TaskRunner.start(2, 0, {});
  runner.warmUp(missing);
  await expect(runner.map(missing, INPUTS, { stage: "sizing" })).rejects.toMatchObject({ code: "WORKER_FAILED" });
  await runner.close();
});
