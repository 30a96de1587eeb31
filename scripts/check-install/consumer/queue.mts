import {
  MqssspError,
  MultiQueue,
  type MultiQueueOptions,
  type QueueEntry,
  type QueueHandle,
} from "multiqueue-sssp/queue";
import { expectEqual, expectNone, type RefusingUndefined } from "./expect.mjs";

const options: MultiQueueOptions = { threads: 1, capacity: 64, queue: "locked" };
const queue: MultiQueue = MultiQueue.create(options);
const handle: QueueHandle = MultiQueue.attach(queue.buffer).handle(queue.threads - 1);
handle.push(5, 50);
expectEqual(handle.tryPush(3, 30), true);
const smallest: QueueEntry | undefined = handle.pop();
expectEqual(smallest, { key: 3, value: 30 });

queue.stop();
expectEqual([handle.pop(), handle.tryPop()], [undefined, { key: 5, value: 50 }]);
handle.push(1, 10);
queue.clear();
expectEqual(handle.tryPop(), undefined);

const fractional = MultiQueue.create({ threads: 2, queue: "locked", keyType: "float64" });
const entries: QueueEntry[] = [0.25, 0.5, 0.75].map((key, value) => ({ key, value }));
fractional.handle(0).pushMany(entries.slice(1));
expectEqual([fractional.handle(0).tryPushMany([entries[0]]), fractional.approximateSize()], [1, 3]);
fractional.handle(0).leave();
const last = fractional.handle(1);
expectEqual([...last.tryPopMany(1), ...last.popMany(8), ...last.popMany(8)], entries);

const refusal = await Promise.resolve({ threads: 0 })
  .then(MultiQueue.create)
  .catch((error: unknown) => error);
expectEqual(refusal instanceof MqssspError && refusal.code, "INVALID_OPTION");
expectNone<RefusingUndefined<MultiQueueOptions>>();
