import type { Piscina } from "piscina";
import { MqssspError, messageOf } from "../errors/errors.js";
import { freeAddresses } from "./host/address-space.js";
import { startWorkers } from "./host/workers.js";
import { affordableThreads } from "./memory.js";
import type { Task, TaskReply, TaskRequest } from "./task.js";

let passesWorkersOn = false;
/** A pool whose job is done, and whose workers the next pool takes over or ends. */
let retired: ThreadPool | undefined;

/**
 * Lets the workers that loaded a graph go on to search it. Only the command asks for this: a worker may hold on to
 * the memory of its past jobs, and a program may load many graphs that it never searches.
 */
export function passWorkersOn(): void {
  // Under a limit, they would count against the room for the next pool.
  passesWorkersOn = freeAddresses() === Infinity;
}

/** Starts workers for the next pool to take over, if workers are passed on and there is room for them. */
export function startWorkersEarly(threads: number): void {
  if (!passesWorkersOn || retired || affordableThreads(threads) < threads) return;
  const pool = new ThreadPool(threads);
  pool.warmUp();
  retired = pool;
}

/**
 * A fixed number of piscina workers, started on first use. Idle workers do not keep the process alive.
 *
 * Tasks may wait for each other in shared memory, so one that fails would strand the rest, perhaps on a lock it
 * held. A failure or an abort therefore ends every worker, and the next task starts new ones. Ending a thread also
 * interrupts its loops and waits. A job that wants to keep its workers after an abort polls a flag of its own.
 */
export class ThreadPool {
  readonly threads: number;
  private readonly workerData: unknown;
  private workers: Piscina<TaskRequest, TaskReply> | undefined;
  private stopping: Promise<unknown> = Promise.resolve();

  /** Every worker, and any that replaces one, finds `workerData` under that name in `node:worker_threads`. */
  constructor(threads: number, workerData?: unknown) {
    this.threads = threads;
    this.workerData = workerData;
  }

  /**
   * Runs the task once for each input, and returns the outputs in the same order. Up to `threads` inputs run at the
   * same time if the pool has no other work. When this rejects, no worker is running any more.
   */
  run<Input, Output>(task: Task<Input, Output>, inputs: readonly Input[], signal?: AbortSignal): Promise<Output[]> {
    return this.send(
      task,
      inputs.map((input) => [input]),
      signal,
    );
  }

  /** Like `run`, but one worker takes all the inputs, in one message. */
  runBatch<Input, Output>(task: Task<Input, Output>, inputs: readonly Input[]): Promise<Output[]> {
    return this.send(task, [inputs]);
  }

  private async send<Input, Output>(
    { module, name }: Task<Input, Output>,
    batches: (readonly Input[])[],
    signal?: AbortSignal,
  ): Promise<Output[]> {
    signal?.throwIfAborted();
    const workers = this.warmUp();
    const stop = (): Promise<void> => this.stop(workers);
    signal?.addEventListener("abort", stop);
    try {
      const outputs = batches.map(async (inputs) => {
        const reply = await workers.run({ module, name, inputs });
        if ("code" in reply) throw new MqssspError(reply.code, reply.message);
        return reply.outputs as Output[];
      });
      return (await Promise.all(outputs)).flat();
    } catch (error) {
      await stop();
      signal?.throwIfAborted();
      if (error instanceof MqssspError) throw error;
      throw new MqssspError("WORKER_FAILED", `a worker thread failed: ${messageOf(error)}`, { cause: error });
    } finally {
      signal?.removeEventListener("abort", stop);
    }
  }

  /** Starts the workers, unless they are running. */
  warmUp(): Piscina<TaskRequest, TaskReply> {
    this.workers ??= this.start();
    return this.workers;
  }

  /** Ends the workers. Tasks that are still running reject. */
  close(): Promise<void> {
    return this.stop(this.workers);
  }

  /** Like `close` for a pool with no task running, unless workers are passed on. */
  async retire(): Promise<void> {
    if (!passesWorkersOn) return this.close();
    const before = retired;
    retired = this;
    await before?.close();
  }

  private takeOver(): Piscina<TaskRequest, TaskReply> | undefined {
    const pool = retired;
    retired = undefined;
    if (pool?.threads !== this.threads || pool.workerData !== this.workerData) {
      this.stopping = Promise.all([this.stopping, pool?.close()]);
      return undefined;
    }
    const { workers } = pool;
    pool.workers = undefined;
    return workers;
  }

  private start(): Piscina<TaskRequest, TaskReply> {
    const workers = this.takeOver() ?? startWorkers(this.threads, this.workerData);
    workers.on("error", () => this.stop(workers));
    return workers;
  }

  private async stop(workers: Piscina<TaskRequest, TaskReply> | undefined): Promise<void> {
    if (workers && workers === this.workers) {
      this.workers = undefined;
      this.stopping = Promise.all([this.stopping, workers.destroy()]).then(() => undefined);
    }
    await this.stopping;
  }
}
