import { setImmediate } from "node:timers/promises";
import { affordableThreads } from "./memory.js";
import type { ThreadPool } from "./pool.js";
import type { JobOptions } from "./progress.js";
import type { Task } from "./task.js";

/** Added to each input. No two tasks that run at the same time have the same number, so it can name scratch memory. */
export interface OnThread {
  readonly thread: number;
}

export interface Stage<Output> {
  /** For progress reports. */
  readonly stage: string;
  /** After such an output, no further input is started. */
  readonly stopsAt?: (output: Output) => boolean;
  /** A worker gets up to this many inputs in one message. Default: 1. */
  readonly batchSize?: number;
}

/** A batch takes at most this part of a thread's share of what is left, so that the threads finish together. */
const LARGEST_BATCH = 1 / 2;

/** After a turn of the event loop, which lets in an abort and the workers' replies. */
async function runHere<Input, Output>({ run }: Task<Input, Output>, input: Input): Promise<Output[]> {
  await setImmediate();
  return [await run(input)];
}

/** Works through the stages of a job, each made of short independent tasks: on a pool, or on this thread. */
export class TaskRunner {
  private pool: ThreadPool | undefined;
  private readonly job: JobOptions;
  private readonly callerWorks: boolean;

  private constructor(pool: ThreadPool | undefined, job: JobOptions, callerWorks: boolean) {
    this.callerWorks = callerWorks;
    this.pool = pool;
    this.job = job;
  }

  /**
   * There are fewer workers than `wanted` if the job's `bytes` need the room. Without any, the tasks run on this
   * thread, and with `callerWorks` it takes its share beside them.
   */
  static async start(wanted: number, bytes: number, job: JobOptions, callerWorks = false): Promise<TaskRunner> {
    const threads = affordableThreads(wanted, bytes);
    const pool = threads > 0 ? new (await import("./pool.js")).ThreadPool(threads) : undefined;
    return new TaskRunner(pool, job, callerWorks || !pool);
  }

  /** On workers that stay their owner's, who closes them. Without a pool, the tasks run on this thread. */
  static borrow(pool: ThreadPool | undefined, job: JobOptions): TaskRunner {
    return new TaskRunner(pool, job, !pool);
  }

  /** The workers come first, and then the calling thread if it works. */
  get threads(): number {
    return (this.pool?.threads ?? 0) + Number(this.callerWorks);
  }

  /** Has the workers start and load a task's code now. If that fails, so will the task. */
  warmUp<Input, Output>(task: Task<Input, Output>): void {
    const { pool } = this;
    for (let worker = 0; pool && worker < pool.threads; worker++) pool.runBatch(task, []).catch(() => undefined);
  }

  /** The outputs, in the order of the inputs. They are complete up to the first at which the stage stops. */
  async map<Input, Output>(
    task: Task<Input & OnThread, Output>,
    inputs: readonly Input[],
    { stage, stopsAt, batchSize = 1 }: Stage<Output>,
  ): Promise<Output[]> {
    const outputs: Output[] = [];
    const workers = this.pool?.threads ?? 0;
    let next = 0;
    let done = 0;
    const work = async (thread: number): Promise<void> => {
      const pool = thread < workers ? this.pool : undefined;
      try {
        while (next < inputs.length) {
          let index = next;
          const share = (inputs.length - next) / this.threads;
          next += pool ? Math.min(batchSize, Math.ceil(LARGEST_BATCH * share)) : 1;
          const batch = inputs.slice(index, next).map((input) => ({ ...input, thread }));
          for (const output of await (pool ? pool.runBatch(task, batch) : runHere(task, batch[0]))) {
            outputs[index++] = output;
            this.job.onProgress?.({ stage, done: ++done, total: inputs.length });
            this.job.signal?.throwIfAborted();
            if (stopsAt?.(output)) return;
          }
        }
      } finally {
        next = inputs.length;
      }
    };
    const loops = Array.from({ length: this.threads }, (_, thread) => work(thread));
    // After a failure `close` ends the workers' tasks, but this thread's own has to run out.
    await Promise.all(loops).finally(() => Promise.allSettled(loops.slice(workers)));
    return outputs;
  }

  async close(): Promise<void> {
    await this.pool?.close();
  }

  /** For a finished job that has left its workers with no large memory but the graph's. `close` may still follow. */
  async retire(): Promise<void> {
    const { pool } = this;
    this.pool = undefined;
    await pool?.retire();
  }
}
