/** The slot of a job that has all threads. The others, from 0, stand for one thread each. */
export const ALL_THREADS = -1;

/** How many threads a job takes. With `spare`, it takes all if it is the only job, and otherwise one. */
export type Demand = "all" | "one" | "spare";

interface Waiter {
  readonly demand: Demand;
  readonly start: (slot: number) => void;
}

/** Hands out a solver's threads to jobs, strictly in the order in which they asked. */
export class ThreadSlots {
  private readonly count: number;
  private readonly free: number[];
  private readonly waiting = new Set<Waiter>();
  private areAllTaken = false;

  constructor(count: number) {
    this.count = count;
    this.free = Array.from({ length: count }, (_, slot) => count - 1 - slot);
  }

  /**
   * An abort rejects at once, and withdraws a job that still waits. One that has started must heed the signal itself,
   * and keeps its slot until it has. So a deadline does not wait for what cannot be stopped, such as starting a worker.
   */
  run<Output>(demand: Demand, job: (slot: number) => Promise<Output>, signal?: AbortSignal): Promise<Output> {
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      const withdraw = (): void => {
        this.waiting.delete(waiter);
        reject(signal?.reason);
        this.admit();
      };
      const start = async (slot: number): Promise<void> => {
        const outcome = Promise.resolve(slot).then(job);
        await Promise.allSettled([outcome]);
        signal?.removeEventListener("abort", withdraw);
        if (slot === ALL_THREADS) this.areAllTaken = false;
        else this.free.push(slot);
        this.admit();
        // Only now, so that the caller's next job finds the slot free.
        outcome.then(resolve, reject);
      };
      const isIdle = !this.areAllTaken && this.free.length === this.count && this.waiting.size === 0;
      const waiter = { demand: demand === "spare" && !isIdle ? "one" : demand, start };
      signal?.addEventListener("abort", withdraw);
      this.waiting.add(waiter);
      // Later, so that jobs which are asked for together know of each other.
      queueMicrotask(() => this.admit());
    });
  }

  private admit(): void {
    for (const next of this.waiting) {
      const takesAll = next.demand === "all" || (next.demand === "spare" && this.waiting.size === 1);
      if (this.areAllTaken || this.free.length < (takesAll ? this.count : 1)) return;
      this.waiting.delete(next);
      this.areAllTaken = takesAll;
      next.start(takesAll ? ALL_THREADS : (this.free.pop() as number));
    }
  }
}
