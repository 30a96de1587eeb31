import type { QueueKind } from "../options.js";
import { bucketMethod } from "./bucket-method.js";
import type { MethodName, SearchMethod } from "./method.js";

/** All but the default, and their queues, are loaded only when they are asked for. */
export const METHODS: Record<MethodName, () => Promise<SearchMethod>> = {
  bucket: async () => bucketMethod,
  element: async () => (await import("./element-search.js")).elementMethod,
  sequential: async () => (await import("./dijkstra.js")).sequentialMethod,
  indexed: async () => (await import("../indexed/sweep-method.js")).loadSweepMethod(),
};

export const methodNameOf = (queue: QueueKind): MethodName =>
  queue === "bucket" || queue === "sequential" ? queue : "element";

/** Whether the queue's method has a kernel, and with it two builds, sweeps and an index. It loads no other method. */
export const hasKernel = (queue: string): boolean => queue === bucketMethod.name;
