import type { ErrorCode } from "../errors/errors.js";

export { builtUrl } from "./host/built-files.js";

/** Where a worker finds a function. */
export interface TaskAddress {
  /** The built module, from the top of `dist`. */
  readonly module: string;
  readonly name: string;
}

/** An exported function that any thread can run. */
export interface Task<Input, Output> extends TaskAddress {
  readonly run: (input: Input) => Output | Promise<Output>;
}

/** `defineTask("generate/arcs.js", { countArcs })`. The key gives the name, since a minifier may change `run.name`. */
export function defineTask<Input, Output>(
  module: string,
  exported: Record<string, Task<Input, Output>["run"]>,
): Task<Input, Output> {
  const [[name, run]] = Object.entries(exported);
  return { module, name, run };
}

/** An output that names the buffers which it owns. They move to the calling thread instead of being copied. */
export interface Movable {
  readonly movedBuffers?: readonly ArrayBuffer[];
}

/** The worker runs the task on each input in turn. */
export interface TaskRequest extends TaskAddress {
  readonly inputs: readonly unknown[];
}

/** A foreseen failure travels as data, because a thrown error loses its class and code between threads. */
export type TaskReply = { readonly outputs: unknown[] } | { readonly code: ErrorCode; readonly message: string };
