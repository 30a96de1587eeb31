import { workerData } from "node:worker_threads";
import { MultiQueue } from "../../dist/queue/index.js";

// Walks a binary tree through the queue: whoever pops a value pushes its two children.
const { buffer, thread, timesPopped } = workerData;
const handle = MultiQueue.attach(buffer).handle(thread);
const keyOf = (value) => Math.imul(value, 0x9e3779b1) >>> 0;
for (let entry = handle.pop(); entry; entry = handle.pop()) {
  if (entry.key !== keyOf(entry.value)) throw new Error(`value ${entry.value} came with key ${entry.key}`);
  Atomics.add(timesPopped, entry.value, 1);
  for (const child of [2 * entry.value + 1, 2 * entry.value + 2]) {
    if (child < timesPopped.length) handle.push(keyOf(child), child);
  }
}
