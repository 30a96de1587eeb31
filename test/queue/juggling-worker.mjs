import { workerData } from "node:worker_threads";
import { MultiQueue } from "../../dist/queue/index.js";

// Puts back whatever it takes, so there is always room for it, and `push` must never throw.
const handle = MultiQueue.attach(workerData.buffer).handle(workerData.thread);
for (let turn = 0; turn < 300_000; turn++) {
  const entry = handle.tryPop();
  if (entry) handle.push(turn, entry.value);
}
